//! From formulas to clauses, by the textbook steps (Nonnengart and Weidenbach).
//!
//! [`definitions`] names the subformulas whose distribution would explode, [`nnf`] moves negations
//! inwards, [`miniscope`] moves quantifiers inwards, [`skolem`] removes them, and [`distribute`]
//! multiplies out. The clauses entail the formula, and each of its models extends to one of
//! theirs, so both have the same consequences over the user's symbols. Where no new
//! symbol may appear, [`flatten`] rewrites a formula beforehand.

mod cover;
mod definitions;
mod distribute;
mod flatten;
mod growth;
mod introduced;
mod miniscope;
mod nnf;
mod size;
mod skolem;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use flatten::flattened;
pub(crate) use growth::{Growth, TooLarge};

use rustc_hash::FxHashSet;

use crate::error::{Error, Result};
use crate::logic::{Atom, Axiom, Clause, Formula, Literal, Node, Quantifier, Symbol};
use distribute::Cnf;
use introduced::{Introducer, Owner};
use nnf::Nnf;
use size::{Measure, Tolerance};

/// The clauses of an axiom. Definitions would stay among the primes, so they are a last resort.
pub(crate) fn axiom(formula: &Formula, growth: &mut Growth) -> Result<Vec<Clause>, TooLarge> {
    let mut all = clauses(&formula.root, Owner::Axiom, Tolerance::AXIOM, growth)?;
    // A number differs from all others once it is mentioned, so it must not be simplified away.
    if !matches!(formula.root, Node::Atom(_)) && formula.symbols().any(Symbol::is_value) {
        let is_value = |symbol: &&Symbol| symbol.is_value();
        let mut kept =
            FxHashSet::from_iter(all.iter().flat_map(Clause::symbols).filter(is_value).cloned());
        for atom in formula.atoms() {
            if atom.symbols().filter(is_value).filter(|&it| kept.insert(it.clone())).count() > 0 {
                all.push(Clause::new([true, false].map(|sign| Literal::new(sign, atom.clone()))));
            }
        }
    }
    Ok(all)
}

/// Clauses of `axiom` that suit a prover: where none is listed, definitions cost nothing.
pub(crate) fn for_search(axiom: &Axiom) -> Vec<Clause> {
    const FEW: usize = 8;
    let anew = || {
        clauses(&axiom.formula().root, Owner::Search, Tolerance::SEARCH, &mut Growth::default())
            .ok()
    };
    (axiom.clauses().len() > FEW).then(anew).flatten().unwrap_or_else(|| axiom.clauses().to_vec())
}

/// Clauses that have a model with any axioms exactly when the negation of `formula` has. Their
/// Skolem symbols and definitions occur in no axiom.
pub(crate) fn negation(formula: &Formula) -> Result<Vec<Clause>> {
    let root = &formula.root;
    let closed = Node::Quantified(Quantifier::ForAll, root.free_vars(), Box::new(root.clone()));
    clauses(&Node::Not(Box::new(closed)), Owner::Goal, Tolerance::SEARCH, &mut Growth::default())
        .map_err(|cause| Error::Invalid(cause.to_string()))
}

/// Clauses that say exactly what `formula` does, if few do without new symbols.
pub(crate) fn equivalent(formula: &Formula) -> Option<Vec<Clause>> {
    let root = &formula.root;
    if let Some(literals) = disjuncts(root) {
        return Some(vec![Clause::new(literals)]);
    }
    with_stack_for(root.cell_count(), || {
        Tolerance::LOOKUP.allows(Measure::of(root)).then_some(())?;
        let nnf = miniscope::miniscope(Nnf::of(root, true));
        (!nnf.has_existential()).then_some(())?;
        let mut introducer = Introducer::new(root, Owner::Goal);
        let growth = &mut Growth::default();
        let matrix = skolem::skolemise(nnf, &root.free_vars(), &mut introducer, growth).ok()?;
        let mut cnf = Cnf::default();
        cnf.add(&matrix, growth).ok().map(|()| cnf.clauses)
    })
}

/// The literals of a formula that is one clause, however it is written, with its own variables.
pub(crate) fn disjuncts(root: &Node) -> Option<Vec<Literal>> {
    let mut literals = Vec::new();
    let mut gather = |sign, atom: &Atom| literals.push(Literal::new(sign, atom.clone()));
    root.each_disjunct(&mut gather).then_some(literals)
}

fn clauses(
    mut root: &Node,
    owner: Owner,
    tolerance: Tolerance,
    growth: &mut Growth,
) -> Result<Vec<Clause>, TooLarge> {
    if let Some(literals) = disjuncts(root) {
        return Ok(vec![Clause::new(literals)]);
    }
    // Free variables are universal, so a formula gives the same clauses as its closure.
    while let Node::Quantified(Quantifier::ForAll, _, body) = root {
        root = body;
    }
    let cells = root.cell_count();
    growth.admit(cells);
    with_stack_for(cells, || {
        let mut introducer = Introducer::new(root, owner);
        let mut cnf = Cnf::default();
        for formula in definitions::tamed(root, tolerance, &mut introducer, growth)? {
            let nnf = miniscope::miniscope(Nnf::of(&formula, true));
            let matrix = skolem::skolemise(nnf, &formula.free_vars(), &mut introducer, growth)?;
            cnf.add(&matrix, growth)?;
        }
        Ok(cnf.clauses)
    })
}

/// Runs the steps, which all recurse, with stack enough for a formula of this many cells.
fn with_stack_for<T>(cells: usize, steps: impl FnOnce() -> T) -> T {
    // The readers bound the depth of a formula, and miniscoping's fuel bounds what it adds.
    const MOST_LEVELS: usize = 16_000;
    const LEVEL: usize = 2 << 10;
    let needed = (cells + 32).min(MOST_LEVELS) * LEVEL;
    stacker::maybe_grow(needed, needed, steps)
}
