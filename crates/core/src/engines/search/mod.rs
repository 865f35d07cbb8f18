//! Search for a refutation or a model.
//!
//! No one method decides most problems, so several take turns in a [`portfolio`]: the given-clause
//! loop under a few [`strategy`] settings, and two translations to SAT. Each says "satisfiable"
//! only where it is complete.

mod active;
mod answers;
mod bottom_up;
mod encoding;
mod finite_model;
mod grounding;
mod infer;
mod order;
mod passive;
mod portfolio;
mod problem;
mod proof;
mod prover;
mod relevance;
mod rewrite;
mod simplify;
mod split;
mod strategy;
mod test_facts;
mod transitivity;
mod tuning;
mod tuples;
mod uniform_model;

use std::borrow::Cow;

use super::calculus::{Outcome, Rule};
use crate::engines::search::tuning::engine::RELEVANT_STRATEGIES;
use crate::limits::{Allowance, StopReason, Task};
use crate::logic::Clause;
pub(crate) use answers::instances;
use bottom_up::BottomUp;
use finite_model::ModelFinder;
use grounding::Grounder;
use portfolio::{Portfolio, Procedure};
use problem::Problem;
use prover::Prover;
use strategy::Strategy;
use test_facts::TestFacts;

/// Searches for a refutation of `axioms` and `goal`, with `=` as real equality.
pub(crate) fn refute(axioms: &[Clause], goal: &[Clause], allowance: &Allowance) -> Outcome {
    let TestFacts { facts, are_enough } = TestFacts::of(axioms.iter().chain(goal));
    let all =
        if facts.is_empty() { Cow::Borrowed(axioms) } else { [axioms, &facts].concat().into() };
    match refute_plainly(&all, goal, allowance) {
        Outcome::Satisfiable if !are_enough => Outcome::Stopped(StopReason::Equality),
        Outcome::Refuted(mut derivation) => {
            for step in &mut derivation.steps {
                step.rule = match step.rule {
                    Rule::Input(index) if index >= all.len() => Rule::Input(index - facts.len()),
                    Rule::Input(index) if index >= axioms.len() => Rule::Test,
                    rule => rule,
                };
            }
            Outcome::Refuted(derivation)
        }
        outcome => outcome,
    }
}

/// The same, with tests as ordinary predicates.
fn refute_plainly(axioms: &[Clause], goal: &[Clause], allowance: &Allowance) -> Outcome {
    let mut budget = allowance.budget(Task::Search, axioms.len() + goal.len());
    let problem = Problem::new(axioms, goal);
    if uniform_model::exists(&problem, &mut budget) {
        allowance.phase(|| "search: there is a model in which every predicate is constant".into());
        return Outcome::Satisfiable;
    }
    let focused = relevance::without_denials(&problem);
    let selected = relevance::selected(focused.as_ref().unwrap_or(&problem));
    let mut methods = methods(&problem);
    methods.extend(focused.iter().flat_map(|part| provers(part).take(1)));
    methods.extend(selected.iter().flat_map(|part| provers(part).take(RELEVANT_STRATEGIES)));
    Portfolio::new(methods).run(&mut budget)
}

/// The methods that apply to `problem`, most promising first.
fn methods(problem: &Problem) -> Vec<Box<dyn Procedure + '_>> {
    let mut methods = saturators(problem);
    methods.push(Box::new(ModelFinder::new(problem)));
    if problem.is_flat {
        methods.push(Box::new(Grounder::new(problem)));
    }
    methods
}

/// The methods that derive consequences, and so can list answers.
fn saturators(problem: &Problem) -> Vec<Box<dyn Procedure + '_>> {
    let bottom_up = BottomUp::applies_to(problem).then(|| Box::new(BottomUp::new(problem)) as _);
    bottom_up.into_iter().chain(provers(problem)).collect()
}

fn provers(problem: &Problem) -> impl Iterator<Item = Box<dyn Procedure + '_>> {
    Strategy::all_for(problem).map(|strategy| Box::new(Prover::new(problem, strategy)) as _)
}

/// The outcome of each method on its own, for tests that set them against each other.
#[cfg(test)]
pub(super) fn refute_by_each(
    clauses: &[Clause],
    allowance: &Allowance,
) -> Vec<(&'static str, Outcome)> {
    let problem = Problem::new(clauses, &[]);
    let alone = |method: Box<dyn Procedure + '_>| {
        (method.name(), Portfolio::new(vec![method]).run(&mut allowance.budget(Task::Search, 0)))
    };
    methods(&problem).into_iter().map(alone).collect()
}
