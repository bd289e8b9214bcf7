use rand::RngExt;
use rand::seq::IndexedRandom;

use super::resolve;
use crate::diagram::appearance::Presence;
use crate::diagram::{Diagram, Settings, spelling_hints};
use crate::error::{Error, ErrorKind};
use crate::geometry::{Point, Side, Size, Vec2};
use crate::graph::{Graph, Value};
use crate::model::Layout;
use crate::model::options::{EdgeStyle, Engine, Keep, Stretch};
use crate::model::structure::{RankKind, Structure};
use crate::warnings::Warnings;

fn resolved(text: &str, settings: Settings) -> (Result<Diagram, Error>, Vec<String>) {
    let mut warnings = Warnings::default();
    let diagram = resolve(&text.parse().unwrap(), &settings, &mut warnings);
    (diagram, warnings.messages().to_vec())
}

fn diagram(text: &str) -> Diagram {
    let (diagram, warnings) = resolved(text, Settings::default());
    assert_eq!(warnings, [""; 0]);
    diagram.unwrap()
}

fn structure(text: &str) -> Structure {
    diagram(text).structure
}

fn refusal(text: &str) -> Error {
    resolved(text, Settings::default()).0.expect_err("accepted")
}

fn with(engine: Engine) -> Settings {
    Settings { engine, ..Settings::default() }
}

#[test]
fn graph_attributes_become_options() {
    let text = r#"digraph { rankdir=LR; nodesep=1; ranksep="2 equally"; edgesep=0; ratio=0.5; start=random7; splines=false }"#;
    let options = structure(text).options;
    assert_eq!((options.flow, options.edge_style, options.seed), (Side::East, EdgeStyle::Line, 7));
    assert_eq!((options.node_gap, options.rank_gap, options.edge_gap), (72.0, 144.0, 1.44));
    assert_eq!(
        (options.equal_ranks, options.aspect, options.stretch),
        (true, 2.0, Some(Stretch::Ratio(0.5)))
    );
    let capped = structure(r#"digraph { size="6, 3"; ratio=compress }"#).options;
    assert_eq!((capped.aspect, capped.max_size), (2.0, Some(Size::new(424.0, 208.0))));
}

#[test]
fn the_file_picks_the_engine_unless_the_caller_asks_for_one_of_ours() {
    let chosen = |settings| {
        let options = resolved("graph { layout=circo; splines=curved }", settings)
            .0
            .unwrap()
            .structure
            .options;
        (options.engine, options.edge_style)
    };
    assert_eq!(chosen(with(Engine::Force)), (Engine::Circular, EdgeStyle::Curved));
    assert_eq!(chosen(with(Engine::LayeredAspect)), (Engine::LayeredAspect, EdgeStyle::Curved));
    assert_eq!(chosen(with(Engine::Grid)), (Engine::Grid, EdgeStyle::Ortho));
    assert_eq!(chosen(Settings { straight_edges: true, ..with(Engine::Grid) }).1, EdgeStyle::Line);
    assert_eq!(chosen(Settings { keep: Keep::Positions, ..with(Engine::Force) }).0, Engine::Force);
}

#[test]
fn a_bad_aspect_is_an_error_that_shows_the_forms() {
    let text = "digraph {\n aspect=\"4:0\" }";
    let error = resolved(text, with(Engine::LayeredAspect)).0.unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::Value, Some(2)));
    let message = error.to_string();
    assert!(message.starts_with("aspect=\"4:0\"") && message.contains("16:9"), "{message}");
}

