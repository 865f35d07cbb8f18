//! A term that stands alone. Like an atom it is held flat, so that nothing recurses over it.

use std::fmt;

use super::{name_of, refusal};
use crate::logic::{self, Cell, Kind, Literal, Symbol, Var};
use crate::syntax::diagnostic::clipped;
use crate::syntax::{Diagnostic, Result, limits, names, notation, number};

/// A constant, a number, a variable, or a function with its arguments. It displays in kb syntax.
///
/// ```
/// use kbctl_core::Term;
///
/// let term = Term::function("born", &[Term::constant("O'Neil")?, Term::variable("Year")?])?;
/// assert_eq!(term.to_string(), r"born('O\'Neil',Year)");
/// let [who, when] = &term.arguments().collect::<Vec<_>>()[..] else { unreachable!() };
/// assert_eq!(who.symbol().map(|symbol| symbol.name()), Some("O'Neil"));
/// assert_eq!(when.variable_name(), Some("Year"));
/// # Ok::<(), kbctl_core::Diagnostic>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term {
    cells: Box<[Cell]>,
    /// The name of each variable, by [`Var::index`]. Every occurrence has a number of its own.
    names: Box<[Box<str>]>,
}

impl Term {
    /// The constant that kb writes as `'name'`, whatever its case and even if it is all digits.
    /// Accents, spaces and quotes take their usual forms, as they do in a file.
    pub fn constant(name: &str) -> Result<Term, Diagnostic> {
        Term::function(name, &[])
    }

    /// The constant that kb writes as `"name"`, which differs from every other such and all numbers.
    pub fn distinct_object(name: &str) -> Result<Term, Diagnostic> {
        Ok(Term::leaf(&name_of(name)?, Kind::DistinctObject))
    }

    /// The number that is written as `-7`, `2.5`, `1e-3` or `1/3`.
    pub fn number(numeral: &str) -> Result<Term, Diagnostic> {
        let unsigned = numeral.strip_prefix(['+', '-']).unwrap_or(numeral);
        if !unsigned.starts_with(|c: char| c.is_ascii_digit())
            || number::length(numeral.as_bytes()) < numeral.len()
        {
            return Err(refusal(&format!("`{}` is not a number", clipped(numeral))));
        }
        Ok(Term::leaf(&number::normal(numeral).map_err(|cause| refusal(&cause))?, Kind::Number))
    }

    /// A variable. Its name is a word that starts with a capital or with `_`, but not `_` alone.
    pub fn variable(name: &str) -> Result<Term, Diagnostic> {
        Ok(Term { cells: [Cell::Var(Var(0))].into(), names: [variable_name(name)?.into()].into() })
    }

    /// A function applied to `arguments`. With none, it is a constant.
    pub fn function(name: &str, arguments: &[Term]) -> Result<Term, Diagnostic> {
        let term =
            Term::applied(Symbol::new(&name_of(name)?, arguments.len(), Kind::Function), arguments);
        if term.cells.len() > limits::TERM_DEPTH && term.depth() > limits::TERM_DEPTH {
            let limit = limits::TERM_DEPTH;
            return Err(refusal(&format!("this passes the limit of {limit} levels of functions")));
        }
        Ok(term)
    }

    /// Its function or constant, unless it is a variable.
    pub fn symbol(&self) -> Option<&Symbol> {
        self.cells[0].symbol()
    }

    /// Its name, if it is a variable.
    pub fn variable_name(&self) -> Option<&str> {
        self.cells[0].var().map(|var| &*self.names[var.index()])
    }

    /// The arguments of its function.
    pub fn arguments(&self) -> impl Iterator<Item = Term> {
        let name = |var: Var| self.names[var.index()].clone();
        logic::Term::first(&self.cells).arguments().map(move |it| Term::named(it.cells(), name))
    }

    /// Whether it has no variable.
    pub fn is_ground(&self) -> bool {
        self.names.is_empty()
    }

    /// With the names that a clause displays its variables under.
    pub(crate) fn of_cells(cells: &[Cell]) -> Term {
        Term::named(cells, |var| notation::default_name(var.index()).into())
    }

    /// `head` may be a predicate, for text that is to be read as an atom.
    pub(super) fn applied(head: Symbol, arguments: &[Term]) -> Term {
        let (mut cells, mut names) = (vec![Cell::Symbol(head)], Vec::new());
        for argument in arguments {
            let moved = |var: Var| Cell::Var(Var(var.0 + names.len() as u32));
            cells
                .extend(argument.cells.iter().map(|it| it.var().map_or_else(|| it.clone(), moved)));
            names.extend_from_slice(&argument.names);
        }
        Term { cells: cells.into(), names: names.into() }
    }

    pub(super) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    fn leaf(name: &str, kind: Kind) -> Term {
        Term { cells: [Cell::Symbol(Symbol::new(name, 0, kind))].into(), names: Box::default() }
    }

    fn named(cells: &[Cell], name: impl Fn(Var) -> Box<str>) -> Term {
        let mut names = Vec::new();
        let mut numbered = |var| {
            names.push(name(var));
            Cell::Var(Var(names.len() as u32 - 1))
        };
        let cells = cells.iter().map(|it| it.var().map_or_else(|| it.clone(), &mut numbered));
        Term { cells: cells.collect(), names: names.into() }
    }

    /// How many levels of functions it has.
    fn depth(&self) -> usize {
        let mut depths = Vec::new();
        for cell in self.cells.iter().rev() {
            let below = depths.drain(depths.len() - cell.arity()..).max();
            depths.push(below.map_or(0, |depth| depth + 1));
        }
        depths[0]
    }
}

pub(super) fn variable_name(name: &str) -> Result<String> {
    let name = name_of(name)?;
    if names::is_word(&name) && names::is_variable(&name) && name != "_" {
        return Ok(name.into_owned());
    }
    Err(refusal(&format!("`{}` is not the name of a variable", clipped(&name)))
        .with_hint("that is a word which starts with a capital"))
}

impl From<i64> for Term {
    fn from(number: i64) -> Term {
        Term::leaf(itoa::Buffer::new().format(number), Kind::Number)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&notation::term_text(&self.cells, &self.names))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Term({self})")
    }
}

impl Literal {
    /// The arguments of its predicate. Variables have the names that its clause displays them under.
    ///
    /// ```
    /// let document = kbctl_core::Reader::default().read_str("age('Ann Lee', 41)")?;
    /// let literal = &document.axioms()[0].clauses()[0].literals()[0];
    /// let expected = [kbctl_core::Term::constant("Ann Lee")?, 41.into()];
    /// assert!(literal.arguments().eq(expected));
    /// # Ok::<(), kbctl_core::Diagnostic>(())
    /// ```
    pub fn arguments(&self) -> impl Iterator<Item = Term> {
        self.atom.arguments().map(|argument| Term::of_cells(argument.cells()))
    }
}
