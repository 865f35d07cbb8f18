//! The seam between this crate and `kbctl-store`. It is no part of the stable API.
//!
//! A knowledge base is a [`Totals`] record and six ordered tables. The store lends it the tables
//! of a snapshot, from which it reads only the rows it needs, and takes the changed rows back.

mod dictionary;
mod image;
mod parcel;
mod plain;

pub use dictionary::{Dictionary, Entries, Glossary};
pub use image::Image;
pub use parcel::Parcel;
pub use plain::{Canonical, Wording, id_bytes, id_from_bytes, stable_hash};

pub use crate::engines::first_order::SaturationImage;
pub use crate::engines::ground::{DiagramImage, NodeImage};
pub use crate::engines::horn::ModelId;
pub use crate::kb::parts::{Basis, Modelled, OutlineTotals, Outlined};
pub use crate::kb::parts::{Input, Link, Part, PartId, Position, Rows, SymbolUse, Tables, Totals};
pub use crate::kb::{Compiled, contents, facts_between, open, surviving_facts};
pub use crate::limits::Reason;
pub use crate::logic::{Census, Tally};
pub use crate::shelf::{Bound, Page};
pub use crate::table::{Changed, Table};
