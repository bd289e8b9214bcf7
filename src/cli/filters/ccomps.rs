//! `ccomps`: finds, counts and extracts connected components.

use std::cmp::Reverse;
use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Arg;
use orthodot::Graph;
use orthodot::unstable::{Components, rename};

use super::{Filter, VERBOSE, command, output_flag, switch, title, write};
use crate::cli::destination::Destination;
use crate::cli::report::Report;

/// The exit code for a graph of several components, or without the one that was asked for.
const DISCONNECTED: u8 = 1;

/// `-X`.
#[derive(Clone)]
enum Selection {
    Node(String),
    Numbers(RangeInclusive<usize>),
    Sizes(RangeInclusive<usize>),
}

fn selection(text: &str) -> Result<Selection> {
    let range = |text: &str| -> Result<_> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        Ok(first.parse()?..=if last.is_empty() { usize::MAX } else { last.parse()? })
    };
    Ok(match text.split_at_checked(1) {
        Some(("#", numbers)) => Selection::Numbers(range(numbers)?),
        Some(("%", sizes)) => Selection::Sizes(range(sizes)?),
        _ => Selection::Node(text.to_owned()),
    })
}

pub(super) fn run(arguments: Vec<OsString>, report: &mut Report) -> Result<()> {
    report.failure_code = Some(1);
    let about = "Marks connected components as subgraphs. Exits with 1 if there are several.";
    let command = command("ccomps", about).args([
        switch("separate", 'x', "Write each as a graph"),
        (Arg::new("selection").short('X').value_name("WHICH").value_parser(selection))
            .help("Only that of a node, those numbered #N, #N- or #N-M, or those of sizes %N-M"),
        switch("sort", 'z', "With -x or -X, the largest first"),
        switch("clusters", 'C', "Count a cluster as connected"),
        switch("no-edges", 'e', "Leave out the edges"),
        switch("no-subgraphs", 'n', "Leave out the subgraphs"),
        switch("silent", 's', "Write no graph"),
        output_flag().help("Write to FILE.gv, FILE_1.gv, FILE_2.gv, ..."),
        switch(VERBOSE, 'v', "Count the nodes, edges and components"),
    ]);
    let filter = Filter::new(command, arguments)?;
    let mut run = Run { filter: &filter, files: Vec::new() };
    filter.each_graph(report, |graph, report| run.split(&graph, report))?;
    if report.has_failed() { Ok(()) } else { Destination::commit_all(run.files) }
}

struct Run<'a> {
    filter: &'a Filter,
    files: Vec<Destination>,
}

impl Run<'_> {
    fn split(&mut self, graph: &Graph, report: &mut Report) -> Result<()> {
        let filter = self.filter;
        let components = Components::of(graph, filter.is_on("clusters"));
        let with_edges = !filter.is_on("no-edges");
        let extract = |index| components.extract(index, with_edges, !filter.is_on("no-subgraphs"));
        let sizes: Vec<_> = components.sizes().collect();
        let all = filter.is_on("separate").then_some(Selection::Numbers(0..=usize::MAX));
        let selection = filter.given.get_one::<Selection>("selection").or(all.as_ref());
        let is_sorted = filter.is_on("sort") && selection.is_some();
        let mut order: Vec<usize> = (0..sizes.len()).collect();
        order.sort_by_key(|&index| is_sorted.then_some(Reverse(sizes[index].0)));
        let missing = |what| format!("{what} not found in graph {}", title(graph));

        let mut is_success = sizes.len() <= 1;
        match selection {
            None => self.write(|| components.marked(with_edges))?,
            Some(Selection::Node(name)) => {
                let found = components.with_node(name);
                is_success = found.is_some();
                match found.map(extract) {
                    Some(mut part) => {
                        rename(&mut part, &format!("{}_cc", graph.name().unwrap_or_default()));
                        self.write(|| part)?;
                    }
                    None => report.warning(missing(format!("node {name}"))),
                }
            }
            Some(Selection::Numbers(range)) => {
                let (first, last) = (*range.start(), *range.end());
                is_success |= first == last && first < sizes.len() && !is_sorted;
                if first >= sizes.len().max(1) {
                    report.warning(missing(format!("component {first}")));
                }
                for &index in order.iter().take(last.saturating_add(1)).skip(first) {
                    self.write(|| extract(index))?;
                }
            }
            Some(Selection::Sizes(range)) => {
                for &index in order.iter().filter(|&&index| range.contains(&sizes[index].0)) {
                    self.write(|| extract(index))?;
                }
            }
        }
        if !is_success {
            report.answer = DISCONNECTED;
        }
        if filter.is_on(VERBOSE) {
            count(graph, &sizes, report);
        }
        Ok(())
    }

    fn write(&mut self, graph: impl FnOnce() -> Graph) -> Result<()> {
        if self.filter.is_on("silent") {
            return Ok(());
        }
        let path = self.filter.output_path().map(|path| numbered(path, self.files.len()));
        let is_file = path.is_some();
        let mut output = Destination::new(path);
        write(&graph(), &mut output)?;
        self.files.extend(is_file.then_some(output));
        Ok(())
    }
}

/// In Graphviz's columns, which scripts cut.
fn count(graph: &Graph, sizes: &[(usize, usize)], report: &mut Report) {
    for (index, (nodes, edges)) in sizes.iter().enumerate() {
        report.line(format_args!("({index:4}) {nodes:7} nodes {edges:7} edges"));
    }
    let (nodes, edges, count) = (graph.nodes().len(), graph.edges().len(), sizes.len());
    let name = title(graph);
    report.line(format_args!("       {nodes:7} nodes {edges:7} edges {count:7} components {name}"));
}

/// `base.gv`, `base_1.gv`, `base_2.gv` and so on.
fn numbered(path: &Path, number: usize) -> PathBuf {
    if number == 0 {
        return path.into();
    }
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("_{number}"));
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}
