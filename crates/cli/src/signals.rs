//! Ctrl-C, and the signal for a file that grows past its limit.
//!
//! The store survives a kill at any moment, so Ctrl-C simply ends the process, wherever it is. Only
//! once a commit has begun is it ignored: the user should hear of a change that took place.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag};

static INTERRUPTIBLE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));

/// A handler that cannot be installed leaves the default action, which is safe too.
pub fn install() {
    let _ = flag::register_conditional_default(consts::SIGINT, INTERRUPTIBLE.clone());
    // With any handler, the write fails with an error instead of killing the process.
    #[cfg(unix)]
    let _ = flag::register(consts::SIGXFSZ, Arc::default());
}

/// Runs `commit`, ignoring Ctrl-C meanwhile.
pub fn uninterrupted<T>(commit: impl FnOnce() -> T) -> T {
    INTERRUPTIBLE.store(false, Ordering::SeqCst);
    let result = commit();
    INTERRUPTIBLE.store(true, Ordering::SeqCst);
    result
}
