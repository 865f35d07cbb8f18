//! What is kept of a compilation that did not finish.

use super::cnf::Cnf;
use super::manager::{Manager, Outcome};
use super::method::{Frontier, Growth};
use super::node::{Level, Set, with_stack};
use super::portfolio::Ordered;
use super::{order, unlimited};

/// A partial result is stored, loaded and added to, so it has at most this many nodes besides those
/// of its clauses.
const MOST_NODES: usize = 150_000;

/// Consequences that subsume each of `clauses`, and how far they have been grown. `growth` started
/// from clauses equivalent to these.
pub(super) fn salvage(growth: Option<(Growth, Manager<'_>)>, clauses: &Cnf) -> (Ordered, Frontier) {
    let (growth, mut manager) =
        growth.map_or_else(|| (None, Manager::new(unlimited())), |(g, m)| (Some(g), m));
    manager.refuel(unlimited());
    if growth.is_none() {
        manager.order = order::tree_walk(clauses, &vec![true; clauses.variables()]);
    }
    with_stack(manager.order.len(), || {
        let clauses = clauses.in_order(&manager.order);
        let (set, frontier) = keep(growth, &clauses, &mut manager).expect("no limit was set");
        (Ordered { diagram: manager.freeze(set), order: manager.order }, frontier)
    })
}

fn keep(
    growth: Option<Growth>,
    clauses: &Cnf,
    manager: &mut Manager<'_>,
) -> Outcome<(Set, Frontier)> {
    let (mut closed, mut open) = (Set::TRUE, manager.order.len());
    if let Some(growth) = growth.filter(Growth::is_settled) {
        let (all, frontier) = (growth.so_far(manager)?, growth.frontier());
        if manager.size(all) <= MOST_NODES + clauses.size() {
            return Ok((all, frontier));
        }
        if frontier.eliminated == frontier.open {
            let levels: Vec<usize> = (frontier.open..open).collect();
            let too_large = |&level: &usize| {
                manager.seek(all, Level::new(level)).is_ok_and(|set| manager.size(set) > MOST_NODES)
            };
            open = frontier.open + levels.partition_point(too_large);
            closed = manager.seek(all, Level::new(open))?;
        }
    }
    // The clauses without an open atom follow from the closed part, which so subsumes them.
    let above = manager.set_of(
        clauses.clauses().filter(|clause| clause.first().is_none_or(|lit| lit.var() < open)),
    )?;
    Ok((manager.union(above, closed)?, Frontier { eliminated: 0, open }))
}
