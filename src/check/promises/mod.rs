//! The layout checker: what every finished layout promises, whichever engine made it.

mod courses;
mod ends;
mod labels;
mod nodes;
mod ranks;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use crate::check::metrics::{Segment, visible_lines};
use crate::geometry::{Rect, union_of};
use crate::model::options::{EdgeStyle, Engine, Keep, Overlap};
use crate::model::structure::Structure;
use crate::model::{EdgeId, Fallback, Layout, Route};

/// What rounding may cost, in points.
const SLACK: f64 = 0.5;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// Something is missing, is not finite, or lies outside the bounds.
    Malformed,
    /// A node has shrunk, or has grown where it may not.
    Resized,
    /// Two nodes overlap.
    Overlap,
    /// Two nodes are closer than `nodesep`.
    NodeGap,
    /// An edge is missing, or does not end on its node.
    Loose,
    /// An edge runs through a node.
    Through,
    /// An edge does not end at its port.
    Port,
    /// A label is missing, covers a node or a label, or is far from its edge.
    Label,
    /// An `xlabel`, an end label or a title covers a node or a label.
    MinorLabel,
    /// An edge runs through a title, or through a label that is not its own.
    Struck,
    /// An edge enters a cluster in which it has no end.
    Trespass,
    /// A cluster does not hold exactly its members.
    Cluster,
    /// An orthogonal edge is not parallel to the axes.
    Slanted,
    /// Two orthogonal edges look like one, and are not of one net.
    Merged,
    /// An orthogonal edge runs closer than `edgesep` to another, or to a node.
    EdgeGap,
    /// `rank`, `minlen` or the direction of flow is not obeyed.
    Rank,
    /// A stage fell back, though the input gave it no cause.
    Fallback,
}

#[derive(Debug, Clone)]
pub(crate) struct Fault {
    pub kind: Kind,
    pub detail: String,
}

/// The promises that depend on the engine and the options. A test may tighten them.
#[derive(Debug, Clone)]
pub(crate) struct Rules {
    /// The least distance between nodes. `None` lets nodes and clusters overlap.
    pub node_gap: Option<f64>,
    /// The least distance between edges that run side by side.
    pub edge_gap: Option<f64>,
    pub nodes_may_grow: bool,
    /// Nodes are tiles, which have their `area` for a size and leave no room for titles.
    pub tiled: bool,
    pub edges_avoid_nodes: bool,
    pub orthogonal: bool,
    /// No label covers a node or a label, and no edge strikes one.
    pub labels_clear: bool,
    pub ranked: bool,
}

impl Rules {
    pub(crate) fn of(structure: &Structure) -> Self {
        let options = &structure.options;
        let placed = options.keep == Keep::Nothing;
        let is = |engines: &[Engine]| placed && engines.contains(&options.engine);
        let layered = is(&[Engine::Dot, Engine::LayeredAspect]);
        let free = is(&[Engine::Force, Engine::Radial, Engine::Circular, Engine::NestedRows]);
        let pinned = structure.nodes.iter().any(|node| node.pinned);
        let apart = placed && !(free && (pinned || options.overlap == Some(Overlap::Allow)));
        let orthogonal = options.edge_style == EdgeStyle::Ortho;
        let routed =
            orthogonal || matches!(options.edge_style, EdgeStyle::Polyline | EdgeStyle::Spline);
        let tiled = is(&[Engine::Treemap]);
        let node_gap = if tiled {
            0.0
        } else if layered {
            options.node_gap.min(options.rank_gap)
        } else if free && !orthogonal {
            options.node_gap.min(2.0 * options.overlap_margin.min_side())
        } else {
            options.node_gap
        };
        Self {
            node_gap: apart.then_some(node_gap),
            edge_gap: (apart && orthogonal).then_some(options.edge_gap),
            nodes_may_grow: placed && !layered && !free,
            tiled,
            edges_avoid_nodes: apart && routed,
            orthogonal: orthogonal && options.keep != Keep::PositionsAndRoutes,
            labels_clear: apart && (orthogonal || layered && routed),
            ranked: is(&[Engine::Dot]) && options.pack.is_none(),
        }
    }
}

