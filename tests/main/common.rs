//! Runs the command, and reads back what it wrote.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_orthodot");

/// A finished run.
#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Run {
    /// Standard output, of a run that must have succeeded.
    #[track_caller]
    pub fn text(self) -> String {
        assert_eq!(self.code, 0, "{}", self.stderr);
        String::from_utf8(self.stdout).unwrap()
    }
}

/// The command with these arguments and an empty environment, for [`finish`].
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args(arguments).env_clear();
    command
}

/// Runs a command to its end, with `input` on standard input.
pub fn finish(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    // A run that fails early, or reads files, never takes its input.
    child.stdin.take().unwrap().write_all(input.as_ref()).ok();
    let output = child.wait_with_output().unwrap();
    Run {
        code: output.status.code().expect("killed by a signal"),
        stdout: output.stdout,
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

pub fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    finish(&mut command(arguments), input)
}

#[track_caller]
pub fn svg(flags: &[&str], input: impl AsRef<[u8]>) -> String {
    run(&[flags, &["-Tsvg"]].concat(), input).text()
}

#[track_caller]
pub fn json(flags: &[&str], input: impl AsRef<[u8]>) -> Value {
    serde_json::from_str(&run(&[flags, &["-Tjson"]].concat(), input).text()).unwrap()
}

/// The node or subgraph of this name, in [`json`] output.
#[track_caller]
pub fn object<'a>(graph: &'a Value, name: &str) -> &'a Value {
    let mut objects = graph["objects"].as_array().unwrap().iter();
    objects.find(|object| object["name"] == name).expect(name)
}

/// The numbers in an attribute such as `pos`, `bb` or `width`.
#[track_caller]
pub fn numbers(attribute: &Value) -> Vec<f64> {
    let words = attribute.as_str().unwrap().split([',', ' ']);
    words.filter_map(|word| word.parse().ok()).collect()
}

/// The box of a node or cluster, in points.
#[track_caller]
pub fn bounds(object: &Value) -> kurbo::Rect {
    if let Some(corners) = object.get("bb").map(numbers) {
        return kurbo::Rect::new(corners[0], corners[1], corners[2], corners[3]);
    }
    let [centre, width, height] = ["pos", "width", "height"].map(|name| numbers(&object[name]));
    kurbo::Rect::from_center_size((centre[0], centre[1]), (72.0 * width[0], 72.0 * height[0]))
}
