//! Reading the outline off a model.
//!
//! The facts are the rows that are made of the user's symbols. For what a predicate implies, and
//! whether it is impossible, it is supposed of fresh constants.

use rustc_hash::FxHashSet;

use super::doubt::Case;
use super::join::Work;
use super::relation::mark;
use super::relations::{Bound, Fact, Rel};
use super::{Model, Sketch, Tuples, limited};
use crate::engines::horn::tuning::members::{MOST_TRIED, TURN_SHARE};
use crate::error::Result;
use crate::limits::{Meter, StopReason};
use crate::logic::{Atom, Cell, Clause, Literal, Symbol, Var};

/// What a model shows of the outline.
#[derive(Default)]
pub(crate) struct Findings {
    /// Whether the clauses have a model, if the bounds can tell.
    pub consistent: Option<bool>,
    /// How many rows are members, unless some may be instances of others: then all are `listed`.
    pub rows: Option<u64>,
    /// The other clauses of the right shapes that follow. Some may subsume others.
    pub listed: Vec<Clause>,
    /// Those that may follow.
    pub undecided: Vec<Clause>,
    /// Those that may follow; and unless they all do, others may that are not here.
    pub vital: Vec<Clause>,
    /// Why others may follow in any case.
    pub stopped_by: Option<StopReason>,
    /// Whether the lower bound is itself a model, into which that of any question can be mapped.
    pub is_exact: bool,
    /// Whether a fact that was asked for holds of an individual without a name.
    pub has_unnamed: bool,
}

impl Findings {
    /// Whether what the upper bound lacks does not follow.
    pub fn is_bounded(&self) -> bool {
        self.consistent == Some(true)
    }

    /// Whether the members are known to be all, with no need of search.
    pub fn is_complete(&self) -> bool {
        self.stopped_by.is_none() && self.undecided.is_empty() && self.vital.is_empty()
    }

    pub fn stop(&mut self, reason: StopReason) {
        self.stopped_by.get_or_insert(reason);
    }
}

impl Model {
    /// The outline, but for the inclusions of the taxonomy that gave `sketch`. `stopped_by` is the
    /// limit that kept the model from being a fixpoint.
    pub fn outline(&mut self, stopped_by: Option<StopReason>, sketch: Sketch) -> Result<Findings> {
        let predicates = self.predicates()?;
        let mut findings = self.facts(&predicates, stopped_by)?;
        let is_all = sketch.is_all();
        findings.listed.extend(sketch.proved);
        if findings.consistent == Some(false) || stopped_by.is_some() || is_all {
            return Ok(findings);
        }
        self.prepare()?;
        if self.program.is_lossy {
            findings.stop(StopReason::Effort);
        }
        if findings.stopped_by.is_some() {
            let left = self.joiner.budget.remaining() / TURN_SHARE;
            self.joiner.budget = Meter::new(self.joiner.budget.allowance(), left);
        }
        let (mut unsure, mut propositions) = (self.predicates()?, self.predicates()?);
        propositions.retain(|&relation| self.joiner.relations[relation].arity == 0);
        unsure.retain(|&relation| {
            let is_read =
                !self.program.rules.reading(relation).is_empty() || self.is_in_doubt(relation);
            let symbol = self.joiner.relations.symbol(relation);
            is_read && sketch.unsure.as_ref().is_none_or(|all| all.binary_search(&symbol).is_ok())
        });
        self.joiner.budget.allowance().phase(|| {
            format!(
                "supposing {} predicates, and {} clauses",
                unsure.len(),
                sketch.candidates.len()
            )
        });
        for clause in sketch.candidates {
            match self.in_turn(&mut findings, |model, _| model.decide(&clause))?.flatten() {
                Some(true) => findings.listed.push(clause),
                Some(false) if findings.is_bounded() => {}
                _ => findings.undecided.push(clause),
            }
        }
        for relation in unsure {
            self.in_turn(&mut findings, |model, findings| {
                model.probe(relation, &propositions, findings)
            })?;
        }
        Ok(findings)
    }

