//! What questions about a knowledge base give, other than lists.

use kbctl_core::{Firing, OutlineChanges, ProofStep, Relation, Verdict};
use pyo3::prelude::*;

use crate::errors::{self, Result};
use crate::listing::{Clauses, integer, named};
use crate::logic::{Axiom, Clause, axioms};

/// Whether a formula follows. `bool()` of an unknown one raises `IncompleteError`.
#[pyclass(frozen, module = "kbctl")]
pub struct Answer(pub Verdict);

#[pymethods]
impl Answer {
    /// "yes", "no" or "unknown". A no means that it does not follow, not that its negation does.
    #[getter]
    fn verdict(&self) -> &'static str {
        match self.0 {
            Verdict::Yes => "yes",
            Verdict::No => "no",
            _ => "unknown",
        }
    }

    /// The limit that left it unknown.
    #[getter]
    fn stopped_by(&self) -> Option<String> {
        named(if let Verdict::Unknown(reason) = self.0 { Some(reason) } else { None })
    }

    pub fn __bool__(&self) -> Result<bool> {
        match self.0 {
            Verdict::Unknown(reason) => Err(errors::unknown(reason)),
            verdict => Ok(verdict == Verdict::Yes),
        }
    }

    /// Otherwise a yes would differ from `True`, from "yes" and from another yes.
    fn __eq__(&self, other: Comparand<'_>) -> Result<bool> {
        Ok(match other {
            Comparand::Truth(truth) => self.__bool__()? == truth,
            Comparand::Answer(answer) => self.__bool__()? == answer.get().__bool__()?,
            Comparand::Verdict(verdict) => self.verdict() == verdict,
        })
    }

    fn __str__(&self) -> &'static str {
        self.verdict()
    }

    fn __repr__(&self) -> String {
        format!("<Answer {}>", self.verdict())
    }
}

/// What an `Answer` can be equal to.
#[derive(FromPyObject)]
enum Comparand<'py> {
    Truth(bool),
    Answer(Bound<'py, Answer>),
    Verdict(String),
}

/// Why a formula follows.
#[pyclass(frozen, module = "kbctl")]
pub struct Explanation(pub kbctl_core::Explanation);

#[pymethods]
impl Explanation {
    /// Axioms from which it follows. None can be left out, unless `stopped_by` is set.
    #[getter]
    fn axioms(&self) -> Vec<Axiom> {
        axioms(self.0.axioms())
    }

    /// The limit that kept the axioms from being shown minimal, or the proof from being found.
    #[getter]
    fn stopped_by(&self) -> Option<String> {
        named(self.0.stopped_by())
    }

    /// Steps from the axioms and the negated formula to a contradiction.
    #[getter]
    fn proof(&self) -> Vec<Step> {
        self.0.proof().iter().map(Step::from).collect()
    }

    /// For a fact that rules derive without cases, a step for each rule that fires. Otherwise none.
    #[getter]
    fn derivation(&self) -> Vec<Step> {
        self.0.derivation().iter().map(Step::from).collect()
    }

    fn __repr__(&self) -> String {
        format!("<Explanation from {} of the axioms>", self.0.axioms().len())
    }
}

/// One line of a proof or a derivation.
#[pyclass(frozen, get_all, module = "kbctl")]
pub struct Step {
    /// What it derives.
    clause: Clause,
    /// How: "axiom", "negated_conjecture", "firing", "equality", or a rule such as "resolution".
    rule: &'static str,
    /// The axiom that it states or applies.
    axiom: Option<Axiom>,
    /// The indexes of the earlier steps that it uses.
    parents: Vec<usize>,
}

impl From<&ProofStep> for Step {
    fn from(step: &ProofStep) -> Self {
        let (clause, axiom) = (Clause(step.clause().clone()), step.axiom().cloned().map(Axiom));
        Step { clause, rule: step.rule(), axiom, parents: step.parents().to_vec() }
    }
}

impl From<&Firing> for Step {
    fn from(step: &Firing) -> Self {
        let rule = match (step.axiom(), step.premises()) {
            (None, _) => "equality",
            (_, []) => "axiom",
            _ => "firing",
        };
        let (clause, axiom) = (Clause(step.fact().clone()), step.axiom().cloned().map(Axiom));
        Step { clause, rule, axiom, parents: step.premises().to_vec() }
    }
}

#[pymethods]
impl Step {
    fn __repr__(&self) -> String {
        format!("<Step {} by {} {:?}>", self.clause.0, self.rule, self.parents)
    }
}

/// What changes from one version to a later one.
#[pyclass(frozen, get_all, module = "kbctl")]
pub struct Diff {
    /// How the later stands to the earlier: "equivalent", "stronger", "weaker" or "incomparable".
    /// A partial one may have "unknown".
    relation: &'static str,
    /// The axioms that only the later version has.
    added: Vec<Axiom>,
    /// The axioms that only the earlier version has.
    retracted: Vec<Axiom>,
    /// The members of the later outline that did not follow before.
    gained: Clauses,
    /// The members of the earlier outline that no longer follow.
    lost: Clauses,
}

impl Diff {
    pub fn new(diff: &kbctl_core::Diff, changes: &OutlineChanges) -> Self {
        let relation = match diff.relation() {
            Relation::Equivalent => "equivalent",
            Relation::Stronger => "stronger",
            Relation::Weaker => "weaker",
            Relation::Incomparable => "incomparable",
            _ => "unknown",
        };
        let [gained, lost] = [changes.gained(), changes.lost()].map(|side| side.clone().into());
        Diff {
            relation,
            added: axioms(diff.added()),
            retracted: axioms(diff.retracted()),
            gained,
            lost,
        }
    }
}

#[pymethods]
impl Diff {
    fn __repr__(&self) -> String {
        let (gained, lost) = (self.gained.__repr__(), self.lost.__repr__());
        format!("<Diff {}, gained {gained}, lost {lost}>", self.relation)
    }
}

/// The status and size of a knowledge base.
#[pyclass(frozen, module = "kbctl")]
pub struct Summary(pub kbctl_core::Summary);

#[pymethods]
impl Summary {
    /// Of its primes: "complete", "partial" or "inconsistent".
    #[getter]
    fn status(&self) -> String {
        self.0.status().to_string()
    }

    /// The limit that left its primes partial.
    #[getter]
    fn stopped_by(&self) -> Option<String> {
        named(self.0.status().stopped_by())
    }

    /// The same as `status`, of its outline. A version that was saved without one has None.
    #[getter]
    fn outline_status(&self) -> Option<String> {
        self.0.outline().map(|outline| outline.status().to_string())
    }

    /// How many axioms it has.
    #[getter]
    fn axioms(&self) -> u64 {
        self.0.axioms()
    }

    /// How many primes it has, or None if that is not known.
    #[getter]
    fn primes<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.stopped_by().is_none().then(|| integer(py, &self.0.primes())).transpose()
    }

    /// A hash of its compiled clauses.
    #[getter]
    fn fingerprint(&self) -> String {
        self.0.fingerprint().to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Summary {}, axioms: {}>", self.0.status(), self.0.axioms())
    }
}
