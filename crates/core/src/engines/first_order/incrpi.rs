//! INCRPI: from π(X) and new clauses Σ to π(X ∪ Σ).
//!
//! The paper's η is the [`Residue`]. Its Σ is the clauses of η that still wait: at first the new
//! ones, then their consequences. Each in turn is resolved with the active clauses, which are at
//! first the old primes, so two old primes never meet. When Σ is empty, η is π.
//!
//! Resolution is associative, so most resolvents could be reached in many ways. To save that work,
//! only a *generator* is resolved on its positive literals. The generators are the input clauses,
//! the resolvents that keep a positive literal of their positive parent, and whatever subsumes a
//! generator. `docs/first-order-engine.md` shows why no prime is lost.

use crate::engines::calculus::condense::condense;
use crate::engines::calculus::given_clause::Policy;
use crate::engines::calculus::index::{PartnerIndex, Relation};
use crate::engines::calculus::queue::LightestFirst;
use crate::engines::calculus::residue::{ClauseId, Residue};
use crate::engines::calculus::resolve::Resolver;
use crate::engines::calculus::subsume::{Inclusion, Subsumption};
use crate::engines::calculus::term::{Lit, Terms};
use crate::engines::first_order::tuning::incrpi::{
    DETOUR, EXPORT_COPIES, KEEP_CLAUSE, KEEP_SYMBOL,
};
use crate::limits::{Budget, StopReason};
use crate::logic::{Cell, Clause};

/// Where a new clause comes from.
#[derive(Clone, Copy)]
struct Origin {
    generator: bool,
    /// Whether it is an input, or shorter than one of its parents.
    direct: bool,
}

/// The part that a clause plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engines) struct Role {
    pub generator: bool,
    /// Whether it is in Σ.
    pub waiting: bool,
}

/// A literal of an active clause.
#[derive(Clone, Copy)]
struct Occurrence {
    clause: ClauseId,
    index: u32,
}

#[derive(Clone)]
pub(in crate::engines) struct Incrpi {
    pub terms: Terms,
    pub eta: Residue,
    roles: Vec<Role>,
    /// Σ, lightest first. Finitely many clauses have each weight, so every clause gets its turn.
    sigma: LightestFirst<ClauseId>,
    /// The literals of active clauses that may be resolved upon, negative and positive.
    partners: [PartnerIndex<Occurrence>; 2],
    resolver: Resolver,
    condenser: Subsumption,
    refuted: bool,
    /// The parents of every inference that was tried.
    #[cfg(test)]
    pub tried: Vec<[ClauseId; 2]>,
}

impl Default for Incrpi {
    fn default() -> Self {
        Incrpi {
            terms: Terms::default(),
            eta: Residue::new(Inclusion::Set),
            roles: Vec::new(),
            sigma: LightestFirst::default(),
            partners: Default::default(),
            resolver: Resolver::default(),
            condenser: Subsumption::new(Inclusion::Set),
            refuted: false,
            #[cfg(test)]
            tried: Vec::new(),
        }
    }
}

impl Policy for Incrpi {
    type Given = ClauseId;

    fn select(&mut self) -> Option<ClauseId> {
        self.sigma.pop(|id| self.eta.holds(id).then_some(id))
    }

    fn process(&mut self, given: ClauseId, budget: &mut Budget<'_>) -> Result<(), StopReason> {
        budget.allowance().trace(|| format!("from Σ: {}", self.show(given)));
        let (mut partners, mut resolvent) = (Vec::new(), Vec::new());
        for index in 0..self.eta.clause(given).len() as u32 {
            let own = Occurrence { clause: given, index };
            if !self.eta.holds(given) {
                break;
            }
            self.find_partners(own, &mut partners);
            budget.spend(4 + partners.len() as u64)?;
            // Oldest first: those are the simplest, and their resolvent may subsume `given`.
            for &partner in partners.iter().rev() {
                if self.eta.holds(given) && self.eta.holds(partner.clause) {
                    self.consensus(own, partner, &mut resolvent, budget)?;
                }
            }
        }
        self.activate(given);
        Ok(())
    }

    fn postpone(&mut self, given: ClauseId) {
        self.sigma.push(0, given);
    }
}

impl Incrpi {
    /// Takes over a clause of an earlier result, which needs no test against the others.
    pub fn restore(&mut self, clause: &Clause, role: Role) {
        let clause = self.import(clause);
        self.insert(&clause, role, false);
    }

    /// Puts a new clause in Σ, unless η subsumes it.
    pub fn assume(&mut self, clause: &Clause, budget: &mut Budget<'_>) -> Result<(), StopReason> {
        if clause.is_tautology() {
            return Ok(());
        }
        let mut clause = self.import(clause);
        self.keep_if_new(&mut clause, Origin { generator: true, direct: true }, budget)
    }

    fn import(&mut self, clause: &Clause) -> Vec<Lit> {
        let mut clause = self.terms.import(clause);
        if !clause.is_sorted_by_key(|&lit| self.terms.key(lit)) {
            clause.sort_by_key(|&lit| self.terms.key(lit));
            self.resolver.unifier.renumber(&mut self.terms, &mut clause);
        }
        clause
    }

