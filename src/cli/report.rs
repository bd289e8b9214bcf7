//! Messages for standard error, and the exit code.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

/// A failure that callers know by Graphviz's exact words, with nothing before them.
#[derive(Debug)]
pub(super) struct Refusal(pub String);

impl Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Success = 0,
    Failure = 1,
    MissingInput = 2,
}

/// Holds messages back, so that those of files drawn in parallel come out in order.
#[derive(Default)]
pub(super) struct Report {
    pub quiet: bool,
    text: String,
    status: Status,
    /// The exit code of a filter whose run does not fail: what it found out.
    pub answer: u8,
    /// The exit code of a filter that has only one for all failures.
    pub failure_code: Option<u8>,
}

impl Report {
    pub(super) fn new(quiet: bool) -> Self {
        Self { quiet, ..Self::default() }
    }

    pub(super) fn line(&mut self, message: impl Display) {
        self.text += &format!("{message}\n");
    }

    pub(super) fn warning(&mut self, message: impl Display) {
        if !self.quiet {
            self.line(format_args!("Warning: {message}"));
        }
    }

    pub(super) fn error(&mut self, message: impl Display) {
        self.line(format_args!("Error: {message}"));
        self.status = self.status.max(Status::Failure);
    }

    pub(super) fn missing_input(&mut self, program: &str, name: &str, cause: &io::Error) {
        self.error(format_args!("{program}: can't open {name}: {cause}"));
        self.status = Status::MissingInput;
    }

    /// Tells whatever ended the run early, which may also be `--help` or a reader that has seen enough.
    pub(super) fn failure(&mut self, error: &anyhow::Error) {
        let io_kind = error.downcast_ref().map(io::Error::kind);
        if let Some(refusal) = error.downcast_ref::<Refusal>() {
            self.line(refusal);
            self.status = self.status.max(Status::Failure);
        } else if let Some(help) =
            error.downcast_ref::<clap::Error>().filter(|stop| !stop.use_stderr())
        {
            help.print().ok();
        } else if io_kind != Some(io::ErrorKind::BrokenPipe) {
            self.error(
                format!("{error:#}")
                    .replacen("error: ", "", usize::from(error.is::<clap::Error>()))
                    .trim_end(),
            );
        }
    }

    pub(super) fn has_failed(&self) -> bool {
        self.status != Status::Success
    }

    pub(super) fn absorb(&mut self, other: Self) {
        self.text += &other.text;
        self.status = self.status.max(other.status);
    }

    pub(super) fn print(&mut self) {
        // There is nowhere to report that reporting failed.
        io::stderr().write_all(self.text.as_bytes()).ok();
        self.text.clear();
    }

    pub(super) fn exit_code(&self) -> ExitCode {
        ExitCode::from(match self.status {
            Status::Success => self.answer,
            failure => self.failure_code.unwrap_or(failure as u8),
        })
    }
}
