//! Telling beforehand that π is not worth attempting.
//!
//! Merely reading many facts into INCRPI takes longer than their whole model does. These tests look
//! at the rules and at a few facts. A wrong guess can only leave π partial, for `resume`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::incrpi::Incrpi;
use super::pacing::{self, Prospect, finished, most_repeats, repeats};
use crate::engines::calculus::given_clause::Policy;
use crate::engines::first_order::tuning::forecast::{
    GLIMPSE, GROWTH, LOOK, MARGIN, MOST_CYCLES, PER_RULE,
};
use crate::graph::components;
use crate::limits::{Allowance, StopReason, Task, within};
use crate::logic::{Clause, Literal, Symbol};
use crate::partition::Partition;

/// Whether some recursive rules, alone, give ever longer clauses that no fact could subsume and
/// the other rules do not.
pub(crate) fn is_plainly_infinite(rules: &[Clause]) -> bool {
    let outlasts = |grown: &Clause| {
        let has_constant = grown.symbols().any(|s| s.arity() == 0 && !s.is_predicate());
        !has_constant && !is_soon_subsumed(grown, rules)
    };
    let cycles = if facts_can_end_all(rules) { Vec::new() } else { cycles(rules) };
    cycles.iter().filter_map(|cycle| outgrowth(cycle)).any(|c| outlasts(&c))
}

/// Whether adding facts could make an infinite π of `rules` finite.
pub(crate) fn facts_can_end(rules: &[Clause]) -> bool {
    let has_constant = |rule: &Clause| rule.symbols().any(|s| s.arity() == 0 && !s.is_predicate());
    facts_can_end_all(rules) || rules.iter().any(has_constant) && !is_plainly_infinite(rules)
}

/// Whether facts can take literals out of a rule and leave no constant in the rest.
fn facts_can_end_all(rules: &[Clause]) -> bool {
    rules.iter().filter(|rule| !rule.is_ground()).any(|rule| {
        let mut classes = Partition::new(rule.len() + rule.var_count());
        for (index, atom) in rule.atoms().enumerate() {
            atom.vars().for_each(|var| classes.join(index, rule.len() + var.index()));
        }
        (1..rule.len()).any(|index| !classes.together(0, index))
    })
}

/// Whether the π of `rules` and so many `facts` is far beyond the budget, to judge by `sample`.
pub(crate) fn is_out_of_reach(
    rules: &[Clause],
    (sample, facts): (&[Clause], usize),
    allowance: &Allowance,
) -> bool {
    let mut whole = allowance.budget(Task::FirstOrder, rules.len() + facts);
    let share =
        (whole.remaining() / facts.max(1) as u64).saturating_mul(MARGIN * sample.len() as u64);
    let mut engine = Incrpi::default();
    let read = rules.iter().try_for_each(|rule| engine.assume(rule, &mut whole));
    if read.and_then(|()| pacing::run(&mut engine, Prospect::Open, &mut whole)) != Ok(true) {
        return !facts_can_end(rules);
    }
    let budget = &mut whole.slice(share);
    let read = sample.iter().try_for_each(|fact| engine.assume(fact, budget));
    read.and_then(|()| engine.saturate(budget)) == Err(StopReason::Effort)
}

/// Some sets of rules that lead from a predicate back to itself, the smallest first.
fn cycles(rules: &[Clause]) -> Vec<Vec<&Clause>> {
    let (mut numbers, mut edges) = (FxHashMap::<&Symbol, usize>::default(), Vec::new());
    for (index, rule) in rules.iter().enumerate() {
        for literal in rule.literals() {
            let next = rules.len() + numbers.len();
            let predicate = *numbers.entry(literal.predicate()).or_insert(next);
            edges.push(if literal.positive { (index, predicate) } else { (predicate, index) });
        }
    }
    let component = components(rules.len() + numbers.len(), &edges);
    let recursive: FxHashSet<usize> = component[rules.len()..].iter().copied().collect();
    let mut members =
        Vec::from_iter((0..rules.len()).filter(|&r| recursive.contains(&component[r])));
    members.sort_by_key(|&rule| component[rule]);
    let cycles = members.chunk_by(|&a, &b| component[a] == component[b]);
    let mut cycles: Vec<Vec<&Clause>> =
        cycles.map(|c| c.iter().map(|&r| &rules[r]).collect()).collect();
    // Only a new variable or a new term can make a clause longer each time round.
    let can_grow = |rule: &&Clause| rule.len() > 2 || rule.symbols().any(|s| !s.is_predicate());
    cycles.retain(|cycle| cycle.iter().any(can_grow) && !cycle.iter().any(|c| c.has_equality()));
    cycles.sort_by_key(Vec::len);
    // A rule that feeds itself shows its growth soonest alone.
    let feeds_itself = |rule: &&&Clause| {
        let is_read = |head: &Literal| {
            rule.literals().iter().any(|l| !l.positive && l.predicate() == head.predicate())
        };
        can_grow(rule) && rule.literals().iter().any(|head| head.positive && is_read(head))
    };
    let alone = Vec::from_iter(
        cycles.iter().flatten().filter(feeds_itself).take(MOST_CYCLES).map(|&rule| vec![rule]),
    );
    cycles.retain(|cycle| !alone.contains(cycle));
    cycles.truncate(MOST_CYCLES);
    [alone, cycles].concat()
}

/// A consequence of `rules` that has outgrown them, if one soon comes and they go on.
fn outgrowth(rules: &[&Clause]) -> Option<Clause> {
    let mut engine = engine_of(rules.iter().copied())?;
    let before = most_repeats(&engine);
    for _ in 0..LOOK / GLIMPSE {
        if within(GLIMPSE, |budget| finished(engine.saturate(budget))) != Ok(false) {
            break;
        }
        let mut clauses = engine.eta.ids().map(|id| engine.eta.clause(id));
        if let Some(grown) =
            clauses.find(|clause| repeats(&engine.terms, clause) >= before + GROWTH)
        {
            return Some(engine.terms.export(grown));
        }
    }
    None
}

fn is_soon_subsumed(clause: &Clause, rules: &[Clause]) -> bool {
    let Some(mut engine) = engine_of(rules.iter()) else { return true };
    if within(LOOK, |budget| engine.saturate(budget)).is_ok() {
        return true;
    }
    let query = engine.terms.import(clause);
    match within(LOOK, |budget| engine.eta.subsumer(&engine.terms, &query, budget)) {
        Ok(found) => {
            found.is_some_and(|id| engine.terms.export(engine.eta.clause(id)).id() != clause.id())
        }
        Err(_) => true,
    }
}

fn engine_of<'a>(mut rules: impl ExactSizeIterator<Item = &'a Clause>) -> Option<Incrpi> {
    let (mut engine, steps) = (Incrpi::default(), LOOK + PER_RULE * rules.len() as u64);
    let read = within(steps, |budget| rules.try_for_each(|rule| engine.assume(rule, budget)));
    read.ok().map(|()| engine)
}
