//! A minimal set of axioms that contradicts a goal, by deletion.
//!
//! Each axiom is left out in turn. If the rest still contradict the goal, all that the new
//! refutation does not use go with it; otherwise the axiom is needed.

use std::collections::BTreeSet;

use crate::engines::calculus::{Derivation, Outcome, Rule};
use crate::engines::sat::{Lit, Numbering, Solver};
use crate::engines::search::refute;
use crate::explain::tuning::minimise::RETRY_SHARE;
use crate::kb::is_propositional;
use crate::limits::{Allowance, Budget, StopReason, Task};
use crate::logic::Clause;

/// Groups of clauses, one an axiom, by index.
pub(crate) type Selection = BTreeSet<usize>;

pub(crate) struct Core {
    pub groups: Selection,
    /// The limit that left it open whether some group is needed.
    pub stopped_by: Option<StopReason>,
}

/// A minimal selection of `groups` that has no model with `goal`; `None` if all together have one.
pub(crate) fn minimise(
    groups: &[Vec<Clause>],
    goal: &[Clause],
    allowance: &Allowance,
) -> Result<Option<Core>, StopReason> {
    if is_propositional(goal) && groups.iter().all(|clauses| is_propositional(clauses)) {
        let mut sat = Selectors::new(groups, goal);
        let mut budget = allowance.budget(Task::Sat, groups.len());
        return delete(groups.len(), |selection, _| sat.core(selection, &mut budget));
    }
    delete(groups.len(), |selection, failures| {
        let divisor =
            if selection.len() < groups.len() { RETRY_SHARE << failures.min(8) } else { 1 };
        let (owners, clauses) = flatten(groups, selection);
        match refute(&clauses, goal, &allowance.share(divisor)) {
            Outcome::Refuted(derivation) => {
                let used = inputs(&derivation).chain(mentions(&derivation, &clauses));
                Ok(Some(used.filter_map(|index| owners.get(index).copied()).collect()))
            }
            Outcome::Satisfiable => Ok(None),
            Outcome::Stopped(reason) => Err(reason),
        }
    })
}

/// The clauses of the selected groups, and the group of each.
pub(super) fn flatten(groups: &[Vec<Clause>], selection: &Selection) -> (Vec<usize>, Vec<Clause>) {
    selection.iter().flat_map(|&g| groups[g].iter().map(move |clause| (g, clause.clone()))).unzip()
}

fn inputs(derivation: &Derivation) -> impl Iterator<Item = usize> {
    derivation.steps.iter().filter_map(|step| match step.rule {
        Rule::Input(index) => Some(index),
        _ => None,
    })
}

/// For each object that `derivation` takes to differ from another, a clause that mentions it. Search
/// knows only the objects that it is shown, so those clauses are needed too.
fn mentions(derivation: &Derivation, clauses: &[Clause]) -> impl Iterator<Item = usize> {
    let distinctions = derivation.steps.iter().filter(|step| step.rule == Rule::Distinctness);
    let objects = distinctions.flat_map(|step| step.clause.symbols()).filter(|s| !s.is_predicate());
    objects.filter_map(|object| clauses.iter().position(|c| c.symbols().any(|s| s == object)))
}

/// `used` gives the groups that a refutation of a selection uses; it is told how often it failed.
fn delete(
    groups: usize,
    mut used: impl FnMut(&Selection, u32) -> Result<Option<Selection>, StopReason>,
) -> Result<Option<Core>, StopReason> {
    let Some(groups) = used(&(0..groups).collect(), 0)? else { return Ok(None) };
    let (mut core, mut failures) = (Core { groups, stopped_by: None }, 0);
    for group in core.groups.clone() {
        if !core.groups.remove(&group) {
            continue;
        }
        match used(&core.groups, failures) {
            Ok(Some(smaller)) => core.groups = smaller,
            needed => {
                core.groups.insert(group);
                failures += u32::from(needed.is_err());
                core.stopped_by = core.stopped_by.or(needed.err());
            }
        }
    }
    Ok(Some(core))
}

/// A SAT solver in which each group is switched on by an assumption.
struct Selectors {
    solver: Solver,
    first: usize,
}

impl Selectors {
    fn new(groups: &[Vec<Clause>], goal: &[Clause]) -> Self {
        let (mut solver, mut numbering) = (Solver::default(), Numbering::default());
        goal.iter().for_each(|clause| solver.add_clause(numbering.lits(clause)));
        let mut number =
            |clauses: &Vec<Clause>| clauses.iter().map(|c| numbering.lits(c)).collect();
        let numbered: Vec<Vec<Vec<Lit>>> = groups.iter().map(&mut number).collect();
        let first = numbering.atoms().len();
        for (group, clauses) in numbered.into_iter().enumerate() {
            let off = Lit::new(first + group, false);
            clauses.into_iter().for_each(|lits| solver.add_clause(lits.into_iter().chain([off])));
        }
        Selectors { solver, first }
    }

    fn core(
        &mut self,
        on: &Selection,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Selection>, StopReason> {
        let assumptions: Vec<Lit> = on.iter().map(|g| Lit::new(self.first + g, true)).collect();
        let has_model = self.solver.solve(&assumptions, budget)?;
        Ok((!has_model).then(|| self.solver.core().map(|lit| lit.var() - self.first).collect()))
    }
}
