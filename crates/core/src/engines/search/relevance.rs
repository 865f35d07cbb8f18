//! Parts of a problem that bear on its goal. They can be refuted, but their models prove nothing.
//!
//! SInE (Hoder and Voronkov) takes a clause to define its rarest symbols. Those that define a symbol
//! of the goal are relevant, then those that define a symbol of these, and so on.

use super::problem::{Input, Problem};
use crate::engines::calculus::term::{Lit, Sym, Terms};
use crate::engines::search::tuning::relevance::{FEWEST_INPUTS, TOLERANCE};

/// `problem` without the denials among its axioms, if it is Horn and has some. They are needed
/// only if the axioms are inconsistent, and checking them may take far longer than the goal does.
pub(super) fn without_denials(problem: &Problem) -> Option<Problem> {
    let is_kept = |input: &&Input| input.is_goal || input.heads() > 0;
    let kept = || problem.inputs.iter().filter(is_kept);
    let has_goal = kept().any(|input| input.heads() == 0);
    (problem.is_horn() && has_goal && kept().count() < problem.inputs.len())
        .then(|| problem.part(kept().cloned().collect()))
}

/// The part of `problem` that SInE selects, if that is much smaller.
pub(super) fn selected(problem: &Problem) -> Option<Problem> {
    let Problem { terms, inputs, .. } =
        Some(problem).filter(|p| p.inputs.len() >= FEWEST_INPUTS)?;
    let symbols: Vec<Vec<Sym>> = inputs.iter().map(|input| symbols(terms, &input.lits)).collect();
    let mut definitions = definitions(terms, &symbols);
    let mut relevant = vec![false; inputs.len()];
    let mut reached: Vec<usize> =
        (0..inputs.len()).filter(|&place| inputs[place].is_goal).collect();
    while let Some(place) = reached.pop() {
        if !std::mem::replace(&mut relevant[place], true) {
            symbols[place].iter().for_each(|sym| reached.append(&mut definitions[sym.index()]));
        }
    }
    let chosen = inputs.iter().zip(relevant).filter(|(_, relevant)| *relevant);
    let chosen: Vec<Input> = chosen.map(|(input, _)| input.clone()).collect();
    (4 * chosen.len() <= 3 * inputs.len()).then(|| problem.part(chosen))
}

/// For each symbol, the clauses that define it.
fn definitions(terms: &Terms, clauses: &[Vec<Sym>]) -> Vec<Vec<usize>> {
    let mut counts = vec![0; terms.syms().len()];
    clauses.iter().flatten().for_each(|sym| counts[sym.index()] += 1);
    let mut definitions = vec![Vec::new(); counts.len()];
    for (place, symbols) in clauses.iter().enumerate() {
        let rarest = symbols.iter().map(|sym| counts[sym.index()]).min().unwrap_or(0);
        let defined = symbols.iter().filter(|sym| counts[sym.index()] <= TOLERANCE * rarest);
        defined.for_each(|sym| definitions[sym.index()].push(place));
    }
    definitions
}

/// The user's symbols in `clause`. A Skolem symbol is rare, but no goal ever leads to it.
fn symbols(terms: &Terms, clause: &[Lit]) -> Vec<Sym> {
    let mut found = Vec::new();
    for lit in clause {
        terms.walk(lit.atom(), &mut |term| {
            found.extend((!term.is_variable()).then(|| terms.head(term)))
        });
    }
    found.sort_unstable();
    found.dedup();
    found.retain(|&sym| terms.symbol(sym).is_predicate() || !terms.symbol(sym).is_introduced());
    found
}
