//! Reading and printing the formats; `docs/formats.md` describes them.
//!
//! Bytes become a [`text::Text`] in [`decode`], and [`detect`] tells its format. [`kb`] and
//! [`tptp`] are two grammars over one [`lexer`] and one [`parser`] of atoms; [`dimacs`] has its
//! own, as have a [`table`], [`owl`] and [`features`]. All hand their statements to a
//! [`collector::Collector`]. The way back is [`notation`] for one clause or formula, and
//! [`printer`] for a file.

mod atoms;
mod clausal;
mod collector;
mod compose;
mod decode;
mod detect;
mod diagnostic;
mod dimacs;
mod document;
mod features;
mod folder;
mod include;
mod interner;
mod kb;
mod lexer;
mod limits;
mod name_table;
mod names;
mod notation;
mod number;
mod overloading;
mod owl;
mod parser;
mod printer;
mod reader;
mod rename;
mod scope;
mod slips;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod token;
mod tptp;
mod tree;
mod wide;
mod xml;

pub use compose::Term;
pub use diagnostic::Diagnostic;
pub use document::{Document, Queries};
pub use features::ModelFormat;
#[cfg(test)]
pub(crate) use features::tests::random::RandomModel;
pub(crate) use features::{Edge, Role};
pub use folder::{FolderFiles, FolderFilter};
pub(crate) use names::{is_variable, quoted};
pub(crate) use notation::{default_names, disjunction_text, term_text};
pub use printer::Printer;
pub use reader::Reader;

type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// A way of writing a knowledge base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// kbctl's own syntax, for people.
    Kb,
    /// TPTP `cnf` and `fof`.
    Tptp,
    /// DIMACS CNF, with atom names in comments.
    Dimacs,
}

/// The two formats that write formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dialect {
    Kb,
    Tptp,
}

/// Runs one level of a recursion over a formula, on a new stack if this one is nearly full.
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    // Enough to drop the deepest formula, which the compiler does by recursion.
    const RESERVE: usize = 512 << 10;
    stacker::maybe_grow(RESERVE, 8 * RESERVE, level)
}
