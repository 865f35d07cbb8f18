//! A damaged store gives the right answer or exit 4, and what is intact can be recovered.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{PROBE, populated, status};
use crate::disk::{Files, files, sandbox_with};
use crate::support::{Run, Sandbox};

const LOG: &str = "objects.1/db";

#[derive(Clone, Copy, Debug)]
enum Harm {
    Flip(usize),
    /// Of 512 bytes.
    Zero(usize),
    Truncate(usize),
    Remove,
}

fn harmed(stored: &Files, path: &Path, harm: Harm) -> Files {
    let mut stored = stored.clone();
    let bytes = stored.get_mut(path).unwrap();
    match harm {
        Harm::Flip(index) => bytes[index] ^= 0x10,
        Harm::Zero(start) => bytes.iter_mut().skip(start).take(512).for_each(|byte| *byte = 0),
        Harm::Truncate(length) => bytes.truncate(length),
        Harm::Remove => drop(stored.remove(path)),
    }
    stored
}

fn used_length(bytes: &[u8]) -> usize {
    bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)
}

/// Checks every answer of a harmed store, repairs it, and gives the status that it then has.
fn answers_and_repair(sandbox: &Sandbox, before: &Value) -> Value {
    let right_or_refused = |run: Run, right: &dyn Fn(&Run) -> bool| match run.code {
        Some(0) => assert!(right(&run), "{run:?}"),
        _ => assert!(!run.exits(4).says("kbctl verify --repair").stderr.contains("panicked")),
    };
    right_or_refused(sandbox.run(&["status", "--json"]), &|run| run.json() == *before);
    right_or_refused(sandbox.run(&["query", PROBE]), &|run| run.stdout.starts_with("yes"));
    sandbox.run(&["init"]).code.inspect(|&code| assert_ne!(code, 0));
    let repair = sandbox.run(&["verify", "--repair", "--json"]).ok().json();
    let (after, repaired) = (status(sandbox), &repair["repaired"]);
    let admitted = repaired["certain"] == false || repaired["names"]["main"] == "rolled_back";
    assert!(admitted || after["fingerprint"] == before["fingerprint"], "{repair}");
    sandbox.run(&["add", "afterwards"]).ok();
    after
}

#[test]
fn nothing_is_lost_with_any_file_but_the_log() {
    let original = populated();
    let (stored, before) = (files(&original.path(".kb")), status(&original));
    let others: Vec<&PathBuf> =
        stored.keys().filter(|path| *path != Path::new(LOG) && !stored[*path].is_empty()).collect();
    assert_eq!(
        others.len(),
        6,
        "the head, sled's settings and checkpoint, its seal, and two for git"
    );
    for path in others {
        let middle = stored[path].len() / 2;
        for harm in [
            Harm::Flip(middle),
            Harm::Zero(0),
            Harm::Truncate(middle),
            Harm::Truncate(0),
            Harm::Remove,
        ] {
            let sandbox = sandbox_with(&harmed(&stored, path, harm));
            assert_eq!(answers_and_repair(&sandbox, &before), before, "{path:?} {harm:?}");
            sandbox.run(&["status", "--at", "v1"]).ok();
        }
    }
}

#[test]
fn a_damaged_log_never_passes_for_an_older_one() {
    let original = populated();
    let (stored, before) = (files(&original.path(".kb")), status(&original));
    let used = used_length(&stored[Path::new(LOG)]);
    let places = (0..8).map(|step| used * step / 8).chain([used - 2000, used - 300, used - 1]);
    let harms =
        places.flat_map(|place| [Harm::Flip(place), Harm::Zero(place), Harm::Truncate(place)]);
    let mut whole = 0;
    for harm in harms.chain([Harm::Remove]) {
        let after =
            answers_and_repair(&sandbox_with(&harmed(&stored, LOG.as_ref(), harm)), &before);
        whole += usize::from(after["fingerprint"] == before["fingerprint"]);
    }
    assert!(whole >= 8, "most flips hit what is dead or can be compiled again, not {whole}");
}

/// Left to itself, sled would erase all that follows the damage.
#[test]
fn looking_at_a_damaged_store_harms_it_no_further() {
    let original = populated();
    let (stored, before) = (files(&original.path(".kb")), status(&original));
    let stored = harmed(&stored, LOG.as_ref(), Harm::Flip(24));
    let sandbox = sandbox_with(&stored);
    for command in [&["status"][..], &["add", "p"], &["gc"], &["verify"]] {
        sandbox.run(command).exits(4);
    }
    let after = files(&sandbox.path(".kb"));
    assert!(stored.iter().all(|(path, bytes)| after[path] == *bytes));
    sandbox.run(&["verify", "--repair"]).ok().prints("main: intact").prints("damaged.1");
    assert_eq!(status(&sandbox), before);
}

#[test]
fn an_older_copy_of_the_database_is_noticed() {
    let sandbox = populated();
    let mut stored = files(&sandbox.path(".kb"));
    sandbox.run(&["add", "newer"]).ok();
    stored.insert("head".into(), std::fs::read(sandbox.path(".kb/head")).unwrap());
    let mixed = sandbox_with(&stored);
    mixed.run(&["query", "newer"]).exits(4);
    mixed.run(&["verify", "--repair"]).ok().says("latest changes may be missing");
    assert_eq!(mixed.answer(PROBE), "yes");
}
