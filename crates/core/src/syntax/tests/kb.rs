use super::*;

#[test]
fn connectives_bind_tightest_first() {
    assert_reads(&[
        ("~a & b | c => d <=> e", "((~a & b) | c => d) <=> e"),
        ("a <=> b => c | d & ~e", "a <=> (b => c | (d & ~e))"),
        ("a -> b → c", "a => (b => c)"),
        ("¬a ∧ b ∨ ⊥ ↔ ⊤", "(~a & b) | $false <=> $true"),
        ("!a && b || c <-> d", "(~a & b) | c <=> d"),
        ("~ a = b | f(X) ≠ Y", "a != b | f(X) != Y"),
    ]);
}

#[test]
fn a_statement_ends_at_a_period_or_a_line_end() {
    assert_reads(&[
        ("a. b.\nc", "a; b; c"),
        ("p(a).q(b).", "p(a); q(b)"),
        ("a |\n  b\n  | c % why\n\n  # not\n  | d", "a | b | c | d"),
        ("a\n~b", "a; ~b"),
        ("a\n(b | c)", "a; b | c"),
        ("(p\n(a,\nb))", "p(a,b)"),
        ("a = 1.\nb = 1.5.", "a = 1; b = 1.5"),
        ("a /* one\ntwo */ b", "a; b"),
    ]);
}

#[test]
fn prolog_rules_are_implications() {
    assert_reads(&[
        ("anc(A, C) :- par(A, B),\n anc(B, C).", "par(A,B) & anc(B,C) => anc(A,C)"),
        ("a | b :- c, (d ; ~e, f).", "c & (d | (~e & f)) => a | b"),
        (":- a, b.", "~(a & b)"),
    ]);
    assert_eq!(all_clauses(&read("p(_, _, _A, _A)"))[0].to_string(), "p(X,Y,Z,Z)");
}

#[test]
fn a_quantifier_covers_one_unit_unless_a_colon_or_period_follows_a_bare_variable() {
    assert_reads(&[
        ("![X]: p(X) => q", "(forall X: p(X)) => q"),
        ("∀x ∃y r(x, y) ∧ q", "(forall x: exists y: r(x,y)) & q"),
        ("forall x, y: p(x) => q(y)", "forall x, y: (p(x) => q(y))"),
        ("∃x. p(x) ∧ q(x)", "exists x: (p(x) & q(x))"),
        ("(?[X]: p(X)) => q(X)", "(exists X: p(X)) => q(X)"),
        ("forall n: p(n, 'n')", "forall n: p(n,'n')"),
        ("exists(a) | forall", "exists(a) | forall"),
    ]);
    assert_refuses(&[
        ("?[X]: p(X) & q(X)", "`X` stands beyond the reach"),
        ("∀x p(x) → (q(x) | r)", "`x` stands beyond the reach"),
    ]);
    assert_warns(&[("exists x: p(x) => q", "also covers the right side")]);
}

#[test]
fn case_matters_only_among_arguments() {
    assert_reads(&[
        ("Loves(Y, Father(Y), élan, Élan, Élan, 東京)", "Loves(Y,'Father'(Y),élan,Élan,Élan,東京)"),
        (
            "'Tow bar' | \"Tow bar\" | 3D | 'it\\'s' | 'c:\\dir'",
            "'Tow bar' | '3D' | 'it\\'s' | 'c:\\\\dir'",
        ),
    ]);
}

#[test]
fn textbook_variables_need_their_option() {
    assert_warns(&[("~Man(x) | Mortal(x)", "--vars textbook")]);
    let reader = Reader::default().with_textbook_variables(true);
    let document = reader.read_str("~Man(u) | Mortal(u, t, 'z')").unwrap();
    assert_eq!(stated(&document), "forall u: (~Man(u) | Mortal(u,t,'z'))");
    assert_eq!(all_clauses(&document), all_clauses(&read("~Man(X) | Mortal(X, t, 'z')")));
    assert_eq!(reader.read_str("p(x1)").unwrap().warnings().len(), 1);
}

