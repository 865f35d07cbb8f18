//! Trees, lists and cut values, against their plain counterparts.

use std::collections::BTreeMap;

use kbctl_core::storage::{Input, Position};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::pooled;
use crate::buffered::{Buffered, Recent};
use crate::list::List;
use crate::object::{Batch, Kind, LARGEST, Record, reachable};
use crate::tree::Tree;

/// So large that a few thousand make a tree of three levels.
fn row(number: u32) -> Box<str> {
    format!("{number:300}").into()
}

fn rows_from(tree: &Tree<u64, Box<str>>, start: Option<u64>, most: usize) -> Vec<(u64, Box<str>)> {
    let mut rows = Vec::new();
    tree.scan(start.as_ref(), |key, row| {
        rows.push((*key, row.clone()));
        Ok(rows.len() < most)
    })
    .unwrap();
    rows
}

#[test]
fn a_tree_agrees_with_a_map_as_it_grows_and_empties() {
    let (mut random, mut batch) = (SmallRng::seed_from_u64(1), Batch::default());
    let (mut tree, mut model) = (Tree::open(&pooled(&batch), None), BTreeMap::new());
    for round in 0..16 {
        let (start, deleting) = (random.random_range(0..4000u64), round % 8 >= 6);
        let keys = match round {
            15 => 0..9000,
            _ => start..start + random.random_range(1..4000),
        };
        let density = if deleting { 1.0 } else { random.random_range(0.0..0.6) };
        let keys: Vec<u64> = keys.filter(|_| random.random_bool(density)).collect();
        let changes: Vec<_> =
            keys.iter().map(|&key| (key, (!deleting).then(|| row(round)))).collect();
        model.retain(|key, _| keys.binary_search(key).is_err());
        model.extend(changes.iter().filter_map(|(key, row)| Some((*key, row.clone()?))));
        let root = tree.updated(&changes, &mut batch).unwrap();
        tree = Tree::open(&pooled(&batch), root);
        assert_eq!(rows_from(&tree, None, usize::MAX), Vec::from_iter(model.clone()));
        for key in (0..50).map(|_| random.random_range(0..8100)) {
            assert_eq!(tree.get(&key).unwrap(), model.get(&key));
            let next: Vec<_> = model.range(key..).take(5).map(|(k, v)| (*k, v.clone())).collect();
            assert_eq!(rows_from(&tree, Some(key), 5), next);
        }
    }
    assert_eq!(tree.root(), None);
}

#[test]
fn a_buffered_table_agrees_with_a_map_and_seldom_writes_a_page() {
    let (mut random, mut batch) = (SmallRng::seed_from_u64(2), Batch::default());
    let mut model = BTreeMap::from_iter((0..600u64).map(|key| (key + 10, key)));
    let rows = model.iter().map(|(&key, &row)| (key, Some(row))).collect();
    let empty = Buffered::open(&pooled(&batch), None, &Recent::default());
    let (mut root, mut recent) = empty.updated(rows, true, &mut batch).unwrap();
    let mut flushes = 0;
    for round in 0..200u64 {
        let table = Buffered::open(&pooled(&batch), root, &recent);
        let survivors = BTreeMap::from_iter(table.survivors().map(|(&key, &row)| (key, row)));
        assert_eq!((table.survivors().count(), &survivors), (model.len(), &model));
        // The ends, where rows wait before and after all those of the tree.
        let mut key = || random.random_range(0..30) + 595 * random.random_range(0..2u64);
        for (start, most) in [(None, usize::MAX), (Some(key()), 1), (Some(key()), 7)] {
            let mut rows = Vec::new();
            let visit = |&key: &u64, &row: &u64| {
                rows.push((key, row));
                Ok(rows.len() < most)
            };
            table.scan(start.as_ref(), visit).unwrap();
            let start = start.unwrap_or(0);
            assert!(rows.into_iter().eq(model.range(start..).take(most).map(|(k, v)| (*k, *v))));
            assert_eq!(table.get(&start).unwrap(), model.get(&start));
        }
        let changes = BTreeMap::from([(key(), Some(round << 32)), (key(), None), (key(), Some(7))]);
        model.retain(|key, _| !changes.contains_key(key));
        model.extend(changes.iter().filter_map(|(&key, &row)| Some((key, row?))));
        let earlier = root;
        (root, recent) =
            table.updated(Vec::from_iter(changes), round % 50 != 49, &mut batch).unwrap();
        flushes += usize::from(root != earlier);
    }
    assert!((4..20).contains(&flushes), "{flushes}");
}

