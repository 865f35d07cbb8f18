//! Stores and bundles of other releases: the frozen samples in `migrations/`, and newer ones.

use serde_json::Value;

use crate::disk::{files, sandbox_with};
use crate::support::{Sandbox, repository};

/// What `migrations/1/freeze` put in.
fn assert_is_the_sample(sandbox: &Sandbox, store: &str) {
    let run = |args: &[&str]| sandbox.run(&[args, &["--store", store]].concat());
    let frozen = std::fs::read_to_string(repository().join("migrations/1/log.jsonl")).unwrap();
    let log = run(&["log", "--all", "--json"]).ok().objects();
    for (entry, line) in log.iter().zip(frozen.lines()) {
        let Value::Object(expected) = serde_json::from_str(line).unwrap() else { panic!("{line}") };
        expected.iter().for_each(|(key, value)| assert_eq!(&entry[key], value, "{key}"));
    }
    assert_eq!(log.len(), frozen.lines().count());
    run(&["query", "option0 => option40 & ~Electric", "--at", "v1"]).ok();
    run(&["query", "mortal(socrates)", "--at", "v1"]).exits(1);
    run(&["query", "mortal(socrates) & born(socrates, \"Athens\", 470)"]).ok();
    run(&["query", "even(s(s(s(s(zero)))))", "--at", "endless"]).ok();
    run(&["axioms"]).ok().prints("engine: Diesel => ~Electric").prints("car.kb:1");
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
    assert_eq!(sandbox.json(&["migrate"])["previous_format"], 1);
    assert_is_the_sample(&sandbox, ".kb");
    assert_takes_changes(&sandbox);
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
