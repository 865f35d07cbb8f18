//! Compiling many files: which, and how.

mod plan;
mod recipe;

pub use plan::{Job, plan};
pub use recipe::{Compiled, Recipe};
