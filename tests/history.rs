//! Looking at versions, naming them, combining them, and carrying them elsewhere.

use serde_json::{Value, json};

use crate::support::Sandbox;

/// Runs each line as a command that must succeed. Its words are split at spaces.
fn script(sandbox: &Sandbox, lines: &[&str]) {
    for line in lines {
        sandbox.run(&line.split(' ').collect::<Vec<_>>()).ok();
    }
}

fn axioms(sandbox: &Sandbox, revision: &str) -> Vec<String> {
    let listed = sandbox.run(&["axioms", "--json", "--at", revision]).ok().objects();
    let mut texts = Vec::from_iter(listed.iter().map(|a| a["axiom"].as_str().unwrap().to_owned()));
    texts.sort();
    texts
}

fn head(sandbox: &Sandbox) -> Value {
    sandbox.json(&["status"])["snapshot"].clone()
}

#[test]
fn log_lists_each_version_with_its_names() {
    let sandbox = Sandbox::new();
    script(&sandbox, &["add --init a=>b -m first", "tag v1", "add b=>c -m \u{1b}[2Jsecond"]);
    let log = sandbox.run(&["log", "--json"]).ok().objects();
    let column = |key: &str| Value::from_iter(log.iter().map(|entry| entry[key].clone()));
    assert_eq!(column("message"), json!(["\u{1b}[2Jsecond", "first", "init"]));
    assert_eq!(column("primes"), json!(["3", "1", "0"]));
    assert_eq!(
        (column("tags"), column("branches")),
        (json!([[], ["v1"], []]), json!([["main"], [], []]))
    );
    assert_eq!(log[0]["parents"], json!([log[1]["snapshot"]]));
    let text = sandbox.run(&["log", "-n", "2"]).ok().prints("(HEAD -> main)").prints("(tag: v1)");
    assert!(text.lines().len() == 4 && !text.stdout.contains('\u{1b}'));
    assert_eq!(sandbox.run(&["log", "--at", "v1", "--json"]).objects().len(), 2);
}

#[test]
fn show_takes_a_revision_or_the_id_of_a_clause_an_axiom_or_a_prime() {
    let sandbox = Sandbox::holding("rule: man(X) => mortal(X) & animal(X)\nman(socrates)");
    let rule = sandbox.run(&["axioms", "--json"]).objects()[1]["id"].as_str().unwrap().to_owned();
    assert_eq!(sandbox.json(&["show", &rule[..8]])["clauses"].as_array().unwrap().len(), 2);
    let id_of =
        |clause| Sandbox::holding(clause).json(&["axioms"])["id"].as_str().unwrap().to_owned();
    sandbox.run(&["show", &id_of("mortal(Y) | ~man(Y)")]).ok().prints("rule: man(X)");
    let prime = sandbox.json(&["show", &id_of("animal(socrates)")]);
    assert_eq!((&prime["clauses"], &prime["axioms"]), (&json!(["animal(socrates)"]), &json!([])));
    sandbox.run(&["show", &id_of("other")]).exits(2).says("no clause or axiom");

    script(&sandbox, &["retract rule -m gone"]);
    sandbox.run(&["show"]).ok().prints("    gone").prints("  - rule: man(X)");
    assert_eq!(sandbox.json(&["show", "HEAD~1"])["added"].as_array().unwrap().len(), 2);
}

#[test]
fn names_are_made_listed_and_deleted() {
    let sandbox = Sandbox::holding("a");
    script(&sandbox, &["add b", "tag old HEAD~1", "branch side --at old", "switch side", "add c"]);
    assert_eq!([axioms(&sandbox, "main"), axioms(&sandbox, "HEAD")], [["a", "b"], ["a", "c"]]);
    sandbox.run(&["branch"]).ok().prints("  main").prints("* side");
    assert_eq!(sandbox.json(&["tag"])["name"], "old");
    sandbox.run(&["tag", "side"]).exits(2).says("already a branch");
    sandbox.run(&["tag", "a~b"]).exits(2).says("cannot be a name");
    sandbox.run(&["switch", "old"]).exits(2).says("is a tag");
    sandbox.run(&["switch", "absent"]).exits(2);
    sandbox.run(&["branch", "-d", "side"]).exits(2).says("current branch");
    sandbox.run(&["branch", "-d", "old"]).exits(2).says("kbctl tag --delete old");
    script(&sandbox, &["tag -d old", "branch -d main"]);
    sandbox.run(&["status", "--at", "old"]).exits(2).says("names no snapshot");
}

