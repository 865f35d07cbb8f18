//! The given-clause loop under the policy of a refutation search.
//!
//! Unlike INCRPI it need not find every consequence, so an ordering and a selection restrict its
//! inferences. Waiting clauses take no part in simplification, which keeps the indexes small.

use rustc_hash::FxHashSet;

use super::active::Active;
use super::order::Order;
use super::passive::Passive;
use super::portfolio::{Procedure, hold};
use super::problem::{Input, Problem};
use super::proof::{Line, Proof};
use super::rewrite::Rewriter;
use super::strategy::{Selection, Strategy};
use crate::engines::calculus::given_clause::Policy;
use crate::engines::calculus::index::PartnerIndex;
use crate::engines::calculus::residue::ClauseId;
use crate::engines::calculus::subsume::{Inclusion, Subsumption};
use crate::engines::calculus::term::{Lit, Term, Terms};
use crate::engines::calculus::unify::Unifier;
use crate::engines::calculus::{Outcome, Rule};
use crate::engines::search::tuning::prover::{ACTIVATION, MOST_GROWTH};
use crate::limits::{Budget, StopReason};
use crate::logic::Atom;

#[derive(Clone, Copy)]
pub(super) enum Given {
    Waiting(Line),
    /// It is active, but has not made all its inferences.
    Unfinished(ClauseId),
}

pub(super) struct Prover<'a> {
    pub problem: &'a Problem,
    pub strategy: Strategy,
    pub terms: Terms,
    pub order: Order,
    pub proof: Proof,
    pub active: Active,
    passive: Passive,
    /// The clause whose turn was cut short.
    interrupted: Option<Given>,
    /// How many inputs have been read.
    read: usize,
    /// The rules that wait for a demand, by their heads.
    pub dormant: PartnerIndex<(Line, Term)>,
    pub rewriter: Rewriter,
    pub unifier: Unifier,
    pub condenser: Subsumption,
    /// The distinct objects for which it has been stated that they differ from the others.
    pub told_apart: FxHashSet<Term>,
    pub weight_limit: u64,
    /// False once a clause has been dropped that was not redundant.
    complete: bool,
    refutation: Option<Line>,
}

impl Procedure for Prover<'_> {
    fn name(&self) -> &'static str {
        self.strategy.name
    }

    fn shares(&self) -> u64 {
        self.strategy.shares
    }

    fn advance(&mut self, budget: &mut Budget<'_>) -> Result<Option<Outcome>, StopReason> {
        let result = self.read_inputs(budget).and_then(|()| self.saturate(budget));
        match self.refutation {
            Some(last) => Ok(Some(Outcome::Refuted(self.proof.derivation(&self.terms, last)))),
            None => result.map(|()| self.complete.then_some(Outcome::Satisfiable)),
        }
    }

    fn answers(&mut self) -> Vec<Option<Atom>> {
        self.definite_answers()
    }
}

impl Policy for Prover<'_> {
    type Given = Given;

    fn select(&mut self) -> Option<Given> {
        if self.refutation.is_some() {
            return None;
        }
        let mut waiting = std::iter::from_fn(|| self.passive.pop());
        let next = || waiting.find(|&line| !self.proof.is_orphan(line)).map(Given::Waiting);
        self.interrupted.take().or_else(next)
    }

    fn process(&mut self, given: Given, budget: &mut Budget<'_>) -> Result<(), StopReason> {
        match given {
            Given::Waiting(line) => self.admit(line, budget),
            Given::Unfinished(id) => {
                self.simplify_others(id, budget)?;
                self.infer(id, budget)
            }
        }
    }

    fn postpone(&mut self, given: Given) {
        self.interrupted = Some(given);
    }
}

