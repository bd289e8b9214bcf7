//! An output file is replaced whole or not at all, and stays the file that it was.

#![cfg(unix)]

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use tempfile::{TempDir, tempdir};

use crate::common::{PROGRAM, command, finish};

const CHAIN: &str = "digraph { a -> b -> c -> d }";
const OUTPUTS: [&str; 5] = ["plain.svg", "soft.svg", "hard.svg", "dangling.svg", "new.svg"];

fn folder(old: &str) -> TempDir {
    let folder = tempdir().unwrap();
    let path = |name| folder.path().join(name);
    for name in ["plain.svg", "target", "twin"] {
        fs::write(path(name), old).unwrap();
    }
    symlink("target", path("soft.svg")).unwrap();
    symlink("absent", path("dangling.svg")).unwrap();
    fs::hard_link(path("twin"), path("hard.svg")).unwrap();
    folder
}

/// Every name, with what it holds and when that changed.
fn state(folder: &TempDir) -> Vec<String> {
    let describe = |entry: std::io::Result<fs::DirEntry>| {
        let path = entry.unwrap().path();
        let modified = fs::metadata(&path).and_then(|file| file.modified()).ok();
        format!("{path:?} {:?} {modified:?}", fs::read_to_string(&path).ok())
    };
    let mut state: Vec<_> = fs::read_dir(folder).unwrap().map(describe).collect();
    state.sort();
    state
}

#[test]
fn links_owner_and_mode_are_kept() {
    let folder = folder(&"longer than the drawing ".repeat(999));
    let plain = folder.path().join("plain.svg");
    fs::set_permissions(&plain, fs::Permissions::from_mode(0o640)).unwrap();
    // Only root can give a file away.
    chown(&plain, Some(1), Some(1)).ok();
    let identity =
        || fs::metadata(&plain).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = identity();
    finish(command(&[]).args(OUTPUTS.map(|name| format!("-o{name}"))).current_dir(&folder), CHAIN)
        .text();
    assert_eq!(identity(), before);
    for name in OUTPUTS.into_iter().chain(["target", "twin", "absent"]) {
        let text = fs::read_to_string(folder.path().join(name)).unwrap();
        assert!(text.starts_with("<?xml") && text.ends_with("</svg>\n"), "{name}");
    }
    assert_eq!(state(&folder).len(), 8);
}

#[test]
fn a_later_output_that_fails_leaves_the_earlier_ones() {
    for bad in ["-ono/such.svg", "-o.", &format!("-o{}", "long".repeat(99))] {
        let folder = folder("earlier");
        let (before, outputs) = (state(&folder), OUTPUTS.map(|name| format!("-o{name}")));
        assert_eq!(finish(command(&[]).args(outputs).arg(bad).current_dir(&folder), CHAIN).code, 1);
        assert_eq!(state(&folder), before);
    }
}

#[test]
fn a_write_that_fails_half_way_leaves_the_file() {
    for old in ["earlier".into(), "longer than the limit ".repeat(999)] {
        let folder = folder(&old);
        let before = state(&folder);
        for name in OUTPUTS {
            let mut shell = Command::new("sh");
            shell.args(["-c", "ulimit -f 1; exec \"$0\" -o \"$1\"", PROGRAM, name]);
            let failed = finish(shell.current_dir(&folder), CHAIN);
            assert!(failed.code == 1 && failed.stderr.contains(name), "{failed:?}");
            assert_eq!(state(&folder), before);
        }
    }
}

#[test]
fn ctrl_c_leaves_nothing_behind() {
    let folder = folder("earlier");
    let before = state(&folder);
    let mut program = command(&["-Tsvg", "-oplain.svg", "-Tplain"]);
    program.current_dir(&folder).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = program.spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(CHAIN.as_bytes()).unwrap();
    // The second format comes once the first has been drawn.
    assert!(
        BufReader::new(child.stdout.as_mut().unwrap()).lines().any(|line| line.unwrap() == "stop")
    );
    // A test that runs in the background ignores SIGINT, so SIGTERM follows.
    let kill = format!("kill -INT {0}; kill -TERM {0}", child.id());
    Command::new("sh").args(["-c", &kill]).status().unwrap();
    assert!(child.wait().unwrap().signal().is_some());
    assert_eq!(state(&folder), before);
}
