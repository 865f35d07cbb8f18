//! Satisfiability by search: a SAT solver for propositional clauses, saturation for the rest.

use std::collections::BTreeSet;

use crate::clausify;
use crate::engines::calculus::Outcome;
use crate::engines::horn::Findings;
use crate::engines::sat::{Lit, Numbering, Solver};
use crate::engines::search::refute;
use crate::error::Result;
use crate::kb::KnowledgeBase;
use crate::kb::parts::PartId;
use crate::kb::tuning::query_premises::{READING, SEARCH_SHARE};
use crate::limits::{Allowance, StopReason, Task};
use crate::logic::{Axiom, Clause, Literal};

/// Whether atoms can be taken as plain propositions: there is no variable, `=` or test.
pub(crate) fn is_propositional(clauses: &[Clause]) -> bool {
    clauses.iter().all(|clause| clause.is_ground() && !clause.is_interpreted())
}

/// Whether `axioms` and `goal` have a model.
pub(crate) fn decide(
    axioms: &[Clause],
    goal: &[Clause],
    allowance: &Allowance,
) -> Result<bool, StopReason> {
    Premises::new(axioms.to_vec()).allow(goal, allowance)
}

/// Clauses that are asked about again and again. The SAT solver keeps what it learns of them.
pub(in crate::kb) struct Premises {
    clauses: Vec<Clause>,
    /// Whether one of them stands for an axiom that has no translation.
    is_wanting: bool,
    sat: Option<(Solver, Numbering)>,
}

impl Premises {
    pub fn new(clauses: Vec<Clause>) -> Self {
        Premises { is_wanting: clauses.iter().any(Clause::is_untranslated), clauses, sat: None }
    }

    /// The axioms' clauses in these parts, helped by the unit clauses compiled from them.
    pub fn of_parts(kb: &KnowledgeBase, ids: &BTreeSet<PartId>) -> Result<Self> {
        let mut clauses = Vec::new();
        for &id in ids {
            let part = kb.part(id)?;
            clauses.extend(kb.clauses_of(&part)?);
            if part.inputs.len() > 1 {
                clauses.extend(part.compiled.of_length(1).take(part.inputs.len()));
            }
        }
        Ok(Premises::new(clauses))
    }

    /// Whether they have a model that satisfies `goal`.
    pub fn allow(&mut self, goal: &[Clause], allowance: &Allowance) -> Result<bool, StopReason> {
        let found = self.search(goal, allowance);
        if found == Ok(true) && self.is_wanting { Err(StopReason::Untranslated) } else { found }
    }

    fn search(&mut self, goal: &[Clause], allowance: &Allowance) -> Result<bool, StopReason> {
        if !is_propositional(goal) || !self.is_propositional() {
            return match refute(&self.clauses, goal, allowance) {
                Outcome::Refuted(_) => Ok(false),
                Outcome::Satisfiable => Ok(true),
                Outcome::Stopped(reason) => Err(reason),
            };
        }
        let mut budget = allowance.budget(Task::Sat, self.clauses.len());
        if goal.iter().all(|clause| clause.len() == 1) {
            let (solver, numbering) = self.sat.get_or_insert_with(|| load(&self.clauses));
            let assumptions: Vec<Lit> = goal.iter().flat_map(|unit| numbering.lits(unit)).collect();
            return solver.solve(&assumptions, &mut budget);
        }
        load(self.clauses.iter().chain(goal)).0.solve(&[], &mut budget)
    }

    /// Moves the clauses that `findings` leave open to its list, where they follow, until one cannot be
    /// told.
    pub fn settle(mut self, findings: &mut Findings, allowance: &Allowance) -> Result<()> {
        let (vital, undecided) =
            (std::mem::take(&mut findings.vital), std::mem::take(&mut findings.undecided));
        allowance.phase(|| {
            format!("searching for {} clauses between the bounds", vital.len() + undecided.len())
        });
        let (mut budget, share) =
            (allowance.budget(Task::Search, 0), allowance.share(SEARCH_SHARE));
        let essential = vital.len();
        for (index, clause) in vital.into_iter().chain(undecided).enumerate() {
            let goal = clausify::negation(&Axiom::of_clause(clause.clone()).formula())?;
            let read = budget.spend(
                READING * self.clauses.len() as u64
                    + share.budget(Task::Search, 0).remaining() / READING,
            );
            match read.and_then(|()| self.allow(&goal, &share)) {
                Ok(false) => findings.listed.push(clause),
                Ok(true) if index >= essential => {}
                Ok(true) => findings.stop(StopReason::Effort),
                Err(reason) => {
                    findings.stop(reason);
                    break;
                }
            }
        }
        Ok(())
    }

    fn is_propositional(&self) -> bool {
        self.sat.is_some() || is_propositional(&self.clauses)
    }

    /// A model of them and `goal`, if all is propositional and one is found.
    pub fn model(&self, goal: &[Clause], allowance: &Allowance) -> Option<Vec<Literal>> {
        if !is_propositional(goal) || !self.is_propositional() {
            return None;
        }
        let (mut solver, numbering) = load(self.clauses.iter().chain(goal));
        let found = solver.solve(&[], &mut allowance.budget(Task::Sat, self.clauses.len()));
        let value = |var| numbering.literal(Lit::new(var, solver.holds(Lit::new(var, true))));
        (found == Ok(true)).then(|| (0..numbering.atoms().len()).map(value).collect())
    }
}

fn load<'a>(clauses: impl IntoIterator<Item = &'a Clause>) -> (Solver, Numbering) {
    let (mut solver, mut numbering) = (Solver::default(), Numbering::default());
    clauses.into_iter().for_each(|clause| solver.add_clause(numbering.lits(clause)));
    (solver, numbering)
}
