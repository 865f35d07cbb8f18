//! The simplifying rules of a search. Each replaces a clause by a smaller one, or by none.

use super::proof::Line;
use super::prover::Prover;
use super::rewrite::{Context, rules_of};
use super::strategy::Selection;
use crate::engines::calculus::Rule;
use crate::engines::calculus::condense::condense;
use crate::engines::calculus::residue::ClauseId;
use crate::engines::calculus::resolve::merge_repeats;
use crate::engines::calculus::term::{Lit, Term};
use crate::engines::calculus::unify::Side::Left;
use crate::engines::search::tuning::simplify::{LONGEST_CUT, LONGEST_SOLVED};
use crate::limits::{Budget, StopReason};

/// A clause as it is being simplified, with the line that states it up to order and renaming.
type Draft = (Line, Vec<Lit>);

impl Prover<'_> {
    /// The clause at `line`, as simple as the active clauses make it; `None` if it is redundant.
    pub fn simplify(
        &mut self,
        line: Line,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Draft>, StopReason> {
        let mut draft = (line, self.proof.clause(line).to_vec());
        if self.problem.has_equality {
            while self.rewrite_once(&mut draft) {
                self.charge(20, budget)?;
            }
            self.drop_false_equations(&mut draft, budget)?;
        }
        self.charge(20 + 2 * self.terms.clause_weight(&draft.1), budget)?;
        if !self.merge_literals(&mut draft.1) {
            return Ok(None);
        }
        self.normalise(&mut draft.1);
        let active = &mut self.active.clauses;
        if active.has_seen(&draft.1) || active.subsumer(&self.terms, &draft.1, budget)?.is_some() {
            return Ok(None);
        }
        let length = draft.1.len();
        self.cut_literals(&mut draft, budget)?;
        if condense(&mut draft.1, &self.terms, &mut self.condenser, budget)? {
            draft.0 = self.proof.push(&draft.1, Rule::Condensation, &[draft.0]);
        }
        if draft.1.len() < length {
            self.normalise(&mut draft.1);
        }
        Ok(Some(draft))
    }

    fn normalise(&mut self, clause: &mut [Lit]) {
        clause.sort_by_key(|&lit| self.terms.key(lit));
        self.unifier.renumber(&mut self.terms, clause);
    }

    /// Drops repeated literals. False if the clause is plainly true.
    pub fn merge_literals(&self, clause: &mut Vec<Lit>) -> bool {
        let length = match self.problem.has_equality {
            true => merge_repeats(clause, |lit| {
                self.terms.sides(lit).map(|[s, t]| (s.min(t), s.max(t))).ok_or(lit.atom())
            }),
            false => merge_repeats(clause, Lit::atom),
        };
        let Some(length) = length else { return false };
        clause.truncate(length);
        !clause.iter().any(|&lit| match self.terms.sides(lit) {
            Some([s, t]) if lit.is_positive() => s == t,
            // A unit is kept, because superposition needs some of them stated.
            Some([s, t]) => length > 1 && self.differ(s, t),
            None => false,
        })
    }

    fn differ(&self, s: Term, t: Term) -> bool {
        let is_distinct =
            |term: Term| !term.is_variable() && self.terms.is_distinct(self.terms.head(term));
        s != t && is_distinct(s) && is_distinct(t)
    }

    fn rewrite_once(&mut self, (line, clause): &mut Draft) -> bool {
        let (terms, order, active) = (&mut self.terms, &mut self.order, &self.active.clauses);
        let redex = self.rewriter.redex(&mut Context { terms, order, active }, clause);
        // An equation does not make itself redundant.
        let Some(redex) = redex.filter(|redex| self.active.line(redex.by) != *line) else {
            return false;
        };
        self.rewriter.replace(&mut self.terms, clause, redex.from, redex.to);
        *line = self.proof.push(clause, Rule::Demodulation, &[*line, self.active.line(redex.by)]);
        true
    }

    /// Drops t ≠ t, and equations between distinct objects.
    fn drop_false_equations(
        &mut self,
        (line, clause): &mut Draft,
        budget: &mut Budget<'_>,
    ) -> Result<(), StopReason> {
        for index in (0..clause.len()).rev() {
            let lit = clause[index];
            match self.terms.sides(lit) {
                Some([s, t]) if !lit.is_positive() && s == t => {
                    clause.remove(index);
                    *line = self.proof.push(clause, Rule::EqualityResolution, &[*line]);
                }
                Some([s, t]) if lit.is_positive() && self.differ(s, t) => {
                    clause.remove(index);
                    let axiom = self.proof.push(&[!lit], Rule::Distinctness, &[]);
                    *line = self.proof.push(clause, Rule::SubsumptionResolution, &[*line, axiom]);
                }
                _ => continue,
            }
            self.charge(clause.len() as u64 / 16, budget)?;
        }
        Ok(())
    }

    /// Turns an input C ∨ X ≠ t into the equivalent C\[t/X\], for as long as it has that form.
    pub fn eliminate_variables(&mut self, mut line: Line) -> Line {
        while let Some(clause) = self.without_a_variable(line) {
            line = self.proof.push(&clause, Rule::EqualityResolution, &[line]);
        }
        line
    }

    fn without_a_variable(&mut self, line: Line) -> Option<Vec<Lit>> {
        let Prover { proof, terms, unifier, .. } = self;
        let clause = Some(proof.clause(line)).filter(|clause| clause.len() <= LONGEST_SOLVED)?;
        let binds = |[s, t]: [Term; 2]| s.is_variable() || t.is_variable();
        let solved = clause.iter().find(|&&lit| {
            let sides = terms.sides(lit).filter(|&sides| !lit.is_positive() && binds(sides));
            sides.is_some_and(|[s, t]| unifier.unify(terms, (s, Left), (t, Left)))
        })?;
        unifier.begin_clause();
        let rest = clause.iter().filter(|&lit| lit != solved);
        let rest: Vec<Lit> = rest.map(|&lit| unifier.literal(terms, lit, Left)).collect();
        unifier.undo(0);
        self.is_manageable(&rest).then_some(rest)
    }

    /// Whether subsumption resolution is worth its queries. On demand, it seldom applies.
    fn tries_cuts(&self, clause: &[Lit]) -> bool {
        self.strategy.selection != Selection::OnDemand && clause.len() <= LONGEST_CUT
    }

    /// Subsumption resolution: L goes from C ∨ L if an active clause subsumes C ∨ ¬L.
    fn cut_literals(
        &mut self,
        (line, clause): &mut Draft,
        budget: &mut Budget<'_>,
    ) -> Result<(), StopReason> {
        for index in (0..if self.tries_cuts(clause) { clause.len() } else { 0 }).rev() {
            clause[index] = !clause[index];
            let cutter = self.active.clauses.subsumer(&self.terms, clause, budget)?;
            clause[index] = !clause[index];
            if let Some(cutter) = cutter {
                clause.remove(index);
                let parents = [*line, self.active.line(cutter)];
                *line = self.proof.push(clause, Rule::SubsumptionResolution, &parents);
            }
        }
        Ok(())
    }

    /// Retires the active clauses that `given` makes redundant. What is left of them waits again.
    pub fn simplify_others(
        &mut self,
        given: ClauseId,
        budget: &mut Budget<'_>,
    ) -> Result<(), StopReason> {
        let mut clause = self.active.clauses.clause(given).to_vec();
        let subsumed = self.active.clauses.subsumed(&self.terms, &clause, Some(given), budget)?;
        subsumed.into_iter().for_each(|id| self.retire(id));
        for index in 0..if self.tries_cuts(&clause) { clause.len() } else { 0 } {
            clause[index] = !clause[index];
            for id in self.active.clauses.subsumed(&self.terms, &clause, Some(given), budget)? {
                self.shorten(id, budget)?;
            }
            clause[index] = !clause[index];
        }
        for [from, _] in rules_of(&self.terms, &mut self.order, &clause) {
            for (id, term) in self.active.instances_of(&self.terms, from) {
                if id != given
                    && self.active.clauses.holds(id)
                    && self.rewriter.is_instance(&self.terms, from, term)
                {
                    self.rewrite_active(id);
                }
                self.charge(2, budget)?;
            }
        }
        Ok(())
    }

    fn draft(&self, id: ClauseId) -> Draft {
        (self.active.line(id), self.active.clauses.clause(id).to_vec())
    }

    fn shorten(&mut self, id: ClauseId, budget: &mut Budget<'_>) -> Result<(), StopReason> {
        let mut draft = self.draft(id);
        self.cut_literals(&mut draft, budget)?;
        self.replace_active(id, draft.0);
        Ok(())
    }

    fn rewrite_active(&mut self, id: ClauseId) {
        let mut draft = self.draft(id);
        self.rewrite_once(&mut draft);
        self.replace_active(id, draft.0);
    }

    fn replace_active(&mut self, id: ClauseId, simpler: Line) {
        if simpler != self.active.line(id) {
            self.retire(id);
            self.enqueue(simpler);
        }
    }

    fn retire(&mut self, id: ClauseId) {
        self.active.clauses.remove(id);
        self.proof.retire(self.active.line(id));
    }
}
