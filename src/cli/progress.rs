//! A line on the terminal that shows that slow work is still going on.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use orthodot::{Progress, Stage};

const PATIENCE: Duration = Duration::from_secs(2);
const TICK: Duration = Duration::from_millis(250);

/// Does `work`. If that takes long, a terminal shows `status` and the time meanwhile.
pub(super) fn showing<T>(status: impl Fn() -> String + Send, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    std::thread::scope(|scope| {
        let (_working, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            let (start, mut wait, mut width) = (Instant::now(), PATIENCE, 0);
            while finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let line = format!("{}: {} s", status(), start.elapsed().as_secs());
                (wait, width) = (TICK, width.max(line.len()));
                write!(io::stderr(), "{line:width$}\r").ok();
            }
            if width > 0 {
                write!(io::stderr(), "{:width$}\r", "").ok();
            }
        });
        work()
    })
}

pub(super) fn of_layout(progress: &Progress, nodes: usize, edges: usize) -> String {
    let stage = match progress.stage() {
        Stage::Measuring => "measuring",
        Stage::Placing => "placing",
        Stage::Routing => "routing",
        _ => "labelling",
    };
    format!(
        "Laying out {nodes} nodes and {edges} edges, {stage} ({:.0}%)",
        100.0 * progress.share_done()
    )
}
