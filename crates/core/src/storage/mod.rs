//! The seam between this crate and `kbctl-store`. It is no part of the stable API.
//!
//! A knowledge base is a [`Totals`] record and five ordered tables. The store lends it the tables
//! of a snapshot, from which it reads only the rows it needs, and takes the changed rows back.

mod records;
mod table;

pub use records::{Compiled, Input, Link, Part, PartId, Position, Rows, SymbolUse, Tables, Totals};
pub(crate) use table::Layered;
pub use table::{Changed, Table};

pub use crate::logic::Tally;
