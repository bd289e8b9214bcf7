//! Drawings that fit a page: what users of `-Klayered-aspect` ask for.

use kurbo::Rect;
use serde_json::Value;

use crate::common::{bounds, json, object, run, svg};

const ENGINE: &str = "-Klayered-aspect";

fn names(prefix: &str, count: usize) -> Vec<String> {
    (0..count).map(|index| format!("{prefix}_{index:02}")).collect()
}

fn fan() -> (String, Vec<String>) {
    let books = names("book", 48);
    let dot = format!("digraph {{ node [shape=box]; shelf -> {{ {} }} }}", books.join(" "));
    (dot, books)
}

fn boxes(graph: &Value, names: &[String]) -> Vec<Rect> {
    names.iter().map(|name| bounds(object(graph, name))).collect()
}

fn shape(graph: &Value) -> f64 {
    bounds(graph).width() / bounds(graph).height()
}

/// The shape must come from moving nodes, not from stretching gaps.
#[track_caller]
fn assert_fills_a_landscape_page(graph: &Value, boxes: &[Rect]) {
    assert!((1.0..=2.0).contains(&shape(graph)), "{}", shape(graph));
    let covered = boxes.iter().map(Rect::area).sum::<f64>() / bounds(graph).area();
    assert!(covered >= 0.15, "{covered}");
    for (index, a) in boxes.iter().enumerate() {
        assert!(boxes[..index].iter().all(|b| a.intersect(*b).area() == 0.0));
    }
}

#[test]
fn a_wide_fan_is_staggered() {
    let (dot, books) = fan();
    let graph = json(&[ENGINE, "-Gratio=0.75"], &dot);
    assert_fills_a_landscape_page(&graph, &boxes(&graph, &books));
    assert_eq!(object(&graph, "book_07")["width"], object(&json(&[], &dot), "book_07")["width"]);
}

#[test]
fn a_long_chain_wraps_into_rows_that_read_in_order() {
    let stops = names("stop", 30);
    let dot = format!("digraph {{ rankdir=LR; node [shape=box]; {} }}", stops.join(" -> "));
    let graph = json(&[ENGINE, "-Gratio=0.75"], dot);
    let boxes = boxes(&graph, &stops);
    assert_fills_a_landscape_page(&graph, &boxes);
    for pair in boxes.windows(2) {
        let (stop, next) = (pair[0], pair[1]);
        let goes_on = (next.y0 - stop.y0).abs() < 1.0 && next.x0 > stop.x1;
        let starts_a_row = next.y1 < stop.y0 && (next.x0 - boxes[0].x0).abs() < 1.0;
        assert!(goes_on || starts_a_row, "{stop:?} {next:?}");
    }
}

#[test]
fn a_compressed_size_caps_the_width_and_keeps_the_text() {
    let floors = ["cellar", "ground", "attic"];
    let rooms =
        floors.map(|floor| format!("house -> {floor} -> {{ {} }}", names(floor, 5).join(" ")));
    let dot = format!(
        "digraph {{ size=\"6,500\"; ratio=compress; node [shape=box]; key; {} }}",
        rooms.join("; ")
    );
    let graph = json(&[ENGINE], &dot);
    assert!(bounds(&graph).width() <= 432.0 && bounds(&graph).height() < 15.0 * 72.0);
    assert!(svg(&[ENGINE], &dot).contains("scale(1 1)"));
    let key = bounds(object(&graph, "key")).center();
    let nodes =
        graph["objects"].as_array().unwrap().iter().filter(|node| node.get("pos").is_some());
    let near = nodes.filter(|node| bounds(node).center().distance(key) < 150.0);
    assert!(near.count() > 1);
}

#[test]
fn the_target_is_aspect_then_ratio_then_size_then_four_to_three() {
    let (dot, _) = fan();
    let cases: [(&[&str], f64); 5] = [
        (&["-Gaspect=3:1", "-Gratio=1", "-Gsize=4,4"], 3.0),
        (&["-Gaspect=a4"], 0.707),
        (&["-Gratio=0.4", "-Gsize=4,4"], 2.5),
        (&["-Gsize=8,4"], 2.0),
        (&[], 1.333),
    ];
    for (flags, wanted) in cases {
        let found = shape(&json(&[&[ENGINE], flags].concat(), &dot));
        assert!((0.75..1.3).contains(&(found / wanted)), "{flags:?}: {found}");
    }
}

#[test]
fn a_bad_aspect_is_named_with_the_accepted_forms() {
    for bad in ["wide", "0", "-2", "4:0"] {
        let run = run(&[ENGINE, &format!("-Gaspect={bad}"), "-Tsvg"], "digraph { a }");
        assert!(run.code != 0 && run.stdout.is_empty());
        for word in ["aspect", bad, "16:9", "a4"] {
            assert!(run.stderr.contains(word), "{}", run.stderr);
        }
    }
}
