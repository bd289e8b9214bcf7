//! The objective: α for changed angles, β for changed bends and γ for bends
//! (Brandes et al., section 3.1), each of which a node or an edge may set for itself (section 5).

use super::Planarised;
use super::bundles::Bundle;
use super::embedding::Owner;
use super::winding::wrap;
use crate::model::structure::{Edge, Structure};

/// Costs are counted in hundredths.
const UNIT: f64 = 100.0;
/// No cost is higher, so that sums stay far from overflow.
const DEAREST: f64 = 1e6;
// The default costs were tuned on the rome and zoo graphs.
/// α, for an angle and for an end's direction in the frame alike.
const ANGLE_COST: f64 = 1.0;
/// β. Were it below γ, a drawing fed back as a sketch could gain by changing.
const BEND_CHANGE_COST: f64 = 1.0;
/// γ.
const BEND_COST: f64 = 1.0;
/// Without a sketch, ends spread evenly around their node where that costs no bend.
const EVENNESS_COST: f64 = 0.02;
/// Nobody sees a bend in an augmenting edge, but it takes room.
const AUGMENTATION_BEND_COST: f64 = 0.2;
/// Enough to pay for the bends that lead an edge round to its port.
const PORT_COST: f64 = 2.5;
/// α between two edges that share a trunk in the sketch, which keeps them on one side.
const TRUNK_COST: f64 = 20.0;

#[derive(Debug, Clone, Default)]
pub(super) struct Costs {
    pub angles: Vec<AngleTerm>,
    pub edges: Vec<BendPrice>,
}

/// Dart `to` should point this many `quarters` further than dart `from`, or than east.
#[derive(Debug, Clone, Copy)]
pub(super) struct AngleTerm {
    pub from: Option<usize>,
    pub to: usize,
    pub quarters: f64,
    pub weight: i64,
}

#[derive(Debug, Clone, Default)]
pub(super) struct BendPrice {
    /// γ.
    pub bend: i64,
    /// β.
    pub change: i64,
    /// The bends from which changes are counted.
    pub sketched: Vec<i64>,
}

fn weight(cost: f64) -> i64 {
    (cost.clamp(0.0, DEAREST) * UNIT).round() as i64
}

fn sum_over(structure: &Structure, bundle: &Bundle, cost: impl Fn(&Edge) -> f64) -> i64 {
    let edges = bundle.edges.iter().map(|&edge| &structure.edges[edge]);
    weight(edges.map(cost).sum())
}

impl Costs {
    /// Bends alone count.
    pub(super) fn without_sketch(graph: Planarised) -> Self {
        let Planarised { structure, embedding, .. } = graph;
        let mut costs = Self::of_bends(graph);
        for node in 0..structure.nodes.len() {
            let even = 4.0 / embedding.around(node).count() as f64;
            costs.angles.extend(embedding.around(node).map(|dart| AngleTerm {
                from: Some(dart),
                to: embedding.next(dart),
                quarters: even - wrap(embedding, dart) as f64,
                weight: weight(EVENNESS_COST),
            }));
        }
        costs
    }

    /// New bundles have no say: the angle that one splits is charged as a whole (section 5).
    pub(super) fn with_sketch(graph: Planarised) -> Self {
        let Planarised { structure, bundles, embedding } = graph;
        let mut costs = Self::of_bends(graph);
        for dart in embedding.edges() {
            if let (Owner::Bundle(bundle), Some(stroke)) =
                (embedding.owner(dart), embedding.stroke(dart))
            {
                let price = &mut costs.edges[dart / 2];
                price.sketched.clone_from(&stroke.bends);
                price.change = sum_over(structure, &bundles[bundle], |edge| {
                    edge.bend_change_cost.unwrap_or(BEND_CHANGE_COST)
                });
            }
        }
        for (index, node) in structure.nodes.iter().enumerate() {
            let cost = node.angle_cost.unwrap_or(ANGLE_COST);
            let mut sketched: Vec<(usize, f64)> = (embedding.around(index))
                .filter_map(|dart| Some((dart, embedding.heading(dart)?)))
                .collect();
            costs.angles.extend(sketched.iter().map(|&(to, quarters)| AngleTerm {
                from: None,
                to,
                quarters,
                weight: weight(cost),
            }));
            sketched.extend(sketched.first().copied());
            let net = |dart: usize| match embedding.owner(dart) {
                Owner::Bundle(bundle) => bundles[bundle].ends_at(structure, index).next()?.net,
                _ => None,
            };
            costs.angles.extend(sketched.windows(2).map(|pair| {
                let (from, to, quarters) = (pair[0].0, pair[1].0, pair[1].1 - pair[0].1);
                let is_trunk = quarters.abs() < 0.01 && net(from).is_some() && net(from) == net(to);
                let weight = weight(if is_trunk { TRUNK_COST } else { cost });
                AngleTerm { from: Some(from), to, quarters, weight }
            }));
        }
        costs
    }

    /// Asks a dart to point in a direction, for the sake of a port.
    pub(super) fn aim(&mut self, dart: usize, direction: i64) {
        self.angles.push(AngleTerm {
            from: None,
            to: dart,
            quarters: direction as f64,
            weight: weight(PORT_COST) + self.edges[dart / 2].change * 2,
        });
    }

    fn of_bends(Planarised { structure, bundles, embedding }: Planarised) -> Self {
        let mut edges = vec![BendPrice::default(); embedding.dart_bound() / 2];
        for dart in embedding.edges() {
            let bend = match embedding.owner(dart) {
                Owner::Bundle(bundle) => sum_over(structure, &bundles[bundle], |edge| {
                    edge.bend_cost.unwrap_or(BEND_COST)
                }),
                _ => weight(AUGMENTATION_BEND_COST),
            };
            // Bends that were quite free could pile up into spirals.
            edges[dart / 2].bend = bend.max(1);
        }
        Self { angles: Vec::new(), edges }
    }
}
