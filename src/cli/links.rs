//! `--install-links`: makes Graphviz's program names start this program.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, bail};

use super::job::Job;
use super::report::Report;
use super::{filters, flags};

/// The names that callers start. With one of them missing, the links would not stand in for Graphviz.
const ESSENTIAL: [&str; 9] =
    ["dot", "neato", "fdp", "sfdp", "twopi", "circo", "osage", "patchwork", "unflatten"];

pub(super) fn programs() -> impl Iterator<Item = &'static str> {
    ESSENTIAL.into_iter().chain(filters::names().filter(|name| !ESSENTIAL.contains(name)))
}

/// How a script passes on its own name, since a POSIX shell cannot set that of the program it starts.
pub(super) const ACT_AS: &str = "--act-as=";

const SCRIPT_START: &str = "#!/bin/sh\n# Made by orthodot --install-links.\n";

/// Makes every essential link or none, and the others where their names are free.
/// With `fixed` flags they are scripts.
pub(super) fn install(directory: &Path, fixed: &[PathBuf], report: &mut Report) -> Result<()> {
    let fixed: Vec<String> = fixed.iter().map(|word| word.display().to_string()).collect();
    let no_flags = flags::parse([""; 0])?;
    Job::new("dot", &no_flags, Some(&flags::parse_defaults(&fixed)?), &mut Report::default())?;

    let program = env::current_exe().context("could not find this program's own file")?;
    let path_of = |name: &str| directory.join(name).with_extension(env::consts::EXE_EXTENSION);
    let is_foreign = |path: PathBuf| path.symlink_metadata().is_ok() && !is_ours(&path, &program);
    let (taken, names): (Vec<_>, Vec<_>) = programs().partition(|name| is_foreign(path_of(name)));
    for name in taken {
        let path = path_of(name);
        if ESSENTIAL.contains(&name) {
            bail!("{} is another program; no links were made", path.display());
        }
        report.warning(format_args!("{} is another program, and was left alone", path.display()));
    }
    fs::create_dir_all(directory)
        .with_context(|| format!("could not make {}", directory.display()))?;
    for &name in &names {
        let path = &path_of(name);
        fs::remove_file(path).ok();
        let made = if fixed.is_empty() {
            link(&program, path)
        } else {
            write_script(&script(&program, name, &fixed)?, path)
        };
        made.with_context(|| format!("could not make {}", path.display()))?;
    }
    Ok(writeln!(io::stdout(), "Made {} in {}", names.join(", "), directory.display())?)
}

/// Whether an earlier `--install-links` made this file, perhaps from another copy of the program.
fn is_ours(path: &Path, program: &Path) -> bool {
    match fs::read_link(path) {
        Ok(target) => {
            target == program || target.file_stem().is_some_and(|name| name == "orthodot")
        }
        Err(_) => {
            path.is_file()
                && fs::read(path).is_ok_and(|bytes| {
                    bytes.starts_with(SCRIPT_START.as_bytes())
                        || fs::read(program).is_ok_and(|own| own == bytes)
                })
        }
    }
}

/// The fixed flags come first in the variable, so that the user's own beat them.
fn script(program: &Path, name: &str, fixed: &[String]) -> Result<String> {
    let program = shlex::try_quote(program.to_str().context("this program's path is not UTF-8")?)?;
    let fixed = shlex::try_join(fixed.iter().map(String::as_str))?;
    let (variable, fixed) = (flags::ENVIRONMENT, shlex::try_quote(&fixed)?);
    Ok(format!(
        "{SCRIPT_START}{variable}={fixed}\" ${variable}\"\nexport {variable}\nexec {program} {ACT_AS}{name} \"$@\"\n"
    ))
}

#[cfg(unix)]
fn link(program: &Path, path: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(program, path)
}

#[cfg(not(unix))]
fn link(program: &Path, path: &Path) -> io::Result<()> {
    fs::hard_link(program, path).or_else(|_| fs::copy(program, path).map(drop))
}

#[cfg(unix)]
fn write_script(script: &str, path: &Path) -> io::Result<()> {
    use std::os::unix::fs::OpenOptionsExt;
    let mut file = fs::File::options().write(true).create_new(true).mode(0o755).open(path)?;
    file.write_all(script.as_bytes())
}

#[cfg(not(unix))]
fn write_script(_: &str, _: &Path) -> io::Result<()> {
    Err(io::Error::other("fixed flags need a POSIX shell; set ORTHODOT_FLAGS instead"))
}
