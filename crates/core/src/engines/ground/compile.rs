//! Compiling from clauses: simplify, race the methods, and put back what was simplified away.

use super::method::Growth;
use super::node::{Level, Set, with_stack};
use super::notes::Notes;
use super::portfolio::{Contestant, FIELD, Finish, Order, Ordered, Plan, Problem, Race, Technique};
use super::setback::{Setback, blame};
use super::simplify::Simplified;
use super::tuning::partial::{FEW_NODES, MOST_NODES};
use super::tuning::setback::SHORT_ATTEMPT;
use super::{
    Cnf, GroundPi, Manager, Outcome, inherited_order, numbered, partial, unlimited, without_limits,
};
use crate::engines::ground::tuning::compile::{HEAD_START, LEADERS};
use crate::limits::{Allowance, Budget, StopReason, Task};
use crate::logic::{Atom, Clause};

impl GroundPi {
    /// The π of `clauses`. The atom orders of `earlier` versions are worth trying first.
    /// If one of those failed on nearly the same clauses, the attempt is a short one.
    pub fn compile(clauses: &[Clause], earlier: &[&GroundPi], allowance: &Allowance) -> Self {
        let mut job = Job::new(clauses, allowance);
        job.earlier = earlier;
        job.warned_by =
            earlier.iter().copied().find(|pi| pi.discourages(clauses, job.size, &job.budget));
        if job.warned_by.is_some() {
            allowance.phase(|| "much the same clauses were too hard: a short attempt".into());
            job.budget = job.budget.slice(SHORT_ATTEMPT);
        }
        job.run()
    }

    /// Carries a partial result further. `clauses` are all that it was compiled from.
    pub fn resume(&self, clauses: &[Clause], allowance: &Allowance) -> Self {
        let mut job = Job::new(clauses, allowance);
        job.continued = Some(self);
        job.run()
    }

    /// Exactly the primes of `clauses` all of whose atoms `keep` accepts.
    pub fn project(
        clauses: &[Clause],
        keep: &dyn Fn(&Atom) -> bool,
        allowance: &Allowance,
    ) -> Result<Self, StopReason> {
        Job::new(clauses, allowance).over(keep)
    }

    /// `clauses`, which it was compiled from, over its levels.
    pub(super) fn over_levels(&self, clauses: &[Clause]) -> Cnf {
        let clauses = clauses.iter().filter(|clause| !clause.is_tautology());
        clauses
            .map(|clause| clause.literals().iter().filter_map(|literal| self.lit(literal)))
            .collect()
    }

    /// Its growth, ready to go on.
    fn continuation<'a>(&self, budget: &Budget<'a>) -> Contestant<'a> {
        let levels: Vec<Level> = (0..self.atoms.len()).map(Level::new).collect();
        let (root, Notes { frontier, pending, .. }) = (self.diagram.root(), &self.notes);
        let mut manager = Manager::with_nodes(self.diagram.nodes_at(&levels), unlimited());
        manager.order = (0..levels.len()).collect();
        let mut revive = || -> Outcome<Growth> {
            let (below, pending) = (
                manager.seek(root, Level::new(frontier.open))?,
                manager.set_of(pending.clauses())?,
            );
            let closed = manager.difference(below, pending)?;
            let rest = manager.difference(root, closed)?;
            Growth::new(&mut manager, rest, closed, *frontier)
        };
        let growth = with_stack(levels.len(), &mut revive).expect("no limit was set");
        manager.refuel(budget.slice(0));
        Contestant::continuing(growth, manager)
    }
}

/// One compilation.
pub(super) struct Job<'j> {
    clauses: &'j [Clause],
    /// The atom of each variable.
    atoms: Vec<Atom>,
    simplified: Simplified,
    /// The literals in `simplified` at the start.
    size: u64,
    /// For each variable, whether it may occur in the result.
    kept: Vec<bool>,
    earlier: &'j [&'j GroundPi],
    /// The one of `earlier` whose setback cuts the budget short.
    warned_by: Option<&'j GroundPi>,
    pub continued: Option<&'j GroundPi>,
    /// The plans to race.
    pub field: &'j [Plan],
    /// The nodes that a partial result may keep.
    pub most_kept: usize,
    budget: Budget<'j>,
}

impl<'j> Job<'j> {
    pub fn new(clauses: &'j [Clause], allowance: &'j Allowance) -> Self {
        let (atoms, cnf) = numbered(clauses);
        let (kept, budget) =
            (vec![true; cnf.variables()], allowance.budget(Task::Ground, clauses.len()));
        let simplified = Simplified::new(cnf);
        Job {
            clauses,
            atoms,
            size: simplified.cnf.size() as u64,
            simplified,
            kept,
            earlier: &[],
            warned_by: None,
            continued: None,
            field: &FIELD,
            most_kept: MOST_NODES,
            budget,
        }
    }

    /// Runs it for just the primes all of whose atoms `keep` accepts.
    pub fn over(mut self, keep: &dyn Fn(&Atom) -> bool) -> Outcome<GroundPi> {
        self.kept = self.atoms.iter().map(keep).collect();
        let pi = self.run();
        pi.stopped_by.map_or(Ok(()), Err)?;
        let allowed: Vec<bool> = pi.atoms.iter().map(keep).collect();
        let diagram = without_limits(allowed.len(), |manager| pi.diagram.over(&allowed, manager));
        Ok(GroundPi::new(pi.atoms, diagram))
    }

