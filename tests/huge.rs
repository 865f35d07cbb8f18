//! One huge clause gets right answers within the limits. Were a pass over it quadratic and without
//! a budget, these would run for hours.

use crate::support::Sandbox;

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(separator)
}

#[test]
fn a_long_cycle_keeps_the_id_of_the_first_format() {
    let sandbox = Sandbox::new();
    sandbox.write("cycle.kb", joined(3000, " | ", |i| format!("r(X{i},X{})", (i + 1) % 3000)));
    assert_eq!(
        sandbox.json(&["convert", "cycle.kb"])["id"],
        "933bc81bf38919d56fa6220c48bd263ad5394d7a43886ac61bf654c95d8b62de"
    );
}

#[test]
fn a_clause_too_large_for_the_model_still_counts() {
    let sandbox = Sandbox::new();
    let heads = joined(2500, " | ", |i| format!("p{i}(X{i},X{})", i + 1));
    let denials = joined(2499, "\n", |i| format!("~p{}(X,Y)", i + 1));
    sandbox.write("wide.kb", format!("{heads}\n{denials}\nq(a)\np0(X,Y) & q(X) => r(X)"));
    sandbox.line("add --init -f wide.kb --effort 1").ok();
    sandbox.line("query q(a) --effort 1").ok();
    assert_ne!(sandbox.json(&["query", "r(a)", "--effort", "1"])["answer"], "no");
    assert_eq!(sandbox.json(&["status"])["outline"]["status"], "partial");
}

#[test]
fn a_long_clause_of_equations_is_searched_within_the_budget() {
    let sandbox = Sandbox::new();
    sandbox.write("equations.kb", joined(3000, " | ", |i| format!("X{i} != c{i}")));
    let status = &sandbox.json(&["prove", "equations.kb", "--effort", "1"])["status"];
    assert!(status == "ResourceOut" || status == "Unsatisfiable", "{status}");
}
