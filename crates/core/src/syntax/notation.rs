//! One clause or formula as kb or TPTP text.
//!
//! Everything is appended to a `String`, without the machinery of `fmt`, since a listing may run
//! to millions of clauses.

use std::fmt::{self, Write};

use rustc_hash::FxHashSet;

use super::overloading::{Overloaded, long_name, short_name};
use super::{Dialect, deeper, kb, names};
use crate::logic::{Atom, Axiom, Cell, Clause, Formula, Kind, Literal, Node};
use crate::logic::{Quantifier, Symbol, Term, Var};

/// The first variables of a clause; `X6` and so on follow.
const DEFAULT_NAMES: [&str; 6] = ["X", "Y", "Z", "U", "V", "W"];

pub(super) fn default_name(index: usize) -> String {
    DEFAULT_NAMES.get(index).map_or_else(|| format!("X{index}"), |&name| name.to_owned())
}

pub(crate) fn default_names(count: usize) -> Vec<Box<str>> {
    (0..count).map(|index| default_name(index).into()).collect()
}

#[inline]
pub(super) fn are_default_names<'a>(names: impl Iterator<Item = &'a str>) -> bool {
    names.enumerate().all(|(index, name)| match DEFAULT_NAMES.get(index) {
        Some(&default) => name == default,
        None => name == default_name(index),
    })
}

/// How to write: the dialect, and the names of variables.
pub(super) struct Notation<'a> {
    dialect: Dialect,
    /// By [`Var::index`]. Variables beyond these have their default names.
    names: &'a [Box<str>],
    /// Names of variables that a constant could have too, which it then needs quotes for.
    taken: FxHashSet<&'a str>,
    overloaded: Option<&'a Overloaded>,
}

impl<'a> Notation<'a> {
    pub fn new(dialect: Dialect) -> Self {
        Notation::with_names(dialect, &[])
    }

    pub fn with_names(dialect: Dialect, names: &'a [Box<str>]) -> Self {
        let taken =
            names.iter().map(|name| &**name).filter(|name| !names::is_variable(name)).collect();
        Notation { dialect, names, taken, overloaded: None }
    }

    pub fn tptp(names: &'a [Box<str>], overloaded: Option<&'a Overloaded>) -> Self {
        Notation { overloaded, ..Notation::with_names(Dialect::Tptp, names) }
    }

    pub fn clause_text(&self, clause: &Clause) -> String {
        written(|out| self.clause(out, clause))
    }

    pub fn clause(&self, out: &mut String, clause: &Clause) {
        self.disjunction(out, clause.literals());
    }

    fn disjunction(&self, out: &mut String, literals: &[Literal]) {
        if literals.is_empty() {
            out.push_str("$false");
        }
        separated(out, literals, " | ", |out, literal| {
            self.literal(out, literal.positive, &literal.atom);
        });
    }

    #[inline]
    pub fn literal(&self, out: &mut String, positive: bool, atom: &Atom) {
        if atom.is_equation() {
            let sign = if positive { " = " } else { " != " };
            return separated(out, atom.arguments(), sign, |out, side: Term| {
                self.term(out, side.cells())
            });
        } else if let Some(test) = atom.test().filter(|_| self.dialect == Dialect::Kb) {
            out.push_str(if positive { "" } else { "~(" });
            let (mut sides, mut sign) = (Vec::from_iter(atom.arguments()), test.sign());
            if sides[0].head().var().is_none() && sides[1].head().var().is_some() {
                sides.reverse();
                sign = test.mirrored_sign();
            }
            separated(out, sides, &format!(" {sign} "), |out, side| self.term(out, side.cells()));
            return out.push_str(if positive { "" } else { ")" });
        } else if !positive {
            out.push('~');
        }
        self.term(out, atom.cells());
    }

    /// An atom or a term, from its cells in prefix order.
    #[inline]
    pub fn term(&self, out: &mut String, cells: &[Cell]) {
        // How many arguments are still to come in the innermost bracket, and in those around it.
        let (mut missing, mut outer) = (0, Vec::new());
        for cell in cells {
            match cell {
                Cell::Var(var) => self.variable(out, *var),
                Cell::Symbol(symbol) => self.symbol(out, symbol),
            }
            if cell.arity() > 0 {
                outer.extend((missing > 0).then_some(missing));
                missing = cell.arity();
                out.push('(');
                continue;
            }
            while missing == 1 {
                out.push(')');
                missing = outer.pop().unwrap_or(0);
            }
            if missing > 1 {
                out.push(',');
                missing -= 1;
            }
        }
    }

    fn variable(&self, out: &mut String, var: Var) {
        let given = self.names.get(var.index()).map(|name| &**name);
        match given.or(DEFAULT_NAMES.get(var.index()).copied()) {
            Some(name) => out.push_str(name),
            None => drop(write!(out, "X{}", var.0)),
        }
    }

    #[inline]
    pub fn symbol(&self, out: &mut String, symbol: &Symbol) {
        let name = symbol.written_name();
        match symbol.kind() {
            Kind::DistinctObject => names::push_quoted(out, name, '"'),
            Kind::Number | Kind::Equality => out.push_str(name),
            Kind::Test if self.dialect == Dialect::Kb => out.push_str(name),
            kind @ (Kind::Predicate | Kind::Function)
                if self.dialect == Dialect::Tptp && self.needs_long_name(name, symbol) =>
            {
                names::push_quoted(out, &long_name(name, kind, symbol.arity()), '\'')
            }
            kind if self.is_bare(name, kind) => out.push_str(name),
            Kind::Predicate | Kind::Function | Kind::Test => names::push_quoted(out, name, '\''),
        }
    }

