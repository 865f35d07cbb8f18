//! Several processes on one store.

use std::fs::File;
use std::io::Read;
use std::process::Child;
use std::time::Duration;

use super::{PROBE, populated, status};
use crate::support::{Run, Sandbox};

/// A process that does not end by itself.
struct Endless(Child);

impl Endless {
    fn start(sandbox: &Sandbox, args: &[&str]) -> Self {
        Endless(sandbox.command(args).spawn().unwrap())
    }

    fn is_running(&mut self) -> bool {
        self.0.try_wait().unwrap().is_none()
    }
}

impl Drop for Endless {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

fn finish(child: Child) -> Run {
    Run::from(child.wait_with_output().unwrap())
}

/// Starts an `add` whose π is infinite, and waits until it is the writer.
fn compile_for_ever(sandbox: &Sandbox) -> Endless {
    let rules = ["n(z)", "n(X) & n(Y) => n(s(X, Y))"];
    let mut add =
        Endless::start(sandbox, &[&["add", "--effort", "1000000000"], &rules[..]].concat());
    while File::open(sandbox.path(".kb/writer.lock")).unwrap().try_lock_shared().is_ok() {
        assert!(add.is_running());
        std::thread::sleep(Duration::from_millis(5));
    }
    add
}

#[test]
fn twelve_writers_at_once_all_land_even_where_there_is_no_store_yet() {
    let sandbox = Sandbox::new();
    let add =
        |i| sandbox.command(&["add", "--init", &format!("a{i} => a{}", i + 1)]).spawn().unwrap();
    let writers: Vec<Child> = (0..12).map(add).collect();
    writers.into_iter().for_each(|writer| drop(finish(writer).ok()));
    assert_eq!(status(&sandbox)["primes"], "78");
    assert_eq!(sandbox.json(&["verify", "--deep"])["snapshots"], 13);
}

#[test]
fn readers_writers_and_collections_mix() {
    let sandbox = populated();
    let start = |i: usize| {
        let atom = format!("new{i}");
        let commands: [&[&str]; 4] = [&["query", PROBE], &["gc"], &["add", &atom], &["verify"]];
        sandbox.command(commands[i % 4]).spawn().unwrap()
    };
    let crowd: Vec<Child> = (0..24).map(start).collect();
    crowd.into_iter().for_each(|process| drop(finish(process).ok()));
    assert_eq!(status(&sandbox)["axioms"], 563 + 6);
}

#[test]
fn a_long_compilation_holds_up_writers_but_no_query() {
    let sandbox = populated();
    let mut compiling = compile_for_ever(&sandbox);
    let mut queued = sandbox.command(&["add", "queued"]).spawn().unwrap();
    assert_eq!(sandbox.answer(PROBE), "yes");
    assert!(compiling.is_running() && queued.try_wait().unwrap().is_none());
    drop(compiling);
    finish(queued).ok();
    assert_eq!([sandbox.answer("queued"), sandbox.answer("n(z)")], ["yes", "no"]);
}

#[test]
fn a_blocked_pipe_holds_up_nobody() {
    let chain: String = (0..1000).map(|i| format!("a{i} => a{}\n", i + 1)).collect();
    let sandbox = Sandbox::holding(&chain);
    let mut listing = Endless::start(&sandbox, &["primes"]);
    let mut output = listing.0.stdout.take().unwrap();
    output.read_exact(&mut [0]).unwrap();
    for command in [&["query", "a0 => a9"][..], &["add", "a0"], &["gc"]] {
        sandbox.run(command).ok();
    }
    assert!(listing.is_running());
    assert_eq!(std::io::read_to_string(output).unwrap().lines().count(), 1000 * 1001 / 2);
}