/// Every broken promise of a finished layout.
pub(crate) fn faults(structure: &Structure, layout: &Layout, rules: &Rules) -> Vec<Fault> {
    if let Some(detail) = malformation(structure, layout) {
        let kind = Kind::Malformed;
        return vec![Fault { kind, detail }];
    }
    let mut checker = Checker {
        structure,
        layout,
        rules,
        segments: Segment::all(&visible_lines(structure, layout)),
        faults: Vec::new(),
    };
    checker.nodes();
    checker.clusters();
    checker.ends();
    checker.courses();
    checker.trespasses();
    checker.labels();
    checker.fallbacks();
    if rules.ranked {
        checker.ranks();
    }
    checker.faults.dedup_by(|a, b| a.detail == b.detail);
    checker.faults
}

struct Checker<'a> {
    structure: &'a Structure,
    layout: &'a Layout,
    rules: &'a Rules,
    /// Of the visible edges, in order.
    segments: Vec<Segment>,
    faults: Vec<Fault>,
}

impl Checker<'_> {
    fn report(&mut self, kind: Kind, detail: String) {
        self.faults.push(Fault { kind, detail });
    }

    /// Overlapping positions can leave a stage no way to keep its promises, and the manual names some limits.
    fn fallbacks(&mut self) {
        for fallback in &self.layout.fallbacks {
            let is_limit = matches!(
                fallback,
                Fallback::CrowdedPorts
                    | Fallback::RoundTheDrawing { .. }
                    | Fallback::ThroughClusters { .. }
                    | Fallback::CrowdedLabels { .. }
            );
            if !is_limit && self.rules.node_gap.is_some() {
                self.report(Kind::Fallback, format!("{fallback:?}"));
            }
        }
    }

    /// Reports faults if they concern more objects than the user is `told` of.
    fn report_beyond<T: Ord>(&mut self, told: usize, faults: Vec<(T, Fault)>) {
        let objects: BTreeSet<&T> = faults.iter().map(|(object, _)| object).collect();
        if objects.len() > told {
            self.faults.extend(faults.into_iter().map(|(_, fault)| fault));
        }
    }

    /// An edge by its index and those of its nodes.
    fn edge_name(&self, index: EdgeId) -> String {
        let edge = &self.structure.edges[index];
        format!("edge {index} ({} -> {})", edge.tail.node, edge.head.node)
    }
}

fn malformation(structure: &Structure, layout: &Layout) -> Option<String> {
    if layout.nodes.len() != structure.nodes.len()
        || layout.routes.len() != structure.edges.len()
        || layout.clusters.len() != structure.clusters.len()
    {
        return Some("the layout does not have the structure's objects".into());
    }
    let clusters = layout.clusters.iter().copied();
    let labels = layout.labels.rects(structure).map(|(_, rect)| rect);
    let boxes: Vec<Rect> = layout.nodes.iter().copied().chain(clusters).chain(labels).collect();
    for rect in boxes.iter().copied().chain([layout.bounds]) {
        if !rect.is_finite() || rect.width() < 0.0 || rect.height() < 0.0 {
            return Some(format!("{rect:?} is no box"));
        }
    }
    for (index, route) in layout.routes.iter().enumerate() {
        let Some(route) = route else { continue };
        let mut points = route.points.iter().chain(&route.tail_tip).chain(&route.head_tip);
        if route.points.len() < 4 || route.points.len() % 3 != 1 || !points.all(|p| p.is_finite()) {
            return Some(format!("edge {index} has the route {route:?}"));
        }
    }
    let routes = layout.routes.iter().flatten().filter_map(Route::bounds);
    let extent = union_of(boxes.into_iter().chain(routes)).unwrap_or_default();
    (!layout.nodes.is_empty() && !encloses(layout.bounds, extent))
        .then(|| format!("{extent:?} is outside the bounds {:?}", layout.bounds))
}

fn encloses(outer: Rect, inner: Rect) -> bool {
    outer.inflate(SLACK, SLACK).contains_rect(inner)
}

/// Whether two boxes overlap by more than rounding explains.
fn collide(a: Rect, b: Rect) -> bool {
    a.intersect(b).size().min_side() > SLACK
}
