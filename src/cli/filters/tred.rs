//! `tred`: drops the edges that longer paths imply.

use std::ffi::OsString;

use anyhow::Result;
use orthodot::unstable::reduce_transitively;

use super::{Filter, VERBOSE, command, output_flag, switch, title};
use crate::cli::report::Report;

pub(super) fn run(arguments: Vec<OsString>, report: &mut Report) -> Result<()> {
    report.failure_code = Some(1);
    let command = command("tred", "Removes the edges that longer paths imply.").args([
        output_flag(),
        switch("removed", 'r', "List the removed edges on standard error"),
        switch(VERBOSE, 'v', "Count them"),
    ]);
    let filter = Filter::new(command, arguments)?;
    filter.rewrite(report, |mut graph, report| {
        let name = title(&graph).to_owned();
        if !graph.is_directed() {
            report.warning(format_args!("{name} is undirected, and is left out"));
            return None;
        }
        let reduction = reduce_transitively(&mut graph);
        if let Some([tail, head]) = &reduction.on_cycle {
            report.warning(format_args!("{name} has cycle(s), transitive reduction not unique"));
            report.line(format_args!("cycle involves edge {tail} -> {head}"));
        }
        for [tail, head] in reduction.removed.iter().filter(|_| filter.is_on("removed")) {
            report.line(format_args!("removed edge: {name}: \"{tail}\" -> \"{head}\""));
        }
        if filter.is_on(VERBOSE) {
            report.line(format_args!("{name}: {} edges removed", reduction.removed.len()));
        }
        Some(graph)
    })
}
