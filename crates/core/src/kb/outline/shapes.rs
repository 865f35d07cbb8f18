//! The members of an outline among clauses with variables.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engines::calculus::residue::Residue;
use crate::engines::calculus::subsume::Inclusion;
use crate::engines::calculus::term::Terms;
use crate::engines::calculus::unify::{Side, Unifier};
use crate::kb::tuning::outline_shapes::MOST_INSTANCES;
use crate::limits::{StopReason, within};
use crate::logic::{Clause, Literal, Symbol, Var};

/// The outline of a complete first-order π, from its primes that have one predicate at most under
/// each sign, and the limit that kept it from being all of it.
pub(in crate::kb) fn read_off(primes: &[Clause]) -> (Vec<Clause>, Option<StopReason>) {
    let (mut members, mut stopped_by, mut is_minimal) = (Vec::new(), None, true);
    for prime in primes.iter().filter(|prime| !prime.symbols().any(Symbol::is_introduced)) {
        let Some(short) = collapsed(prime) else { continue };
        is_minimal &= short.len() == prime.len();
        match short.literals() {
            [only] => members.extend((only.positive || only.atom.is_open()).then(|| short.clone())),
            [body, head]
                if body.atom.is_open()
                    && head.atom.cells().len() == 1 + head.atom.vars().count() =>
            {
                let (arity, free) =
                    (body.predicate().arity(), short.var_count() - body.predicate().arity());
                is_minimal &= free == 0;
                match arity.checked_pow(free as u32).filter(|&count| count <= MOST_INSTANCES) {
                    Some(count) => {
                        members.extend((0..count).filter_map(|n| instance(body, head, n)))
                    }
                    None => stopped_by = Some(StopReason::Effort),
                }
            }
            _ => {}
        }
    }
    (if is_minimal { members } else { minimal(members) }, stopped_by)
}

/// The most general instance that has one literal of each sign, the negative first.
fn collapsed(prime: &Clause) -> Option<Clause> {
    let signs = prime.literals().iter().map(|literal| literal.positive);
    if prime.len() == 1 || prime.len() == 2 && signs.filter(|&positive| positive).count() == 1 {
        return Some(if prime.literals()[0].positive { prime.tidied() } else { prime.clone() });
    }
    let (mut terms, mut unifier) = (Terms::default(), Unifier::default());
    let mut lits = terms.import(prime);
    lits.sort_by_key(|lit| lit.is_positive());
    for pair in lits.windows(2).filter(|pair| pair[0].is_positive() == pair[1].is_positive()) {
        unifier
            .unify(&terms, (pair[0].atom(), Side::Left), (pair[1].atom(), Side::Left))
            .then_some(())?;
    }
    lits.dedup_by_key(|lit| lit.is_positive());
    unifier.begin_clause();
    lits.iter_mut().for_each(|lit| {
        *lit = lit.with_atom(unifier.instance(&mut terms, (lit.atom(), Side::Left)))
    });
    Some(terms.export(&lits).tidied())
}

/// Whether it has the shape of `never`, or of `implies` with a head that has arguments.
pub(in crate::kb) fn is_about_a_predicate(tidied: &Clause) -> bool {
    let is_own = !tidied.is_interpreted() && !tidied.symbols().any(Symbol::is_introduced);
    let is_head = |head: &Literal| {
        head.positive && head.atom.cells().len() > 1 && head.atom.symbols().count() == 1
    };
    let [body, heads @ ..] = tidied.literals() else { return false };
    let is_within = tidied.var_count() == body.predicate().arity();
    is_own
        && !body.positive
        && body.atom.is_open()
        && is_within
        && heads.len() <= 1
        && heads.iter().all(is_head)
}

/// The implication in which the variables that only `head` has are those of `body` that the digits
/// of `number` name, unless that is a tautology.
fn instance(body: &Literal, head: &Literal, number: usize) -> Option<Clause> {
    let arity = body.predicate().arity();
    let digit = |free: usize| Var((number / arity.pow(free as u32) % arity) as u32);
    let atom = head.atom.rename(|var| var.index().checked_sub(arity).map_or(var, digit));
    (atom != body.atom).then(|| Clause::new([body.clone(), Literal::new(true, atom)]))
}

/// Clauses of an outline's shapes, without repeats and without those that another subsumes. Only a
/// unit can do that.
pub(in crate::kb) fn minimal(mut clauses: Vec<Clause>) -> Vec<Clause> {
    let mut seen = FxHashSet::default();
    clauses.retain(|clause| seen.insert(clause.clone()));
    let (mut terms, mut general) = (Terms::default(), Residue::new(Inclusion::Set));
    let mut units =
        Vec::from_iter(clauses.iter().filter(|c| {
            c.len() == 1 && (!c.is_ground() || c.atoms().all(|a| a.cells().len() == 1))
        }));
    // What subsumes a unit has fewer symbols, or as many and more variables.
    units.sort_by_key(|unit| (unit.symbols().count(), std::cmp::Reverse(unit.var_count())));
    let mut kept = FxHashMap::default();
    let unless_subsumed = |general: &mut Residue, terms: &mut Terms, clause: &Clause| {
        let lits = terms.import(clause);
        let found = within(u64::MAX, |budget| general.subsumer(terms, &lits, budget));
        if matches!(found, Ok(Some(_))) { None } else { Some(lits) }
    };
    for unit in units {
        let lits = unless_subsumed(&mut general, &mut terms, unit);
        kept.insert(unit.clone(), lits.map(|lits| general.insert(&terms, &lits)).is_some());
    }
    let concerned: FxHashSet<Symbol> =
        kept.keys().map(|unit| unit.literals()[0].predicate().clone()).collect();
    clauses.retain(|clause| match kept.get(clause) {
        Some(&is_kept) => is_kept,
        None if clause.atoms().any(|atom| concerned.contains(atom.predicate())) => {
            unless_subsumed(&mut general, &mut terms, clause).is_some()
        }
        None => true,
    });
    clauses
}
