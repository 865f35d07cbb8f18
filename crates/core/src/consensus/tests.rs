use std::collections::BTreeSet;

use rand::{Rng, SeedableRng, rngs::SmallRng};

use super::*;
use crate::Reader;

const LAST_EXAMPLE: &str = "q(Y)\n~r(f(X),b)\np(X) | r(Y,b) | ~q(Z)";

fn add(consensus: &mut Consensus, text: &str) -> Vec<Round> {
    consensus.add(Reader::default().read_str(text).unwrap().axioms(), &Limits::default())
}

fn shown(clauses: &[Implicate]) -> Vec<String> {
    let shown = |clause: &Implicate| {
        let bindings: Vec<_> =
            clause.substitution().map(|(var, term)| format!("{var}/{term}")).collect();
        format!("{clause} [{}]", bindings.join(" "))
    };
    clauses.iter().map(shown).collect()
}

fn result(text: &str) -> Vec<String> {
    let mut consensus = Consensus::default();
    add(&mut consensus, text);
    assert_eq!(consensus.stopped_by(), None);
    shown(consensus.clauses())
}

#[test]
fn the_first_example_takes_the_papers_two_rounds() {
    let text = "p(X,a) | ~q(a,f(X))\n~p(b,a) | r(b,Z)\n~r(X,f(a)) | q(Z,f(a))";
    let rounds = add(&mut Consensus::default(), text);
    assert_eq!(rounds.iter().map(|round| round.eta().len()).collect::<Vec<_>>(), [3, 6, 7]);
    let first = [
        "~q(a,f(b)) | r(b,Z) [X/b]",
        "p(a,a) | ~r(a,f(a)) [X/a Z/a]",
        "~p(b,a) | q(f(a),f(a)) [X/b Z/f(a)]",
    ];
    assert_eq!(shown(rounds[1].derived()), first);
    assert_eq!(shown(rounds[2].derived()), ["q(f(a),f(a)) | ~q(a,f(b)) [X/b Z/f(a)]"]);
}

#[test]
fn refusals_beyond_a_thousand_are_only_counted() {
    let forty = |clause: &str| String::from_iter((0..40).map(|i| format!("{clause}{i}\n")));
    let mut consensus = Consensus::default();
    add(&mut consensus, &(forty("a(X) | p | r") + "~a(c)"));
    let rounds = add(&mut consensus, &forty("~p | q"));
    assert_eq!((rounds[0].refused().len(), rounds[0].refused_count()), (1000, 40 * 40));
}

#[test]
fn the_last_example_misses_its_contradiction_as_the_paper_does() {
    let mut consensus = Consensus::default();
    add(&mut consensus, LAST_EXAMPLE);
    let before = ["q(Y) []", "~r(f(X),b) []", "p(X) | r(Z,b) [Y/Z]", "p(X) | ~q(Z) [Y/f(X)]"];
    assert_eq!(shown(consensus.clauses()), before);
    let rounds = add(&mut consensus, "~p(a) | ~q(Z)");
    let sigmas: Vec<_> = rounds.iter().map(|round| shown(round.sigma())).collect();
    assert_eq!(
        sigmas,
        [&["~p(a) | ~q(Z) []"][..], &["~p(a) [Y/Z]"], &["~p(a) [Y/Z]", "r(Z,b) [Y/Z X/a]"]]
    );
    assert_eq!(shown(&consensus.clauses()[..3]), [before[0], before[1], before[3]]);
}

#[test]
fn a_subsumed_or_valid_addition_changes_nothing() {
    for addition in ["q(a) | s", "s | ~s"] {
        let mut consensus = Consensus::default();
        add(&mut consensus, LAST_EXAMPLE);
        let rounds = add(&mut consensus, addition);
        assert_eq!((rounds.len(), rounds[0].eta().len(), rounds[0].sigma().len()), (1, 4, 0));
    }
}