impl<'a> Prover<'a> {
    pub fn new(problem: &'a Problem, strategy: Strategy) -> Self {
        let heaviest = problem.clauses().map(|clause| problem.terms.clause_weight(clause)).max();
        Prover {
            problem,
            strategy,
            terms: problem.terms.clone(),
            order: Order::new(problem, strategy.atoms),
            proof: Proof::default(),
            active: Active::new(),
            passive: Passive::new(strategy.age_period),
            interrupted: None,
            read: 0,
            dormant: PartnerIndex::default(),
            rewriter: Rewriter::default(),
            unifier: Unifier::default(),
            condenser: Subsumption::new(Inclusion::Set),
            told_apart: FxHashSet::default(),
            weight_limit: 2 * heaviest.unwrap_or(0) + MOST_GROWTH,
            complete: problem.is_whole,
            refutation: None,
        }
    }

    fn read_inputs(&mut self, budget: &mut Budget<'_>) -> Result<(), StopReason> {
        while let Some(input) = self.problem.inputs.get(self.read) {
            self.read += 1;
            self.read_input(input);
            budget.spend(10 + self.terms.clause_weight(&input.lits))?;
        }
        Ok(())
    }

    fn read_input(&mut self, input: &Input) {
        let line = self.proof.push(&input.lits, Rule::Input(input.index), &[]);
        if input.is_goal {
            self.proof.mark_as_goal(line);
        }
        let head = input.lits.iter().find(|lit| lit.is_positive()).map(|lit| lit.atom());
        let sleeps = self.strategy.selection == Selection::OnDemand && input.lits.len() > 1;
        match head.filter(|&head| sleeps && Some(self.terms.head(head)) != self.problem.answer) {
            Some(head) => self.dormant.insert(&self.terms, head, (line, head)),
            None => {
                let line = self.eliminate_variables(line);
                self.enqueue(line);
            }
        }
    }

    /// Simplifies a waiting clause and makes it active. Its inferences are the next turn.
    fn admit(&mut self, line: Line, budget: &mut Budget<'_>) -> Result<(), StopReason> {
        let Some((line, clause)) = self.simplify(line, budget)? else { return Ok(()) };
        if clause.is_empty() {
            self.refutation = Some(line);
            return Ok(());
        }
        budget.spend(ACTIVATION + 10 * self.terms.clause_weight(&clause))?;
        hold(budget, self.bytes())?;
        let has_rules = |predicate| self.dormant.with_head(predicate).next().is_some();
        let eligible =
            self.strategy.selection.apply(&self.terms, &mut self.order, &clause, has_rules);
        let id = self.active.insert(&self.terms, &clause, line, eligible);
        if self.problem.has_equality {
            self.active.index_terms(&self.terms, &mut self.order, id);
            self.rewriter.learn(&self.terms, &mut self.order, id, &clause);
        }
        self.interrupted = Some(Given::Unfinished(id));
        Ok(())
    }

    /// Lets a conclusion wait, unless it is plainly true.
    pub fn conclude(&mut self, mut clause: Vec<Lit>, rule: Rule, parents: &[Line]) {
        if self.merge_literals(&mut clause) && self.is_manageable(&clause) {
            let line = self.proof.push(&clause, rule, parents);
            self.enqueue(line);
        }
    }

    pub fn enqueue(&mut self, line: Line) {
        let clause = self.proof.clause(line);
        if clause.is_empty() {
            self.refutation.get_or_insert(line);
        }
        let factor = if self.proof.is_from_goal(line) { 1 } else { self.strategy.off_goal_factor };
        self.passive.push(line, factor * self.terms.clause_weight(clause));
    }

    /// Whether `clause` is small enough to go on with. If not, saturation will prove nothing.
    pub fn is_manageable(&mut self, clause: &[Lit]) -> bool {
        let manageable = self.terms.clause_weight(clause) <= self.weight_limit;
        self.complete &= manageable;
        manageable
    }

    /// Spends `steps`, and those that unifying, ordering and rewriting have counted.
    pub fn charge(&mut self, steps: u64, budget: &mut Budget<'_>) -> Result<(), StopReason> {
        budget.spend(
            steps
                + self.unifier.take_steps()
                + self.order.take_steps()
                + self.rewriter.take_steps(),
        )
    }

    pub fn bytes(&self) -> usize {
        self.terms.bytes() + self.proof.bytes() + self.active.bytes() + self.passive.bytes()
    }
}
