//! The user's limits on computing. Each engine's own constants are in its `tuning`.
//!
//! The user's [`Limits`] become an [`Allowance`] when an operation starts, and each engine call
//! draws a [`Budget`] from that. Budgets count work, not time, so a result can be reproduced.

mod budget;
mod status;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

pub(crate) use budget::{Allowance, Budget, Meter, POLL_INTERVAL, Task, within};
pub use status::{Reason, Status, StopReason};

type Observer = Arc<dyn Fn(&Progress<'_>) + Send + Sync>;

/// What an operation is doing.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// A method has started or stopped.
    Phase(&'a str),
    /// A step of INCRPI. Reported only under [`Limits::with_trace`].
    Step(&'a str),
}

/// How far an operation may go before it settles for a partial result or "unknown".
///
/// ```
/// use std::time::Duration;
/// let limits = kbctl_core::Limits::default().with_timeout(Duration::from_secs(5));
/// assert_eq!(limits.effort(), kbctl_core::Limits::DEFAULT_EFFORT);
/// ```
#[derive(Clone)]
pub struct Limits {
    effort: u64,
    timeout: Option<Duration>,
    max_memory: u64,
    threads: Option<usize>,
    interrupt: Option<Arc<AtomicBool>>,
    observer: Option<Observer>,
    trace: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            effort: Self::DEFAULT_EFFORT,
            timeout: None,
            max_memory: 3 << 30,
            threads: None,
            interrupt: None,
            observer: None,
            trace: false,
        }
    }
}

impl Limits {
    /// The work budget unless another is given.
    pub const DEFAULT_EFFORT: u64 = 1000;

    /// The work budget.
    pub fn effort(&self) -> u64 {
        self.effort
    }

    /// Sets the work budget: twice the effort allows twice the work.
    #[must_use]
    pub fn with_effort(self, effort: u64) -> Self {
        Limits { effort, ..self }
    }

    /// Stops each operation after this long. There is no timeout by default.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Limits { timeout: Some(timeout), ..self }
    }

    /// Bounds the engines' tables, in bytes. The default is 3 GiB.
    #[must_use]
    pub fn with_max_memory(self, bytes: u64) -> Self {
        Limits { max_memory: bytes, ..self }
    }

    /// Uses at most this many threads. The default is one a core. Results do not depend on it.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Limits { threads: Some(threads.max(1)), ..self }
    }

    /// Gives up soon after `flag` becomes true.
    #[must_use]
    pub fn with_interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Limits { interrupt: Some(flag), ..self }
    }

    /// Tells `observer` what is going on, possibly from several threads.
    #[must_use]
    pub fn with_observer(self, observer: impl Fn(&Progress<'_>) + Send + Sync + 'static) -> Self {
        Limits { observer: Some(Arc::new(observer)), ..self }
    }

    /// Also tells the observer each step of INCRPI, which is slow.
    #[must_use]
    pub fn with_trace(self, trace: bool) -> Self {
        Limits { trace, ..self }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("effort", &self.effort)
            .field("timeout", &self.timeout)
            .field("max_memory", &self.max_memory)
            .finish_non_exhaustive()
    }
}
