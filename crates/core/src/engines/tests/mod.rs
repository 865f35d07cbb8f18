//! The engine against slow and obvious judges: a naive closure, small models and a proof checker.

mod compile;
mod models;
mod naive;
mod search;

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use crate::limits::{Allowance, Limits};
use crate::logic::Clause;
use crate::syntax::Reader;

fn clauses(text: &str) -> Vec<Clause> {
    let document = Reader::default().read_str(text).unwrap();
    document.axioms().iter().flat_map(|axiom| axiom.clauses().to_vec()).collect()
}

fn effort(effort: u64) -> Allowance {
    Allowance::start(&Limits::default().with_effort(effort))
}

fn show(clauses: &[Clause]) -> String {
    clauses.iter().map(|clause| format!("{clause}\n")).collect()
}

/// What random clauses are made of. Each `_` in an atom or a term is filled with a term.
#[derive(Clone, Copy)]
struct Vocabulary {
    atoms: &'static [&'static str],
    terms: &'static [&'static str],
    /// Whether a clause has at most one positive literal.
    horn: bool,
}

const FLAT: Vocabulary = Vocabulary {
    atoms: &["p(_)", "q(_)", "r(_,_)", "r(_,_)", "s"],
    terms: &["X", "X", "Y", "Y", "Z", "a", "b"],
    horn: false,
};
const HORN: Vocabulary = Vocabulary { horn: true, ..FLAT };
const NESTED: Vocabulary = Vocabulary { terms: &["X", "X", "Y", "Y", "a", "b", "f(_)"], ..FLAT };
const EQUATIONS: Vocabulary = Vocabulary { atoms: &["p(_)", "_ = _", "_ = _"], ..NESTED };
const FLAT_EQUATIONS: Vocabulary =
    Vocabulary { terms: &["X", "Y", "a", "b", "1", "2"], ..EQUATIONS };

impl Vocabulary {
    /// A seeded set of 2 to `most` clauses.
    fn sample(self, seed: u64, most: usize) -> Vec<Clause> {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let lines: Vec<String> =
            (0..rng.random_range(2..=most)).map(|_| self.clause(rng)).collect();
        clauses(&lines.join("\n"))
    }

    fn clause(self, rng: &mut SmallRng) -> String {
        let length = *[1, 2, 2, 2, 3, 3].choose(rng).unwrap();
        let literal = |place| {
            let mut atom = self.atoms.choose(rng).unwrap().to_string();
            while atom.contains('_') {
                atom = atom.replacen('_', self.terms.choose(rng).unwrap(), 1);
            }
            let chance = if self.horn { [0.8, 0.0, 0.0][place] } else { 0.5 };
            if rng.random_bool(chance) { atom } else { format!("~({atom})") }
        };
        (0..length).map(literal).collect::<Vec<_>>().join(" | ")
    }
}
