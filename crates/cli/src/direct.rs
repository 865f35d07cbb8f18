//! What is direct among some of an outline's members.

use std::collections::HashSet;

use kbctl_core::{Filter, Outline, OutlineKind};

use crate::show::outline::{PAIRS, clauses};

/// The members of `whole` that decide which of `some` are direct.
pub fn surroundings(whole: &Outline, some: &Outline) -> Outline {
    let whole = whole.of_kinds(&kinds_around(some));
    let is_all = whole.summary().members() == some.of_kinds(&PAIRS).summary().members();
    if is_all { whole } else { whole.filtered(&filter_around(some)) }
}

pub fn kinds_around(some: &Outline) -> Vec<OutlineKind> {
    let counts = |&kind: &_| kind == OutlineKind::Implies || some.summary().count(kind) > 0;
    PAIRS.into_iter().filter(counts).collect()
}

/// They are those over the same predicates. Where `A => C` is among `some` and goes by way of `B`, so
/// is `A => B` or `B => C`, both for the members that a change gains or loses and for those that
/// mention a name.
pub fn filter_around(some: &Outline) -> Filter {
    let mut predicates = HashSet::new();
    for member in clauses(&some.of_kinds(&PAIRS)) {
        predicates.extend(member.literals().iter().map(|literal| literal.predicate().clone()));
    }
    Filter::default().over(predicates.iter().map(|predicate| predicate.name()))
}
