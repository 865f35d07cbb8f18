//! Stores and `fork`, which is how `multiprocessing` may start its workers.
//!
//! A child inherits the files of an open database, whose lock then keeps everyone out for as long
//! as the child lives. It does not inherit sled's threads, and would wait for them for ever.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use pyo3::prelude::*;
use pyo3::types::IntoPyDict;

use crate::errors::{Result, StoreError};

/// The process that has sled's threads.
static OWNER: OnceLock<u32> = OnceLock::new();

/// The stores that have been used since the last fork.
static USED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Has the databases closed before each fork, on systems that can fork.
pub fn prepare(py: Python<'_>) -> PyResult<()> {
    if let Some(register) = py.import("os")?.getattr_opt("register_at_fork")? {
        let hooks = [("before", wrap_pyfunction!(close_databases, py)?)];
        register.call((), Some(&hooks.into_py_dict(py)?))?;
    }
    Ok(())
}

/// To be called before anything that may read or write the store at `path`.
pub fn announce(path: &Path) -> Result<()> {
    if *OWNER.get_or_init(std::process::id) != std::process::id() {
        let cause = "this process was forked from one that had opened a store, so it can use none";
        let advice = "start it with multiprocessing.get_context(\"spawn\")";
        return Err(StoreError::new_err(format!("{cause}; {advice}")).into());
    }
    used().insert(path.into());
    Ok(())
}

/// A database stays open for a while after use, unless another handle asks for it. That handle
/// closes it when it is dropped.
#[pyfunction]
fn close_databases(py: Python<'_>) {
    if OWNER.get() == Some(&std::process::id()) {
        let paths = std::mem::take(&mut *used());
        let close = |path| drop(kbctl_store::Store::open(path).and_then(|store| store.head()));
        py.detach(|| paths.into_iter().for_each(close));
    }
}

fn used() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    USED.lock().unwrap_or_else(PoisonError::into_inner)
}
