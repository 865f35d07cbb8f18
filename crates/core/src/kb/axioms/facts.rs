//! Plain facts as rows of the shelf.
//!
//! Most axioms of a large knowledge base are a ground atom without a label. Such a one is a few
//! references into the lexicon, found by its position or by the start of its id.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::sources::Sources;
use crate::error::Result;
use crate::kb::parts::Position;
use crate::logic::{Atom, Axiom, Clause, Id, Literal, Symbol};
use crate::shelf::{Lexicon, Section, Shelf, TermId, malformed};

/// The shelved facts, opened for one operation.
pub(in crate::kb) struct Facts {
    shelf: Shelf,
    pub lexicon: Lexicon,
    sources: Sources,
    /// The position of every fact, once all have been read.
    index: Option<FxHashMap<Box<[TermId]>, Position>>,
    /// The terms of the last atom.
    terms: Vec<TermId>,
    /// The facts that came and went, with where their terms end in `cells`.
    changes: Vec<Entry>,
    pub cells: Vec<TermId>,
    /// The constants of those, a time for each use, with whether it came.
    uses: Vec<(TermId, bool)>,
}

/// Where the terms of a fact start and end in [`Facts::cells`].
pub(in crate::kb) type Span = (u32, u32);

#[derive(Clone, Copy)]
struct Entry {
    position: Position,
    id: [u32; 2],
    span: Span,
    is_present: bool,
}

impl Axiom {
    /// Its atom, if its one clause is a [fact](Clause::fact).
    pub(in crate::kb) fn fact(&self) -> Option<&Atom> {
        if let [clause] = self.clauses() { clause.fact() } else { None }
    }

    /// The same, if a row can hold all there is to it.
    pub(in crate::kb) fn plain_fact(&self) -> Option<&Atom> {
        let is_bare = self.label().is_none() && self.text().is_none();
        self.fact().filter(|atom| is_bare && atom.predicate().dimacs_number().is_none())
    }
}

impl Facts {
    pub fn open(shelf: &Shelf, lexicon: Lexicon) -> Self {
        let (sources, index, terms, changes, cells, uses) = Default::default();
        Facts { shelf: shelf.clone(), lexicon, sources, index, terms, changes, cells, uses }
    }

    /// Reads all the rows, which pays if many are to be found.
    pub fn read_all(&mut self) -> Result<()> {
        let mut index = FxHashMap::default();
        self.shelf.scan(&[Section::Facts as u32], |row| {
            if let [high, low, terms @ ..] = row {
                index.insert(terms.iter().copied().map(TermId).collect(), joined(*high, *low));
            }
            true
        })?;
        self.index = Some(index);
        Ok(())
    }

    /// The positions that it had when it was opened, in order.
    pub fn positions(&self) -> Result<Vec<Position>> {
        let mut positions = Vec::new();
        self.shelf.scan(&[Section::Facts as u32], |row| {
            positions.extend(row.first_chunk().map(|&[high, low]| joined(high, low)));
            true
        })?;
        Ok(positions)
    }

    /// Where this atom was a fact when it was opened.
    pub fn find(&mut self, atom: &Atom) -> Result<Option<Position>> {
        match &self.index {
            Some(index) if index.is_empty() => Ok(None),
            Some(index) => {
                self.lexicon.intern_atom(atom, &[], &mut self.terms)?;
                Ok(index.get(&self.terms[..]).copied())
            }
            None => self.with_id(unit(atom.clone()).id()),
        }
    }

    pub fn with_id(&mut self, id: Id) -> Result<Option<Position>> {
        for row in self.shelf.all(&[Section::FactsById as u32, start_of(id)[0]])? {
            let position = row.first_chunk().map(|&[high, low]| joined(high, low));
            if let Some(clause) = self.clause(position.ok_or_else(malformed)?)?
                && clause.id() == id
            {
                return Ok(position);
            }
        }
        Ok(None)
    }

