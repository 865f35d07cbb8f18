//! Stores and bundles of other releases: the frozen samples in `migrations/`, and newer ones.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::disk::{files, sandbox_with};
use crate::support::{Sandbox, repository};

fn assert_has_the_log(sandbox: &Sandbox, store: &str, format: u32) {
    let frozen =
        std::fs::read_to_string(repository().join(format!("migrations/{format}/log.jsonl")))
            .unwrap();
    let log = sandbox.run(&["log", "--all", "--json", "--store", store]).ok().objects();
    for (entry, line) in log.iter().zip(frozen.lines()) {
        let Value::Object(expected) = serde_json::from_str(line).unwrap() else { panic!("{line}") };
        expected.iter().for_each(|(key, value)| assert_eq!(&entry[key], value, "{key}"));
    }
    assert_eq!(log.len(), frozen.lines().count());
}

/// What `migrations/1/freeze` put in.
fn assert_is_the_sample(sandbox: &Sandbox, store: &str) {
    let run = |args: &[&str]| sandbox.run(&[args, &["--store", store]].concat());
    assert_has_the_log(sandbox, store, 1);
    run(&["query", "option0 => option40 & ~Electric", "--at", "v1"]).ok();
    run(&["query", "mortal(socrates)", "--at", "v1"]).exits(1);
    run(&["query", "mortal(socrates) & born(socrates, \"Athens\", 470)"]).ok();
    run(&["query", "even(s(s(s(s(zero)))))", "--at", "endless"]).ok();
    run(&["axioms"]).ok().prints("engine: Diesel => ~Electric").prints("car.kb:1");
    assert_eq!(run(&["status", "--json"]).ok().json()["outline"]["status"], "complete");
    run(&["diff", "v1", "v2", "--outline"]).ok().prints("mortal(socrates)");
    let audit = run(&["verify", "--deep", "--history", "--effort", "1", "--json"]).ok().json();
    assert_eq!((audit["confirmed"].as_u64(), audit["undecided"].as_u64()), (Some(5), Some(2)));
}

fn assert_takes_changes(sandbox: &Sandbox) {
    assert_eq!(sandbox.json(&["add", "?[Y]: man(Y)"])["committed"], false);
    sandbox.run(&["add", "option40 => Diesel", "man(plato)"]).ok();
    assert_eq!(sandbox.answer("(option3 => Diesel) & mortal(plato)"), "yes");
    sandbox.run(&["switch", "endless"]).ok();
    let found =
        |args: &[&str]| sandbox.json(args)["primes"].as_str().unwrap().parse::<u64>().unwrap();
    assert!(found(&["status"]) < found(&["resume", "--effort", "2"]));
    assert_eq!(sandbox.json(&["query", "b | c | e | f"])["by"], "subsumption");
}

#[test]
fn the_store_of_format_1_opens() {
    let sandbox = sandbox_with(&files(&repository().join("migrations/1/store")));
    let format = || {
        std::fs::read_to_string(sandbox.path(".kb/head"))
            .unwrap()
            .lines()
            .next()
            .unwrap()
            .to_owned()
    };
    assert_is_the_sample(&sandbox, ".kb");
    assert_eq!(format(), "kbctl store format 1");
    assert_takes_changes(&sandbox);
    assert_eq!(format(), "kbctl store format 2");
    sandbox.run(&["verify", "--deep", "--effort", "1"]).ok();
}

#[test]
fn migrating_keeps_every_id() {
    let sandbox = sandbox_with(&files(&repository().join("migrations/1/store")));
    assert_eq!(sandbox.json(&["migrate"])["previous_format"], 1);
    assert_eq!(sandbox.json(&["migrate"])["previous_format"], 2);
    assert_is_the_sample(&sandbox, ".kb");
}