#[test]
fn positions_are_inches_only_where_they_start_a_force_layout() {
    let position =
        |text, settings| resolved(text, settings).0.unwrap().structure.nodes.raw[0].position;
    let (text, force) = (r#"graph { a [pos="1,2!"] }"#, with(Engine::Force));
    assert_eq!(position(text, force.clone()), Some(Point::new(72.0, 144.0)));
    assert_eq!(
        position(text, Settings { keep: Keep::Positions, ..force.clone() }),
        Some(Point::new(1.0, 2.0))
    );
    assert_eq!(
        position(r#"graph { inputscale=72; a [pos="1,2"] }"#, force),
        Some(Point::new(1.0, 2.0))
    );
}

#[test]
fn costs_fall_back_on_the_graph() {
    let Structure { nodes, edges, .. } =
        structure("graph { anglecost=3; bendcost=2; a -- b; a -- b [bendcost=5] }");
    assert_eq!(
        (nodes.raw[0].angle_cost, edges.raw[0].bend_cost, edges.raw[1].bend_cost),
        (Some(3.0), Some(2.0), Some(5.0))
    );
}

#[test]
fn subgraphs_become_clusters_and_rank_sets() {
    let text = "digraph { compound=true
        subgraph cluster_empty {}
        subgraph outer { cluster=true; a; subgraph cluster_inner { b } { rank=same; c d } }
        subgraph cluster_rival { a e }
        e -> b [lhead=outer]; a -> b [lhead=outer] }";
    let (diagram, warnings) = resolved(text, Settings::default());
    let structure = diagram.unwrap().structure;
    let homes: Vec<_> = structure.nodes.iter().map(|node| node.cluster).collect();
    assert_eq!(homes, [0, 1, 0, 0, 2].map(|cluster| Some(cluster.into())));
    let parents: Vec<_> = structure.clusters.iter().map(|cluster| cluster.parent).collect();
    assert_eq!(parents, [None, Some(0.into()), None]);
    let set = &structure.rank_sets[0];
    assert_eq!(
        (set.kind, &set.nodes[..], set.cluster),
        (RankKind::Same, &[2.into(), 3.into()][..], Some(0.into()))
    );
    assert_eq!(
        (structure.edges.raw[0].head.cluster, structure.edges.raw[1].head.cluster),
        (Some(0.into()), None)
    );
    assert_eq!(warnings.len(), 2, "{warnings:?}");
}

#[test]
fn ports_name_fields_cells_and_compass_points() {
    let Structure { edges, .. } = structure(
        r#"digraph { rankdir=LR
        r [shape=record, label="<n> upper | <N> lower"]
        t [label=<<table><tr><td port="Left">a</td><td port="x:y">b</td></tr></table>>]
        r:n -> t:left:s; r:N -> t:"x:y"; r:se -> t:_ }"#,
    );
    let centre = |port: crate::model::structure::Port| port.cell.unwrap().center();
    assert!(centre(edges.raw[0].tail.port).y > 0.0 && centre(edges.raw[1].tail.port).y < 0.0);
    assert!(centre(edges.raw[0].head.port).x < 0.0 && centre(edges.raw[1].head.port).x > 0.0);
    assert_eq!(edges.raw[0].head.port.compass, Some(Vec2::new(0.0, -1.0)));
    assert_eq!(
        (edges.raw[2].tail.port.cell, edges.raw[2].tail.port.compass),
        (None, Some(Vec2::new(1.0, -1.0)))
    );
}

#[test]
fn outlines_follow_what_is_drawn() {
    // Each shape with a point that is in its box and outside it, and one just inside it.
    let cases = [
        ("shape=cylinder", (49.0, 48.0), (0.0, 49.0)),
        ("shape=Mrecord", (49.0, 49.0), (0.0, 49.9)),
        ("shape=rarrow", (0.0, 46.0), (0.0, 43.0)),
        ("shape=larrow", (-45.0, 20.0), (45.0, 20.0)),
        ("shape=diamond, style=rounded", (0.0, 48.0), (0.0, 44.0)),
    ];
    for (shape, outside, inside) in cases {
        let node = structure(&format!("graph {{ a [{shape}, width=1.3889, height=1.3889] }}"))
            .nodes
            .remove(0.into());
        let holds = |point: (f64, f64)| {
            node.outline.contains(crate::diagram::label::centred(node.size), point.into())
        };
        assert!(!holds(outside) && holds(inside), "{shape}");
    }
}

#[test]
fn each_unknown_value_gets_one_warning() {
    let text = r#"digraph { node [shape=elipse, color=reed]; a:p -> b; a:p -> c; d [shape=record, label="{x"] }"#;
    let (diagram, warnings) = resolved(text, Settings::default());
    assert!(diagram.is_ok());
    assert_eq!(
        warnings,
        [
            "using box for unknown shape elipse; did you mean ellipse?",
            "reed is not a known color; using black",
            "the record label of node d has a { without its }; showing it as text",
            "node a, port p unrecognized",
        ]
    );
}

#[test]
fn values_are_read_leniently() {
    let text = r#"digraph { a [shape=box, height=0, width="1in", fontsize="10px", labelloc=c, style="rounded, setlinewidth(0.5),"] }"#;
    let Diagram { structure, appearance } = diagram(text);
    assert_eq!(structure.nodes.raw[0].size, Size::new(72.0, 19.0));
    assert_eq!(appearance.nodes.raw[0].pen.width, 0.5);
}

#[test]
fn layers_are_ranges_and_edges_follow_their_ends() {
    let text = r#"digraph { layers="a:b:c:d"; layerselect="b:all"
        x [layer="a"]; y [layer="all:b,4"]; z; x -> y }"#;
    let appearance = diagram(text).appearance;
    let layers = |presence: &Presence| match presence {
        Presence::InLayers(layers) => layers.to_vec(),
        _ => Vec::new(),
    };
    let nodes: Vec<_> = appearance.nodes.iter().map(|node| layers(&node.presence)).collect();
    assert_eq!(nodes, [vec![], vec![1, 3], vec![1, 2, 3]]);
    assert_eq!(layers(&appearance.edges.raw[0].presence), [1, 3]);
}

