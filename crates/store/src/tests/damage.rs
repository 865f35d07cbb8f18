//! Objects that are lost, changed or forged.

use std::fs;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::*;
use crate::object::{Kind, reachable};
use crate::{Audit, Bundle, Recovery, Repair};

/// Spoils every copy of an object in the database's file, and repairs the store.
fn lose(scratch: &mut Scratch, address: Address) -> Repair {
    let (store, object) = (&scratch.store, scratch.store.lease.get(address).unwrap());
    let file = store.folder().database(store.read_head().unwrap().generation).join("db");
    let spoil = || {
        let mut bytes = fs::read(&file).unwrap();
        while let Some(start) = bytes.windows(object.len()).position(|window| window == object) {
            bytes[start + object.len() - 1] ^= 0x55;
        }
        fs::write(&file, bytes).map_err(Error::io(&file))
    };
    store.lease.exclusively(spoil).unwrap();
    assert!(matches!(store.verify(), Err(Error::Damaged { .. })));
    let repair = Store::repair(store.path(), &limits()).unwrap().unwrap();
    scratch.reopen();
    scratch.store.verify().unwrap();
    assert!(Store::repair(scratch.store.path(), &limits()).unwrap().is_none());
    assert!(repair.set_aside.iter().all(|path| path.join("db").exists()));
    repair
}

fn outcomes(repair: &Repair) -> Vec<(&str, Recovery)> {
    repair.names.iter().map(|(name, recovery)| (name.as_str(), *recovery)).collect()
}

/// An object of this kind in the table of `snapshot` with this index.
fn object(snapshot: &Snapshot, table: usize, kind: Kind) -> Address {
    let source = &*snapshot.version.source;
    let all = reachable(source, &[snapshot.version.contents.links()[table]]).unwrap();
    all.into_iter().find(|&address| kind.is_of(&source.get(address).unwrap())).unwrap()
}

const AXIOMS: usize = 0;
const PARTS: usize = 5;

#[test]
fn lost_primes_are_compiled_again() {
    let mut scratch = Scratch::new();
    let first = add(&scratch.store, &chain("a", 60));
    scratch.store.writer().unwrap().tag("v1", &first).unwrap();
    let expected = everything(&add(&scratch.store, "b").knowledge_base());
    let repair = lose(&mut scratch, object(&first, PARTS, Kind::Part));
    assert_eq!(outcomes(&repair), [("main", Recovery::Recompiled), ("v1", Recovery::Recompiled)]);
    assert_eq!(everything(&scratch.store.head().unwrap().knowledge_base()), expected);
    assert_eq!(
        scratch.store.resolve("HEAD~1").unwrap().id(),
        scratch.store.resolve("v1").unwrap().id()
    );
}

#[test]
fn labels_outlive_a_repair() {
    let mut scratch = Scratch::new();
    add(&scratch.store, "[Term]\nid: X:1\nname: hand\nis_a: X:2");
    let head = add(&scratch.store, &chain("a", 60));
    let repair = lose(&mut scratch, object(&head, PARTS, Kind::Part));
    assert_eq!(outcomes(&repair), [("main", Recovery::Recompiled)]);
    let label = scratch.store.head().unwrap().knowledge_base().label("X:1").unwrap();
    assert_eq!(label.as_deref(), Some("hand"));
}

#[test]
fn a_lost_old_version_leaves_the_head_whole() {
    let mut scratch = Scratch::new();
    add(&scratch.store, "a");
    let middle = add(&scratch.store, "b");
    let expected = everything(&add(&scratch.store, "c").knowledge_base());
    let repair = lose(&mut scratch, object(&middle, AXIOMS, Kind::Leaf));
    assert_eq!(outcomes(&repair), [("main", Recovery::Rewritten)]);
    assert_eq!(everything(&scratch.store.head().unwrap().knowledge_base()), expected);
    assert_eq!(scratch.store.resolve("HEAD~1").unwrap().summary().axioms(), 1);
}

#[test]
fn the_axioms_around_a_lost_page_are_rescued() {
    let mut scratch = Scratch::new();
    add(&scratch.store, "a");
    let head = add(&scratch.store, &facts(959).replace("fact", "label: fact"));
    scratch.store.writer().unwrap().tag("v1", &head).unwrap();
    let repair = lose(&mut scratch, object(&head, AXIOMS, Kind::Leaf));
    let expected =
        [("main", Recovery::RolledBack), ("v1", Recovery::Lost), ("rescued", Recovery::Rescued)];
    assert_eq!(outcomes(&repair), expected);
    let axioms = |revision| scratch.store.resolve(revision).unwrap().summary().axioms();
    assert_eq!(axioms("main"), 1);
    assert!((960 - 256..960).contains(&axioms("rescued")), "one page is lost");
}

