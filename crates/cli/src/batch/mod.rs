//! Compiling many files: which, how, and several at once.

mod plan;
mod pool;
mod recipe;

pub use plan::{Job, plan};
pub use pool::in_order;
pub use recipe::{Compiled, Recipe};
