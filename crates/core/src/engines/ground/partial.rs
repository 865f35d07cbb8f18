//! What is kept of a compilation that did not finish.

use super::cnf::Cnf;
use super::manager::{Manager, Outcome};
use super::method::{Frontier, Growth};
use super::node::{Level, Set, with_stack};
use super::notes::Notes;
use super::portfolio::Ordered;
use super::{order, unlimited};

/// Consequences that subsume each of `clauses`, with the frontier and the pending clauses put in
/// `notes`. `growth` started from clauses equivalent to these.
pub(super) fn salvage(
    growth: Option<(Growth, Manager<'_>)>,
    clauses: &Cnf,
    most_nodes: usize,
    notes: &mut Notes,
) -> Ordered {
    let (growth, mut manager) =
        growth.map_or_else(|| (None, Manager::new(unlimited())), |(g, m)| (Some(g), m));
    manager.refuel(unlimited());
    if growth.is_none() {
        manager.order = order::natural(clauses);
    }
    let levels = manager.order.len();
    notes.frontier =
        growth.as_ref().map_or(Frontier { eliminated: 0, open: levels }, Growth::frontier);
    with_stack(levels, || {
        let whole = growth.as_ref().and_then(|growth| growth.so_far(&mut manager));
        let set = whole
            .filter(|&whole| manager.size(whole) <= most_nodes + clauses.size())
            .unwrap_or_else(|| {
                let closed = growth.as_ref().map_or(Set::TRUE, Growth::closed);
                let closed = cut_back(closed, most_nodes, &mut notes.frontier, &mut manager);
                let clauses = clauses.in_order(&manager.order);
                notes.frontier.eliminated = 0;
                closed
                    .and_then(|closed| hold_beside(closed, &clauses, notes, &mut manager))
                    .expect("no limit was set")
                    .0
            });
        Ordered { diagram: manager.freeze(set), order: manager.order }
    })
}

/// Opens the first atoms of `closed` again until the rest has at most `most_nodes`.
fn cut_back(
    closed: Set,
    most_nodes: usize,
    frontier: &mut Frontier,
    manager: &mut Manager<'_>,
) -> Outcome {
    let levels: Vec<Level> = (frontier.open..manager.order.len()).map(Level::new).collect();
    let too_large = |&level: &Level| {
        manager.seek(closed, level).is_ok_and(|set| manager.size(set) > most_nodes)
    };
    frontier.open += levels.partition_point(too_large);
    manager.seek(closed, Level::new(frontier.open))
}

/// `held` with those of `clauses` that it does not subsume, and whether there were any. Those
/// without an open atom become pending.
pub(super) fn hold_beside(
    held: Set,
    clauses: &Cnf,
    notes: &mut Notes,
    manager: &mut Manager<'_>,
) -> Outcome<(Set, bool)> {
    let mut fresh = Vec::new();
    for clause in clauses.clauses() {
        let alone = manager.set_of([clause])?;
        if alone == Set::FALSE {
            return Ok((alone, true));
        }
        if !manager.unsubsumed(alone, held)?.is_empty() {
            fresh.push(clause);
        }
    }
    for clause in fresh.iter().filter(|clause| clause[0].var() >= notes.frontier.open) {
        notes.pending.push(clause.iter().copied());
    }
    let added = manager.set_of(fresh)?;
    Ok((manager.union(held, added)?, !added.is_empty()))
}
