//! Flags, output files, messages and exit codes.

use std::fs;
use std::path::Path;
use std::process::Stdio;

use tempfile::{TempDir, tempdir};

use crate::common::{Run, bounds, command, finish, json, numbers, object, run};

const PAIR: &str = "digraph { a -> b }";
const BROKEN: &str = "digraph {\n a -> }";

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn run_in(folder: &TempDir, arguments: &[&str]) -> Run {
    finish(command(arguments).current_dir(folder), PAIR)
}

fn names_in(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn text_of(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn the_version_line_is_the_one_that_callers_parse() {
    let version = env!("CARGO_PKG_VERSION");
    let graphviz = run(&["-V"], "");
    assert_eq!(graphviz.stderr, format!("dot - graphviz version 2.50.0 (orthodot {version})\n"));
    assert_eq!(graphviz.text(), "");
    assert_eq!(run(&["--version"], "").text(), format!("orthodot {version}\n"));
}

#[test]
fn unknown_formats_and_engines_list_the_known_ones() {
    for (flag, start, known) in [
        ("-T?", "Format: \"?\" not recognized. Use one of: ", " svg "),
        ("-Kspiral", "Layout type: \"spiral\" not recognized. Use one of: ", " grid "),
    ] {
        let refused = run(&[flag], PAIR);
        assert_eq!((refused.code, refused.stdout.len()), (1, 0));
        assert!(refused.stderr.starts_with(start) && refused.stderr.contains(known), "{refused:?}");
        assert_eq!(refused.stderr.lines().count(), 1);
    }
    assert_eq!(run(&["--colour"], PAIR).code, 1);
}

#[test]
fn formats_pair_with_outputs_in_any_spelling_and_order() {
    let folder = folder_with(&[("in", PAIR)]);
    let rest = run_in(&folder, &["-o", "one", "in", "-T", "svg", "-Tcmapx", "-otwo", "-Tplain"]);
    assert!(text_of(&folder, "one").starts_with("<?xml"));
    assert!(text_of(&folder, "two").starts_with("<map id=\""));
    assert!(rest.text().ends_with("stop\n"));
}

#[test]
fn without_a_format_the_extension_decides() {
    let folder = tempdir().unwrap();
    run_in(&folder, &["-o", "a.SVG", "-o", "b.txt"]).text();
    assert!(text_of(&folder, "a.SVG").starts_with("<?xml"));
    assert!(text_of(&folder, "b.txt").contains("pos=\""));
}

#[test]
fn automatic_names_are_those_that_callers_predict() {
    let folder = folder_with(&[("t.dot", "graph { a } graph { b }")]);
    run_in(&folder, &["-O", "-Tsvg:cairo:core", "-Tcmapx", "t.dot"]).text();
    run_in(&folder, &["-O", "-Tsvg"]).text();
    let expected =
        "noname.gv.svg t.dot t.dot.2.cmapx t.dot.2.core.cairo.svg t.dot.cmapx t.dot.core.cairo.svg";
    assert_eq!(names_in(&folder).join(" "), expected);
}

#[test]
fn a_bad_file_does_not_stop_the_rest() {
    let folder = folder_with(&[("a", PAIR), ("bad", BROKEN), ("c", PAIR)]);
    let mixed = run_in(&folder, &["-O", "-Tsvg", "a", "bad", "c"]);
    assert_eq!(mixed.code, 1);
    assert!(mixed.stderr.starts_with("Error: bad: syntax error in line 2 near '}'\n"), "{mixed:?}");
    assert_eq!(names_in(&folder), ["a", "a.svg", "bad", "c", "c.svg"]);

    let missing = run_in(&folder, &["-Tplain", "absent", "a"]);
    assert_eq!(missing.code, 2);
    assert!(missing.stderr.contains("can't open absent") && missing.stdout.ends_with(b"stop\n"));
}

#[test]
fn many_files_come_out_in_order() {
    let names: Vec<String> = (0..40).map(|index| format!("g{index}")).collect();
    let folder = tempdir().unwrap();
    for name in &names {
        fs::write(folder.path().join(name), format!("graph {name} {{ a -- b }}")).unwrap();
    }
    let output = run_in(&folder, &names.iter().map(String::as_str).collect::<Vec<_>>()).text();
    let drawn = output.lines().filter_map(|line| line.strip_prefix("graph ")?.strip_suffix(" {"));
    assert_eq!(drawn.collect::<Vec<_>>(), names);
}

#[test]
fn a_failed_run_leaves_the_output_as_it_was() {
    let folder = folder_with(&[("in", &format!("{PAIR} {BROKEN}")), ("old.svg", "earlier")]);
    assert_eq!(run_in(&folder, &["in", "-o", "old.svg", "-o", "new.svg"]).code, 1);
    assert_eq!(text_of(&folder, "old.svg"), "earlier");
    assert_eq!(names_in(&folder), ["in", "old.svg"]);

    let unwritable = run_in(&folder, &["-o", "absent/out.svg"]);
    assert_eq!(unwritable.code, 1);
    assert!(unwritable.stderr.contains("absent/out.svg"));
}

#[cfg(unix)]
#[test]
fn an_output_that_is_a_link_stays_one() {
    let folder = folder_with(&[("real.svg", "earlier")]);
    std::os::unix::fs::symlink("real.svg", folder.path().join("link.svg")).unwrap();
    run_in(&folder, &["-o", "link.svg"]).text();
    assert!(text_of(&folder, "real.svg").starts_with("<?xml"));
}

#[test]
fn empty_input_gives_no_output() {
    assert_eq!(run(&["-Tsvg"], "").text(), "");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = folder_with(&[("in", PAIR)]);
    for files in [&["in"][..], &["in", "in", "in"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = command(files)
            .current_dir(&folder)
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!((run.status.code(), &*run.stderr), (Some(0), &b""[..]));
    }
}

#[test]
fn warnings_can_be_silenced_and_hints_asked_for() {
    let odd = "graph { a [shape=blob, fillcolour=red] }";
    let usual = run(&[], odd);
    assert!(usual.stderr.starts_with("Warning: ") && !usual.stderr.contains("fillcolor"));
    assert_eq!(run(&["-q"], odd).stderr, "");
    assert!(run(&["-v"], odd).stderr.contains("fillcolor"));
}

#[test]
fn attribute_flags_beat_the_top_level_of_the_file() {
    let flags = ["-Grankdir=LR", "-Nshape=box", "-Edecorate", "-Acolor=red"];
    let graph = json(&flags, "digraph { rankdir=BT; node [shape=egg]; a -> b; b [shape=star] }");
    assert_eq!(graph["rankdir"], "LR");
    assert_eq!([&object(&graph, "a")["shape"], &object(&graph, "b")["shape"]], ["box", "star"]);
    assert_eq!([&graph["edges"][0]["decorate"], &graph["edges"][0]["color"]], ["true", "red"]);
}

#[test]
fn a_level_belongs_to_its_flag_and_a_file_name_does_not() {
    let folder = folder_with(&[("2", r#"graph { a [pos="27,18"]; b [pos="327,18"] }"#)]);
    for flags in [["-n", "2"], ["-n2", "2"], ["-Knop", "2"]] {
        assert!(run_in(&folder, &flags).text().contains("pos=\"327,18\""));
    }
}

#[test]
fn y_can_run_downwards() {
    let (up, down) = (json(&[], PAIR), json(&["-y"], PAIR));
    let height = numbers(&up["bb"])[3];
    let y = |graph| bounds(object(graph, "a")).center().y;
    assert!((y(&up) + y(&down) - height).abs() < 0.02);
}

#[test]
fn the_callers_flags_beat_those_of_the_environment() {
    let with =
        |flags: &str, arguments| finish(command(arguments).env("ORTHODOT_FLAGS", flags), PAIR);
    let output = with("-Nshape=box '-Glabel=two words' -Tsvg", &["-Nshape=egg", "-Tcanon"]).text();
    assert!(output.contains("label=\"two words\"") && output.contains("shape=egg"), "{output}");
    for wrong in ["-o file", "file", "'open", "--colour"] {
        let refused = with(wrong, &[]);
        assert!(
            refused.code == 1 && refused.stderr.starts_with("Error: ORTHODOT_FLAGS: "),
            "{refused:?}"
        );
    }
}

#[test]
fn a_sketch_file_decides_where_nodes_go() {
    for (pos, is_right) in [("200,0", true), ("-200,0", false)] {
        let folder =
            folder_with(&[("old", &format!("digraph {{ a [pos=\"0,0\"]; b [pos=\"{pos}\"] }}"))]);
        let graph =
            serde_json::from_str(&run_in(&folder, &["--sketch", "old", "-Tjson"]).text()).unwrap();
        let [a, b] = ["a", "b"].map(|name| bounds(object(&graph, name)));
        assert!(if is_right { a.x1 < b.x0 } else { b.x1 < a.x0 });
    }
    assert_eq!(run(&["--sketch", "absent"], PAIR).code, 2);
}

#[test]
fn completions_know_formats_and_engines() {
    let script = run(&["--completions", "bash"], "").text();
    assert!(script.contains("plain-ext") && script.contains("sketch-ortho"));
}

#[test]
fn the_manual_has_every_flag_format_and_engine() {
    let manual = include_str!("../../man/orthodot.1").replace("\\-", "-");
    let tags_in = |section: &str| -> Vec<&str> {
        let text = manual.split("\n.SH ").find(|text| text.starts_with(section)).unwrap();
        let lines = text.split(".TP\n").skip(1).filter_map(|entry| entry.lines().next());
        lines.flat_map(|line| line.split(' ').skip(1)).collect()
    };
    let help = run(&["--help"], "").text();
    let entries = help.lines().map(str::trim_start).filter(|line| line.starts_with('-'));
    let usages = entries.flat_map(|line| line.split("  ").next().unwrap().split([' ', ',', '[']));
    let mut flags: Vec<&str> = usages.filter(|word| word.starts_with('-')).chain(["-?"]).collect();
    let mut described = tags_in("OPTIONS");
    described.retain(|word| word.starts_with('-'));
    flags.sort_unstable();
    described.sort_unstable();
    assert_eq!(flags, described);

    for (flag, section) in [("-T?", "FORMATS"), ("-K?", "ENGINES")] {
        let listing = run(&[flag], "").stderr;
        for name in listing.split_once("one of:").unwrap().1.split_whitespace() {
            assert!(tags_in(section).contains(&name), "{section} lacks {name}");
        }
    }
    assert!(manual.contains(concat!("orthodot ", env!("CARGO_PKG_VERSION"))));
}

#[test]
fn every_sample_draws_without_a_warning() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
    let mut names = names_in(&samples);
    names.retain(|name| name.ends_with(".gv") || name.ends_with(".graphml"));
    let drawn = finish(command(&["-Tsvg"]).args(&names).current_dir(samples), "");
    assert_eq!(drawn.stderr, "");
    assert_eq!(drawn.text().matches("</svg>").count(), names.len().max(1));
}
