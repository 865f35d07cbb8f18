//! Files with pieces cut out, repeated or moved are refused, or give axioms that read back.

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use super::*;
use crate::logic::{Formula, Symbol};

const SAMPLES: [(&str, &str); 10] = [
    ("a", include_str!("../features/tests/samples/lamp.uvl")),
    ("a", include_str!("../features/tests/samples/lamp.xml")),
    ("a", include_str!("../owl/tests/samples/body.ofn")),
    ("a", include_str!("../owl/tests/samples/body.obo")),
    ("a", include_str!("../owl/tests/samples/body.ttl")),
    ("a", include_str!("../owl/tests/samples/body.owl")),
    ("a", include_str!("../owl/tests/samples/body.owx")),
    ("a.csv", "Staff;;\n\nuser;group;age\n\"O\"\"Neil; Jo\";ops;017\nIa;dev;4.50\n"),
    ("a", ":- dynamic p/1, q/2.\n#show p/1.\np('a''b') <- q(X), !r(X). // so\n"),
    ("a", ".decl p(a: symbol) brie\n.input p\nq(x) :- p(x), (r(x) ; x != \"a\").\n"),
];

fn damaged(text: &str, rng: &mut SmallRng) -> String {
    const ODD: [&str; 12] = ["", "", "é", "’", "\"", "'", "\\", "\n", "<", "&", "%", "\u{1}"];
    let mut text = text.to_owned();
    for _ in 0..rng.random_range(1..3) {
        let mut span = || {
            let start = rng.random_range(0..=text.len());
            let length = *[0, 1, 1, 4, 12, 60].choose(rng).unwrap();
            text.floor_char_boundary(start)..text.floor_char_boundary(start + length)
        };
        let (place, piece) = (span(), text[span()].to_owned());
        text.replace_range(place, if rng.random() { &piece } else { ODD.choose(rng).unwrap() });
    }
    text
}

#[test]
fn a_damaged_file_is_refused_or_reads_back() {
    let (mut rng, reader) = (SmallRng::seed_from_u64(1), Reader::default().with_imports(false));
    let rounds = std::env::var("KBCTL_ROUNDS").map_or(400, |rounds| rounds.parse().unwrap());
    for (name, sample) in SAMPLES {
        let mut accepted = 0;
        for text in (0..rounds).map(|_| damaged(sample, &mut rng)) {
            let Ok(document) = reader.read_bytes(name.as_ref(), text.as_bytes()) else { continue };
            accepted += 1;
            for axiom in document.axioms() {
                let formula: Formula = axiom.to_string().parse().expect(&text);
                assert_eq!(formula.to_string(), axiom.formula().to_string());
                assert_ne!(axiom.in_manchester_syntax(Symbol::to_string).as_deref(), Some(""));
                let printed: String = axiom.clauses().iter().map(|it| format!("{it}.\n")).collect();
                assert_eq!(all_clauses(&read(&printed)), axiom.clauses(), "{text}");
            }
        }
        assert!(0 < accepted && accepted < rounds, "{sample}");
    }
}
