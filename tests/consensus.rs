//! The paper's examples under both calculi, as `docs/paper.md` gives them.

use serde_json::json;

use crate::support::{Sandbox, repository};

const FIRST: &str = "p(X,a) | ~q(a,f(X))\n~p(b,a) | r(b,Z)\n~r(X,f(a)) | q(Z,f(a))\n";
const LAST: &str = "q(Y)\n~r(f(X),b)\np(X) | r(Y,b) | ~q(Z)\n";
const ADDITION: &str = "~p(a) | ~q(Z)";

#[test]
fn the_first_example_has_seven_clauses_and_nine_primes() {
    let sandbox = Sandbox::holding(FIRST);
    let result = sandbox.json(&["consensus", "input.kb"]);
    let last =
        json!({"clause": "q(f(a),f(a)) | ~q(a,f(b))", "substitution": {"X": "b", "Z": "f(a)"}});
    assert_eq!(result["clauses"].as_array().unwrap()[6..], [last]);
    assert_eq!(sandbox.json(&["status"])["primes"], "9");
}

#[test]
fn only_the_complete_calculus_finds_the_last_examples_contradiction() {
    let sandbox = Sandbox::holding(LAST);
    let rounds = sandbox.run(&["consensus", "input.kb", "--add", ADDITION]).ok().stdout;
    let page = std::fs::read_to_string(repository().join("docs/paper.md")).unwrap();
    assert!(page.contains(&rounds[rounds.find("Adding").unwrap()..]), "{rounds}");
    sandbox.run(&["add", ADDITION]).exits(1);
}

#[test]
fn a_limit_is_named_and_exits_3() {
    let chain: String = (0..200).map(|i| format!("a{i} => a{}\n", i + 1)).collect();
    let run = Sandbox::new().pipe(&chain, &["consensus", "-", "--effort", "10", "--json"]);
    assert_eq!(run.exits(3).says("--effort").json()["stopped_by"], "effort");
}
