//! Abduction: what would make a formula follow.
//!
//! Assumptions A explain φ when X ∧ ¬φ entails the clause ¬A and X alone does not. So the minimal
//! explanations are the negations of the primes that X gains when ¬φ is added.

use std::collections::BTreeSet;

use crate::clausify;
use crate::error::{Error, Result};
use crate::explain::tuning::abduce::{CHECK_SHARE, MOST_CHECKED};
use crate::kb::{Aim, Inquiry, KnowledgeBase, PrimeChanges, Primes, Verdict};
use crate::limits::{Allowance, Limits, StopReason};
use crate::logic::{Axiom, Clause, Filter, Formula, Literal, Symbol};

/// The minimal consistent sets of assumptions under which a formula follows.
#[derive(Clone, Debug)]
pub struct Abduction {
    /// Clauses, each the negation of an explanation.
    gained: Primes,
}

impl Abduction {
    /// The explanations, shortest first. The empty one means that the formula follows as it is.
    ///
    /// One with variables asks for some terms to make its literals true, not all.
    pub fn iter(&self) -> impl Iterator<Item = Vec<Literal>> + '_ {
        let speakable = self.gained.iter().filter(is_speakable);
        speakable.map(|clause| clause.literals().iter().map(Literal::negated).collect())
    }

    /// The limit that was reached, if the explanations are not known to be minimal and all.
    /// Each is consistent and explains the formula even then.
    pub fn stopped_by(&self) -> Option<StopReason> {
        self.gained.summary().status().stopped_by()
    }
}

impl KnowledgeBase {
    /// The minimal consistent assumptions that would make `formula` follow, among those whose
    /// length and vocabulary `filter` allows.
    pub fn abduce(&self, formula: &Formula, filter: &Filter, limits: &Limits) -> Result<Abduction> {
        let allowance = Allowance::start(limits);
        let mut inquiry = Inquiry::new(self);
        let mut gained = Primes::none();
        match inquiry.is_consistent(&allowance)? {
            Ok(true) => {
                gained = self.gained_by_denying(formula, filter, &mut inquiry, &allowance)?
            }
            Ok(false) => {}
            Err(reason) => gained.mark(Some(reason)),
        }
        Error::unless_interrupted(&allowance).map(|()| Abduction { gained })
    }

    fn gained_by_denying(
        &self,
        formula: &Formula,
        filter: &Filter,
        inquiry: &mut Inquiry<'_>,
        allowance: &Allowance,
    ) -> Result<Primes> {
        let goal = clausify::negation(formula)?;
        let mut near = self.restricted_to(&self.parts_touching(&goal)?)?;
        let denial: Vec<Axiom> = goal.into_iter().map(Axiom::of_clause).collect();
        let filter = without_introduced(filter, near.axioms()?.iter().chain(&denial));
        let mut before = near.primes_within(&filter, allowance)?;
        if before.summary().status().stopped_by().is_some() && near.lift_limits(allowance)? {
            before = near.primes_within(&filter, allowance)?;
        }
        let after = near.add_for(&denial, &filter, Aim::Primes, allowance)?;
        let stopped_by = [&after, &before].iter().find_map(|p| p.summary().status().stopped_by());
        // The empty clause is the only prime then, whatever the others were.
        if after.iter().next().is_some_and(|clause| clause.is_empty()) {
            return Ok(after);
        }
        match stopped_by
            .map_or_else(|| PrimeChanges::between(before, after.clone(), allowance), Err)
        {
            Ok(changes) => Ok(changes.gained),
            Err(reason) => sift(inquiry, &after, reason, allowance),
        }
    }
}

fn is_speakable(clause: &Clause) -> bool {
    !clause.symbols().any(Symbol::is_introduced)
}

/// `filter`, narrowed to the user's own predicates if `axioms` have definitions.
fn without_introduced<'a>(filter: &Filter, axioms: impl Iterator<Item = &'a Axiom>) -> Filter {
    let predicates: BTreeSet<&Symbol> =
        axioms.flat_map(Axiom::symbols).filter(|s| s.is_predicate()).collect();
    if filter.over.is_some() || !predicates.iter().any(|symbol| symbol.is_definition()) {
        return filter.clone();
    }
    filter.clone().over(predicates.into_iter().filter(|s| !s.is_definition()).map(Symbol::name))
}

/// The shortest of `candidates` that are shown not to follow from the axioms alone.
fn sift(
    inquiry: &mut Inquiry<'_>,
    candidates: &Primes,
    reason: StopReason,
    allowance: &Allowance,
) -> Result<Primes> {
    let (mut kept, mut unknown) = (Vec::new(), 0);
    for clause in candidates.iter().take(MOST_CHECKED).filter(is_speakable) {
        let share = allowance.share(CHECK_SHARE << unknown.min(8));
        match inquiry.answer_within(&Axiom::of_clause(clause.clone()).formula(), &share)?.verdict()
        {
            Verdict::No => kept.push(clause),
            Verdict::Yes => {}
            Verdict::Unknown(_) => unknown += 1,
        }
    }
    let mut primes = Primes::none();
    primes.include_listed(kept);
    primes.mark(Some(reason));
    Ok(primes)
}
