//! The generating rules of the superposition calculus (Bachmair and Ganzinger).
//!
//! Each works on eligible literals only: the selected one, or else those that are still maximal
//! under the unifier. An equation is used only from a side that may be the greater.

use super::active::{At, Equation, Site};
use super::portfolio::hold;
use super::prover::Prover;
use crate::engines::calculus::Rule;
use crate::engines::calculus::index::Relation;
use crate::engines::calculus::residue::ClauseId;
use crate::engines::calculus::term::{Lit, Sym, Term};
use crate::engines::calculus::unify::Side::{self, Left, Right};
use crate::engines::calculus::unify::Sided;
use crate::engines::search::tuning::infer::{ATTEMPT, CONCLUSION};
use crate::limits::{Budget, StopReason};

type Spent = Result<(), StopReason>;

impl Prover<'_> {
    /// Makes all inferences between `given` and the active clauses, of which it is one.
    pub fn infer(&mut self, given: ClauseId, budget: &mut Budget<'_>) -> Spent {
        for at in self.active.eligible(given) {
            let lit = self.active.lit(at);
            self.charge(self.active.clauses.clause(given).len() as u64, budget)?;
            match (self.terms.sides(lit), lit.is_positive()) {
                (None, true) => self.factor(at, budget)?,
                (None, false) => self.demand(at, budget)?,
                (Some(_), true) => self.use_equation(at, budget)?,
                (Some(sides), false) => self.resolve_equation(at, sides, budget)?,
            }
            for partner in self.active.opposites(&self.terms, lit) {
                self.resolve(at, partner, budget)?;
            }
            if self.problem.has_equality {
                self.superpose_into(at, budget)?;
            }
        }
        Ok(())
    }

    /// Runs `inference` under the unifier of `a` and `b`, if there is one.
    fn under_unifier(
        &mut self,
        (a, b): (Sided, Sided),
        budget: &mut Budget<'_>,
        inference: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Spent {
        if !self.unifier.unify(&self.terms, a, b) {
            return self.charge(ATTEMPT, budget);
        }
        self.unifier.begin_clause();
        inference(self);
        self.unifier.undo(0);
        hold(budget, self.bytes())?;
        self.charge(CONCLUSION, budget)
    }

    /// The clause of `at` under the unifier, if that literal is still eligible in it.
    fn premise(&mut self, at: At, side: Side) -> Option<Vec<Lit>> {
        let lits = self.active.clauses.clause(at.clause).iter();
        let clause: Vec<Lit> =
            lits.map(|&l| self.unifier.literal(&mut self.terms, l, side)).collect();
        let eligible = self.is_manageable(&clause)
            && (self.active.has_selection(at.clause)
                || self.order.is_maximal(&self.terms, &clause, clause[at.index]));
        eligible.then_some(clause)
    }

    /// The same, without that literal.
    fn remainder(&mut self, at: At, side: Side) -> Option<Vec<Lit>> {
        let mut clause = self.premise(at, side)?;
        clause.remove(at.index);
        Some(clause)
    }

    /// Two sides under the unifier, if the first may still be the greater.
    fn descending(&mut self, sides: [Term; 2], side: Side) -> Option<[Term; 2]> {
        let [s, t] = sides.map(|term| self.unifier.instance(&mut self.terms, (term, side)));
        self.order.may_exceed(&self.terms, s, t).then_some([s, t])
    }

    fn conclude_from(&mut self, clause: Vec<Lit>, rule: Rule, parents: &[At]) -> Option<()> {
        let lines = [0, parents.len() - 1].map(|index| self.active.line(parents[index].clause));
        self.conclude(clause, rule, &lines[..parents.len()]);
        Some(())
    }

    /// C ∨ A and D ∨ ¬B give (C ∨ D)σ.
    fn resolve(&mut self, a: At, b: At, budget: &mut Budget<'_>) -> Spent {
        if !self.active.clauses.holds(b.clause) {
            return budget.spend(1);
        }
        let atoms = ((self.active.lit(a).atom(), Left), (self.active.lit(b).atom(), Right));
        self.under_unifier(atoms, budget, |prover| {
            let mut clause = prover.remainder(a, Left)?;
            clause.extend(prover.remainder(b, Right)?);
            prover.conclude_from(clause, Rule::Resolution, &[a, b])
        })
    }

    /// C ∨ A ∨ B gives (C ∨ A)σ.
    fn factor(&mut self, at: At, budget: &mut Budget<'_>) -> Spent {
        let lit = self.active.lit(at);
        for other in self.alike(at) {
            self.under_unifier(((lit.atom(), Left), (other.atom(), Left)), budget, |prover| {
                let clause = prover.remainder(at, Left)?;
                prover.conclude_from(clause, Rule::Factoring, &[at])
            })?;
        }
        Ok(())
    }

    /// The other literals of the clause with the same sign and predicate.
    fn alike(&self, at: At) -> Vec<Lit> {
        let (lit, clause) = (self.active.lit(at), self.active.clauses.clause(at.clause));
        let alike = |other: &Lit| *other != lit && self.terms.key(*other) == self.terms.key(lit);
        clause.iter().copied().filter(alike).collect()
    }

    /// Wakes the instances of dormant rules that could prove the selected atom. The last premise of
    /// a goal is resolved with them instead, as a tail call: what they prove is needed nowhere else.
    fn demand(&mut self, at: At, budget: &mut Budget<'_>) -> Spent {
        let (lit, clause) = (self.active.lit(at), self.active.clauses.clause(at.clause));
        let is_answer = |other: Lit| Some(self.terms.head(other.atom())) == self.problem.answer;
        let is_last = clause.iter().all(|&other| other == lit || is_answer(other));
        let rules = self.dormant.candidates(&self.terms, lit.atom(), Relation::Unifiable);
        for (rule, head) in rules.collect::<Vec<_>>() {
            self.under_unifier(((head, Left), (lit.atom(), Right)), budget, |prover| {
                let Prover { proof, unifier, terms, .. } = prover;
                let lits = proof.clause(rule).iter().filter(|lit| !(is_last && lit.is_positive()));
                let mut clause: Vec<Lit> = lits.map(|&l| unifier.literal(terms, l, Left)).collect();
                if is_last {
                    clause.extend(prover.remainder(at, Right)?);
                    prover.conclude(
                        clause,
                        Rule::Resolution,
                        &[prover.active.line(at.clause), rule],
                    );
                } else {
                    prover.conclude(clause, Rule::Instantiation, &[rule]);
                }
                Some(())
            })?;
        }
        Ok(())
    }

    /// C ∨ s ≠ t gives Cσ.
    fn resolve_equation(&mut self, at: At, [s, t]: [Term; 2], budget: &mut Budget<'_>) -> Spent {
        self.under_unifier(((s, Left), (t, Left)), budget, |prover| {
            let clause = prover.remainder(at, Left)?;
            prover.conclude_from(clause, Rule::EqualityResolution, &[at])
        })
    }

    fn use_equation(&mut self, at: At, budget: &mut Budget<'_>) -> Spent {
        for equation in self.active.equations_at(&self.terms, &mut self.order, at) {
            self.tell_apart(equation.from, budget)?;
            self.factor_equation(equation, budget)?;
            for site in self.active.sites_for(&self.terms, equation.from) {
                self.superpose(equation, site, budget)?;
            }
        }
        Ok(())
    }

    fn superpose_into(&mut self, at: At, budget: &mut Budget<'_>) -> Spent {
        for site in self.active.sites_at(&self.terms, &mut self.order, at) {
            let equations = self.active.equations_for(&self.terms, site.term);
            for equation in equations.into_iter().filter(|equation| equation.at.clause != at.clause)
            {
                self.superpose(equation, site, budget)?;
            }
        }
        Ok(())
    }

    /// C ∨ l = r and D\[s\] give (C ∨ D\[r\])σ, with every occurrence of sσ replaced at once.
    fn superpose(&mut self, equation: Equation, site: Site, budget: &mut Budget<'_>) -> Spent {
        if ![equation.at, site.at].iter().all(|at| self.active.clauses.holds(at.clause)) {
            return budget.spend(1);
        }
        self.under_unifier(((equation.from, Left), (site.term, Right)), budget, |prover| {
            let rest = prover.remainder(equation.at, Left)?;
            let [from, to] = prover.descending([equation.from, equation.to], Left)?;
            let mut clause = prover.premise(site.at, Right)?;
            if let Some(sides) = site.sides {
                prover.descending(sides, Right)?;
            }
            prover.rewriter.replace(&mut prover.terms, &mut clause, from, to);
            clause.extend(rest);
            prover.conclude_from(clause, Rule::Superposition, &[site.at, equation.at])
        })
    }

    /// C ∨ s = t ∨ u = v gives (C ∨ t ≠ v ∨ u = v)σ, where σ unifies s and u.
    fn factor_equation(&mut self, equation: Equation, budget: &mut Budget<'_>) -> Spent {
        let others = self.alike(equation.at).into_iter().filter_map(|lit| self.terms.sides(lit));
        for [u, v] in others.flat_map(|[u, v]| [[u, v], [v, u]]).collect::<Vec<_>>() {
            self.under_unifier(((equation.from, Left), (u, Left)), budget, |prover| {
                let mut clause = prover.remainder(equation.at, Left)?;
                let [_, t] = prover.descending([equation.from, equation.to], Left)?;
                let v = prover.unifier.instance(&mut prover.terms, (v, Left));
                clause.push(Lit::new(false, prover.terms.apply(Sym::EQUALITY, &[t, v])));
                prover.conclude_from(clause, Rule::EqualityFactoring, &[equation.at])
            })?;
        }
        Ok(())
    }

    /// States that distinct objects differ, for those that an equation from `term` could replace.
    /// The other such axioms take part in no inference, so they can stay unsaid.
    fn tell_apart(&mut self, term: Term, budget: &mut Budget<'_>) -> Spent {
        let all = &self.problem.distinct[..];
        let objects = match term.is_variable() {
            true => all,
            false if self.terms.is_distinct(self.terms.head(term)) => &[term],
            false => &[],
        };
        for &object in objects {
            if self.told_apart.insert(object) {
                for &other in all.iter().filter(|&&other| other != object) {
                    let atom = self.terms.apply(Sym::EQUALITY, &[object, other]);
                    self.conclude(vec![Lit::new(false, atom)], Rule::Distinctness, &[]);
                }
                hold(budget, self.bytes())?;
                budget.spend(CONCLUSION * all.len() as u64)?;
            }
        }
        Ok(())
    }
}
