//! The canonical form of a clause, whose hash is its id.
//!
//! Literals are sorted without regard to which variable stands where. Only literals that then look
//! alike need more: [`labelling`] orders them. `migrations/1/canonical-form.md` specifies it all;
//! ids are stored, so nothing here may change its result.

mod graph;
mod labelling;
mod refinement;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use super::{Cell, Clause, Id, Literal};
pub(crate) use graph::Steps;
use graph::{Edge, Hypergraph};

pub(super) fn id(clause: &Clause) -> Id {
    hash(sorted(clause))
}

pub(super) fn sorted(clause: &Clause) -> Vec<&Literal> {
    sorted_within(clause, &mut Steps(usize::MAX)).expect("no run lasts that long")
}

pub(super) fn sorted_within<'a>(clause: &'a Clause, steps: &mut Steps) -> Option<Vec<&'a Literal>> {
    let mut literals: Vec<&Literal> = clause.literals().iter().collect();
    literals.sort_unstable_by(|a, b| compare_blindly(a, b));
    if literals.windows(2).any(|pair| compare_blindly(pair[0], pair[1]).is_eq()) {
        literals = break_ties(&literals, clause.var_count(), steps)?;
    }
    Some(literals)
}

pub(super) fn unit_id(literal: &Literal) -> Id {
    hash([literal])
}

/// Compares as if all variables were one, which comes before every symbol.
fn compare_blindly(a: &Literal, b: &Literal) -> Ordering {
    let (left, right) = (a.atom.cells().iter(), b.atom.cells().iter());
    left.map(Cell::symbol).cmp(right.map(Cell::symbol)).then(a.positive.cmp(&b.positive))
}

fn break_ties<'a>(
    sorted: &[&'a Literal],
    var_count: usize,
    steps: &mut Steps,
) -> Option<Vec<&'a Literal>> {
    let alike = sorted.chunk_by(|a, b| compare_blindly(a, b).is_eq());
    let edges = alike.zip(0..).flat_map(|(literals, kind)| {
        literals.iter().map(move |l| Edge { kind, ends: l.atom.vars().map(|v| v.0).collect() })
    });
    let graph = Hypergraph(edges.collect());
    let labels = graph.canonical_labels(var_count, steps)?;
    let mut keyed: Vec<_> = graph.0.iter().map(|edge| edge.through(&labels)).zip(sorted).collect();
    keyed.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    Some(keyed.into_iter().map(|(_, literal)| *literal).collect())
}

/// Hashes the literals in this order, with variables numbered by first occurrence.
fn hash<'a>(literals: impl IntoIterator<Item = &'a Literal>) -> Id {
    let (mut numbers, mut count) = (Vec::<Option<u32>>::new(), 0);
    let mut bytes = Vec::with_capacity(256);
    bytes.push(b'C');
    for literal in literals {
        bytes.push(if literal.positive { b'+' } else { b'-' });
        for cell in literal.atom.cells() {
            match cell {
                Cell::Var(var) => {
                    numbers.resize(numbers.len().max(var.index() + 1), None);
                    let number = *numbers[var.index()].get_or_insert(count);
                    count = count.max(number + 1);
                    bytes.push(b'V');
                    bytes.extend(number.to_le_bytes());
                }
                Cell::Symbol(symbol) => {
                    bytes.push(symbol.kind() as u8);
                    bytes.extend((symbol.arity() as u32).to_le_bytes());
                    bytes.extend((symbol.name().len() as u32).to_le_bytes());
                    bytes.extend(symbol.name().as_bytes());
                }
            }
        }
    }
    Id::of(&bytes)
}
