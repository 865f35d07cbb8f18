//! The firings that a fact of the lower bound rests on.
//!
//! The model keeps no reasons, since they would have to be kept up to date. So the firings that
//! could derive a fact are found backwards, breadth first, until some of them reach the user's
//! facts without going round in a circle.

use rustc_hash::FxHashMap;

use super::join::Work;
use super::relation::mark;
use super::relations::{Bound, Fact};
use super::split::{KEY, REST};
use super::{Limited, Model, limited};
use crate::error::Result;
use crate::logic::{Atom, Clause};
use crate::shelf::Lexicon;

/// About how many bytes a possible firing takes.
const CANDIDATE_BYTES: usize = 160;

/// Why a fact holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ground {
    Told,
    Assumed,
    /// The rule with this index.
    Rule(usize),
    /// It is another with equals put for equals.
    Equality,
}

pub(crate) struct Firing {
    /// `None` for a broken constraint.
    pub atom: Option<Atom>,
    pub ground: Ground,
    /// The indexes of earlier firings.
    pub premises: Vec<usize>,
}

/// A firing that would derive `head`.
struct Candidate {
    head: usize,
    ground: Ground,
    premises: Vec<usize>,
    /// How many of them are not derived yet.
    missing: usize,
}

/// The facts that have been met, in that order, and the firings between them.
#[derive(Default)]
struct Graph {
    facts: Vec<Fact>,
    places: FxHashMap<Fact, usize>,
    /// For each fact, the candidate that derives it, and until then those that wait for it.
    reasons: Vec<Option<usize>>,
    waiting: Vec<Vec<usize>>,
    candidates: Vec<Candidate>,
    /// The derived facts, each after its premises.
    order: Vec<usize>,
}

impl Graph {
    fn place(&mut self, fact: Fact, given: Option<Ground>) -> usize {
        let place = *self.places.entry(fact).or_insert(self.facts.len());
        if place == self.facts.len() {
            self.facts.push(fact);
            self.reasons.push(None);
            self.waiting.push(Vec::new());
            given.into_iter().for_each(|ground| self.offer(place, ground, Vec::new()));
        }
        place
    }

    fn offer(&mut self, head: usize, ground: Ground, premises: Vec<usize>) {
        let (index, mut missing) = (self.candidates.len(), 0);
        for &premise in premises.iter().filter(|&&premise| self.reasons[premise].is_none()) {
            self.waiting[premise].push(index);
            missing += 1;
        }
        self.candidates.push(Candidate { head, ground, premises, missing });
        let mut ready = Vec::from_iter((missing == 0).then_some(index));
        while let Some(index) = ready.pop() {
            let head = self.candidates[index].head;
            if self.reasons[head].is_none() {
                self.reasons[head] = Some(index);
                self.order.push(head);
                for other in std::mem::take(&mut self.waiting[head]) {
                    self.candidates[other].missing -= 1;
                    ready.extend((self.candidates[other].missing == 0).then_some(other));
                }
            }
        }
    }

    /// The candidates that the first fact rests on, each after its premises.
    fn needed(&self) -> Vec<&Candidate> {
        let (mut is_needed, mut needed) = (vec![false; self.facts.len()], Vec::new());
        is_needed[0] = true;
        for &fact in self.order.iter().rev() {
            if let Some(reason) = self.reasons[fact].filter(|_| is_needed[fact]) {
                self.candidates[reason].premises.iter().for_each(|&p| is_needed[p] = true);
                needed.push(&self.candidates[reason]);
            }
        }
        needed.reverse();
        needed
    }
}

impl Model {
    /// Firings that lead from the body of `clause` to a head, or else to a broken constraint.
    /// There are none unless the lower bound has that.
    pub fn derivation(&mut self, clause: &Clause) -> Limited<Vec<Firing>> {
        self.prepare()?;
        let supposition = self.supposition(clause)?;
        let falsum = self.joiner.relations.of(self.builtins.falsum, Bound::Lower)?;
        let falsum = self.joiner.relations.fact(falsum, &[])?;
        limited(self.supposing(&supposition, |model, _| {
            let mut goals = supposition.heads.iter().chain([&falsum]);
            match goals.find(|&&goal| model.joiner.relations.is(goal, mark::HOLDS)) {
                Some(&goal) => {
                    let graph = model.search_back(goal, &supposition.body)?;
                    Ok(model.firings(&graph)?)
                }
                None => Ok(Vec::new()),
            }
        }))
    }

    /// The facts of the user's from which `goal` is derived.
    pub(super) fn told_behind(&mut self, goal: Fact) -> Work<Vec<Fact>> {
        let graph = self.search_back(goal, &[])?;
        let told = graph.needed().into_iter().filter(|candidate| candidate.ground == Ground::Told);
        Ok(told.map(|candidate| graph.facts[candidate.head]).collect())
    }

    fn search_back(&mut self, goal: Fact, assumed: &[Fact]) -> Work<Graph> {
        let (program, thing, mut graph) =
            (self.program.clone(), self.builtins.thing, Graph::default());
        let given = |fact: Fact, is_told: bool| match assumed.contains(&fact) {
            true => Some(Ground::Assumed),
            false => is_told.then_some(Ground::Told),
        };
        graph.place(goal, given(goal, self.joiner.relations.is(goal, mark::TOLD)));
        let mut next = 0;
        while let Some(&fact) = graph.facts.get(next).filter(|_| graph.reasons[0].is_none()) {
            for &(index, head) in program.rules.deriving(fact.relation) {
                let rule = &program.rules.all[index];
                let ground = program.clauses[index].map_or(Ground::Equality, Ground::Rule);
                if graph.reasons[next].is_some() {
                    break;
                }
                self.joiner.instances_for((rule, head), fact, |joiner| {
                    joiner.budget.allowance().hold(graph.candidates.len() * CANDIDATE_BYTES)?;
                    let mut premises = Vec::new();
                    for premise in joiner.premises(rule)? {
                        // That a term exists, or that a key is wanted, needs no reason.
                        let symbol = joiner.relations.symbol(premise.relation);
                        let predicate = joiner.relations.lexicon().symbol(symbol)?;
                        if symbol != thing
                            && predicate.is_predicate()
                            && !Lexicon::is_reserved(&predicate, KEY)
                        {
                            let is_told = joiner.relations.is(premise, mark::TOLD);
                            premises.push(graph.place(premise, given(premise, is_told)));
                        }
                    }
                    graph.offer(next, ground, premises);
                    Ok(graph.reasons[next].is_none())
                })?;
            }
            next += 1;
        }
        Ok(graph)
    }

    /// The firings that the first fact of `graph` rests on, with the halves of a split rule as one.
    fn firings(&mut self, graph: &Graph) -> Result<Vec<Firing>> {
        let (mut firings, mut stands_for) = (Vec::new(), FxHashMap::<usize, Vec<usize>>::default());
        for &Candidate { head, ground, ref premises, .. } in graph.needed() {
            let (fact, relations) = (graph.facts[head], &mut self.joiner.relations);
            let premises =
                Vec::from_iter(premises.iter().flat_map(|premise| &stands_for[premise]).copied());
            let is_atom = relations.symbol(fact.relation) != self.builtins.falsum;
            let atom = is_atom.then(|| relations.atom(fact)).transpose()?;
            if atom.as_ref().is_some_and(|atom| Lexicon::is_reserved(atom.predicate(), REST)) {
                stands_for.insert(head, premises);
            } else {
                stands_for.insert(head, vec![firings.len()]);
                firings.push(Firing { atom, ground, premises });
            }
        }
        Ok(firings)
    }
}
