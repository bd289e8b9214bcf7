//! The command line, in Graphviz's spelling.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use clap_complete::Shell;

pub(super) const FORMAT: &str = "format";
pub(super) const OUTPUT: &str = "output";
pub(super) const NAME_OUTPUTS: &str = "name-outputs";
pub(super) const ENGINE: &str = "engine";
pub(super) const GRAPH: &str = "graph";
pub(super) const NODE: &str = "node";
pub(super) const EDGE: &str = "edge";
pub(super) const ALL: &str = "all";
pub(super) const KEEP: &str = "keep";
pub(super) const SCALE: &str = "scale";
pub(super) const INVERT_Y: &str = "invert-y";
pub(super) const SKETCH: &str = "sketch";
pub(super) const SAFE: &str = "safe";
pub(super) const QUIET: &str = "quiet";
pub(super) const VERBOSE: &str = "verbose";
pub(super) const GRAPHVIZ_VERSION: &str = "graphviz-version";
pub(super) const VERSION: &str = "version";
pub(super) const FILE_PATH: &str = "filepath";
const CONFIGURE: &str = "configure";
const INPUTS: &str = "inputs";
const INSTALL_LINKS: &str = "install-links";
const COMPLETIONS: &str = "completions";

/// Holds flags for every run. The command line beats them.
pub(super) const ENVIRONMENT: &str = "ORTHODOT_FLAGS";

const EXAMPLES: &str = "\
Examples:
  orthodot -Tsvg graph.gv -o graph.svg      draw a file
  orthodot graph.graphml -o graph.png       the format follows from the name
  orthodot -Kgrid -Tpdf -O *.gv             orthogonal drawings of many files
  orthodot -Gsplines=ortho -Tsvg < graph.gv layers with orthogonal edges
  orthodot --install-links ~/bin            stand in for dot, neato and the rest

ORTHODOT_FLAGS holds flags for every run. The manual page is orthodot(1).";

fn command() -> Command {
    Command::new("orthodot")
        .version(super::VERSION)
        .about("Draws DOT and GraphML graphs. It takes the flags of Graphviz's dot.")
        .after_help(EXAMPLES)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .args_override_self(true)
        .arg(
            Arg::new(INPUTS)
                .value_name("FILE")
                .action(ArgAction::Append)
                .value_parser(value_parser!(PathBuf))
                .help("DOT or GraphML files; standard input if there is none"),
        )
        .next_help_heading("Output")
        .args(output_flags())
        .next_help_heading("Layout")
        .args(layout_flags())
        .next_help_heading("Other")
        .args(other_flags())
        .args(ignored_flags())
}

fn output_flags() -> [Arg; 4] {
    [
        repeated(FORMAT, 'T', "FORMAT").help("svg, png, pdf, json, dot and more; -T? lists them"),
        repeated(OUTPUT, 'o', "FILE")
            .value_parser(value_parser!(PathBuf))
            .help("Write to FILE; the first -o takes the first -T, and so on"),
        switch(NAME_OUTPUTS).short('O').help("Name each output after its input: graph.gv.svg"),
        switch(INVERT_Y).short('y').help("Measure y from the top in dot, json and plain"),
    ]
}

fn layout_flags() -> [Arg; 8] {
    [
        Arg::new(ENGINE)
            .short('K')
            .value_name("ENGINE")
            .help("dot, grid, partition, neato and more; -K? lists them"),
        repeated(GRAPH, 'G', "NAME=VALUE").help("Set an attribute of the graph"),
        repeated(NODE, 'N', "NAME=VALUE").help("Set a default for nodes"),
        repeated(EDGE, 'E', "NAME=VALUE").help("Set a default for edges"),
        repeated(ALL, 'A', "NAME=VALUE").help("Set all three"),
        attached(KEEP, 'n', "LEVEL", "1")
            .value_parser(value_parser!(u32))
            .help("Keep the nodes' positions; -n2 keeps the edges' too"),
        attached(SCALE, 's', "SCALE", "72")
            .value_parser(value_parser!(f64))
            .help("Positions in the input have SCALE units to the inch; -s is -s72"),
        path(SKETCH, "FILE").help("Start -Ksketch-ortho from the positions in FILE"),
    ]
}

fn other_flags() -> [Arg; 9] {
    [
        switch(SAFE)
            .long(SAFE)
            .help("For graphs from strangers: no images, scripts or style sheets"),
        path(FILE_PATH, "DIRS").help("Seek images in these folders alone"),
        attached(QUIET, 'q', "LEVEL", "1").help("Print no warnings"),
        attached(VERBOSE, 'v', "LEVEL", "1").help("Print sizes, times and misspelt attributes"),
        path(INSTALL_LINKS, "DIR")
            .value_hint(ValueHint::DirPath)
            .help("Make dot, neato and the rest in DIR; flags after -- are fixed in them"),
        Arg::new(COMPLETIONS)
            .long(COMPLETIONS)
            .value_name("SHELL")
            .value_parser(value_parser!(Shell))
            .hide_possible_values(true)
            .help("Print completions for bash, elvish, fish, powershell or zsh"),
        switch(GRAPHVIZ_VERSION)
            .short('V')
            .help("Print the version line that callers of dot expect"),
        switch(VERSION).long(VERSION).help("Print the version"),
        Arg::new("help")
            .short('h')
            .short_alias('?')
            .long("help")
            .action(ArgAction::Help)
            .help("Print this help"),
    ]
}

