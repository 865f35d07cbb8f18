//! Limits that are checked before the work that they bound.

use rand::seq::SliceRandom;
use rand::{SeedableRng, rngs::SmallRng};

use super::super::collector::{Collector, Purpose};
use super::super::text::Text;
use super::super::{kb, limits, table};
use crate::logic::Steps;

fn text(content: &str) -> Text<'_> {
    Text { file: None, content: content.into() }
}

fn read_kb(content: &str, collector: &mut Collector) -> super::Result<()> {
    kb::read(&text(content), false, kb::Place::Plain, collector)
}

#[test]
fn too_many_statements_are_refused_without_being_kept() {
    assert!(limits::may_be_too_many(&"a\n".repeat(limits::STATEMENTS + 1)));
    assert!(!limits::may_be_too_many(&"a.\n".repeat(limits::STATEMENTS / 2)));
    for is_table in [false, true] {
        let mut collector = Collector::new(Purpose::Counting);
        collector.counted = limits::STATEMENTS - 2;
        let (rows, path) = ("a\nb\nc\nd\n", "t.facts".as_ref());
        let error = match is_table {
            true => table::read(&text(rows), path, &Default::default(), &mut collector),
            false => read_kb(rows, &mut collector),
        };
        assert_eq!(error.unwrap_err().line(), Some(3));
        let document = collector.finish(None);
        assert!(document.axioms().is_empty() && document.conjectures().is_empty());
    }
}

#[test]
fn a_clause_whose_id_takes_too_long_is_refused() {
    // Each variable looks like every other, and no symmetry exchanges two.
    let mut targets = Vec::from_iter(0..300);
    targets.shuffle(&mut SmallRng::seed_from_u64(1));
    let cycle = Vec::from_iter((0..300).map(|i| format!("r(X{i},X{})", (i + 1) % 300))).join("|");
    let chords: String = (0..).zip(targets).map(|(a, b)| format!("|s(X{a},X{b})")).collect();
    let mut collector = Collector::new(Purpose::Axioms);
    collector.id_steps = Steps(0);
    let error = read_kb(&format!("{cycle}\n{cycle}{chords}\n"), &mut collector).unwrap_err();
    assert_eq!(error.line(), Some(2));
    assert!(error.cause().contains("limit on finding its id"));
}
