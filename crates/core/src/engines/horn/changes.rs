//! Putting the changed rows of a model on the shelf. One thread sorts while another packs.

use std::sync::mpsc;

use super::relation::{Relation, mark};
use crate::engines::horn::tuning::changes::THREADED;
use crate::error::Result;
use crate::shelf::Editor;

/// The changed rows of one index, in order: each is its terms and then its marks.
pub(super) struct Changes {
    pub prefix: Vec<u32>,
    pub width: usize,
    pub cells: Vec<u32>,
}

impl Changes {
    fn write(self, editor: &mut Editor<'_>) -> Result<()> {
        let (start, mut line) = (self.prefix.len(), self.prefix);
        for (&marks, terms) in self.cells.chunks_exact(self.width).filter_map(<[u32]>::split_last) {
            let is = |mark: u8| marks & u32::from(mark) != 0;
            line.truncate(start);
            line.extend_from_slice(terms);
            if is(mark::HELD) {
                editor.remove(&line)?;
            }
            if is(mark::HOLDS) {
                line.push(is(mark::TOLD).into());
                editor.insert(&line)?;
            }
        }
        Ok(())
    }
}

/// Writes what differs in `relations`, which are in the order of the shelf.
pub(super) fn write(
    relations: &[&Relation],
    threads: usize,
    editor: &mut Editor<'_>,
) -> Result<()> {
    let all = || relations.iter().flat_map(|relation| relation.changes());
    let is_large = relations.iter().map(|relation| relation.marks.len()).sum::<usize>() >= THREADED;
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(2);
        let sort = move || all().all(|changes| sender.send(changes).is_ok());
        match is_large
            && threads > 1
            && std::thread::Builder::new().spawn_scoped(scope, sort).is_ok()
        {
            true => receiver.into_iter().try_for_each(|changes| changes.write(editor)),
            false => all().try_for_each(|changes| changes.write(editor)),
        }
    })
}

/// Sorts rows of `width` numbers that stand end to end.
pub(super) fn sorted(cells: Vec<u32>, width: usize) -> Vec<u32> {
    if width > 4 {
        let mut rows = Vec::from_iter(cells.chunks_exact(width));
        rows.sort_unstable();
        return rows.concat();
    }
    let key = |row: &[u32]| row.iter().fold(0, |key, &cell| key << 32 | u128::from(cell));
    let mut keys = Vec::from_iter(cells.chunks_exact(width).map(key));
    keys.sort_unstable();
    let mut cells = cells;
    for (row, key) in cells.chunks_exact_mut(width).zip(keys) {
        row.iter_mut()
            .rev()
            .zip(0..)
            .for_each(|(cell, place)| *cell = (key >> (32 * place)) as u32);
    }
    cells
}