#[test]
fn a_lost_page_of_the_shelf_costs_only_the_facts_on_it() {
    let pages = |head: &Snapshot| {
        let (source, links) = (&*head.version.source, head.version.contents.links());
        let mut all = reachable(source, &links[links.len() - 1..]).unwrap();
        all.retain(|&address| Kind::Rows.is_of(&source.get(address).unwrap()));
        all
    };
    let kept = |page: usize| {
        let mut scratch = Scratch::new();
        let pages = pages(&add(&scratch.store, &facts(4000)));
        let repair = lose(&mut scratch, *pages.get(page)?);
        let whole = outcomes(&repair) == [("main", Recovery::Recompiled)];
        Some(
            scratch
                .store
                .resolve(if whole { "main" } else { "rescued" })
                .map_or(0, |s| s.summary().axioms()),
        )
    };
    let kept = Vec::from_iter((0..).step_by(4).map_while(kept));
    assert!(
        kept.contains(&4000) && kept.iter().any(|kept| (3000..4000).contains(kept)),
        "{kept:?}"
    );
    // Only the page that names the predicate is needed by all.
    assert!(kept.iter().filter(|&&kept| kept < 3000).count() <= 1, "{kept:?}");
}

#[test]
fn a_lost_snapshot_or_list_of_names_is_replaced_by_the_one_before() {
    let mut scratch = Scratch::new();
    let (first, second) = (add(&scratch.store, "a"), add(&scratch.store, "b"));
    let repair = lose(&mut scratch, second.address);
    assert_eq!((outcomes(&repair), repair.certain), (vec![("main", Recovery::RolledBack)], true));
    assert_eq!(scratch.store.head().unwrap().id(), first.id());

    let third = add(&scratch.store, "c");
    let root = scratch.store.read_head().unwrap().root;
    assert!(!lose(&mut scratch, root).certain);
    assert_eq!(scratch.store.head().unwrap().id(), first.id());
    assert_eq!(scratch.store.resolve("rescued").unwrap().id(), third.id());
}

#[test]
fn any_change_to_a_bundle_is_noticed() {
    let scratch = Scratch::new();
    let file = scratch.folder.path().join("bundle");
    Bundle::write(&file, &compiled("a => b. b => c."), "message").unwrap();
    let bytes = fs::read(&file).unwrap();
    assert_eq!(Bundle::read(&bytes[..], "").unwrap().head().unwrap().message(), "message");
    for index in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[index] ^= 1;
        assert!(
            Bundle::read(&changed[..], "").is_err() && Bundle::read(&bytes[..index], "").is_err()
        );
    }
    assert!(Bundle::read(&[&bytes[..], b"\n"].concat()[..], "").is_err());
    assert!(matches!(Bundle::read(&b"kbctl bundle format 3\n"[..], ""), Err(Error::TooNew { .. })));
    assert!(
        Bundle::read(std::io::repeat(0), "").is_err(),
        "an endless stream is not read to its end"
    );
}

#[test]
fn an_audit_finds_primes_that_belong_to_other_axioms() {
    let (one, other) = (Scratch::new(), Scratch::new());
    let (honest, lying) = (add(&one.store, "a | b. ~b | c."), add(&other.store, "a | b. b | c."));
    // The audit of `honest` with some of its objects swapped for those of `lying`.
    let audit = |swaps: Vec<(Address, Vec<u8>)>| {
        let spy = Spy::on(&honest, move |address, bytes| {
            swaps
                .iter()
                .filter(|swap| swap.0 == address)
                .for_each(|swap| bytes.clone_from(&swap.1));
        });
        spy.load(&honest).unwrap().audit(&limits()).unwrap()
    };
    let swap = |table| {
        let forged = other.store.lease.get(object(&lying, table, Kind::Leaf)).unwrap();
        (object(&honest, table, Kind::Leaf), forged)
    };
    assert_eq!(audit(vec![]), Audit::Confirmed);
    for (tables, finding) in
        [(PARTS..PARTS + 1, "totals"), (2..3, "indexes"), (AXIOMS..3, "primes")]
    {
        let audit = audit(tables.map(swap).collect());
        assert!(matches!(audit, Audit::Refuted(how) if how.contains(finding)), "{audit:?}");
    }
}

/// A forger can give any bytes their right hash, so decoding must not rely on it.
#[test]
fn forged_objects_cause_errors_and_no_panic() {
    let scratch = Scratch::new();
    let text = chain("a", 30) + "l: p(X) => q(f(X)) & r. p(c). s | t. ~t | u. fact(\"o\", 1).";
    let file = scratch.folder.path().join("bundle");
    Bundle::write(&file, &compiled(&text), "").unwrap();
    let head = Bundle::open(&file).unwrap().head().unwrap();
    let all = reachable(&*head.version.source, &[head.address]).unwrap();
    let (mut random, little, mut refused) =
        (SmallRng::seed_from_u64(2), limits().with_effort(1), 0);
    for _ in 0..3000 {
        let (victim, place) = (all[random.random_range(0..all.len())], random.random::<u32>());
        let byte = [random.random(), random.random_range(0..5), random.random_range(250..=255)];
        let byte = byte[random.random_range(0..3)];
        let spy = Spy::on(&head, move |address, bytes| {
            if address == victim {
                let place = place as usize % bytes.len();
                bytes[place] = byte;
            }
        });
        let used = || {
            let mut kb = spy.load(&head)?.knowledge_base();
            kb.axioms()?.iter().for_each(|axiom| drop((axiom.to_string(), axiom.formula())));
            kb.primes(&Default::default(), &little)?.iter().take(600).for_each(drop);
            kb.query(&"a1 => q(f(c)) | s".parse().unwrap(), &little)?;
            kb.add(&axioms("a30 => t. p(d)."), &little)?;
            Ok::<_, kbctl_core::Error>(())
        };
        refused += usize::from(used().is_err());
    }
    assert!(refused > 500, "{refused}");
}
