//! Output that nobody takes may end a listing, but never the work or its verdict. And no name
//! starts a line of its own.

use std::fs::File;
use std::process::Stdio;

use crate::support::{Run, Sandbox};

fn closed() -> Stdio {
    std::io::pipe().unwrap().1.into()
}

fn run_into(sandbox: &Sandbox, line: &str, stdout: Stdio, stderr: Stdio) -> Run {
    let mut command = sandbox.command(&Vec::from_iter(line.split(' ')));
    command.stdout(stdout).stderr(stderr).output().unwrap().into()
}

/// A store, files to go with it, and commands on those with their exit codes.
fn questions() -> (Sandbox, [(&'static str, i32); 17]) {
    let sandbox = Sandbox::holding("a => b\np(c)");
    let chain: String = (0..400).map(|i| format!("a{i} => a{}\n", i + 1)).collect();
    sandbox.write("chain.kb", chain);
    sandbox.write("endless.kb", "p(X) => p(f(X))");
    sandbox.write(
        "hard.p",
        "cnf(a, axiom, p(a)). cnf(b, axiom, ~p(X) | p(f(X))). cnf(c, axiom, ~p(f(f(a)))).",
    );
    sandbox.write("tests.kb", "a => b\n".repeat(6000) + "b");
    let lines = [
        ("query a=>b", 0),
        ("query b", 1),
        ("query -f tests.kb --require", 1),
        ("why b --json", 1),
        ("why b --format tptp", 1),
        ("ask q(X) --json", 1),
        ("abduce p(d) --over a --json", 1),
        ("add ~p(c) --json", 1),
        ("add a --fail-on gained", 1),
        ("diff --fail-on gained", 1),
        ("prove hard.p --effort 0", 3),
        ("consensus chain.kb --effort 10 --json", 3),
        ("compile input.kb endless.kb --effort 1 --jobs 1", 3),
        ("compile chain.kb endless.kb --effort 10 --print --jobs 1", 3),
        ("compile input.kb absent.kb --json --jobs 1", 2),
        ("primes", 0),
        ("verify --deep", 0),
    ];
    (sandbox, lines)
}

#[test]
fn a_closed_pipe_changes_no_verdict() {
    let (sandbox, lines) = questions();
    for (line, code) in lines {
        assert_eq!(run_into(&sandbox, line, closed(), closed()).code, Some(code), "{line}");
    }
}

#[test]
fn every_bundle_is_written_though_nobody_reads_of_it() {
    let sandbox = Sandbox::new();
    (0..10).for_each(|i| sandbox.write(&format!("in/{i}.kb"), format!("a{i}")));
    assert_eq!(sandbox.unread("compile in -o out"), Some(0));
    assert_eq!(std::fs::read_dir(sandbox.path("out")).unwrap().count(), 10);
}

#[cfg(target_os = "linux")]
fn into_full_disk(sandbox: &Sandbox, line: &str) -> Run {
    run_into(sandbox, line, File::create("/dev/full").unwrap().into(), Stdio::piped())
}

#[cfg(target_os = "linux")]
#[test]
fn lost_output_is_an_error_that_hides_no_other_verdict() {
    let (sandbox, lines) = questions();
    for (line, code) in lines {
        let code = if code == 0 { 2 } else { code };
        into_full_disk(&sandbox, line).exits(code).says("error: cannot write the output");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_change_that_cannot_be_told_of_is_still_done() {
    let sandbox = Sandbox::new();
    sandbox.write("input.kb", "a\nb\n");
    let lines = "init, add a, tag t, branch old, switch -c new, sync input.kb, switch main, merge new, \
        retract a, restore t, export all.kbb, branch -d old, tag -d t, import all.kbb, gc, \
        compile input.kb -o out, man -o pages";
    for line in lines.split(", ") {
        into_full_disk(&sandbox, line).ok().says("warning: the change is saved, but cannot write");
    }
    std::fs::remove_file(sandbox.path(".kb/head")).unwrap();
    into_full_disk(&sandbox, "verify --repair").ok().says("the change is saved");
    sandbox.line("axioms --at all/t").ok().prints("a");
}

#[cfg(unix)]
#[test]
fn the_name_of_a_file_forges_no_line() {
    const NAME: &str = "x\nforged\u{2028}forged\x1b[2J\u{202e}.p";
    let sandbox = Sandbox::new();
    sandbox.write(NAME, "fof(a, axiom, p & q). fof(g, conjecture, p). fof(b, axiom, r(X)).");
    let absent = format!("no/{NAME}");
    let commands: [&[&str]; 19] = [
        &["prove", NAME],
        &["prove", &absent],
        &["status", "--store", &absent],
        &["compile", NAME, "--with", NAME],
        &["compile", NAME, &absent, "--print"],
        &["compile", NAME, "-o", "out"],
        &["convert", NAME, "--axioms", "--format", "tptp"],
        &["consensus", NAME],
        &["add", "--init", "-f", NAME, "-v"],
        &["add", NAME],
        &["add", "~p"],
        &["retract", NAME],
        &["axioms"],
        &["why", "p"],
        &["why", "p", "--format", "tptp"],
        &["diff", "HEAD~1", NAME, "--format", "markdown"],
        &["show"],
        &["tag", NAME],
        &["export", NAME],
    ];
    for args in commands {
        let run = sandbox.run(args);
        let text = run.stdout + &run.stderr;
        assert!(text.contains("forged"), "{args:?}: {text}");
        let is_raw = text.contains("\nforged") || text.contains(['\u{2028}', '\x1b', '\u{202e}']);
        assert!(!is_raw, "{args:?}: {text}");
    }
}

#[test]
fn a_file_that_is_too_large_is_not_read() {
    let sandbox = Sandbox::new();
    File::create(sandbox.path("huge.kb")).unwrap().set_len(600 << 20).unwrap();
    sandbox.line("compile huge.kb").exits(2).says("limit of 512 MiB");
    #[cfg(target_os = "linux")]
    sandbox.shell("ulimit -v 400000; kbctl compile huge.kb").exits(2).says("limit of 512 MiB");
}
