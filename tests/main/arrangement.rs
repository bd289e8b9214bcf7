//! The default engine keeps the picture that an author arranged with `dot`.

use kurbo::Point;
use serde_json::Value;

use crate::common::{bounds, json, numbers, object};

fn point(attribute: &Value) -> Point {
    let numbers = numbers(attribute);
    Point::new(numbers[0], numbers[1])
}

/// The centres of the nodes that `names` lists.
fn centres<const N: usize>(source: &str, names: [&str; N]) -> [Point; N] {
    let graph = json(&[], source);
    names.map(|name| point(&object(&graph, name)["pos"]))
}

/// The arrow tips and the Bézier points of an edge.
fn route(edge: &Value) -> impl Iterator<Item = Point> {
    edge["pos"].as_str().unwrap().split(' ').map(|word| point(&word.into()))
}

fn operation<'a>(object: &'a Value, part: &str, code: &str) -> &'a Value {
    object[part].as_array().unwrap().iter().find(|op| op["op"] == code).unwrap()
}

/// The y of the top of an object's capital letters.
fn text_top(object: &Value) -> f64 {
    let size = operation(object, "_ldraw_", "F")["size"].as_f64().unwrap();
    operation(object, "_ldraw_", "T")["pt"][1].as_f64().unwrap() + 0.75 * size
}

#[track_caller]
fn assert_near(a: f64, b: f64) {
    assert!((a - b).abs() <= 0.5, "{a} is not {b}");
}

#[test]
fn a_caption_keeps_clear_of_a_cluster() {
    let source = r#"digraph { label=Yard; subgraph cluster_yard { label=""; gate -> shed } }"#;
    let graph = json(&[], source);
    assert!(bounds(object(&graph, "cluster_yard")).y0 - text_top(&graph) >= 9.0);
}

#[test]
fn a_caption_in_a_node_of_fixed_size_leaves_room_for_an_icon() {
    let source = r#"digraph { a [shape=box, fixedsize=true, width=1.4, height=1.9, labelloc=b,
        fontname="Sans-Serif", fontsize=13, label="Worker lb"] }"#;
    let graph = json(&[], source);
    let node = object(&graph, "a");
    assert!(text_top(node) < point(&node["pos"]).y - 0.7 * 72.0 - 3.0);
}

#[test]
fn orientation_turns_a_symbol_round() {
    let graph = json(&[], "digraph { node [shape=cds]; back [orientation=180]; forth }");
    for (name, side) in [("back", -27.0), ("forth", 27.0)] {
        let node = object(&graph, name);
        let (centre, corners) = (point(&node["pos"]), &operation(node, "_draw_", "p")["points"]);
        let tip = corners.as_array().unwrap().iter().find(|corner| corner[1] == centre.y).unwrap();
        assert_near(tip[0].as_f64().unwrap(), centre.x + side);
    }
}

#[test]
fn a_title_is_mirrored_with_a_drawing_that_runs_up_or_left() {
    let title = |attributes: &str| {
        let source = format!("digraph {{ {attributes} subgraph cluster_a {{ label=A; b -> c }} }}");
        let graph = json(&[], source);
        let cluster = object(&graph, "cluster_a");
        point(&cluster["lp"]) - bounds(cluster).center()
    };
    assert!(title("rankdir=BT labelloc=b").y > 50.0);
    assert!(title("rankdir=BT").y < -50.0);
    assert!(title("rankdir=RL labeljust=l").x > 50.0);
    assert!(title("rankdir=LR labeljust=l").x < -50.0);
}

#[test]
fn a_node_that_two_clusters_claim_is_listed_in_the_one_that_holds_it() {
    let source = "graph { subgraph cluster_east { lamp -- hub }
        subgraph cluster_west { subgraph inner { fan -- hub } } }";
    let graph = json(&[], source);
    let hub = &object(&graph, "hub")["_gvid"];
    for (name, lists) in [("cluster_east", true), ("cluster_west", false), ("inner", false)] {
        let subgraph = object(&graph, name);
        assert_eq!(subgraph["nodes"].as_array().unwrap().contains(hub), lists, "{name}");
        assert_eq!(subgraph.get("edges").is_some(), lists, "{name}");
    }
}

#[test]
fn ranks_leave_room_for_arrowheads_whatever_ranksep_says() {
    let [cut, sew] = centres("digraph { ranksep=0; node [shape=box]; cut -> sew }", ["cut", "sew"]);
    assert_near(cut.y - sew.y, 36.0 + 8.0);
}

