mod models;
pub(crate) mod random;

use std::collections::BTreeSet;

use super::*;
use crate::Reader;
use crate::logic::{Kind, Symbol};
use models::Model;
use random::Generator;

fn clauses_of(text: &str) -> Vec<Clause> {
    axiom(&text.parse().unwrap(), &mut Growth::default()).unwrap()
}

fn introduced(clauses: &[Clause]) -> BTreeSet<Symbol> {
    clauses.iter().flat_map(Clause::symbols).filter(|s| s.is_introduced()).cloned().collect()
}

/// The clauses, with the hashes left out of introduced names.
fn shown(text: &str) -> Vec<String> {
    let clauses = clauses_of(text);
    let tag = introduced(&clauses).first().map(|s| s.name()[s.name().len() - 17..].to_owned());
    clauses.iter().map(|c| c.to_string().replace(tag.as_deref().unwrap_or("_"), "")).collect()
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

/// How many models were compared, and how many of those with definitions or Skolem symbols.
#[derive(Debug, Default)]
struct Compared {
    all: usize,
    with_definitions: usize,
    with_skolem_symbols: usize,
}

/// Judges every way of clausifying random formulas, each in several models.
fn compare(mut generator: Generator, formulas: u64, most_leaves: u64) -> Compared {
    let mut compared = Compared::default();
    for round in 0..formulas {
        let formula = generator.formula(1 + (round % most_leaves) as usize);
        let with = |tolerance| {
            clauses(&formula.root, Owner::Axiom, tolerance, &mut Growth::default()).ok()
        };
        let ways = [(with(Tolerance::AXIOM), true), (with(Tolerance::SEARCH), true)];
        let more = [(negation(&formula).ok(), false), (equivalent(&formula), true)];
        assert!(more[1].0.as_deref().is_none_or(|clauses| introduced(clauses).is_empty()));
        for (clauses, sign) in ways.into_iter().chain(more).filter_map(|(c, sign)| Some((c?, sign)))
        {
            let symbols = introduced(&clauses);
            for mut model in (0..4).map(|n| Model::new(4 * round + n)) {
                let Some(extends) = model.extends_to(&clauses) else { continue };
                assert_eq!(extends, model.satisfies(&formula) == sign, "{formula} as {clauses:?}");
                compared.all += 1;
                compared.with_definitions += usize::from(symbols.iter().any(Symbol::is_definition));
                compared.with_skolem_symbols +=
                    usize::from(symbols.iter().any(|s| !s.is_definition()));
            }
        }
    }
    compared
}

#[test]
fn clauses_agree_with_truth_tables() {
    let atoms = ["a", "b", "c", "d", "e", "f"].map(|name| Symbol::new(name, 0, Kind::Predicate));
    let compared = compare(Generator::new(1, atoms.into(), &[]), 600, 24);
    assert!(compared.all > 8000 && compared.with_definitions > 1000, "{compared:?}");
}

#[test]
fn clauses_agree_with_finite_models() {
    let predicates =
        [("p", 1), ("q", 2), ("r", 0)].map(|(n, arity)| Symbol::new(n, arity, Kind::Predicate));
    let functions = [("a", 0), ("f", 1)].map(|(n, arity)| Symbol::new(n, arity, Kind::Function));
    let generator = Generator::new(2, [&predicates[..], &functions].concat(), &["X", "Y", "Z"]);
    let compared = compare(generator, 600, 10);
    assert!(compared.with_skolem_symbols > 2000 && compared.with_definitions > 300, "{compared:?}");
}

#[test]
fn skolem_terms_take_only_the_variables_they_depend_on() {
    assert_eq!(shown("![X]: ?[Y]: r(X,Y)"), ["r(X,sk1(X))"]);
    assert_eq!(shown("![X]: ?[Y]: (p(X) & q(Y))"), ["p(X)", "q(sk1)"]);
    assert_eq!(shown("![X]: ?[Y]: ![Z]: (r(X,Z) | q(Y))"), ["r(X,Y) | q(sk1)"]);
    assert_eq!(shown("![X]: ?[Y]: (q(Y) | r(X,Y))"), ["q(sk1) | r(X,sk2(X))"]);
    assert_eq!(
        shown("?[Y]: (r(X,Y) & ![Z]: ?[W]: s(Y,Z,W))"),
        ["r(X,sk1(X))", "s(sk1(X),Y,sk2(X,Y))"]
    );
}

#[test]
fn a_renamed_or_closed_copy_has_the_same_symbols_and_no_other_formula_does() {
    let original = clauses_of("r(A,B) => ?[C]: s(B,A,C)");
    assert_eq!(original, clauses_of("∀y ∀x (r(x,y) → ∃z s(y,x,z))"));
    for other in
        ["r(A,B) => ?[C]: s(A,B,C)", "r(A,B) => ?[C]: t(B,A,C)", "r(A,A) => ?[C]: s(A,A,C)"]
    {
        assert!(introduced(&original).is_disjoint(&introduced(&clauses_of(other))), "{other}");
    }
}

/// Stores hold these names, and adding the formula again must find them.
#[test]
fn skolem_names_do_not_change() {
    assert_eq!(clauses_of("?[X]: p(X)")[0].to_string(), "p(sk1_0sxsbqpv2zxbqdst)");
}

#[test]
fn no_axiom_can_name_a_goals_symbol() {
    let goal = negation(&"![X]: p(X)".parse().unwrap()).unwrap();
    let (symbols, name) = (introduced(&goal), goal[0].symbols().last().unwrap().name());
    assert_eq!(symbols.len(), 1);
    for text in ["~![X]: p(X)".into(), goal[0].to_string(), format!("~p('{name}')")] {
        assert!(symbols.is_disjoint(&introduced(&clauses_of(&text))), "{text}");
    }
}

#[test]
fn definitions_come_only_where_distribution_explodes() {
    let pairs = |count| joined(count, " | ", |i| format!("a{i} & b{i}"));
    assert_eq!(clauses_of(&pairs(12)).len(), 4096);
    assert!(introduced(&clauses_of(&joined(5, " & ", |_| format!("({})", pairs(12))))).is_empty());
    let wide = format!("a => {}", joined(50_000, " & ", |i| format!("b{i}")));
    assert_eq!(clauses_of(&wide).len(), 50_000);

    let large = clauses_of(&pairs(1000));
    assert!(large.len() < 2100 && introduced(&large).iter().all(Symbol::is_definition));
    let parity = format!("{}z{}", joined(500, "", |i| format!("a{i} <=> (")), ")".repeat(500));
    assert!(clauses_of(&parity).len() < 4000);
}

#[test]
fn search_gets_definitions_sooner_and_under_names_of_its_own() {
    let read = |count| {
        Reader::default().read_str(&joined(count, " | ", |i| format!("a{i} & b{i}"))).unwrap()
    };
    assert!(for_search(&read(12).axioms()[0]).len() < 50);
    let large = read(40).into_axioms().remove(0);
    assert!(introduced(large.clauses()).is_disjoint(&introduced(&for_search(&large))));
}

#[test]
fn term_growth_is_bounded() {
    let list = |letter: char| joined(6000, ",", |i| format!("{letter}{i}"));
    let text = format!("![{0}]: ?[{1}]: p({0},{1})", list('X'), list('Y'));
    assert_eq!(axiom(&text.parse().unwrap(), &mut Growth::default()), Err(TooLarge));
}

#[test]
fn clause_growth_is_bounded_over_all_formulas() {
    let formula = joined(12, " | ", |i| format!("a{i} & b{i}")).parse().unwrap();
    let mut growth = Growth::default();
    growth.spend(9_900_000).unwrap();
    let outcomes = [(); 3].map(|()| axiom(&formula, &mut growth).map(|clauses| clauses.len()));
    assert_eq!(outcomes, [Ok(4096), Ok(4096), Err(TooLarge)]);
}

#[test]
fn many_linked_variables_do_not_overflow_the_stack() {
    let chain = joined(5000, " & ", |i| format!("r(X{i},X{})", i + 1));
    let text = format!("?[{}]: ({chain})", joined(5001, ",", |i| format!("X{i}")));
    assert_eq!(clauses_of(&text).len(), 5000);
}
