//! A write that the system refuses is a clear error, and loses nothing.

use std::process::{Command, Stdio};

use super::{PROBE, facts, populated, status};
use crate::disk::{files, sandbox_with};
use crate::support::{Run, Sandbox};

/// Runs `script` in a shell, in which `$0` is kbctl, by way of the words of `launcher`.
fn shell(sandbox: &Sandbox, launcher: &[&str], script: &str) -> Option<Run> {
    let words = [launcher, &["sh", "-c", script, env!("CARGO_BIN_EXE_kbctl")]].concat();
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).current_dir(sandbox.path("")).env_remove("KBCTL_STORE");
    command.stdin(Stdio::null()).output().ok().map(Run::from)
}

/// After a refusal the store is as it was, and takes the change once there is room.
fn assert_unharmed(sandbox: &Sandbox, before: &serde_json::Value) {
    assert_eq!(&status(sandbox), before);
    sandbox.run(&["add", "afterwards"]).ok();
    sandbox.run(&["verify"]).ok();
    assert_eq!(sandbox.answer(PROBE), "yes");
}

#[test]
fn a_file_size_limit() {
    let original = populated();
    let (stored, before) = (files(&original.path(".kb")), status(&original));
    // In blocks of 512 bytes: from nothing at all to the middle of a later segment.
    let cases = [0, 1, 200, 1024, 1500, 2048].map(|blocks| (blocks, "add -f more.kb"));
    for (blocks, command) in cases.into_iter().chain([(0, "tag t"), (100, "gc"), (1000, "gc")]) {
        let sandbox = sandbox_with(&stored);
        sandbox.write("more.kb", facts(500..50_000));
        let run = shell(&sandbox, &[], &format!("ulimit -f {blocks}; exec \"$0\" {command}"));
        run.unwrap().exits(4).says("file size limit");
        assert_unharmed(&sandbox, &before);
    }
}

/// Needs a small file system of its own, which Linux grants in a user namespace.
#[test]
fn a_full_disk() {
    const PRIVATE: [&str; 3] = ["unshare", "--map-root-user", "--mount"];
    let original = populated();
    let probe = shell(&original, &PRIVATE, "mkdir disk && mount -t tmpfs none disk");
    if probe.is_none_or(|run| run.code != Some(0)) {
        return eprintln!("skipped: this system grants no private file system");
    }
    let (stored, before) = (files(&original.path(".kb")), status(&original));
    let cases = [0, 4, 64, 512, 1100].map(|kilobytes| (kilobytes, "add -f more.kb"));
    for (kilobytes, command) in cases.into_iter().chain([(0, "tag t"), (8, "gc"), (300, "gc")]) {
        let sandbox = sandbox_with(&stored);
        sandbox.write("more.kb", facts(500..50_000));
        let script = format!(
            "mkdir disk && mount -t tmpfs -o size=4m none disk && cp -r .kb disk/kb || exit 99
             head -c {kilobytes}k /dev/zero > disk/room
             cat /dev/zero > disk/filler 2> /dev/null
             rm disk/room
             \"$0\" {command} --store disk/kb
             code=$?
             rm -r .kb && cp -r disk/kb .kb && exit $code"
        );
        shell(&sandbox, &PRIVATE, &script).unwrap().exits(4).says("free some space");
        assert_unharmed(&sandbox, &before);
    }
}
