//! The file and line of each shelved fact.
//!
//! They are kept apart from the facts, as runs of consecutive lines. So a row put into a table
//! moves the lines of all later ones by changing one run, not every fact.

use std::collections::{BTreeMap, btree_map};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::kb::parts::Position;
use crate::logic::{Axiom, Kind, Source, Symbol};
use crate::shelf::{Lexicon, Section, Shelf, TermId, malformed};

/// How many positions share a row. It is part of the stored format.
const BLOCK: usize = 1024;

/// One more than the term of the file's name, and the line; or two zeros.
type Place = [u32; 2];

struct Block {
    places: Vec<Place>,
    is_changed: bool,
}

#[derive(Default)]
pub(super) struct Sources {
    blocks: BTreeMap<u32, Block>,
    names: FxHashMap<u32, Arc<str>>,
    last: Option<(Box<str>, TermId)>,
}

impl Sources {
    pub fn get(
        &mut self,
        at: Position,
        shelf: &Shelf,
        lexicon: &mut Lexicon,
    ) -> Result<Option<Source>> {
        let [file, line] = self.block(at, shelf)?.places[at.0 as usize % BLOCK];
        if file > 0 && !self.names.contains_key(&file) {
            self.names.insert(file, lexicon.symbol(TermId(file - 1))?.name().into());
        }
        Ok(self.names.get(&file).map(|file| Source { file: file.clone(), line }))
    }

    /// Gives the position the source of `axiom`, and tells whether it had another.
    pub fn set(
        &mut self,
        at: Position,
        axiom: &Axiom,
        shelf: &Shelf,
        lexicon: &mut Lexicon,
    ) -> Result<bool> {
        let place = match (axiom.source(), &self.last) {
            (None, _) => [0, 0],
            (Some((file, line)), Some((name, term))) if **name == *file => [term.0 + 1, line],
            (Some((file, line)), _) => {
                let term = lexicon.intern(&Symbol::new(file, 0, Kind::Function))?;
                self.last = Some((file.into(), term));
                [term.0 + 1, line]
            }
        };
        let block = self.block(at, shelf)?;
        let differs = std::mem::replace(&mut block.places[at.0 as usize % BLOCK], place) != place;
        block.is_changed |= differs;
        Ok(differs)
    }

    pub fn save(&self, shelf: &mut Shelf) -> Result<()> {
        shelf.edit(|editor| {
            for (&number, block) in self.blocks.iter().filter(|(_, block)| block.is_changed) {
                let (mut row, mut last) = (vec![Section::Sources as u32, number], [0, 0]);
                for (offset, &place) in (0..).zip(&block.places) {
                    if place != after(last) {
                        row.extend([offset, place[0], place[1]]);
                    }
                    last = place;
                }
                editor.put(&row, 2)?;
            }
            Ok(())
        })
    }

    fn block(&mut self, at: Position, shelf: &Shelf) -> Result<&mut Block> {
        let number = u32::try_from(at.0 / BLOCK as u64).map_err(|_| malformed())?;
        Ok(match self.blocks.entry(number) {
            btree_map::Entry::Occupied(block) => block.into_mut(),
            btree_map::Entry::Vacant(vacant) => {
                let row = shelf.first(&[Section::Sources as u32, number])?.unwrap_or_default();
                let (mut runs, mut last) = (row.as_chunks().0.iter().peekable(), [0, 0]);
                let place = |offset| {
                    let run = runs.next_if(|[start, ..]: &&[u32; 3]| *start == offset);
                    last = run.map_or(after(last), |&[_, file, line]| [file, line]);
                    last
                };
                vacant.insert(Block {
                    places: (0..BLOCK as u32).map(place).collect(),
                    is_changed: false,
                })
            }
        })
    }
}

/// The place that goes on with the run of this one.
fn after([file, line]: Place) -> Place {
    [file, line.wrapping_add(u32::from(file > 0))]
}
