//! Positions that the input gives: the command's `-n` and `-n2`.
//!
//! Nodes stay where `pos` puts them, unless `overlap` asks to part them. Edges are routed afresh,
//! or with `-n2` only those that have no `pos`.

use super::{force, free, nesting};
use crate::geometry::{Point, Rect};
use crate::model::options::{Keep, Overlap};
use crate::model::structure::Structure;
use crate::model::{
    Boxes, ClusterId, Fallback, Freedom, Guide, Label, LabelRole, Placement, Route,
};

pub(super) fn place(structure: &Structure) -> Placement {
    let (options, mut fallbacks) = (&structure.options, Vec::new());
    let footprints = free::footprints(structure);
    let given = centres(structure, &mut fallbacks);
    let mut centres = given.clone();
    if options.keep == Keep::Positions {
        free::normalize_and_scale(options, &mut centres, free::first_edge(structure));
        if options.overlap.is_some() {
            free::separate(structure, &mut centres, &footprints);
        }
    }
    let mut boxes = free::framed(structure, &centres, &footprints);
    if centres == given {
        keep_clusters(structure, &mut boxes);
    }
    let mut placement =
        Placement { fallbacks, ..Placement::unguided(structure, boxes, Freedom::Fixed) };
    if options.keep == Keep::PositionsAndRoutes {
        keep_routes(structure, &mut placement);
        keep_labels(structure, &mut placement.boxes);
    }
    placement
}

/// Nodes without a position are placed by forces among the others.
fn centres(structure: &Structure, fallbacks: &mut Vec<Fallback>) -> Vec<Point> {
    let given: Vec<Point> = structure.nodes.iter().filter_map(|n| n.position).collect();
    let (count, missing) = (structure.nodes.len(), structure.nodes.len() - given.len());
    if missing == 0 {
        return given;
    }
    fallbacks.push(Fallback::MissingPositions { missing, nodes: count });
    let mut pinned = structure.clone();
    pinned.options.overlap = Some(Overlap::Remove);
    for node in &mut pinned.nodes {
        node.pinned = node.position.is_some();
    }
    force::place_among_pins(&pinned)
}

/// A cluster keeps its `bb` if that still holds all its contents, or if it is drawn as stored.
pub(super) fn keep_clusters(structure: &Structure, boxes: &mut Boxes) {
    const ROUNDING: f64 = 1.0;
    // For a node or a cluster: its box, and the box of the frames around such boxes.
    let alone = |cluster: Option<ClusterId>, rect: Rect| {
        (rect, cluster.map_or(rect, |outer| nesting::frame(&structure.clusters[outer], rect)))
    };
    let bounds = structure.cluster_bounds(
        |node| (boxes.nodes[node], boxes.nodes[node]),
        |a, b| (a.0.union(b.0), a.1.union(b.1)),
        |id, (contents, frames)| {
            let cluster = &structure.clusters[id];
            let holds = |given: &Rect| {
                cluster.stored_reach.is_some()
                    || given.inflate(ROUNDING, ROUNDING).contains_rect(contents)
            };
            alone(
                cluster.parent,
                cluster.given.filter(holds).unwrap_or(boxes.clusters[id].union(frames)),
            )
        },
    );
    boxes.clusters = bounds.into_iter().map(|(rect, _)| rect).collect();
}

/// The `xlp` of nodes, and the `lp` of clusters that have kept their boxes.
fn keep_labels(structure: &Structure, boxes: &mut Boxes) {
    for (id, node) in structure.nodes.iter_enumerated() {
        boxes.labels.set(Label::Node(id), node.position.and(node.given_xlabel));
    }
    for (id, cluster) in structure.clusters.iter_enumerated() {
        let is_kept = cluster.title.is_some() && cluster.given == Some(boxes.clusters[id]);
        boxes.labels.set(Label::Cluster(id), cluster.given_title.filter(|_| is_kept));
    }
}

fn keep_routes(structure: &Structure, placement: &mut Placement) {
    for (id, edge) in structure.edges.iter_enumerated() {
        let Some(given) = &edge.given else { continue };
        let (points, tail_tip, head_tip) = (given.points.clone(), given.tail_tip, given.head_tip);
        placement.guides[id] = Guide::Kept(Route { points, tail_tip, head_tip });
        let centres = [given.tail_label, given.head_label, given.label, given.xlabel];
        for (role, centre) in LabelRole::ALL.into_iter().zip(centres) {
            placement.boxes.labels.set(Label::Edge(id, role), centre);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::geometry::{Point, Rect, interiors_meet};
    use crate::model::Route;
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
            let shift = layout.nodes.raw[1].center() - Point::new(27.0, 18.0);
            assert!((layout.nodes.raw[2].center() - shift).distance((300.0, 18.0).into()) < 1e-6);
            let corner = layout.clusters.raw[0].origin() - shift;
            assert!(corner.distance((100.0, 0.0).into()) < 1e-6);
            assert_eq!(layout.clusters.raw[0].size().round(), (120.0, 200.0).into());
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
        assert_eq!(layout.routes.raw[0], Some(given));
        assert_eq!(
            layout.labels.get(crate::model::Label::Edge(0.into(), crate::model::LabelRole::Middle)),
            Some(Point::new(160.0, 140.0))
        );
        assert!(layout.routes.raw[1].is_some());
    }

    #[test]
    fn nodes_overlap_as_given_unless_asked_and_those_without_a_position_find_room() {
        let dot = r#"graph { a [pos="0,0"]; b [pos="10,5"]; a -- c }"#;
        let overlaps = |flags: &str| {
            let nodes: Vec<Rect> = checked(dot, flags).1.nodes.raw;
            [(0, 1), (0, 2), (1, 2)].map(|(a, b)| interiors_meet(nodes[a], nodes[b]))
        };
        assert_eq!(overlaps("-n"), [true, false, false]);
        assert_eq!(overlaps("-n -Goverlap=false"), [false; 3]);
    }
}
