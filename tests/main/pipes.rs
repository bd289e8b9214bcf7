//! Callers that keep standard input open.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, thread};

use tempfile::tempdir;

use crate::common::{command, finish, run};

fn start(arguments: &[&str]) -> Child {
    let mut command = command(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Turns a hang into a failure. The failure closes the pipe, which ends the program.
fn without_hanging<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let (sender, result) = mpsc::channel();
    thread::spawn(move || sender.send(work()).ok());
    result.recv_timeout(Duration::from_secs(120)).expect("it waits for more input")
}

#[test]
fn probes_and_bad_flags_are_answered_before_any_input() {
    for (flags, code, said) in [
        #[cfg(feature = "bitmap")]
        ("-Tpng:", 1, "Format: \"png:\" not recognized. Use one of: png:cairo:cairo"),
        ("-Tsvg:", 1, "Format: \"svg:\" not recognized. Use one of: svg:svg:core"),
        ("-c", 0, ""),
        ("-K?", 1, "Layout type"),
        ("-Z", 1, "Error: "),
        ("--act-as=dot --version", 0, "dot - graphviz version 2.50.0 ("),
        ("--act-as=gvpack -array_q", 1, "Error: "),
    ] {
        let mut child = start(&flags.split(' ').collect::<Vec<_>>());
        let _open = child.stdin.take();
        let output = without_hanging(|| child.wait_with_output().unwrap());
        assert_eq!(output.status.code(), Some(code), "{flags}");
        assert!(output.stderr.starts_with(said.as_bytes()), "{output:?}");
    }
}

#[test]
fn each_graph_is_answered_while_the_pipe_is_open() {
    for (flag, last_line) in [("-Tplain", "stop"), ("--act-as=tred", "}")] {
        let mut child = start(&[flag]);
        let mut input = child.stdin.take().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        for graph in ["digraph { a -> b }", "; digraph { \"}\" -> <{> /* } */ }"] {
            input.write_all(graph.as_bytes()).unwrap();
            lines = without_hanging(move || {
                assert!(lines.any(|line| line.unwrap() == last_line));
                lines
            });
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_pipe_gives_the_graphs_and_messages_that_a_file_does() {
    let utf16: Vec<u8> = "graph{a}graph{b}".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let inputs: [&[u8]; 9] = [
        b"graph { \"\\\"}\" // }\n # }\r a [label=<<b>}</b>>] /** } **/ }; graph { {b} }\n\x1a",
        b"graph { a }\r\n\r\ngraph { 1x }\r\ngraph {\r\n b -- }",
        b"graph { a }\ngraph { b } }\n",
        b"graph { a }\n b -- c }",
        b"graph { a };; graph { b }",
        b"graph { a }\ngraph { caf\xe9 }",
        b"graph { charset=big5; \xa4\x7d -- \"\xb3\x5c\" } graph { b }",
        b"<graphml><graph><node id=\"}\"/><desc>a}</desc></graph></graphml>",
        &utf16,
    ];
    let folder = tempdir().unwrap();
    for input in inputs {
        fs::write(folder.path().join("in"), input).unwrap();
        let from_file = finish(command(&["-Tcanon", "in"]).current_dir(&folder), "");
        let piped = run(&["-Tcanon"], input);
        assert!(!piped.stdout.is_empty(), "{piped:?}");
        assert_eq!((piped.code, piped.stdout), (from_file.code, from_file.stdout));
        assert_eq!(piped.stderr.replace("<stdin>", "in"), from_file.stderr);
    }
}