#[test]
fn restore_makes_a_new_snapshot_and_keeps_the_history() {
    let sandbox = Sandbox::holding("a => b");
    let before = sandbox.json(&["status"]);
    script(&sandbox, &["add a", "restore HEAD~1"]);
    let after = sandbox.json(&["status"]);
    assert!(
        after["fingerprint"] == before["fingerprint"] && after["snapshot"] != before["snapshot"]
    );
    assert_eq!(axioms(&sandbox, "HEAD~1"), ["a", "a => b"]);
    for idle in [&["restore", "HEAD~2"][..], &["restore", "HEAD~1", "--dry-run"]] {
        let result = sandbox.json(idle);
        assert_eq!(
            (&result["committed"], head(&sandbox)),
            (&json!(false), after["snapshot"].clone())
        );
    }
    script(&sandbox, &["add b=>c"]);
    assert_eq!([sandbox.answer("a => c"), sandbox.answer("b")], ["yes", "no"]);
}

#[test]
fn merge_takes_both_sides_additions_and_retractions() {
    let sandbox = Sandbox::holding("kept\nours\ntheirs");
    script(
        &sandbox,
        &["switch -c side", "retract theirs", "add a=>b", "switch main", "retract ours"],
    );
    script(&sandbox, &["add b=>c"]);
    let before = head(&sandbox);
    sandbox.run(&["merge", "side", "--dry-run"]).ok().prints("Dry run");
    assert_eq!(head(&sandbox), before);
    script(&sandbox, &["merge side"]);
    assert_eq!(axioms(&sandbox, "HEAD"), ["a => b", "b => c", "kept"]);
    assert_eq!(sandbox.answer("a => c"), "yes");
    assert_eq!(sandbox.json(&["show"])["parents"][0], before);
    assert_eq!(sandbox.json(&["merge", "side"])["committed"], false);

    let merged = head(&sandbox);
    script(&sandbox, &["switch side"]);
    let moved = sandbox.json(&["merge", "main"]);
    assert_eq!((&moved["fast_forward"], &moved["axioms_added"]), (&json!(true), &json!(1)));
    sandbox.run(&["log", "-n", "1"]).ok().prints("; merges ");
    assert_eq!(head(&sandbox), merged);
}

#[test]
fn merge_carries_a_new_label_and_warns_of_rival_ones() {
    let sandbox = Sandbox::holding("old: a => b\nr: c");
    sandbox.write("theirs.kb", "renamed: a => b\nr: d");
    script(&sandbox, &["switch -c side", "sync theirs.kb", "switch main", "retract r", "add r:e"]);
    sandbox.run(&["merge", "side"]).ok().says("labelled `r`");
    sandbox.run(&["axioms"]).ok().prints("renamed: a => b").prints("r: d").prints("r: e");
}

#[test]
fn a_folder_of_the_users_is_neither_taken_over_nor_called_damaged() {
    let sandbox = Sandbox::new();
    sandbox.write("notes/head", "a head of lettuce");
    sandbox.run(&["init", "--store", "notes"]).exits(2).says("not an empty folder");
    sandbox.run(&["verify", "--repair", "--store", "notes"]).exits(4).says("no store");
    assert_eq!(std::fs::read_dir(sandbox.path("notes")).unwrap().count(), 1);
    script(&sandbox, &["init --store project/.kb"]);
    sandbox.run(&["status", "--store", "project"]).exits(4).says("there is one at project");
    sandbox.run(&["add", "--init", "a", "--store", "project"]).exits(2);
    sandbox.run(&["status", "--bundle", "absent.kbb"]).exits(4).says("no bundle");
}

