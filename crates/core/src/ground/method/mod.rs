//! The ways to compute π, one a file.

mod bdd;
mod growth;
mod incrpi;

pub(super) use bdd::ThroughBdd;
pub(super) use growth::Growth;
pub(super) use incrpi::Incrpi;
