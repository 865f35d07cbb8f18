//! Axioms, clauses and literals. `str()` gives each in kb syntax.

use std::hash::{Hash, Hasher};

use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::value::values;

/// One statement of a knowledge base. Two are equal if they have the same clauses.
#[pyclass(frozen, eq, hash, module = "kbctl")]
#[derive(Clone)]
pub struct Axiom(pub kbctl_core::Axiom);

impl PartialEq for Axiom {
    fn eq(&self, other: &Self) -> bool {
        self.0.id() == other.0.id()
    }
}

impl Hash for Axiom {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.id().hash(state);
    }
}

#[pymethods]
impl Axiom {
    /// The hash that the command line knows it by.
    #[getter]
    fn id(&self) -> String {
        self.0.id().to_string()
    }

    /// The name that its author gave it.
    #[getter]
    fn label(&self) -> Option<&str> {
        self.0.label()
    }

    /// The file that it was read from.
    #[getter]
    fn file(&self) -> Option<&str> {
        self.0.source().map(|(file, _)| file)
    }

    /// The line of that file.
    #[getter]
    fn line(&self) -> Option<u32> {
        self.0.source().map(|(_, line)| line)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Axiom {}>", self.0)
    }
}

pub fn axioms(all: &[kbctl_core::Axiom]) -> Vec<Axiom> {
    all.iter().cloned().map(Axiom).collect()
}

/// A disjunction of literals. Equality ignores their order and the names of variables.
#[pyclass(frozen, subclass, eq, hash, module = "kbctl")]
#[derive(Clone)]
pub struct Clause(pub kbctl_core::Clause);

impl PartialEq for Clause {
    fn eq(&self, other: &Self) -> bool {
        self.0.id() == other.0.id()
    }
}

impl Hash for Clause {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.id().hash(state);
    }
}

#[pymethods]
impl Clause {
    /// Its literals. A contradiction has none.
    #[getter]
    fn literals(&self) -> Vec<Literal> {
        self.0.literals().iter().cloned().map(Literal).collect()
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
        Ok(format!("<{} {}>", this.get_type().name()?, this.get().0))
    }
}

/// A clause of an outline. A negative literal comes first.
#[pyclass(frozen, extends = Clause, module = "kbctl")]
pub struct Member(kbctl_core::OutlineKind);

impl Member {
    pub fn of(member: &kbctl_core::Member) -> PyClassInitializer<Self> {
        PyClassInitializer::from(Clause(member.clause().clone()))
            .add_subclass(Member(member.kind()))
    }
}

#[pymethods]
impl Member {
    /// "always", "never", "implies", "excludes", "either" or "inconsistent".
    #[getter]
    fn kind(&self) -> String {
        self.0.to_string()
    }
}

/// An atom or its negation.
#[pyclass(frozen, eq, hash, module = "kbctl")]
#[derive(PartialEq, Hash)]
pub struct Literal(kbctl_core::Literal);

#[pymethods]
impl Literal {
    /// Whether it is an atom rather than the negation of one.
    #[getter]
    fn positive(&self) -> bool {
        self.0.is_positive()
    }

    /// The name of its predicate.
    #[getter]
    fn predicate(&self) -> &str {
        self.0.predicate().name()
    }

    /// The arguments of its predicate.
    #[getter]
    fn arguments<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        values(py, self.0.arguments())
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Literal {}>", self.0)
    }
}