#[test]
fn a_contradictory_merge_is_refused_with_the_axioms_in_conflict() {
    let sandbox = Sandbox::holding("bystander\nrule: a => b");
    script(
        &sandbox,
        &["branch side", "branch broken", "add ours:a", "switch side", "add theirs:~b"],
    );
    let before = head(&sandbox);
    let refusal =
        sandbox.run(&["merge", "main"]).exits(1).says("rule:").says("ours:").says("theirs:");
    assert!(!refusal.stderr.contains("bystander"));
    assert_eq!(head(&sandbox), before);
    script(&sandbox, &["merge main --allow-inconsistent", "switch broken"]);
    sandbox.run(&["merge", "side"]).exits(1);
}

#[test]
fn a_bundle_carries_history_to_another_store() {
    let sandbox = Sandbox::holding("man(X) => mortal(X)");
    script(&sandbox, &["tag v1", "switch -c greek", "add man(socrates)", "export all.kbb"]);
    script(&sandbox, &["export v1.kbb --at v1", "import all.kbb --init --store copy"]);
    let log = |store| sandbox.run(&["log", "--all", "--json", "--store", store]).ok().stdout;
    assert!(log("copy") == log(".kb") && log("all.kbb") == log(".kb"));
    assert_eq!(log("v1.kbb").lines().count(), 2);
    script(&sandbox, &["verify --deep --store all.kbb", "add man(plato) --store copy"]);
    script(&sandbox, &["query mortal(plato)&mortal(socrates) --store copy"]);

    script(&sandbox, &["add --init man(zeno) --store other"]);
    sandbox.run(&["import", "v1.kbb", "--store", "other"]).ok().says("kbctl merge v1/main");
    sandbox.run(&["query", "mortal(zeno)", "--store", "other"]).exits(1);
    script(&sandbox, &["merge v1/main --store other", "query mortal(zeno) --store other"]);
}

#[test]
fn a_bad_bundle_or_target_changes_nothing() {
    let sandbox = Sandbox::holding("a => b");
    script(&sandbox, &["export good.kbb", "export good.kbb"]);
    let (good, before) = (std::fs::read(sandbox.path("good.kbb")).unwrap(), head(&sandbox));
    sandbox.write("cut.kbb", &good[..good.len() - 1]);
    sandbox.run(&["import", "cut.kbb"]).exits(2).says("cut.kbb").says("damaged or cut short");
    sandbox.run(&["import", "input.kb"]).exits(2).says("input.kb");
    sandbox.run(&["import", "absent.kbb"]).exits(2).says("absent.kbb");
    sandbox.run(&["verify", "--store", "cut.kbb"]).exits(4);
    sandbox.run(&["export", "input.kb"]).exits(2).says("--force");
    sandbox.run(&["export", "absent/x.kbb"]).exits(2);
    sandbox.run(&["export", ".kb"]).exits(2).says("not a plain file");
    assert_eq!(std::fs::read(sandbox.path("input.kb")).unwrap(), b"a => b");
    assert_eq!(head(&sandbox), before);
}

#[test]
fn gc_gives_back_what_no_name_leads_to() {
    let sandbox = Sandbox::holding("a => b");
    sandbox.write("facts.kb", (0..60_000).map(|i| format!("fact(c{i})\n")).collect::<String>());
    script(&sandbox, &["switch -c large", "add -f facts.kb", "switch main"]);
    let kept = sandbox.json(&["gc"]);
    script(&sandbox, &["query fact(c77) --at large", "branch -d large"]);
    let dropped = sandbox.json(&["gc"]);
    let bytes = |report: &Value| report["bytes_after"].as_u64().unwrap();
    assert!(bytes(&dropped) * 3 < bytes(&kept), "{kept} {dropped}");
    let sound = sandbox.json(&["verify", "--deep", "--history"]);
    assert_eq!((&sound["snapshots"], &sound["confirmed"]), (&json!(2), &json!(2)));
}
