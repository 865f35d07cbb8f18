//! θ-subsumption by plain backtracking.

use crate::limits::{Budget, StopReason};
use crate::logic::{Cell, Literal, Term, Var};

type Bindings<'a> = Vec<(Var, &'a [Cell])>;

/// Whether some instance of `general` is part of `special`, whose variables stay as they are.
pub(super) fn subsumes(
    general: &[Literal],
    special: &[Literal],
    budget: &mut Budget,
) -> Result<bool, StopReason> {
    // For each literal matched so far: its partner, and how many bindings there were before it.
    let mut choices: Vec<(usize, usize)> = Vec::new();
    let (mut bindings, mut partner) = (Bindings::new(), 0);
    while let Some(pattern) = general.get(choices.len()) {
        let before = bindings.len();
        budget.spend(1 + before as u64)?;
        if partner < special.len() && matches(pattern, &special[partner], &mut bindings, budget)? {
            choices.push((partner, before));
            partner = 0;
            continue;
        }
        let retry = if partner < special.len() { Some((partner, before)) } else { choices.pop() };
        let Some((tried, before)) = retry else { return Ok(false) };
        bindings.truncate(before);
        partner = tried + 1;
    }
    Ok(true)
}

fn matches<'a>(
    pattern: &Literal,
    target: &'a Literal,
    bindings: &mut Bindings<'a>,
    budget: &mut Budget,
) -> Result<bool, StopReason> {
    if pattern.positive != target.positive || pattern.predicate() != target.predicate() {
        return Ok(false);
    }
    let mut rest = target.atom.cells();
    for cell in pattern.atom.cells() {
        let term = if cell.var().is_some() { Term::first(rest).cells() } else { &rest[..1] };
        budget.spend((term.len() + bindings.len()) as u64)?;
        match cell.var().map(|var| (var, bindings.iter().find(|(bound, _)| *bound == var))) {
            Some((var, None)) => bindings.push((var, term)),
            Some((_, Some((_, earlier)))) if *earlier == term => {}
            None if *cell == term[0] => {}
            _ => return Ok(false),
        }
        rest = &rest[term.len()..];
    }
    Ok(true)
}
