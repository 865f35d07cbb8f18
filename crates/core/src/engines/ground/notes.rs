//! What a stored diagram remembers of how it was made.

use super::cnf::Cnf;
use super::method::Frontier;
use super::portfolio::Technique;
use super::setback::Setback;
use crate::engines::sat::{Lit, Models};

/// With their numbers in the stored form.
const TECHNIQUES: [(Technique, u64); 4] = [
    (Technique::Growth, 0),
    (Technique::Conjunction, 1),
    (Technique::TopDown, 2),
    (Technique::Stepwise, 5),
];

/// In place of such a number, it says that models follow and nothing else.
const MODELS: u64 = 3;

/// In place of such a number, it says that a setback comes first.
const SETBACK: u64 = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Notes {
    /// The method that made it.
    pub method: Technique,
    /// The steps that compiling took. In a partial result, the steps in which no method finished
    /// these very clauses.
    pub cost: u64,
    /// In a partial result, how far its growth came. Its clauses without an open atom are a closed
    /// set of primes, together with `pending`.
    pub frontier: Frontier,
    /// Clauses over levels that were added to a partial result and have no open atom.
    pub pending: Cnf,
    /// In a partial result, the last time that a whole budget failed on these or similar clauses.
    pub setback: Option<Setback>,
    /// Beside short primes, models over the levels that show other clauses not to follow.
    pub models: Models,
}

impl Notes {
    pub fn new(method: Technique, cost: u64) -> Self {
        let (frontier, pending, setback, models) = Default::default();
        Notes { method, cost, frontier, pending, setback, models }
    }

    /// The method, the cost, the frontier, and then the pending clauses. A setback goes before them.
    pub fn encode(&self) -> Vec<u64> {
        if !self.models.is_empty() {
            return [MODELS].into_iter().chain(self.models.encode()).collect();
        }
        let mut words = Vec::new();
        if let Some(Setback { steps, size, blamed }) = &self.setback {
            words.extend([SETBACK, *steps, *size, (blamed.len() + blamed.size()) as u64]);
            words.extend(encoded(blamed));
        }
        let method =
            TECHNIQUES.iter().find(|entry| entry.0 == self.method).map_or(0, |entry| entry.1);
        let Frontier { eliminated, open } = self.frontier;
        words.extend([method, self.cost, eliminated as u64, open as u64]);
        words.extend(encoded(&self.pending));
        words
    }

    /// `None` unless `words` are notes on a diagram of so many `levels`.
    pub fn decode(words: &[u64], levels: usize) -> Option<Self> {
        let (setback, words) = match *words {
            [MODELS, ref rest @ ..] => {
                let models = Models::decode(rest, levels)?;
                return Some(Notes { models, ..Notes::new(Technique::Growth, 0) });
            }
            [SETBACK, steps, size, length, ref rest @ ..] => {
                let (blamed, rest) = rest.split_at(at_most(length, rest.len())?);
                (Some(Setback { steps, size, blamed: decoded(blamed, levels)? }), rest)
            }
            _ => (None, words),
        };
        let (&[method, cost, eliminated, open], pending) = words.split_first_chunk()?;
        let (method, _) = TECHNIQUES.into_iter().find(|entry| entry.1 == method)?;
        let open = at_most(open, levels)?;
        let frontier = Frontier { eliminated: at_most(eliminated, open)?, open };
        let pending = decoded(pending, levels)?;
        Some(Notes { frontier, pending, setback, ..Notes::new(method, cost) })
    }
}

/// Each clause after its length.
fn encoded(cnf: &Cnf) -> impl Iterator<Item = u64> {
    cnf.clauses().flat_map(|clause| {
        [clause.len() as u64].into_iter().chain(clause.iter().map(|lit| lit.index() as u64))
    })
}

fn decoded(mut words: &[u64], levels: usize) -> Option<Cnf> {
    let mut cnf = Cnf::default();
    while let Some((&length, rest)) = words.split_first() {
        let clause;
        (clause, words) = rest.split_at(at_most(length, rest.len())?);
        let lit = |&word: &u64| at_most(word, (2 * levels).checked_sub(1)?).map(Lit::from_index);
        cnf.push(clause.iter().map(lit).collect::<Option<Vec<_>>>()?);
    }
    Some(cnf)
}

fn at_most(word: u64, most: usize) -> Option<usize> {
    usize::try_from(word).ok().filter(|&number| number <= most)
}
