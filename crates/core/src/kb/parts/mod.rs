//! The independent parts of a knowledge base: what one holds, and which one an atom belongs to.

pub(super) mod compiled;
mod contents;
mod link;
mod outlined;
mod records;

pub use outlined::{Basis, Modelled, Outlined};
pub use records::{
    Input, Link, OutlineTotals, Part, PartId, Position, Rows, SymbolUse, Tables, Totals,
};