    /// The facts, present or retracted, whose ids lie from `first` to `last`.
    pub fn between(&mut self, first: Id, last: Id) -> Result<Vec<Clause>> {
        let (starts, mut clauses) = (start_of(first)[0]..=start_of(last)[0], Vec::new());
        for section in [Section::FactsById, Section::Retracted] {
            let mut rows = self.shelf.all(&[section as u32])?;
            rows.retain(|row| row.first().is_some_and(|start| starts.contains(start)));
            for row in rows {
                clauses.extend(match (section, &row[..]) {
                    (Section::FactsById, &[_, high, low]) => self.clause(joined(high, low))?,
                    (_, [_, _, terms @ ..]) => Some(self.spell(terms)?),
                    _ => return Err(malformed()),
                });
            }
        }
        clauses.retain(|clause| (first..=last).contains(&clause.id()));
        Ok(clauses)
    }

    pub fn clause(&mut self, position: Position) -> Result<Option<Clause>> {
        let [high, low] = halves(position);
        let row = self.shelf.first(&[Section::Facts as u32, high, low])?;
        row.map(|terms| self.spell(&terms)).transpose()
    }

    pub fn axiom(&mut self, position: Position) -> Result<Option<Axiom>> {
        self.clause(position)?.map(|clause| self.with_source(position, clause)).transpose()
    }

    pub fn with_source(&mut self, position: Position, clause: Clause) -> Result<Axiom> {
        let source = self.sources.get(position, &self.shelf, &mut self.lexicon)?;
        Ok(Axiom::new(None, source, None, vec![clause]))
    }

    /// The facts that it had when it was opened, in order.
    pub fn all(&mut self) -> Result<Vec<(Position, Clause)>> {
        let mut all = Vec::new();
        self.shelf.clone().scan(&[Section::Facts as u32], |row| {
            if let [high, low, terms @ ..] = row {
                all.push(self.spell(terms).map(|clause| (joined(*high, *low), clause)));
            }
            true
        })?;
        all.into_iter().collect()
    }

    /// Adds a plain fact, or else takes it out. Gives its terms, if none is compound.
    pub fn set(
        &mut self,
        position: Position,
        (id, atom): (Id, &Atom),
        is_present: bool,
    ) -> Result<Option<Span>> {
        self.lexicon.intern_atom(atom, &[], &mut self.terms)?;
        let span = (self.cells.len() as u32, (self.cells.len() + self.terms.len()) as u32);
        self.cells.extend(&self.terms);
        self.changes.push(Entry { position, id: start_of(id), span, is_present });
        let is_flat = self.terms.len() == atom.cells().len();
        if !is_flat {
            let constants = atom.symbols().filter(|symbol| is_constant(symbol));
            let constants = constants.map(|constant| self.lexicon.intern(constant));
            self.terms.truncate(1);
            self.terms.extend(constants.collect::<Result<Vec<_>>>()?);
        }
        self.uses.extend(self.terms[1..].iter().map(|&constant| (constant, is_present)));
        Ok(is_flat.then_some(span))
    }

    /// Gives the fact at `position` the source of `axiom`, and tells whether it had another.
    pub fn set_source(&mut self, position: Position, axiom: &Axiom) -> Result<bool> {
        self.sources.set(position, axiom, &self.shelf, &mut self.lexicon)
    }

    /// Whether a fact had this constant when it was opened.
    pub fn mentions(&mut self, constant: &Symbol) -> Result<bool> {
        let Some(term) = self.lexicon.find(constant)? else { return Ok(false) };
        Ok(self.uses_of(term)? > 0)
    }

    /// The constants that facts had when it was opened.
    pub fn constants(&mut self) -> Result<Vec<Symbol>> {
        let rows = self.shelf.all(&[Section::Uses as u32])?;
        rows.iter()
            .filter_map(|row| row.first())
            .map(|&term| self.lexicon.symbol(TermId(term)))
            .collect()
    }

    /// The constants that only the facts added since have, unless those have more than `most`.
    pub fn new_constants(&mut self, most: usize) -> Result<Vec<Symbol>> {
        let uses = self.uses.iter().filter(|(_, came)| *came && self.uses.len() <= most);
        let terms = BTreeSet::from_iter(uses.map(|(term, _)| *term));
        let mut constants = Vec::new();
        for term in terms {
            if self.uses_of(term)? == 0 {
                constants.push(self.lexicon.symbol(term)?);
            }
        }
        Ok(constants)
    }

