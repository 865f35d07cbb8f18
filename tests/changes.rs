//! `add`, `retract`, `sync`, `resume` and `diff`.

use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use serde_json::json;

use crate::support::Sandbox;

#[test]
fn any_order_and_grouping_of_processes_gives_the_primes_of_one_batch() {
    let mut statements = [
        "a => b",
        "b & c => d",
        "d => ~e | f",
        "c | e",
        "f <=> g",
        "g => man(zeno)",
        "man(plato)",
        "man(X) => mortal(X)",
        "mortal(X) & god(X) => $false",
        "god(zeus) | a",
        "?[X]: god(X)",
    ];
    let batch =
        Sandbox::new().pipe(&statements.join("\n"), &["compile", "-", "--json"]).ok().json();
    for seed in 0..6 {
        let (mut rng, sandbox) = (SmallRng::seed_from_u64(seed), Sandbox::new());
        statements.shuffle(&mut rng);
        for group in statements.chunks(rng.random_range(1..=4)) {
            sandbox.run(&[&["add", "--init"], group].concat()).ok();
        }
        let status = sandbox.json(&["status"]);
        for key in ["status", "axioms", "primes", "by_length", "fingerprint"] {
            assert_eq!(status[key], batch[key], "{key} after {statements:?}");
        }
    }
}

#[test]
fn add_tells_what_was_gained_lost_and_known() {
    let sandbox = Sandbox::holding("a => b\nb => c");
    let report = sandbox.json(&["add", "b"]);
    assert_eq!(report["gained"], json!({"count": "2", "exact": true, "shortest": ["b", "c"]}));
    assert_eq!(report["lost"]["count"], "3");
    sandbox.run(&["add", "c | d"]).ok().prints("already followed");
    let again = sandbox.json(&["add", "d | c"]);
    assert_eq!([&again["committed"], &again["axioms"]], [&json!(false), &json!(4)]);
}

#[test]
fn a_contradiction_is_refused_with_a_minimal_conflict() {
    let sandbox = Sandbox::holding("one: a => b\nspare: b => c\ntwo: a");
    let before = sandbox.json(&["status"]);
    let refusal =
        sandbox.run(&["add", "~b"]).exits(1).says("one: a => b  (input.kb:1)").says("two: a");
    assert!(!refusal.stderr.contains("spare"));
    assert_eq!(sandbox.json(&["status"]), before);

    let forced = sandbox.run(&["add", "~b", "--allow-inconsistent", "--json"]).ok().json();
    assert_eq!(
        [&forced["status"], &forced["by_length"]],
        [&json!("inconsistent"), &json!({"0": "1"})]
    );
    assert_eq!(sandbox.answer("anything"), "yes");
    assert_eq!(sandbox.json(&["retract", "~b"])["fingerprint"], before["fingerprint"]);
}

#[test]
fn search_refuses_a_contradiction_that_compiling_did_not_reach() {
    let sandbox = Sandbox::holding("nat(z0)\nnat(X) => nat(s(X))");
    let deep = format!("~nat({}z0{})", "s(".repeat(300), ")".repeat(300));
    sandbox.run(&["add", &deep]).exits(1).says("nat(z0)");
}

#[test]
fn what_is_refused_or_only_tried_changes_nothing() {
    let sandbox = Sandbox::holding("p(a)");
    let before = sandbox.json(&["status"]);
    sandbox.write("bad.kb", "q(a)\nq(b) | | r\n");
    sandbox.run(&["add", "-f", "bad.kb"]).exits(2).says("bad.kb:2:8").says("q(b) | | r");
    sandbox.run(&["add", "input.kb"]).exits(2).says("-f input.kb");
    sandbox.run(&["add", "--dry-run", "q(a)"]).ok().prints("+ q(a)");
    sandbox
        .run(&["add", "--require-complete", "--effort", "5", "p(X) => p(f(X))"])
        .exits(3)
        .says("--effort");
    sandbox.run(&["retract", "p(b)"]).exits(2).says("no such axiom");
    assert_eq!(sandbox.json(&["status"]), before);
}

#[test]
fn a_failed_or_dry_first_add_makes_no_store() {
    let sandbox = Sandbox::new();
    sandbox.run(&["add", "--init", "p("]).exits(2);
    sandbox.run(&["add", "--init", "--dry-run", "p"]).ok();
    sandbox.run(&["status"]).exits(4).says("kbctl init");
}

#[test]
fn one_name_used_in_two_ways_draws_a_warning() {
    Sandbox::holding("parent(a, b)").run(&["add", "parent(a)"]).ok().says("2 arguments");
}

#[test]
fn retract_takes_a_formula_a_label_or_an_id() {
    let sandbox = Sandbox::holding("p(X) | q(X, Y)\n'my rule': a => b\nc\nd\nd | e");
    let id = sandbox.json(&["axioms", "--with", "c"])["id"].as_str().unwrap().to_owned();
    sandbox.run(&["retract", "q(B, A) | p(B)", "my rule", &id[..8]]).ok();
    sandbox.run(&["retract", "e | d"]).ok().says("still follows");
    assert_eq!(sandbox.run(&["primes"]).lines(), ["d"]);
}

#[test]
fn retract_will_not_guess_between_a_label_and_an_atom() {
    Sandbox::holding("engine\nengine: a => b").run(&["retract", "engine"]).exits(2).says("both");
}

