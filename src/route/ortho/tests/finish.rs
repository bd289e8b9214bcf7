//! What a careful person would not leave in an orthogonal drawing.

use std::collections::BTreeMap;

use super::line;
use super::reports::ends;
use crate::geometry::{Point, Side};
use crate::model::structure::Structure;
use crate::model::{Label, Layout, NodeId};
use crate::testing::{Family, checked};

const OWN_ENGINES: [&str; 3] = ["-Kgrid", "-Kpartition", "-Ksketch-ortho"];
const ENGINES: [&str; 5] =
    ["-Kgrid", "-Kpartition", "-Ksketch-ortho", "-Gsplines=ortho", "-Kneato -Gsplines=ortho"];

/// For each side that has ends, how far each is from its middle, in order.
fn offsets(structure: &Structure, layout: &Layout) -> BTreeMap<(NodeId, Side), Vec<f64>> {
    let mut sides = BTreeMap::<_, Vec<f64>>::new();
    for (index, edge) in structure.edges.iter().enumerate() {
        for ((point, side), end) in ends(layout, index).into_iter().zip([&edge.tail, &edge.head]) {
            let offset = (point - layout.nodes[end.node].center()).cross(side.outward());
            sides.entry((end.node, side)).or_default().push(offset);
        }
    }
    sides.values_mut().for_each(|side| side.sort_by(f64::total_cmp));
    sides
}

fn lengths(line: &[Point]) -> Vec<f64> {
    line.windows(2).map(|ends| ends[0].distance(ends[1])).collect()
}

#[test]
fn lone_ends_meet_the_middle_and_no_jog_is_small() {
    for (flags, seed) in OWN_ENGINES.into_iter().cycle().zip(0..12) {
        let (structure, layout) = checked(&Family::Sparse.dot(20, seed), flags);
        for (side, offsets) in offsets(&structure, &layout) {
            assert!(offsets.len() > 1 || offsets[0].abs() < 1.0, "{flags}, {seed}: {side:?}");
        }
        let shortest = (0..structure.edges.len()).flat_map(|edge| lengths(&line(&layout, edge)));
        assert!(shortest.fold(f64::INFINITY, f64::min) > 8.5, "{flags}, {seed}");
    }
}

#[test]
fn several_ends_stand_evenly_about_the_middle() {
    for flags in OWN_ENGINES {
        let (structure, layout) = checked(&Family::Star.dot(11, 1), flags);
        for (side, offsets) in offsets(&structure, &layout) {
            let mut mirrored = offsets.iter().zip(offsets.iter().rev());
            assert!(mirrored.all(|(a, b)| (a + b).abs() < 0.5), "{flags}: {side:?} {offsets:?}");
        }
    }
}

#[test]
fn ends_meet_diamonds_at_their_tips() {
    let dot = "digraph { node [shape=diamond]; wet; cold; late; node [shape=box];
        wake -> wet -> {coat cold}; cold -> {coat late}; coat -> late -> {run wake} }";
    for flags in OWN_ENGINES.into_iter().chain(["-Kneato -Gsplines=ortho"]) {
        let (structure, layout) = checked(dot, flags);
        for ((node, side), offsets) in offsets(&structure, &layout) {
            let is_tip = matches!(offsets[..], [only] if only.abs() < 0.1);
            assert!(node.index() > 2 || is_tip, "{flags}: {node} {side:?} {offsets:?}");
        }
    }
}

#[test]
fn a_port_by_a_label_fans_in_once() {
    let dot = r#"digraph { node [shape=diamond, label="Which way\nfrom here?"];
        a -> b [label=Yes]; a -> c [label=No]; b:e -> c [label=No]; b -> d [label=Yes]; d -> a }"#;
    for flags in ENGINES {
        let (structure, layout) = checked(dot, flags);
        assert!((0..structure.edges.len()).all(|edge| line(&layout, edge).len() <= 6), "{flags}");
    }
}

