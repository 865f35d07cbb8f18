//! Semi-naive evaluation of Horn clauses whose heads have no variable that their bodies lack.
//!
//! It is the given-clause loop where every conclusion is a ground fact. A given fact is joined with
//! the active ones through whole rules, so nothing is stored in between and nothing is subsumed.
//! That makes it many times faster than resolution, though it takes no notice of the goal.

use rustc_hash::FxHashMap;

use super::portfolio::{Procedure, hold};
use super::problem::{Input, Problem};
use super::proof::{Line, Proof};
use super::split::variables;
use super::tuning::strategy::DATALOG_SHARES;
use crate::engines::calculus::given_clause::Policy;
use crate::engines::calculus::index::{PartnerIndex, Relation};
use crate::engines::calculus::subsume::Matcher;
use crate::engines::calculus::term::{Lit, Term, Terms, bytes_of, deeper};
use crate::engines::calculus::{Derivation, Outcome, Rule};
use crate::engines::search::tuning::bottom_up::{FEW_CANDIDATES, NEW_FACT};
use crate::limits::{Budget, StopReason};
use crate::logic::{Atom, Cell};

type Spent = Result<(), StopReason>;

/// A ground instance of an input, all of whose premises are facts.
#[derive(Clone, Copy)]
struct Firing {
    input: usize,
    /// Where its atoms start in [`Facts::atoms`].
    start: usize,
}

#[derive(Default)]
struct Facts {
    terms: Terms,
    /// The facts in the order of their discovery, each with its reason, and the place of each.
    list: Vec<(Term, Firing)>,
    places: FxHashMap<Term, usize>,
    atoms: Vec<Term>,
    /// A denial that has fired.
    conflict: Option<Firing>,
}

pub(super) struct BottomUp<'a> {
    problem: &'a Problem,
    facts: Facts,
    /// The premises of the rules, as an input and a literal.
    triggers: PartnerIndex<(usize, usize)>,
    /// The facts before `indexed`. Those before `given` have made their inferences.
    active: PartnerIndex<Term>,
    indexed: usize,
    given: usize,
    /// How many inputs have been read.
    read: usize,
    matcher: Matcher,
}

impl Procedure for BottomUp<'_> {
    fn name(&self) -> &'static str {
        "bottom-up evaluation"
    }

    fn shares(&self) -> u64 {
        if self.problem.is_flat { DATALOG_SHARES } else { 1 }
    }

    fn advance(&mut self, budget: &mut Budget<'_>) -> Result<Option<Outcome>, StopReason> {
        let result = self.read_inputs(budget).and_then(|()| self.saturate(budget));
        match self.facts.conflict {
            Some(conflict) => Ok(Some(Outcome::Refuted(self.derivation(conflict)))),
            None => result.map(|()| Some(Outcome::Satisfiable)),
        }
    }

    fn answers(&mut self) -> Vec<Option<Atom>> {
        let Facts { terms, list, .. } = &self.facts;
        let answers =
            list.iter().filter(|(atom, _)| Some(terms.head(*atom)) == self.problem.answer);
        answers.map(|(atom, _)| Some(terms.export_atom(*atom))).collect()
    }
}

impl Policy for BottomUp<'_> {
    type Given = Term;

    fn select(&mut self) -> Option<Term> {
        let &(fact, _) =
            self.facts.list.get(self.given).filter(|_| self.facts.conflict.is_none())?;
        if self.indexed == self.given {
            self.active.insert(&self.facts.terms, fact, fact);
            self.indexed += 1;
        }
        self.given += 1;
        Some(fact)
    }

    fn process(&mut self, fact: Term, budget: &mut Budget<'_>) -> Spent {
        hold(budget, self.facts.bytes() + self.active.bytes())?;
        let BottomUp { problem, facts, active, matcher, .. } = self;
        for (input, index) in self.triggers.candidates(&facts.terms, fact, Relation::MoreGeneral) {
            let rule = &problem.inputs[input].lits[..];
            budget.spend(2 + rule.len() as u64)?;
            if matcher.is_instance(&facts.terms, rule[index].atom(), fact) {
                let mut chosen = vec![None; rule.len()];
                chosen[index] = Some(fact);
                Join { input, rule, chosen, facts, active, matcher }.complete(budget)?;
            }
        }
        Ok(())
    }

    fn postpone(&mut self, _: Term) {
        self.given -= 1;
    }
}

impl<'a> BottomUp<'a> {
    pub fn applies_to(problem: &Problem) -> bool {
        let terms = &problem.terms;
        let is_range_restricted = |clause: &[Lit]| {
            clause.iter().filter(|lit| lit.is_positive() && !terms.is_ground(lit.atom())).all(
                |head| {
                    let body: Vec<Lit> = clause.iter().copied().filter(|lit| lit != head).collect();
                    variables(terms, &[*head]).is_subset(&variables(terms, &body))
                },
            )
        };
        problem.is_horn() && problem.clauses().all(is_range_restricted)
    }

    pub fn new(problem: &'a Problem) -> Self {
        let facts = Facts { terms: problem.terms.clone(), ..Facts::default() };
        let (triggers, active, matcher) = Default::default();
        BottomUp { problem, facts, triggers, active, indexed: 0, given: 0, read: 0, matcher }
    }

    fn read_inputs(&mut self, budget: &mut Budget<'_>) -> Spent {
        while let Some(Input { lits, .. }) = self.problem.inputs.get(self.read) {
            for (index, lit) in lits.iter().enumerate().filter(|(_, lit)| !lit.is_positive()) {
                self.triggers.insert(&self.facts.terms, lit.atom(), (self.read, index));
            }
            if lits.iter().all(|lit| lit.is_positive()) {
                let head = lits.first().map(|lit| lit.atom());
                self.facts.record(self.read, head, head);
            }
            self.read += 1;
            budget.spend(NEW_FACT)?;
        }
        Ok(())
    }

