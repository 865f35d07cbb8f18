//! Between terms and Python's values. A name is a `str` and a number a number, in both directions.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFloat, PyInt, PyString, PyTuple};

use crate::errors::{Error, Result};

/// A term that is no plain name or number. `str()` gives it in kb syntax.
#[pyclass(frozen, eq, hash, module = "kbctl")]
#[derive(PartialEq, Hash)]
pub struct Term(kbctl_core::Term);

#[pymethods]
impl Term {
    /// "variable", which stands for anything; "function"; or "object", a name in double quotes.
    #[getter]
    fn kind(&self) -> &'static str {
        match self.0.symbol() {
            None => "variable",
            Some(symbol) if symbol.is_distinct_object() => "object",
            Some(_) => "function",
        }
    }

    /// The name of the variable, function or object.
    #[getter]
    fn name(&self) -> &str {
        self.0.symbol().map(|symbol| symbol.name()).or(self.0.variable_name()).unwrap_or_default()
    }

    /// The arguments of a function.
    #[getter]
    fn arguments<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        values(py, self.0.arguments())
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Term {}>", self.0)
    }
}

pub fn values<'py>(
    py: Python<'py>,
    terms: impl Iterator<Item = kbctl_core::Term>,
) -> PyResult<Bound<'py, PyTuple>> {
    PyTuple::new(py, terms.map(|term| value(py, term)).collect::<PyResult<Vec<_>>>()?)
}

pub fn value(py: Python<'_>, term: kbctl_core::Term) -> PyResult<Bound<'_, PyAny>> {
    match term.symbol().filter(|symbol| symbol.arity() == 0 && !symbol.is_distinct_object()) {
        Some(symbol) if symbol.is_number() => number(py, symbol.name(), &term),
        Some(symbol) => Ok(PyString::new(py, symbol.name()).into_any()),
        None => Ok(Bound::new(py, Term(term))?.into_any()),
    }
}

/// A `float` only if that would be taken back as the same number.
fn number<'py>(
    py: Python<'py>,
    numeral: &str,
    term: &kbctl_core::Term,
) -> PyResult<Bound<'py, PyAny>> {
    if !numeral.contains(['.', '/']) {
        return py.get_type::<PyInt>().call1((numeral,));
    }
    match numeral.parse().ok().filter(|&float| of_float(float).is_ok_and(|it| it == *term)) {
        Some(float) => Ok(PyFloat::new(py, float).into_any()),
        None => py.import("fractions")?.call_method1("Fraction", (numeral,)),
    }
}

/// The shortest decimal that rounds to it, which is what Python prints.
fn of_float(float: f64) -> Result<kbctl_core::Term> {
    Ok(kbctl_core::Term::number(&format!("{float:e}"))?)
}

pub fn term(value: &Bound<'_, PyAny>) -> Result<kbctl_core::Term> {
    if let Ok(name) = value.cast::<PyString>() {
        return Ok(kbctl_core::Term::constant(name.to_str()?)?);
    } else if let Ok(float) = value.cast::<PyFloat>() {
        return of_float(float.value());
    } else if let Ok(term) = value.cast::<Term>() {
        return Ok(term.get().0.clone());
    } else if value.is_instance_of::<PyBool>() {
        return Err(wrong_type("a str or a number", value));
    } else if let Ok(integer) = value.extract::<i64>() {
        return Ok(integer.into());
    }
    let is_a = |module, class| value.is_instance(&value.py().import(module)?.getattr(class)?);
    if is_a("numbers", "Real")? || is_a("decimal", "Decimal")? {
        return Ok(kbctl_core::Term::number(value.str()?.to_str()?)?);
    }
    Err(wrong_type("a str or a number", value))
}

pub fn wrong_type(expected: &str, found: &Bound<'_, PyAny>) -> Error {
    let described = |name| PyTypeError::new_err(format!("expected {expected}, found {name}"));
    found.get_type().name().map_or_else(|error| error, described).into()
}
