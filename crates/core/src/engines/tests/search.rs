use std::collections::BTreeSet;

use super::{EQUATIONS, FLAT, FLAT_EQUATIONS, HORN, NESTED, Vocabulary};
use super::{clauses, effort, models, naive, show};
use crate::engines::calculus::checker::check;
use crate::engines::calculus::{Outcome, Rule};
use crate::engines::first_order::Saturation;
use crate::engines::search::refute_by_each;
use crate::engines::search::{instances, refute};
use crate::limits::{Allowance, Limits, StopReason};
use crate::logic::{Atom, Cell, Clause, Kind, Literal, Symbol, Var};

/// Whether there is a model, if that was decided. A refutation has to pass the checker.
#[track_caller]
fn verdict(outcome: Outcome, input: &[Clause]) -> Option<bool> {
    match outcome {
        Outcome::Refuted(derivation) => {
            assert_eq!(check(&derivation.steps, input), Ok(()), "in\n{}", show(input));
            Some(false)
        }
        Outcome::Satisfiable => Some(true),
        Outcome::Stopped(_) => None,
    }
}

#[track_caller]
fn decide(axioms: &str, goal: &str, work: u64) -> Option<bool> {
    let (axioms, goal) = (clauses(axioms), clauses(goal));
    verdict(refute(&axioms, &goal, &effort(work)), &[axioms, goal].concat())
}

