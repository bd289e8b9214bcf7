//! Rounds a corner of an edge as widely as its gates allow.

use super::Gate;
use super::stations::Stations;
use crate::geometry::corners::Corner;

/// The corners on the way round a node, for which there are no gates, reach this far.
const DETOUR_CORNER: f64 = 18.0;
/// How much longer than the leg to a port the other leg of its corner may be.
const PORT_CORNER: f64 = 1.8;
const SHRINK: f64 = 0.7;

/// Gates are those of the neighbours' polylines, which their curves only fall short of.
pub(super) fn widest(whole: Corner, gates: &[Gate], stations: &Stations) -> Corner {
    let apex = whole.apex.y;
    let at_apex = gates[gates.partition_point(|gate| gate.y < apex)..]
        .iter()
        .take_while(|gate| gate.y == apex);
    let Some(station) = at_apex.filter_map(|gate| gate.station).next() else {
        return whole.within(DETOUR_CORNER);
    };
    // An arrowhead should point the way that its port faces, so the turn is over before it begins.
    let whole = if stations.is_at_port(station) {
        whole.within(PORT_CORNER * whole.shorter_leg())
    } else {
        whole
    };
    let within = |corner: Corner| {
        &gates[gates.partition_point(|gate| gate.y <= corner.from.y)
            ..gates.partition_point(|gate| gate.y < corner.to.y)]
    };
    let passes =
        |corner: Corner, gate: &Gate| (gate.curve.0..=gate.curve.1).contains(&x_at(corner, gate.y));
    let (before, after) = (apex - whole.from.y, whole.to.y - apex);
    let cut =
        |(up, down): (f64, f64)| whole.shrunk((up / before).min(1.0), (down / after).min(1.0));

    let common = stations.common_rounding(station).max(0.5);
    let reaches = std::iter::successors(Some((before, after)), |&(up, down)| {
        // The longer leg gives way first, since a lopsided corner looks like a kink.
        let most = up.max(down) * SHRINK;
        (most > common).then_some((up.min(most), down.min(most)))
    });
    let wide =
        reaches.map(cut).find(|&corner| within(corner).iter().all(|gate| passes(corner, gate)));
    let clears_boxes = |corner: Corner| {
        within(corner).iter().all(|gate| gate.station.is_some() || passes(corner, gate))
    };
    wide.unwrap_or_else(|| cut((common, common)).shrunk_until(clears_boxes))
}

/// Where a corner whose y only grows passes a height.
fn x_at(corner: Corner, y: f64) -> f64 {
    let Corner { from, apex, to } = corner;
    let (lead, bend) = (apex.y - from.y, from.y - 2.0 * apex.y + to.y);
    corner.at((y - from.y) / (lead + (lead * lead + bend * (y - from.y)).max(0.0).sqrt())).x
}
