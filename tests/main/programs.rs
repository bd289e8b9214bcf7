//! Standing in for Graphviz's programs.

#![cfg(unix)]

use std::fs;
use std::process::Command;

use tempfile::{TempDir, tempdir};

use crate::common::{Run, finish, run};

const RING: &str = "digraph { a -> b -> c -> d -> a }";

fn install(folder: &TempDir, fixed: &[&str]) -> Run {
    run(&[&["--install-links", folder.path().to_str().unwrap(), "--"], fixed].concat(), "")
}

fn installed(fixed: &[&str]) -> TempDir {
    let folder = tempdir().unwrap();
    install(&folder, fixed).text();
    folder
}

fn start(folder: &TempDir, name: &str, arguments: &[&str], input: &str) -> Run {
    finish(Command::new(folder.path().join(name)).env_clear().args(arguments), input)
}

#[test]
fn each_name_is_its_engine() {
    for folder in [installed(&[]), installed(&["-Kdot"])] {
        for name in ["dot", "neato", "sfdp", "twopi", "circo"] {
            assert_eq!(start(&folder, name, &[], RING).text(), run(&["-K", name], RING).text());
        }
        assert_eq!(start(&folder, "neato", &["-Kdot"], RING).text(), run(&[], RING).text());
        assert!(
            start(&folder, "neato", &["-V"], "").stderr.starts_with("neato - graphviz version")
        );
        assert_eq!(start(&folder, "osage", &[], RING).text(), run(&["-Kosage"], RING).text());
    }
}

#[test]
fn fixed_flags_need_no_environment_and_yield_to_the_callers() {
    let folder = installed(&["-Glabel=it's $HOME", "-Nshape=box"]);
    let output = start(&folder, "dot", &["-Tcanon", "-Nshape=egg"], RING).text();
    assert!(output.contains("label=\"it's $HOME\"") && output.contains("shape=egg"), "{output}");

    install(&folder, &[]).text();
    assert!(!start(&folder, "dot", &["-Tcanon"], RING).text().contains("label"));
    assert_eq!(install(&folder, &["-Kspiral"]).code, 1);
}

#[test]
fn links_never_replace_another_program() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("twopi"), "theirs").unwrap();
    assert_eq!(install(&folder, &[]).code, 1);
    assert_eq!(fs::read_to_string(folder.path().join("twopi")).unwrap(), "theirs");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn unflatten_staggers_leaves_and_chains_lone_nodes() {
    let wide = "digraph { hub -> {a b c}; hub -> d [minlen=9]; hub -> e -> f -> hub; w; x; y; z }";
    let output = start(&installed(&[]), "unflatten", &["-l", "2", "-f", "-c2"], wide).text();
    let edges: Vec<_> = output.lines().filter(|line| line.contains("->")).map(str::trim).collect();
    let expected = [
        "hub -> a [minlen=1];",
        "hub -> b [minlen=2];",
        "hub -> c [minlen=1];",
        "hub -> d [minlen=9];",
        "hub -> e [minlen=1];",
        "e -> f [minlen=1];",
        "f -> hub;",
        "w -> x [style=invis];",
        "x -> y [style=invis];",
    ];
    assert_eq!(edges, expected);
    let older_first = "digraph { b; hub -> a; hub -> b }";
    let output = start(&installed(&[]), "unflatten", &["-l2"], older_first).text();
    assert!(output.contains("hub -> b [minlen=1]"), "{output}");
}

#[test]
fn another_programs_filter_is_left_alone() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("tred"), "theirs").unwrap();
    let done = install(&folder, &[]);
    assert!(done.stderr.contains("tred is another program"), "{done:?}");
    assert!(!done.text().contains("tred"));
    assert_eq!(fs::read_to_string(folder.path().join("tred")).unwrap(), "theirs");
    assert!(start(&folder, "nop", &[], RING).text().contains("d -> a;"));
}

#[test]
fn a_pipeline_needs_only_our_links() {
    let folder = installed(&[]);
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", "tred | ccomps -x | dot | gvpack -array | neato -n2 -Tsvg"]);
    let done =
        finish(shell.env("PATH", folder.path()), "digraph { a -> b -> c; a -> c; d -> e; f }");
    assert_eq!(done.stderr, "");
    let picture = done.text();
    let count = |text| picture.matches(text).count();
    assert_eq!(["<svg ", "class=\"node\"", "class=\"edge\""].map(count), [1, 6, 3]);
}
