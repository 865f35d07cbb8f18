//! Compiling many files: which, and how.

pub mod cluster;
mod plan;
mod recipe;

pub use plan::{Job, plan};
pub use recipe::{Compiled, Recipe};