#[cfg(unix)]
#[test]
fn a_store_that_may_not_be_written_is_read() {
    use std::os::unix::fs::MetadataExt;
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    const NOBODY: u32 = 65534;
    let stored = files(&repository().join("migrations/1/store"));
    let sandbox = sandbox_with(&stored);
    std::fs::copy(env!("CARGO_BIN_EXE_kbctl"), sandbox.path("kbctl")).unwrap();
    let chmod = |mode, path| {
        assert!(
            Command::new("chmod")
                .args(["-R", mode])
                .arg(sandbox.path(path))
                .status()
                .unwrap()
                .success()
        )
    };
    chmod("a+rX", ".");
    chmod("a-w", ".kb");
    let exit = |args: &[&str]| {
        // Through a shell, which waits for the copy to be closed in any process forked meanwhile.
        let mut command = Command::new("sh");
        command
            .args(["-c", r#"until ./kbctl --version; do sleep 0.1; done; ./kbctl "$@""#, "sh"])
            .args(args);
        // Permissions do not bind root.
        if sandbox.path("kbctl").metadata().unwrap().uid() == 0 {
            command.uid(NOBODY);
        }
        command
            .current_dir(sandbox.path("."))
            .env_remove("KBCTL_STORE")
            .output()
            .unwrap()
            .status
            .code()
    };
    let exits = [exit(&["query", "mortal(socrates)"]), exit(&["outline"]), exit(&["add", "p"])];
    chmod("u+w", ".kb");
    assert_eq!(exits, [Some(0), Some(0), Some(4)]);
    assert!(files(&sandbox.path(".kb")) == stored);
}

#[test]
fn the_store_and_the_bundle_of_format_2_open() {
    let (store, bundle) =
        (sandbox_with(&files(&repository().join("migrations/2/store"))), Sandbox::new());
    bundle
        .run(&["import", "--init", repository().join("migrations/2/sample.kbb").to_str().unwrap()])
        .ok();
    for sandbox in [store, bundle] {
        assert_has_the_log(&sandbox, ".kb", 2);
        sandbox.run(&["verify", "--deep", "--history", "--effort", "1"]).ok();
        assert_eq!(
            sandbox.run(&["ask", "paid(X), over(X, Y)"]).ok().lines(),
            ["paid(ia) & over(ia,jo)", "paid(ko) & over(ko,team(7))"]
        );
        sandbox.run(&["why", "room('Desk 8', 8)"]).ok().prints("room.csv:8");
        sandbox.run(&["query", "hand(X) => limb(X)"]).ok().prints("yes");
        assert_eq!(
            sandbox.json(&["add", "over(jo, ko)"])["outline_changes"]["gained"]["count"],
            "6"
        );
        assert_eq!(
            sandbox.json(&["retract", "over(ia, jo)"])["outline_changes"]["lost"]["count"],
            "5"
        );
        assert_eq!(
            sandbox.json(&["add", "--effort", "1", "fresh => x1"])["outline"]["status"],
            "complete"
        );
        sandbox.run(&["verify", "--deep", "--effort", "1"]).ok();
    }
}

/// A stored model is amended by today's translation of its rules, which must be the one that made it.
#[test]
fn the_models_of_format_2_can_lose_any_axiom_and_get_it_back() {
    assert_can_lose_any_axiom("rules", 28);
    assert_can_lose_any_axiom("equal", 5);
}

fn assert_can_lose_any_axiom(branch: &str, count: usize) {
    let sandbox = sandbox_with(&files(&repository().join("migrations/2/store")));
    let outline = || sandbox.run(&["outline", "--format", "kb"]).ok().stdout;
    let members = |text: String| BTreeSet::from_iter(text.lines().map(str::to_owned));
    sandbox.run(&["switch", branch]).ok();
    sandbox.run(&["tag", "frozen"]).ok();
    let (whole, axioms) = (members(outline()), sandbox.run(&["axioms", "--json"]).ok().objects());
    assert_eq!(axioms.len(), count);
    for axiom in axioms {
        let text = axiom["axiom"].as_str().unwrap();
        sandbox.run(&["retract", axiom["id"].as_str().unwrap(), "--effort", "20"]).ok();
        sandbox.run(&["verify", "--deep", "--effort", "20"]).ok();
        sandbox.run(&["add", text, "--effort", "20"]).ok();
        assert_eq!(members(outline()), whole, "{text}");
        sandbox.run(&["restore", "frozen"]).ok();
    }
}

#[test]
fn the_feature_model_and_the_ontologies_of_format_2_keep_their_meaning() {
    let sandbox = sandbox_with(&files(&repository().join("migrations/2/store")));
    sandbox.run(&["query", "'Egg'(X) => 'Mortal'(X)", "--at", "rules"]).ok();
    sandbox.run(&["query", "Wire", "--at", "lamp"]).exits(1);
    sandbox.run(&["query", "Wire", "--at", "beyond"]).exits(3);
    let overview = sandbox.run(&["outline", "--at", "lamp", "--format", "text"]);
    overview.ok().prints("2 false-optional features");
}

#[test]
fn the_bundle_of_format_1_opens() {
    let (sandbox, bundle) = (Sandbox::new(), repository().join("migrations/1/sample.kbb"));
    assert_is_the_sample(&sandbox, bundle.to_str().unwrap());
    sandbox.run(&["import", "--init", bundle.to_str().unwrap()]).ok();
    assert_takes_changes(&sandbox);
}

#[test]
fn a_newer_store_is_refused_untouched() {
    let mut stored = files(&repository().join("migrations/1/store"));
    stored.insert("head".into(), b"kbctl store format 999\nwhatever it holds\n".into());
    let sandbox = sandbox_with(&stored);
    let commands: [&[&str]; 6] = [
        &["status"],
        &["init"],
        &["add", "--init", "p"],
        &["gc"],
        &["migrate"],
        &["verify", "--repair"],
    ];
    for command in commands {
        sandbox.run(command).exits(4).says("format 999").says("newer");
    }
    assert!(files(&sandbox.path(".kb")) == stored);
}