    /// Writes the changes to `shelf`, sorting them on another thread if it is `threaded`.
    pub fn save(&mut self, shelf: &mut Shelf, threaded: bool) -> Result<()> {
        let mut changes = std::mem::take(&mut self.changes);
        let sort = || {
            let count = |&(term, came): &(TermId, bool)| u64::from(term.0) << 1 | u64::from(came);
            let key = |entry: &Entry| (entry.id[0], entry.position, entry.is_present);
            let mut by_id = Vec::from_iter(changes.iter().map(key));
            let mut uses = Vec::from_iter(self.uses.iter().map(count));
            by_id.sort_unstable();
            uses.sort_unstable();
            (uses, by_id)
        };
        let ((uses, by_id), saved) = std::thread::scope(|scope| {
            let thread = threaded.then(|| std::thread::Builder::new().spawn_scoped(scope, sort));
            let saved = self.lexicon.save(shelf);
            (thread.and_then(|thread| thread.ok()?.join().ok()).unwrap_or_else(sort), saved)
        });
        saved?;
        let terms = |entry: &Entry| {
            self.cells[entry.span.0 as usize..entry.span.1 as usize].iter().map(|term| term.0)
        };
        let mut row = Vec::new();
        shelf.edit(|editor| {
            for same in uses.chunk_by(|a, b| a >> 1 == b >> 1) {
                let (term, came) = (
                    TermId((same[0] >> 1) as u32),
                    same.iter().filter(|&one| one & 1 == 1).count(),
                );
                let count = (self.uses_of(term)? as usize + came).saturating_sub(same.len() - came);
                let row = [Section::Uses as u32, term.0, count as u32];
                if !self.lexicon.is_fresh(term) {
                    editor.remove(&row[..2])?;
                }
                if count > 0 {
                    editor.insert(&row)?;
                }
            }
            for (start, position, is_present) in by_id {
                let [high, low] = halves(position);
                let row = [Section::FactsById as u32, start, high, low];
                if is_present { editor.insert(&row) } else { editor.remove(&row) }?;
            }
            changes.sort_by_key(|entry| entry.position);
            for entry in &changes {
                row.clear();
                row.extend([Section::Facts as u32].into_iter().chain(halves(entry.position)));
                row.extend(terms(entry));
                if entry.is_present { editor.insert(&row) } else { editor.remove(&row[..3]) }?;
            }
            let gone = changes.iter().filter(|entry| !entry.is_present);
            let mut gone = Vec::from_iter(gone.map(|e| {
                Vec::from_iter([Section::Retracted as u32].into_iter().chain(e.id).chain(terms(e)))
            }));
            gone.sort_unstable();
            gone.iter().try_for_each(|row| editor.put(row, row.len()))
        })?;
        self.sources.save(shelf)
    }

    fn uses_of(&self, term: TermId) -> Result<u32> {
        if self.lexicon.is_fresh(term) {
            return Ok(0);
        }
        let row = self.shelf.first(&[Section::Uses as u32, term.0])?;
        Ok(row.and_then(|row| row.first().copied()).unwrap_or(0))
    }

    fn spell(&mut self, terms: &[u32]) -> Result<Clause> {
        self.terms.clear();
        self.terms.extend(terms.iter().copied().map(TermId));
        let (&predicate, arguments) = self.terms.split_first().ok_or_else(malformed)?;
        let atom = self.lexicon.atom(predicate, arguments)?;
        if atom.is_ground() { Ok(unit(atom)) } else { Err(malformed()) }
    }
}

pub(in crate::kb) fn is_constant(symbol: &Symbol) -> bool {
    symbol.arity() == 0 && !symbol.is_predicate()
}

/// The clause of a ground atom.
pub(in crate::kb) fn unit(atom: Atom) -> Clause {
    Clause::from_normal([Literal::new(true, atom)])
}

fn start_of(id: Id) -> [u32; 2] {
    [0, 1].map(|index| u32::from_be_bytes(id.0.as_chunks().0[index]))
}

fn halves(position: Position) -> [u32; 2] {
    [(position.0 >> 32) as u32, position.0 as u32]
}

fn joined(high: u32, low: u32) -> Position {
    Position(u64::from(high) << 32 | u64::from(low))
}
