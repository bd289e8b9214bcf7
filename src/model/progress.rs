//! Watching a layout from another thread, and stopping it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize, Ordering::Relaxed};

/// A handle on a layout that is under way. Clones refer to the same layout.
///
/// ```
/// use orthodot::{Drawing, ErrorKind, Options, Progress};
///
/// let progress = Progress::new();
/// let options = Options::new().progress(progress.clone());
/// progress.cancel(); // usually from another thread
/// let error = Drawing::new("graph { a -- b }".parse()?, &options).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Cancelled);
/// # Ok::<(), orthodot::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    is_cancelled: Arc<AtomicBool>,
    stage: AtomicU8,
    done: AtomicUsize,
    total: AtomicUsize,
}

/// What a layout is busy with. Unconnected parts may each be placed and routed in turn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Labels and shapes get their sizes.
    Measuring,
    /// Nodes and clusters get their places.
    Placing,
    /// Edges get their routes.
    Routing,
    /// Labels get their places.
    Labelling,
    /// The drawing is ready.
    Done,
}

impl Progress {
    /// A handle for [`Options::progress`](crate::Options::progress).
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the layout fail with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled) as soon as
    /// the phase that is running ends. Later layouts with this handle fail at once.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Relaxed)
    }

    /// The stage that began last.
    pub fn stage(&self) -> Stage {
        use Stage::{Done, Labelling, Measuring, Placing, Routing};
        [Measuring, Placing, Routing, Labelling, Done][usize::from(self.0.stage.load(Relaxed))]
    }

    /// From 0 to 1. It counts the stages that each node and edge has been through, and not time.
    pub fn share_done(&self) -> f64 {
        match self.stage() {
            Stage::Done => 1.0,
            _ => self.0.done.load(Relaxed) as f64 / self.0.total.load(Relaxed).max(1) as f64,
        }
    }

    /// A handle for work that is done over again: it is cancelled with this one, but counts apart.
    pub(crate) fn for_retry(&self) -> Self {
        Self(Arc::new(State { is_cancelled: self.0.is_cancelled.clone(), ..State::default() }))
    }

    /// A layout of so many nodes and edges begins.
    pub(crate) fn begin(&self, size: usize) {
        self.0.done.store(0, Relaxed);
        self.0.total.store(size * Stage::Done as usize, Relaxed);
        self.enter(Stage::Measuring);
    }

    pub(crate) fn enter(&self, stage: Stage) {
        self.0.stage.store(stage as u8, Relaxed);
    }

    /// Does one stage for so many nodes and edges.
    pub(crate) fn run<T>(&self, stage: Stage, size: usize, work: impl FnOnce() -> T) -> T {
        self.enter(stage);
        let result = work();
        self.0.done.fetch_add(size, Relaxed);
        result
    }
}