    pub fn run(mut self) -> GroundPi {
        loop {
            let (kept, inherited) = (
                self.simplified.standing_for(&self.kept),
                inherited_order(self.earlier, &self.atoms, &self.simplified.cnf),
            );
            let mut race = Race::new(Problem::new(&self.simplified.cnf, &kept, &inherited));
            let mut budget = self.budget.clone();
            let outcome = self.decide(&mut race, &mut budget);
            self.budget = budget;
            let (allowance, steps) = (self.budget.allowance(), self.budget.spent());
            match outcome {
                Ok((plan, Finish::Primes(primes))) => {
                    allowance.phase(|| {
                        format!(
                            "finished {plan}: {} nodes after {steps} steps",
                            primes.diagram.size()
                        )
                    });
                    allowance.trace(|| format!("compiled as a batch, {plan}"));
                    return self.wrap(plan, primes, Notes::new(plan.0, steps));
                }
                Ok((_, Finish::Simpler(consequences))) => {
                    allowance
                        .phase(|| "starting again without the fixed and equivalent atoms".into());
                    self.simplified.learn(&consequences);
                }
                Err(reason) => {
                    allowance.phase(|| format!("stopped by {reason} after {steps} steps"));
                    return self.give_up(race, reason);
                }
            }
        }
    }

    fn decide(&self, race: &mut Race<'_, 'j>, budget: &mut Budget<'j>) -> Outcome<(Plan, Finish)> {
        let head_start = HEAD_START.0 + HEAD_START.1 * self.simplified.cnf.size() as u64;
        let leader = match (self.continued, self.largest_earlier()) {
            (Some(pi), _) => Some((pi.continuation(budget), head_start + pi.notes.cost / 2)),
            (None, Some(pi)) => {
                let proven = if pi.stopped_by.is_none() { pi.notes.cost / 2 } else { 0 };
                Some((
                    Contestant::new(Plan(pi.notes.method, Order::Inherited), budget),
                    head_start + proven,
                ))
            }
            (None, None) => None,
        };
        if let Some(won) = leader.and_then(|(leader, steps)| race.lead(leader, steps, budget)) {
            return Ok(won);
        }
        // The other methods cannot be stored, and would only fail again in as few steps.
        if self.continued.is_some_and(|pi| budget.remaining() <= pi.notes.cost) {
            return race.run(&[], budget);
        }
        let (leaders, rest) = self.field.split_at(LEADERS.min(self.field.len()));
        let lead = |&plan: &Plan| race.lead(Contestant::new(plan, budget), head_start, budget);
        leaders.iter().find_map(lead).map_or_else(|| race.run(rest, budget), Ok)
    }

    fn largest_earlier(&self) -> Option<&'j GroundPi> {
        self.earlier.iter().copied().max_by_key(|pi| pi.diagram.size())
    }

    /// A partial result, from the growth that came furthest.
    fn give_up(&self, race: Race<'_, '_>, reason: StopReason) -> GroundPi {
        let (plan, growth) = match race.into_growth() {
            Some((plan, growth, manager)) => (plan, Some((growth, manager))),
            None => (self.field[0], None),
        };
        let stuck = growth.as_ref().and_then(|(growth, m)| Some(m.order[growth.working_on()?]));
        let before = self.continued.map_or(0, |pi| pi.notes.cost);
        let cost = if reason == StopReason::Memory { 0 } else { self.budget.spent().max(before) };
        let original = self
            .continued
            .filter(|_| self.is_continuation(plan))
            .map(|pi| pi.over_levels(self.clauses));
        let (clauses, mut notes) = (
            original.as_ref().unwrap_or(&self.simplified.cnf),
            Notes::new(Technique::Growth, cost),
        );
        let few = reason == StopReason::Effort && self.continued.is_none();
        let most_kept = if few { self.most_kept.min(FEW_NODES) } else { self.most_kept };
        let found = partial::salvage(growth, clauses, most_kept, &mut notes);
        let mut pi = self.wrap(plan, found, notes);
        pi.stopped_by = (pi.diagram.root() != Set::FALSE).then_some(reason);
        pi.notes.setback = self.setback(&pi, stuck);
        pi
    }

    /// What the result `pi` should remember, if growth stuck at this variable.
    fn setback(&self, pi: &GroundPi, stuck: Option<usize>) -> Option<Setback> {
        let steps = self.budget.spent();
        if let Some(earlier) = self.continued.or(self.warned_by) {
            return earlier
                .setback_for(pi)
                .map(|old| Setback { steps: steps.max(old.steps), ..old });
        }
        (pi.stopped_by == Some(StopReason::Effort)).then(|| {
            let complete = self.largest_earlier().filter(|pi| pi.stopped_by.is_none());
            let blamed = blame(self.clauses, complete, stuck.map(|var| &self.atoms[var]));
            Setback { steps, size: self.size, blamed: pi.over_levels(&blamed) }
        })
    }

    /// Whether `plan` is that of the continued growth, which works on the original clauses.
    fn is_continuation(&self, plan: Plan) -> bool {
        self.continued.is_some() && plan.1 == Order::Inherited
    }

    fn wrap(&self, plan: Plan, found: Ordered, mut notes: Notes) -> GroundPi {
        let (Ordered { diagram, order }, atoms) =
            match self.continued.filter(|_| self.is_continuation(plan)) {
                Some(earlier) => (found, &earlier.atoms[..]),
                None => (self.simplified.restore(found, &mut notes.frontier), &self.atoms[..]),
            };
        GroundPi {
            notes,
            ..GroundPi::new(order.iter().map(|&var| atoms[var].clone()).collect(), diagram)
        }
    }
}
