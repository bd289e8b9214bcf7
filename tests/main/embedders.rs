//! What a program that embeds the library reads back, and how it steers a layout.

use orthodot::{Drawing, Engine, ErrorKind, Format, Options, Progress, Stage};

fn drawn(dot: &str) -> Drawing {
    Drawing::new(dot.parse().unwrap(), &Options::new()).unwrap()
}

#[test]
fn every_label_is_read_back_where_the_dot_output_has_it() {
    let drawing = drawn(
        "digraph { label=whole subgraph cluster_c { label=part a [xlabel=x] }
         a -> b [label=l xlabel=e headlabel=h taillabel=t] }",
    );
    let mut dot = Vec::new();
    drawing.write(Format::Dot, &mut dot).unwrap();
    let written: orthodot::Graph = String::from_utf8(dot).unwrap().parse().unwrap();
    let (edge, placed) = (written.edges().next().unwrap(), drawing.edges().next().unwrap());
    for (text, position) in [
        (written.attribute("lp"), drawing.title()),
        (
            written.subgraphs().next().unwrap().attribute("lp"),
            drawing.clusters().next().unwrap().title,
        ),
        (written.node("a").unwrap().attribute("xlp"), drawing.nodes().next().unwrap().xlabel),
        (edge.attribute("xlp"), placed.xlabel),
        (edge.attribute("head_lp"), placed.head_label),
        (edge.attribute("tail_lp"), placed.tail_label),
    ] {
        let ((x, y), at) = (text.unwrap().split_once(',').unwrap(), position.unwrap());
        let [x, y] = [x, y].map(|number| number.parse::<f64>().unwrap());
        assert!((x - at.x).abs() + (y - at.y).abs() < 0.1, "{text:?}");
    }
}

#[test]
fn corners_junctions_and_metrics_agree() {
    let drawing = drawn("digraph { splines=ortho edge [sametail=t] a -> {b c d e} }");
    let mut bends = 0;
    for edge in drawing.edges() {
        assert_eq!(edge.corners.last().copied(), edge.head_tip);
        let is_square = |leg: &[orthodot::Position]| {
            (leg[0].x - leg[1].x).abs().min((leg[0].y - leg[1].y).abs()) < 0.01
        };
        assert!(edge.corners.windows(2).all(is_square));
        bends += edge.corners.len() - 2;
    }
    assert_eq!(drawing.edges().map(|edge| edge.junctions.len()).sum::<usize>(), 3);
    let metrics = drawing.metrics();
    assert_eq!((metrics.bends, metrics.crossings), (bends, 0));
    assert!(drawn("digraph { a -> b }").edges().all(|edge| edge.corners.is_empty()));
}

#[test]
fn engines_and_formats_parse_from_text() {
    assert_eq!("Grid".parse::<Engine>().unwrap(), Engine::Grid);
    assert_eq!("svg:cairo".parse::<Format>().unwrap(), Format::Svg);
    let error = "gird".parse::<Engine>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Value);
    assert!(error.to_string().contains("\"gird\"") && error.to_string().contains(" grid "));
}

#[test]
fn progress_ends_at_one() {
    let progress = Progress::new();
    assert_eq!(progress.share_done(), 0.0);
    Drawing::new("graph { a -- b }".parse().unwrap(), &Options::new().progress(progress.clone()))
        .unwrap();
    assert_eq!((progress.stage(), progress.share_done()), (Stage::Done, 1.0));
}

#[test]
fn every_engine_can_be_cancelled() {
    for name in Engine::names() {
        let progress = Progress::new();
        let options = Options::new().engine(name.parse().unwrap()).progress(progress.clone());
        progress.cancel();
        let error =
            Drawing::new("graph { a -- b [label=x]; c }".parse().unwrap(), &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cancelled, "{name}");
        assert_ne!(progress.stage(), Stage::Labelling, "{name}");
    }
}
