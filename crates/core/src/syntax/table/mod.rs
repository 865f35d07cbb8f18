//! Tables of facts: a row is an atom, and a cell a constant.
//!
//! A file states little about its own layout, so [`rows`] finds the separator and [`header`]
//! weighs the first row. What is guessed is told, and a row that does not fit is an error.

mod constants;
mod header;
mod rows;

use std::path::Path;
use std::sync::Arc;

pub(super) use constants::Constants;

use super::collector::{Collector, Heading, Purpose};
use super::slips::Slip;
use super::text::Text;
use super::{Diagnostic, Result, names};
use crate::logic::{Atom, Cell, Clause, Kind, Literal, Symbol};
use rows::{Row, Rows};

/// What the user says about tables.
#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    pub predicate: Option<String>,
    pub header: Option<bool>,
    pub skip_incomplete: bool,
    pub constants: Option<Arc<Constants>>,
}

impl Options {
    pub fn any_given(&self) -> bool {
        self.predicate.is_some() || self.header.is_some() || self.skip_incomplete
    }
}

/// What the name of a file says about its table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extension {
    Csv,
    Tsv,
    /// Soufflé's: tabs, and no header.
    Facts,
}

impl Extension {
    pub fn of(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1 {
            "csv" => Some(Extension::Csv),
            "tsv" => Some(Extension::Tsv),
            "facts" => Some(Extension::Facts),
            _ => None,
        }
    }
}

pub(super) fn read(
    text: &Text,
    path: &Path,
    options: &Options,
    collector: &mut Collector,
) -> Result<()> {
    let (name, extension) = (predicate_name(text, path, options)?, Extension::of(path));
    let layout = rows::Layout::of(&text.content, extension);
    let stated = options.header.or((extension == Some(Extension::Facts)).then_some(false));
    let Some(top) = header::top(text, layout, &name, stated, collector) else { return Ok(()) };
    if top.width == 1 && layout.misses_columns(&text.content) {
        collector.warnings.add(Slip::Header, || {
            Diagnostic::new(text.file.as_deref(), "there is no tab, so each row is one cell")
                .with_hint("if commas or semicolons part the cells, let the name end in .csv")
        });
    }
    let mut facts = Facts {
        text,
        constants: options.constants.clone().unwrap_or_default(),
        width: top.width,
        cells: vec![Cell::Symbol(Symbol::new(&name, top.width, Kind::Predicate))],
    };
    let (mut rows, mut row) = (Rows::new(&text.content, layout), Row::default());
    (0..top.skipped).for_each(|_| _ = rows.read(&mut row));
    while rows.read(&mut row) {
        match facts.gap(&row) {
            None => facts.add(&row, collector)?,
            Some(gap) if options.skip_incomplete => collector.warnings.add(Slip::Row, || {
                text.diagnostic(row.span(), format!("skipped this row: it has {gap}"))
            }),
            Some(gap) => {
                let error = text.diagnostic(row.span(), format!("this row has {gap}"));
                return Err(error.with_hint("`--skip-incomplete` leaves such rows out"));
            }
        }
    }
    Ok(())
}

fn predicate_name(text: &Text, path: &Path, options: &Options) -> Result<String> {
    let file = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = file.split('.').next().filter(|stem| *stem != "<stdin>");
    let name = options.predicate.as_deref().or(stem).map(names::cleaned);
    name.filter(|name| !name.is_empty()).ok_or_else(|| {
        Diagnostic::new(text.file.as_deref(), "the table has no name to give its predicate")
            .with_hint("`--as NAME` gives it one")
    })
}

/// Makes facts of rows.
struct Facts<'a> {
    text: &'a Text<'a>,
    constants: Arc<Constants>,
    width: usize,
    /// The atom of the row before. Sorted tables repeat a cell, which then needs no look-up.
    cells: Vec<Cell>,
}

impl Facts<'_> {
    /// Why the row is no fact.
    fn gap(&self, row: &Row) -> Option<String> {
        let (found, width) = (row.width(self.width), self.width);
        // A quote that is not closed swallows rows, and those must not be skipped as one.
        if found != width && !row.spans_lines() {
            let cells = if found == 1 { "cell" } else { "cells" };
            return Some(format!("{found} {cells}, where the table has {width}"));
        }
        let empty = row.cells().take(width).position(str::is_empty).filter(|_| !row.spans_lines());
        empty.map(|column| format!("an empty cell in column {}", column + 1))
    }

    fn add(&mut self, row: &Row, collector: &mut Collector) -> Result<()> {
        if row.spans_lines() {
            let error = self.text.diagnostic(row.span(), "a cell cannot hold a line break");
            return Err(error.with_hint("a quote in this row may not be closed"));
        }
        let heading = Heading { text: self.text, span: row.span(), line: row.line(), label: None };
        collector.occurrences += 1 + self.width;
        if collector.purpose == Purpose::Counting {
            return collector.count(&heading);
        }
        for (column, cell) in (1..).zip(row.cells().take(self.width)) {
            let above = self.cells.get(column).and_then(Cell::symbol);
            if above.is_some_and(|symbol| symbol.name() == cell) {
                continue;
            }
            let constant = self.constants.get(cell).map(Cell::Symbol).ok_or_else(|| {
                self.text.diagnostic(row.span(), "a cell cannot hold a control character")
            })?;
            match self.cells.get_mut(column) {
                Some(place) => *place = constant,
                None => self.cells.push(constant),
            }
        }
        let fact = Clause::from_normal([Literal::new(true, Atom::new(&self.cells[..]))]);
        collector.add_clause(heading, fact, &[])
    }
}
