//! From Rust's errors to the exceptions of `kbctl/_errors.py`. None of this needs the GIL.

use std::ffi::CString;

use kbctl_core::{Diagnostic, StopReason};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::{PyTypeInfo, import_exception};

import_exception!(kbctl._errors, InputError);
import_exception!(kbctl._errors, InputWarning);
import_exception!(kbctl._errors, InconsistentError);
import_exception!(kbctl._errors, IncompleteError);
import_exception!(kbctl._errors, StoreError);

/// A `PyErr` that `?` makes of the errors of the other crates.
pub struct Error(PyErr);

pub type Result<T> = std::result::Result<T, Error>;

impl From<PyErr> for Error {
    fn from(error: PyErr) -> Self {
        Error(error)
    }
}

impl From<Error> for PyErr {
    fn from(Error(error): Error) -> Self {
        error
    }
}

impl From<Diagnostic> for Error {
    fn from(it: Diagnostic) -> Self {
        let file = it.file().map(String::from);
        Error(InputError::new_err((it.to_string(), file, it.line(), it.column())))
    }
}

impl From<kbctl_core::Error> for Error {
    fn from(error: kbctl_core::Error) -> Self {
        match error {
            kbctl_core::Error::Storage(_) => Error(StoreError::new_err(error.to_string())),
            kbctl_core::Error::Interrupted => interrupted(),
            _ => input(error),
        }
    }
}

impl From<kbctl_store::Error> for Error {
    fn from(error: kbctl_store::Error) -> Self {
        match error {
            kbctl_store::Error::Invalid(_) => input(error),
            _ => Error(StoreError::new_err(error.to_string())),
        }
    }
}

pub fn input(message: impl ToString) -> Error {
    Error(InputError::new_err(message.to_string()))
}

pub fn interrupted() -> Error {
    Error(PyKeyboardInterrupt::new_err(()))
}

pub fn unknown(reason: StopReason) -> Error {
    let message = format!("it is not known whether this follows: {}", explained(reason));
    Error(IncompleteError::new_err((message, reason.to_string())))
}

/// Refuses a list that was `stopped_by` a limit, unless the caller takes a `partial` one.
pub fn check_complete(what: &str, stopped_by: Option<StopReason>, partial: bool) -> Result<()> {
    let Some(reason) = stopped_by.filter(|_| !partial) else { return Ok(()) };
    let cause = explained(reason);
    let message = format!("there may be more {what}: {cause}; partial=True gives those found");
    Err(Error(IncompleteError::new_err((message, reason.to_string()))))
}

fn explained(reason: StopReason) -> &'static str {
    match reason {
        StopReason::Effort => "the work budget ran out",
        StopReason::Timeout => "the time ran out",
        StopReason::Memory => "the bound on memory was reached",
        StopReason::Equality => "the consequences of `=` or of tests such as `<` cannot be listed",
        StopReason::Untranslated => "an axiom has no translation",
        _ => "the work was stopped",
    }
}

/// Issues each as an `InputWarning`, at the line that called into this module.
pub fn warn(py: Python<'_>, warnings: Vec<String>) -> PyResult<()> {
    for text in warnings {
        let text = CString::new(text.replace('\0', "\u{fffd}"))?;
        PyErr::warn(py, &InputWarning::type_object(py), &text, 1)?;
    }
    Ok(())
}
