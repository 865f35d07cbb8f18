//! The independent parts of a knowledge base: what one holds, and which one an atom belongs to.

pub(super) mod compiled;
mod link;
mod records;

pub use records::{Input, Link, Part, PartId, Position, Rows, SymbolUse, Tables, Totals};
