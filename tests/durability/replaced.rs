//! Backups, sync clients and git replace the files of a store, and mind none of its locks.

use std::fs;
use std::path::Path;

use kbctl_core::{Limits, Reader};
use kbctl_store::{Error, Store, Writer};

use super::{PROBE, facts, populated, status};
use crate::disk::{Files, files};
use crate::support::Sandbox;

/// Puts `stored` where the store is, and leaves other files there alone.
fn overwrite(sandbox: &Sandbox, stored: &Files) {
    for (path, content) in stored {
        sandbox.write(Path::new(".kb").join(path).to_str().unwrap(), content);
    }
}

fn writer(sandbox: &Sandbox) -> Writer {
    Store::open(sandbox.path(".kb")).unwrap().writer().unwrap()
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>) {
    assert!(matches!(result, Err(Error::Replaced(_))), "{result:?}");
}

#[cfg(unix)]
#[test]
fn a_writer_whose_store_was_replaced_publishes_nothing() {
    for (is_older, is_moved) in [(false, true), (true, true), (true, false)] {
        let sandbox = Sandbox::holding("a");
        let older = files(&sandbox.path(".kb"));
        sandbox.line("add b").ok();
        let mut slow = writer(&sandbox);
        let (head, mut kb) = (slow.head().clone(), slow.head().knowledge_base());
        kb.add(Reader::default().read_str("slow").unwrap().axioms(), &Limits::default()).unwrap();
        // This also makes the slow one let go of the database.
        sandbox.line("status").ok();
        let backup = if is_older { older } else { files(&sandbox.path(".kb")) };
        if is_moved {
            fs::rename(sandbox.path(".kb"), sandbox.path("moved")).unwrap();
        }
        overwrite(&sandbox, &backup);
        if is_moved {
            sandbox.line("add mine").ok();
            sandbox.line("tag keep").ok();
        }
        let before = status(&sandbox);
        assert_refused(slow.commit(&kb, "slow"));
        assert_refused(slow.tag("late", &head));
        assert_refused(slow.collect_garbage());
        assert_eq!(status(&sandbox), before);
        assert_eq!(sandbox.answer("mine"), if is_moved { "yes" } else { "no" });
        sandbox.line("verify").ok();
    }
}

/// The head is the same, but sled has the old file open.
#[cfg(unix)]
#[test]
fn what_went_into_a_replaced_database_is_not_published() {
    let sandbox = Sandbox::holding("a");
    let (log, copy) = (sandbox.path(".kb/objects.1/db"), sandbox.path("copy"));
    let mut slow = writer(&sandbox);
    fs::copy(&log, &copy).and_then(|_| fs::rename(&copy, &log)).unwrap();
    let is_tagged = slow.tag("t", &slow.head().clone()).is_ok();
    drop(slow);
    sandbox.line("verify").ok();
    sandbox.line("status --at t").exits(if is_tagged { 0 } else { 2 });
}

/// What git keeps of a store.
fn tracked(sandbox: &Sandbox) -> Files {
    let ignored = fs::read_to_string(sandbox.path(".kb/.gitignore")).unwrap();
    let is_ignored = |name: &str| {
        ignored.lines().any(|it| it.strip_suffix('*').map_or(it == name, |it| name.starts_with(it)))
    };
    let mut all = files(&sandbox.path(".kb"));
    all.retain(|path, _| !is_ignored(path.file_name().unwrap().to_str().unwrap()));
    all
}

#[test]
fn a_store_follows_checkouts_and_reading_changes_nothing_that_git_keeps() {
    let sandbox = populated();
    sandbox.write(".git/HEAD", "");
    let commit = || {
        let (kept, state) = (tracked(&sandbox), status(&sandbox));
        assert_eq!(sandbox.answer(PROBE), "yes");
        assert!(tracked(&sandbox) == kept);
        (kept, state)
    };
    let mut commits = vec![commit()];
    // Lines of history that part, so that each log meets the checkpoints of the others.
    for size in [1, 2, 30_000, 300] {
        overwrite(&sandbox, &commits[0].0);
        sandbox.pipe(&facts(1000..1000 + size), &["add", "-"]).ok();
        commits.push(commit());
    }
    for (kept, state) in commits.iter().chain(commits.iter().rev()) {
        overwrite(&sandbox, kept);
        assert_eq!(&status(&sandbox), state);
        sandbox.line("verify").ok();
        assert!(&tracked(&sandbox) == kept);
    }
}
