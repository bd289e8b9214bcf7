use super::*;
use crate::geometry::{interiors_meet, segment_enters};
use crate::model::{ClusterId, NodeId};
use crate::testing::{checked, laid_out, resolved};

/// The box of the first edge's label, which has room at `kept` x, among upright edges at `lines`.
fn among_lines(kept: f64, lines: &[f64], flags: &str) -> Rect {
    let others = "a -> b;".repeat(lines.len() - 1);
    let dot = format!(r#"digraph {{ a -> b [label=word pos="0,0 0,1 0,2 0,3"]; {others} }}"#);
    let mut structure = resolved(&dot, flags);
    let (edge, size) = (EdgeId::from(0_usize), Size::new(20.0, 10.0));
    structure.edges[edge].label = Some(size);
    let mut boxes = Boxes::from_centres(&structure, &[Point::ZERO; 2]);
    boxes.nodes =
        vec![Rect::new(0.0, 100.0, 200.0, 120.0), Rect::new(0.0, 0.0, 200.0, 20.0)].into();
    let name = Label::Edge(edge, LabelRole::Middle);
    boxes.labels.set(name, Point::new(kept, 60.0));
    let upright = |&x: &f64| Some(Route::from_polyline(&[(x, 100.0).into(), (x, 20.0).into()]));
    let routes = lines.iter().map(upright).collect();
    let layout = label(&structure, Routing { routes, ..Routing::unrouted(&structure, boxes) });
    layout.labels.rect(&structure, name).unwrap()
}

#[test]
fn a_label_keeps_good_room_and_is_drawn_up_to_its_curve() {
    for kept in [87.0, 40.0] {
        assert_eq!(among_lines(kept, &[100.0, 150.0], "").center(), Point::new(87.0, 60.0));
    }
}

#[test]
fn a_label_leaves_room_that_is_struck_or_ambiguous() {
    for other in [110.0, 127.0] {
        assert_eq!(among_lines(113.0, &[100.0, other], "").center(), Point::new(87.0, 60.0));
    }
}

#[test]
fn a_label_stays_if_it_was_given_or_the_drawing_would_grow() {
    assert_eq!(among_lines(113.0, &[100.0, 110.0], "-n2").center().x, 113.0);
    assert_eq!(among_lines(18.0, &[5.0, 32.0], "").x0, 8.0);
}

#[test]
fn an_xlabel_stays_in_its_cluster() {
    let dot = r#"graph { subgraph cluster { bb="0,0,200,60"; a [pos="30,30" xlabel=word] } }"#;
    let (structure, layout) = laid_out(dot, "-n");
    let node = NodeId::from(0_usize);
    let rect = layout.labels.rect(&structure, Label::Node(node)).unwrap();
    assert!(
        layout.clusters.raw[0].contains_rect(rect) && !interiors_meet(rect, layout.nodes[node])
    );
}

#[test]
fn a_title_slides_out_of_an_edges_way_in_every_rankdir() {
    let dot = r#"digraph {
        subgraph cluster { bb="0,0,300,90"; label=title; b [pos="150,30"] }
        a [pos="150,200"]; a -> b
    }"#;
    for rankdir in ["TB", "LR", "BT", "RL"] {
        let flags = format!("-n -Gsplines=line -Glabelloc=t -Grankdir={rankdir}");
        let (structure, layout) = laid_out(dot, &flags);
        let title =
            layout.labels.rect(&structure, Label::Cluster(ClusterId::from(0_usize))).unwrap();
        let line = layout.routes.raw[0].as_ref().unwrap().flatten();
        let text = title.inflate(-8.0, -4.0);
        assert!(!line.windows(2).any(|leg| segment_enters(leg[0], leg[1], text)), "{rankdir}");
        assert!(layout.clusters.raw[0].inflate(0.01, 0.01).contains_rect(title));
    }
}

#[test]
fn gaps_widen_only_for_labels_that_have_no_place_and_the_rest_are_told_of() {
    let fan = |tails: usize, text: &str| {
        let tails: String = (0..tails).map(|tail| format!("t{tail} ")).collect();
        let (_, layout) =
            checked(&format!("digraph {{ {{ {tails} }} -> z [headlabel=\"{text}\"] }}"), "");
        let gap = layout.nodes.raw[0].y0 - layout.nodes.last().unwrap().y1;
        (gap.round(), layout.fallback_names())
    };
    assert_eq!(fan(2, "0..*"), (36.0, vec![]));
    let fans: Vec<_> = (6..11).map(|tails| fan(tails, "0..*")).collect();
    assert!(fans.iter().all(|fan| fan.1.is_empty()) && fans.iter().any(|fan| fan.0 > 36.0));
    assert_eq!(fan(30, "a rather long role").1, ["crowded_labels"]);
}
