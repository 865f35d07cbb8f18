//! Prime implicates by the definition: resolve every factor with every factor until nothing is new.

use crate::engines::calculus::checker::{
    Signed, Tree, factors, picks, resolvents, subsumes, trees,
};
use crate::logic::{Atom, Cell, Clause, Literal, Var};

/// π of `input`, unless the closure grows past a few dozen small clauses.
pub fn primes(input: &[Clause]) -> Option<Vec<Clause>> {
    let (mut kept, mut waiting) = (Vec::<Clause>::new(), input.to_vec());
    for _ in 0..40 {
        waiting.retain(|new| !new.is_tautology() && !kept.iter().any(|old| covers(old, new)));
        waiting.sort_by_key(|clause| std::cmp::Reverse(size(clause)));
        let Some(given) = waiting.pop().map(condensed) else { return Some(kept) };
        if given.len() > 4 || size(&given) > 16 {
            return None;
        }
        kept.retain(|old| !covers(&given, old));
        kept.push(given.clone());
        for left in with_factors(&given, 0) {
            for right in kept.iter().flat_map(|old| with_factors(old, 1)) {
                waiting.extend(resolvents(&left, &right).iter().map(|r| clause(r)));
            }
        }
    }
    None
}

pub fn covers(general: &Clause, special: &Clause) -> bool {
    subsumes(&trees(general, 0), &trees(special, 0))
}

fn size(clause: &Clause) -> usize {
    clause.atoms().map(|atom| atom.cells().len()).sum()
}

fn with_factors(clause: &Clause, side: usize) -> Vec<Vec<Signed>> {
    let (mut all, mut next) = (vec![trees(clause, side)], 0);
    while next < all.len() {
        for factor in factors(&all[next]) {
            if !all.contains(&factor) {
                all.push(factor);
            }
        }
        next += 1;
    }
    all
}

fn condensed(given: Clause) -> Clause {
    let whole = trees(&given, 0);
    let shorter = picks(&whole).map(|(_, rest)| rest).find(|rest| subsumes(&whole, rest));
    shorter.map_or(given, |rest| condensed(clause(&rest)))
}

fn clause(literals: &[Signed]) -> Clause {
    fn cells(tree: &Tree) -> Vec<Cell> {
        let head = match tree {
            Tree::Var(index) => Cell::Var(Var(*index as u32)),
            Tree::Apply(symbol, _) => Cell::Symbol(symbol.clone()),
        };
        [head].into_iter().chain(tree.arguments().iter().flat_map(cells)).collect()
    }
    Clause::new(literals.iter().map(|(sign, atom)| Literal::new(*sign, Atom::new(cells(atom)))))
}
