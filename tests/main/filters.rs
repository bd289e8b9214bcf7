//! `tred`, `acyclic`, `ccomps`, `gvpack`, `nop` and `graphml2gv`.

use std::fs;

use tempfile::tempdir;

use crate::common::{Run, bounds, command, finish, json, numbers, object, run};

/// Runs a command line such as `ccomps -x`.
fn filter(line: &str, input: &str) -> Run {
    run(&format!("--act-as={line}").split(' ').collect::<Vec<_>>(), input)
}

/// The exit code, and the output with its white space folded.
fn outcome(line: &str, input: &str) -> (i32, String) {
    let done = filter(line, input);
    let text = String::from_utf8(done.stdout).unwrap();
    (done.code, text.split_whitespace().collect::<Vec<_>>().join(" "))
}

#[track_caller]
fn check(line: &str, input: &str, code: i32, output: &str) {
    assert_eq!(outcome(line, input), (code, output.into()), "{line}");
}

#[test]
fn tred_drops_implied_and_repeated_edges() {
    check("tred", "digraph { a -> b -> c; a -> c }", 0, "digraph { a -> b; b -> c; }");
    let cyclic = "digraph G { a -> b -> c -> a; a -> c; a -> a; a -> b [x=1] }";
    check("tred", cyclic, 0, "digraph G { a -> b; b -> c; c -> a; a -> a; }");
    let said = filter("tred -r", cyclic).stderr;
    assert!(said.contains("G has cycle(s)") && said.contains("\"a\" -> \"c\""), "{said}");
    check("tred", "graph { a -- b }", 0, "");
    assert!(filter("tred", "graph { a -- b }").stderr.contains("undirected"));
}

#[test]
fn acyclic_reverses_edges_with_their_ports_and_tells_by_its_exit_code() {
    let ring = "digraph { a -> b; b:p -> a [x=1] }";
    check("acyclic", ring, 1, "digraph { a -> b; a -> b:p [x=1]; }");
    check("acyclic -n", ring, 1, "");
    check("acyclic", &format!("strict {ring}"), 1, "strict digraph { a -> b; }");
    check("acyclic -n", "digraph { a -> b -> b }", 0, "");
    for unusable in ["graph { a }", "digraph {", ""] {
        check("acyclic", unusable, 255, "");
    }
}

#[test]
fn ccomps_marks_separates_and_selects() {
    let graph = "graph G { a; b -- c; subgraph cluster { x=1; d; a } }";
    let [first, second, third] = [
        "graph G_cc_0 { subgraph cluster { graph [x=1]; a; } }",
        "graph G_cc_1 { b -- c; }",
        "graph G_cc_2 { subgraph cluster { graph [x=1]; d; } }",
    ];
    check("ccomps -x", graph, 1, &[first, second, third].join(" "));
    check("ccomps -X#1-", graph, 1, &[second, third].join(" "));
    check("ccomps -X%1", graph, 1, &[first, third].join(" "));
    check("ccomps -X#1", graph, 0, second);
    check("ccomps -zX#0", graph, 1, second);
    check("ccomps -eXc", graph, 0, "graph G_cc { b; c; }");
    check("ccomps -CnX#0", graph, 0, "graph G_cc_0 { a; d; }");
    check("ccomps -Xabsent", graph, 1, "");
    check("ccomps -s", "graph { a -- b }", 0, "");
    assert!(filter("ccomps -sv", graph).stderr.ends_with(" 1 edges       3 components G\n"));
    let marked = "graph G { subgraph s { a -- b; } subgraph G_cc_0 { a; b -- c; } }";
    check("ccomps", "graph G { subgraph s { a -- b } b -- c }", 0, marked);
}

#[test]
fn ccomps_numbers_its_files() {
    let folder = tempdir().unwrap();
    finish(command(&["--act-as=ccomps", "-x", "-opart.gv"]).current_dir(&folder), "graph { a b }");
    for (file, node) in [("part.gv", "\ta;"), ("part_1.gv", "\tb;")] {
        assert!(fs::read_to_string(folder.path().join(file)).unwrap().contains(node));
    }
}

#[test]
fn gvpack_moves_each_drawing_whole_and_keeps_names_apart() {
    let source =
        "digraph { compound=true; subgraph cluster { a } b -> a [label=x, lhead=cluster] }";
    let (alone, laid_out) = (json(&[], source), run(&[], source.repeat(2)).text());
    let packed = filter("gvpack -array_i1 -m20 -Glabel=both", &laid_out).text();
    let whole = json(&["-n2"], &packed);
    let [upper, lower] = ["a", "a_gv1"].map(|name| bounds(object(&whole, name)));
    let step = upper.center() - lower.center();
    assert!(step.x.abs() < 0.02 && (step.y - bounds(&alone).height() - 20.0).abs() < 0.02);
    assert!(bounds(object(&whole, "cluster_gv1")).contains_rect(lower));
    assert_eq!([&whole["label"], &whole["edges"][1]["lhead"]], ["both", "cluster_gv1"]);
    assert_eq!(object(&whole, "a_gv1")["label"], "a");
    for name in ["pos", "lp"] {
        let [upper, lower] = [0, 1].map(|edge| numbers(&whole["edges"][edge][name]));
        let moves = upper.iter().zip(lower).map(|(a, b)| a - b).zip([0.0, step.y].repeat(99));
        assert!(moves.into_iter().all(|(found, expected)| (found - expected).abs() < 0.03));
    }

    check(
        "gvpack -u -sall",
        "graph { a } graph B { b }",
        0,
        "graph all { { a; } subgraph B { b; } }",
    );
    assert!(filter("gvpack", "graph { a }").stderr.contains("node a in graph %1 has no position"));
    check("gvpack -u", "graph { a } digraph { b }", 1, "");
}

#[test]
fn nop_and_graphml2gv_convert() {
    check("nop", "digraph{a->b}graph{c}", 0, "digraph { a -> b; } graph { c; }");
    check("nop -p", "digraph{a->b}", 0, "");
    let graphml = r#"<graphml><graph edgedefault="directed"><node id="a"/></graph></graphml>"#;
    let (code, text) = outcome("graphml2gv -gN", graphml);
    assert!(code == 0 && text.starts_with("digraph N {") && text.contains(" a"), "{text}");
}

#[test]
fn every_filter_helps_and_refuses_what_is_wrong() {
    for name in ["tred", "acyclic", "ccomps", "gvpack", "nop", "graphml2gv"] {
        assert!(filter(&format!("{name} -?"), "").text().contains(&format!("Usage: {name}")));
        let code = if name == "acyclic" { 255 } else { 1 };
        for (flags, input) in [(" -Z", ""), (" absent.gv", ""), ("", "digraph { a -> }")] {
            let refused = filter(&format!("{name}{flags}"), input);
            assert!(refused.code == code && refused.stderr.starts_with("Error: "), "{refused:?}");
        }
    }
}

#[test]
fn a_node_has_a_bare_statement_only_where_nothing_else_keeps_it_in_its_place() {
    check("unflatten", "digraph { hello -> world }", 0, "digraph { hello -> world; }");
    for text in [
        "digraph { a -> b; b [x=1]; b -> c; d; }",
        "digraph { a; b -> a; }",
        "digraph { subgraph s { a; b -> c; d; } d -> a; }",
    ] {
        check("nop", text, 0, text);
    }
}
