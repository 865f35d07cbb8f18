//! What is direct among some of an outline's members.

use std::collections::HashSet;

use kbctl_core::{Filter, Outline, OutlineKind};

use crate::show::outline::{PAIRS, clauses};

/// The members of `whole` that decide which of `some` are direct: those over the same predicates.
/// Where `A => C` is among `some` and goes by way of `B`, so is `A => B` or `B => C`, both for the
/// members that a change gains or loses and for those that mention a name.
pub fn surroundings(whole: &Outline, some: &Outline) -> Outline {
    let counts = |&kind: &_| kind == OutlineKind::Implies || some.summary().count(kind) > 0;
    let whole = whole.of_kinds(&Vec::from_iter(PAIRS.into_iter().filter(counts)));
    if whole.summary().members() == some.of_kinds(&PAIRS).summary().members() {
        return whole;
    }
    let mut predicates = HashSet::new();
    for member in clauses(&some.of_kinds(&PAIRS)) {
        predicates.extend(member.literals().iter().map(|literal| literal.predicate().clone()));
    }
    whole.filtered(&Filter::default().over(predicates.iter().map(|p| p.name())))
}
