//! Telling where the facts of a table start.
//!
//! To drop a fact is worse than to keep a header, so the first row is one only on evidence: its
//! cells are words that name columns, or are unlike all the cells below them.

use rustc_hash::FxHashSet;

use super::constants::numeral;
use super::rows::{Layout, Row, Rows};
use crate::syntax::Diagnostic;
use crate::syntax::collector::Collector;
use crate::syntax::text::Text;

/// Rows that the first is compared with.
const SAMPLE: usize = 200;

/// Words that name a column far more often than they fill one.
const COLUMN_WORDS: &str = "action age amount arg category child city class code col column \
    count country course date department description destination dst email employee feature from \
    group id item key kind label level manager member name node number object owner package \
    parent permission person predicate price product project resource role source src status \
    student subgroup subject target team title to type user username value version year";

/// What stands above the facts.
pub(super) struct Top {
    /// Rows of title and header.
    pub skipped: usize,
    pub width: usize,
}

/// `None` if there is no row. `stated` is whether there is a header, where that is known.
pub(super) fn top(
    text: &Text,
    layout: Layout,
    predicate: &str,
    stated: Option<bool>,
    collector: &mut Collector,
) -> Option<Top> {
    let sample = Rows::new(&text.content, layout).first(SAMPLE);
    let is_header = |rows: &[Row]| stated.unwrap_or_else(|| starts_with_header(rows, predicate));
    let has_title = matches!(&sample[..], [title, next, ..]
        if title.cells().filter(|cell| !cell.is_empty()).count() == 1
            && !title.spans_lines() && next.width(0) > 1 && is_header(&sample[1..]));
    let rows = &sample[usize::from(has_title)..];
    let has_header = !rows.first()?.spans_lines() && (has_title || is_header(rows));
    if has_title {
        let cause = format!("passed over the title on line {}", sample[0].line());
        collector.notes.push(Diagnostic::new(text.file.as_deref(), &cause));
    }
    collector.guessed_header = stated.is_none().then_some(has_header);
    let width = if has_header { rows[0].width(0) } else { usual_width(rows) };
    Some(Top { skipped: usize::from(has_title) + usize::from(has_header), width })
}

/// The width of most rows, so that a bad first row is blamed and not all the others. Empty cells
/// at the end of a row count as far as any row fills them.
fn usual_width(rows: &[Row]) -> usize {
    let widest = rows.iter().map(|row| row.width(0)).max().unwrap_or(0);
    let widths: Vec<usize> = rows.iter().map(|row| row.width(widest)).collect();
    let frequency = |width: &&usize| widths.iter().filter(|other| other == width).count();
    widths.iter().rev().max_by_key(frequency).copied().unwrap_or(0)
}

fn starts_with_header(rows: &[Row], predicate: &str) -> bool {
    let Some((first, below)) = rows.split_first() else { return false };
    let names: Vec<&str> = first.cells().take(first.width(0)).collect();
    let distinct: FxHashSet<&str> = names.iter().copied().collect();
    let recurs = below.iter().flat_map(Row::cells).any(|c| !c.is_empty() && distinct.contains(c));
    if recurs || distinct.len() < names.len() || names.iter().any(|name| numeral(name).is_some()) {
        return false;
    }
    let mut columns = vec![Vec::new(); names.len()];
    for row in below {
        let filled = row.cells().zip(&mut columns).filter(|(cell, _)| !cell.is_empty());
        filled.for_each(|(cell, column)| column.push(cell));
    }
    let pairs = || names.iter().zip(&columns);
    let is_named = |(name, column): &(&&str, &Vec<&str>)| {
        names_a_column(name, predicate) && !column.iter().any(|c| names_a_column(c, predicate))
    };
    pairs().any(|(name, column)| stands_out(name, column))
        || 2 * pairs().filter(is_named).count() >= names.len()
}

/// `user`, `Users`, `user_id` or `userId`.
fn names_a_column(cell: &str, predicate: &str) -> bool {
    let lower = cell.to_lowercase();
    let last = lower.rsplit([' ', '_']).next().unwrap_or_default();
    let is_it = |word: &str| last == word || last.strip_suffix('s') == Some(word);
    cell.ends_with("Id")
        || cell.eq_ignore_ascii_case(predicate)
        || COLUMN_WORDS.split(' ').any(is_it)
}

/// Whether all of the column has a mark that the name lacks.
fn stands_out(name: &str, column: &[&str]) -> bool {
    const ENOUGH: usize = 3;
    type Mark = fn(&str) -> bool;
    let marks: [(usize, Mark); 4] = [
        (1, |cell| numeral(cell).is_some()),
        (1, |cell| cell.contains('@')),
        (ENOUGH, |cell| cell.contains([':', '/'])),
        (ENOUGH, |cell| cell.contains(|c: char| c.is_ascii_digit())),
    ];
    marks.iter().any(|&(least, has)| {
        column.len() >= least && !has(name) && column.iter().all(|cell| has(cell))
    })
}
