//! Numbers differ from each other once they are mentioned, wherever that is.

use super::*;
use crate::{Change, Relation, Status};

const TWO_THINGS: &str = "exists X, Y: X != Y";

#[test]
fn a_number_counts_even_in_a_tautology() {
    let limits = Limits::default();
    for tautology in ["p(1) | ~p(1)", "p(1) <=> p(1)", "q(X, \"a\") | $true", "r & (p(1) => p(1))"]
    {
        let mut kb = compiled(&format!("{tautology}\np(2)"), &limits);
        assert_eq!(kb.summary().status(), Status::Complete);
        assert_eq!(kb.summary().primes().to_u64(), Some(1 + u64::from(tautology.contains('&'))));
        assert_eq!(verdict(&kb, TWO_THINGS), Verdict::Yes, "{tautology}");
        assert_eq!(kb.why(&formula(TWO_THINGS), &limits).unwrap().axioms().len(), 2);

        kb.add(&axioms("X = 2"), &limits).unwrap();
        assert_eq!(kb.summary().status(), Status::Inconsistent, "{tautology}");
        kb.apply(Change::default().retracting([axioms(tautology)[0].id()]), &limits).unwrap();
        assert_eq!(verdict(&kb, TWO_THINGS), Verdict::No, "{tautology}");
    }
}

#[test]
fn versions_are_equivalent_only_if_they_mention_the_same_numbers() {
    let limits = Limits::default();
    let relation = |old, new| {
        compiled(old, &limits).diff(&compiled(new, &limits), &limits).unwrap().relation()
    };
    assert_eq!(relation("p(X)", "p(X). p(1). p(2)."), Relation::Stronger);
    assert_eq!(relation("p(X). p(1).", "p(X)"), Relation::Weaker);
    assert_eq!(relation("p(X). p(1).", "p(X). p(2)."), Relation::Incomparable);
    assert_eq!(relation("p(X). q(1).", "p(X). q(1). p(1). p(a)."), Relation::Equivalent);
}

#[test]
fn ask_counts_the_numbers_of_its_question() {
    let limits = Limits::default();
    for text in ["X = 1", "X = 1 | X = 3"] {
        let (kb, question) = (compiled(text, &limits), formula("q(2)"));
        assert_eq!(verdict(&kb, "q(2)"), Verdict::Yes);
        assert_eq!(kb.ask(&question, &limits).unwrap().iter().len(), 1, "{text}");
    }
}

#[test]
fn why_finds_the_axioms_that_only_mention_a_number() {
    let cases = [
        ("p(1). q(2). z | X = Y.", "z", 3),
        ("X = b. m(1). n(2).", "z", 3),
        ("n(a). :- n(X), X > 3.", "a != 5", 2),
    ];
    for (text, goal, needed) in cases {
        let why =
            compiled(text, &Limits::default()).why(&formula(goal), &Limits::default()).unwrap();
        assert_eq!((why.verdict(), why.axioms().len()), (Verdict::Yes, needed), "{text}");
    }
}

#[test]
fn grounds_has_those_axioms_too() {
    let (limits, goal) = (Limits::default(), axioms("z")[0].clauses()[0].clone());
    for text in ["p(1). q(2). z | X = Y.", "X = b. m(1). n(2)."] {
        let grounds = compiled(text, &limits).grounds(&goal, &limits).unwrap();
        assert_eq!(grounds.map(|axioms| axioms.len()), Some(3), "{text}");
    }
}
