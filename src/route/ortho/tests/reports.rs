//! What Graphviz's users have reported about `splines=ortho`.

use super::line;
use crate::geometry::{Point, Rect, Side, segment_enters};
use crate::model::structure::Structure;
use crate::model::{ClusterId, EdgeId, Label, Layout};
use crate::solve::box_gap;
use crate::testing::{Family, checked};

/// The checker sees to it that edges are orthogonal, meet their ports and avoid nodes.
fn drawn(statements: &str) -> (Structure, Layout) {
    checked(&format!("digraph {{ node [shape=box]; {statements} }}"), "-Gsplines=ortho")
}

fn segments(layout: &Layout, edge: usize) -> Vec<Rect> {
    let line = line(layout, edge);
    line.windows(2).map(|ends| Rect::from_points(ends[0], ends[1])).collect()
}

fn distance(layout: &Layout, edge: usize, rect: Rect) -> f64 {
    let gaps = segments(layout, edge).into_iter().map(|segment| box_gap(segment, rect));
    gaps.fold(f64::INFINITY, f64::min)
}

fn enters(layout: &Layout, edge: usize, rect: Rect) -> bool {
    line(layout, edge).windows(2).any(|ends| segment_enters(ends[0], ends[1], rect))
}

/// The tail and the head, each with the side through which the edge leaves it.
pub(super) fn ends(layout: &Layout, edge: usize) -> [(Point, Side); 2] {
    let line = line(layout, edge);
    let last = line.len() - 1;
    [(0, 1), (last, last - 1)].map(|(end, next)| (line[end], Side::towards(line[next] - line[end])))
}

fn lies_on(rect: Rect, (point, side): (Point, Side)) -> bool {
    (point.get_coord(side.axis()) - side.of(rect)).abs() < 0.1
        && rect.inflate(0.1, 0.1).contains(point)
}

pub(super) fn assert_labels_stand_by_their_edges(structure: &Structure, layout: &Layout) {
    let edges = 0..structure.edges.len();
    let labels = edges.clone().flat_map(|edge| {
        layout.labels.of_edge(structure, EdgeId::from(edge)).map(move |label| (edge, label))
    });
    let labels: Vec<(usize, Rect)> = labels.collect();
    assert!(!labels.is_empty());
    for (index, &(edge, label)) in labels.iter().enumerate() {
        let own = distance(layout, edge, label);
        assert!(0.0 < own && own < 8.0, "edge {edge} is {own} from its label");
        for other in edges.clone().filter(|&other| other != edge) {
            assert!(distance(layout, other, label) > own, "edge {other} is nearer to label {edge}");
        }
        let mut boxes = layout.nodes.iter().chain(labels[..index].iter().map(|(_, label)| label));
        assert!(boxes.all(|&other| box_gap(other, label) > 0.0));
    }
}

#[test]
fn both_arrowheads_stay_at_their_own_ends() {
    let (structure, layout) = drawn(
        "edge [dir=both, arrowtail=odiamond]; desk -> {drawer leg}; chair -> {leg seat}; seat -> desk",
    );
    for (index, edge) in structure.edges.iter().enumerate() {
        let (route, segments) =
            (layout.routes.raw[index].as_ref().unwrap(), segments(&layout, index));
        let [tail, head] = ends(&layout, index);
        assert_eq!([route.tail_tip, route.head_tip], [Some(tail.0), Some(head.0)]);
        assert!(
            lies_on(layout.nodes[edge.tail.node], tail)
                && lies_on(layout.nodes[edge.head.node], head)
        );
        let length = |segment: &Rect| segment.width() + segment.height();
        assert!(length(&segments[0]) > edge.tail.arrow_length);
        assert!(length(segments.last().unwrap()) > edge.head.arrow_length);
    }
}

#[test]
fn compass_ports_are_met_from_their_sides() {
    use Side::{East, North, South};
    let (structure, layout) = drawn(
        "dial; busy [shape=diamond]; dial:s -> busy:n; busy:s -> talk:n [taillabel=no];
         busy:e -> pause:n [taillabel=yes]; pause:e -> dial:e",
    );
    let wanted = [[South, North], [South, North], [East, North], [East, East]];
    for (index, edge) in structure.edges.iter().enumerate() {
        let nodes = [edge.tail.node, edge.head.node].map(|node| layout.nodes[node]);
        for ((end, side), node) in ends(&layout, index).into_iter().zip(wanted[index]).zip(nodes) {
            let off_middle = (end.0 - node.center()).cross(side.outward());
            assert!(end.1 == side && off_middle.abs() < 0.1, "edge {index}: {end:?}");
        }
    }
    assert_labels_stand_by_their_edges(&structure, &layout);
}

#[test]
fn every_label_is_nearest_to_its_own_edge() {
    let (structure, layout) = drawn(
        r#"draft -> review [label="submitted"]; draft -> parked [label="author away"];
           parked -> review [label="picked up"]; review -> print [label="accepted"];
           review -> edit [label="needs changes", headlabel="1"]; edit -> print [xlabel="corrected"];
           print -> sold [label="shipped"]; print -> draft [label="second edition"]"#,
    );
    assert_labels_stand_by_their_edges(&structure, &layout);
}