/// Sets every method against the others and against `judge`, where that knows.
fn cross_check(vocabulary: Vocabulary, judge: impl Fn(&[Clause]) -> Option<bool>) {
    let mut seen = [0, 0];
    for seed in 0..200 {
        let input = vocabulary.sample(seed, 16);
        let mut known = judge(&input);
        let together = ("all", refute(&input, &[], &effort(1)));
        for (name, outcome) in
            refute_by_each(&input, &effort(1).share(4)).into_iter().chain([together])
        {
            if let Some(found) = verdict(outcome, &input) {
                assert_eq!(found, *known.get_or_insert(found), "{name} on\n{}", show(&input));
                seen[usize::from(found)] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "one-sided verdicts: {seen:?}");
}

#[test]
fn methods_agree_with_herbrand_models() {
    // With two constants and no function, two elements are enough.
    cross_check(FLAT, |input| Some(models::exists(2, input, None)));
    cross_check(HORN, |input| Some(models::exists(2, input, None)));
}

#[test]
fn methods_agree_on_function_terms() {
    cross_check(NESTED, |input| models::exists(2, input, None).then_some(true));
}

#[test]
fn methods_agree_on_equations() {
    cross_check(EQUATIONS, |input| (1..=2).any(|n| models::exists(n, input, None)).then_some(true));
}

#[test]
fn methods_agree_on_distinct_objects() {
    let names =
        |input: &[Clause], name| input.iter().flat_map(Clause::symbols).any(|s| s.name() == name);
    cross_check(FLAT_EQUATIONS, |input| {
        let both = names(input, "1") && names(input, "2");
        both.then(|| (2..=4).any(|size| models::exists(size, input, None)))
    });
}

#[test]
fn equality_has_its_real_meaning() {
    let group = "m(e,X) = X\nm(i(X),X) = e\nm(m(X,Y),Z) = m(X,m(Y,Z))\n";
    for (axioms, goal, has_model) in [
        ("a = b\np(a)", "~p(b)", false),
        ("a = b", "f(b) != f(a)", false),
        ("p(a)\n~p(b)", "a = b", false),
        ("f(a) = f(b)", "a != b", true),
        ("\"a\" = \"b\"", "", false),
        ("c = 1\nc = 2", "", false),
        ("X = a | X = b", "p(1) | p(2) | p(3)", false),
        ("X = a | X = b | X = c", "p(1) | p(2) | p(3)", true),
        (group, "m(a,i(a)) != e", false),
        (group, "m(a,b) != m(b,a)", true),
        (&format!("{group}m(X,X) = e"), "m(a,b) != m(b,a)", false),
    ] {
        assert_eq!(decide(axioms, goal, 200), Some(has_model), "{axioms}\n{goal}");
    }
}

const ANCESTORS: [&str; 3] = [
    "anc(X,Z) :- par(X,Y), anc(Y,Z).",
    "anc(X,Z) :- anc(X,Y), par(Y,Z).",
    "anc(X,Z) :- anc(X,Y), anc(Y,Z).",
];

fn line_of_descent(recursion: &str, length: usize) -> String {
    let facts: String = (0..length).map(|i| format!("par(n{i},n{}).\n", i + 1)).collect();
    format!("anc(X,Y) :- par(X,Y).\n{recursion}\n{facts}")
}

#[test]
fn datalog_is_decided_without_deriving_every_fact() {
    for recursion in ANCESTORS {
        // Two million facts follow, which this effort could not derive.
        let base = line_of_descent(recursion, 2000);
        assert_eq!(decide(&base, "~anc(n1700,n2000)", 50), Some(false), "{recursion}");
        assert_eq!(decide(&base, "~anc(n1000,n3)", 50), Some(true), "{recursion}");
        let acyclic = format!("{base}~anc(X,X).");
        assert_eq!(decide(&acyclic, "~anc(n1700,n2000)", 50), Some(false), "{recursion}");
        let (below, stopped_by) = ask(&clauses(&acyclic), "anc(n1000,X)");
        assert_eq!((below.len(), stopped_by), (1000, None), "{recursion}");
    }
}

#[test]
fn methods_agree_on_a_transitive_relation() {
    for seed in 0..150 {
        let mut input = HORN.sample(seed, 12);
        input.extend(clauses("~r(X,Y) | ~r(Y,Z) | r(X,Z)"));
        let expected = models::exists(2, &input, None);
        for (name, outcome) in refute_by_each(&input, &effort(1).share(4)) {
            assert_ne!(verdict(outcome, &input), Some(!expected), "{name} on\n{}", show(&input));
        }
    }
}

#[test]
fn bottom_up_evaluation_agrees_with_herbrand_models() {
    let mut seen = [0, 0];
    for seed in 0..300 {
        let is_safe = |clause: &Clause| {
            let vars = |sign| {
                clause
                    .literals()
                    .iter()
                    .filter(move |l| l.positive == sign)
                    .flat_map(|l| l.atom.vars())
            };
            vars(true).all(|var| vars(false).any(|other| other == var))
        };
        let mut input = [HORN.sample(seed, 20), clauses("r(a,b)\np(b)")].concat();
        input.retain(is_safe);
        let (name, outcome) = refute_by_each(&input, &effort(1)).remove(0);
        let expected = models::exists(2, &input, None);
        assert_eq!((name, verdict(outcome, &input)), ("bottom-up evaluation", Some(expected)));
        seen[usize::from(expected)] += 1;
    }
    assert!(seen.iter().all(|&count| count > 50), "one-sided verdicts: {seen:?}");
}

#[test]
fn a_denial_over_a_large_closure_is_checked_within_a_small_budget() {
    let tree: String = (1..2000).map(|i| format!("par(n{},n{i}).\n", i / 2)).collect();
    let base = format!("anc(X,Y) :- par(X,Y).\n{}\n~anc(X,X).\n{tree}", ANCESTORS[0]);
    assert_eq!(decide(&base, "", 40), Some(true));
    assert_eq!(decide(&base, "par(n1999,n1)", 40), Some(false));
}

#[test]
fn a_very_long_clause_is_searched_completely() {
    let wide: Vec<String> = (0..80).map(|i| format!("p{i}(X{i})")).collect();
    let denials: String = (0..80).map(|i| format!("\n~p{i}(f(X))")).collect();
    let input = clauses(&(wide.join(" | ") + &denials));
    for (name, outcome) in refute_by_each(&input, &effort(20)) {
        assert!(!matches!(outcome, Outcome::Satisfiable), "{name}");
    }
    assert!(matches!(refute(&input, &[], &effort(100)), Outcome::Refuted(_)));
}

#[test]
fn a_model_of_the_relevant_axioms_is_no_answer() {
    let unrelated: String = (0..300).map(|i| format!("q(c{i}).\n")).collect();
    let axioms = format!("{unrelated}q(X) => r(f(X)) | s(X).\n~r(X).\n~s(c299).\np(b) | p(c).");
    assert_eq!(decide(&axioms, "~p(a)", 100), Some(false));
}

#[test]
fn a_set_with_only_infinite_models_is_not_refuted() {
    let endless = "~less(X,X)\nless(X,next(X))\n~less(X,Y) | ~less(Y,Z) | less(X,Z)";
    assert_ne!(decide(endless, "", 10), Some(false));
}

#[test]
fn threads_do_not_change_the_proof() {
    let input = clauses(
        "t(i(i(X,Y),i(i(Y,Z),i(X,Z))))\nt(i(i(n(X),X),X))\nt(i(X,i(n(X),Y)))
         ~t(i(X,Y)) | ~t(X) | t(Y)\n~t(i(a,i(b,a)))",
    );
    let proofs = [1, 4].map(|threads| {
        match refute(&input, &[], &Allowance::start(&Limits::default().with_threads(threads))) {
            Outcome::Refuted(proof) => proof.steps.into_iter().map(|step| step.clause).collect(),
            _ => Vec::new(),
        }
    });
    assert!(!proofs[0].is_empty() && proofs[0] == proofs[1]);
}

#[test]
fn the_checker_refuses_a_proof_that_was_tampered_with() {
    let input = clauses("a = b\np(a) | q(c)\n~p(b)\n~q(X) | r(X)\n~r(c)");
    let Outcome::Refuted(proof) = refute(&input, &[], &effort(10)) else { panic!("no proof") };
    assert_eq!(check(&proof.steps, &input), Ok(()));
    for index in 0..proof.steps.len() {
        let (mut other_clause, mut other_rule) = (proof.steps.clone(), proof.steps.clone());
        other_clause[index].clause = clauses("p(X)").remove(0);
        other_rule[index].rule = Rule::EqualityFactoring;
        assert!(check(&other_clause, &input).is_err() && check(&other_rule, &input).is_err());
    }
}

fn ask(axioms: &[Clause], atom: &str) -> (BTreeSet<String>, Option<StopReason>) {
    let (atoms, stopped_by) = instances(axioms, &clauses(atom)[0].literals()[0].atom, &effort(40));
    (atoms.into_iter().map(|atom| Literal::new(true, atom).to_string()).collect(), stopped_by)
}

#[test]
fn instances_are_the_most_general_that_follow() {
    for (axioms, atom, expected) in [
        ("p(a)\np(f(X))\np(f(b))", "p(X)", &["p(a)", "p(f(X))"][..]),
        ("p(a) | p(b)\np(c) | q\np(c) | ~q", "p(X)", &["p(c)"]),
        ("r(X,Y) | r(Y,X)", "r(X,Y)", &["r(X,X)"]),
        ("a = b\np(a)", "p(X)", &["p(a)", "p(b)"]),
        ("q(a)", "p(X)", &[]),
    ] {
        let expected = expected.iter().map(ToString::to_string).collect();
        assert_eq!(ask(&clauses(axioms), atom), (expected, None), "{axioms}");
    }
    for recursion in ANCESTORS {
        let base = clauses(&line_of_descent(recursion, 12));
        let counts =
            ["anc(n2,X)", "anc(X,n2)", "anc(X,Y)", "anc(X,X)"].map(|atom| ask(&base, atom));
        assert_eq!(counts.map(|(all, stop)| (all.len(), stop)), [10, 2, 78, 0].map(|n| (n, None)));
    }
    let (some, stopped_by) = ask(&clauses("n(o)\n~n(X) | n(s(X))"), "n(X)");
    assert!(some.contains("n(s(s(o)))") && stopped_by == Some(StopReason::Effort));
}

#[test]
fn instances_agree_with_herbrand_models() {
    let inputs = (0..150).flat_map(|seed| [FLAT, HORN].map(|v| v.sample(seed, 9)));
    for input in inputs.filter(|input| models::exists(2, input, None)) {
        let (found, stopped_by) = ask(&input, "r(X,Y)");
        let found: Vec<Clause> = found.iter().flat_map(|atom| clauses(atom)).collect();
        for fact in clauses("r(a,a)\nr(a,b)\nr(b,a)\nr(b,b)") {
            let listed = found.iter().any(|atom| naive::covers(atom, &fact));
            let follows = !models::exists(2, &input, Some(&fact));
            assert!(listed == follows || (follows && stopped_by.is_some()), "{}", show(&input));
        }
    }
}

#[test]
fn deep_terms_do_not_overflow_the_stack() {
    let [p, f, a] = [("p", 1, Kind::Predicate), ("f", 1, Kind::Function), ("a", 0, Kind::Function)]
        .map(|(name, arity, kind)| Cell::Symbol(Symbol::new(name, arity, kind)));
    let unit = |positive, depth, leaf: Cell| {
        let cells: Vec<Cell> = [vec![p.clone()], vec![f.clone(); depth], vec![leaf]].concat();
        Clause::new([Literal::new(positive, Atom::new(cells))])
    };
    let (general, special) = (unit(true, 50_000, Cell::Var(Var(0))), unit(true, 50_001, a.clone()));
    let pi = Saturation::add(&[], &[general.clone(), special.clone()], &effort(1000));
    assert!(pi.clauses().len() == 1 && pi.subsuming(&special).unwrap().is_some());
    let outcome = refute(&[general], &[unit(false, 50_001, a)], &effort(1000));
    assert!(matches!(outcome, Outcome::Refuted(_)));
}

/// `pattern` for each number below `count`, with # as that number and @ as the next.
fn series(pattern: &str, count: usize) -> String {
    let item = |i: usize| pattern.replace('#', &i.to_string()).replace('@', &(i + 1).to_string());
    (0..count).map(item).collect::<Vec<_>>().join(",")
}

#[test]
fn a_long_chain_of_bindings_does_not_overflow_the_stack() {
    let [xs, fs, ys] = ["X#", "f(X@)", "Y#"].map(|pattern| series(pattern, 15_000));
    let input = clauses(&format!("p({xs},{fs}) | q(X0)\n~p({ys},{ys})"));
    let pi = Saturation::add(&[], &input, &effort(100_000));
    assert_eq!(pi.clauses().len(), 3);
}

#[test]
fn an_answer_too_large_to_write_out_is_reported_as_missing() {
    let [xs, fs, ys] = ["X#", "f(X@,X@)", "Y#"].map(|pattern| series(pattern, 36));
    let (found, stopped_by) = ask(&clauses(&format!("p({xs}) | p({fs})")), &format!("p({ys})"));
    assert!(found.is_empty() && stopped_by.is_some());
}
