//! The axioms behind many findings, from one SAT solver in which assumptions switch axioms on.

use crate::clausify;
use crate::engines::sat::{Lit, Numbering, Solver};
use crate::explain::minimise::{Selection, minimise};
use crate::limits::{Allowance, Budget, StopReason, Task};
use crate::logic::{Axiom, Clause, Formula};

/// The switch of an axiom is the variable of its index, and the atoms come after those.
pub(super) struct Switches {
    solver: Solver,
    numbering: Numbering,
    axioms: usize,
    clauses: usize,
}

impl Switches {
    /// Axioms that have no switch always hold.
    pub fn new(axioms: &[Axiom], has_switch: impl Fn(&Axiom) -> bool) -> Self {
        let (solver, numbering) = Default::default();
        let mut switches = Switches { solver, numbering, axioms: axioms.len(), clauses: 0 };
        for (index, axiom) in axioms.iter().enumerate() {
            let off = has_switch(axiom).then_some(Lit::new(index, false));
            if off.is_none() {
                switches.fix(index, true);
            }
            for clause in axiom.clauses() {
                let lits = switches.lits(clause);
                switches.solver.add_clause(lits.into_iter().chain(off));
                switches.clauses += 1;
            }
        }
        switches
    }

    pub fn budget<'a>(&self, allowance: &'a Allowance) -> Budget<'a> {
        allowance.budget(Task::Sat, self.clauses)
    }

    /// Leaves an axiom on or off for good.
    pub fn fix(&mut self, axiom: usize, on: bool) {
        self.solver.add_clause([Lit::new(axiom, on)]);
    }

    /// Those of the axioms `on` that it takes for `claim` to follow, if it does.
    pub fn support(
        &mut self,
        on: &[usize],
        claim: &[Clause],
        budget: &mut Budget<'_>,
    ) -> Result<Option<Selection>, StopReason> {
        let mut used = Selection::new();
        for clause in claim.iter().filter(|clause| !clause.is_tautology()) {
            let denied = self.lits(clause).into_iter().map(|lit| !lit);
            let assumptions = Vec::from_iter(denied.chain(on.iter().map(|&it| Lit::new(it, true))));
            if self.solver.solve(&assumptions, budget)? {
                return Ok(None);
            }
            used.extend(self.solver.core().map(Lit::var).filter(|&var| var < self.axioms));
        }
        Ok(Some(used))
    }

    /// A minimal set of the usable `axioms` from which `claim` follows, or none if it does not.
    pub fn reasons(
        &mut self,
        axioms: &[Axiom],
        is_usable: impl Fn(usize) -> bool,
        claim: &[Clause],
        allowance: &Allowance,
    ) -> Result<Vec<usize>, StopReason> {
        let on = Vec::from_iter((0..axioms.len()).filter(|&index| is_usable(index)));
        let used = self.support(&on, claim, &mut self.budget(allowance))?;
        let used = Vec::from_iter(used.unwrap_or_default());
        let groups = Vec::from_iter(used.iter().map(|&index| axioms[index].clauses().to_vec()));
        let goal = clausify::negation(&Formula::of_clauses(claim, Vec::new())).ok();
        Ok(match goal.and_then(|goal| minimise(&groups, &goal, allowance).ok()?) {
            Some(core) => core.groups.into_iter().map(|group| used[group]).collect(),
            None => used,
        })
    }

    fn lits(&mut self, clause: &Clause) -> Vec<Lit> {
        let shifted = |lit: Lit| Lit::new(self.axioms + lit.var(), lit.is_positive());
        self.numbering.lits(clause).into_iter().map(shifted).collect()
    }
}
