//! Themes, accessible names, shared stretches and bridges, as the SVG shows them.

use orthodot::{Drawing, Keep, Options};

fn svg(dot: &str) -> String {
    Drawing::new(dot.parse().unwrap(), &Options::new()).unwrap().to_svg()
}

fn line_with<'a>(svg: &'a str, text: &str) -> &'a str {
    svg.lines().find(|line| line.contains(text)).unwrap()
}

/// The red, green and blue of an attribute that is written in hex.
fn colour(line: &str, attribute: &str) -> [u8; 3] {
    let hex = line.split_once(&format!(" {attribute}=\"#")).expect(line).1;
    [0, 2, 4].map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap())
}

const MIXED: &str = "bare; filled [style=filled fillcolor=yellow]; blue [fontcolor=navy]
    light [fontcolor=orange]; dot [shape=point]; bare -> filled [label=along]";

#[test]
fn a_dark_theme_changes_only_what_the_page_would_swallow() {
    let (light, dark) =
        (svg(&format!("digraph {{ {MIXED} }}")), svg(&format!("digraph {{ theme=dark {MIXED} }}")));
    assert!(colour(line_with(&dark, "<polygon"), "fill").iter().all(|&channel| channel < 40));
    for text in [">bare</text>", ">along</text>"] {
        assert!(colour(line_with(&dark, text), "fill").iter().all(|&channel| channel > 200));
    }
    assert!(colour(line_with(&dark, "<path"), "stroke")[0] > 200);
    let [red, _, blue] = colour(line_with(&dark, ">blue</text>"), "fill");
    assert!(red > 120 && blue > red + 30, "navy stays blue");
    for kept in [">filled</text>", "fill=\"yellow\"", ">light</text>"] {
        assert_eq!(line_with(&dark, kept), line_with(&light, kept));
    }
    assert!(!dark.contains("fill=\"black\""), "points and arrowheads show");
}

#[test]
fn nothing_changes_on_the_authors_own_page() {
    let on_white = |theme: &str| svg(&format!("digraph {{ bgcolor=ivory {theme} {MIXED} }}"));
    assert_eq!(on_white("theme=dark"), on_white(""));
    assert_eq!(on_white("theme=auto"), on_white(""));
}

#[test]
fn an_automatic_theme_is_the_light_drawing_with_classes() {
    let (light, auto) =
        (svg(&format!("digraph {{ {MIXED} }}")), svg(&format!("digraph {{ theme=auto {MIXED} }}")));
    let (drawing, rest) = auto.split_once("<style>@media (prefers-color-scheme: dark)").unwrap();
    let (sheet, end) = rest.split_once("</style>\n").unwrap();
    let mut pieces = drawing.split(" class=\"dark-");
    let mut bare = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (classes, after) = piece.split_once('"').unwrap();
        assert!(
            format!("dark-{classes}")
                .split(' ')
                .all(|class| sheet.contains(&format!(".{class} {{")))
        );
        bare += after;
    }
    assert_eq!(bare + end, light);
    assert!(line_with(&auto, ">bare</text>").contains("dark-fill-"));
}

#[test]
fn svg_has_a_role_and_a_name() {
    for (statements, expected) in [
        ("label=\"Two <\\nlines\"", "role=\"img\" aria-label=\"Two &lt; lines\""),
        ("tooltip=hint", "role=\"img\" aria-label=\"hint\""),
        ("a [URL=\"a.html\"]", "role=\"graphics-document\" aria-label=\"named\""),
    ] {
        assert!(svg(&format!("graph named {{ {statements} }}")).contains(expected), "{statements}");
    }
}

/// The points of each `<path>`.
fn paths(svg: &str) -> Vec<Vec<[f64; 2]>> {
    let point = |pair: &str| pair.split_once(',').map(|(x, y)| [x, y].map(|n| n.parse().unwrap()));
    let data = svg.lines().filter_map(|line| line.split_once(" d=\"M")?.1.split('"').next());
    data.map(|data| data.split(['C', ' ']).filter_map(point).collect()).collect()
}

#[test]
fn a_shared_stretch_is_painted_once() {
    let dot =
        "digraph { splines=ortho edge [sametail=t style=dashed arrowhead=none] a -> {b c d e f} }";
    let drawing = Drawing::new(dot.parse().unwrap(), &Options::new()).unwrap();
    let painted = paths(&drawing.to_svg());
    assert_eq!(painted.len(), 5);
    let covers = |path: &&Vec<[f64; 2]>, at: [f64; 2]| {
        let within = |leg: &[[f64; 2]], k: usize| {
            leg[0][k].min(leg[1][k]) - 0.05 <= at[k] && at[k] <= leg[0][k].max(leg[1][k]) + 0.05
        };
        path.windows(2).any(|leg| within(leg, 0) && within(leg, 1))
    };
    for edge in drawing.edges() {
        for leg in edge.corners.windows(2) {
            let at =
                [leg[0].x + 0.37 * (leg[1].x - leg[0].x), -leg[0].y - 0.37 * (leg[1].y - leg[0].y)];
            assert_eq!(painted.iter().filter(|path| covers(path, at)).count(), 1, "{at:?}");
        }
    }
}

#[test]
fn a_horizontal_edge_hops_over_a_vertical_one() {
    let heights = |bridges: bool| {
        let dot = format!(
            r#"graph {{ splines=ortho bridges={bridges} w [pos="27,100"] e [pos="227,100"] n [pos="127,182"] s [pos="127,18"]
            w -- e [pos="54,100 100,100 150,100 200,100"] n -- s [pos="127,164 127,120 127,80 127,36"] }}"#
        );
        let options = Options::new().keep(Keep::PositionsAndRoutes);
        let drawn = paths(&Drawing::new(dot.parse().unwrap(), &options).unwrap().to_svg());
        assert!(drawn[1].iter().all(|point| point[0] == 127.0));
        drawn[0].iter().filter(|point| point[1] != -100.0).copied().collect::<Vec<_>>()
    };
    assert!(heights(false).is_empty());
    let hop = heights(true);
    assert!(
        hop.contains(&[127.0, -103.5]) && hop.iter().all(|point| (point[0] - 127.0).abs() < 4.0)
    );
}
