//! `acyclic`: turns round enough edges to break every cycle.

use std::ffi::OsString;

use anyhow::Result;
use orthodot::unstable::reverse_back_edges;

use super::{Filter, VERBOSE, command, output_flag, switch, title};
use crate::cli::report::Report;

const HAD_CYCLE: u8 = 1;
/// Also for an undirected graph, as in Graphviz 2.43 and 14, whose manual says 2.
const FAILED: u8 = 255;

pub(super) fn run(arguments: Vec<OsString>, report: &mut Report) -> Result<()> {
    report.failure_code = Some(FAILED);
    let about = "Reverses edges until no cycle is left. Exits with 1 if there was one.";
    let command = command("acyclic", about).args([
        output_flag(),
        switch("silent", 'n', "Write no graph"),
        switch(VERBOSE, 'v', "Say whether there was a cycle"),
    ]);
    let filter = Filter::new(command, arguments)?;
    let mut is_empty = true;
    filter.rewrite(report, |mut graph, report| {
        is_empty = false;
        let name = format!("Graph \"{}\"", title(&graph));
        if !graph.is_directed() {
            report.error(format_args!("{name} is undirected"));
            return None;
        }
        let reversed = reverse_back_edges(&mut graph);
        if reversed > 0 {
            report.answer = HAD_CYCLE;
        }
        match reversed {
            _ if !filter.is_on(VERBOSE) => {}
            0 => report.line(format_args!("{name} is acyclic")),
            _ => report.line(format_args!("{name} has cycles; {reversed} reversed edges")),
        }
        (!filter.is_on("silent")).then_some(graph)
    })?;
    if is_empty {
        report.answer = FAILED;
    }
    Ok(())
}
