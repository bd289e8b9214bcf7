//! Graphviz's filters, which read graphs and write DOT: their flags, messages and exit codes.

mod acyclic;
mod ccomps;
mod convert;
mod gvpack;
mod tred;
mod unflatten;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use orthodot::{Graph, Reader};

use super::destination::Destination;
use super::input::Input;
use super::report::Report;

type Main = fn(Vec<OsString>, &mut Report) -> Result<()>;

const FILTERS: &[(&str, Main)] = &[
    ("acyclic", acyclic::run),
    ("ccomps", ccomps::run),
    ("graphml2gv", convert::graphml2gv),
    ("gvpack", gvpack::run),
    ("nop", convert::nop),
    ("tred", tred::run),
    ("unflatten", unflatten::run),
];

const INPUTS: &str = "inputs";
const OUTPUT: &str = "output";
const VERBOSE: &str = "verbose";

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    FILTERS.iter().map(|&(name, _)| name)
}

pub(super) fn named(name: &str) -> Option<Main> {
    FILTERS.iter().find(|row| row.0 == name).map(|&(_, main)| main)
}

/// A filter's command line with what all have: files and help.
fn command(name: &'static str, about: &'static str) -> Command {
    let files = Arg::new(INPUTS).value_name("FILE").value_parser(value_parser!(PathBuf));
    let help = Arg::new("help").short('h').short_alias('?').long("help").action(ArgAction::Help);
    Command::new(name)
        .about(about)
        .no_binary_name(true)
        .args_override_self(true)
        .disable_help_flag(true)
        .arg(files.action(ArgAction::Append).help("Standard input if there is none"))
        .arg(help.help("Print this help").display_order(usize::MAX))
}

fn switch(id: &'static str, letter: char, help: &'static str) -> Arg {
    Arg::new(id).short(letter).action(ArgAction::SetTrue).help(help)
}

fn output_flag() -> Arg {
    let flag = Arg::new(OUTPUT).short('o').value_name("FILE");
    flag.value_parser(value_parser!(PathBuf)).help("Write to FILE")
}

/// One run of a filter.
struct Filter {
    name: String,
    given: ArgMatches,
}

impl Filter {
    fn new(command: Command, arguments: Vec<OsString>) -> Result<Self> {
        let name = command.get_name().to_owned();
        Ok(Self { name, given: command.try_get_matches_from(arguments)? })
    }

    fn is_on(&self, switch: &str) -> bool {
        self.given.get_flag(switch)
    }

    fn output_path(&self) -> Option<&PathBuf> {
        self.given.try_get_one(OUTPUT).ok().flatten()
    }

    fn each_graph(
        &self,
        report: &mut Report,
        mut take: impl FnMut(Graph, &mut Report) -> Result<()>,
    ) -> Result<()> {
        let paths = self.given.get_many(INPUTS).into_iter().flatten().cloned().collect();
        Input::all(paths).iter().try_for_each(|input| {
            input.each_graph(&Reader::new(), &self.name, report, |graph, report| {
                take(graph, report).inspect(|()| report.print())
            })
        })
    }

    /// Writes what `change` makes of each graph.
    fn rewrite(
        &self,
        report: &mut Report,
        mut change: impl FnMut(Graph, &mut Report) -> Option<Graph>,
    ) -> Result<()> {
        let mut output = Destination::new(self.output_path().cloned());
        // Where nothing is written, a file must not keep what an earlier run left in it.
        output.start()?;
        self.each_graph(report, |graph, report| {
            change(graph, report).map_or(Ok(()), |graph| write(&graph, &mut output))
        })?;
        if report.has_failed() { Ok(()) } else { output.commit() }
    }
}

fn write(graph: &Graph, output: &mut Destination) -> Result<()> {
    let written = output.write_all(graph.to_dot().as_bytes());
    written.and_then(|()| output.flush()).context("could not write")
}

/// What messages call a graph.
fn title(graph: &Graph) -> &str {
    graph.name().unwrap_or("%1")
}