#[test]
fn bends_leave_room_for_a_callers_arrowheads() {
    let dot = r#"digraph { splines=ortho; nodesep=0.49; ranksep=0.83;
        node [shape=rect, label="", width=1.3, height=1]; edge [arrowhead=none, arrowtail=none];
        a -> b -> c; a -> c; a -> a }"#;
    for flags in ["-Kdot", "-Kneato", "-Kcirco"] {
        let (structure, layout) = checked(dot, flags);
        for edge in 0..structure.edges.len() {
            let lengths = lengths(&line(&layout, edge));
            assert!(lengths[0].min(lengths[lengths.len() - 1]) > 17.9, "{flags}: {lengths:?}");
        }
    }
}

#[test]
fn a_loop_is_roomy_and_has_two_legs() {
    for flags in ENGINES {
        for (edge, width) in [("a -> a", 17.9), ("a:e -> a:e", 9.0), ("a:n -> a:n; a:n -> b", 9.0)]
        {
            let (_, layout) = checked(&format!("digraph {{ node [shape=box]; {edge} }}"), flags);
            let lengths = lengths(&line(&layout, 0));
            let is_roomy = matches!(lengths[..], [out, far, _] if out > 17.9 && far > width);
            assert!(is_roomy, "{flags}, {edge}: {lengths:?}");
        }
    }
}

#[test]
fn a_loop_at_one_port_stays_on_a_tiny_node() {
    let dot = r#"digraph { a [shape=hexagon, width=0, height=0, margin=0, label=""];
        a:w -> a:w; a:n -> b; a:s -> c }"#;
    for flags in ENGINES {
        checked(dot, flags);
    }
}

/// The checker sees to it that they are not struck and cover nothing.
#[test]
fn captions_have_room_inside_their_cluster() {
    let dot = r#"digraph { rankdir=LR; node [shape=circle, label="", width=0.3]
        subgraph cluster_desk { label=Desk; a [xlabel="order arrives by post"];
          b [xlabel="every five minutes"]; c [xlabel="stock is checked"];
          d [xlabel="customer is told"]; e [xlabel="done for the day"]
          a -> c; b -> c; c -> d; c -> e; a -> d; b -> e } }"#;
    for flags in ENGINES {
        let (structure, layout) = checked(dot, flags);
        for node in structure.nodes.keys() {
            let caption = layout.labels.rect(&structure, Label::Node(node)).unwrap();
            assert!(layout.clusters.raw[0].contains_rect(caption), "{flags}: {node}");
            assert!(crate::solve::box_gap(caption, layout.nodes[node]) < 9.0, "{flags}: {node}");
        }
    }
}

#[test]
fn concentrate_merges_a_fan_out_or_in() {
    for flags in ENGINES {
        for (fan, end) in [("{app1 app2 app3 app4} -> db", 1), ("db -> {a b c d e f g}", 0)] {
            let dot = format!(
                "digraph {{ rankdir=LR; concentrate=true; node [shape=box]; edge [minlen=2]; {fan} }}"
            );
            let (structure, layout) = checked(&dot, flags);
            let (point, side) = ends(&layout, 0)[end];
            for edge in 1..structure.edges.len() {
                let own = ends(&layout, edge)[end];
                assert!(own.0.distance(point) < 0.01 && own.1 == side, "{flags}: {fan}");
            }
        }
    }
}

#[test]
fn concentrated_graphs_are_sound() {
    for (flags, seed) in ENGINES.into_iter().cycle().zip(0..10) {
        let dot = Family::Dag.dot(25, seed);
        let (_, layout) = checked(&dot, &format!("{flags} -Gconcentrate=true"));
        assert!(!layout.junctions.is_empty(), "{flags}, {seed}");
    }
}

#[test]
fn a_table_with_more_ports_than_the_search_can_afford_is_drawn_plainly() {
    let rows: String =
        (0..80).map(|row| format!("<tr><td port=\"p{row}\">{row}</td></tr>")).collect();
    let edges: String = (0..80).map(|row| format!("table:p{row} -> n{row};")).collect();
    let dot = format!("digraph {{ table [shape=plain, label=<<table>{rows}</table>>]; {edges} }}");
    let (_, layout) = checked(&dot, "-Gsplines=ortho -Gmclimit=0.01");
    let plain = (0..80).filter(|&edge| line(&layout, edge).len() <= 3).count();
    assert!(plain >= 75, "{plain}");
}
