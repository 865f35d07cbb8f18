//! The report on a change, `diff` on files, `--fail-on` and `--require`.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use serde_json::json;

use crate::support::Sandbox;

const POLICY: &str = "member(U, H) :- member(U, G), subgroup(G, H).
    can(U, A) :- member(U, G), grants(G, A).
    member(ia, interns). member(jo, ops). subgroup(ops, staff).
    grants(staff, read). grants(ops, deploy).";

/// A folder without a store, with the files `old.kb` and `new.kb`.
fn versions(old: &str, new: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("old.kb", old);
    sandbox.write("new.kb", new);
    sandbox
}

#[test]
fn one_fact_in_a_recursive_policy_gains_exactly_its_rights() {
    let sandbox = Sandbox::holding(POLICY);
    let added = sandbox.line("add subgroup(interns,ops) --over can --json").ok().json();
    let (rights, nothing) =
        (json!(["can(ia,deploy)", "can(ia,read)"]), json!({"count": "0", "shortest": []}));
    let changes =
        json!({"exact": true, "gained": {"count": "2", "shortest": rights}, "lost": nothing});
    assert_eq!(added["outline_changes"], changes);
    assert_eq!(added["gained"], json!({"count": "2", "exact": false, "shortest": rights}));
    assert_eq!(added["lost"]["count"], "0");
    assert_eq!(sandbox.json(&["diff", "--over", "can"])["outline_changes"], changes);
    let listed = sandbox.line("diff HEAD HEAD~1 --outline --with deploy --json").ok().objects();
    let member = json!({"change": "lost", "kind": "always", "clause": "can(ia,deploy)", "predicates": ["can"]});
    assert_eq!(listed, [member]);
    let again = sandbox.line("add member(ia,staff)").ok();
    assert!(again.stdout.starts_with("Equivalent"), "{again:#?}");
}

#[test]
fn the_report_leads_with_the_verdict_and_names_causes_and_direct_implications() {
    let sandbox =
        versions("a => b\nc => d\nkeep\np => q", "a => b\nc => d\nlink: b => c\n~q\np => q");
    let report = "\
Incomparable: something new follows, and something no longer does.

2 now impossible:
  + ~p  by ~q (new.kb:4)
  + ~q  (new.kb:4)
1 no longer certain:
  - keep  (old.kb:3)
4 implications gained:
  + b => c  by link (new.kb:3)
    ... and 3 indirect

2 axioms added:
  + link: b => c  (new.kb:3)
  + ~q            (new.kb:4)
1 axiom retracted:
  - keep  (old.kb:3)
";
    sandbox.line("sync --init -f old.kb").ok();
    sandbox.line("switch -c next").ok();
    for command in ["diff old.kb new.kb", "sync new.kb", "diff", "switch main", "merge next"] {
        let run = sandbox.line(command).ok();
        assert!(run.stdout.starts_with(report) || command == "switch main", "{run:#?}");
    }
}

#[test]
fn a_cause_too_long_to_glance_at_is_named_by_its_place() {
    let long = "a".repeat(70);
    let sandbox = versions(&format!("{long}\nold"), &format!("{long}\n{long} => b\nb => c"));
    sandbox.line("diff old.kb new.kb").ok().prints("  + c  by new.kb:2, b => c (new.kb:3)\n");
}

#[test]
fn a_change_beyond_the_outline_shows_its_primes() {
    let sandbox = versions("a => b", "a => b\nb & c => d");
    let report = sandbox.line("diff old.kb new.kb --fail-on gained,lost").ok();
    report.prints("Stronger").prints("2 primes gained:\n  + ~a | ~c | d\n");
    sandbox.line("diff old.kb new.kb --fail-on change").exits(1);
    sandbox.line("diff old.kb new.kb --fail-on change --over a,c,d").exits(1).says("~a | ~c | d");
    sandbox.line("diff old.kb new.kb --fail-on change --over a,b,d --outline").ok();
}

