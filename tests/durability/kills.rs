//! A process killed at any moment leaves the old head or the new one.

use std::time::{Duration, Instant};

use super::{PROBE, facts, populated, status};
use crate::disk::{files, sandbox_with};
use crate::support::{Run, Sandbox};

const KILLS: u32 = 20;

fn killed_after(sandbox: &Sandbox, args: &[&str], delay: Duration) -> Run {
    let mut child = sandbox.command(args).spawn().unwrap();
    std::thread::sleep(delay);
    child.kill().unwrap();
    child.wait_with_output().unwrap().into()
}

/// Moments spread over the time that `work` takes, and a little beyond.
fn moments(work: impl FnOnce()) -> impl Iterator<Item = Duration> {
    let start = Instant::now();
    work();
    let whole = start.elapsed();
    (0..KILLS).map(move |step| whole * step / (KILLS - 3))
}

/// All that the names lead to, apart from ids and times.
fn state(sandbox: &Sandbox) -> Vec<String> {
    let log = sandbox.run(&["log", "--all", "--json"]).ok().objects();
    let keys = ["fingerprint", "axioms", "branches", "tags"];
    let mut state: Vec<String> =
        log.iter().map(|entry| keys.map(|k| entry[k].to_string()).concat()).collect();
    state.sort();
    state
}

/// Kills `args` again and again, each time on a fresh copy of a store.
fn survives(args: &[&str], prepare: impl FnOnce(&Sandbox)) {
    let original = populated();
    prepare(&original);
    // Taken before anything reads it, so that the next open has a checkpoint to write.
    let (stored, old) = (files(&original.path(".kb")), state(&original));
    let moments = moments(|| drop(original.run(args).ok()));
    let new = state(&original);
    for moment in moments {
        let sandbox = sandbox_with(&stored);
        let (run, found) = (killed_after(&sandbox, args, moment), state(&sandbox));
        let reported = run.code == Some(0) || !run.stdout.is_empty();
        assert!(found == new || found == old && !reported, "{args:?} at {moment:?}: {run:?}");
        sandbox.run(&["add", "afterwards"]).ok();
        sandbox.run(&["verify"]).ok();
    }
}

#[test]
fn a_killed_add() {
    let input = Sandbox::new();
    input.write("more.kb", facts(500..6000) + "a5 => other");
    survives(&["add", "-f", input.path("more.kb").to_str().unwrap()], |_| {});
}

#[test]
fn a_killed_open() {
    survives(&["query", PROBE], |_| {});
}

#[test]
fn a_killed_gc() {
    survives(&["gc"], |_| {});
}

#[test]
fn a_killed_tag_merge_or_import() {
    survives(&["tag", "v2"], |_| {});
    let other = Sandbox::holding(&facts(1000..3000));
    let bundle = other.path("other.kbb");
    let import = ["import", bundle.to_str().unwrap()];
    other.run(&["export", import[1]]).ok();
    survives(&import, |_| {});
    survives(&["merge", "other/main"], |sandbox| drop(sandbox.run(&import).ok()));
}

#[test]
fn a_killed_init_leaves_a_store_or_room_for_one() {
    for moment in moments(|| drop(Sandbox::new().run(&["init"]).ok())) {
        let sandbox = Sandbox::new();
        killed_after(&sandbox, &["init"], moment);
        assert!(!sandbox.run(&["status"]).stderr.contains("damaged"));
        assert_eq!(sandbox.json(&["add", "--init", "a"])["axioms"], 1);
    }
}

#[test]
fn what_was_reported_survives_any_run_of_kills() {
    let (sandbox, mut reported) = (populated(), vec![PROBE.to_owned()]);
    for (index, moment) in moments(|| drop(sandbox.run(&["add", "first"]).ok())).enumerate() {
        let atom = format!("new{index}");
        killed_after(&sandbox, &["gc"], moment);
        reported.extend(
            (!killed_after(&sandbox, &["add", &atom], moment).stdout.is_empty()).then_some(atom),
        );
    }
    assert_eq!(sandbox.answer(&reported.join(" & ")), "yes");
    assert_eq!(sandbox.json(&["verify", "--deep"])["confirmed"], 2);
}

#[test]
fn half_a_checkpoint_is_thrown_away() {
    let sandbox = populated();
    sandbox.write(".kb/objects.1/snap.00000000FFFFFFFF.generating", "half");
    assert_eq!(status(&sandbox)["axioms"], 563);
}
