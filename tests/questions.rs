//! `query`, `primes`, `axioms`, `ask`, `why` and `abduce`.

use std::io::{BufRead, BufReader};

use serde_json::json;

use crate::support::{Run, Sandbox};

/// Forty options, each needing two others, of which one must be chosen: 3⁴⁰ + 80 primes.
fn huge_model() -> String {
    let needs: String = (0..40).map(|i| format!("g{i} => x{i} & y{i}\n")).collect();
    needs + &(0..40).map(|i| format!("g{i}")).collect::<Vec<_>>().join(" | ")
}

#[test]
fn a_query_exits_by_its_answer() {
    let sandbox = Sandbox::holding("man(X) => mortal(X)\nman(socrates)");
    let yes = sandbox.run(&["query", "mortal(socrates)", "--json"]).ok().json();
    assert_eq!(
        [&yes["by"], &yes["subsumed_by"]],
        [&json!("subsumption"), &json!(["mortal(socrates)"])]
    );
    assert_eq!(sandbox.json(&["query", "?[X]: mortal(X)"])["by"], "search");
    sandbox.run(&["query", "mortal(X)"]).exits(1).prints("no");
    sandbox.run(&["query", "?[X]: ~mortal(X)", "--effort", "0"]).exits(3).prints("--effort");
    sandbox.run(&["query", "mortal(socrates)", "--at", "HEAD~1"]).exits(1);
}

#[test]
fn a_file_of_queries_gets_a_line_each() {
    let sandbox = Sandbox::holding("a => b");
    let run = sandbox.pipe("a => b\n% a comment\nb => a\n", &["query", "-f", "-"]).ok();
    assert_eq!(run.lines(), ["yes     a => b", "no      b => a"]);
    sandbox.run(&["query", "a. b."]).exits(2).says("one formula");
}

#[test]
fn an_unknown_symbol_draws_a_warning_with_the_near_name() {
    let sandbox = Sandbox::holding("mortal(socrates)");
    sandbox.run(&["query", "mortel(socrates)"]).exits(1).says("did you mean `mortal`");
    sandbox.run(&["query", "mortal(socrates, socrates)"]).exits(1).says("1 argument");
    sandbox.run(&["primes", "--with", "Socrates"]).ok().says("did you mean `socrates`");
}

#[test]
fn a_ground_no_shows_a_counter_model() {
    assert_eq!(
        Sandbox::holding("a => b\np(X) => q(X)").json(&["query", "b => a", "--model"])["model"],
        json!(["~a", "b"])
    );
}

#[test]
fn a_huge_set_of_primes_is_counted_filtered_and_streamed() {
    let sandbox = Sandbox::holding(&huge_model());
    assert_eq!(
        sandbox.json(&["status"])["by_length"],
        json!({"2": "80", "40": 3u64.pow(40).to_string()})
    );
    assert_eq!(sandbox.run(&["primes", "--max-len", "2"]).lines().len(), 80);
    assert_eq!(sandbox.run(&["primes", "--over", "g0,x0,x1"]).lines().len(), 1);
    assert_eq!(
        sandbox.json(&["primes", "--with", "x0", "--count"])["primes"],
        (3u64.pow(39) + 1).to_string()
    );
    sandbox.run(&["primes", "--limit", "100", "--format", "dimacs"]).ok().prints("p cnf 120 100\n");

    let mut child = sandbox.command(&["primes"]).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(500).count(), 500);
    assert_eq!(Run::from(child.wait_with_output().unwrap()).ok().stderr, "");
}

#[test]
fn short_primes_are_exact_on_a_partial_snapshot() {
    let sandbox = Sandbox::new();
    sandbox
        .run(&["add", "--init", "--effort", "0", "a => b", "b => c", "c | d | e", "d | ~e"])
        .ok()
        .says("partial");
    let short = sandbox.json(&["primes", "--max-len", "2", "--count"]);
    assert_eq!([&short["status"], &short["primes"]], ["complete", "5"]);
}

#[test]
fn axioms_keep_their_label_source_and_variable_names() {
    let axiom = Sandbox::holding("\nrule: man(Who) => mortal(Who)").json(&["axioms"]);
    assert_eq!(
        [&axiom["label"], &axiom["axiom"], &axiom["file"]],
        ["rule", "man(Who) => mortal(Who)", "input.kb"]
    );
    assert_eq!(axiom["line"], 2);
}

#[test]
fn ask_says_whether_its_list_is_complete() {
    let sandbox = Sandbox::holding(
        "e(a, b). e(b, c).\ne(X, Y) & e(Y, Z) => e(X, Z)\nnat(z0)\nnat(X) => nat(s(X))",
    );
    assert_eq!(
        sandbox.json(&["ask", "e(a, X)"]),
        json!({
            "instances": ["e(a,b)", "e(a,c)"],
            "bindings": [{"X": "b"}, {"X": "c"}],
            "count": "2",
            "unnamed": false,
            "complete": true,
        })
    );
    assert_eq!(sandbox.json(&["ask", "e(_, X), e(X, _)"])["bindings"], json!([{"X": "b"}]));
    sandbox.run(&["ask", "e(c, X)"]).exits(1);
    sandbox
        .run(&["ask", "nat(X)", "--effort", "5"])
        .exits(3)
        .prints("nat(s(z0))")
        .says("may be more");
    sandbox.run(&["ask", "e(a, X) | e(X, a)"]).exits(2).says("not an atom");
}

