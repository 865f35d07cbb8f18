//! `kbctl prove`.

use serde_json::json;

use crate::support::{Run, Sandbox};

const MORTALS: &str =
    "fof(men, axiom, ![X]: (man(X) => mortal(X))).\nfof(s, axiom, man(socrates)).\n";

/// Every model is infinite, and no ordering makes its consequences end.
const ENDLESS: &str = "
    cnf(a, axiom, t(i(i(X,Y),i(i(Y,Z),i(X,Z))))).
    cnf(b, axiom, ~t(i(X,Y)) | ~t(X) | t(Y)).
    cnf(c, axiom, ~t(X) | less(X,next(X))).
    cnf(d, axiom, ~t(X) | t(next(X))).
    cnf(e, axiom, ~less(X,Y) | ~less(Y,Z) | less(X,Z)).
    cnf(f, axiom, ~less(X,X)).";

fn prove(problem: &str, flags: &[&str]) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("problem.p", problem);
    sandbox.run(&[&["prove", "problem.p"], flags].concat())
}

#[test]
fn each_status_has_its_line() {
    for (more, status) in [
        ("fof(g, conjecture, mortal(socrates)).", "Theorem"),
        ("fof(g, conjecture, mortal(plato)).", "CounterSatisfiable"),
        (
            "fof(g, conjecture, man(socrates)). fof(h, conjecture, man(plato)).",
            "CounterSatisfiable",
        ),
        ("fof(e, axiom, plato = socrates). fof(g, conjecture, mortal(plato)).", "Theorem"),
        ("fof(n, axiom, ~mortal(socrates)). fof(g, conjecture, pigs_fly).", "ContradictoryAxioms"),
        ("cnf(g, negated_conjecture, ~mortal(socrates)).", "Unsatisfiable"),
        ("", "Satisfiable"),
    ] {
        let run = prove(&format!("{MORTALS}{more}"), &[]).ok();
        assert_eq!(run.lines(), [format!("% SZS status {status} for problem")], "{more}");
    }
}

#[test]
fn a_limit_exits_3_and_names_its_flag() {
    prove(ENDLESS, &["--effort", "1"]).exits(3).prints("ResourceOut").says("--effort");
    prove(ENDLESS, &["--timeout", "0.05"]).exits(3).prints("Timeout").says("--timeout");
    prove(ENDLESS, &["--max-memory", "100k"]).exits(3).prints("ResourceOut").says("--max-memory");
}

#[test]
fn json_has_the_status_and_the_limit() {
    let decided = json!({"file": "problem.p", "status": "Satisfiable"});
    assert_eq!(prove(MORTALS, &["--json"]).ok().json(), decided);
    assert_eq!(prove(ENDLESS, &["--json", "--effort", "1"]).json()["stopped_by"], "effort");
}

#[test]
fn bad_input_has_no_status() {
    assert_eq!(prove("fof(a, axiom, p &).", &[]).exits(2).says("problem.p").stdout, "");
}
