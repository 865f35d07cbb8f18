use super::Term;
use crate::{Axiom, Formula, Reader};

const AWKWARD: &[&str] = &[
    "a",
    "X",
    "_",
    "x",
    "42",
    "007",
    "O'Neil",
    "O’Neil",
    "a\\",
    "\"",
    "p) | q(",
    "% c",
    "a. b",
    " a ",
    "=",
    "<",
    "\\=",
    "$true",
    "forall",
    "exists",
    "not",
    "true",
    "include",
    "cnf",
    "p cnf 1 1",
    "e\u{301}",
    "a\u{a0}b",
    "a\u{200b}b",
    "a\tb",
    "汉字",
    "[Term]",
    "<?xml",
];

fn read(text: &str) -> Axiom {
    Reader::default().read_str(text).unwrap().into_axioms().remove(0)
}

#[test]
fn any_name_stays_one_name_and_is_the_one_that_a_reader_makes() {
    for &name in AWKWARD {
        let quoted = format!("'{}'", name.replace('\\', "\\\\").replace(['\'', '’'], "\\'"));
        let constant = Term::constant(name).unwrap();
        let row =
            [constant.clone(), Term::function(name, std::slice::from_ref(&constant)).unwrap()];
        let expected = read(&format!("{quoted}({quoted}, {quoted}({quoted}))"));
        assert_eq!(Axiom::facts(name, [&row]).unwrap(), std::slice::from_ref(&expected), "{name}");
        assert_eq!(
            Axiom::stating(&Formula::atom(name, &row).unwrap()).unwrap(),
            expected,
            "{name}"
        );
        assert!(expected.clauses()[0].literals()[0].arguments().eq(row), "{name}");

        let proposition = Axiom::stating(&Formula::atom(name, &[]).unwrap()).unwrap();
        assert_eq!(proposition, read(&quoted), "{name}");
        let equation = Formula::equation(&constant, &Term::distinct_object(name).unwrap()).unwrap();
        let sides = Axiom::stating(&equation).unwrap().clauses()[0].literals()[0].clone();
        assert!(sides.arguments().any(|side| side == constant), "{name}");
        assert!(sides.arguments().any(|side| side.symbol().unwrap().is_distinct_object()));
    }
}

#[test]
fn what_no_reader_would_take_is_refused() {
    for name in ["", "a\nb", "a\r", "\0", "\u{2060}", "a\u{2028}b"] {
        assert!(Term::constant(name).is_err() && Formula::atom(name, &[]).is_err(), "{name:?}");
    }
    for name in ["x", "_", "X Y", "X: p"] {
        assert!(Term::variable(name).is_err(), "{name}");
        assert!(Formula::all(&[]).unwrap().exists(&[name]).is_err(), "{name}");
    }
    for numeral in ["", "-", "1/0", "1.", "nan", "1 ", "1e99999"] {
        assert!(Term::number(numeral).is_err(), "{numeral}");
    }
    let cause = |rows: &[&[Term]]| Axiom::facts("p", rows).unwrap_err().cause().to_owned();
    assert_eq!(cause(&[&[1.into()], &[]]), "row 2 has 0 cells, where the first has 1");
    assert_eq!(cause(&[&[Term::variable("X").unwrap()]]), "row 1 has a variable, in `X`");
}

#[test]
fn numbers_have_one_spelling() {
    assert_eq!(Term::number("-14/2").unwrap(), Term::from(-7));
    assert_eq!(Term::number("5e-1").unwrap().to_string(), "0.5");
    assert_ne!(Term::constant("7").unwrap(), Term::from(7));
}

#[test]
fn connectives_keep_their_operands_whole() {
    let [a, b]: [Formula; 2] =
        ["exists X: p(X) | q(X, Y)", "r(X) => s(Y)"].map(|it| it.parse().unwrap());
    let both = [a.clone(), b.clone()];
    let made = [
        (Formula::all(&both), "(exists X: (p(X) | q(X,Y))) & (r(X) => s(Y))"),
        (Formula::any(&both), "(exists X: (p(X) | q(X,Y))) | (r(X) => s(Y))"),
        (b.iff(&b), "(r(X) => s(Y)) <=> (r(X) => s(Y))"),
        (b.implies(&b), "(r(X) => s(Y)) => (r(X) => s(Y))"),
        (b.negated(), "~(r(X) => s(Y))"),
        (b.for_all(&["Y", "X"]), "forall Y, X: (r(X) => s(Y))"),
        (b.exists(&[]), "r(X) => s(Y)"),
        (Formula::all(&[]), "$true"),
        (Formula::any(&[]), "$false"),
    ];
    made.into_iter().for_each(|(formula, text)| assert_eq!(formula.unwrap().to_string(), text));
}

#[test]
fn arguments_name_their_variables_as_the_clause_does() {
    let axiom = read("p(A, B) | q(f(B, g(A, B)))");
    let term = axiom.clauses()[0].literals()[1].arguments().next().unwrap();
    assert_eq!(term.to_string(), "f(Y,g(X,Y))");
    assert_eq!(Term::function("f", &Vec::from_iter(term.arguments())).unwrap(), term);
}

#[test]
fn a_term_is_no_deeper_than_a_reader_allows() {
    let text = format!("p({}a{})", "f(".repeat(9_998), ")".repeat(9_998));
    let mut term = read(&text).clauses()[0].literals()[0].arguments().next().unwrap();
    while let Ok(deeper) = Term::function("f", std::slice::from_ref(&term)) {
        term = deeper;
    }
    assert!(Axiom::facts("p", [[term]]).unwrap()[0].to_string().parse::<Formula>().is_ok());
}
