//! Settling what lies between the bounds, with a SAT solver.
//!
//! A fact of the upper bound that the lower lacks is *open*. The instances of the clauses over the
//! upper bound that the lower does not satisfy are propositional clauses about open facts. Any
//! model of them, with the lower bound, is a model of the knowledge base, and so refutes what it
//! lacks. What the *sure* instances alone entail follows. They are grounded a few connected
//! components at a time, from the facts of interest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Model;
use super::bounds::Rule;
use super::join::{Joiner, Work};
use super::relation::mark;
use super::relations::{Bound, Fact};
use crate::engines::sat::{Lit, Solver};

/// Components are solved together until they have this many facts.
const BATCH: usize = 256;
/// The steps charged for an instance, and about how many bytes it takes in a solver.
const INSTANCE: u64 = 60;
const INSTANCE_BYTES: usize = 120;

/// What to find out. Its facts are those of the upper bound.
#[derive(Default)]
pub(super) struct Case<'a> {
    /// The instances that touch none of these, nor any below, are known to have a model.
    pub changed: &'a [Fact],
    /// Open facts that are assumed to be false.
    pub denied: &'a [Fact],
    /// Open facts that may follow.
    pub candidates: &'a [Fact],
}

pub(super) struct Ruling {
    /// Whether there is a model, if that could be told.
    pub consistent: Option<bool>,
    pub proved: Vec<Fact>,
    /// The candidates that are neither proved nor refuted.
    pub undecided: Vec<Fact>,
}

/// Some components. Variable 0 switches on the instances that are not sure.
#[derive(Default)]
struct Batch {
    facts: Vec<Fact>,
    variables: FxHashMap<Fact, usize>,
    clauses: Vec<Vec<Lit>>,
}

impl Batch {
    fn lit(&mut self, fact: Fact, positive: bool) -> Lit {
        let variable = *self.variables.entry(fact).or_insert_with(|| {
            self.facts.push(fact);
            self.facts.len()
        });
        Lit::new(variable, positive)
    }
}

impl Model {
    pub(super) fn settle(&mut self, case: &Case<'_>) -> Work<Ruling> {
        let mut ruling =
            Ruling { consistent: Some(true), proved: Vec::new(), undecided: Vec::new() };
        let is_broken = self.is_broken(Bound::Upper)?;
        if !is_broken && case.denied.is_empty() && case.candidates.is_empty() {
            return Ok(ruling);
        }
        let candidates: FxHashSet<Fact> = case.candidates.iter().copied().collect();
        let (mut batch, mut done, mut next) = (Batch::default(), FxHashSet::default(), 0);
        for &fact in case.denied {
            let denial = batch.lit(fact, false);
            batch.clauses.push(vec![denial]);
        }
        // Where no constraint is broken, the upper bound satisfies the other components.
        let changed = case.changed.iter().filter(|_| is_broken);
        for &seed in case.denied.iter().chain(case.candidates).chain(changed) {
            if self.joiner.relations.symbol(seed.relation) == self.builtins.falsum
                || done.contains(&seed)
            {
                continue;
            } else if self.joiner.is_open(seed)? {
                batch.lit(seed, true);
            } else {
                self.ground(seed, &mut batch, &done)?;
            }
            while let Some(&fact) = batch.facts.get(next) {
                self.ground(fact, &mut batch, &done)?;
                done.insert(fact);
                next += 1;
            }
            if batch.facts.len() >= BATCH {
                self.solve(std::mem::take(&mut batch), &candidates, &mut ruling)?;
                next = 0;
            }
        }
        self.solve(batch, &candidates, &mut ruling).map(|()| ruling)
    }

    /// Adds the instances that `fact` is in, but for those that have a fact that is `done`.
    fn ground(&mut self, fact: Fact, batch: &mut Batch, done: &FxHashSet<Fact>) -> Work {
        let (doubts, falsum) = (&self.program.doubts, self.builtins.falsum);
        let mut take = |joiner: &mut Joiner, rule: &Rule| {
            joiner.budget.spend(INSTANCE)?;
            joiner.budget.allowance().hold(batch.clauses.len() * INSTANCE_BYTES)?;
            let mut heads = Vec::new();
            for head in 0..rule.heads.len() {
                heads.extend(joiner.head(rule, head)?);
            }
            let is_sure = joiner.is_sure(rule, &heads)?;
            heads.retain(|head| joiner.relations.symbol(head.relation) != falsum);
            let body = joiner.premises(rule)?.into_iter().map(|premise| (premise, false));
            let mut open = Vec::new();
            for (fact, is_head) in heads.into_iter().map(|head| (head, true)).chain(body) {
                match joiner.is_open(fact)? {
                    true if !done.contains(&fact) => open.push((fact, is_head)),
                    false if !is_head => {}
                    _ => return Ok(true),
                }
            }
            let lits = open.into_iter().map(|(fact, is_head)| batch.lit(fact, is_head));
            let clause = lits.chain((!is_sure).then_some(Lit::new(0, false))).collect();
            batch.clauses.push(clause);
            Ok(true)
        };
        for &(rule, atom) in doubts.reading(fact.relation) {
            let rule = &doubts.all[rule];
            self.joiner.instances_from((rule, atom), fact, |joiner| take(joiner, rule))?;
        }
        if self.joiner.is_open(fact)? {
            for &(rule, head) in doubts.deriving(fact.relation) {
                let rule = &doubts.all[rule];
                self.joiner.instances_for((rule, head), fact, |joiner| take(joiner, rule))?;
            }
        }
        Ok(())
    }

    fn solve(&mut self, batch: Batch, candidates: &FxHashSet<Fact>, ruling: &mut Ruling) -> Work {
        if batch.facts.is_empty() || ruling.consistent == Some(false) {
            return Ok(());
        }
        let (mut solver, all) = (Solver::default(), Lit::new(0, true));
        batch.clauses.into_iter().for_each(|clause| solver.add_clause(clause));
        let mut solve = |solver: &mut Solver, given: &[Lit]| {
            self.joiner.budget.lend(|budget| solver.solve(given, budget))
        };
        let lits = (1..).map(|variable| Lit::new(variable, true));
        let mut left: Vec<(Lit, Fact)> = lits.zip(batch.facts).collect();
        left.retain(|(_, fact)| candidates.contains(fact));
        let has_model = solve(&mut solver, &[all])?;
        if has_model {
            left.retain(|&(lit, _)| solver.holds(lit));
        } else {
            ruling.consistent = (!solve(&mut solver, &[])?).then_some(false);
        }
        while let Some((lit, fact)) = left.pop().filter(|_| ruling.consistent != Some(false)) {
            if has_model && solve(&mut solver, &[all, !lit])? {
                left.retain(|&(lit, _)| solver.holds(lit));
            } else if solve(&mut solver, &[!lit])? {
                ruling.undecided.push(fact);
            } else {
                solver.add_clause([lit]);
                ruling.proved.push(fact);
            }
        }
        Ok(())
    }
}

impl Joiner {
    /// Whether the lower bound lacks this fact of the upper.
    pub(super) fn is_open(&mut self, fact: Fact) -> Work<bool> {
        if self.relations.bound(fact.relation) == Bound::Lower {
            return Ok(false);
        }
        let lower = self.relations.of(self.relations.symbol(fact.relation), Bound::Lower)?;
        let tuple = self.relations.tuple(fact).to_vec();
        Ok(self.relations.find(lower, &tuple, mark::HOLDS)?.is_none())
    }
}
