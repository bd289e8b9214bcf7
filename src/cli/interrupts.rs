//! Keeps Ctrl-C from ending the program while files are half replaced.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

#[derive(Default)]
struct Handlers {
    /// While this is set, a signal ends the program as it always does.
    may_end: Arc<AtomicBool>,
    /// The last signal that came, or 0.
    pending: Arc<AtomicUsize>,
}

/// Installed on first use. The work must be done even if that fails.
static HANDLERS: LazyLock<Mutex<Handlers>> = LazyLock::new(|| {
    let handlers = Handlers::default();
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_default(signal, handlers.may_end.clone()).ok();
        flag::register_usize(signal, handlers.pending.clone(), signal as usize).ok();
    }
    // With a handler, a write past `ulimit -f` fails as one to a full disk does.
    #[cfg(unix)]
    flag::register(signal_hook::consts::SIGXFSZ, Arc::default()).ok();
    Mutex::new(handlers)
});

/// Does `work`, on one thread at a time. A signal that comes meanwhile takes effect after it.
pub(super) fn deferred<T>(work: impl FnOnce() -> T) -> T {
    let handlers = HANDLERS.lock().unwrap_or_else(PoisonError::into_inner);
    handlers.may_end.store(false, Ordering::SeqCst);
    let outcome = work();
    handlers.may_end.store(true, Ordering::SeqCst);
    if let signal @ 1.. = handlers.pending.load(Ordering::SeqCst) {
        low_level::emulate_default_handler(signal as i32).ok();
    }
    outcome
}
