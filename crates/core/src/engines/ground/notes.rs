//! What a stored diagram remembers of how it was made.

use super::cnf::Cnf;
use super::method::Frontier;
use super::portfolio::Technique;
use crate::engines::sat::{Lit, Models};

/// By their numbers in the stored form.
const TECHNIQUES: [Technique; 3] = [Technique::Growth, Technique::Conjunction, Technique::TopDown];

/// In place of such a number, it says that models follow and nothing else.
const MODELS: u64 = 3;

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
    /// Beside short primes, models over the levels that show other clauses not to follow.
    pub models: Models,
}

impl Notes {
    pub fn new(method: Technique, cost: u64) -> Self {
        let (frontier, pending, models) = Default::default();
        Notes { method, cost, frontier, pending, models }
    }

    /// The method, the cost, the frontier, and then each pending clause after its length.
    pub fn encode(&self) -> Vec<u64> {
        if !self.models.is_empty() {
            return [MODELS].into_iter().chain(self.models.encode()).collect();
        }
        let method = TECHNIQUES.iter().position(|&method| method == self.method).unwrap_or(0);
        let Frontier { eliminated, open } = self.frontier;
        let mut words = vec![method as u64, self.cost, eliminated as u64, open as u64];
        for clause in self.pending.clauses() {
            words.push(clause.len() as u64);
            words.extend(clause.iter().map(|lit| lit.index() as u64));
        }
        words
    }

    /// `None` unless `words` are notes on a diagram of so many `levels`.
    pub fn decode(words: &[u64], levels: usize) -> Option<Self> {
        if let [MODELS, words @ ..] = words {
            let models = Models::decode(words, levels)?;
            return Some(Notes { models, ..Notes::new(Technique::Growth, 0) });
        }
        let (&[method, cost, eliminated, open], mut rest) = words.split_first_chunk()?;
        let at_most = |word: u64, most: usize| usize::try_from(word).ok().filter(|&n| n <= most);
        let mut notes = Notes::new(TECHNIQUES[at_most(method, TECHNIQUES.len() - 1)?], cost);
        let open = at_most(open, levels)?;
        notes.frontier = Frontier { eliminated: at_most(eliminated, open)?, open };
        while let Some((&length, words)) = rest.split_first() {
            let clause;
            (clause, rest) = words.split_at(at_most(length, words.len())?);
            let lit =
                |&word: &u64| at_most(word, (2 * levels).checked_sub(1)?).map(Lit::from_index);
            notes.pending.push(clause.iter().map(lit).collect::<Option<Vec<_>>>()?);
        }
        Some(notes)
    }
}