#[test]
fn a_changed_row_costs_one_path() {
    let (rows, mut batch) =
        (Vec::from_iter((0..4000u64).map(|k| (k, Some(row(k as u32))))), Batch::default());
    let root = Tree::open(&pooled(&batch), None).updated(&rows, &mut batch).unwrap();
    let (tree, mut change) = (Tree::open(&pooled(&batch), root), Batch::default());
    tree.updated(&[(1234u64, Some(row(7)))], &mut change).unwrap();
    assert!(change.order().len() <= 12, "three pages, each cut in a few");
}

#[test]
fn a_path_that_was_changed_is_cheaper_to_change_again() {
    let (rows, mut batch) =
        (Vec::from_iter((0..50_000u64).map(|k| (k, Some(k)))), Batch::default());
    let mut root = Tree::open(&pooled(&batch), None).updated(&rows, &mut batch).unwrap();
    let [first, second] = [0u64, 1].map(|row| {
        let (tree, before) = (Tree::open(&pooled(&batch), root), batch.order().len());
        root = tree.updated(&[(1234u64, Some(row))], &mut batch).unwrap();
        let source = pooled(&batch);
        batch.order()[before..].iter().map(|&a| source.get(a).unwrap().len()).sum::<usize>()
    });
    assert!(3 * second < 2 * first, "{first} bytes, then {second}");
}

#[test]
fn a_tree_agrees_with_a_map_after_small_changes_to_large_pages() {
    let (mut random, mut batch) = (SmallRng::seed_from_u64(2), Batch::default());
    let mut model = BTreeMap::from_iter((0..400u64).map(|key| (2 * key, row(0))));
    let rows = Vec::from_iter(model.iter().map(|(key, row)| (*key, Some(row.clone()))));
    let mut root = Tree::open(&pooled(&batch), None).updated(&rows, &mut batch).unwrap();
    for round in 1..200 {
        let (key, new) = (random.random_range(0..900), (round % 3 > 0).then(|| row(round)));
        model.remove(&key);
        model.extend(new.clone().map(|row| (key, row)));
        root = Tree::open(&pooled(&batch), root).updated(&[(key, new)], &mut batch).unwrap();
    }
    let tree = Tree::open(&pooled(&batch), root);
    assert_eq!(rows_from(&tree, None, usize::MAX), Vec::from_iter(model));
}

#[test]
fn most_items_appended_to_a_list_write_no_page() {
    let items = Vec::from_iter((0..340).map(|at| Input { axiom: Position(at), clause: 0 }));
    let mut batch = Batch::default();
    for length in 100..items.len() {
        let list = List::save(&items[..length], &mut batch);
        assert!(list.load(&*pooled(&batch)).unwrap().items == items[..length]);
    }
    assert!(batch.order().len() < 24, "{} pages for 240 lists", batch.order().len());
}

#[test]
fn an_insertion_into_a_list_changes_few_pages() {
    let (mut items, mut batch) = (Vec::from_iter(0..100_000u64), Batch::default());
    List::save(&items, &mut batch);
    let before = batch.order().len();
    items.insert(777, u64::MAX);
    let list = List::save(&items, &mut batch);
    assert!(before > 100 && batch.order().len() - before <= 3);
    assert_eq!(list.load(&*pooled(&batch)).unwrap().items, items);
}

#[test]
fn a_list_of_equal_items_reads_back_and_grows() {
    for item in 0..300u64 {
        let (items, mut batch) = (vec![item; 5000], Batch::default());
        let list = List::save(&items, &mut batch);
        let address = batch.put(Kind::Part, |out| out.put(&list));
        let source = pooled(&batch);
        let list = source.load(address, Kind::Part, List::<u64>::read).unwrap();
        let longer = list.load(&*source).unwrap().save_with(&items, &mut batch);
        let address = batch.put(Kind::Part, |out| out.put(&longer));
        let source = pooled(&batch);
        let longer = source.load(address, Kind::Part, List::<u64>::read).unwrap();
        assert_eq!(longer.load(&*source).unwrap().items, items.repeat(2));
    }
}

#[test]
fn a_large_value_is_cut_and_its_links_are_still_followed() {
    for length in [LARGEST - 41, LARGEST - 40, LARGEST, 300 * LARGEST] {
        let mut batch = Batch::default();
        let value = (batch.put(Kind::Page, |_| {}), Box::<str>::from("x".repeat(length)));
        let address = batch.put(Kind::Part, |out| out.put(&value));
        let source = pooled(&batch);
        assert!(source.load(address, Kind::Part, |input| input.get()).ok() == Some(value));
        assert!(batch.order().iter().all(|&a| source.get(a).unwrap().len() <= LARGEST));
        assert_eq!(reachable(&*source, &[address]).unwrap().len(), batch.order().len());
    }
}