#[test]
fn clusters_that_exchange_edges_stand_as_lanes_unless_newrank_is_set() {
    let body =
        "rankdir=LR; subgraph cluster_guest { ask; thank } subgraph cluster_desk { hear; close }
        ask -> hear -> thank -> close";
    let names = ["ask", "hear", "thank", "close"];
    let [ask, hear, thank, close] = centres(&format!("digraph {{ {body} }}"), names);
    assert_near(ask.x, thank.x);
    assert_near(hear.x, close.x);
    let steps = centres(&format!("digraph {{ newrank=true; {body} }}"), names);
    assert!(steps.is_sorted_by(|a, b| a.x < b.x));
}

#[test]
fn a_cycle_through_a_rank_set_is_cut_where_dot_cuts_it() {
    let body =
        "order; knead -> bake; cool -> knead; order -> wrap; { rank=same; bake; cool; wrap }";
    for newrank in [true, false] {
        let source = format!("digraph {{ newrank={newrank}; {body} }}");
        let [knead, bake] = centres(&source, ["knead", "bake"]);
        assert_eq!(knead.y > bake.y, newrank);
    }
}

#[test]
fn tbbalance_sends_loose_nodes_to_one_end() {
    let ranks = |end: &str| {
        let source = format!(
            "digraph {{ TBbalance={end}; a -> b -> c -> d -> e; a -> m -> e; s -> d; b -> t }}"
        );
        let [a, m, s, t] = centres(&source, ["a", "m", "s", "t"]);
        [m, s, t].map(|node| ((a.y - node.y) / 72.0).round())
    };
    assert_eq!(ranks("min"), [1.0, 0.0, 2.0]);
    assert_eq!(ranks("max"), [3.0, 2.0, 4.0]);
}

#[test]
fn edges_in_a_rank_pull_no_harder_than_others() {
    let family = r#"graph { splines=false; node [shape=box]; Ada; Bo; Cy [label="Cyrilla the Elder"]; Di; Ed
        node [shape=point, width=0.02]; {rank=same; Ada -- m -- Bo} m -- k2
        {rank=same; k1 -- k2 -- k3} k1 -- Cy; k2 -- Di; k3 -- Ed }"#;
    let drops = r#"graph { node [shape=box]; palette; red; "a much wider green"; blue
        node [shape=point, width=0.01]; palette -- j2; {rank=same; j1 -- j2 -- j3}
        edge [weight=2]; j1 -- red; j2 -- "a much wider green"; j3 -- blue }"#;
    for (source, names) in
        [(family, ["k1", "Cy", "k3", "Ed"]), (drops, ["j1", "red", "j3", "blue"])]
    {
        let [first, below_first, last, below_last] = centres(source, names);
        assert_near(first.x, below_first.x);
        assert_near(last.x, below_last.x);
    }
}

#[test]
fn an_edge_in_a_rank_costs_no_crossing_that_can_be_avoided() {
    let source = "digraph { node [shape=box]; { rank=same; cook; store; serve; clean }
        shop -> serve; shop -> clean; farm -> serve; farm -> store; mill -> store; serve -> store }";
    assert!(centres(source, ["clean", "serve", "store"]).is_sorted_by(|a, b| a.x < b.x));
    assert!(centres(source, ["shop", "farm", "mill"]).is_sorted_by(|a, b| a.x < b.x));
}

#[test]
fn a_parent_with_parents_of_its_own_stands_midway_between_its_children() {
    let source = "digraph { rankdir=LR; node [shape=box]
        trunk -> { bud knot twig }; vine -> bud; moss -> twig; twig -> { leaf1 leaf2 } }";
    let [twig, first, second] = centres(source, ["twig", "leaf1", "leaf2"]);
    assert_near(twig.y, first.midpoint(second).y);
}

#[test]
fn an_invisible_twin_does_not_bend_an_edge() {
    let source = "digraph { top -> bottom [style=invis, weight=10]; top -> bottom
        bottom -> end [style=invis]; bottom -> end [style=invis]; bottom -> end }";
    let graph = json(&[], source);
    let x = point(&object(&graph, "top")["pos"]).x;
    let edges = graph["edges"].as_array().unwrap();
    edges.iter().flat_map(route).for_each(|point| assert_near(point.x, x));
}