    /// Does `work` with a share of the steps that are left, so that one hard predicate does not spoil
    /// the outline of all others.
    fn in_turn<T>(
        &mut self,
        findings: &mut Findings,
        work: impl FnOnce(&mut Self, &mut Findings) -> Work<T>,
    ) -> Result<Option<T>> {
        let (allowance, left) =
            (self.joiner.budget.allowance().clone(), self.joiner.budget.remaining());
        let share = left / TURN_SHARE;
        self.joiner.budget = Meter::new(&allowance, share);
        let result = limited(work(self, findings))?;
        // Running out costs more, so that there is an end to it.
        let spent = if result.is_ok() { share - self.joiner.budget.remaining() } else { left / 2 };
        self.joiner.budget = Meter::new(&allowance, left - spent);
        Ok(result.inspect_err(|&reason| findings.stop(reason)).ok())
    }

    /// The facts of `predicate`, all of them listed.
    pub fn answers(
        &mut self,
        predicate: &Symbol,
        stopped_by: Option<StopReason>,
    ) -> Result<Findings> {
        let symbol = self.joiner.relations.lexicon().intern(predicate)?;
        let relation = self.joiner.relations.of(symbol, Bound::Lower)?;
        let mut findings = self.facts(&[relation], stopped_by)?;
        if findings.rows.take().is_some() {
            self.list(relation, &mut findings)?;
        }
        Ok(findings)
    }

    /// The rows of the user's predicates, and of the user's symbols alone, whose marks are `wanted`.
    fn tuples(&mut self, wanted: impl Fn(u8) -> bool) -> Result<Vec<Tuples>> {
        Ok(self
            .predicates()?
            .into_iter()
            .filter_map(|relation| self.tuples_of(relation, &wanted))
            .collect())
    }

    /// The rows that are members now and were not when it was opened, and the converse.
    pub fn gained_and_lost(&mut self) -> Result<[Vec<Tuples>; 2]> {
        let only = |one| move |marks| marks & (mark::HOLDS | mark::HELD) == one;
        Ok([self.tuples(only(mark::HOLDS))?, self.tuples(only(mark::HELD))?])
    }

    /// The facts of the user's that held before they were told, since it was opened.
    pub fn confirmed(&mut self) -> Result<Vec<Tuples>> {
        let marks_of_note = mark::TOLD | mark::WAS_TOLD | mark::HELD;
        self.tuples(|marks| marks & marks_of_note == mark::TOLD | mark::HELD)
    }

    /// The rows that are members.
    pub fn rows(&mut self) -> Result<Vec<Tuples>> {
        for relation in self.predicates()? {
            let relations = &mut self.joiner.relations;
            relations.all[relation.index()].read_all(&relations.source)?;
        }
        self.tuples(|marks| marks & mark::HOLDS != 0)
    }

    /// The user's facts.
    pub fn told(&mut self) -> Result<Vec<Atom>> {
        let (relations, mut atoms) = (&mut self.joiner.relations, Vec::new());
        for relation in relations.each() {
            let symbol = relations.symbol(relation);
            if relations.lexicon().symbol(symbol)?.is_predicate() {
                for fact in relations.facts(relation, mark::TOLD)? {
                    atoms.push(relations.atom(fact)?);
                }
            }
        }
        Ok(atoms)
    }

    /// The lower bounds of the user's predicates.
    fn predicates(&mut self) -> Result<Vec<Rel>> {
        let mut predicates = Vec::new();
        for relation in self.joiner.relations.each() {
            let is_lower = self.joiner.relations.bound(relation) == Bound::Lower;
            predicates.extend((is_lower && self.is_users(relation)?).then_some(relation));
        }
        Ok(predicates)
    }

    fn is_users(&mut self, relation: Rel) -> Result<bool> {
        let symbol = self.joiner.relations.symbol(relation);
        let is_own = symbol.is_named() && symbol != self.builtins.equal;
        Ok(is_own && self.joiner.relations.lexicon().symbol(symbol)?.is_predicate())
    }

    fn is_in_doubt(&self, relation: Rel) -> bool {
        !self.program.doubts.reading(self.program.upper(relation)).is_empty()
    }

