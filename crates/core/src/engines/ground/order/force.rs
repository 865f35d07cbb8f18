//! FORCE (Aloul, Markov and Sakallah): each variable moves to the mean of its clauses' centres.
//!
//! It is cheap, and keeps clauses short in the order, which is what a BDD needs.

use crate::engines::ground::cnf::Cnf;
use crate::engines::ground::tuning::order_force::{MOST_ROUNDS, SCALE};
use crate::partition::Partition;

/// The natural order, after the rounds that shorten the clauses' total span. Variables that no
/// clauses connect are kept apart.
pub(in crate::engines::ground) fn force(cnf: &Cnf) -> Vec<usize> {
    let mut components = Partition::new(cnf.variables());
    for pair in cnf.clauses().flat_map(|clause| clause.windows(2)) {
        components.join(pair[0].var(), pair[1].var());
    }
    let mut order = super::natural(cnf);
    order.sort_by_cached_key(|&var| components.root(var));
    let mut best = (u64::MAX, order.clone());
    let mut places = vec![0; cnf.variables()];
    for _ in 0..MOST_ROUNDS {
        order.iter().zip(0..).for_each(|(&var, place)| places[var] = place);
        let (mut span, mut pulls) = (0, vec![(0, 0); cnf.variables()]);
        for clause in cnf.clauses().filter(|clause| !clause.is_empty()) {
            let own = clause.iter().map(|lit| places[lit.var()]);
            span += own.clone().max().unwrap_or(0) - own.clone().min().unwrap_or(0);
            let centre = SCALE * own.sum::<u64>() / clause.len() as u64;
            for lit in clause {
                let (sum, count) = &mut pulls[lit.var()];
                (*sum, *count) = (*sum + centre, *count + 1);
            }
        }
        if span >= best.0 {
            break;
        }
        best = (span, order.clone());
        order.sort_by_cached_key(|&var| pulls[var].0 / u64::max(pulls[var].1, 1));
    }
    best.1
}