#[test]
fn a_proof_in_tptp_reads_back_as_a_contradiction() {
    let sandbox = Sandbox::holding("'it\\'s': p(X) => q(X)\np(a)\nr");
    let proof =
        sandbox.run(&["why", "q(a)", "--format", "tptp"]).ok().prints("file('input.kb', 'it\\'s')");
    assert_eq!(
        sandbox.pipe(&proof.stdout, &["compile", "-", "--json"]).json()["status"],
        "inconsistent"
    );
    sandbox.run(&["why", "q(b)"]).exits(1);
}

#[test]
fn names_stay_text_in_a_picture() {
    let sandbox = Sandbox::holding(r#"'a"]; x -> y [label="\\N&lt;'"#);
    let picture = sandbox.run(&["why", r#"'a"]; x -> y [label="\\N&lt;'"#, "--format", "dot"]).ok();
    picture.prints(r#"[label="'a\"]; x -> y [label=\"\\\\N&amp;lt;'\naxiom input.kb:1""#);
}

#[test]
fn abduce_leaves_out_what_contradicts_the_axioms() {
    let sandbox = Sandbox::holding("rain => wet\nsprinkler & summer => wet\nflood => wet\n~flood");
    let found = sandbox.json(&["abduce", "wet", "--over", "rain,sprinkler,summer,flood"]);
    let lengths: Vec<_> = found["explanations"]
        .as_array()
        .unwrap()
        .iter()
        .map(|e| e.as_array().unwrap().len())
        .collect();
    assert_eq!(
        (lengths, &found["explanations"][0][0], &found["complete"]),
        (vec![1, 2], &json!("rain"), &json!(true))
    );
    sandbox.run(&["abduce", "flood"]).exits(1);
    sandbox.run(&["abduce", "~flood"]).ok().prints("$true");
    assert_eq!(sandbox.json(&["abduce", "wet", "--limit", "1"])["complete"], false);
}

#[test]
fn ask_tells_of_an_individual_without_a_name() {
    Sandbox::holding("?[X]: owner(X, plan)")
        .run(&["ask", "owner(Who, plan)"])
        .exits(1)
        .says("do not name");
}

#[test]
fn ask_joins_atoms_hides_variables_counts_and_writes_a_table() {
    let sandbox = Sandbox::holding(
        "heads(ana, 'R&D'). heads(bo, '=1+1'). chair(cy). large('R&D').
         chair(X) => ?[Y]: heads(X, Y)",
    );
    let ask = |args: &[&str]| sandbox.run(&[&["ask"], args].concat()).ok();
    assert_eq!(ask(&["heads(X, Y), large(Y)"]).lines(), ["heads(ana,'R&D') & large('R&D')"]);
    assert_eq!(ask(&["heads(X, Y)", "--format", "csv"]).lines(), ["X,Y", "ana,R&D", "bo,'=1+1"]);
    assert_eq!(ask(&["heads(X, Y)", "--count"]).says("do not name").lines(), ["2"]);
    assert_eq!(ask(&["exists Y: heads(X, Y)", "--count"]).lines(), ["3"]);
    let first = ask(&["exists Y: heads(X, Y)", "--limit", "1", "--json"]).json();
    assert_eq!([&first["bindings"], &first["complete"]], [&json!([{"X": "ana"}]), &json!(false)]);
}

#[test]
fn why_derives_a_fact_with_a_step_for_each_firing() {
    let sandbox =
        Sandbox::holding("e(a, b). e(b, c). e(x, y).\nstep: e(X, Y) & e(Y, Z) => e(X, Z)");
    let steps = sandbox.json(&["why", "e(a, c)"])["derivation"].as_array().unwrap().clone();
    let facts: Vec<_> = steps.iter().map(|step| step["fact"].as_str().unwrap()).collect();
    assert_eq!(facts, ["e(a,b)", "e(b,c)", "e(a,c)"]);
    assert_eq!(
        [&steps[2]["premises"], &steps[2]["axiom"]["label"]],
        [&json!([1, 2]), &json!("step")]
    );
}

#[test]
fn a_failed_query_with_a_free_variable_points_to_ask() {
    let sandbox = Sandbox::holding("man(socrates). wise(socrates).");
    let run = sandbox.run(&["query", "man(X) & wise(X)"]).exits(1);
    run.says("means \"for all\"").says("`kbctl ask 'man(X) & wise(X)'`");
    assert!(!sandbox.run(&["query", "man(X) => wise(X)"]).exits(1).stderr.contains("ask"));
}

#[test]
fn the_picture_of_a_proof_clips_long_names() {
    let name = "n".repeat(20_000);
    let sandbox = Sandbox::holding(&format!("p({name}). p(X) => q(X). {name} | r. ~{name}."));
    for goal in ["r".to_owned(), format!("q({name})")] {
        let picture = sandbox.run(&["why", &goal, "--format", "dot"]).ok().prints("nnn...");
        assert!(picture.lines().iter().all(|line| line.len() < 400));
    }
}
