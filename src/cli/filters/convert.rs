//! `nop` and `graphml2gv`, which only read graphs and write them as DOT.

use std::ffi::OsString;

use anyhow::Result;
use clap::Arg;
use orthodot::unstable::rename;

use super::{Filter, VERBOSE, command, output_flag, switch, title};
use crate::cli::report::Report;

pub(super) fn nop(arguments: Vec<OsString>, report: &mut Report) -> Result<()> {
    report.failure_code = Some(1);
    let check = switch("check", 'p', "Write nothing: only check the input");
    let filter = Filter::new(command("nop", "Writes graphs as tidy DOT.").arg(check), arguments)?;
    filter.rewrite(report, |graph, _| (!filter.is_on("check")).then_some(graph))
}

pub(super) fn graphml2gv(arguments: Vec<OsString>, report: &mut Report) -> Result<()> {
    report.failure_code = Some(1);
    let command = command("graphml2gv", "Converts GraphML to DOT.").args([
        Arg::new("name").short('g').value_name("NAME").help("Call unnamed graphs NAME, NAME1, ..."),
        output_flag(),
        switch(VERBOSE, 'v', "Count the nodes and edges"),
    ]);
    let filter = Filter::new(command, arguments)?;
    let stem = filter.given.get_one::<String>("name");
    let numbers = std::iter::once(String::new()).chain((1_usize..).map(|count| count.to_string()));
    let mut names = numbers.map_while(|number| Some(format!("{}{number}", stem?)));
    filter.rewrite(report, |mut graph, report| {
        if let Some(name) = graph.name().is_none().then(|| names.next()).flatten() {
            rename(&mut graph, &name);
        }
        if filter.is_on(VERBOSE) {
            let (nodes, edges) = (graph.nodes().len(), graph.edges().len());
            report.line(format_args!("{}: {nodes} nodes {edges} edges", title(&graph)));
        }
        Some(graph)
    })
}
