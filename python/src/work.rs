//! Running an operation without the GIL, so that Ctrl-C can stop it.
//!
//! Python runs signal handlers only when its main thread asks for that. So the operation gets a
//! thread of its own, and the caller's thread asks now and then.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::{self, Result};

const POLL: Duration = Duration::from_millis(25);

/// As much stack as a main thread usually has.
const STACK: usize = 8 << 20;

/// How far an operation may go: a work budget, seconds, and bytes for the engines' tables.
#[pyclass(frozen, module = "kbctl")]
pub struct Limits(kbctl_core::Limits);

#[pymethods]
impl Limits {
    #[new]
    #[pyo3(signature = (*, effort=None, timeout=None, max_memory=None))]
    fn new(effort: Option<u64>, timeout: Option<f64>, max_memory: Option<u64>) -> PyResult<Self> {
        let timeout = timeout.map(Duration::try_from_secs_f64).transpose();
        let timeout = timeout.map_err(|_| PyValueError::new_err("expected a number of seconds"))?;
        let mut limits = kbctl_core::Limits::default();
        limits = effort.into_iter().fold(limits, kbctl_core::Limits::with_effort);
        limits = timeout.into_iter().fold(limits, kbctl_core::Limits::with_timeout);
        Ok(Limits(max_memory.into_iter().fold(limits, kbctl_core::Limits::with_max_memory)))
    }

    fn __repr__(&self) -> String {
        format!("<kbctl.{:?}>", self.0)
    }
}

/// What an operation is given.
pub struct Work {
    pub limits: kbctl_core::Limits,
    /// They are issued when it has ended.
    pub warnings: Vec<String>,
    interrupted: Arc<AtomicBool>,
}

impl Work {
    pub fn check_interrupt(&self) -> Result<()> {
        if self.interrupted.load(Ordering::Relaxed) { Err(errors::interrupted()) } else { Ok(()) }
    }

    /// Waits until `attempt` gives something, or for Ctrl-C.
    pub fn wait_for<T>(&self, mut attempt: impl FnMut() -> Result<Option<T>>) -> Result<T> {
        let mut pause = Duration::from_micros(50);
        loop {
            if let Some(found) = attempt()? {
                return Ok(found);
            }
            self.check_interrupt()?;
            std::thread::sleep(pause);
            pause = POLL.min(2 * pause);
        }
    }
}

/// If a signal handler raises, `operation` is told to stop, and that is raised once it has.
pub fn run<T: Send>(
    py: Python<'_>,
    limits: Option<&Limits>,
    operation: impl FnOnce(&mut Work) -> Result<T> + Send,
) -> Result<T> {
    let interrupted = Arc::new(AtomicBool::new(false));
    let limits =
        limits.map(|it| it.0.clone()).unwrap_or_default().with_interrupt(interrupted.clone());
    let mut work = Work { limits, warnings: Vec::new(), interrupted: interrupted.clone() };
    let result = py.detach(|| {
        std::thread::scope(|scope| -> PyResult<_> {
            let (running, ended) = mpsc::sync_channel::<()>(0);
            let work = &mut work;
            let thread =
                std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                    let _running = running;
                    operation(work)
                })?;
            while ended.recv_timeout(POLL) == Err(mpsc::RecvTimeoutError::Timeout) {
                let handled = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
                handled.inspect_err(|_| interrupted.store(true, Ordering::Relaxed))?;
            }
            Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    })?;
    errors::warn(py, work.warnings)?;
    result
}
