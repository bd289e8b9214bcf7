//! Writes the wires out as planned routes, in the drawing's coordinates.

use super::wiring::{LOWER, UPPER, Wire, Wiring};
use crate::geometry::{Point, simplify};
use crate::model::{Guide, Label, LabelRole, Placement, Plan};
use crate::place::layered::coordinates::Coordinates;

/// `levels` has the y at which each link steps aside.
pub(super) fn placement(wiring: &Wiring, coordinates: &Coordinates, levels: &[f64]) -> Placement {
    let mut placement = coordinates.unguided();
    for wire in wiring.wires.iter().filter(|wire| wire.is_planned) {
        let [upper, lower] = [UPPER, LOWER].map(|end| lead(wiring, coordinates, wire, end));
        let steps =
            wire.links.clone().flat_map(|it| wiring.xs(it).map(|x| Point::new(x, levels[it])));
        let mut corners = simplify(upper.into_iter().chain(steps).chain(lower.into_iter().rev()));

        let label = coordinates.label_vertex(wire.path).map(|it| coordinates.label(it).center());
        let role = if wire.edge.label.is_some() { LabelRole::Middle } else { LabelRole::External };
        placement.boxes.labels.set(Label::Edge(wire.id, role), label);

        let port = |end: usize| wiring.links[wire.link_at(end)].ports[end];
        let mut nets = [UPPER, LOWER].map(|end| wiring.ports[port(end)?].net);
        if wire.path.reversed {
            corners.reverse();
            nets.reverse();
        }
        corners.iter_mut().for_each(|corner| *corner = wiring.frame.to_drawing() * *corner);
        placement.guides[wire.id] = Guide::Planned(Box::new(Plan { corners, nets }));
    }
    placement.boxes.transform(wiring.frame.to_drawing());
    placement
}

/// From within the node to where a wire sets out along the flow.
fn lead(wiring: &Wiring, coordinates: &Coordinates, wire: &Wire, end: usize) -> [Point; 2] {
    let (link, node) = (wire.link_at(end), wire.node(end));
    let (centre, x) = (coordinates.anchor(node), wiring.xs(link)[end]);
    let port = wiring.links[link].ports[end];
    let Some((port, hand)) = port.and_then(|port| Some((port, wiring.ports[port].hand()?))) else {
        return [Point::new(x, centre.y); 2];
    };
    let y = centre.y + wiring.flank_offset(port, hand);
    [Point::new(centre.x, y), Point::new(x, y)]
}