#[test]
fn a_side_is_a_revision_before_it_is_a_file() {
    let sandbox = Sandbox::holding("a");
    sandbox.line("tag v1").ok();
    sandbox.line("export first.kbb").ok();
    sandbox.write("v1", "b");
    sandbox.write("folder/more.kb", "a\nc");
    let changes = |sides: &str| sandbox.line(&format!("diff {sides} --outline")).ok().stdout;
    assert_eq!(changes("HEAD v1"), "");
    assert_eq!(changes("HEAD ./v1"), "+ b\n- a\n");
    assert_eq!(changes("first.kbb folder"), "+ c\n");
    assert_eq!(changes("folder"), "- c\n");
    assert_eq!(sandbox.pipe("a. d.", &["diff", "v1", "-", "--outline"]).ok().stdout, "+ d\n");
    sandbox.line("diff - -").exits(2);
    sandbox.line("diff HEAD v2").exits(2).says("no file or folder");
    let bare = versions("", "a");
    assert_eq!(bare.json(&["diff", "old.kb", "new.kb"])["to"], "new.kb");
    bare.line("diff old.kb new.kb --store not-yet").ok();
    bare.write("cut.kbb", &std::fs::read(sandbox.path("first.kbb")).unwrap()[..100]);
    bare.line("diff old.kb cut.kbb").exits(2).says("not a sound bundle");
    bare.line("diff old.kb gone.kb").exits(2).says("cannot read gone.kb");
    bare.line("diff v1.2 HEAD").exits(4).says("no store");
}

#[test]
fn what_fails_is_not_saved() {
    let sandbox = Sandbox::holding(POLICY);
    let before = sandbox.json(&["status"]);
    let refused =
        sandbox.line("add subgroup(interns,ops) --over can --fail-on never,gained --json");
    let refused = refused.exits(1).says("can(ia,deploy) and 1 more").json();
    assert_eq!([&refused["committed"], &refused["refused"]], [&json!(false), &json!("fail_on")]);
    assert_eq!(refused["fail_on"], json!({"never": "no", "gained": "yes"}));
    sandbox.line("retract member(jo,ops) --fail-on lost").exits(1).prints("- can(jo,read)");
    sandbox.write("other.kb", "p");
    sandbox.line("sync other.kb --fail-on change").exits(1).says("nothing was saved");
    for command in ["switch -c next", "add grants(interns,print)", "switch main"] {
        sandbox.line(command).ok();
    }
    let merge = sandbox.line("merge next --fail-on always --json").exits(1).json();
    assert_eq!([&merge["committed"], &merge["snapshot"]], [&json!(false), &before["snapshot"]]);
    assert_eq!(sandbox.json(&["status"]), before);
    sandbox.line("add subgroup(guests,ops) --over can --fail-on gained,lost").ok();
    sandbox.line("merge next --with print --fail-on gained").exits(1);
    sandbox.line("merge next --with jo --fail-on gained").ok();
    assert_eq!(sandbox.answer("can(ia, print)"), "yes");
}

#[test]
fn becoming_inconsistent_fails_every_gain_under_any_filter() {
    let sandbox = versions("a\nb => c", "a\n~a\nb => c");
    for what in ["inconsistent", "never", "gained", "change"] {
        sandbox
            .line(&format!("diff old.kb new.kb --with c --fail-on {what}"))
            .exits(1)
            .prints("now inconsistent");
    }
    sandbox.line("diff new.kb old.kb --fail-on gained").ok().prints("no longer inconsistent");
}

#[test]
fn a_name_that_neither_version_has_draws_a_warning() {
    let sandbox = versions("granted", "other");
    sandbox
        .line("diff old.kb new.kb --over grunted --fail-on lost")
        .ok()
        .says("never mentions `grunted`");
    assert_eq!(sandbox.line("diff old.kb new.kb --over granted,other").ok().stderr, "");
}

#[test]
fn what_cannot_be_told_is_said_and_does_not_pass() {
    let endless = "n(z0)\nn(X) => n(s(X))\n";
    let sandbox = versions(endless, &format!("{endless}n(X) => n(t(X))\nn(f(X)) => alarm"));
    let diff =
        |flags: &str| sandbox.line(&format!("diff old.kb new.kb --effort 1 --with alarm {flags}"));
    diff("--outline").exits(3).says("not exact");
    diff("--fail-on gained").exits(3).prints("Not exact").says("cannot be told");
    diff("--fail-on lost,inconsistent").ok();
    assert_eq!(diff("--json").json()["outline_changes"]["exact"], false);
    sandbox.line("sync --init old.kb --effort 1").ok();
    sandbox.line("sync new.kb --effort 1 --with alarm --fail-on gained").exits(3);
    assert_eq!(sandbox.json(&["status"])["axioms"], 2);
}

