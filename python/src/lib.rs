//! `kbctl._kbctl`: the public API of `kbctl-core` and `kbctl-store`, as Python classes.
//!
//! The doc comments of the classes and methods are what `help()` shows. Their types are in
//! `kbctl/_kbctl.pyi`, which a test holds against this module.

mod answers;
mod errors;
mod fork;
mod input;
mod knowledge_base;
mod listing;
mod logic;
mod store;
mod value;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _kbctl {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        answers::{Answer, Diff, Explanation, Step, Summary},
        input::read,
        knowledge_base::KnowledgeBase,
        listing::{Answers, Clauses},
        logic::{Axiom, Clause, Literal, Member},
        store::{Snapshot, Store},
        value::Term,
        work::Limits,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::fork::prepare(module.py())
    }

    /// Runs the command line, and gives its exit code. It takes over the process's signals.
    #[pyfunction]
    fn run(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| kbctl::run(arguments))
    }
}
