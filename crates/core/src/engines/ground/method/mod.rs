//! The ways to compute π, one a file. Each can be cut short by its budget and called again.

mod conjunction;
mod coudert_madre;
mod growth;
mod incrpi;
mod staged;
mod stepwise;
mod top_down;

pub(super) use conjunction::Conjunction;
pub(super) use coudert_madre::CoudertMadre;
pub(super) use growth::{Frontier, Growth};
pub(super) use incrpi::Incrpi;
pub(super) use staged::Staged;
pub(super) use stepwise::Stepwise;
pub(super) use top_down::TopDown;