#[test]
fn only_a_bare_name_can_be_mistaken_for_a_label() {
    let sandbox = Sandbox::holding("engine\n'Big'(car)\n'a b' => 'c d'\nengine: a => b");
    sandbox.run(&["retract", "engine.", "'Big'(car)", "'a b' => 'c d'"]).ok();
    assert_eq!(sandbox.json(&["axioms"])["label"], "engine");
    assert_eq!(sandbox.json(&["status"])["axioms"], 1);
}

#[test]
fn sync_matches_renumbered_atoms_by_name() {
    let sandbox = Sandbox::holding("c 1 A\nc 2 B\nc 3 C\np cnf 3 2\n-1 2 0\n-2 3 0\n");
    sandbox.write("next.cnf", "c 1 D\nc 2 B\nc 3 A\np cnf 3 2\n-3 2 0\n-2 1 0\n");
    let report = sandbox.json(&["sync", "next.cnf"]);
    assert_eq!([&report["axioms_added"], &report["axioms_retracted"]], [1, 1]);
    assert_eq!(report["fingerprint"], sandbox.json(&["compile", "next.cnf"])["fingerprint"]);
    sandbox.run(&["axioms", "--format", "dimacs"]).ok().prints("c 3 A\n");
    assert_eq!(sandbox.json(&["sync", "next.cnf"])["committed"], false);
}

#[test]
fn resume_finishes_a_partial_snapshot() {
    let sandbox = Sandbox::new();
    sandbox.write("rules.kb", "a => b\nb => c\np(X) => q(X)\nq(X) => r(X)\n");
    let partial = sandbox
        .run(&["add", "--init", "-f", "rules.kb", "--effort", "0", "--json"])
        .ok()
        .says("partial");
    assert_eq!(partial.json()["stopped_by"], "effort");
    sandbox.run(&["primes"]).ok().prints("% partial").says("kbctl resume");
    assert_eq!(
        sandbox.json(&["resume"])["fingerprint"],
        sandbox.json(&["compile", "rules.kb"])["fingerprint"]
    );
    sandbox.run(&["resume"]).ok().prints("Nothing changed");
}

#[test]
fn diff_names_each_relation() {
    let sandbox = Sandbox::holding("a => b\n?[X]: p(X)");
    let relation = |old: &str, new: &str| sandbox.json(&["diff", old, new])["relation"].clone();
    sandbox.run(&["add", "b => c"]).ok();
    assert_eq!([relation("HEAD~1", "HEAD"), relation("HEAD", "HEAD~1")], ["stronger", "weaker"]);
    sandbox.run(&["add", "a => c", "?[X]: (p(X) | q(X))"]).ok();
    assert_eq!(relation("HEAD~1", "HEAD"), "equivalent");
    sandbox.run(&["retract", "a => b"]).ok();
    assert_eq!(relation("HEAD~3", "HEAD"), "incomparable");
    assert_eq!(sandbox.json(&["diff"])["retracted"][0]["axiom"], "a => b");
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_compilation_and_leaves_the_store_as_it_was() {
    use std::io::{BufRead, BufReader};
    use std::os::unix::process::ExitStatusExt;

    let sandbox = Sandbox::holding("r(a, b)");
    let before = sandbox.json(&["status"]);
    let endless = ["add", "--trace", "--effort", "1000000000", "r(X, Y) & r(Y, Z) => r(X, Z)"];
    let mut child = sandbox.command(&endless).spawn().unwrap();
    let mut trace = BufReader::new(child.stderr.take().unwrap());
    trace.read_line(&mut String::new()).unwrap();
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert_eq!(sandbox.json(&["status"]), before);
    sandbox.run(&["add", "p"]).ok();
}

#[test]
fn a_misspelt_predicate_draws_a_warning_but_the_next_of_a_series_does_not() {
    let sandbox = Sandbox::holding("Electric => Option1 | Gear_A");
    sandbox.run(&["add", "Electrc => Option1"]).ok().says("did you mean `Electric`");
    sandbox.run(&["add", "option1"]).ok().says("did you mean `Option1`");
    assert_eq!(sandbox.run(&["add", "Option12 | Gear_B"]).ok().stderr, "");
}

#[test]
fn an_axiom_takes_its_first_label_and_says_so_of_a_second() {
    let sandbox = Sandbox::holding("a => b");
    sandbox.run(&["add", "eng: a => b", "mkt: ~b => ~a"]).ok().says("two labels").says("mkt");
    assert_eq!(sandbox.json(&["axioms"])["label"], "eng");
}

#[test]
fn resuming_what_only_equality_keeps_partial_changes_nothing() {
    Sandbox::holding("p(a)\na = b").run(&["resume"]).ok().prints("Nothing changed");
}

#[test]
fn a_diff_can_be_narrowed_to_some_primes() {
    let sandbox = Sandbox::holding("a => b\nb => c");
    sandbox.run(&["add", "c => d"]).ok();
    assert_eq!(sandbox.json(&["diff", "--with", "a"])["gained"]["shortest"], json!(["~a | d"]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_saved_change_is_no_failure_even_if_it_cannot_be_told() {
    let (sandbox, full) = (Sandbox::holding("a"), std::fs::File::create("/dev/full").unwrap());
    let run = sandbox.command(&["add", "b"]).stdout(full.try_clone().unwrap()).output().unwrap();
    crate::support::Run::from(run).ok().says("the change is saved");
    assert_eq!(sandbox.command(&["primes"]).stdout(full).output().unwrap().status.code(), Some(2));
}
