//! Lists that become Python objects only as they are iterated over. Primes are not even held.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use kbctl_core::{Count, Instances, Outline, Primes, StopReason};
use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt};

use crate::errors::Result;
use crate::fork;
use crate::logic::{Clause, Member};
use crate::store::Snapshot;
use crate::value::value;

/// So many items are made each time that the GIL is released.
const BATCH: usize = 256;

/// Each is a variable of its own, so it cannot be a key.
const ANONYMOUS: &str = "_";

pub enum Source {
    Answers(Instances),
    Primes(Primes),
    Outline(Outline),
    /// The newest version, and the folder of its store.
    History(kbctl_store::Snapshot, PathBuf),
}

enum Item {
    Row(Vec<(String, kbctl_core::Term)>),
    Prime(kbctl_core::Clause),
    Member(kbctl_core::Member),
    Snapshot(Result<kbctl_store::Snapshot>),
}

type Items<'a> = Box<dyn Iterator<Item = Item> + Send + 'a>;

self_cell::self_cell! {
    struct Cursor {
        owner: Arc<Source>,
        #[not_covariant]
        dependent: Items,
    }
}

impl Source {
    fn items(&self) -> Items<'_> {
        match self {
            Source::Answers(all) => Box::new(all.iter().map(|answer| {
                let bindings = answer.bindings().filter(|it| it.variable() != ANONYMOUS);
                Item::Row(bindings.map(|it| (it.variable().into(), it.term())).collect())
            })),
            Source::Primes(all) => Box::new(all.iter().map(Item::Prime)),
            Source::Outline(all) => Box::new(all.iter().map(Item::Member)),
            Source::History(tip, _) => {
                Box::new(tip.history().map(|it| Item::Snapshot(it.map_err(Into::into))))
            }
        }
    }
}

impl Item {
    fn object(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        Ok(match self {
            Item::Row(values) => {
                let row = PyDict::new(py);
                values
                    .into_iter()
                    .try_for_each(|(key, term)| row.set_item(key, value(py, term)?))?;
                row.into_any()
            }
            Item::Prime(clause) => Bound::new(py, Clause(clause))?.into_any(),
            Item::Member(member) => Bound::new(py, Member::of(&member))?.into_any(),
            Item::Snapshot(snapshot) => Bound::new(py, Snapshot(snapshot?))?.into_any(),
        })
    }
}

#[pyclass(name = "Iterator", module = "kbctl._kbctl")]
pub struct Walk(Mutex<(Cursor, VecDeque<Item>)>);

impl Walk {
    pub fn over(source: Arc<Source>) -> Self {
        Walk(Mutex::new((Cursor::new(source, |source| source.items()), VecDeque::new())))
    }
}

#[pymethods]
impl Walk {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (cursor, ready) = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        if ready.is_empty() {
            // Within `list()`, nothing else looks for Ctrl-C.
            py.check_signals()?;
            if let Source::History(_, store) = &**cursor.borrow_owner() {
                fork::announce(store)?;
            }
            py.detach(|| cursor.with_dependent_mut(|_, items| ready.extend(items.take(BATCH))));
        }
        ready.pop_front().map(|item| item.object(py)).transpose()
    }
}

/// The answers to a question. Iterating gives a dict for each, from variable to value.
#[pyclass(frozen, module = "kbctl")]
pub struct Answers {
    source: Arc<Source>,
    count: usize,
    /// The keys of each answer, in order of first occurrence. `_` is not among them.
    #[pyo3(get)]
    variables: Vec<String>,
    /// The limit that was reached, if they are not known to be all.
    #[pyo3(get)]
    stopped_by: Option<String>,
    /// Whether an answer was left out because it is about an individual without a name.
    #[pyo3(get)]
    has_unnamed: bool,
}

impl From<Instances> for Answers {
    fn from(all: Instances) -> Self {
        let count = all.iter().len();
        let variables =
            all.variables().filter(|&name| name != ANONYMOUS).map(String::from).collect();
        let (stopped_by, has_unnamed) = (named(all.stopped_by()), all.has_unnamed());
        Answers { count, variables, stopped_by, has_unnamed, source: Source::Answers(all).into() }
    }
}

#[pymethods]
impl Answers {
    fn __iter__(&self) -> Walk {
        Walk::over(self.source.clone())
    }

    fn __len__(&self) -> usize {
        self.count
    }

    fn __repr__(&self) -> String {
        let variables = self.variables.join(", ");
        format!("<Answers for {variables}: {}{}>", self.count, remark(&self.stopped_by))
    }
}

/// Primes, or members of an outline. They are counted without being listed.
#[pyclass(frozen, generic, module = "kbctl")]
#[derive(Clone)]
pub struct Clauses {
    source: Arc<Source>,
    count: Count,
    /// The limit that was reached, if they are not known to be all. Those listed still follow.
    #[pyo3(get)]
    stopped_by: Option<String>,
}

impl From<Primes> for Clauses {
    fn from(all: Primes) -> Self {
        let (count, stopped_by) = (all.summary().primes(), all.summary().status().stopped_by());
        Clauses { count, stopped_by: named(stopped_by), source: Source::Primes(all).into() }
    }
}

impl From<Outline> for Clauses {
    fn from(all: Outline) -> Self {
        let (count, stopped_by) = (all.summary().members(), all.summary().status().stopped_by());
        Clauses {
            count: count.into(),
            stopped_by: named(stopped_by),
            source: Source::Outline(all).into(),
        }
    }
}

#[pymethods]
impl Clauses {
    /// How many there are, which may be more than `len()` can tell.
    #[getter]
    fn count<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        integer(py, &self.count)
    }

    fn __iter__(&self) -> Walk {
        Walk::over(self.source.clone())
    }

    fn __len__(&self) -> PyResult<usize> {
        let count = self.count.to_u64().and_then(|count| isize::try_from(count).ok());
        let too_many = || PyOverflowError::new_err(format!("there are {} clauses", self.count));
        count.map(isize::unsigned_abs).ok_or_else(too_many)
    }

    fn __bool__(&self) -> bool {
        self.count != Count::default()
    }

    pub fn __repr__(&self) -> String {
        format!("<Clauses: {}{}>", self.count, remark(&self.stopped_by))
    }
}

pub fn integer<'py>(py: Python<'py>, count: &Count) -> PyResult<Bound<'py, PyAny>> {
    // `int()` refuses a text of more than some thousands of digits.
    let exact = py.import("decimal")?.call_method1("Decimal", (count.to_string(),))?;
    py.get_type::<PyInt>().call1((exact,))
}

pub fn named(reason: Option<StopReason>) -> Option<String> {
    reason.map(|reason| reason.to_string())
}

fn remark(stopped_by: &Option<String>) -> String {
    stopped_by.iter().map(|reason| format!(", partial ({reason})")).collect()
}