    pub fn role(&self, id: ClauseId) -> Role {
        self.roles[id.index()]
    }

    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    /// Whether Σ is empty.
    pub fn is_saturated(&self) -> bool {
        !self.sigma.iter().any(|id| self.eta.holds(id))
    }

    fn lit(&self, at: Occurrence) -> Lit {
        self.eta.clause(at.clause)[at.index as usize]
    }

    fn is_resolvable(&self, at: Occurrence) -> bool {
        !self.lit(at).is_positive() || self.role(at.clause).generator
    }

    /// The literals that `own` may resolve with: in active clauses, and in a copy of its own.
    fn find_partners(&self, own: Occurrence, partners: &mut Vec<Occurrence>) {
        partners.clear();
        if !self.is_resolvable(own) {
            return;
        }
        let lit = self.lit(own);
        let opposite = &self.partners[usize::from(!lit.is_positive())];
        partners.extend(opposite.candidates(&self.terms, lit.atom(), Relation::Unifiable));
        if lit.is_positive() {
            partners.extend(self.opposites_within(own));
        }
    }

    fn opposites_within(&self, own: Occurrence) -> impl Iterator<Item = Occurrence> {
        let (clause, key) = (self.eta.clause(own.clause), self.terms.key(!self.lit(own)));
        let start = clause.partition_point(|&lit| self.terms.key(lit) < key);
        let end = clause.partition_point(|&lit| self.terms.key(lit) <= key);
        (start as u32..end as u32).map(move |index| Occurrence { index, ..own })
    }

    /// Resolves two clauses on these literals, and keeps the residue of the results.
    fn consensus(
        &mut self,
        a: Occurrence,
        b: Occurrence,
        resolvent: &mut Vec<Lit>,
        budget: &mut Budget<'_>,
    ) -> Result<(), StopReason> {
        #[cfg(test)]
        self.tried.push([a.clause, b.clause]);
        let (positive, negative) = if self.lit(a).is_positive() { (a, b) } else { (b, a) };
        let [left, right] =
            [positive, negative].map(|at| (self.eta.clause(at.clause), at.index as usize));
        let generator = left.0.iter().filter(|lit| lit.is_positive()).count() > 1;
        let longest = left.0.len().max(right.0.len());
        self.resolver.resolve(&mut self.terms, left, right, budget)?;
        while self.resolver.resolvents.pop_into(resolvent) {
            let direct = resolvent.len() < longest;
            self.keep_if_new(resolvent, Origin { generator, direct }, budget)?;
        }
        Ok(())
    }

    /// Makes η the residue of η and `clause`. If a limit stops that, η is as it was.
    fn keep_if_new(
        &mut self,
        clause: &mut Vec<Lit>,
        origin: Origin,
        budget: &mut Budget<'_>,
    ) -> Result<(), StopReason> {
        if self.refuted || self.eta.has_seen(clause) {
            return Ok(());
        }
        let weight = self.terms.clause_weight(clause);
        budget.spend(weight)?;
        // Interned, a clause may be exponentially smaller than it is once exported.
        budget
            .allowance()
            .hold(self.bytes() + EXPORT_COPIES * weight as usize * size_of::<Cell>())?;
        if self.eta.subsumer(&self.terms, clause, budget)?.is_some() {
            return Ok(());
        }
        if condense(clause, &self.terms, &mut self.condenser, budget)? {
            self.resolver.unifier.renumber(&mut self.terms, clause);
        }
        let subsumed = match clause.is_empty() {
            true => self.eta.ids().collect(),
            false => self.eta.subsumed(&self.terms, clause, None, budget)?,
        };
        budget.spend(KEEP_CLAUSE + KEEP_SYMBOL * weight)?;
        let generator = origin.generator || subsumed.iter().any(|&id| self.role(id).generator);
        let kept = self.insert(clause, Role { generator, waiting: true }, origin.direct);
        budget.allowance().trace(|| format!("  into Σ: {}", self.show(kept)));
        for id in subsumed {
            budget.allowance().trace(|| format!("  subsumed: {}", self.show(id)));
            self.eta.remove(id);
        }
        Ok(())
    }

    fn insert(&mut self, clause: &[Lit], role: Role, direct: bool) -> ClauseId {
        let id = self.eta.insert(&self.terms, clause);
        self.roles.push(role);
        self.refuted |= clause.is_empty();
        let has_inferences = clause.iter().any(|lit| role.generator || !lit.is_positive());
        if role.waiting && has_inferences {
            let factor = if direct { 1 } else { DETOUR };
            self.sigma.push(factor * self.terms.clause_weight(clause), id);
        } else {
            self.activate(id);
        }
        id
    }

    fn activate(&mut self, clause: ClauseId) {
        self.roles[clause.index()].waiting = false;
        for (&lit, index) in self.eta.clause(clause).iter().zip(0..) {
            let at = Occurrence { clause, index };
            if self.eta.holds(clause) && self.is_resolvable(at) {
                self.partners[usize::from(lit.is_positive())].insert(&self.terms, lit.atom(), at);
            }
        }
    }

    fn show(&self, id: ClauseId) -> Clause {
        self.terms.export(self.eta.clause(id))
    }

    fn bytes(&self) -> usize {
        let partners: usize = self.partners.iter().map(PartnerIndex::bytes).sum();
        self.terms.bytes() + self.eta.bytes() + partners
    }
}
