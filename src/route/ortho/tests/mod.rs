//! The pipeline on boxes placed by hand, and on generated graphs.

mod finish;
mod reports;

use crate::check::metrics::{Metrics, least_gap};
use crate::check::promises::{Rules, faults};
use crate::geometry::{Point, Size};
use crate::model::structure::{Edge, Node, Structure};
use crate::model::{Boxes, Fallback, Freedom, Guide, Layout, NodeId, Placement};
use crate::testing::{Family, checked, finished, laid_out};

/// Boxes of the default size around `centres`, routed. Edges beyond the `guides` are free.
fn routed(
    centres: &[(f64, f64)],
    edges: &[(usize, usize)],
    guides: Vec<Guide>,
    freedom: Freedom,
) -> (Structure, Layout) {
    let mut structure = Structure {
        nodes: vec![Node::new(Size::new(54.0, 36.0)); centres.len()].into(),
        edges: edges
            .iter()
            .map(|&(tail, head)| Edge::new(NodeId::from(tail), NodeId::from(head)))
            .collect(),
        ..Structure::default()
    };
    structure.options.edge_style = crate::model::options::EdgeStyle::Ortho;
    let centres: Vec<Point> = centres.iter().map(|&centre| centre.into()).collect();
    let mut placement =
        Placement::unguided(&structure, Boxes::from_centres(&structure, &centres), freedom);
    placement.guides.iter_mut().zip(guides).for_each(|(slot, guide)| *slot = guide);
    let layout = finished(&structure, placement);
    (structure, layout)
}

/// The centres of the nodes, from that of the first.
fn offsets(layout: &Layout) -> Vec<(f64, f64)> {
    layout.nodes.iter().map(|node| (node.center() - layout.nodes.raw[0].center()).into()).collect()
}

fn line(layout: &Layout, edge: usize) -> Vec<Point> {
    layout.routes.raw[edge].as_ref().unwrap().flatten()
}

fn polyline(corners: &[(f64, f64)]) -> Guide {
    Guide::Polyline(corners.iter().map(|&corner| corner.into()).collect())
}

#[test]
fn boxes_that_face_each_other_are_joined_straight() {
    let given = [(0.0, 0.0), (35.0, 100.0)];
    let (_, layout) = routed(&given, &[(0, 1)], vec![], Freedom::Fixed);
    assert_eq!(line(&layout, 0).len(), 2);
    assert_eq!(offsets(&layout), given);
}

#[test]
fn of_two_equal_ways_an_edge_takes_the_one_without_a_crossing() {
    for barred in [0.0, 200.0] {
        let centres = [(0.0, 0.0), (200.0, 200.0), (100.0, barred - 60.0), (100.0, barred + 60.0)];
        let (structure, layout) = routed(&centres, &[(0, 1), (2, 3)], vec![], Freedom::Growable);
        let metrics = Metrics::of(&structure, &layout);
        assert_eq!((metrics.crossings, metrics.bends), (0, 1));
    }
}

#[test]
fn routes_on_one_line_come_apart_without_crossing() {
    let centres = [(0.0, 0.0), (100.0, 100.0), (200.0, 100.0), (300.0, 100.0)];

    let comb = |x: f64| [(0.0, 0.0), (0.0, 50.0), (x, 50.0), (x, 100.0)];
    let mut routes = [200.0, 100.0, 300.0, 200.0].map(|x| polyline(&comb(x))).to_vec();
    let Guide::Polyline(inward) = &mut routes[2] else { unreachable!() };
    inward.reverse();
    let (structure, layout) =
        routed(&centres, &[(0, 2), (0, 1), (3, 0), (0, 2)], routes, Freedom::Growable);
    assert_eq!(Metrics::of(&structure, &layout).crossings, 0);
    assert!(least_gap(&structure, &layout).unwrap() > 8.9);
}

#[test]
fn a_short_jog_is_straightened() {
    let jog = polyline(&[(0.0, 0.0), (0.0, 50.0), (12.0, 50.0), (12.0, 100.0)]);
    let (_, layout) = routed(&[(0.0, 0.0), (12.0, 100.0)], &[(0, 1)], vec![jog], Freedom::Growable);
    assert_eq!(line(&layout, 0).len(), 2);
    assert_eq!(layout.nodes.raw[0].center().x, layout.nodes.raw[1].center().x);
}

