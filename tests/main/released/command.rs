//! Every flag, program name, format and attribute of our own.

use std::fs;

use tempfile::tempdir;

use super::{ENGINES, FORMATS};
use crate::common::{bounds, command, finish, json, object, run};

const GRAPH: &str = r#"digraph {
    a [pos="0,0" URL="javascript:f()" lable=x]; b [pos="200,30"]; c [pos="90,200" shape=blob]
    a -> b [pos="0,0 50,90 150,90 200,30"]; b -> c; a -> c
}"#;

#[test]
fn every_format_and_engine_has_its_name() {
    for (names, _, start) in FORMATS {
        for name in names.split(' ') {
            let drawn = run(&["-T", name], GRAPH);
            assert!(drawn.code == 0 && drawn.stdout.starts_with(start), "{name}: {drawn:?}");
        }
    }
    for name in ENGINES.map(|row| row.0).into_iter().chain(["nop", "nop2", "osage", "patchwork"]) {
        let drawn = json(&["-K", name], GRAPH);
        assert!(!bounds(object(&drawn, "a")).overlaps(bounds(object(&drawn, "b"))), "{name}");
    }
}

#[test]
fn every_flag_has_its_effect() {
    let outcome = |flags: &str| {
        let drawn = run(&flags.split_whitespace().collect::<Vec<_>>(), GRAPH);
        (drawn.stderr.clone(), drawn.text())
    };
    let flags = ["-y", "-Gk=v", "-Nk=v", "-Ek=v", "-Ak=v", "-n", "-n2", "-q", "-v", "--safe"];
    let outcomes: Vec<_> = [""].into_iter().chain(flags).map(outcome).collect();
    for (index, flag) in flags.iter().enumerate() {
        assert!(!outcomes[..=index].contains(&outcomes[index + 1]), "{flag}");
    }
    for (flags, same) in [
        ("-n1", "-n"),
        ("-Knop", "-n"),
        ("-Knop2", "-n2"),
        ("-q1", "-q"),
        ("-Kneato -s", "-Kneato -s72"),
        ("-lx.ps -Lg -m -m2 -x -P", ""),
        // Without a file, -c now ends the run, as install scripts expect.
        ("-c -", ""),
    ] {
        assert_eq!(outcome(flags), outcome(same));
    }
    assert_ne!(outcome("-Kneato -Npin=true -s36"), outcome("-Kneato -Npin=true -s"));
    let from_environment = finish(command(&[]).env("ORTHODOT_FLAGS", "-y"), GRAPH);
    assert_eq!(from_environment.text(), outcome("-y").1);

    assert!(outcome("-V").0.starts_with("dot - graphviz version 2.50.0"));
    assert!(outcome("--version").1.starts_with("orthodot "));
    for flag in ["-h", "-?", "--help"] {
        assert!(outcome(flag).1.contains("Usage:"), "{flag}");
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(outcome(&format!("--completions {shell}")).1.contains("install-links"));
    }
    assert!(run(&["-T?"], "").stderr.contains(" svg "));
    assert!(run(&["-K?"], "").stderr.contains(" grid "));
}

#[test]
fn every_flag_that_names_a_file_works() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("in.gv"), GRAPH).unwrap();
    let start = |flags: &[&str], input| finish(command(flags).current_dir(&folder), input).text();
    start(&["in.gv", "-Tsvg", "-O"], "");
    start(&["in.gv", "-o", "out.svg"], "");
    for name in ["in.gv.svg", "out.svg"] {
        assert!(fs::read_to_string(folder.path().join(name)).unwrap().contains("<svg"));
    }
    let sketched = start(&["-Ksketch-ortho", "--sketch", "in.gv"], "digraph { b -> a }");
    let drawn = json(&["-n2"], sketched);
    assert!(bounds(object(&drawn, "a")).y1 < bounds(object(&drawn, "b")).y0);
}

#[test]
#[cfg(unix)]
fn every_program_is_installed() {
    let folder = tempdir().unwrap();
    run(&["--install-links", folder.path().to_str().unwrap()], "").text();
    let start = |name: &str, flags: &[&str]| {
        let mut program = std::process::Command::new(folder.path().join(name));
        finish(
            program.env_clear().current_dir(&folder).args(flags),
            "digraph { a -> { b e }; c; d }",
        )
    };
    for name in ["dot", "neato", "fdp", "sfdp", "twopi", "circo", "osage", "patchwork"] {
        assert!(start(name, &[]).text().contains("pos="), "{name}");
    }
    // The scripts that are already installed pass this.
    assert!(run(&["--act-as=twopi", "-V"], "").stderr.starts_with("twopi - "));
    start("unflatten", &["-l2", "-f", "-c2", "-o", "out.gv"]).text();
    let written = fs::read_to_string(folder.path().join("out.gv")).unwrap();
    assert!(written.contains("minlen") && written.contains("c -> d"), "{written}");
}

#[test]
fn every_attribute_of_our_own_is_read() {
    let sample = include_str!("../../data/0.1.0/services.gv");
    let drawn = |engine: &str, flag: &str| run(&["-K", engine, flag, "-Tplain"], sample).text();
    for (engine, one, other) in [
        ("layered-aspect", "-Gaspect=4:1", "-Gaspect=1:4"),
        ("grid", "-Gedgesep=0.1", "-Gedgesep=0.5"),
        ("grid", "-Ggridstart=bfs", "-Ggridstart=random"),
        ("sketch-ortho", "-Ganglecost=0", "-Ganglecost=100"),
        ("sketch-ortho", "-Nanglecost=0", "-Nanglecost=100"),
        ("sketch-ortho", "-Gbendcost=0", "-Gbendcost=100"),
        ("sketch-ortho", "-Ebendcost=0", "-Ebendcost=100"),
        ("sketch-ortho", "-Gbendchangecost=0", "-Gbendchangecost=100"),
        ("sketch-ortho", "-Ebendchangecost=0", "-Ebendchangecost=100"),
    ] {
        assert!(drawn(engine, one) != drawn(engine, other), "{one} and {other} draw the same");
    }
}
