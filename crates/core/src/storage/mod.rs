//! The seam between this crate and `kbctl-store`. It is no part of the stable API.
//!
//! A knowledge base is a [`Totals`] record and five ordered tables. The store lends it the tables
//! of a snapshot, from which it reads only the rows it needs, and takes the changed rows back.

mod dictionary;
mod image;
mod plain;
mod records;
mod table;

pub use dictionary::{Dictionary, Entries, Glossary};
pub use image::{DiagramImage, Image, NodeImage, SaturationImage};
pub use plain::{Canonical, Reason, Wording, id_bytes, id_from_bytes, stable_hash};
pub use records::{Input, Link, Part, PartId, Position, Rows, SymbolUse, Tables, Totals};
pub(crate) use table::Layered;
pub use table::{Changed, Table};

pub use crate::kb::{Compiled, contents, open};
pub use crate::logic::Tally;