#[test]
fn numbers_past_a_limit_are_refused_where_they_stand() {
    let statements = [
        "a [width=nan]",
        "a [height=\"1e30\"]",
        "a [fontsize=inf]",
        "a [peripheries=1000000]",
        "a [shape=polygon, sides=99999999999]",
        "a [pos=\"1e300,0\"]",
        "a [style=\"setlinewidth(1e99)\"]",
        "a -> b [minlen=2000000000]",
        "a -> b [weight=NaN]",
        "dpi=1000000",
        "a [label=<<table><tr><td colspan=\"60000\">x</td></tr></table>>]",
        &format!("a [shape=record, label=\"{}\"]", "{".repeat(5_000)),
        &format!("a [label=<{}>]", "<table><tr><td>".repeat(5_000)),
        &format!("{} [label=\"{}\"]", "n".repeat(3_000), r"\N".repeat(3_000)),
    ];
    for statement in statements {
        let error = refusal(&format!("digraph {{\n{statement} }}"));
        assert_eq!((error.kind(), error.line()), (ErrorKind::Limit, Some(2)), "{error}");
    }
}

#[test]
fn a_default_counts_for_every_object_that_it_reaches() {
    let nodes: String = (0..3_000).map(|node| format!("{node} ")).collect();
    let label = "|".repeat(1_500);
    let error = refusal(&format!("digraph {{ node [shape=record, label=\"{label}\"] {nodes} }}"));
    assert!(error.to_string().contains("fields"), "{error}");
}

#[test]
fn broken_html_is_explained_at_its_place() {
    let cases = [
        ("x <b>y", 3, "<B> is never closed"),
        ("<b><i>x</b></i>", 8, "write </I> first"),
        ("x</b>", 2, "closes nothing"),
        ("List<int>", 5, "&lt;"),
        ("<strong>x</strong>", 1, "use <B>"),
        ("<table><td>x</td></table>", 8, "directly in a <TR>"),
        ("<table border=0></table>", 1, "with the quotes"),
        ("<table></table> x", 16, "stand alone"),
    ];
    for (label, column, advice) in cases {
        let error = refusal(&format!("graph {{ a [label=\n<{label}>] }}"));
        assert_eq!((error.line(), error.column()), (Some(2), Some(column + 1)), "{error}");
        assert!(error.to_string().contains(advice), "{error}");
    }
}

#[test]
fn misspelt_attributes_get_a_suggestion() {
    let graph = "digraph { rankDir=LR; a [lable=x, owner=me]; a -> b [colour=red, lable=y] }";
    assert_eq!(
        spelling_hints(&graph.parse().unwrap()),
        [
            "unknown attribute rankDir; did you mean rankdir?",
            "unknown attribute lable; did you mean label?",
            "unknown attribute colour; did you mean color?",
        ]
    );
}

/// `LABEL_ROUNDS` makes this a long fuzzing run.
#[test]
fn scrambled_labels_are_drawn_or_refused() {
    const WORDS: &[&str] = &[
        "{",
        "}",
        "|",
        "<",
        ">",
        "\\",
        "\\l",
        "\\N",
        " ",
        "x",
        "é",
        "&",
        "&#x",
        "&amp;",
        ";",
        "\n",
        "\"",
        "<p>",
        "<table>",
        "</table>",
        "<tr>",
        "</tr>",
        "<td>",
        "</td>",
        "<td/>",
        "<tr/>",
        "<br/>",
        "<hr/>",
        "<vr/>",
        "<b>",
        "</b>",
        "<img/>",
        "<!--",
        "-->",
        "<![CDATA[",
        "]]>",
        "<td rowspan='3' colspan='2' href='h'/>",
        "<td fixedsize='true' width='1' height='1' port='p'/>",
        "</tr><tr>",
    ];
    const SEEDS: [&[&str]; 3] = [
        &["{", "<p>", "x", "|", "{", "x", "}", "}", "|"],
        &["<b>", "x", "</b>", "<br/>"],
        &[
            "<table>", "<tr>", "<td>", "<table>", "<tr>", "<td/>", "</tr>", "</table>", "</td>",
            "<td/>", "</tr>", "</table>",
        ],
    ];
    let rounds = std::env::var("LABEL_ROUNDS").map_or(5_000, |rounds| rounds.parse().unwrap());
    let mut random = crate::random::seeded(rounds, 0);
    let mut graph: Graph = "digraph { a; b [shape=record] }".parse().unwrap();
    let mut drawn = 0;
    for _ in 0..rounds {
        let mut words = SEEDS.choose(&mut random).unwrap().to_vec();
        for _ in 0..random.random_range(0..6) {
            let at = random.random_range(0..=words.len());
            let end = (at + usize::from(random.random_bool(0.2))).min(words.len());
            words.splice(at..end, WORDS.choose(&mut random).copied());
        }
        let text = words.concat();
        let label =
            if random.random_bool(0.7) { Value::html(&*text) } else { Value::plain(&*text) };
        for node in &mut graph.nodes {
            node.attributes.set("label", label.clone());
        }
        if let Ok(diagram) = resolve(&graph, &Settings::default(), &mut Warnings::default()) {
            let layout = Layout::from_centres(&diagram.structure, &[Point::ZERO; 2]);
            let scene = format!("{:?}", crate::scene::paint(&graph, &diagram, &layout));
            assert!(!scene.contains("NaN") && !scene.contains("inf"), "{text}");
            drawn += 1;
        }
    }
    assert!(drawn > rounds / 4 && drawn < rounds);
}
