//! Things that users have asked of `dot`'s layouts, and not got.

use kurbo::{Point, Rect};
use serde_json::Value;

use crate::common::{bounds, command, finish, json, numbers, object, run};

fn edges(graph: &Value) -> &[Value] {
    graph["edges"].as_array().unwrap()
}

fn point(attribute: &Value) -> Point {
    let numbers = numbers(attribute);
    Point::new(numbers[0], numbers[1])
}

/// The Bézier points of an edge, from its tail.
fn line(edge: &Value) -> Vec<Point> {
    let words = edge["pos"].as_str().unwrap().split(' ');
    words.filter(|word| !word.starts_with(['s', 'e'])).map(|word| point(&word.into())).collect()
}

fn arrow_tip(edge: &Value) -> Point {
    let mut words = edge["pos"].as_str().unwrap().split(' ');
    point(&words.find(|word| word.starts_with("e,")).unwrap().into())
}

fn is_on_border(rect: Rect, point: Point) -> bool {
    rect.inflate(1.5, 1.5).contains(point) && !rect.inflate(-1.5, -1.5).contains(point)
}

/// The box of the first line of an object's label.
fn text_box(object: &Value) -> Rect {
    let text = object["_ldraw_"].as_array().unwrap().iter().find(|op| op["op"] == "T").unwrap();
    let [x, y, width] =
        [&text["pt"][0], &text["pt"][1], &text["width"]].map(|number| number.as_f64().unwrap());
    Rect::from_center_size((x, y + 4.0), (width, 14.0))
}

fn passes_through(edge: &Value, rect: Rect) -> bool {
    use kurbo::ParamCurve;
    let line = line(edge);
    let mut curves =
        line.windows(4).step_by(3).map(|p| kurbo::CubicBez::new(p[0], p[1], p[2], p[3]));
    curves.any(|curve| (0..=100).any(|step| rect.contains(curve.eval(f64::from(step) / 100.0))))
}

#[test]
fn clusters_joined_by_unconstrained_edges_hold_their_own_nodes() {
    let source = r#"digraph {
        subgraph cluster_0 { a0; a1; a2 } subgraph cluster_1 { b0; b1; b2 } subgraph cluster_2 { c0; c1; c2 }
        a2 -> b0; c0 -> c1; c0 -> c2;
        edge [constraint=false]; loose -> b2; b2 -> c2 [label=round]; c1 -> a2;
    }"#;
    assert_eq!(run(&["-Tsvg"], source).stderr, "");
    let graph = json(&[], source);
    assert_eq!(edges(&graph).iter().filter(|edge| line(edge).len() >= 4).count(), 6);
    assert_eq!(edges(&graph).iter().filter(|edge| edge.get("lp").is_some()).count(), 1);
    let clusters = [0, 1, 2].map(|index| bounds(object(&graph, &format!("cluster_{index}"))));
    for (index, letter) in ["a", "b", "c"].into_iter().enumerate() {
        assert!(!clusters[index].overlaps(clusters[(index + 1) % 3]));
        assert!((0..3).all(|node| {
            clusters[index].contains_rect(bounds(object(&graph, &format!("{letter}{node}"))))
        }));
    }
}

#[test]
fn a_tail_label_stands_outside_the_cluster_that_its_edge_leaves() {
    let graph = json(
        &[],
        "digraph { compound=true; subgraph cluster { label=Kiln; a -> b -> c -> d } a -> yard [ltail=cluster, taillabel=bricks, minlen=5] }",
    );
    let cluster = bounds(object(&graph, "cluster"));
    let edge = edges(&graph).iter().find(|edge| edge.get("ltail").is_some()).unwrap();
    let (start, label) =
        (line(edge)[0], Rect::from_center_size(point(&edge["tail_lp"]), (34.0, 14.0)));
    assert!(is_on_border(cluster, start));
    assert!(!cluster.overlaps(label));
    assert!(label.inflate(20.0, 20.0).contains(start));
}

#[test]
fn a_labelled_flat_edge_keeps_its_direction() {
    let graph = json(
        &[],
        "digraph { node [shape=box]; subgraph cluster { sun -> cell [constraint=false, label=feeds]; sun -> lamp; cell -> lamp } }",
    );
    let edge = edges(&graph).iter().find(|edge| edge.get("lp").is_some()).unwrap();
    assert!(is_on_border(bounds(object(&graph, "cell")), arrow_tip(edge)));
}

#[test]
fn flat_edges_join_the_fields_of_records() {
    let source = r#"digraph { node [shape=record]; a [label="<key> k|<link> l"]; b [label="<key> k|<link> l"];
        { rank=same; a; b } a:link -> b:key [label=next]; b -> a }"#;
    assert_eq!(run(&["-Tsvg"], source).stderr, "");
    let graph = json(&[], source);
    let ([a, b], [there, back]) = (
        ["a", "b"].map(|name| bounds(object(&graph, name))),
        [0, 1].map(|index| &edges(&graph)[index]),
    );
    assert_eq!(a.center().y, b.center().y);
    assert!((line(there)[0].x - a.x1).abs() < 1.5 && (arrow_tip(there).x - b.x0).abs() < 1.5);
    assert!(is_on_border(a, arrow_tip(back)));
    assert!(a.x1 < text_box(there).x0 && text_box(there).x1 < b.x0);
}

