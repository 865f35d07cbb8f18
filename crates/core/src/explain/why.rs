//! Why a formula follows: the axioms it takes, and a refutation of its negation from them.

use std::collections::BTreeSet;

use super::Firing;
use super::minimise::{Core, flatten, minimise};
use crate::clausify;
use crate::engines::calculus::{Derivation, Outcome, Rule, Step};
use crate::engines::sat::{Numbering, Origin, refutation};
use crate::engines::search::refute;
use crate::error::{Error, Result};
use crate::kb::parts::PartId;
use crate::kb::{Inquiry, KnowledgeBase, Verdict, is_propositional};
use crate::limits::{Allowance, Limits, StopReason, Task};
use crate::logic::{Axiom, Clause, Formula};

/// Why a formula follows, if it does.
#[derive(Clone, Debug)]
pub struct Explanation {
    verdict: Verdict,
    axioms: Vec<Axiom>,
    stopped_by: Option<StopReason>,
    proof: Vec<ProofStep>,
    derivation: Vec<Firing>,
}

impl Explanation {
    /// Whether the formula follows. Only a yes has axioms and a proof.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Axioms from which it follows. None can be left out, unless [`Self::stopped_by`] says so.
    pub fn axioms(&self) -> &[Axiom] {
        &self.axioms
    }

    /// The limit that kept the axioms from being shown minimal, or the proof from being found.
    pub fn stopped_by(&self) -> Option<StopReason> {
        self.stopped_by
    }

    /// Steps from the axioms and the negated formula to the empty clause, parents first.
    pub fn proof(&self) -> &[ProofStep] {
        &self.proof
    }

    /// For a fact or a contradiction that rules with variables derive without cases, their firings,
    /// each after its premises. Otherwise there are none.
    pub fn derivation(&self) -> &[Firing] {
        &self.derivation
    }

    fn bare(verdict: Verdict) -> Self {
        Explanation {
            verdict,
            axioms: Vec::new(),
            stopped_by: None,
            proof: Vec::new(),
            derivation: Vec::new(),
        }
    }
}

/// One line of a proof.
#[derive(Clone, Debug)]
pub struct ProofStep {
    step: Step,
    axiom: Option<Axiom>,
}

impl ProofStep {
    /// The clause that it derives.
    pub fn clause(&self) -> &Clause {
        &self.step.clause
    }

    /// `axiom`, `negated_conjecture`, or the name of an inference rule such as `resolution`.
    pub fn rule(&self) -> &'static str {
        match self.step.rule {
            Rule::Input(_) if self.axiom.is_some() => "axiom",
            Rule::Input(_) => "negated_conjecture",
            ref rule => rule.name(),
        }
    }

    /// The indexes of the earlier steps that it is inferred from.
    pub fn parents(&self) -> &[usize] {
        &self.step.parents
    }

    /// The axiom that the clause is taken from, if it is.
    pub fn axiom(&self) -> Option<&Axiom> {
        self.axiom.as_ref()
    }

    #[cfg(test)]
    pub(crate) fn step(&self) -> &Step {
        &self.step
    }
}

/// A core, if there is one, or the limit that ended the search.
type Sought = Result<Option<Core>, StopReason>;

impl KnowledgeBase {
    /// A minimal set of axioms from which `formula` follows, and a proof.
    ///
    /// For `$false` these are axioms that contradict each other.
    pub fn why(&self, formula: &Formula, limits: &Limits) -> Result<Explanation> {
        let allowance = Allowance::start(limits);
        let (goal, clauses) = (clausify::negation(formula)?, clausify::equivalent(formula));
        let ids = self.parts_behind(&goal)?;
        // A model says no at once, where search would have to read all of it.
        if ids.iter().any(|&id| self.part(id).is_ok_and(|part| part.is_shelved())) {
            let verdict = Inquiry::new(self).answer_within(formula, &allowance)?.verdict();
            if verdict != Verdict::Yes {
                return Ok(Explanation::bare(verdict));
            }
        }
        let mut explanation = self.explain(&ids, (&goal, clauses.as_deref()), &allowance)?;
        if explanation.verdict == Verdict::No
            && self.totals.doubtful.iter().any(|id| !ids.contains(id))
        {
            explanation = self.explain(
                &self.totals.doubtful.iter().copied().collect(),
                (&[], None),
                &allowance,
            )?;
        }
        if explanation.verdict == Verdict::No
            && self.totals.partial.values().any(|&reason| reason == StopReason::Untranslated)
        {
            explanation.verdict = Verdict::Unknown(StopReason::Untranslated);
        }
        let has_rules = explanation.axioms.iter().any(|axiom| !is_propositional(axiom.clauses()));
        let is_fact = |goal: &Clause| {
            goal.len() <= 1 && goal.is_ground() && goal.literals().iter().all(|l| l.positive)
        };
        if let Some([fact]) = clauses.as_deref().filter(|all| has_rules && all.iter().all(is_fact))
        {
            explanation.derivation = self.firings(&explanation.axioms, fact, &allowance)?;
        }
        Error::unless_interrupted(&allowance).map(|()| explanation)
    }

