//! Exact snapshots of shapes, arrowheads and labels, free of any layout engine.
//!
//! `UPDATE_SNAPSHOTS=1 cargo test snapshot` rewrites them.

use std::fs;
use std::path::Path;

use super::{Figure, Fill, Item, Mark, Object, Scene, paint};
use crate::diagram::{Colour, Settings, resolve};
use crate::geometry::{Point, Rect, Vec2};
use crate::graph::Graph;
use crate::model::{Layout, Route};
use crate::warnings::Warnings;

/// Every node stands at the origin, and every edge follows `corners`.
fn scene(text: &str, corners: &[Point]) -> Scene {
    let graph: Graph = text.parse().unwrap();
    let mut warnings = Warnings::default();
    let diagram = resolve(&graph, &Settings::default(), &mut warnings).unwrap();
    assert_eq!(warnings.messages(), [""; 0]);
    let structure = &diagram.structure;
    let mut layout = Layout::from_centres(structure, &vec![Point::ZERO; structure.nodes.len()]);
    for (edge, route) in structure.edges.iter().zip(&mut layout.routes) {
        let tip = |end: Point, reach: f64| (reach != 0.0).then(|| end + Vec2::new(reach, 0.0));
        *route = Some(Route {
            tail_tip: tip(corners[0], -edge.tail.arrow_length),
            head_tip: tip(corners[corners.len() - 1], edge.head.arrow_length),
            ..Route::from_polyline(corners)
        });
    }
    paint(&graph, &diagram, &layout)
}

fn number(number: f64) -> f64 {
    // The nudge keeps halves from falling either way, and the sum turns -0 into 0.
    (number * 10.0 + 1e-6).round() / 10.0 + 0.0
}

fn points(points: &[Point]) -> String {
    let pairs = points.iter().map(|point| format!("{},{}", number(point.x), number(point.y)));
    pairs.collect::<Vec<_>>().join(" ")
}

fn rect(rect: Rect) -> String {
    points(&[Point::new(rect.x0, rect.y0), Point::new(rect.x1, rect.y1)])
}

fn colour(colour: Colour) -> String {
    let Colour { red, green, blue, alpha, .. } = colour;
    match colour.svg_name {
        _ if alpha == 0 => "none".into(),
        Some(name) => name.into(),
        None => format!("#{red:02x}{green:02x}{blue:02x}{alpha:02x}"),
    }
}

fn fill(fill: &Fill) -> String {
    let (kind, ends, stops) = match fill {
        Fill::Solid(solid) => return colour(*solid),
        Fill::Linear { from, to, stops } => ("linear", [*from, *to], stops),
        Fill::Radial { focus, centre, radius, stops } => {
            ("radial", [*focus, *centre + (*radius, 0.0)], stops)
        }
    };
    let stops: Vec<_> = stops.iter().map(|&(at, stop)| format!("{at} {}", colour(stop))).collect();
    format!("{kind}({}; {})", points(&ends), stops.join(", "))
}

fn mark(mark: &Mark) -> String {
    match mark {
        Mark::Shape { figure, pen, fill: filling } => {
            let figure = match figure {
                Figure::Ellipse(bounds) => format!("ellipse {}", rect(*bounds)),
                Figure::Polygon(corners) => format!("polygon {}", points(corners)),
                Figure::Polyline(corners) => format!("line {}", points(corners)),
                Figure::Bezier(controls) => format!("curve {}", points(controls)),
            };
            let filling = filling.as_ref().map_or("none".into(), fill);
            format!("{} {} {:?} on {filling}: {figure}", colour(pen.colour), pen.width, pen.dash)
        }
        Mark::Text(text) => {
            let font = &text.font;
            let flags =
                [("b", font.bold), ("i", font.italic), ("u", font.underline), ("s", font.strike)];
            let flags: String =
                flags.into_iter().filter_map(|(flag, on)| on.then_some(flag)).collect();
            format!(
                "{} {:?} {}{flags}: {:?} {:?} at {}, {} wide",
                colour(text.colour),
                font.family,
                number(font.size),
                text.text,
                text.anchor,
                points(&[text.at]),
                number(text.width),
            )
        }
        Mark::Image { rect: bounds, image } => format!("image {} {}", image.name, rect(*bounds)),
    }
}

fn describe(object: &Object) -> String {
    let line = |item: &Item| {
        let link = item.link.map(|link| &object.links[link]);
        let link = link.map(|link| format!(" -> {:?} {:?}", link.href, link.tooltip));
        format!("  {}{}\n", mark(&item.mark), link.unwrap_or_default())
    };
    format!("{}\n{}", object.title, object.items.iter().map(line).collect::<String>())
}

fn check_snapshot(name: &str) {
    let input = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/snapshots/{name}.gv"));
    let scene = scene(&fs::read_to_string(&input).unwrap(), &[Point::new(-60.0, 0.0), Point::ZERO]);
    let drawn: String = scene.objects[1..].iter().map(describe).collect();
    let snapshot = input.with_extension("txt");
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        fs::write(&snapshot, &drawn).unwrap();
    }
    let expected = fs::read_to_string(snapshot).unwrap();
    for (number, (drawn, expected)) in (1..).zip(drawn.lines().zip(expected.lines())) {
        assert_eq!(drawn, expected, "{name}.txt, line {number}");
    }
    assert_eq!(drawn.lines().count(), expected.lines().count());
}

#[test]
fn shapes_match_their_snapshot() {
    check_snapshot("shapes");
}

#[test]
fn arrows_match_their_snapshot() {
    check_snapshot("arrows");
}

#[test]
fn labels_match_their_snapshot() {
    check_snapshot("labels");
}

#[test]
fn radius_rounds_corners_as_far_as_the_legs_allow() {
    let corners = [(0.0, 0.0), (30.0, 0.0), (30.0, 60.0), (42.0, 60.0)].map(Point::from);
    let joints = |text: &str| {
        let scene = scene(text, &corners);
        let Mark::Shape { figure: Figure::Bezier(curve), .. } = &scene.objects[3].items[0].mark
        else {
            panic!("an edge starts with its line");
        };
        points(&curve.iter().copied().step_by(3).collect::<Vec<_>>())
    };
    let rounded = "0,0 20,0 30,10 30,54 36,60 42,60";
    assert_eq!(joints("graph { splines=ortho; a -- b [radius=10] }"), rounded);
    assert_eq!(joints("graph { splines=ortho; radius=10; a -- b }"), rounded);
    assert_eq!(joints("graph { splines=polyline; a -- b [radius=10] }"), points(&corners));
}
