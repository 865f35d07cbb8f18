//! The class `KnowledgeBase`. Its lock is taken only without the GIL, so threads can share one.

// Python's keyword arguments are Rust's parameters.
#![allow(clippy::too_many_arguments)]

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::sync::{RwLock, RwLockReadGuard, RwLockWriteGuard, TryLockError, TryLockResult};
use std::thread::{self, ThreadId};

use kbctl_core::{Change, Filter, Labels, OutlineKind, Relation, Verdict};
use kbctl_store::Bundle;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::answers::{Answer, Diff, Explanation, Summary};
use crate::errors::{self, IncompleteError, InconsistentError, Result, check_complete};
use crate::fork;
use crate::input::{self, Names, Statement};
use crate::listing::{Answers, Clauses};
use crate::logic::{self, Axiom};
use crate::store::Heads;
use crate::work::{self, Limits, Work};

type Core = kbctl_core::KnowledgeBase;

/// Axioms, with what follows from them. A change takes place wholly or not at all.
#[pyclass(frozen, module = "kbctl")]
#[derive(Default)]
pub struct KnowledgeBase {
    core: RwLock<Core>,
    /// The threads that wait for `core`, in order, so that questions cannot keep a change out.
    queue: Mutex<VecDeque<ThreadId>>,
    pub heads: Heads,
    /// The folder of the store that it reads on demand.
    store: Option<PathBuf>,
}

#[pymethods]
impl KnowledgeBase {
    #[new]
    fn new() -> Self {
        KnowledgeBase::default()
    }

    /// Adds axioms, and tells how many are new. Each argument is a text of any number of
    /// statements, an `Axiom`, or an iterable of those.
    #[pyo3(signature = (*axioms, allow_inconsistent=false, limits=None))]
    fn add(
        &self,
        axioms: &Bound<'_, PyTuple>,
        allow_inconsistent: bool,
        limits: Option<&Limits>,
    ) -> Result<usize> {
        let statements = Statement::all(axioms)?;
        work::run(axioms.py(), limits, |work| self.admit(statements, allow_inconsistent, work))
    }

    /// Adds a fact for each row, and tells how many are new. A `str` in a row is a name, whatever it
    /// looks like. The predicate may be given by its label.
    #[pyo3(signature = (predicate, rows, *, allow_inconsistent=false, limits=None))]
    fn add_facts(
        &self,
        predicate: &str,
        rows: &Bound<'_, PyAny>,
        allow_inconsistent: bool,
        limits: Option<&Limits>,
    ) -> Result<usize> {
        let facts = Statement::facts(predicate, rows)?;
        work::run(rows.py(), limits, |work| self.admit(facts, allow_inconsistent, work))
    }

    /// Removes axioms, given as for `add`, and tells how many. It must have them all.
    #[pyo3(signature = (*axioms, limits=None))]
    fn retract(&self, axioms: &Bound<'_, PyTuple>, limits: Option<&Limits>) -> Result<usize> {
        let statements = Statement::all(axioms)?;
        work::run(axioms.py(), limits, |work| self.remove(statements, work))
    }

    /// Removes the fact of each row, and tells how many. It must have them all.
    #[pyo3(signature = (predicate, rows, *, limits=None))]
    fn retract_facts(
        &self,
        predicate: &str,
        rows: &Bound<'_, PyAny>,
        limits: Option<&Limits>,
    ) -> Result<usize> {
        let facts = Statement::facts(predicate, rows)?;
        work::run(rows.py(), limits, |work| self.remove(facts, work))
    }

    /// Carries on where a limit left the primes or the outline partial.
    #[pyo3(signature = (*, limits=None))]
    fn resume(&self, py: Python<'_>, limits: Option<&Limits>) -> Result<()> {
        work::run(py, limits, |work| Ok(self.writing(work)?.resume(&work.limits).map(drop)?))
    }

    /// Whether the formula follows.
    #[pyo3(signature = (formula, *, limits=None))]
    fn query(&self, py: Python<'_>, formula: &str, limits: Option<&Limits>) -> Result<Answer> {
        self.look(py, limits, |kb, work| {
            let formula = input::formula(formula, kb, work)?;
            let verdict = kb.query(&formula, &work.limits)?.verdict();
            if verdict == Verdict::No && formula.is_pattern() {
                let advice = "a name with a capital needs quotes, and ask() lists instances";
                work.warnings.push(format!("`{formula}` asks about all values; {advice}"));
            }
            Ok(Answer(verdict))
        })
    }

