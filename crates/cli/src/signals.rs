//! The signals that end a process, and the one for a file that grows past its limit.
//!
//! The store survives a kill at any moment, so a signal simply ends the process, wherever it is,
//! once half-written files are removed. Only during a commit is Ctrl-C ignored: the user should
//! hear of a change that took place.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag};

static INTERRUPTIBLE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));

/// A handler that cannot be installed leaves the default action, which is safe too.
#[cfg(unix)]
pub fn install() {
    use consts::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    // With any handler, the write fails with an error instead of killing the process.
    let _ = flag::register(consts::SIGXFSZ, Arc::default());
    let Ok(mut signals) = Signals::new([0; 0]) else { return };
    let handle = signals.handle();
    let watch = move || {
        let ends = |&signal: &i32| signal != SIGINT || INTERRUPTIBLE.load(Ordering::SeqCst);
        if let Some(signal) = signals.forever().find(ends) {
            kbctl_store::discard_drafts();
            let _ = emulate_default_handler(signal);
        }
    };
    if std::thread::Builder::new().stack_size(128 << 10).spawn(watch).is_ok() {
        let ending = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
        ending.into_iter().filter(is_heeded()).for_each(|signal| drop(handle.add_signal(signal)));
    }
}

#[cfg(not(unix))]
pub fn install() {
    let _ = flag::register_conditional_default(consts::SIGINT, INTERRUPTIBLE.clone());
}

/// Tells the signals that the parent has not set to be ignored, as `nohup` and a script's `&` do.
/// Only Linux says so without `unsafe`. Elsewhere, those that are usually ignored are left alone.
#[cfg(unix)]
fn is_heeded() -> impl Fn(&i32) -> bool {
    use std::io::IsTerminal;

    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    move |&signal| match ignored {
        Some(mask) => mask >> (signal - 1) & 1 == 0,
        None if signal == consts::SIGINT => std::io::stdin().is_terminal(),
        None => signal == consts::SIGTERM,
    }
}

/// Runs `commit`, ignoring Ctrl-C meanwhile.
pub fn uninterrupted<T>(commit: impl FnOnce() -> T) -> T {
    INTERRUPTIBLE.store(false, Ordering::SeqCst);
    let result = commit();
    INTERRUPTIBLE.store(true, Ordering::SeqCst);
    result
}
