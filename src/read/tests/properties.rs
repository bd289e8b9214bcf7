//! What must hold for any input, tried on seeded ones.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::*;
use crate::diagram::{self, Settings};
use crate::random::{Random, seeded};
use crate::testing::{Family, nasty};
use crate::warnings::Warnings;
use crate::{Drawing, Engine, Format, Options};

const WORDS: [&str; 20] = [
    "a",
    "b",
    "c",
    "d",
    "é",
    "-1.5",
    "007",
    "true",
    "\"\"",
    "\"node\"",
    "\" x \"",
    "\"q\\\"\\\\\"",
    "\"two\nlines\"",
    "\"<&amp;]]>'\"",
    "\"\\N\\l\"",
    "\"tab\t\"",
    "<<b>h</b>>",
    "<x &lt; y>",
    "cluster_a",
    "cluster_b",
];
const NAMES: [&str; 9] =
    ["label", "xlabel", "x", "name", "_k", "key", "comment", "\"dot.x\"", "\"html.a b\""];

/// DOT that uses the whole grammar, with awkward text.
fn any_dot(random: &mut Random) -> String {
    let (header, operator) =
        *[("graph", "--"), ("digraph", "->"), ("strict digraph g", "->")].choose(random).unwrap();
    let mut text = format!("{header} {{\n");
    let mut depth = 1;
    for _ in 0..random.random_range(0..25) {
        let [a, b, c] = [(); 3].map(|()| *WORDS.choose(random).unwrap());
        let setting = format!("{}={c}", NAMES.choose(random).unwrap());
        text += &match random.random_range(0..10) {
            0 => format!("{} [{setting}];", ["graph", "node", "edge"].choose(random).unwrap()),
            1 | 2 => format!("{a} [{setting}];"),
            3 => format!("{a} {operator} {b} [{setting}];"),
            4 => format!("{a}:n {operator} {{ {b} {c} }};"),
            5 => format!("{a} {operator} {b}:{c}:s;"),
            6 | 7 => {
                depth += 1;
                format!(
                    "subgraph {} {{",
                    ["", "s", "cluster_a", "cluster_b"].choose(random).unwrap()
                )
            }
            _ if depth > 1 => {
                depth -= 1;
                "}".to_owned()
            }
            _ => "\n".to_owned(),
        };
    }
    text + &"}".repeat(depth)
}

fn inputs(count: u64) -> impl Iterator<Item = String> {
    let generated = (0..count).map(|seed| any_dot(&mut seeded(seed, 0)));
    let fixed = [LANGUAGE, TYPED, YED, YED_LIVE].map(str::to_owned);
    generated.chain((0..count / 20).map(nasty)).chain(fixed)
}

fn without_geometry(mut graph: Graph) -> Vec<String> {
    // On a cluster, but not on a node, this belongs to one layout.
    graph.subgraphs.iter_mut().for_each(|subgraph| subgraph.attributes.remove("labeloffset"));
    let nodes = graph.nodes.iter_mut().map(|node| &mut node.attributes);
    let edges = graph.edges.iter_mut().map(|edge| &mut edge.attributes);
    let subgraphs = graph.subgraphs.iter_mut().map(|subgraph| &mut subgraph.attributes);
    for attributes in nodes.chain(edges).chain(subgraphs) {
        for name in ["pos", "bb", "lp", "xlp", "head_lp", "tail_lp", "lwidth", "lheight", "rects"] {
            attributes.remove(name);
        }
    }
    summary(&graph)
}

#[test]
fn dot_that_we_write_reads_back_the_same() {
    for text in inputs(400) {
        let graph = parse(&text);
        let written = graph.to_dot();
        assert_eq!(summary(&parse(&written)), summary(&graph), "{text}\n{written}");
    }
}