    /// Every instance of an atom, or of a conjunction of atoms, that follows.
    #[pyo3(signature = (question, *, partial=false, limits=None))]
    fn ask(
        &self,
        py: Python<'_>,
        question: &str,
        partial: bool,
        limits: Option<&Limits>,
    ) -> Result<Answers> {
        self.look(py, limits, |kb, work| {
            let found = kb.ask(&input::formula(question, kb, work)?, &work.limits)?;
            check_complete("answers", found.stopped_by(), partial).map(|()| found.into())
        })
    }

    /// The axioms from which the formula follows, and how. None if it does not follow.
    #[pyo3(signature = (formula, *, limits=None))]
    fn why(
        &self,
        py: Python<'_>,
        formula: &str,
        limits: Option<&Limits>,
    ) -> Result<Option<Explanation>> {
        self.look(py, limits, |kb, work| {
            let why = kb.why(&input::formula(formula, kb, work)?, &work.limits)?;
            Ok(Answer(why.verdict()).__bool__()?.then_some(Explanation(why)))
        })
    }

    /// The prime implicates, shortest first. `over` keeps those made of these predicates alone, and
    /// `mentioning` those that mention each of these names.
    #[pyo3(signature = (*, max_len=None, over=None, mentioning=None, partial=false, limits=None))]
    fn primes(
        &self,
        py: Python<'_>,
        max_len: Option<usize>,
        over: Option<Names>,
        mentioning: Option<Names>,
        partial: bool,
        limits: Option<&Limits>,
    ) -> Result<Clauses> {
        self.look(py, limits, |kb, work| {
            let filter = input::filter([over, mentioning], &[kb], work)?;
            let all =
                kb.primes(&max_len.into_iter().fold(filter, Filter::max_len), &work.limits)?;
            check_complete("primes", all.summary().status().stopped_by(), partial)?;
            Ok(all.into())
        })
    }

    /// The facts, what is impossible, and what implies what. The filters are those of `primes`.
    #[pyo3(signature = (*, kind=None, over=None, mentioning=None, partial=false, limits=None))]
    fn outline(
        &self,
        py: Python<'_>,
        kind: Option<Names>,
        over: Option<Names>,
        mentioning: Option<Names>,
        partial: bool,
        limits: Option<&Limits>,
    ) -> Result<Clauses> {
        let kinds = kind.map_or(Ok(OutlineKind::ALL.to_vec()), Names::kinds)?;
        self.look(py, limits, |kb, work| {
            let filter = input::filter([over, mentioning], &[kb], work)?;
            let all = kb.outline_filtered(&kinds, &filter, &work.limits)?;
            check_complete("members", all.summary().status().stopped_by(), partial)?;
            Ok(all.into())
        })
    }

    /// What changes from this version to `later`. The filters apply to what is gained and lost.
    #[pyo3(signature = (later, *, over=None, mentioning=None, partial=false, limits=None))]
    fn diff(
        &self,
        py: Python<'_>,
        later: &KnowledgeBase,
        over: Option<Names>,
        mentioning: Option<Names>,
        partial: bool,
        limits: Option<&Limits>,
    ) -> Result<Diff> {
        work::run(py, limits, |work| {
            // A copy, so that no thread holds one lock while it waits for another.
            let new = later.reading(work)?.clone();
            let old = self.reading(work)?;
            let filter = input::filter([over, mentioning], &[&new, &old], work)?;
            let changes = old.outline_changes(&new, &work.limits)?.filtered(&filter);
            check_complete("changes", changes.stopped_by(), partial)?;
            let diff = old.diff(&new, &work.limits)?;
            if diff.relation() == Relation::Unknown && !partial {
                let message = "it is not known which is stronger; partial=True gives the rest";
                return Err(IncompleteError::new_err(message).into());
            }
            Ok(Diff::new(&diff, &changes))
        })
    }

    /// Its axioms, in the order in which they came.
    fn axioms(&self, py: Python<'_>) -> Result<Vec<Axiom>> {
        self.look(py, None, |kb, _| Ok(kb.axioms()?.into_iter().map(Axiom).collect()))
    }

    /// Its status and size.
    fn summary(&self, py: Python<'_>) -> Result<Summary> {
        self.look(py, None, |kb, _| Ok(Summary(kb.summary())))
    }

    /// What its ontology calls the symbol of this name for people.
    fn label(&self, py: Python<'_>, name: &str) -> Result<Option<String>> {
        self.look(py, None, |kb, _| Ok(kb.label(name)?))
    }

