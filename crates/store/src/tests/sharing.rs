//! What is stored once, and what is not read.

use kbctl_core::storage::{self, PartId};

use super::*;
use crate::object::{Kind, reachable};
use crate::version::Version;

fn objects(snapshot: &Snapshot) -> BTreeSet<Address> {
    let links = snapshot.version.contents.links();
    reachable(&*snapshot.version.source, &links).unwrap().into_iter().collect()
}

/// The bytes that `new` has and `old` lacks.
fn growth(old: &Snapshot, new: &Snapshot) -> usize {
    let size = |&address| new.version.source.get(address).unwrap().len();
    objects(new).difference(&objects(old)).map(size).sum()
}

/// The page that is the whole table of clauses of a small knowledge base.
fn clause_page(snapshot: &Snapshot) -> Address {
    snapshot.version.contents.links()[1]
}

#[test]
fn a_renamed_and_reordered_clause_is_the_same_object() {
    let (one, other) = (Scratch::new(), Scratch::new());
    let first = add(&one.store, "p(X, Y) | ~q(Y, a) | ~q(X, b) | r");
    let copy = add(&other.store, "r | ~q(Who, b) | p(Who, What) | ~q(What, a)");
    assert_eq!(clause_page(&first), clause_page(&copy));
    let written = |snapshot: &Snapshot| snapshot.axioms().unwrap()[0].clauses()[0].clone();
    assert_ne!(written(&first), written(&copy), "each keeps its own order");
    let id = format!("{:.10}", written(&copy).id());
    assert_eq!(first.clauses_with_id(&id).unwrap(), copy.clauses_with_id(&id).unwrap());
    assert_eq!(first.clauses_with_id(&id).unwrap().len(), 1);
}

#[test]
fn axioms_share_their_clauses() {
    let scratch = Scratch::new();
    let apart = add(&scratch.store, "p(X) | ~q(X). r | s.");
    let together = add(&scratch.store, "(s | r) & (q(Y) => p(Y))");
    assert_eq!(together.summary().axioms(), 3);
    assert_eq!(clause_page(&together), clause_page(&apart));
    assert_ne!(clause_page(&add(&scratch.store, "r | ~s")), clause_page(&apart));
}

#[test]
fn add_and_query_read_no_untouched_part() {
    let scratch = Scratch::new();
    let rules: String = (0..30).map(|i| format!("c{i}(X) => c{}(X)\n", i + 1)).collect();
    let head =
        add(&scratch.store, &[chain("a", 300), chain("b", 300), rules, facts(20_000)].concat());
    let is_part =
        |&address: &Address| Kind::Part.is_of(&head.version.source.whole(address).unwrap());
    let parts: Vec<Address> = objects(&head).into_iter().filter(is_part).collect();
    assert_eq!(parts.len(), 3);
    let cases = [
        ("a7 => z", "a0 => z", 1),
        ("c30(X) => d(X)", "c0(k) => d(k)", 1),
        ("y", "y & fact(c9)", 0),
    ];
    for (axiom, query, touched) in cases {
        let spy = Spy::on(&head, |_, _| {});
        let kb = with(spy.load(&head).unwrap().knowledge_base(), axiom);
        assert!(entails(&kb, query));
        let base = Version::under(&kb);
        base.save(&kb, &base, &mut Batch::default()).unwrap();
        let read = BTreeSet::from_iter(spy.read());
        let (opened, others): (Vec<Address>, Vec<_>) = parts.iter().partition(|p| read.contains(p));
        assert_eq!(opened.len(), touched, "{axiom}");
        let pages_of =
            |parts| BTreeSet::from_iter(reachable(&*head.version.source, parts).unwrap());
        assert!(read.is_disjoint(&(&pages_of(&others) - &pages_of(&opened))), "{axiom}");
        assert!(read.difference(&pages_of(&opened)).count() < 50, "{axiom}");
    }
    assert!(objects(&head).len() > 200);
}

#[test]
fn one_fact_of_a_large_model_costs_a_few_pages() {
    let scratch = Scratch::new();
    let rules =
        "in(U,H) :- in(U,G), sub(G,H). sub(G,K) :- sub(G,H), sub(H,K). sub(g1,g0). sub(g2,g1).";
    let members: String = (0..30_000).map(|i| format!("in(user{i}, g{})\n", i % 3)).collect();
    let head = add(&scratch.store, &(members + rules));
    assert!(objects(&head).len() > 400);
    let retracted = compiled("in(user20, g2)").axioms().unwrap()[0].id();
    for is_addition in [true, false] {
        let spy = Spy::on(&head, |_, _| {});
        let mut kb = spy.load(&head).unwrap().knowledge_base();
        if is_addition {
            kb = with(kb, "in(ia, g2)");
        } else {
            kb.apply(kbctl_core::Change::default().retracting([retracted]), &limits()).unwrap();
        }
        assert_eq!(
            (entails(&kb, "in(ia, g0)"), entails(&kb, "in(user20, g0)")),
            (is_addition, is_addition)
        );
        let (base, mut batch) = (Version::under(&kb), Batch::default());
        base.save(&kb, &base, &mut batch).unwrap();
        let (read, written) = (BTreeSet::from_iter(spy.read()).len(), batch.order().len());
        assert!(read < 50 && written < 40, "{read} {written}");
    }
}

#[test]
fn a_page_or_part_is_read_once() {
    let scratch = Scratch::new();
    let head = add(&scratch.store, &chain("a", 300));
    let spy = Spy::on(&head, |_, _| {});
    let kb = spy.load(&head).unwrap().knowledge_base();
    assert_eq!(everything(&kb), everything(&kb.clone()));
    assert_eq!(spy.read().len(), BTreeSet::from_iter(spy.read()).len());
    let part = || storage::contents(&kb).1.unwrap().parts.get(&PartId(0)).unwrap().unwrap();
    assert!(Arc::ptr_eq(&part(), &part()));
}

#[test]
fn a_small_change_to_a_large_part_stores_little() {
    let tree = |atom: fn(usize) -> String| -> String {
        (1..4000).map(|i| format!("{} => {}\n", atom(i), atom((i - 1) / 8))).collect()
    };
    for atom in [|i| format!("option{i}"), |i| format!("class{i}(X)")] as [fn(usize) -> String; 2] {
        let scratch = Scratch::new();
        let empty = scratch.store.head().unwrap();
        let mut head = add(&scratch.store, &tree(atom));
        let (whole, mut added) = (growth(&empty, &head), 0);
        for i in 0..5 {
            let next =
                add(&scratch.store, &format!("{} => {}", atom(5000 + i), atom(999 + 500 * i)));
            added += growth(&std::mem::replace(&mut head, next), &head);
        }
        assert!(added / 5 < whole / 10, "{whole} bytes, then {added}");
    }
}