    fn facts(&mut self, predicates: &[Rel], stopped_by: Option<StopReason>) -> Result<Findings> {
        let mut findings = Findings { stopped_by, ..Findings::default() };
        if self.is_broken(Bound::Lower)? {
            return Ok(Findings { consistent: Some(false), ..findings });
        } else if self.program.is_open {
            predicates.iter().try_for_each(|&relation| self.list(relation, &mut findings))?;
        } else {
            let named = |&relation: &Rel| u64::from(self.joiner.relations[relation].extent.named);
            findings.rows = Some(predicates.iter().map(named).sum());
        }
        if stopped_by.is_none() {
            self.refuel(0);
            let settled = limited(self.settle_facts(predicates, &mut findings))?;
            settled.unwrap_or_else(|reason| findings.stop(reason));
        }
        Ok(findings)
    }

    fn list(&mut self, relation: Rel, findings: &mut Findings) -> Result<()> {
        for fact in self.joiner.relations.facts(relation, mark::HOLDS)? {
            match self.is_speakable(fact) {
                true => findings.listed.push(self.unit(fact)?),
                false => findings.has_unnamed = true,
            }
        }
        Ok(())
    }

    fn settle_facts(&mut self, predicates: &[Rel], findings: &mut Findings) -> Work {
        let (program, relations) = (self.program.clone(), &self.joiner.relations);
        let extents =
            |lower: Rel| (relations[lower].extent, relations[program.upper(lower)].extent);
        let differs = |&lower: &Rel| matches!(extents(lower), (lower, upper) if lower != upper);
        let has_candidates = |&lower: &Rel| match extents(lower) {
            (lower, upper) if program.is_open => lower != upper,
            (lower, upper) => lower.named != upper.named,
        };
        let doubtful = Vec::from_iter(predicates.iter().copied().filter(has_candidates));
        let mut unsettled = Vec::from_iter(relations.each().filter(differs));
        let is_cut = program.endless.iter().any(differs);
        findings.is_exact = unsettled.is_empty()
            && !program.is_open
            && !program.is_lossy
            && !program.defers_cases();
        if !self.is_broken(Bound::Upper)? {
            unsettled.clear();
        }
        let (changed, mut candidates) = (self.open_facts(&unsettled)?, self.open_facts(&doubtful)?);
        candidates.retain(|&fact| self.is_speakable(fact));
        // What holds of the terms that were cut off is out of reach, so the rest can wait too.
        candidates.truncate(if is_cut { 0 } else { usize::MAX });
        let wanted = predicates.iter().filter(|_| !is_cut).map(|&lower| program.upper(lower));
        let wanted = FxHashSet::from_iter(wanted);
        let is_candidate = &|model: &Model, fact: Fact| {
            wanted.contains(&fact.relation) && model.is_speakable(fact)
        };
        self.supposed = program.defers_cases().then(Vec::new);
        let ruling = self.settle(&Case {
            changed: &changed,
            denied: &[],
            candidates: &candidates,
            is_candidate,
        });
        program.defers_cases().then(|| self.end_supposition());
        let ruling = ruling?;
        findings.consistent = ruling.consistent.filter(|&found| !found || !program.is_lossy);
        for (facts, clauses) in
            [(ruling.proved, &mut findings.listed), (ruling.undecided, &mut findings.undecided)]
        {
            facts
                .into_iter()
                .try_for_each(|fact| self.unit(fact).map(|unit| clauses.push(unit)))?;
        }
        if is_cut || findings.consistent.is_none() {
            findings.stop(if program.equates { StopReason::Equality } else { StopReason::Effort });
        }
        Ok(())
    }

    /// The open facts of these lower bounds.
    fn open_facts(&mut self, relations: &[Rel]) -> Work<Vec<Fact>> {
        let mut open = Vec::new();
        for &relation in relations.iter().filter(|r| self.program.twins.contains_key(r)) {
            for fact in self.joiner.relations.facts(self.program.upper(relation), mark::HOLDS)? {
                open.extend(self.joiner.is_open(fact)?.then_some(fact));
            }
        }
        Ok(open)
    }

