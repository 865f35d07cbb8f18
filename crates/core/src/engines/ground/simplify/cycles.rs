//! Equivalent literals: the strongly connected components of the binary clauses' implications.

use crate::engines::ground::cnf::{Cnf, Lists};
use crate::engines::sat::Lit;

/// For each literal, the least one on a cycle with it.
///
/// This is Kosaraju's algorithm. By contraposition the reversed graph is the same one, negated.
pub(super) fn leaders(cnf: &Cnf) -> Vec<Lit> {
    let literals = 2 * cnf.variables();
    let implied = cnf.implications();
    let mut leaders: Vec<Lit> = (0..literals).map(Lit::from_index).collect();
    let (mut seen, mut component) = (vec![false; literals], Vec::new());
    for start in finishing_order(&implied, literals).into_iter().rev() {
        component.clear();
        component.extend(first_visit(&mut seen, start).then_some(start));
        let mut next = 0;
        while let Some(&lit) = component.get(next) {
            let sources = implied.of((!lit).index()).iter().map(|&other| !other);
            component.extend(sources.filter(|&source| first_visit(&mut seen, source)));
            next += 1;
        }
        let least = component.iter().copied().min().unwrap_or(start);
        component.iter().for_each(|lit| leaders[lit.index()] = least);
    }
    leaders
}

fn finishing_order(implied: &Lists<Lit>, literals: usize) -> Vec<Lit> {
    let (mut seen, mut finished, mut path) = (vec![false; literals], Vec::new(), Vec::new());
    for start in (0..literals).map(Lit::from_index) {
        path.extend(
            first_visit(&mut seen, start).then(|| (start, implied.of(start.index()).iter())),
        );
        while let Some((lit, successors)) = path.last_mut() {
            match successors.find(|&&next| first_visit(&mut seen, next)) {
                Some(&next) => path.push((next, implied.of(next.index()).iter())),
                None => {
                    finished.push(*lit);
                    path.pop();
                }
            }
        }
    }
    finished
}

fn first_visit(seen: &mut [bool], lit: Lit) -> bool {
    !std::mem::replace(&mut seen[lit.index()], true)
}
