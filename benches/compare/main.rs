//! The benchmark: whole runs of the command, beside Graphviz's `dot` where that is installed.
//!
//! ```text
//! cargo bench                            every setup on generated graphs, and how they grow
//! cargo bench -- --full                  the same, up to 100,000 nodes
//! cargo bench -- --only dot,png FOLDER   two setups on the graphs in a folder
//! ```

#[path = "../../src/testing/families.rs"]
mod families;
mod measure;
mod setups;
mod tables;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::{Arg, ArgAction, Command, value_parser};

use families::Family;
use measure::Runner;
use setups::{SETUPS, Setup};

fn command() -> Command {
    let switch = |name: &'static str| Arg::new(name).long(name).action(ArgAction::SetTrue);
    Command::new("cargo bench --")
        .about("Measures time, memory and growth, and compares them with Graphviz's")
        .arg(
            Arg::new("folder")
                .num_args(0..)
                .value_parser(value_parser!(PathBuf))
                .help("Folders of .gv and .dot files, in place of generated graphs"),
        )
        .arg(
            Arg::new("only")
                .long("only")
                .value_name("SETUP")
                .value_delimiter(',')
                .value_parser(SETUPS.map(|setup| setup.name))
                .help("Run these setups alone"),
        )
        .arg(
            Arg::new("limit")
                .long("limit")
                .value_name("SECONDS")
                .default_value("30")
                .value_parser(value_parser!(u64))
                .help("Stop a run after this long"),
        )
        .arg(
            Arg::new("program")
                .long("program")
                .value_name("PATH")
                .default_value(env!("CARGO_BIN_EXE_orthodot"))
                .value_parser(value_parser!(PathBuf))
                .help("Measure another build"),
        )
        .arg(switch("full").help("Grow graphs to 100,000 nodes"))
        .arg(switch("bench").hide(true))
}

fn main() -> Result<()> {
    if let Some(outcome) = measure::supervise_if_asked() {
        return outcome;
    }
    let arguments = command().get_matches();
    let names: Vec<&String> = arguments.get_many("only").into_iter().flatten().collect();
    let chosen = |setup: &&Setup| names.is_empty() || names.iter().any(|name| *name == setup.name);
    let setups: Vec<&Setup> = SETUPS.iter().filter(chosen).collect();
    let program: &PathBuf = arguments.get_one("program").context("no program")?;
    let limit: &u64 = arguments.get_one("limit").context("no limit")?;
    let runner = Runner::new(program.clone(), Duration::from_secs(*limit));

    if let Some(folders) = arguments.get_many::<PathBuf>("folder") {
        for folder in folders {
            let title = folder.display().to_string();
            tables::comparison(&runner, &setups, &title, &graphs_in(folder)?)?;
        }
    } else {
        let generated = Generated(tempfile::tempdir()?);
        for nodes in [20, 300] {
            let files = Family::ALL.map(|family| generated.file(family, nodes));
            let files = files.into_iter().collect::<Result<Vec<_>>>()?;
            tables::comparison(&runner, &setups, &format!("{nodes} nodes"), &files)?;
        }
        tables::growth(&runner, &setups, &generated, arguments.get_flag("full"))?;
        if let Some(sfdp) = setups.iter().find(|setup| setup.name == "sfdp") {
            let file = generated.file(Family::Sparse, 10_000)?;
            tables::comparison(&runner, &[sfdp], "10,000 sparse nodes", &[file])?;
        }
        tables::grid_crossings(&runner, &setups, &generated)?;
    }
    let failures = runner.failures();
    ensure!(failures == 0, "{failures} of our runs failed or were stopped");
    Ok(())
}

/// A temporary folder for generated graphs.
struct Generated(tempfile::TempDir);

impl Generated {
    fn file(&self, family: Family, nodes: usize) -> Result<PathBuf> {
        let path = self.0.path().join(format!("{family:?}-{nodes}.gv"));
        if !path.exists() {
            std::fs::write(&path, family.dot(nodes, 1))?;
        }
        Ok(path)
    }
}

fn graphs_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir();
    let entries = entries.with_context(|| format!("cannot read {}", folder.display()))?;
    let paths = entries.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|e| e == "gv" || e == "dot"));
    ensure!(!paths.is_empty(), "no .gv or .dot file in {}", folder.display());
    paths.sort();
    Ok(paths)
}