    /// Finds what the predicate of `relation` implies, among which may be `propositions`.
    fn probe(&mut self, relation: Rel, propositions: &[Rel], findings: &mut Findings) -> Work {
        let (symbol, arity) =
            (self.joiner.relations.symbol(relation), self.joiner.relations[relation].arity);
        let predicate = self.joiner.relations.lexicon().symbol(symbol)?;
        let premise = Literal::new(false, applied(predicate, (0..arity).map(variable)));
        let never = Clause::new([premise.clone()]);
        let (supposition, strangers) = (self.supposition(&never)?, self.strangers(arity)?);
        let implication = |model: &mut Self, fact: Fact| -> Result<Clause> {
            let relations = &mut model.joiner.relations;
            let symbol = relations.symbol(fact.relation);
            let predicate = relations.lexicon().symbol(symbol)?;
            let place = |term| strangers.iter().position(|stranger| stranger == term);
            let head =
                applied(predicate, relations.tuple(fact).iter().filter_map(place).map(variable));
            Ok(Clause::new([premise.clone(), Literal::new(true, head)]))
        };
        let undecided = self.supposing(&supposition, |model, new| {
            if model.is_broken(Bound::Lower)? {
                findings.listed.push(never);
                return Ok(Vec::new());
            }
            let (mut sure, mut candidates) = (Vec::new(), model.open_facts(propositions)?);
            let is_candidate = &|model: &Model, fact: Fact| {
                let (relations, equal) = (&model.joiner.relations, model.builtins.equal);
                let symbol = relations.symbol(fact.relation);
                let fits = relations.tuple(fact).iter().all(|term| strangers.contains(term));
                fits && symbol.is_named() && symbol != equal
            };
            for &fact in new.iter().filter(|fact| !supposition.body.contains(fact)) {
                if is_candidate(model, fact) {
                    let is_lower = model.joiner.relations.bound(fact.relation) == Bound::Lower;
                    sure.extend(is_lower.then_some(fact));
                    candidates.extend(model.joiner.is_open(fact)?.then_some(fact));
                }
            }
            let changed = if model.is_unsettled()? { model.above(new)? } else { Vec::new() };
            let ruling = model.settle(&Case {
                changed: &changed,
                denied: &[],
                candidates: &candidates,
                is_candidate,
            })?;
            match ruling.consistent {
                Some(false) => findings.listed.push(never),
                Some(true) => {}
                None => findings.vital.push(never),
            }
            for fact in sure.into_iter().chain(ruling.proved) {
                findings.listed.push(implication(model, fact)?);
            }
            ruling.undecided.into_iter().map(|fact| Ok(implication(model, fact)?)).collect()
        })?;
        for clause in undecided {
            if !findings.is_bounded() || !self.has_counterexample(&clause)? {
                findings.undecided.push(clause);
            }
        }
        Ok(())
    }

    /// Whether an instance of `clause` is refuted in which a test for a difference fails.
    fn has_counterexample(&mut self, clause: &Clause) -> Work<bool> {
        let mut substitutions =
            Vec::from_iter((1..clause.var_count()).map(|v| (v, variable(v - 1))));
        substitutions.extend((2..clause.var_count()).map(|var| (var, variable(0))));
        for &constant in self.program.clone().tested.iter().take(MOST_TRIED) {
            let constant = Cell::Symbol(self.joiner.relations.lexicon().symbol(constant)?);
            substitutions.extend((0..clause.var_count()).map(|var| (var, constant.clone())));
        }
        for (var, value) in substitutions {
            let put =
                |cell: &Cell| if *cell == variable(var) { value.clone() } else { cell.clone() };
            let instance = |Literal { atom, positive }: &Literal| {
                Literal::new(*positive, Atom::new(Vec::from_iter(atom.cells().iter().map(put))))
            };
            if self.decide(&Clause::new(clause.literals().iter().map(instance)))? == Some(false) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_speakable(&self, fact: Fact) -> bool {
        self.joiner.relations.tuple(fact).iter().all(|term| term.is_speakable())
    }

    fn unit(&mut self, fact: Fact) -> Result<Clause> {
        Ok(Clause::new([Literal::new(true, self.joiner.relations.atom(fact)?)]))
    }
}

fn variable(index: usize) -> Cell {
    Cell::Var(Var(index as u32))
}

fn applied(predicate: Symbol, arguments: impl Iterator<Item = Cell>) -> Atom {
    Atom::new(Vec::from_iter([Cell::Symbol(predicate)].into_iter().chain(arguments)))
}
