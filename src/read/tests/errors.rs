//! Errors point at the slip and say how to mend it. In these inputs, `¦` marks where the caret belongs.

use super::*;

#[track_caller]
fn assert_explained(cases: &[(&str, &str)]) {
    let unexplained = |&(marked, advice): &(&str, &str)| {
        let before = marked.split('¦').next().unwrap();
        let place =
            (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
        let error = error(marked.replace('¦', ""));
        let is_right =
            error.line().zip(error.column()) == Some(place) && error.to_string().contains(advice);
        (!is_right).then(|| format!("{marked}\n{error}\n"))
    };
    let failures: String = cases.iter().filter_map(unexplained).collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn a_message_has_graphvizs_line_and_then_the_place_and_a_hint() {
    let expected = "in: syntax error in line 2 near '-'\n  --> in:2:10\n 2 |  漢 -> web-cache\n   |           ^\n  \
        hint: a bare name has only letters, digits and '_'; quote this one: \"web-cache\"";
    assert_eq!(error("digraph {\n\t漢 -> web-cache\n}").to_string(), expected);
}

#[test]
fn bare_names() {
    assert_explained(&[
        ("digraph my¦-graph { }", "\"my-graph\""),
        ("digraph { a->main¦.rs->b }", "\"main.rs\""),
        ("graph { a--x¦/y--b }", "\"x/y\""),
        ("digraph { std:¦:vec }", "\"std::vec\""),
        ("digraph { a -> ¦node }", "'node' is a keyword"),
        ("digraph { ¦Edge -> a }", "quote it: \"Edge\""),
        ("digraph { a [label=¦graph] }", "'graph' is a keyword"),
        ("digraph { a [color=¦#ff8000]\n b }", "quote it: \"#ff8000\""),
        ("digraph { a [label=¦'x'] }", "double quotes"),
        ("digraph { a [label=¦“two words”] }", "curly quotes"),
        ("digraph { a ¦–> b }", "typographic dash"),
        ("digraph¦\u{a0}g { }", "no-break space"),
        ("¦```dot\ndigraph { }\n```", "Markdown"),
    ]);
}

#[test]
fn things_left_open() {
    assert_explained(&[
        ("digraph {\n a [label=¦\"one];\n b [label=\"two words\"];\n}", "quote is never closed"),
        ("digraph {\n ¦\"a -> b;\n \"c\" -> \"d\";\n}", "quote is never closed"),
        ("digraph {\n a [label=\"two\nlines\"]\n b [label=¦\"x]\n}", "quote is never closed"),
        ("digraph { a [label=¦\"x, color=\"red\"] }", "quote is never closed"),
        ("digraph { a [label=¦\"C:\\\"] }", "must be doubled"),
        ("digraph { a [label=\"say ¦\"hi\" now\"] }", "quote inside a string"),
        ("digraph {\n a ¦/* b\n}", "comment is never closed"),
        ("digraph {\n a [label=¦<x < y>]\n}", "HTML string is never closed"),
        ("digraph ¦{\n a -> b\n", "'{' is never closed"),
        ("digraph {\n  subgraph s ¦{\n    a\n  b\n}\n", "'{' is never closed"),
        ("digraph ¦{ a;\ndigraph { b }", "still open"),
        ("digraph { a } ¦}", "no '{' to close"),
        ("digraph {\n a ¦[color=red\n b -> c\n}", "'[' is never closed"),
    ]);
}

#[test]
fn edge_operators() {
    assert_explained(&[
        ("digraph { a ¦-- b }", "dir=none"),
        ("graph { a ¦-> b }", "write 'digraph'"),
        ("graph { a --¦> b }", "an edge is '->'"),
        ("digraph { a ¦<- b }", "dir=back"),
        ("digraph { a [x=1] ¦-> b }", "end of the statement"),
        ("digraph { a -> ¦; }", "expected a node or a subgraph"),
    ]);
}

#[test]
fn valid_dot_that_is_seldom_meant_gets_a_warning() {
    for (text, advice) in
        [("2nd", "'2nd' splits"), ("web-1", "'web-1' splits"), ("a [label=“b”]", "curly quotes")]
    {
        let found = warnings(format!("graph {{\n {text} }}"));
        assert!(
            matches!(&found[..], [only] if only.starts_with("in: line 2: ") && only.contains(advice)),
            "{found:?}"
        );
    }
    assert_eq!(warnings("graph { 1--2 a--3 é -- -1 }"), [""; 0]);
}

#[test]
fn malformed_xml() {
    assert_explained(&[
        (
            "<graphml><graph>\n<¦node id='a'>\n</graph></graphml>",
            "still open when </graph> comes in line 3",
        ),
        ("<graphml><¦graph>", "still open when the file ends"),
        ("<graphml><graph><node id=¦a/></graph></graphml>", "straight quotes"),
        ("<graphml><graph><node id='a' ¦id='b'/></graph></graphml>", "given twice"),
        ("<graphml><graph><node id='R¦&D'/></graph></graphml>", "&amp;"),
        ("<graphml><desc>this ¦& that</desc></graphml>", "&amp;"),
        ("<graphml><desc>a¦&nbsp;b</desc></graphml>", "unknown entity '&nbsp;'"),
        ("<graphml>¦<!-- <graph/></graphml>", "comment is never closed"),
        ("<graphml><graph/></graphml>\n¦done", "text outside"),
        ("¦<?xml version='1.0'?>", "no <graphml>"),
    ]);
}

#[test]
fn malformed_graphml() {
    assert_explained(&[
        ("<¦gexf/>", "not <graphml>"),
        ("<¦graphml/>", "holds no <graph>"),
        ("<graphml><graph><¦node/></graph></graphml>", "<node> has no 'id'"),
        ("<graphml><graph><node id='a'/><node id='¦a'/></graph></graphml>", "a second node"),
        (
            "<graphml><graph><node id='a'/><edge source='a' target='¦b'/></graph></graphml>",
            "unknown node 'b'",
        ),
        (
            "<graphml><graph><node id='a'/><edge source='¦A' target='a'/></graph></graphml>",
            "did you mean 'a'?",
        ),
    ]);
}

#[test]
fn a_long_line_is_cut_and_control_characters_stay_off_the_terminal() {
    let message = error(format!("graph {{ {} \x1b[2J {} }}", "a ".repeat(5000), "b ".repeat(5000)))
        .to_string();
    assert!(message.len() < 500 && !message.contains('\x1b'), "{message}");
}
