//! From arguments to files, messages and an exit code.

mod batch;
mod destination;
mod filters;
mod flags;
mod input;
mod interrupts;
mod job;
mod links;
mod progress;
mod replace;
mod report;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use clap::ArgMatches;

use job::Job;
use report::Report;

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(crate) fn run(mut arguments: Vec<OsString>) -> ExitCode {
    let program = take_program_name(&mut arguments);
    let mut report = Report::default();
    if let Err(error) = act_as(&program, arguments, &mut report) {
        report.failure(&error);
    }
    report.print();
    report.exit_code()
}

/// The name by which we were started, or that a script of `--install-links` passes first.
fn take_program_name(arguments: &mut Vec<OsString>) -> String {
    let path = arguments.drain(..arguments.len().min(1)).next().unwrap_or_default();
    let passed = arguments.first().and_then(|first| first.to_str()?.strip_prefix(links::ACT_AS));
    if let Some(name) = passed.map(str::to_owned) {
        arguments.remove(0);
        return name;
    }
    let name = Path::new(&path).file_stem().and_then(|name| name.to_str());
    let known = name.filter(|name| links::programs().any(|known| known == *name));
    known.unwrap_or("orthodot").to_owned()
}

fn act_as(program: &str, arguments: Vec<OsString>, report: &mut Report) -> Result<()> {
    if let Some(filter) = filters::named(program) {
        return filter(arguments, report);
    }
    let given = flags::parse(arguments)?;
    if given.get_flag(flags::GRAPHVIZ_VERSION) {
        report.line(graphviz_version(program));
        Ok(())
    } else if given.get_flag(flags::VERSION) {
        if program != "orthodot" {
            report.line(graphviz_version(program));
        }
        Ok(writeln!(io::stdout(), "orthodot {VERSION}")?)
    } else if let Some(text) = flags::completions(&given) {
        Ok(io::stdout().write_all(&text)?)
    } else if let Some(directory) = flags::link_directory(&given) {
        links::install(directory, &flags::inputs(&given), report)
    } else {
        draw(program, &given, report)
    }
}

/// Callers choose their workarounds by the first number, and refuse one that is too low.
fn graphviz_version(program: &str) -> String {
    let program = if program == "orthodot" { "dot" } else { program };
    format!("{program} - graphviz version 2.50.0 (orthodot {VERSION})")
}

fn draw(program: &str, given: &ArgMatches, report: &mut Report) -> Result<()> {
    let defaults = flags::from_environment()?;
    let job = Job::new(program, given, defaults.as_ref(), report)?;
    if report.has_failed() || flags::only_configures(given) {
        return Ok(());
    }
    batch::run(&job, report)
}