    /// A few axioms from which `clause` follows, unless none are found within `limits`. This costs
    /// less than [`KnowledgeBase::why`], and fewer may do.
    pub fn grounds(&self, clause: &Clause, limits: &Limits) -> Result<Option<Vec<Axiom>>> {
        let (allowance, goal) = (
            Allowance::start(limits),
            clausify::negation(&Axiom::of_clause(clause.clone()).formula())?,
        );
        let (ids, clauses) = (self.parts_behind(&goal)?, Some(std::slice::from_ref(clause)));
        let (axioms, is_derived) = self.support(&ids, clauses, &allowance)?;
        if is_derived && !axioms.iter().flat_map(Axiom::clauses).any(Clause::has_equality) {
            return Ok(Some(axioms));
        }
        let (axioms, core) = self.core_among(axioms, &ids, (&goal, clauses), &allowance)?;
        let needed = core.ok().flatten().map(|core| core.groups);
        Ok(needed.map(|needed| needed.iter().map(|&group| axioms[group].clone()).collect()))
    }

    /// Which of the `support` of these parts refute `goal`, or else which of all their axioms: a
    /// model's derivation does not name those that only mention its numbers.
    fn core_among(
        &self,
        support: Vec<Axiom>,
        ids: &BTreeSet<PartId>,
        (goal, clauses): (&[Clause], Option<&[Clause]>),
        allowance: &Allowance,
    ) -> Result<(Vec<Axiom>, Sought)> {
        match minimise(&groups_of(&support), goal, allowance) {
            Ok(None) if clauses.is_some() && self.has_models(ids)? => {
                let (all, _) = self.support(ids, None, allowance)?;
                self.core_among(all, ids, (goal, None), allowance)
            }
            core => Ok((support, core)),
        }
    }

    fn has_models(&self, ids: &BTreeSet<PartId>) -> Result<bool> {
        let parts = ids.iter().map(|&id| self.part(id)).collect::<Result<Vec<_>>>()?;
        Ok(parts.iter().any(|part| part.model().is_some()))
    }

    fn parts_behind(&self, goal: &[Clause]) -> Result<BTreeSet<PartId>> {
        let mut ids = self.parts_touching(goal)?;
        ids.extend(self.totals.inconsistent.first());
        Ok(ids)
    }

    /// Refutes `goal` from these parts. It is the negation of `clauses`, if there are any.
    fn explain(
        &self,
        ids: &BTreeSet<PartId>,
        (goal, clauses): (&[Clause], Option<&[Clause]>),
        allowance: &Allowance,
    ) -> Result<Explanation> {
        let (axioms, _) = self.support(ids, clauses, allowance)?;
        let (axioms, core) = self.core_among(axioms, ids, (goal, clauses), allowance)?;
        let groups = groups_of(&axioms);
        let Core { groups: needed, stopped_by } = match core {
            Ok(Some(core)) => core,
            Ok(None) => return Ok(Explanation::bare(Verdict::No)),
            Err(reason) => return Ok(Explanation::bare(Verdict::Unknown(reason))),
        };
        let (owners, clauses) = flatten(&groups, &needed);
        let derivation = derive(&clauses, goal, allowance);
        let credit = |step: Step| {
            let owner = if let Rule::Input(index) = step.rule { owners.get(index) } else { None };
            ProofStep { axiom: owner.map(|&group| axioms[group].clone()), step }
        };
        Ok(Explanation {
            verdict: Verdict::Yes,
            axioms: needed.iter().map(|&group| axioms[group].clone()).collect(),
            stopped_by: stopped_by.or(derivation.as_ref().err().copied()),
            proof: derivation.into_iter().flat_map(|d| d.steps).map(credit).collect(),
            derivation: Vec::new(),
        })
    }
}

fn groups_of(axioms: &[Axiom]) -> Vec<Vec<Clause>> {
    axioms.iter().map(|axiom| axiom.clauses().to_vec()).collect()
}

/// A refutation of clauses that are known to have one.
fn derive(
    axioms: &[Clause],
    goal: &[Clause],
    allowance: &Allowance,
) -> Result<Derivation, StopReason> {
    if !is_propositional(axioms) || !is_propositional(goal) {
        return match refute(axioms, goal, allowance) {
            Outcome::Refuted(derivation) => Ok(derivation),
            Outcome::Stopped(reason) => Err(reason),
            Outcome::Satisfiable => {
                unreachable!("the same clauses and objects were refuted before")
            }
        };
    }
    let mut numbering = Numbering::default();
    let numbered: Vec<_> = axioms.iter().chain(goal).map(|clause| numbering.lits(clause)).collect();
    let lines = refutation(&numbered, &mut allowance.budget(Task::Sat, numbered.len()))?;
    let step = |(lits, origin): (Vec<_>, Origin)| {
        let (rule, parents) = match origin {
            Origin::Input(index) => (Rule::Input(index), Vec::new()),
            Origin::Resolvent(a, b) => (Rule::Resolution, vec![a, b]),
        };
        Step { clause: numbering.clause(&lits), rule, parents }
    };
    let lines = lines.expect("these clauses were refuted before");
    Ok(Derivation { steps: lines.into_iter().map(step).collect() })
}