/// Graphviz's flags for its plug-ins, its memory test and the inner workings of its engines.
fn ignored_flags() -> [Arg; 6] {
    let flags = [
        repeated("library", 'l', "FILE"),
        repeated("fdp-setting", 'L', "SETTING"),
        attached("memory-test", 'm', "COUNT", "1"),
        switch(CONFIGURE).short('c'),
        switch("reduce").short('x'),
        switch("plugins").short('P'),
    ];
    flags.map(|flag| flag.hide(true))
}

fn switch(id: &'static str) -> Arg {
    Arg::new(id).action(ArgAction::SetTrue)
}

fn repeated(id: &'static str, letter: char, value: &'static str) -> Arg {
    Arg::new(id).short(letter).value_name(value).action(ArgAction::Append)
}

fn path(id: &'static str, value: &'static str) -> Arg {
    Arg::new(id).long(id).value_name(value).value_parser(value_parser!(PathBuf))
}

/// A flag whose value, if it has one, is in the same word: `-n` or `-n2`.
fn attached(id: &'static str, letter: char, value: &'static str, default: &'static str) -> Arg {
    let flag = Arg::new(id).short(letter).value_name(value);
    flag.num_args(0..=1).require_equals(true).default_missing_value(default)
}

/// `-n2` as `-n=2`, which is how clap tells an optional value from a file name.
fn with_equals(word: OsString) -> OsString {
    match word.to_str().map(|text| (text, text.as_bytes())) {
        Some((text, [b'-', b'n' | b's' | b'q' | b'v' | b'm', b'0'..=b'9' | b'.', ..])) => {
            format!("{}={}", &text[..2], &text[2..]).into()
        }
        _ => word,
    }
}

pub(super) fn parse(words: impl IntoIterator<Item = impl Into<OsString>>) -> Result<ArgMatches> {
    let mut flags_ended = false;
    let words = words.into_iter().map(Into::into).map(|word: OsString| {
        flags_ended |= word == "--";
        if flags_ended { word } else { with_equals(word) }
    });
    Ok(command().no_binary_name(true).try_get_matches_from(words)?)
}

/// Flags that stand for every run, which may say how to draw but not what or where.
pub(super) fn parse_defaults(words: &[String]) -> Result<ArgMatches> {
    let defaults = parse(words)?;
    let is_given = |id| defaults.value_source(id) == Some(clap::parser::ValueSource::CommandLine);
    let per_run =
        [INPUTS, OUTPUT, NAME_OUTPUTS, INSTALL_LINKS, COMPLETIONS, GRAPHVIZ_VERSION, VERSION];
    if per_run.into_iter().any(is_given) {
        bail!("only flags that say how to draw can stand for every run: no files, -o, -O or -V");
    }
    Ok(defaults)
}

pub(super) fn from_environment() -> Result<Option<ArgMatches>> {
    let Some(text) = std::env::var_os(ENVIRONMENT) else {
        return Ok(None);
    };
    let words = text.to_str().and_then(shlex::split);
    let words = words.context("not UTF-8, or a quote is not closed");
    let defaults = words.and_then(|words| parse_defaults(&words));
    defaults.map(Some).context(ENVIRONMENT)
}

pub(super) fn inputs(given: &ArgMatches) -> Vec<PathBuf> {
    given.get_many(INPUTS).into_iter().flatten().cloned().collect()
}

/// The `dot -c` of install scripts, after which Graphviz reads no input.
pub(super) fn only_configures(given: &ArgMatches) -> bool {
    given.get_flag(CONFIGURE) && !given.contains_id(INPUTS)
}

pub(super) fn link_directory(given: &ArgMatches) -> Option<&PathBuf> {
    given.get_one(INSTALL_LINKS)
}

/// The completion script, if one was asked for.
pub(super) fn completions(given: &ArgMatches) -> Option<Vec<u8>> {
    let shell = *given.get_one::<Shell>(COMPLETIONS)?;
    let mut command = command()
        .mut_arg(FORMAT, |flag| flag.value_parser(orthodot::Format::names().collect::<Vec<_>>()))
        .mut_arg(ENGINE, |flag| flag.value_parser(super::job::ENGINES));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "orthodot", &mut script);
    Some(script)
}
