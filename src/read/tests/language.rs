//! DOT means what it means to Graphviz.

use super::*;

#[test]
fn names_take_every_form() {
    let graph = parse(
        "graph { _a1 -.5 7. é漢 \"node\" \"a\" + \"b\" <x<i>y</i>> \"q\\\"\\\\\" \"con\\\ntinued\" }",
    );
    let names = ["_a1", "-.5", "7.", "é漢", "node", "ab", "x<i>y</i>", r#"q"\\"#, "continued"];
    assert_eq!(nodes(&graph), names);
}

#[test]
fn keywords_take_any_case_and_comments_three_forms() {
    let graph =
        parse("# 1 \"x\"\n/* { */ STRICT DiGraph G { NODE [a=1] // b\n c /* d\n */ \"// e\" }");
    assert!(graph.strict && graph.directed);
    assert_eq!(graph.name(), Some("G"));
    assert_eq!(nodes(&graph), ["c a=1", "// e a=1"]);
}

#[test]
fn attribute_lists_join_and_the_last_value_wins() {
    let graph = parse("graph { a [x=1, y=2; z=3 x=4][] [w=<b>] a [y=5] }");
    assert_eq!(nodes(&graph), ["a w=<b> x=4 y=5 z=3"]);
}

#[test]
fn defaults_reach_only_what_is_made_after_them_in_their_scope() {
    let graph = parse("digraph { a; node [x=1]; b; { node [y=2] edge [z=3] a -> c } d; a -> d }");
    assert_eq!(nodes(&graph), ["a", "b x=1", "c x=1 y=2", "d x=1"]);
    assert_eq!(edges(&graph), ["a>c z=3", "a>d"]);
}

#[test]
fn a_subgraph_inherits_what_its_parent_has_when_it_opens() {
    let graph = parse("graph { x=1; subgraph s { y=2; subgraph t { a } } z=3 }");
    assert_eq!(subgraphs(&graph), ["/s [a] 0 x=1 y=2", "/s/t [a] 0 x=1 y=2"]);
}

#[test]
fn a_reopened_subgraph_keeps_its_members_and_its_defaults() {
    let graph = parse(
        "graph { subgraph s { node [x=1] a } node [x=2 y=2] subgraph s { b } { subgraph s { c } } }",
    );
    assert_eq!(nodes(&graph), ["a x=1", "b x=1 y=2", "c x=2 y=2"]);
    assert_eq!(subgraphs(&graph), ["/s [a b] 0", "/ [c] 0", "//s [c] 0"]);
}

#[test]
fn subgraphs_and_lists_are_edge_ends() {
    let graph = parse("digraph { {a b} -> c -> subgraph { d -> e } [x=1]; f, g -> {} -> h }");
    assert_eq!(edges(&graph), ["d>e", "a>c x=1", "b>c x=1", "c>d x=1", "c>e x=1"]);
    assert_eq!(graph.nodes.len(), 8);
}

#[test]
fn ports_become_attributes() {
    let graph = parse(r#"digraph { a:p:n -> b:"x y" -> c; a:p -> c [tailport=q] }"#);
    assert_eq!(
        edges(&graph),
        ["a>b headport=x y tailport=p:n", "b>c tailport=x y", "a>c tailport=q"]
    );
}

#[test]
fn strict_graphs_and_keys_merge_edges() {
    let strict = parse("strict graph { a -- b [x=1]; b:p -- a [y=2]; a -- a; a -- a }");
    assert_eq!(edges(&strict), ["a>b headport=p x=1 y=2", "a>a"]);
    let keyed = parse("digraph { a -> b [key=k]; a -> b [key=k, x=1]; a -> b; b -> a [key=k] }");
    assert_eq!(edges(&keyed), ["a>b key=k x=1", "a>b", "b>a key=k"]);
}

#[test]
fn a_file_holds_any_number_of_graphs_and_those_before_an_error_are_kept() {
    let count = |text: &str| Reader::new().read("in", text.as_bytes()).graphs.len();
    assert_eq!(count(" // nothing\n"), 0);
    assert_eq!(count("graph {} ; digraph { a }"), 2);
    assert_eq!(count("graph {} graph { -- }"), 1);
}

#[test]
fn overrides_beat_the_top_level_and_yield_to_the_rest() {
    let reader =
        Reader::new().graph_attribute("g", 0).node_attribute("n", 0).edge_attribute("e", 0);
    let text = b"digraph { g=1 node [n=1] edge [e=1] a -> b; b [n=2] { g=3 node [n=3] c } }";
    let graph = &reader.read("in", text).graphs[0];
    assert_eq!(graph.attribute("g"), Some("0"));
    assert_eq!(nodes(graph), ["a n=0", "b n=2", "c n=3"]);
    assert_eq!(edges(graph), ["a>b e=0"]);
    assert_eq!(subgraphs(graph), ["/ [c] 0 g=3"]);
}

#[test]
fn canonical_dot_is_exact() {
    let graph = parse(
        r#"digraph g { node [shape=box] b -> a:p:n [label="x \"y\""] subgraph s { rank=same "edge" -> a } }"#,
    );
    let expected = "digraph g {\n\tnode [shape=box];\n\tb -> a:p:n [label=\"x \\\"y\\\"\"];\n\
        \tsubgraph s {\n\t\tgraph [rank=same];\n\t\t\"edge\" -> a;\n\t}\n}\n";
    assert_eq!(graph.to_dot(), expected);
}

#[test]
fn text_from_code_cannot_break_out_of_dot() {
    let mut graph = Graph::directed();
    for name in ["a\"; b; \"", "ends in \\", "} graph {", "\u{feff}x"] {
        graph.add_node(name).set("x", name).set_html("y", "> z <");
    }
    let read = parse(&graph.to_dot());
    assert_eq!(read.nodes.len(), 4);
    assert!(read.nodes().all(|node| node.attributes().count() == 2));
}

#[test]
fn petgraph_graphs_keep_their_order_and_direction() {
    let mut source = petgraph::graph::DiGraph::new();
    let [c, a, b] = ["c", "a", "b"].map(|name| source.add_node(name));
    source.extend_with_edges([(c, a, 1), (a, b, 2), (b, b, 3)]);
    let graph = Graph::from_petgraph(
        &source,
        |name, node| node.set("n", name),
        |weight, edge| edge.set("w", weight),
    );
    assert!(graph.directed);
    assert_eq!(nodes(&graph), ["0 n=c", "1 n=a", "2 n=b"]);
    assert_eq!(edges(&graph), ["0>1 w=1", "1>2 w=2", "2>2 w=3"]);
}

#[test]
fn a_list_that_edges_repeat_is_each_edges_own() {
    let graph = parse(
        "digraph { a -> b [x=1] b:n -> c [x=1] [y=2]; c -> d [x=1] d -> e [x=12] e [x=12] e -> f }",
    );
    assert_eq!(edges(&graph), ["a>b x=1", "b>c tailport=n x=1 y=2", "c>d x=1", "d>e x=12", "e>f"]);
    assert_eq!(warnings("digraph { a -> b [x=1y=2]\n b -> c [x=1y=2] }").len(), 2);
}
