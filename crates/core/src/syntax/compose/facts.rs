//! Facts from rows, without the detour through text, since there may be millions.

use rustc_hash::FxHashSet;

use super::{Term, name_of, refusal};
use crate::logic::{Atom, Axiom, Cell, Clause, Kind, Literal, Symbol};
use crate::syntax::{Diagnostic, Result, limits};

impl Axiom {
    /// A fact of `predicate` for each row. The rows must be of one width, and have no variables.
    ///
    /// ```
    /// use kbctl_core::{Axiom, Term};
    ///
    /// let rows = [[Term::constant("Ann")?, 41.into()], [Term::constant("007")?, 7.into()]];
    /// let facts = Axiom::facts("age", rows)?;
    /// assert_eq!(facts[1].to_string(), "age('007',7)");
    /// # Ok::<(), kbctl_core::Diagnostic>(())
    /// ```
    pub fn facts(
        predicate: &str,
        rows: impl IntoIterator<Item = impl AsRef<[Term]>>,
    ) -> Result<Vec<Axiom>, Diagnostic> {
        let (name, mut predicate) = (name_of(predicate)?, None);
        let (mut facts, mut symbols) = (Vec::new(), FxHashSet::<Symbol>::default());
        for (number, row) in (1u64..).zip(rows) {
            let row = row.as_ref();
            let head =
                predicate.get_or_insert_with(|| Symbol::new(&name, row.len(), Kind::Predicate));
            if let Some(fault) = fault(row, head.arity()) {
                return Err(refusal(&format!("row {number} has {fault}")));
            }
            let mut cells = vec![Cell::Symbol(head.clone())];
            let used = row.iter().flat_map(Term::cells).filter_map(Cell::symbol);
            cells.extend(used.map(|symbol| Cell::Symbol(shared(symbol, &mut symbols))));
            facts.push(Axiom::of_clause(Clause::from_normal([Literal::new(
                true,
                Atom::new(cells),
            )])));
        }
        Ok(facts)
    }
}

fn fault(row: &[Term], width: usize) -> Option<String> {
    if row.len() != width {
        let cells = if row.len() == 1 { "cell" } else { "cells" };
        Some(format!("{} {cells}, where the first has {width}", row.len()))
    } else if row.iter().map(|term| term.cells().len()).sum::<usize>()
        >= limits::STATEMENT_OCCURRENCES
    {
        Some(format!("more than the limit of {} symbols", limits::STATEMENT_OCCURRENCES))
    } else {
        row.iter().find(|term| !term.is_ground()).map(|term| format!("a variable, in `{term}`"))
    }
}

/// The one copy of `symbol`.
fn shared(symbol: &Symbol, known: &mut FxHashSet<Symbol>) -> Symbol {
    known.get(symbol).cloned().unwrap_or_else(|| {
        known.insert(symbol.clone());
        symbol.clone()
    })
}
