//! `gvpack`: joins laid-out graphs into one drawing.

use std::ffi::OsString;

use anyhow::{Result, ensure};
use clap::{Arg, ArgAction, value_parser};
use orthodot::unstable::{pack_drawings, rename, unite};

use super::{Filter, VERBOSE, command, output_flag, switch, write};
use crate::cli::destination::Destination;
use crate::cli::report::Report;

/// What follows the `-a` of `-array_c2`, as a `packmode`.
fn array_mode(rest: &str) -> Result<String> {
    let flags = rest.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let letters = flags.strip_prefix("rray_").or((flags == "rray").then_some(""));
    let is_valid = letters.is_some_and(|letters| letters.chars().all(|c| "ctblrui".contains(c)));
    ensure!(is_valid, "write -array, then any of the letters ctblrui after _, then any number");
    Ok(format!("a{rest}"))
}

pub(super) fn run(arguments: Vec<OsString>, report: &mut Report) -> Result<()> {
    report.failure_code = Some(1);
    let value = |id, letter, name| Arg::new(id).short(letter).value_name(name);
    let command = command("gvpack", "Packs laid-out graphs into one, for neato -n2.").args([
        (value("array", 'a', "rray[_FLAGS][N]").value_parser(array_mode)).help(
            "Rows of N; by columns with c, aligned with t b l r, in order of sortv u or input i",
        ),
        switch("graphs", 'g', "Pack each graph's box, which is the default"),
        switch("nodes", 'n', "The same"),
        switch("unpacked", 'u', "Only join them, with no need for positions"),
        (value("margin", 'm', "POINTS").value_parser(value_parser!(u16)).default_value("8"))
            .help("The gap between them"),
        value("name", 's', "NAME").default_value("root").help("The name of the whole"),
        (value("attribute", 'G', "NAME=VALUE").action(ArgAction::Append))
            .help("Set an attribute of the whole"),
        output_flag(),
        switch(VERBOSE, 'v', "Count the graphs"),
    ]);
    let filter = Filter::new(command, arguments)?;
    let text = |id| filter.given.get_one::<String>(id).map_or("", String::as_str);
    let mut graphs = Vec::new();
    filter.each_graph(report, |graph, _| {
        graphs.push(graph);
        Ok(())
    })?;
    if report.has_failed() || graphs.is_empty() {
        return Ok(());
    }
    if !filter.is_on("unpacked") {
        let gap = filter.given.get_one::<u16>("margin").copied().unwrap_or_default();
        pack_drawings(&mut graphs, text("array"), gap.into())?;
    }
    let (mut whole, has_renamed) = unite(&graphs)?;
    if has_renamed {
        report.warning("some nodes have the same name in several graphs, and were renamed");
    }
    rename(&mut whole, text("name"));
    for setting in filter.given.get_many::<String>("attribute").into_iter().flatten() {
        let (name, value) = setting.split_once('=').unwrap_or((setting, "true"));
        whole.attributes_mut().set(name, value);
    }
    if filter.is_on(VERBOSE) {
        report.line(format_args!("{} graphs with {} nodes", graphs.len(), whole.nodes().len()));
    }
    let mut output = Destination::new(filter.output_path().cloned());
    write(&whole, &mut output)?;
    output.commit()
}