#[test]
fn a_point_a_table_a_cluster_and_a_label_go_together() {
    let graph = json(
        &[],
        r#"digraph { rankdir=LR; go [shape=point];
        subgraph cluster { label=Mixer; style=filled; weigh -> stir [label=flour] }
        tray [shape=plain, label=<<table><tr><td>loaf</td><td port="r">rolls</td></tr></table>>];
        go -> weigh; stir -> tray:r }"#,
    );
    assert!(
        ["weigh", "stir"]
            .iter()
            .all(|name| bounds(object(&graph, "cluster"))
                .contains_rect(bounds(object(&graph, name))))
    );
    let label = text_box(edges(&graph).iter().find(|edge| edge.get("lp").is_some()).unwrap());
    assert!(edges(&graph).iter().all(|edge| !passes_through(edge, label)));
    let to_cell = edges(&graph).iter().find(|edge| edge.get("headport").is_some()).unwrap();
    assert!(arrow_tip(to_cell).x > bounds(object(&graph, "tray")).center().x);
}

#[test]
fn no_edge_strikes_a_cluster_title() {
    for flow in ["TB", "BT", "LR"] {
        let graph = json(
            &[&format!("-Grankdir={flow}")],
            r#"digraph { subgraph cluster_0 { label="The winter pantry"; jam }
            subgraph cluster_1 { label="Wine cellar"; port } door -> jam -> port -> table }"#,
        );
        for title in ["cluster_0", "cluster_1"].map(|name| text_box(object(&graph, name))) {
            assert!(edges(&graph).iter().all(|edge| !passes_through(edge, title)), "{flow}");
        }
    }
}

#[test]
fn merged_back_edges_keep_their_arrowheads_on_the_node() {
    let graph = json(
        &[],
        "digraph { concentrate=true; node [shape=box]; a -> b -> c -> d -> e; d -> a; e -> a }",
    );
    let top = object(&graph, "a");
    let back: Vec<&Value> =
        edges(&graph).iter().filter(|edge| edge["head"] == top["_gvid"]).collect();
    assert_eq!(back.len(), 2);
    assert!(is_on_border(bounds(top), arrow_tip(back[0])));
    assert!(arrow_tip(back[0]).distance(arrow_tip(back[1])) < 0.1);
}

#[test]
fn merging_hides_no_direction_port_or_colour() {
    let graph = json(
        &[],
        r#"digraph { concentrate=true; node [shape=box]; bank [shape=record, label="<in> paid in|<out> paid out"];
        a -> b; b -> a; b -> bank:in; b -> bank:out; b -> c [color=green]; b -> c [color=orange] }"#,
    );
    let tips: Vec<Point> = edges(&graph).iter().map(arrow_tip).collect();
    assert_eq!(tips.len(), 6);
    for (index, tip) in tips.iter().enumerate() {
        assert!(tips[..index].iter().all(|other| other.distance(*tip) > 5.0));
    }
    let both_ways: Vec<_> = edges(&graph)
        .iter()
        .filter(|edge| [&edge["tail"], &edge["head"]].contains(&&object(&graph, "a")["_gvid"]))
        .collect();
    assert!(
        arrow_tip(both_ways[0]).distance(line(both_ways[1])[0]) < 1.5,
        "one line, with an arrowhead at each end"
    );
}

#[test]
fn a_new_leaf_leaves_the_ranks_as_they_were() {
    let edges = "milk -> curd; rennet -> curd; milk -> cream; milk -> whey; rennet -> brine; salt -> brine; brine -> feta;
        whey -> ricotta; whey -> drink; whey -> feed; brine -> feed; feed -> pig; drink -> bottle; feed -> hen;";
    let centres = |extra: &str| {
        let graph = json(&[], format!("digraph {{ {edges} {extra} }}"));
        graph["objects"]
            .as_array()
            .unwrap()
            .iter()
            .map(|node| point(&node["pos"]))
            .collect::<Vec<_>>()
    };
    let before = centres("");
    for parent in ["curd", "cream", "milk", "whey", "brine", "salt"] {
        let pairs: Vec<(Point, Point)> =
            before.iter().copied().zip(centres(&format!("{parent} -> leaf"))).collect();
        assert!(
            pairs.iter().all(|(old, new)| old.y - pairs[0].0.y == new.y - pairs[0].1.y),
            "{parent}"
        );
    }
}

#[test]
fn the_bytes_are_the_same_in_every_process_and_on_any_number_of_threads() {
    let halls = (0..4).map(|hall| {
        format!("subgraph cluster_{hall} {{ label={hall}; n{hall}0 -> n{hall}1; yard }}")
    });
    let paths = (0..130).map(|index| format!("n{} -> n{};", index * 7 % 61, index * 11 % 67));
    let source = format!("digraph {{ mclimit=0.05; {} }}", halls.chain(paths).collect::<String>());
    let draw = |threads: usize| {
        finish(command(&["-Tsvg", "-Tdot"]).env("RAYON_NUM_THREADS", threads.to_string()), &source)
            .text()
    };
    let first = draw(1);
    assert!((0..19).all(|run| draw(1 + run % 4) == first));
}

#[test]
fn a_graph_that_is_large_enough_for_threads_is_drawn_alike_without_them() {
    let edge = |index: usize| {
        format!("n{} -> n{} [label={}];", index / 3, index / 3 + 1 + index * 7 % 23, index % 9)
    };
    let source = format!("digraph {{ {} }}", (0..700).map(edge).collect::<String>());
    let draw = |threads: &str| {
        finish(command(&["-Tsvg"]).env("RAYON_NUM_THREADS", threads), &source).text()
    };
    assert!(draw("1") == draw("3"));
}