#[test]
fn edges_meet_the_named_cells_of_tables() {
    let table = |name: &str| {
        let rows =
            ["key", "owner", "place"].map(|port| format!("<tr><td port='{port}'>{port}</td></tr>"));
        format!("{name} [shape=plain, label=<<table border='0'>{}</table>>];", rows.concat())
    };
    let tables = ["pet", "person", "town"].map(table).concat().replace('\'', "\"");
    let (structure, layout) = drawn(&format!(
        "rankdir=LR; {tables} pet:owner:e -> person:key:w; pet:place:e -> town:key:w; person:place:e -> town:key:w"
    ));
    for (index, edge) in structure.edges.iter().enumerate() {
        let [tail, head] = ends(&layout, index);
        assert_eq!((tail.1, head.1), (Side::East, Side::West));
        for (end, met) in [(&edge.tail, tail), (&edge.head, head)] {
            assert!(lies_on(
                end.port.cell.unwrap() + layout.nodes[end.node].center().to_vec2(),
                met
            ));
        }
    }
}

#[test]
fn compound_edges_end_squarely_on_cluster_borders() {
    let (structure, layout) = drawn(
        r#"compound=true;
           subgraph cluster_a { label=Field; sow -> reap } subgraph cluster_b { label=Mill; grind -> sift }
           subgraph cluster_c { label=Barn; loft; stall }
           sow -> sift [ltail=cluster_a, lhead=cluster_b, label=grain];
           reap -> stall [ltail=cluster_a, lhead=cluster_c, label="dry straw"]; sift -> loft"#,
    );
    for (edge, cluster) in [(2, 1), (3, 2)] {
        let [tail, head] = ends(&layout, edge);
        assert!(
            lies_on(layout.clusters.raw[0], tail) && lies_on(layout.clusters.raw[cluster], head)
        );
    }
    assert_labels_stand_by_their_edges(&structure, &layout);
}

#[test]
fn edges_with_the_same_head_end_in_one_point() {
    let (_, layout) = drawn("rankdir=BT; edge [samehead=kind]; {Oak Ash Elm Yew} -> Tree");
    assert!((1..4).all(|edge| ends(&layout, edge)[1] == ends(&layout, 0)[1]));
}

#[test]
fn loops_are_apart_and_have_their_own_labels() {
    let (structure, layout) = drawn(
        r#"idle -> idle [label=tick]; idle -> idle [label="stray packet"]; idle -> idle [label="keep alive"];
           idle -> busy [label=call]; busy -> idle [label=done]"#,
    );
    for (edge, other) in [(0, 1), (1, 2), (2, 0)] {
        assert!(!enters(&layout, edge, layout.nodes.raw[0].inset(-0.1)));
        assert!(
            segments(&layout, edge)
                .into_iter()
                .all(|segment| distance(&layout, other, segment) > 3.0)
        );
    }
    assert_labels_stand_by_their_edges(&structure, &layout);
}

#[test]
fn edges_keep_out_of_foreign_clusters_and_off_borders_and_titles() {
    let (structure, layout) = drawn(
        r#"subgraph cluster_lab { label="Clean room, for trained staff only"; gown -> bench }
           lobby -> gown [weight=10]; bench -> yard [weight=10];
           lobby -> yard; yard -> lobby; office -> gown; office -> yard"#,
    );
    let cluster = ClusterId::from(0_usize);
    let lab = layout.clusters[cluster];
    let title = layout.labels.rect(&structure, Label::Cluster(cluster)).unwrap();
    for (index, edge) in structure.edges.iter().enumerate() {
        let belongs =
            structure.holds(cluster, edge.tail.node) || structure.holds(cluster, edge.head.node);
        assert!(belongs || !enters(&layout, index, lab));
        assert!(!enters(&layout, index, title));
        for (segment, side) in
            segments(&layout, index).into_iter().flat_map(|s| Side::ALL.map(|side| (s, side)))
        {
            let (low, high) = segment.get_coords(side.axis());
            let runs_along = high - low < 0.1 && box_gap(segment, lab) < 4.0;
            assert!(!runs_along || (low - side.of(lab)).abs() > 4.0);
        }
    }
}

#[test]
fn a_graph_of_hundreds_of_edges_is_drawn_soundly() {
    checked(&Family::Dag.dot(150, 1), "-Gsplines=ortho -Grankdir=LR -Gmclimit=0.1");
}

#[test]
fn concentrated_edges_share_their_end_only_if_they_look_alike() {
    let (_, layout) = drawn("concentrate=true; hub -> {a b c}; hub -> d [color=red]");
    let apart = |edge: usize| ends(&layout, edge)[0].0.distance(ends(&layout, 0)[0].0);
    assert!(apart(1) < 0.01 && apart(2) < 0.01 && apart(3) > 3.0);
}