    /// A copy that changes on its own. It shares what is compiled.
    fn copy(&self, py: Python<'_>) -> Result<KnowledgeBase> {
        self.look(py, None, |kb, _| {
            Ok(KnowledgeBase::of(kb.clone(), self.heads.copy(), self.store.clone()))
        })
    }

    /// The head of a bundle, such as `kbctl compile -o` writes.
    #[staticmethod]
    fn from_bundle(py: Python<'_>, path: PathBuf) -> Result<KnowledgeBase> {
        let core = work::run(py, None, |_| Ok(Bundle::open(path)?.head()?.knowledge_base()))?;
        Ok(KnowledgeBase::of(core, Heads::default(), None))
    }

    /// Writes it, compiled, as one file.
    #[pyo3(signature = (path, message=""))]
    fn to_bundle(&self, py: Python<'_>, path: PathBuf, message: &str) -> Result<()> {
        self.look(py, None, |kb, _| Ok(Bundle::write(path, kb, message)?))
    }

    fn __copy__(&self, py: Python<'_>) -> Result<KnowledgeBase> {
        self.copy(py)
    }

    fn __repr__(&self, py: Python<'_>) -> Result<String> {
        let Summary(summary) = self.summary(py)?;
        Ok(format!("<KnowledgeBase {}, axioms: {}>", summary.status(), summary.axioms()))
    }
}

impl KnowledgeBase {
    pub fn of(core: Core, heads: Heads, store: Option<PathBuf>) -> Self {
        KnowledgeBase { core: RwLock::new(core), queue: Mutex::default(), heads, store }
    }

    pub fn reading(&self, work: &Work) -> Result<RwLockReadGuard<'_, Core>> {
        self.lock(work, || self.core.try_read())
    }

    fn writing(&self, work: &Work) -> Result<RwLockWriteGuard<'_, Core>> {
        self.lock(work, || self.core.try_write())
    }

    fn lock<T>(&self, work: &Work, attempt: impl Fn() -> TryLockResult<T>) -> Result<T> {
        self.store.as_deref().map(fork::announce).transpose()?;
        let queue = || self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        let this = thread::current().id();
        queue().push_back(this);
        let is_first = || queue().front() == Some(&this);
        let guard = work.wait_for(|| if is_first() { if_free(attempt()) } else { Ok(None) });
        queue().retain(|&other| other != this);
        guard
    }

    fn look<T: Send>(
        &self,
        py: Python<'_>,
        limits: Option<&Limits>,
        at: impl FnOnce(&Core, &mut Work) -> Result<T> + Send,
    ) -> Result<T> {
        work::run(py, limits, |work| at(&*self.reading(work)?, work))
    }

    fn admit(&self, new: Vec<Statement>, allow_inconsistent: bool, work: &Work) -> Result<usize> {
        let mut kb = self.writing(work)?;
        let axioms = input::axioms(new, &kb)?;
        let change = Change::default().adding(&axioms);
        let change = if allow_inconsistent { change } else { change.consistent() };
        match kb.apply(change, &work.limits) {
            Err(refusal @ kbctl_core::Error::Inconsistent) => {
                let mut spoilt = kb.clone();
                spoilt.add(&axioms, &work.limits)?;
                let why = spoilt.why(&"$false".parse()?, &work.limits)?;
                let (labels, mut message) = (Labels::of(&[&spoilt])?, refusal.to_string());
                message
                    .extend(why.axioms().iter().map(|it| format!("\n  {}", labels.show_axiom(it))));
                Err(InconsistentError::new_err((message, logic::axioms(why.axioms()))).into())
            }
            report => Ok(report?.added().len()),
        }
    }

    fn remove(&self, statements: Vec<Statement>, work: &Work) -> Result<usize> {
        let (mut kb, mut ids) = (self.writing(work)?, Vec::new());
        for axiom in input::axioms(statements, &kb)? {
            let (id, absent) =
                (axiom.id(), || errors::input(format!("there is no such axiom: {axiom}")));
            ids.push(kb.axiom(id)?.map(|_| id).ok_or_else(absent)?);
        }
        Ok(kb.apply(Change::default().retracting(ids), &work.limits)?.retracted().len())
    }
}

fn if_free<T>(attempt: TryLockResult<T>) -> Result<Option<T>> {
    match attempt {
        Ok(guard) => Ok(Some(guard)),
        Err(TryLockError::WouldBlock) => Ok(None),
        Err(TryLockError::Poisoned(_)) => {
            Err(pyo3::exceptions::PyRuntimeError::new_err("an earlier change broke off").into())
        }
    }
}
