//! A signal ends a command at once and leaves nothing behind, unless the parent has it ignored.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};

use super::{facts, status};
use crate::support::Sandbox;

fn send(sandbox: &Sandbox, signal: &str, child: &Child) {
    sandbox.shell(&format!("kill -s {signal} {}", child.id())).ok();
}

fn names(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

/// Sends `signal` to `line` as soon as `is_busy`. Gives whether that ended it.
fn caught(sandbox: &Sandbox, line: &str, signal: &str, is_busy: impl Fn() -> bool) -> bool {
    let mut child = sandbox.command(&Vec::from_iter(line.split(' '))).spawn().unwrap();
    while !is_busy() {
        if child.try_wait().unwrap().is_some() {
            return false;
        }
    }
    send(sandbox, signal, &child);
    child.wait().unwrap().signal().is_some()
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_leaves_no_half_written_file() {
    let sandbox = Sandbox::holding(&facts(0..20_000));
    let before = status(&sandbox);
    fs::create_dir(sandbox.path("out")).unwrap();
    let has_draft = || names(&sandbox, "out").iter().any(|name| name.ends_with(".tmp"));
    let has_copy =
        || names(&sandbox, ".kb").iter().filter(|it| it.starts_with("objects")).count() > 1;
    for signal in ["INT", "TERM", "HUP"] {
        for line in ["export out/a.kbb", "compile input.kb -o out --force"] {
            caught(&sandbox, line, signal, has_draft);
            assert!(!has_draft(), "{line}, {signal}");
        }
    }
    // The old database goes only after the head has moved, which a signal may come between.
    let head = fs::read(sandbox.path(".kb/head")).unwrap();
    caught(&sandbox, "gc", "TERM", has_copy);
    assert!(!has_copy() || fs::read(sandbox.path(".kb/head")).unwrap() != head);
    caught(&sandbox, "export out/a.kbb", "KILL", has_draft);
    sandbox.line("export out/a.kbb").ok();
    assert!(!has_draft());
    assert_eq!(status(&sandbox), before);
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let sandbox = Sandbox::new();
    sandbox.shell("mkfifo input.kb").ok();
    for (trap, signal, ending) in
        [("INT", "INT", None), ("HUP", "HUP", None), ("INT", "TERM", Some(15))]
    {
        let script = format!("trap '' {trap}; exec \"$0\" compile input.kb");
        let mut child = sandbox.script(&script).stdout(Stdio::null()).spawn().unwrap();
        // This returns once kbctl reads, with its handlers in place.
        let mut input = File::create(sandbox.path("input.kb")).unwrap();
        send(&sandbox, signal, &child);
        if ending.is_none() {
            input.write_all(facts(0..2000).as_bytes()).unwrap();
            drop(input);
        }
        assert_eq!(child.wait().unwrap().signal(), ending);
    }
}
