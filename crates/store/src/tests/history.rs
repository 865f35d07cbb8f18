//! Revisions, merges and imports.

use super::*;
use crate::Bundle;

fn texts(snapshot: &Snapshot) -> String {
    let texts = BTreeSet::from_iter(snapshot.axioms().unwrap().iter().map(Axiom::to_string));
    Vec::from_iter(texts).join(" ")
}

fn start_branch(store: &Store, name: &str) {
    let mut writer = store.writer().unwrap();
    writer.branch(name, &writer.head().clone()).unwrap();
}

fn switch(store: &Store, branch: &str) {
    store.writer().unwrap().switch(branch).unwrap();
}

fn merge(store: &Store, other: &Snapshot) -> Snapshot {
    let mut writer = store.writer().unwrap();
    let mut kb = writer.head().knowledge_base();
    kb.apply(writer.head().merging(other).unwrap(), &limits()).unwrap();
    writer.commit_merge(&kb, other, "merge").unwrap()
}

#[test]
fn revisions_walk_back_through_merges() {
    let Scratch { store, .. } = &Scratch::new();
    add(store, "a. b.");
    start_branch(store, "side");
    retract(store, "a");
    switch(store, "side");
    let side = add(store, "c");
    switch(store, "main");
    let head = merge(store, &side);
    let id = head.id().to_string();
    let expected = [
        ("HEAD", "b c"),
        ("main~", "b"),
        ("HEAD^2", "a b c"),
        ("HEAD^2~1", "a b"),
        ("HEAD^^^", ""),
        ("HEAD~0^0", "b c"),
        (&format!("{}~2", id[..6].to_uppercase()), "a b"),
    ];
    for (revision, axioms) in expected {
        assert_eq!(texts(&store.resolve(revision).unwrap()), axioms, "{revision}");
    }
    for bad in
        ["", "~", "head", "HEAD~4", "HEAD^3", "HEAD~x", "HEAD~é", &id[..3], &format!("{id}0")]
    {
        assert!(matches!(store.resolve(bad), Err(Error::Invalid(_))), "{bad}");
    }
    assert_eq!(head.history().count(), 5);
    assert_eq!(head.ancestors().count(), 3);
    assert!(head.descends_from(&side).unwrap() && !side.descends_from(&head).unwrap());
    assert!(store.writer().unwrap().fast_forward(&side).is_err());
}

/// Either common ancestor alone, taken as the base, would bring one of the axioms back.
#[test]
fn a_retraction_holds_after_merges_in_both_directions() {
    let Scratch { store, .. } = &Scratch::new();
    start_branch(store, "side");
    let ours = add(store, "a");
    switch(store, "side");
    let theirs = add(store, "b");
    merge(store, &ours);
    let side = retract(store, "a. b.");
    switch(store, "main");
    merge(store, &theirs);
    add(store, "c");
    assert_eq!(texts(&merge(store, &side)), "c");
}

#[test]
fn an_import_takes_no_name_from_the_store() {
    let (theirs, ours) = (Scratch::new(), Scratch::new());
    let file = theirs.folder.path().join("bundle");
    let import = |store: &Store| {
        theirs.store.export(&file).unwrap();
        let names = store.writer().unwrap().import(&Bundle::open(&file).unwrap(), "a b").unwrap();
        Vec::from_iter(names.iter().map(|name| name.as_str().to_owned()))
    };
    let first = add(&theirs.store, "p");
    theirs.store.writer().unwrap().tag("v1", &first).unwrap();
    add(&ours.store, "q");
    assert_eq!(import(&ours.store), ["a-b/main", "a-b/v1"]);
    add(&theirs.store, "r");
    assert_eq!(import(&ours.store), ["a-b/main", "a-b/v1"]);
    assert_eq!(texts(&ours.store.resolve("a-b/main").unwrap()), "p r");
    switch(&ours.store, "a-b/main");
    add(&ours.store, "own");
    switch(&ours.store, "main");
    add(&theirs.store, "s");
    assert_eq!(import(&ours.store), ["a-b/main.2", "a-b/v1"]);
    assert_eq!(texts(&ours.store.head().unwrap()), "q");

    let empty = Scratch::new();
    assert_eq!(import(&empty.store), ["main", "v1"]);
    assert_eq!(empty.store.head().unwrap().id(), theirs.store.head().unwrap().id());
}

#[test]
fn many_names_read_back() {
    let mut names = crate::Names::first(Address::of(b""));
    for i in 0..2000 {
        names.create(&format!("v{i}"), i % 2 == 0, Address::of(&[i as u8])).unwrap();
    }
    for bad in ["", "HEAD", "-x", "a b", "a~1", "a^", "a\u{1b}", "main", &"x".repeat(256)] {
        assert!(names.create(bad, true, Address::of(b"")).is_err(), "{bad}");
    }
    let mut batch = Batch::default();
    let root = names.save(&mut batch);
    assert_eq!(crate::Names::load(&*pooled(&batch), root).unwrap(), names);
}
