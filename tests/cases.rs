//! Small inputs with their right answers, most of them faults that other reasoners have had.

use std::collections::BTreeSet;

use kbctl_core::{Axiom, Id, Reader};

use crate::support::{Sandbox, answers};

fn ids(text: &str) -> BTreeSet<Id> {
    Reader::default().read_str(text).unwrap().axioms().iter().map(Axiom::id).collect()
}

/// The primes of `text` are its own clauses less `lost`, and `gained`.
#[track_caller]
fn gains(text: &str, gained: &str, lost: &str) {
    has_primes(text, &(&ids(text) - &ids(lost)) | &ids(gained));
}

#[track_caller]
fn has_primes(text: &str, primes: BTreeSet<Id>) {
    let printed = Sandbox::new().pipe(text, &["compile", "-", "--print", "--format", "tptp"]).ok();
    assert_eq!(ids(&printed.stdout), primes, "{printed:#?}");
}

#[track_caller]
fn has_status(text: &str, status: &str) {
    assert_eq!(Sandbox::new().pipe(text, &["compile", "-", "--json"]).json()["status"], status);
}

#[test]
fn the_papers_first_example_has_nine_primes() {
    let text = "p(X,a) | ~q(a,f(X))\n~p(b,a) | r(b,Z)\n~r(X,f(a)) | q(Z,f(a))";
    let derived = "r(b,Z) | ~q(a,f(b))\nq(Z,f(a)) | ~p(b,a)\np(a,a) | ~p(b,a)\n\
                   p(a,a) | ~q(a,f(b))\np(a,a) | ~r(X,f(a))\nq(Z,f(a)) | ~q(a,f(b))";
    gains(text, derived, "");
}

#[test]
fn the_papers_last_example_becomes_inconsistent() {
    let text = "q(Y)\n~r(f(X),b)\np(X) | r(Y,b) | ~q(Z)\n";
    has_primes(text, ids("q(Y)\n~r(f(X),b)\np(X)"));
    answers(text, &["p(c)", "p(X)", "s | ~s"], &["r(a,b)"]);
    has_status(&format!("{text}~p(a) | ~q(Z)"), "inconsistent");
}

#[test]
fn a_subsumed_factor_is_needed_but_is_no_prime() {
    has_status("p(X,Y) | p(Y,X)\n~p(X,Y) | ~p(Y,X)", "inconsistent");
    has_primes("p(X,Y) | p(Y,X)\np(a,a)\n~p(X,X) | q(X)", ids("p(X,Y) | p(Y,X)\nq(X)"));
}

#[test]
fn one_complementary_pair_is_resolved_at_a_time() {
    gains("p(X) | q(X)\n~p(X) | ~q(X)", "", "");
}

#[test]
fn primes_are_condensed() {
    has_primes("p(X) | p(Y)\np(a)\nq(X) | q(a) | r(Y) | r(Z)", ids("p(X)\nq(a) | r(X)"));
}

#[test]
fn unification_renames_apart_applies_fully_and_checks_occurrence() {
    gains("p(X,a) | q(X)\n~p(b,X) | r(X)", "q(b) | r(a)", "");
    gains("p(a,X) | r(X)\n~p(Z,f(Z))", "r(f(a))", "");
    gains("p(X,X)\n~p(Y,f(Y))", "", "");
}

#[test]
fn unifiable_literals_make_no_tautology() {
    has_primes("p(X) | ~p(Y)\np(a)", ids("p(X)"));
}

#[test]
fn the_variables_of_a_query_are_not_bound() {
    answers(
        "likes(a,X)\nsame(X,X)",
        &["likes(a,f(Y))", "same(f(Y),f(Y))"],
        &["likes(X,b)", "same(X,Y)"],
    );
}

#[test]
fn a_clause_resolves_with_itself() {
    has_status("~p(X) | p(f(X))", "partial");
    answers("~p(X) | p(f(X))", &["~p(a) | p(f(f(a)))"], &[]);
}

#[test]
fn transitivity_is_partial() {
    let text = "~before(X,Y) | ~before(Y,Z) | before(X,Z)\nbefore(a,b)\nbefore(b,c)";
    has_status(text, "partial");
    answers(text, &["before(a,c)"], &["before(c,a)"]);
}

#[test]
fn a_later_fact_ends_an_infinite_closure() {
    has_primes("~p(X) | p(f(X))\n~q(X) | p(X)\nq(X)", ids("p(X)\nq(X)"));
}

#[test]
fn a_rule_joins_ground_facts() {
    let text = "man(plato)\nman(zeno) | myth(zeno)\nman(X) => mortal(X)";
    gains(text, "mortal(plato)\nmortal(zeno) | myth(zeno)", "");
}

#[test]
fn dimacs_oddities_mean_what_solvers_take_them_for() {
    has_status("p cnf 2 3\n1 0\n-1 0\n2 0\n", "inconsistent");
    has_primes("p cnf 2 2\n1 2 0\n-1 2 0\n%\n0\n", ids("x2"));
    has_primes("p cnf 3 2\n1 1 2 0\n3 -3 0\n", ids("x1 | x2"));
}

#[test]
fn recursive_datalog_decides_both_ways() {
    let text = "anc(X,Y) :- par(X,Y).\nanc(X,Z) :- par(X,Y), anc(Y,Z).\n\
                par(a,b). par(b,c). par(c,d). par(d,e). par(e,f). par(f,g). par(g,h).";
    answers(text, &["anc(a,h)", "?[X]: (anc(a,X) & anc(X,h))"], &["anc(h,a)"]);
}

#[test]
fn search_goes_deeper_than_any_compiled_clause() {
    let deep = format!("nat({}z0{})", "s(".repeat(200), ")".repeat(200));
    answers("nat(z0)\nnat(X) => nat(s(X))", &[&deep], &[]);
}

#[test]
fn a_witness_need_not_be_known() {
    answers("![X]: ?[Y]: r(X,Y)", &["?[Y]: r(a,Y)"], &["?[Y]: ![X]: r(X,Y)"]);
    answers("p(a) | p(b)", &["?[X]: p(X)"], &["p(a)"]);
}

#[test]
fn equality_has_its_real_meaning() {
    let text = "hesperus = phosphorus\nplanet(hesperus)";
    answers(text, &["planet(phosphorus)", "f(phosphorus) = f(hesperus)"], &["planet(moon)"]);
    answers("p(a)\n~p(b)", &["a != b", "a = a"], &["a = c"]);
    has_status("cnf(a,axiom,\"a\" = \"b\").", "inconsistent");
}