    /// A name that looks like a long one gets the ending too, for the reader to take off.
    fn needs_long_name(&self, name: &str, symbol: &Symbol) -> bool {
        self.overloaded.is_some_and(|overloaded| overloaded.has(name))
            || short_name(name, symbol.kind(), symbol.arity()).is_some()
    }

    #[inline]
    fn is_bare(&self, name: &str, kind: Kind) -> bool {
        match (self.dialect, kind) {
            (Dialect::Tptp, _) => {
                name.starts_with(|c: char| c.is_ascii_lowercase()) && names::is_ascii_word(name)
            }
            (Dialect::Kb, Kind::Predicate) => names::is_word(name) && !kb::is_foreign_word(name),
            (Dialect::Kb, _) => {
                let like_variable = names::is_variable(name) || names::is_textbook_variable(name);
                let is_mistakable =
                    like_variable || names::starts_tptp(name) || self.taken.contains(name);
                names::is_word(name) && !is_mistakable
            }
        }
    }

    /// The name of a statement.
    pub fn label(&self, out: &mut String, label: &str) {
        let is_integer =
            label.bytes().all(|b| b.is_ascii_digit()) && label.starts_with(|c| c != '0');
        if is_integer || self.is_bare(label, Kind::Predicate) {
            out.push_str(label);
        } else {
            names::push_quoted(out, label, '\'');
        }
    }

    pub fn formula(&self, out: &mut String, node: &Node) {
        deeper(|| match node {
            Node::Constant(value) => out.push_str(if *value { "$true" } else { "$false" }),
            Node::Atom(atom) => self.literal(out, true, atom),
            Node::Not(inner) => self.negation(out, inner),
            Node::And(operands) => separated(out, operands, " & ", |out, o| self.operand(out, o)),
            Node::Or(operands) => separated(out, operands, " | ", |out, o| self.operand(out, o)),
            Node::Implies(a, b) => separated(out, [a, b], " => ", |out, side| self.side(out, side)),
            Node::Iff(a, b) => separated(out, [a, b], " <=> ", |out, side| self.side(out, side)),
            Node::Quantified(quantifier, vars, body) => {
                self.quantified(out, *quantifier, vars, body)
            }
        });
    }

    fn negation(&self, out: &mut String, inner: &Node) {
        if let Node::Atom(atom) = inner {
            return self.literal(out, false, atom);
        }
        out.push('~');
        self.operand(out, inner);
    }

    pub fn quantified(&self, out: &mut String, quantifier: Quantifier, vars: &[Var], body: &Node) {
        let (before, between, after) = match (self.dialect, quantifier) {
            (Dialect::Kb, Quantifier::ForAll) => ("forall ", ", ", ": "),
            (Dialect::Kb, Quantifier::Exists) => ("exists ", ", ", ": "),
            (Dialect::Tptp, Quantifier::ForAll) => ("![", ",", "]: "),
            (Dialect::Tptp, Quantifier::Exists) => ("?[", ",", "]: "),
        };
        out.push_str(before);
        separated(out, vars, between, |out, var| self.variable(out, *var));
        out.push_str(after);
        if matches!(body, Node::Quantified(..)) {
            self.formula(out, body)
        } else {
            self.operand(out, body)
        }
    }

    /// A side of `=>` or `<=>`, where kb needs no brackets around `&` and `|`.
    fn side(&self, out: &mut String, node: &Node) {
        match node {
            Node::And(_) | Node::Or(_) if self.dialect == Dialect::Kb => self.formula(out, node),
            _ => self.operand(out, node),
        }
    }

    fn operand(&self, out: &mut String, node: &Node) {
        if matches!(node, Node::Constant(_) | Node::Atom(_) | Node::Not(_)) {
            return self.formula(out, node);
        }
        out.push('(');
        self.formula(out, node);
        out.push(')');
    }
}

#[inline]
fn separated<T>(
    out: &mut String,
    items: impl IntoIterator<Item = T>,
    separator: &str,
    mut write: impl FnMut(&mut String, T),
) {
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.push_str(separator);
        }
        write(out, item);
    }
}

fn written(write: impl FnOnce(&mut String)) -> String {
    let mut out = String::with_capacity(64);
    write(&mut out);
    out
}

/// In kb syntax, with these names for the variables.
pub(crate) fn disjunction_text(literals: &[Literal], names: &[Box<str>]) -> String {
    written(|out| Notation::with_names(Dialect::Kb, names).disjunction(out, literals))
}

/// In kb syntax, with these names for the variables.
pub(crate) fn term_text(cells: &[Cell], names: &[Box<str>]) -> String {
    written(|out| Notation::with_names(Dialect::Kb, names).term(out, cells))
}

impl Formula {
    /// In kb syntax.
    pub(super) fn text(&self) -> String {
        written(|out| Notation::with_names(Dialect::Kb, &self.var_names).formula(out, &self.root))
    }
}

/// In kb syntax, on one line.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text())
    }
}

/// In kb syntax, on one line.
impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Notation::new(Dialect::Kb).clause_text(self))
    }
}

/// In kb syntax.
impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&written(|out| Notation::new(Dialect::Kb).literal(out, self.positive, &self.atom)))
    }
}

/// In kb syntax, on one line, with the user's names for variables and without its label.
impl fmt::Display for Axiom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.text() {
            Some(text) => f.pad(text),
            None => self.clauses()[0].fmt(f),
        }
    }
}

/// Its name in kb syntax, quoted if need be.
impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&written(|out| Notation::new(Dialect::Kb).symbol(out, self)))
    }
}