#[test]
fn variables_are_shared_by_name() {
    assert_eq!(result("p(X,a)\n~p(b,X)").len(), 2);
    assert_eq!(result("p(X,a)\n~p(b,Y)"), ["$false [X/b Y/a]"]);
    assert_eq!(result("p(_,a)\n~p(b,_)"), ["$false [_0/b _1/a]"]);
    assert_eq!(result("p(X)\n~p(f(X))").len(), 2);
    assert_eq!(result("forall x: p(x) & q(x)\nforall y: r(y)"), ["p(X) []", "q(X) []", "r(Y) []"]);
}

#[test]
fn subsumption_backtracks_and_binds_one_side_only() {
    assert_eq!(result("p(a) | p(b) | q(b)\np(X) | q(X)"), ["p(X) | q(X) []"]);
    assert_eq!(result("p(X,X)\np(X,Y)"), ["p(X,Y) []"]);
    assert_eq!(result("p(X) | q(X)\np(a) | q(b)").len(), 2);
}

#[test]
fn a_unifier_of_exponential_size_stops_at_the_budget() {
    let list = |item: fn(usize) -> String| (0..60).map(item).collect::<Vec<_>>().join(",");
    let text = format!(
        "p({})\n~p({})",
        list(|i| format!("X{}", i + 1)),
        list(|i| format!("f(X{i},X{i})"))
    );
    let mut consensus = Consensus::default();
    let limits = Limits::default().with_effort(10);
    consensus.add(Reader::default().read_str(&text).unwrap().axioms(), &limits);
    assert_eq!((consensus.stopped_by(), consensus.clauses().len()), (Some(StopReason::Effort), 2));
}

/// Without variables every substitution is empty, and the calculus is plain consensus.
#[test]
fn on_propositions_it_finds_exactly_the_primes() {
    let mut rng = SmallRng::seed_from_u64(1);
    let all: Vec<Bits> =
        (0..256).map(|bits| (bits >> 4, bits & 15)).filter(|(p, n)| p & n == 0).collect();
    let holds =
        |&(positive, negative): &Bits, row: u32| positive & row != 0 || negative & !row != 0;
    for _ in 0..200 {
        let given: Vec<Bits> = (0..6).map(|_| all[rng.random_range(1..all.len())]).collect();
        let rows: Vec<u32> = (0..16).filter(|&row| given.iter().all(|c| holds(c, row))).collect();
        let implied: Vec<&Bits> =
            all.iter().filter(|c| rows.iter().all(|&row| holds(c, row))).collect();
        let is_prime =
            |c: &&&Bits| !implied.iter().any(|d| d != *c && d.0 & !c.0 == 0 && d.1 & !c.1 == 0);
        let read = |c: &&Bits| Reader::default().read_str(&written(c)).unwrap().axioms()[0].id();
        let primes: BTreeSet<_> = implied.iter().filter(is_prime).map(read).collect();

        let mut consensus = Consensus::default();
        given.iter().for_each(|clause| drop(add(&mut consensus, &written(clause))));
        assert_eq!(
            consensus.clauses().iter().map(|c| c.clause().id()).collect::<BTreeSet<_>>(),
            primes
        );
    }
}

/// A clause over four atoms: those that are positive, and those that are negative.
type Bits = (u32, u32);

fn written(&(positive, negative): &Bits) -> String {
    let side = |bits: u32, sign| {
        (0..4).filter(move |i| bits >> i & 1 == 1).map(move |i| format!(" | {sign}a{i}"))
    };
    side(positive, "").chain(side(negative, "~")).fold("$false".into(), |text, more| text + &more)
}

#[test]
fn variables_of_one_clause_stay_apart_whatever_their_names() {
    for (text, clause) in [
        ("(forall X: p(X)) | (forall X: q(X))", "p(X) | q(X_2)"),
        ("(forall x: p(x)) | q(X) | r(X_2)", "p(X) | q(X_3) | r(X_2)"),
        ("(exists X: p(X)) => forall X: p(X)", "~p(X) | p(X_2)"),
        ("p(_, _0, _)", "p(_1,_0,_2)"),
    ] {
        assert_eq!(result(text), [format!("{clause} []")]);
    }
}
