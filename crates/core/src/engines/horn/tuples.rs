//! Rows that are members of an outline, written out only when they are asked for.

use rustc_hash::FxHashSet;

use super::Model;
use super::relations::Rel;
use crate::error::Result;
use crate::logic::{Atom, Cell, Clause, Literal, OutlineKind, Var};
use crate::shelf::{Lexicon, TermId, malformed};

/// The facts of one predicate, or else the pairs of a concept and one that it is within.
pub(crate) struct Tuples {
    pub predicate: TermId,
    pub len: usize,
    cells: Vec<TermId>,
}

impl Tuples {
    pub fn kind(&self) -> OutlineKind {
        if self.predicate.is_named() { OutlineKind::Always } else { OutlineKind::Implies }
    }

    /// Reads its terms into `lexicon`.
    pub fn fetch(&self, lexicon: &mut Lexicon) -> Result<()> {
        self.cells.iter().chain([&self.predicate]).try_for_each(|&term| lexicon.fetch(term))
    }

    /// Its rows, if they are inclusions.
    pub fn pairs(&self) -> &[[TermId; 2]] {
        self.cells.as_chunks().0
    }

    /// Leaves out the inclusions of these concepts.
    pub fn without(&self, concepts: &FxHashSet<TermId>) -> Tuples {
        let kept = self.cells.chunks(2).filter(|pair| !concepts.contains(&pair[0]));
        let cells = Vec::from_iter(kept.flatten().copied());
        Tuples { predicate: self.predicate, len: cells.len() / 2, cells }
    }

    pub fn clause(&self, index: usize, lexicon: &mut Lexicon) -> Result<Clause> {
        let arity = self.cells.len() / self.len;
        let tuple = &self.cells[index * arity..][..arity];
        if self.kind() == OutlineKind::Always {
            return Ok(Clause::new([Literal::new(true, lexicon.atom(self.predicate, tuple)?)]));
        }
        let mut literal = |positive, concept| {
            let concept =
                Some(lexicon.symbol(concept)?).filter(|s| s.is_predicate() && s.arity() == 1);
            let cells = [Cell::Symbol(concept.ok_or_else(malformed)?), Cell::Var(Var(0))];
            Result::Ok(Literal::new(positive, Atom::new(cells)))
        };
        Ok(Clause::from_normal([literal(false, tuple[0])?, literal(true, tuple[1])?]))
    }
}

impl Model {
    /// The rows in memory that are made of the user's symbols and whose marks are `wanted`, if any.
    pub(super) fn tuples_of(&self, relation: Rel, wanted: impl Fn(u8) -> bool) -> Option<Tuples> {
        let (predicate, rows) =
            (self.joiner.relations.symbol(relation), &self.joiner.relations[relation]);
        let mut tuples = Tuples { predicate, len: 0, cells: Vec::new() };
        for (row, _) in (0..).zip(&rows.marks).filter(|(_, marks)| wanted(**marks)) {
            if rows.tuple(row).iter().all(|term| term.is_named()) {
                tuples.cells.extend(rows.tuple(row));
                tuples.len += 1;
            }
        }
        (tuples.len > 0).then_some(tuples)
    }
}
