//! Positions that the input gives: the command's `-n` and `-n2`.
//!
//! Nodes stay where `pos` puts them, unless `overlap` asks to part them. Edges are routed afresh,
//! or with `-n2` only those that have no `pos`.

use super::{EdgeLayout, Layout, Route, force, free, nesting};
use crate::diagram::options::{Keep, Overlap};
use crate::diagram::structure::{GivenRoute, Structure};
use crate::geometry::Point;
use crate::route::ortho::Nudging;
use crate::warnings::Warnings;

pub(super) fn draft(structure: &Structure, warnings: &mut Warnings) -> Layout {
    let options = &structure.options;
    let footprints = free::footprints(structure);
    let given = centres(structure, warnings);
    let mut centres = given.clone();
    if options.keep == Keep::Positions && options.overlap.is_some() {
        free::separate(structure, &mut centres, &footprints);
    }
    let mut layout = free::framed(structure, &centres, &footprints);
    if centres == given {
        keep_clusters(structure, &mut layout);
    }
    match options.keep {
        Keep::PositionsAndRoutes => keep_routes(structure, &mut layout, warnings),
        _ => free::route(structure, &mut layout, Nudging::Constrained, warnings),
    }
    layout
}

/// Nodes without a position are placed by forces among the others.
fn centres(structure: &Structure, warnings: &mut Warnings) -> Vec<Point> {
    let given: Vec<Point> = structure.nodes.iter().filter_map(|n| n.position).collect();
    let (count, missing) = (structure.nodes.len(), structure.nodes.len() - given.len());
    if missing == 0 {
        return given;
    }
    warnings
        .add(format!("{missing} of {count} nodes have no pos to keep; they are placed by forces"));
    let mut pinned = structure.clone();
    pinned.options.overlap = Some(Overlap::Remove);
    for node in &mut pinned.nodes {
        node.pinned = node.position.is_some();
    }
    force::place_among_pins(&pinned)
}

/// A cluster keeps its `bb` if that still holds all its contents.
fn keep_clusters(structure: &Structure, layout: &mut Layout) {
    const ROUNDING: f64 = 1.0;
    let mut kept: Vec<_> = structure.clusters.iter().map(|c| c.given).collect();
    for (node, &rect) in structure.nodes.iter().zip(&layout.nodes) {
        if let Some(owner) = node.cluster {
            kept[owner].take_if(|given| !given.inflate(ROUNDING, ROUNDING).contains_rect(rect));
        }
    }
    for (index, cluster) in structure.clusters.iter().enumerate().rev() {
        let rect = kept[index].unwrap_or(layout.clusters[index].rect);
        layout.clusters[index].rect = rect;
        if let Some(parent) = cluster.parent {
            kept[parent].take_if(|given| !given.inflate(ROUNDING, ROUNDING).contains_rect(rect));
            let around = nesting::frame(&structure.clusters[parent], rect);
            layout.clusters[parent].rect = layout.clusters[parent].rect.union(around);
        }
    }
}

fn keep_routes(structure: &Structure, layout: &mut Layout, warnings: &mut Warnings) {
    let kept = |index: usize| structure.edges[index].given.as_deref().and_then(as_given);
    let mut edges: Vec<Option<EdgeLayout>> = (0..structure.edges.len()).map(kept).collect();
    let lacking: Vec<usize> = (0..edges.len()).filter(|&e| edges[e].is_none()).collect();
    if !lacking.is_empty() {
        let mut rest = structure.clone();
        rest.edges = lacking.iter().map(|&e| structure.edges[e].clone()).collect();
        layout.edges.truncate(lacking.len());
        free::route(&rest, layout, Nudging::Constrained, warnings);
        for (index, routed) in lacking.into_iter().zip(layout.edges.drain(..)) {
            edges[index] = Some(routed);
        }
    }
    layout.edges = edges.into_iter().flatten().collect();
}

fn as_given(given: &GivenRoute) -> Option<EdgeLayout> {
    (given.points.len() >= 4).then(|| EdgeLayout {
        route: Some(Route {
            points: given.points.clone(),
            tail_tip: given.tail_tip,
            head_tip: given.head_tip,
        }),
        label: given.label,
        xlabel: given.xlabel,
        tail_label: given.tail_label,
        head_label: given.head_label,
    })
}

#[cfg(test)]
mod tests {
    use crate::geometry::{Point, Rect, interiors_meet};
    use crate::layout::Route;
    use crate::testing::checked;

    /// Its drawing starts at the origin, so nothing is moved.
    const PLACED: &str = r#"digraph {
        node [shape=box]
        subgraph cluster_around { bb="100,0,220,200"; b [pos="150,30"] }
        a [pos="27,18"]; c [pos="300,18"]
        a -> c [pos="e,300,36 27,36 27,150 300,150 300,46" label=far lp="160,140"]
        a -> b
    }"#;

    #[test]
    fn positions_and_cluster_boxes_stay_in_every_style() {
        for style in ["line", "true", "ortho"] {
            let (_, layout) = checked(PLACED, &format!("-n -Gsplines={style}"));
            let shift = layout.nodes[1].center() - Point::new(27.0, 18.0);
            assert!((layout.nodes[2].center() - shift).distance((300.0, 18.0).into()) < 1e-6);
            let corner = layout.clusters[0].rect.origin() - shift;
            assert!(corner.distance((100.0, 0.0).into()) < 1e-6);
            assert_eq!(layout.clusters[0].rect.size().round(), (120.0, 200.0).into());
        }
    }

    #[test]
    fn given_routes_stay_and_the_rest_are_drawn() {
        let (_, layout) = checked(PLACED, "-n2");
        let points = [(27., 36.), (27., 150.), (300., 150.), (300., 46.)];
        let given = Route {
            points: points.map(Point::from).into(),
            tail_tip: None,
            head_tip: Some(Point::new(300.0, 36.0)),
        };
        assert_eq!(layout.edges[0].route, Some(given));
        assert_eq!(layout.edges[0].label, Some(Point::new(160.0, 140.0)));
        assert!(layout.edges[1].route.is_some());
    }

    #[test]
    fn nodes_overlap_as_given_unless_asked_and_those_without_a_position_find_room() {
        let dot = r#"graph { a [pos="0,0"]; b [pos="10,5"]; a -- c }"#;
        let overlaps = |flags: &str| {
            let nodes: Vec<Rect> = checked(dot, flags).1.nodes;
            [(0, 1), (0, 2), (1, 2)].map(|(a, b)| interiors_meet(nodes[a], nodes[b]))
        };
        assert_eq!(overlaps("-n"), [true, false, false]);
        assert_eq!(overlaps("-n -Goverlap=false"), [false; 3]);
    }
}
