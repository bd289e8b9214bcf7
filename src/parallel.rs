//! The one place that uses threads. Results never depend on whether it does.

use std::sync::atomic;

#[cfg(not(target_family = "wasm"))]
use rayon::prelude::*;

#[cfg_attr(target_family = "wasm", allow(dead_code))]
static ENLISTS_CALLER: atomic::AtomicBool = atomic::AtomicBool::new(false);

/// Makes the thread that first needs the pool one of its workers. That saves it waiting for them to
/// wake, and reuses its memory; but it lasts, so only the owner of the process may ask for it.
#[cfg(feature = "cli")]
pub(crate) fn enlist_caller() {
    ENLISTS_CALLER.store(true, atomic::Ordering::Relaxed);
}

/// Maps items in their order, on all cores if the work `is_large` enough to pay for starting threads.
pub(crate) fn map<T: Send, R: Send>(
    is_large: bool,
    items: impl IntoIterator<Item = T>,
    each: impl Fn(T) -> R + Sync + Send,
) -> Vec<R> {
    #[cfg(not(target_family = "wasm"))]
    if is_large && has_threads() {
        return items.into_iter().collect::<Vec<T>>().into_par_iter().map(each).collect();
    }
    let _ = is_large;
    items.into_iter().map(each).collect()
}

/// Runs two jobs, side by side if the work `is_large`.
pub(crate) fn join<A: Send, B: Send>(
    is_large: bool,
    one: impl FnOnce() -> A + Send,
    other: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(not(target_family = "wasm"))]
    if is_large && has_threads() {
        return rayon::join(one, other);
    }
    let _ = is_large;
    (one(), other())
}

/// Rayon panics where the system refuses a thread, as a tight sandbox does, so this asks first.
#[cfg(not(target_family = "wasm"))]
fn has_threads() -> bool {
    use std::error::Error;
    static STARTED: std::sync::OnceLock<bool> = std::sync::OnceLock::new();
    // An error without a cause says that the embedding program has started the pool already.
    *STARTED.get_or_init(|| {
        let pool = rayon::ThreadPoolBuilder::new();
        let pool = if ENLISTS_CALLER.load(atomic::Ordering::Relaxed) {
            pool.use_current_thread()
        } else {
            pool
        };
        pool.build_global().err().is_none_or(|error| error.source().is_none())
    })
}
