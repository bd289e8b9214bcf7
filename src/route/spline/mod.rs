//! Straight, bent and curved edges: every style but the orthogonal one.

mod around;
mod direct;
mod ease;
mod fit;

use super::PARALLEL_FROM;
use crate::diagram::loops::{Loop, Loops};
use crate::geometry::{Affine, Side};
use crate::model::options::EdgeStyle;
use crate::model::structure::Structure;
use crate::model::{Guide, Label, LabelRole, NodeId, PerEdge, PerNode, Routing};
use crate::parallel;

/// Routes every edge that is not kept and follows no other.
pub(super) fn route(structure: &Structure, guides: &PerEdge<Guide>, routing: &mut Routing) {
    let style = structure.options.edge_style;
    let fit = |guide: &Guide| match guide {
        Guide::Corridor(corridor) => Some(fit::fit(corridor, style)),
        _ => None,
    };
    let corridors = guides.iter().filter(|guide| matches!(guide, Guide::Corridor(_))).count();
    routing.routes = parallel::map(corridors >= PARALLEL_FROM, guides, fit).into();
    let chords = direct::chords(structure, guides, &routing.boxes);
    match style {
        _ if chords.is_empty() => {}
        EdgeStyle::Spline | EdgeStyle::Polyline => around::route(structure, &chords, routing),
        _ => {
            for chord in chords {
                routing.routes[chord.edge] = Some(chord.direct(style));
            }
        }
    }
    place_loops(structure, guides, routing);
    if style == EdgeStyle::Spline && corridors > 0 {
        ease::ease(structure, guides, routing);
    }
}

/// Unless its guide names a side, a loop stands above its node, or below if most edges there go up.
fn place_loops(structure: &Structure, guides: &PerEdge<Guide>, routing: &mut Routing) {
    let Routing { boxes, routes, .. } = routing;
    let mut sides: PerNode<(Option<Side>, f64)> = vec![(None, 0.0); boxes.nodes.len()].into();
    for (edge, guide) in structure.edges.iter().zip(guides) {
        let (tail, head) = (edge.tail.node, edge.head.node);
        if let Guide::Loop(side) = *guide {
            sides[tail].0 = Some(side);
        } else if edge.visible {
            let way = boxes.nodes[head].center() - boxes.nodes[tail].center();
            let rise = way.y / way.hypot().max(1e-9);
            sides[tail].1 += rise * rise.abs();
            sides[head].1 -= rise * rise.abs();
        }
    }
    let side = |node: NodeId| {
        let (guided, upwards) = sides[node];
        guided.unwrap_or(if upwards > 0.0 { Side::South } else { Side::North })
    };
    for Loops { node, loops, .. } in Loops::of_all(structure, side) {
        let to_node = Affine::translate(boxes.nodes[node].center().to_vec2());
        for Loop { edge, mut route, label } in loops {
            if !matches!(guides[edge], Guide::Kept(_)) {
                route.transform(to_node);
                routes[edge] = Some(route);
                let label = label.map(|centre| to_node * centre);
                boxes.labels.set(Label::Edge(edge, LabelRole::Middle), label);
            }
        }
    }
}