#[test]
fn axioms_keep_label_source_and_names() {
    let text = "% rules\n\n'the rule':\n  p(Thing) => exists w: q(Thing, w)\n7: r";
    let document = Reader::default().read_bytes("a.kb".as_ref(), text.as_bytes()).unwrap();
    let [rule, fact] = document.axioms() else { panic!() };
    assert_eq!((rule.label(), rule.source()), (Some("the rule"), Some(("a.kb", 3))));
    assert_eq!(rule.formula().to_string(), "p(Thing) => (exists w: q(Thing,w))");
    assert_eq!((fact.label(), fact.source()), (Some("7"), Some(("a.kb", 5))));
}

#[test]
fn a_number_has_one_spelling() {
    assert_reads(&[
        ("p(007, +7, 7.0, 14/2, 0.7e1)", "p(7,7,7,7,7)"),
        ("p(-0, -0.50, -1/2, -5E-1, 2/6, 1e3, 1/80)", "p(0,-0.5,-0.5,-0.5,1/3,1000,0.0125)"),
    ]);
    assert_refuses(&[
        ("p(1/0)", "divides by zero"),
        ("p(1e99999999999999999999)", "limit"),
        ("p(1e1500)", "limit"),
    ]);
}

#[test]
fn likely_slips_draw_warnings() {
    assert_warns(&[
        ("parent(a)\n~parent(a,a)", "of 2 arguments here, but a predicate of 1 argument"),
        ("p(a)\na", "a constant elsewhere"),
        ("King(John)", "`John` is read as a variable"),
        ("A = B", "`A` is read as a variable"),
        ("sib(X,Y) :- par(P,X), par(P,Y), X != Y.", "known to differ"),
        ("a :- true.", "`$true`"),
        ("a :- not(b).", "negation is `~`"),
        ("C# => dotnet", "starts a comment"),
        ("a\ncnf(b, axiom, c).", "TPTP only if"),
    ]);
}

#[test]
fn errors_name_the_cause() {
    assert_refuses(&[
        ("a &", "the text ends"),
        ("(a | b\nc", "the `(` at line 1, column 1 is still open"),
        ("'Tow bar\n'", "not closed on its line"),
        ("a /* b", "never closed"),
        ("Tow bar", "a name with spaces"),
        ("tow-bar", "single quotes"),
        ("rules.kb", "a period stands inside a name"),
        ("a :- \\+ b.", "negation is `~`"),
        ("a <=> b <=> c", "ambiguous"),
        ("a\n-b", "negation is `~`"),
        ("p(X) :- q(X), X <> a.", "`\\=`"),
        ("forall x y: p(x,y)", "`forall x, y:`"),
        ("a :- !, b.", "no cuts"),
        ("a, b", "conjunction is `&`"),
        ("12", "is a term"),
        ("p($sum(1,2))", "`$sum` is not supported"),
        ("'a\x07'", "control character"),
    ]);
}

#[test]
fn the_deepest_input_reads_back_and_a_deeper_one_is_refused() {
    let (levels, terms) = (limits::FORMULA_DEPTH, limits::TERM_DEPTH);
    let term = |depth| format!("p({}a{})", "f(".repeat(depth), ")".repeat(depth));
    let formula =
        format!("{}{}{}", "a & (b | (".repeat(levels / 2), term(terms), "))".repeat(levels / 2));
    let document = read(&formula);
    let formula = document.axioms()[0].formula();
    assert!(formula.clone() == formula && !crate::clausify::negation(&formula).unwrap().is_empty());
    for format in [Format::Kb, Format::Tptp] {
        assert!(
            all_clauses(&round_trip::axioms_again(&document, format)) == all_clauses(&document)
        );
    }
    assert_refuses(&[
        (&term(terms + 1), "levels of terms"),
        (&format!("{}a", "~".repeat(levels + 1)), "levels of connectives"),
        (&"(".repeat(1_000_000), "levels of nesting"),
        (&"a => ".repeat(1_000_000), "levels of nesting"),
        (&"∀x ".repeat(1_000_000), "levels of nesting"),
        (&format!("fof(a,axiom,{}", "~(".repeat(1_000_000)), "levels of nesting"),
    ]);
}
