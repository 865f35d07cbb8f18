//! Whatever is saved reads back the same, wherever it came from.

use kbctl_core::storage::{self, Image};
use kbctl_core::{Change, KnowledgeBase, Status};

use super::*;
use crate::{Audit, Bundle};

const MIXED: &str = "
    engine: Diesel => ~Electric & 'Tow bar'
    z | y | ~x
    mortal(Who) :- man(Who).
    man(socrates). likes(\"Plato\", 12). lonely. $true.
    ~q(X, Y) | ~q(Y, Z) | r(Z, X)
    ?[X]: wise(X)
";

fn assert_holds(scratch: &mut Scratch, kb: &KnowledgeBase) {
    let expected = everything(kb);
    scratch.reopen();
    scratch.store.verify().unwrap();
    assert_eq!(everything(&scratch.store.head().unwrap().knowledge_base()), expected);
}

#[test]
fn every_kind_of_axiom_and_part_reads_back() {
    let long = Vec::from_iter((0..3000).map(|i| format!("a_long_name_{i}"))).join(" | ");
    for text in ["", MIXED, "p. ~p. q.", "$false", &chain("a", 80), &facts(500), &long] {
        let (mut scratch, kb) = (Scratch::new(), compiled(text));
        let snapshot = scratch.store.writer().unwrap().commit(&kb, text).unwrap();
        assert_holds(&mut scratch, &kb);
        let unsynced = std::fs::read_dir(scratch.store.path().join("objects.1/blobs")).unwrap();
        assert_eq!(unsynced.count(), 0);
        assert_eq!(snapshot.audit(&limits()).unwrap(), Audit::Confirmed);
        assert_eq!(
            scratch.store.resolve(&format!("{:.8}", snapshot.id())).unwrap().message(),
            text
        );
    }
}

#[test]
fn a_partial_part_resumes_as_if_it_had_never_been_saved() {
    let (mut scratch, little) = (Scratch::new(), limits().with_effort(1));
    let mut kb = KnowledgeBase::default();
    kb.add(&axioms("n(z). n(X) => n(s(X))."), &little).unwrap();
    assert!(matches!(kb.summary().status(), Status::Partial(_)));
    let snapshot = scratch.store.writer().unwrap().commit(&kb, "").unwrap();
    assert!(matches!(snapshot.audit(&little).unwrap(), Audit::Undecided(_)));
    assert_holds(&mut scratch, &kb);
    let mut loaded = scratch.store.head().unwrap().knowledge_base();
    loaded.resume(&little).unwrap();
    kb.resume(&little).unwrap();
    assert_eq!(everything(&loaded), everything(&kb));
}

#[test]
fn a_diagram_reads_back_node_for_node_whatever_came_before_it() {
    let diagram = |part: &storage::Part| match Image::of(&part.compiled) {
        Image::Ground(diagram) => diagram,
        _ => panic!("the part is ground"),
    };
    let scratch = Scratch::new();
    add(&scratch.store, &chain("a", 40));
    let mut writer = scratch.store.writer().unwrap();
    for i in 0..30 {
        let kb = with(writer.head().knowledge_base(), &format!("b{i} | a{i} | ~a{}", 40 - i % 7));
        let (id, part) = storage::contents(&kb).2.parts.first_key_value().unwrap();
        let saved = writer.commit(&kb, "").unwrap().knowledge_base();
        let loaded = storage::contents(&saved).1.unwrap().parts.get(id).unwrap().unwrap();
        assert_eq!(diagram(&loaded), diagram(part.as_ref().unwrap()));
    }
}

#[test]
fn commit_takes_a_knowledge_base_from_anywhere() {
    let (mut scratch, other) = (Scratch::new(), Scratch::new());
    let older = add(&scratch.store, &chain("a", 60));
    add(&scratch.store, "a3 => b");
    let foreign = add(&other.store, &(chain("c", 60) + &facts(300)));
    let file = other.folder.path().join("bundle");
    Bundle::write(&file, &with(foreign.knowledge_base(), &chain("d", 60)), "").unwrap();
    let bundled = Bundle::open(&file).unwrap().head().unwrap();
    let versions = [&older, &foreign, &bundled].map(Snapshot::knowledge_base);
    for kb in versions.into_iter().chain([compiled(&chain("e", 60))]) {
        let once = with(kb.clone(), "a5 | x. c5 | y. e5 | z.");
        let mut twice = with(once.clone(), "a7 => w. fact(new).");
        twice.apply(Change::default().retracting([axioms("a5 | x")[0].id()]), &limits()).unwrap();
        for kb in [kb, once, twice] {
            scratch.store.writer().unwrap().commit(&kb, "").unwrap();
            assert_holds(&mut scratch, &kb);
        }
    }
}

#[test]
fn a_collected_version_is_neither_read_nor_committed() {
    let scratch = Scratch::new();
    let (store, empty) = (&scratch.store, scratch.store.head().unwrap());
    let doomed = add(store, &chain("a", 60));
    let mut writer = store.writer().unwrap();
    writer.branch("other", &empty).unwrap();
    writer.switch("other").unwrap();
    writer.remove("main").unwrap();
    writer.collect_garbage().unwrap();
    assert!(matches!(writer.commit(&doomed.knowledge_base(), ""), Err(Error::Collected)));
    assert!(matches!(writer.tag("late", &doomed), Err(Error::Collected)));
    assert!(doomed.knowledge_base().axioms().is_err());
    assert_eq!(store.verify().unwrap().snapshots, 1);
}

#[test]
fn a_reader_goes_on_across_a_collection() {
    let scratch = Scratch::new();
    let text = chain("a", 60) + &facts(300);
    add(&scratch.store, &text);
    let kb = scratch.store.head().unwrap().knowledge_base();
    let other = Store::open(scratch.store.path()).unwrap();
    add(&other, "a0");
    other.writer().unwrap().collect_garbage().unwrap();
    assert_eq!(everything(&kb), everything(&compiled(&text)));
}

#[test]
fn there_is_one_writer_at_a_time() {
    let scratch = Scratch::new();
    let (writer, other) =
        (scratch.store.writer().unwrap(), Store::open(scratch.store.path()).unwrap());
    assert!(other.try_writer().unwrap().is_none());
    assert_eq!(other.head().unwrap().id(), writer.head().id());
    drop(writer);
    assert!(other.try_writer().unwrap().is_some());
}

#[test]
fn a_reader_that_never_pauses_still_lets_others_in() {
    let scratch = Scratch::new();
    let (head, other) = (scratch.store.head().unwrap(), Store::open(scratch.store.path()).unwrap());
    let writing = std::thread::spawn(move || add(&other, "a").id());
    while !writing.is_finished() {
        scratch.store.lease.get(head.address).unwrap();
    }
    assert_eq!(writing.join().unwrap(), scratch.store.head().unwrap().id());
}
