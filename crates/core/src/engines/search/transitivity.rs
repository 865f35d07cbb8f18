//! Making transitivity linear, so that a path is found once and not once for each way to cut it.
//!
//! In Horn clauses, `r(X,Z) :- r(X,Y), r(Y,Z)` may take one of its premises from the other rules
//! for `r` alone. Those get a second version whose head is a copy of `r`. A copy is exported as the
//! original, so proofs show none of this.

use rustc_hash::FxHashMap;

use super::problem::Input;
use crate::engines::calculus::term::{Lit, Sym, Term, Terms};

/// `inputs` must be Horn clauses without equations.
pub(super) fn linearise(terms: &mut Terms, inputs: &mut Vec<Input>) {
    let goals = inputs.iter().filter(|input| input.is_goal);
    let asked: Vec<Term> = goals.flat_map(|goal| &goal.lits).map(|lit| lit.atom()).collect();
    let (mut steps, mut others) = (FxHashMap::<Sym, Sym>::default(), Vec::new());
    for (place, input) in inputs.iter_mut().enumerate() {
        let Some([first, second]) = premises(terms, &input.lits) else {
            others.push(place);
            continue;
        };
        let relation = terms.head(input.lits[first].atom());
        // The recursive premise keeps the end that the goal knows, and so asks nothing new.
        let single = if is_asked_backwards(terms, &asked, relation) { first } else { second };
        let step = *steps.entry(relation).or_insert_with(|| terms.copy(relation));
        input.lits[single] = Lit::new(false, terms.with_head(input.lits[single].atom(), step));
    }
    for place in others {
        let lits = &inputs[place].lits;
        if let Some(head) = lits.iter().position(|lit| lit.is_positive())
            && let Some(&step) = steps.get(&terms.head(lits[head].atom()))
        {
            let mut lits = lits.clone();
            lits[head] = Lit::new(true, terms.with_head(lits[head].atom(), step));
            inputs.push(Input { lits, ..inputs[place] });
        }
    }
}

/// The places of ¬r(X,Y) and ¬r(Y,Z), if `clause` says that r is transitive.
fn premises(terms: &Terms, clause: &[Lit]) -> Option<[usize; 2]> {
    let head = clause.iter().find(|lit| lit.is_positive()).filter(|_| clause.len() == 3)?;
    let ends = |lit: Lit| match *terms.arguments(lit.atom()) {
        [s, t] if s.is_variable() && t.is_variable() && s != t => Some([s, t]),
        _ => None,
    };
    let [x, z] = ends(*head)?;
    let premise = |fits: &dyn Fn([Term; 2]) -> bool| {
        let is_premise = |lit| terms.key(lit) == terms.key(!*head);
        clause.iter().position(|&lit| is_premise(lit) && ends(lit).is_some_and(fits))
    };
    let first = premise(&|[from, to]| from == x && to != z)?;
    let [_, y] = ends(clause[first])?;
    Some([first, premise(&|ends| ends == [y, z])?])
}

fn is_asked_backwards(terms: &Terms, asked: &[Term], relation: Sym) -> bool {
    let mut about = asked.iter().filter(|&&atom| terms.head(atom) == relation);
    about.any(
        |&atom| matches!(*terms.arguments(atom), [s, t] if s.is_variable() && !t.is_variable()),
    )
}