#[test]
fn a_closed_pipe_changes_no_verdict() {
    let facts: String = (0..20_000).map(|n| format!("fact(c{n})\n")).collect();
    let sandbox = versions("a", &facts);
    assert_eq!(sandbox.unread("diff old.kb new.kb --fail-on lost"), Some(1));
    assert_eq!(sandbox.unread("diff old.kb new.kb --outline --fail-on gained"), Some(1));
    assert_eq!(sandbox.unread("sync --init new.kb --limit 20000 --fail-on gained"), Some(1));
    assert_eq!(sandbox.unread("sync new.kb --limit 20000"), Some(0));
    sandbox.write("tests.kb", facts + "missing\n");
    assert_eq!(sandbox.unread("query -f tests.kb --require"), Some(1));
}

#[test]
fn require_makes_a_test_of_a_file() {
    let sandbox = Sandbox::holding(POLICY);
    sandbox.write("good.kb", "can(jo, read)\nmember(U, ops) => can(U, deploy)");
    sandbox.write("bad.kb", "can(jo, read)\ninterns: can(ia, read)");
    sandbox.line("query -f good.kb --require").ok();
    sandbox.line("query -f bad.kb").ok();
    sandbox.line("query -f bad.kb --require").exits(1).prints("no      interns").says("1 of 2");
}

#[test]
fn markdown_keeps_names_as_text() {
    let sandbox = versions("old", "'@all `x` <b>': '[a](b) ``' => c\n'*d*'");
    let report = sandbox.line("diff old.kb new.kb --format markdown").ok();
    let report = report.prints("**Incomparable**").prints("- `'*d*'` (`new.kb:2`)\n");
    report.prints("- ``` @all `x` <b>: '[a](b) ``' => c ``` (`new.kb:1`)\n");
}

/// Clauses over five atoms, each as the bits of its positive and of its negative literals.
type Cnf = Vec<(u32, u32)>;

fn follows(cnf: &Cnf, clause: (u32, u32)) -> bool {
    let holds =
        |model: u32, (positive, negative): (u32, u32)| model & positive | !model & negative != 0;
    (0..32)
        .filter(|&model| cnf.iter().all(|&own| holds(model, own)))
        .all(|model| holds(model, clause))
}

fn text(cnf: &Cnf) -> String {
    let line = |&(positive, negative): &(u32, u32)| {
        let signed = |bits: u32, sign| {
            (0..5).filter(move |n| bits >> n & 1 == 1).map(move |n| format!("{sign}p{n}"))
        };
        signed(positive, "").chain(signed(negative, "~")).collect::<Vec<_>>().join(" | ") + "\n"
    };
    cnf.iter().map(line).collect()
}

#[test]
fn fail_on_agrees_with_a_truth_table_or_says_that_it_cannot_tell() {
    let short =
        || (0..1024u32).filter(|bits| bits.count_ones() <= 2).map(|bits| (bits & 31, bits >> 5));
    for seed in 0..25 {
        let mut rng = SmallRng::seed_from_u64(seed);
        let mut clause = || {
            let atoms: u32 = (0..3).fold(0, |atoms, _| atoms | 1 << rng.random_range(0..5));
            let signs = rng.random_range(0..32);
            (atoms & signs, atoms & !signs)
        };
        let all: Cnf = (0..8).map(|_| clause()).collect();
        let (old, new) = (all[..7].to_vec(), all[seed as usize % 2..].to_vec());
        let gains = |from: &Cnf, to: &Cnf| short().any(|c| follows(to, c) && !follows(from, c));
        let differs = !all.iter().all(|&clause| follows(&old, clause) && follows(&new, clause));
        let truth =
            [("gained", gains(&old, &new)), ("lost", gains(&new, &old)), ("change", differs)];
        let sandbox = versions(&text(&old), &text(&new));
        sandbox.line("sync --init old.kb --allow-inconsistent").ok();
        for command in ["diff old.kb new.kb", "sync new.kb --dry-run --allow-inconsistent"] {
            for effort in [0, 1000] {
                let flags = format!("--fail-on gained,lost,change --effort {effort} --json");
                let told = sandbox.line(&format!("{command} {flags}")).json();
                for (what, happens) in truth {
                    let word = &told["fail_on"][what];
                    let right = word == if happens { "yes" } else { "no" };
                    assert!(
                        right || (effort == 0 && word == "unknown"),
                        "seed {seed}: {what}: {told}"
                    );
                }
            }
        }
    }
}