    /// Spells out the firings that `conflict` rests on as instantiation and unit resolution.
    fn derivation(&self, conflict: Firing) -> Derivation {
        let (mut needed, mut pending) = (vec![false; self.facts.list.len()], vec![conflict]);
        while let Some(firing) = pending.pop() {
            for lit in self.instance(firing).into_iter().filter(|lit| !lit.is_positive()) {
                let place = self.facts.places[&lit.atom()];
                if !std::mem::replace(&mut needed[place], true) {
                    pending.push(self.facts.list[place].1);
                }
            }
        }
        let (mut proof, mut stated) = (Proof::default(), FxHashMap::default());
        let mut prove = |firing: Firing, facts: &FxHashMap<Term, Line>| {
            let (input, mut clause) = (&self.problem.inputs[firing.input], self.instance(firing));
            let state = || proof.push(&input.lits, Rule::Input(input.index), &[]);
            let mut line = *stated.entry(firing.input).or_insert_with(state);
            if clause != input.lits {
                line = proof.push(&clause, Rule::Instantiation, &[line]);
            }
            while let Some(premise) = clause.iter().copied().find(|lit| !lit.is_positive()) {
                clause.retain(|&lit| lit != premise);
                line = proof.push(&clause, Rule::Resolution, &[line, facts[&premise.atom()]]);
            }
            line
        };
        let mut lines = FxHashMap::default();
        for (&(fact, firing), _) in self.facts.list.iter().zip(needed).filter(|(_, needed)| *needed)
        {
            lines.insert(fact, prove(firing, &lines));
        }
        let last = prove(conflict, &lines);
        proof.derivation(&self.facts.terms, last)
    }

    fn instance(&self, firing: Firing) -> Vec<Lit> {
        let rule = self.problem.inputs[firing.input].lits.iter();
        rule.zip(&self.facts.atoms[firing.start..])
            .map(|(lit, &atom)| lit.with_atom(atom))
            .collect()
    }
}

impl Facts {
    /// Notes that `input` has fired with these atoms, and gave `head` or else a conflict.
    fn record(&mut self, input: usize, head: Option<Term>, atoms: impl IntoIterator<Item = Term>) {
        let firing = Firing { input, start: self.atoms.len() };
        match head {
            Some(fact) if self.places.contains_key(&fact) => return,
            Some(fact) => {
                self.places.insert(fact, self.list.len());
                self.list.push((fact, firing));
            }
            None => self.conflict = Some(firing),
        }
        self.atoms.extend(atoms);
    }

    fn bytes(&self) -> usize {
        self.terms.bytes() + 2 * bytes_of(&self.list) + bytes_of(&self.atoms)
    }
}

/// A rule, some of whose premises have been matched with facts.
struct Join<'a> {
    input: usize,
    rule: &'a [Lit],
    /// The fact for each literal that has one.
    chosen: Vec<Option<Term>>,
    facts: &'a mut Facts,
    active: &'a PartnerIndex<Term>,
    matcher: &'a mut Matcher,
}

impl<'a> Join<'a> {
    /// Matches the other premises in every way, always next the one with the fewest candidates.
    fn complete(&mut self, budget: &mut Budget<'_>) -> Spent {
        let open = (0..self.rule.len())
            .filter(|&i| !self.rule[i].is_positive() && self.chosen[i].is_none());
        let options = open.map(|index| (index, self.candidates(self.rule[index].atom())));
        let Some((index, mut candidates)) = options.min_by_key(|(_, facts)| facts.len()) else {
            return self.fire(budget);
        };
        budget.spend(6 * self.rule.len() as u64)?;
        if candidates.len() > FEW_CANDIDATES
            && let Some(atom) =
                self.matcher.instance(&mut self.facts.terms, self.rule[index].atom())
        {
            let known = self.facts.places.contains_key(&atom);
            return if known { self.choose(index, atom, budget) } else { Ok(()) };
        }
        candidates.try_for_each(|fact| self.choose(index, fact, budget))
    }

    fn candidates(&self, premise: Term) -> impl ExactSizeIterator<Item = Term> + use<'a> {
        let terms = &self.facts.terms;
        let start = |&argument: &Term| self.matcher.resolve(argument).map(|term| terms.head(term));
        self.active.starting(terms.head(premise), terms.arguments(premise).iter().map(start))
    }

    fn choose(&mut self, index: usize, fact: Term, budget: &mut Budget<'_>) -> Spent {
        budget.spend(2 + self.matcher.take_steps())?;
        let mark = self.matcher.mark();
        if self.matcher.matches(&self.facts.terms, self.rule[index].atom(), fact) {
            self.chosen[index] = Some(fact);
            deeper(|| self.complete(budget))?;
            self.chosen[index] = None;
        }
        self.matcher.undo(mark);
        Ok(())
    }

    fn fire(&mut self, budget: &mut Budget<'_>) -> Spent {
        let Facts { terms, places, .. } = self.facts;
        let head = self.rule.iter().find(|lit| lit.is_positive());
        let head =
            head.map(|lit| self.matcher.instance(terms, lit.atom()).expect("the body binds all"));
        if head.is_some_and(|fact| places.contains_key(&fact)) {
            return budget.spend(NEW_FACT / 3);
        }
        let weight = head.map_or(0, |fact| terms.weight(fact));
        budget.spend(NEW_FACT + u64::from(weight))?;
        // No fact is kept that is too large to write out.
        hold(budget, self.facts.bytes() + weight as usize * size_of::<Cell>())?;
        self.facts.record(self.input, head, self.chosen.iter().filter_map(|fact| fact.or(head)));
        Ok(())
    }
}