#[test]
fn graphml_that_we_write_reads_back_the_same() {
    for text in inputs(120) {
        let mut graph = parse(&text);
        graph.attributes_mut().set("splines", "line");
        let drawing =
            Drawing::new(graph.clone(), &Options::new().engine(Engine::Circular)).unwrap();
        let mut written = Vec::new();
        drawing.write(Format::GraphMl, &mut written).unwrap();
        let written = String::from_utf8(written).unwrap();
        assert_eq!(without_geometry(parse(&written)), without_geometry(graph), "{text}\n{written}");
    }
}

#[test]
fn mutated_input_is_read_or_refused_with_a_place() {
    const MARKS: &[u8] = b"{}[]<>\"'\\|&;:=-/*#\n\0\xff\xc3 9e.";
    let (mut read, mut refused) = (0, 0);
    for seed in 0..1500 {
        let random = &mut seeded(seed, 1);
        let mut bytes =
            [LANGUAGE, TYPED, YED, YED_LIVE].choose(random).unwrap().as_bytes().to_vec();
        for _ in 0..random.random_range(1..3) {
            let [at, from] = [(); 2].map(|()| random.random_range(0..bytes.len() - 30));
            let length = random.random_range(0..30);
            match random.random_range(0..3) {
                0 => bytes[at] = *MARKS.choose(random).unwrap(),
                1 => drop(bytes.drain(at..at + length)),
                _ => drop(bytes.splice(at..at, bytes[from..from + length].to_vec())),
            }
        }
        let document = Reader::new().read("in", &bytes);
        let resolve =
            |graph| diagram::resolve(graph, &Settings::default(), &mut Warnings::default()).err();
        match document.error.clone().or_else(|| document.graphs.iter().find_map(resolve)) {
            Some(error) => {
                assert!(
                    error.line().is_some() || error.kind() != crate::ErrorKind::Syntax,
                    "{error}"
                );
                refused += 1;
            }
            None => read += 1,
        }
    }
    assert!(read > 150 && refused > 150, "{read} read, {refused} refused");
}

/// Whether `dot-parser` accepts the text. If so, it must find our nodes and edges.
fn agrees_with_dot_parser(text: &str) -> bool {
    let Ok(tree) = dot_parser::ast::Graph::try_from(text) else {
        return false;
    };
    let theirs = dot_parser::canonical::Graph::from(tree);
    let name = |name: &str| name.trim_matches('"').to_owned();
    let mut their_nodes: Vec<_> = theirs.nodes.set.keys().map(|id| name(id)).collect();
    let mut their_edges: Vec<_> =
        theirs.edges.set.iter().map(|edge| (name(&edge.from), name(&edge.to))).collect();
    // It does not merge the edges of a strict graph.
    let ours = parse(text.trim_start_matches("strict"));
    let mut our_nodes: Vec<_> = ours.nodes().map(|node| name(node.name())).collect();
    let mut our_edges: Vec<_> =
        ours.edges().map(|edge| (name(edge.tail().name()), name(edge.head().name()))).collect();
    their_nodes.sort();
    our_nodes.sort();
    their_edges.sort();
    our_edges.sort();
    let our_graph = (ours.is_directed(), our_nodes, our_edges);
    assert_eq!(our_graph, (theirs.is_digraph, their_nodes, their_edges), "{text}");
    true
}

#[test]
fn dot_parser_agrees_on_seeded_graphs() {
    let families = [Family::Tree, Family::Dag, Family::Clusters, Family::Sparse];
    let plain = (1..6).flat_map(|seed| families.map(|family| family.dot(40, seed)));
    let texts = plain.chain((0..40).map(nasty));
    let compared = texts.filter(|text| agrees_with_dot_parser(text)).count();
    assert!(compared >= 26, "only {compared} were accepted");
}

#[test]
fn dot_parser_agrees_on_the_samples() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    for folder in ["samples", "tests/data/0.1.0"] {
        let paths = root.join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
        let dot = paths.filter(|path| path.extension().is_some_and(|ending| ending == "gv"));
        let texts = dot.map(|path| std::fs::read_to_string(path).unwrap());
        let compared = texts.filter(|text| agrees_with_dot_parser(text)).count();
        assert!(compared >= 4, "only {compared} in {folder} were accepted");
    }
}
