//! Rule files as Prolog, Soufflé and clingo have them.

use super::*;

#[test]
fn other_spellings_are_read() {
    assert_reads(&[
        ("a <- b, c.\n<- d.\na <-> e", "b & c => a; ~d; a <=> e"),
        ("// one\na. // two\nb // Three of them\np(c)// four", "a; b; p(c)"),
        ("p('O''Neil', '''', '', \"a\"\"b\", 'a’’b')", r#"p('O\'Neil','\'','',"a\"b",'a\'\'b')"#),
        ("#constant use\n#include these too.\n/* .decl p(x: number) */ p(a)", "p(a)"),
    ]);
}

#[test]
fn directives_are_passed_over_and_constraints_are_not() {
    let directives = ":- module(m, [p/1,\n q/2]).\n:- use_module(library(lists)).\n\
        :- dynamic\n  p/1,\n  q/2.\n:- dynamic(seen/1). a.\n:- op(700, xfx, ===).\n\
        :- initialization(main).\n#show p/1.\nb.";
    assert_reads(&[
        (directives, "a; b"),
        (":- dynamic p/1\na", "a"),
        (
            ":- table(X), module(X, a).\n:- include(a).\n:- dynamic\nb",
            "~(table(X) & module(X,a)); ~'include'(a); ~dynamic; b",
        ),
    ]);
    assert_eq!(
        read(directives).notes()[0].cause(),
        "passed over 7 directives, the first on line 1"
    );
    assert_warns(&[
        (":- use_module(facts).", "is not read"),
        (":- include('a.pl').", "is not read"),
    ]);
}

#[test]
fn names_are_variables_in_a_file_of_souffle() {
    let text = ".type Place <: symbol\n.decl link(from: Place,\n to: Place) brie link(\"a\", \"b\").\n\
        .decl route(a: Place, b: Place)\n.output route(IO=stdout)\nroute(from, to) :- link(from, to), link(other, _).";
    let same = read("link(\"a\", \"b\"). route(X, Y) :- link(X, Y), link(Z, U).");
    assert_eq!(all_clauses(&read(text)), all_clauses(&same));
    assert!(read(text).warnings().is_empty());
    assert_warns(&[(".decl p(a: symbol)\n.input p\nq(x) :- p(x), p(\"a\").", "a cell")]);
}

#[test]
fn what_is_not_classical_is_refused_by_name() {
    assert_refuses(&[
        ("a :- ( b -> c ; d ).", "if-then-else"),
        ("a :- (b -> c, e ; d).", "if-then-else"),
        ("a :- ((b -> c) ; d).", "if-then-else"),
        ("a :- \\+ b.", "negation as failure"),
        ("a :- not b.", "negation as failure"),
        (".decl a(x: number)\na(x) :- b(x), !c(x).", "Soufflé's negation"),
        (".decl a(x: number, y: number) eqrel", "qualifier"),
        (".decl a(x: number)\n.comp C {}", "directive"),
        ("a :- b, !.", "no cuts"),
        ("p([a]).", "no lists"),
        ("p(X) :- q(Y), X is Y.", "arithmetic"),
        ("p(X+1) :- q(X).", "arithmetic"),
        ("p(X) :- q(X, Y), X > Y + 1.", "arithmetic"),
        ("p(X) :- q(X, Y), X =\\= Y.", "`\\=`"),
        ("p(X) :- q(Y), X > Y.", "not bound"),
        ("p(X) :- q(X), X > a.", "only numbers"),
        ("p(X) :- q(X), X \\= f(a).", "only names and variables"),
        ("p(X) :- q(X), ~(X > 1).", "cannot be negated"),
        ("X > 1 :- q(X).", "only be a condition"),
        ("A <= B", "`a => b`"),
        ("p(X) :- q(Y), X = Y // 2.\nr.", "arithmetic"),
        ("#const top=a.", "`#const`"),
        ("a.\n#include \"b.lp\".", "`#include`"),
        ("a :- #count { X : p(X) } > 2.\nb.", "aggregates"),
    ]);
    assert_warns(&[
        ("a :- b, !c.", "classical negation"),
        ("a :- (b -> c), (d ; e).", "implication"),
    ]);
    assert_reads(&[("a :- (b => c ; ~d).", "(b => c) | ~d => a"), ("!a -> b", "~a => b")]);
}

#[test]
fn a_question_with_a_backward_arrow_is_no_comparison() {
    for text in ["A <= B", "Fast | Cheap <= Small", "A <= B & B <= C"] {
        assert!(text.parse::<crate::Formula>().unwrap_err().to_string().contains("`a => b`"));
    }
    for text in ["p(X, Y) => X <= Y", "exists X, Y: X <= Y", "X <= 3"] {
        assert!(text.parse::<crate::Formula>().is_ok(), "{text}");
    }
}

#[test]
fn a_builtin_of_prolog_draws_a_warning_unless_the_file_defines_it() {
    let warnings = |text| crate::Reader::default().read_str(text).unwrap().warnings().to_vec();
    let found = warnings("d(X) :- n(X), dif(X, b).\ne(X) :- n(X), dif(X, c).");
    assert!(matches!(&found[..], [only] if only.to_string().contains("`dif` is not built in")));
    assert!(warnings("d(X) :- number(X).\nnumber(one).").is_empty());
}
