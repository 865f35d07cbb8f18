//! Atom orders. Each lists the variables that the clauses use, from the root of the diagram down.

mod elimination;
mod force;
mod sifting;
pub(super) use sifting::{Reduction, Sifter};

pub(super) use elimination::tree_walk;
pub(super) use force::force;

use super::cnf::Cnf;
use super::node::Level;

/// The level of each variable up to the greatest in `order`.
pub(super) fn levels(order: &[usize]) -> Vec<Level> {
    let mut levels = vec![Level::BOTTOM; order.iter().max().map_or(0, |last| last + 1)];
    order.iter().enumerate().for_each(|(level, &var)| levels[var] = Level::new(level));
    levels
}

/// The variables by number.
pub(super) fn natural(cnf: &Cnf) -> Vec<usize> {
    cnf.used().into_iter().enumerate().filter_map(|(var, used)| used.then_some(var)).collect()
}

/// `order`, with each variable of `cnf` that it lacks slotted in just above a neighbour.
pub(super) fn extend(order: &[usize], cnf: &Cnf) -> Vec<usize> {
    let variables = order.iter().fold(cnf.variables(), |most, var| most.max(var + 1));
    let mut places = vec![None; variables];
    order.iter().enumerate().for_each(|(place, &var)| places[var] = Some(place));
    let mut slotted = Vec::new();
    for clause in cnf.clauses() {
        let place = clause.iter().filter_map(|lit| places[lit.var()]).min().unwrap_or(0);
        for var in clause.iter().map(|lit| lit.var()) {
            if places[var].is_none() {
                places[var] = Some(place);
                slotted.push(var);
            }
        }
    }
    let mut all: Vec<usize> = slotted.into_iter().rev().chain(order.iter().copied()).collect();
    all.sort_by_key(|&var| places[var]);
    all
}
