//! The time and peak memory of a whole process.
//!
//! The system reports only the greatest peak among a process's children, and counts the parent's
//! memory in it. So each measurement has a small parent of its own: this program, started again.

use std::cell::Cell;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

const SUPERVISE: &str = "--supervise";
/// A quick run is repeated, this often or for this long, and the best time counts.
const MOST_REPEATS: usize = 5;
const ENOUGH: Duration = Duration::from_millis(500);

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// `None` where the system does not tell.
    pub megabytes: Option<f64>,
    /// Whether it was stopped at the limit, and would have cost more.
    pub stopped: bool,
}

pub struct Runner {
    program: PathBuf,
    limit: Duration,
    has_graphviz: bool,
    failures: Cell<usize>,
}

impl Runner {
    pub fn new(program: PathBuf, limit: Duration) -> Self {
        // Our own link named `dot` answers `-V` as Graphviz does, but also knows `--version`.
        let ask = |flag: &str| Command::new("dot").arg(flag).stdin(Stdio::null()).output();
        let is_ours = ask("--version").is_ok_and(|out| out.stdout.starts_with(b"orthodot"));
        Self {
            program,
            limit,
            has_graphviz: !is_ours && ask("-V").is_ok_and(|out| out.status.success()),
            failures: Cell::new(0),
        }
    }

    /// `None` if the run failed or was stopped, which is reported.
    pub fn ours(&self, flags: &str, file: &Path) -> Result<Option<Cost>> {
        let cost = self.measure(&self.program, flags, file)?;
        let finished = cost.filter(|cost| !cost.stopped);
        if finished.is_none() {
            let what = if cost.is_some() { "stopped" } else { "failed" };
            eprintln!("{what}: orthodot {flags} {}", file.display());
            self.failures.set(self.failures.get() + 1);
        }
        Ok(finished)
    }

    /// `None` if Graphviz is not installed, or fails.
    pub fn graphviz(&self, flags: &str, file: &Path) -> Result<Option<Cost>> {
        match self.has_graphviz {
            true => self.measure(Path::new("dot"), flags, file),
            false => Ok(None),
        }
    }

    pub fn failures(&self) -> usize {
        self.failures.get()
    }

    /// Our `-Tmetrics` for a file.
    pub fn metrics(&self, flags: &str, file: &Path) -> Result<serde_json::Value> {
        let mut command = Command::new(&self.program);
        let output = command.args(flags.split(' ')).arg("-Tmetrics").arg(file).output()?;
        ensure!(output.status.success(), "{command:?} failed");
        Ok(serde_json::from_slice(&output.stdout)?)
    }

    fn measure(&self, program: &Path, flags: &str, file: &Path) -> Result<Option<Cost>> {
        let output = Command::new(std::env::current_exe()?)
            .args([SUPERVISE, &self.limit.as_secs().to_string()])
            .arg(program)
            .args(flags.split(' '))
            .arg(file)
            .stderr(Stdio::inherit())
            .output()?;
        ensure!(output.status.success(), "cannot run {}", program.display());
        let report: Option<(f64, Option<f64>, bool)> = serde_json::from_slice(&output.stdout)?;
        Ok(report.map(|(seconds, megabytes, stopped)| Cost { seconds, megabytes, stopped }))
    }
}

/// Acts as the small parent, if this program was started to be one.
pub fn supervise_if_asked() -> Option<Result<()>> {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    (arguments.first()? == SUPERVISE).then(|| supervise(&arguments[1..]))
}

fn supervise(arguments: &[OsString]) -> Result<()> {
    let [limit, program, flags @ ..] = arguments else {
        bail!("{SUPERVISE} needs a limit and a program");
    };
    let limit = Duration::from_secs(limit.to_str().context("the limit is no text")?.parse()?);
    let mut command = Command::new(program);
    command.args(flags).env_remove("ORTHODOT_FLAGS");
    command.stdout(Stdio::null()).stderr(Stdio::null());
    let (begun, mut best) = (Instant::now(), Duration::MAX);
    for _ in (0..MOST_REPEATS).take_while(|_| begun.elapsed() < ENOUGH) {
        let Some(time) = time(&mut command, limit)? else {
            println!("null");
            return Ok(());
        };
        best = best.min(time);
    }
    let report = (best.as_secs_f64(), peak_megabytes(), best >= limit);
    println!("{}", serde_json::to_string(&report)?);
    Ok(())
}

/// `None` if the command fails.
fn time(command: &mut Command, limit: Duration) -> Result<Option<Duration>> {
    let start = Instant::now();
    let mut child = command.spawn()?;
    while start.elapsed() < limit {
        if let Some(status) = child.try_wait()? {
            return Ok(status.success().then(|| start.elapsed()));
        }
        std::thread::sleep(start.elapsed() / 200);
    }
    child.kill()?;
    child.wait()?;
    Ok(Some(limit))
}

#[cfg(unix)]
fn peak_megabytes() -> Option<f64> {
    use nix::sys::resource::{UsageWho, getrusage};
    let unit = if cfg!(target_vendor = "apple") { 1.0 } else { 1024.0 };
    Some(getrusage(UsageWho::RUSAGE_CHILDREN).ok()?.max_rss() as f64 * unit / 1e6)
}

#[cfg(not(unix))]
fn peak_megabytes() -> Option<f64> {
    None
}
