//! DIMACS CNF.
//!
//! Names may stand anywhere in the file, so reading takes two passes: [`scan`] gathers the
//! numbers and the comments, and once [`naming`] has settled the names the clauses are built.

mod naming;
mod numbering;
mod scan;

pub(super) use numbering::Numbering;

use std::hint::black_box;

use rustc_hash::FxHashMap;

use super::Result;
use super::collector::{Collector, Heading};
use super::text::Text;
use crate::logic::{Atom, Clause, Literal};
use naming::Names;

/// Literals whose atoms are fetched at once.
const BATCH: usize = 256;

pub(super) fn read(text: &Text, collector: &mut Collector) -> Result<()> {
    let file = scan::scan(text, &mut collector.warnings)?;
    let names = Names::of(text, &file.comments, file.atom_count(), &mut collector.warnings)?;
    let mut atoms = Atoms::new(names, (file.highest as usize).min(text.content.len()));
    let (mut literals, mut batches) = (Vec::new(), file.literals.chunks(BATCH));
    let mut ahead = 0;
    for (line, numbers) in file.clauses() {
        while ahead < numbers.len()
            && let Some(batch) = batches.next()
        {
            atoms.fetch(batch);
            ahead += batch.len();
        }
        ahead -= numbers.len();
        literals.extend(numbers.iter().map(|&n| Literal::new(n > 0, atoms.get(n.unsigned_abs()))));
        // The scan has checked the limits, so no error needs the span.
        let heading = Heading { text, span: 0..0, line, label: None };
        collector.add_clause(heading, Clause::of_shared(&mut literals), &[])?;
    }
    Ok(())
}

/// The atom of each number, made when it is first used.
struct Atoms {
    names: Names,
    /// No longer than the text, however high the numbers go.
    low: Vec<Option<Atom>>,
    high: FxHashMap<u32, Option<Atom>>,
}

impl Atoms {
    fn new(names: Names, highest_low: usize) -> Self {
        Atoms { names, low: vec![None; highest_low + 1], high: FxHashMap::default() }
    }

    /// Brings these atoms into the cache. Plain reads overlap, where each clone of an atom would
    /// wait for memory on its own.
    fn fetch(&self, literals: &[i32]) {
        let known =
            literals.iter().filter_map(|n| self.low.get(n.unsigned_abs() as usize)?.as_ref());
        black_box(known.filter(|atom| atom.cells()[0].var().is_none()).count());
    }

    #[inline]
    fn get(&mut self, number: u32) -> Atom {
        let entry = match self.low.get_mut(number as usize) {
            Some(entry) => entry,
            None => self.high.entry(number).or_default(),
        };
        entry.get_or_insert_with(|| self.names.atom(number)).clone()
    }
}
