//! What kbctl writes for other programs. Where E and Graphviz are installed, they judge it too.

use std::process::Command;

use crate::support::{Run, Sandbox};

/// What `program` makes of `text`, if it is installed.
fn judged(sandbox: &Sandbox, program: &str, flags: &[&str], text: &str) -> Option<Run> {
    sandbox.write("judged", text);
    Command::new(program).args(flags).arg(sandbox.path("judged")).output().ok().map(Run::from)
}

#[test]
fn a_proof_starts_from_the_formulas_as_stated() {
    let sandbox = Sandbox::holding("some: exists X: p(X)\n~p(X) | q");
    let run = sandbox.line("why q --format tptp").ok();
    assert_eq!(
        run.lines()[..3],
        [
            "% SZS status Theorem",
            "% SZS output start CNFRefutation",
            "fof(f1, axiom, ?[X]: p(X), file('input.kb', 'some')).",
        ]
    );
    let skolemised = run.stdout.lines().find(|line| line.contains("p(sk1_")).unwrap();
    assert!(
        skolemised.ends_with("inference(clausify, [status(esa)], [f1])).")
            && skolemised.contains("plain")
    );
    let run = run
        .prints("axiom, ~p(X) | q, file('input.kb', line_2)).")
        .prints("fof(goal, conjecture, q).");
    judged(&sandbox, "eprover", &["--cnf"], &run.stdout).map(Run::ok);
    assert_eq!(
        sandbox.line("why r --format tptp").exits(1).stdout,
        "% SZS status CounterSatisfiable\n"
    );
    sandbox.line("add ~q --allow-inconsistent").ok();
    sandbox.line("why $false --format tptp").ok().prints("% SZS status Unsatisfiable\n");
}

#[test]
fn one_name_in_several_uses_is_written_as_several() {
    let sandbox = Sandbox::holding("p(p)\np(X) => p(X, a)\np(X, Y) => p");
    let lines =
        ["axioms", "primes", "outline", "convert input.kb", "compile input.kb --print", "why p"];
    for line in lines {
        let run = sandbox.line(&format!("{line} --format tptp")).ok().prints("'p/predicate/2'(");
        judged(&sandbox, "eprover", &["--cnf"], &run.stdout).map(Run::ok);
    }
    sandbox.write("back.p", sandbox.line("primes --format tptp").stdout);
    assert_eq!(sandbox.json(&["diff", "HEAD", "back.p"])["relation"], "equivalent");
}

#[test]
fn no_label_is_too_long_for_graphviz() {
    let name = |n: usize| format!("'{n}{}'", "&".repeat(9000));
    let cycle: String =
        (0..30).map(|n| format!("{} => {}\n", name(n), name((n + 1) % 30))).collect();
    let sandbox = Sandbox::holding(&format!("{cycle}{0}(a)\n{0}(X) => q(X)\n", name(0)));
    let goal = format!("{} => {}", name(0), name(2));
    for args in [&["why", &goal][..], &["why", "q(a)"], &["outline"]] {
        let run = sandbox.run(&[args, &["--format", "dot"]].concat()).ok().prints("&amp;");
        assert!(run.stdout.lines().all(|line| line.len() < 16_384));
        judged(&sandbox, "dot", &["-Tcanon"], &run.stdout).map(Run::ok);
    }
}
