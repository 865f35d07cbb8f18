//! The paper's examples under both calculi, as `docs/paper.md` gives them.

use serde_json::{Value, json};

use crate::support::{Sandbox, repository};

const ADDITION: &str = "~p(a) | ~q(Z)";

fn example(name: &str) -> Sandbox {
    let path = repository().join(format!("examples/paper/{name}.kb"));
    Sandbox::holding(&std::fs::read_to_string(path).unwrap())
}

#[test]
fn the_first_example_has_seven_clauses_and_nine_primes() {
    let sandbox = example("first");
    let result = sandbox.json(&["consensus", "input.kb"]);
    let clauses = result["clauses"].as_array().unwrap();
    let last = json!({
        "clause": "q(f(a),f(a)) | ~q(a,f(b))",
        "substitution": {"X": "b", "Z": "f(a)"},
        "number": 7,
        "parents": [3, 4],
    });
    assert_eq!(clauses[6..], [last]);
    let parents = Value::from_iter(clauses.iter().map(|clause| clause["parents"].clone()));
    assert_eq!(parents, json!([[], [], [], [1, 2], [1, 3], [2, 3], [3, 4]]));
    assert_eq!(sandbox.json(&["status"])["primes"], "9");
}

#[test]
fn the_first_example_refuses_the_pair_that_the_paper_does() {
    let result = example("first").json(&["consensus", "input.kb"]);
    let refused = result["steps"][0]["rounds"][1]["refused"].as_array().unwrap();
    let composed = json!([{"X": "b"}, {"X": "b", "Z": "f(a)"}]);
    assert!(
        refused.contains(&json!({"pair": [1, 6], "unifier": {"X": "b"}, "composed": composed}))
    );
}

#[test]
fn only_the_complete_calculus_finds_the_last_examples_contradiction() {
    let sandbox = example("last");
    let run = sandbox.run(&["consensus", "input.kb", "--add", ADDITION]).ok();
    run.prints("refused: C2 and C8 under [Z/f(X)]").prints("changes nothing: 5 clauses");
    sandbox.run(&["add", ADDITION]).exits(1);
}

#[test]
fn the_examples_of_one_step_end_as_in_the_paper() {
    let clauses = |name| example(name).json(&["consensus", "input.kb"])["clauses"].take();
    assert_eq!(clauses("consensus")[2]["clause"], "r(b,X) | r(a,b)");
    let kept =
        json!({"clause": "~r(X,f(a)) | ~p(Y)", "substitution": {}, "number": 1, "parents": []});
    assert_eq!(clauses("subsumption"), json!([kept]));
}

#[test]
fn a_limit_is_named_and_exits_3() {
    let chain: String = (0..200).map(|i| format!("a{i} => a{}\n", i + 1)).collect();
    let run = Sandbox::new().pipe(&chain, &["consensus", "-", "--effort", "10", "--json"]);
    assert_eq!(run.exits(3).says("--effort").json()["stopped_by"], "effort");
}