#[test]
fn gaps_between_fixed_boxes_shrink_evenly_with_one_warning() {
    let centres = [(0.0, -100.0), (0.0, 100.0), (-39.0, 0.0), (39.0, 0.0)];

    let routes = vec![polyline(&centres[..2]); 3];
    let (_, layout) = routed(&centres, &[(0, 1); 3], routes, Freedom::Fixed);
    let mut xs: Vec<f64> = (0..3)
        .map(|edge| line(&layout, edge)[0].x - layout.nodes.raw[0].center().x)
        .chain([-12.0, 12.0])
        .collect();
    xs.sort_by(f64::total_cmp);
    assert!(xs.windows(2).all(|pair| pair[1] - pair[0] > 5.4), "{xs:?}");
    assert_eq!(offsets(&layout), centres.map(|(x, y)| (x, y + 100.0)));
    assert_eq!(layout.fallbacks, [Fallback::NarrowGaps]);
}

#[test]
fn a_hub_grows_for_its_ports_only_where_the_engine_allows() {
    let star = Family::Star.dot(40, 1);
    let growth = |flags: &str| {
        let (structure, layout) = laid_out(&star, flags);
        let boxes = layout.nodes.iter().zip(&structure.nodes);
        boxes.map(|(rect, node)| rect.area() / node.size.area()).fold(0.0, f64::max)
    };
    assert!(growth("-Kpartition") > 1.5);
    assert!(growth("-Gsplines=ortho") < 1.001);
}

#[test]
fn circles_stay_round_when_they_grow() {
    let edges = "a -> b [label=long];".repeat(6);
    let (_, layout) = checked(&format!("digraph {{ node [shape=circle]; {edges} }}"), "-Kgrid");
    assert!(layout.nodes.iter().all(|node| (node.width() - node.height()).abs() < 0.1));
}

#[test]
fn loops_keep_their_ports() {
    for ports in ["a:w -> a:w", "a:se -> a:se", "a -> a:ne", "a:n -> a:s", "a:e -> a; a:e -> b"] {
        checked(&format!("digraph {{ {ports} }}"), "-Gsplines=ortho");
    }
}

#[test]
fn ports_fan_in_where_labels_hold_parallel_edges_apart() {
    let edges = "a -> b [label=\"a rather long label\"];".repeat(4);
    let (structure, layout) = checked(&format!("digraph {{ {edges} }}"), "-Gsplines=ortho");
    assert_eq!(Metrics::of(&structure, &layout).crossings, 0);
    reports::assert_labels_stand_by_their_edges(&structure, &layout);
}

#[test]
fn a_tree_between_layers_has_no_crossing_and_few_bends() {
    for seed in 0..4 {
        let (structure, layout) = checked(&Family::Tree.dot(40, seed), "-Gsplines=ortho");
        let metrics = Metrics::of(&structure, &layout);
        assert_eq!(metrics.crossings, 0);
        // An edge of a fork turns onto the bar and off it.
        assert!(layout.routes.iter().flatten().all(|route| route.flatten().len() <= 4));
    }
}

#[test]
fn generated_graphs_keep_their_gaps() {
    let setups = [("-Gsplines=ortho", 3.0), ("-Kneato -Gsplines=ortho", 3.0), ("-Kpartition", 8.5)];
    let families = [Family::Tree, Family::Sparse, Family::Dag, Family::Clusters];
    for (flags, edge_gap) in setups {
        for (family, seed) in families.into_iter().cycle().zip(0..4) {
            let (structure, layout) = laid_out(&family.dot(24, seed), flags);
            let rules =
                Rules { node_gap: Some(17.5), edge_gap: Some(edge_gap), ..Rules::of(&structure) };
            let found = faults(&structure, &layout, &rules);
            assert!(found.is_empty(), "{flags}, seed {seed}: {found:#?}");
        }
    }
}

#[test]
fn ports_crowd_without_a_warning_only_on_a_node_that_may_not_grow() {
    let fallbacks =
        |freedom| routed(&[(0.0, 0.0), (0.0, 200.0)], &[(0, 1); 30], vec![], freedom).1.fallbacks;
    assert_eq!(fallbacks(Freedom::Movable), [Fallback::CrowdedPorts]);
    assert_eq!(fallbacks(Freedom::Growable), []);
    assert!(!Fallback::CrowdedPorts.is_warning());
}

#[test]
fn an_edge_from_a_node_that_is_walled_in_is_reported() {
    let centres = [(0.0, 0.0), (300.0, 0.0), (-40.0, 0.0), (40.0, 0.0), (0.0, -30.0), (0.0, 30.0)];
    let (_, layout) = routed(&centres, &[(0, 1)], vec![], Freedom::Fixed);
    assert!(layout.fallbacks.contains(&Fallback::NoOrthogonalPath { meets_node: true }));
}