#[test]
fn concentrate_merges_edges_across_empty_ranks() {
    let source = "digraph { concentrate=true; node [shape=box]; edge [minlen=3]; {a b c d} -> db }";
    let graph = json(&[], source);
    let db = point(&object(&graph, "db")["pos"]);
    let mut tips =
        graph["edges"].as_array().unwrap().iter().map(|edge| route(edge).next().unwrap());
    let first = tips.next().unwrap();
    assert!(tips.all(|tip| tip == first));
    for edge in graph["edges"].as_array().unwrap() {
        let last: Vec<_> = route(edge).filter(|point| point.y < db.y + 18.0 + 30.0).collect();
        assert!(last.len() > 1);
        last.iter().for_each(|point| assert_near(point.x, db.x));
    }
}

#[test]
fn among_equally_good_orders_that_of_dot_is_taken() {
    let edges = "milk -> curd; rennet -> curd; milk -> cream; milk -> whey; rennet -> brine
        salt -> brine; brine -> feta; whey -> ricotta; whey -> drink; whey -> feed; brine -> feed
        feed -> pig; drink -> bottle; feed -> hen";
    for (extra, second_rank) in [
        ("", ["cream", "whey", "curd", "brine"]),
        ("curd -> leaf", ["brine", "curd", "whey", "cream"]),
    ] {
        let source = format!("digraph {{ {edges}; {extra} }}");
        assert!(centres(&source, second_rank).is_sorted_by(|a, b| a.x < b.x), "{extra}");
    }
}

#[test]
fn edges_both_ways_in_a_rank_leave_its_order_free() {
    let source = "digraph { a; b; {rank=same; y -> x -> y} {rank=same; a -> b} a -> x; b -> y }";
    let [x, y] = centres(source, ["x", "y"]);
    assert!(x.x < y.x);
}

#[test]
fn a_cycle_in_a_rank_is_cut_at_the_edge_written_last() {
    let source = "digraph { up -> closed; { rank=same; open -> closing -> closed -> open } }";
    assert!(centres(source, ["open", "closing", "closed"]).is_sorted_by(|a, b| a.x < b.x));
}

#[test]
fn ordering_moves_no_cluster() {
    let source = "digraph { ordering=out; subgraph cluster { b } x -> b; c -> y; a -> c; a -> b; x -> a [style=invis constraint=false] }";
    let [x, a, b, c] = centres(source, ["x", "a", "b", "c"]);
    assert_eq!(x.x < a.x, b.x < c.x, "no edges cross");
}

#[test]
fn an_invisible_middle_child_centres_its_parent() {
    let source = "digraph { node [shape=circle]; a -> b; a -> am [style=invis]; a -> c
        b -> d; b -> bm [style=invis]; b -> e; d -> f; d -> dm [style=invis]; d -> g
        e -> h; e -> em [style=invis]; e -> i [style=invis] }";
    for names in [["a", "b", "c"], ["b", "d", "e"], ["d", "f", "g"], ["e", "h", "i"]] {
        let [parent, left, right] = centres(source, names);
        assert_near(parent.x, left.midpoint(right).x);
    }
}

#[test]
fn a_symmetric_graph_with_shared_children_is_drawn_symmetrically() {
    let source = "digraph { node [width=2]; l; m; r; node [width=1]; l -> a; m -> {a b}; r -> b; {a b} -> c -> d }";
    let [top, bottom] = centres(source, ["m", "d"]);
    assert_near(top.x, bottom.x);
}

#[test]
fn a_title_stands_on_the_side_from_which_no_edge_comes() {
    let graph = json(
        &[],
        "digraph { top -> {l r}; subgraph cluster_l { label=Succeeded; l } subgraph cluster_r { label=Failed; r } }",
    );
    let x = |name: &str, key: &str| point(&object(&graph, name)[key]).x;
    assert!(x("cluster_l", "lp") < x("l", "pos") && x("r", "pos") < x("cluster_r", "lp"));
}

#[test]
fn labelled_edges_get_room_to_cross() {
    let gap = |more: &str| {
        let source =
            format!("digraph {{ node [width=2]; edge [label=e]; a -> x; b -> y; a -> y; {more} }}");
        let [a, x] = centres(&source, ["a", "x"]);
        a.y - x.y
    };
    assert!(gap("b -> x") > gap("") + 10.0);
}
