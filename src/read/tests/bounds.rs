//! Input at a limit is read, and input past it is refused.

use super::*;
use crate::ErrorKind;
use crate::limits::{self, Limit};

#[track_caller]
fn assert_refused(input: &str, limit: Limit) {
    let error = error(input);
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert!(error.to_string().contains(&format!("limit of {} ", limit.most)), "{error}");
    assert!(error.line().is_some());
}

fn repeated(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn nesting() {
    let dot = |depth: usize| format!("graph {{ {} a {} }}", "{".repeat(depth), "}".repeat(depth));
    let groups = |depth: usize| {
        let opened = repeated(depth, |index| format!("<node id='{index}'><graph>"));
        document("", &format!("{opened}<node id='a'/>{}", "</graph></node>".repeat(depth)))
    };
    let most = limits::SUBGRAPH_DEPTH.most;
    for nested in [&dot as &dyn Fn(usize) -> String, &groups] {
        assert_eq!(parse(&parse(&nested(most)).to_dot()).subgraphs.len(), most + 1);
        assert_refused(&nested(most + 1), limits::SUBGRAPH_DEPTH);
    }
    assert_refused(&"<a>".repeat(100_000), limits::XML_DEPTH);
}

#[test]
fn edges_that_subgraphs_multiply() {
    let side = repeated(1500, |index| format!("{index} "));
    assert_refused(&format!("digraph {{ {{{side}}} -> {{{side}}} }}"), limits::EDGES);
}

#[test]
fn text_that_defaults_and_names_multiply() {
    let long = "x".repeat(1 << 20);
    let names = repeated(300, |index| format!("{index} "));
    assert_refused(&format!("graph {{ node [note={long}] {names} }}"), limits::ATTRIBUTE_TEXT);
    assert_refused(&format!("graph {{ {long} -- {{ {names} }} }}"), limits::ATTRIBUTE_TEXT);
    let key = format!("<graphml><key id='note'><default>{long}</default></key>");
    let nodes = repeated(300, |index| format!("<node id='{index}'/>"));
    assert_refused(&document("", &nodes).replace("<graphml>", &key), limits::ATTRIBUTE_TEXT);
}

#[test]
fn attributes_on_one_object() {
    let count = limits::ATTRIBUTES.most + 1;
    assert_refused(
        &format!("graph {{ a [{}] }}", repeated(count, |index| format!("k{index}=1 "))),
        limits::ATTRIBUTES,
    );
    assert_refused(
        &document("", &repeated(count, |index| format!("<data key='{index}'/>"))),
        limits::ATTRIBUTES,
    );
}

#[test]
fn entities_that_multiply() {
    let entities = repeated(9, |level| {
        format!("<!ENTITY e{} '{}'>", level + 1, format!("&e{level};").repeat(10))
    });
    let text = format!(
        "<!DOCTYPE graphml [<!ENTITY e0 'laugh'>{entities}]>{}",
        document("", "<node id='&e9;'/>")
    );
    assert_refused(&text, limits::ENTITY_BYTES);
}

#[test]
fn the_manual_lists_every_limit() {
    let manual = include_str!("../../../docs/limits.md").replace(',', "");
    let source = include_str!("../../limits.rs").replace(['_', '\n'], "");
    for declaration in source.split("limit(").skip(2) {
        let most = declaration.split(',').next().unwrap().trim();
        let shown = most.replace(" << 20", " MiB");
        assert!(manual.contains(&format!("| {shown} ")), "{declaration}");
    }
}
