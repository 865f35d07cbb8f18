//! The shelf against an ordered set.

use std::collections::BTreeSet;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::{Page, Shelf};

#[test]
fn random_edits_leave_the_rows_of_an_ordered_set() {
    let rng = &mut SmallRng::seed_from_u64(1);
    let (mut shelf, mut rows) = (Shelf::default(), BTreeSet::<Vec<u32>>::new());
    let mut most_pages = 0;
    for round in 0..150 {
        let size = if round % 50 == 0 { 6000 } else { rng.random_range(1..90) };
        let key = |_| [rng.random_range(0..3), rng.random_range(0..9), rng.random_range(0..500)];
        let keys: BTreeSet<[u32; 3]> = (0..size).map(key).collect();
        let edit = |editor: &mut super::Editor<'_>| {
            for key in keys {
                let tail = (0..rng.random_range(0..9)).map(|_| rng.random::<u32>() >> (round % 32));
                let row: Vec<u32> = key.into_iter().chain(tail).collect();
                let old = rows.range(key.to_vec()..).next().filter(|old| old.starts_with(&key));
                old.cloned().inspect(|old| _ = rows.remove(old));
                if row.len() == 3 {
                    editor.remove(&key)?;
                } else {
                    editor.put(&row, 3)?;
                    rows.insert(row);
                }
            }
            Ok(())
        };
        shelf.edit(edit).unwrap();
        let prefix = &[round % 3, round % 8][..1 + round as usize % 2];
        let rests = rows.iter().filter_map(|row| row.strip_prefix(prefix));
        assert!(shelf.all(prefix).unwrap().iter().map(Vec::as_slice).eq(rests));
        if round % 37 == 0 {
            shelf.edit(|editor| editor.remove(prefix)).unwrap();
            rows.retain(|row| !row.starts_with(prefix));
        }
        let section = |first| {
            shelf.all(&[first]).unwrap().into_iter().map(move |rest| [vec![first], rest].concat())
        };
        assert!((0..3).flat_map(section).eq(rows.iter().cloned()));
        // As a store would lend it, with the recent changes unread.
        shelf.recent = Default::default();
        most_pages = most_pages.max(shelf.changed().len());
    }
    assert!(most_pages > 20);
}

#[test]
fn random_bytes_are_refused_or_unpack_to_ascending_rows() {
    let rng = &mut SmallRng::seed_from_u64(2);
    let mut sound = 0;
    for _ in 0..50_000 {
        let bytes = Vec::from_iter((0..rng.random_range(1..12)).map(|_| rng.random_range(0..6)));
        if let Some(rows) = Page::new(&bytes).rows() {
            assert!(rows.from(&[]).is_sorted_by(|a, b| a < b));
            sound += 1;
        }
    }
    assert!((100..49_000).contains(&sound));
}
