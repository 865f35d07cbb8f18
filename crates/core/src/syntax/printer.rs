//! The way out: files of clauses or axioms in any format.

use std::hint::black_box;
use std::io;

use rustc_hash::{FxHashMap, FxHashSet};

use super::diagnostic::harmless;
use super::dimacs::Numbering;
use super::notation::Notation;
use super::overloading::Overloaded;
use super::{Dialect, Format, names};
use crate::logic::{Atom, Axiom, Clause, Count, Formula, Quantifier, Symbol, Var};

/// Bytes gathered for each write.
const BATCH: usize = 1 << 16;

/// Clauses whose symbols are brought into the cache at once.
const FETCHED: usize = 32;

/// Writes clauses and axioms so that they read back the same.
///
/// ```
/// use kbctl_core::{Format, Printer, Reader};
/// let document = Reader::default().read_str("rule: ∀x (Man(x) → mortal(x))")?;
/// let mut out = Vec::new();
/// Printer::new(Format::Tptp).write_axioms(&mut out, document.axioms())?;
/// assert_eq!(out, b"fof(rule, axiom, ![X]: ('Man'(X) => mortal(X))).\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Printer {
    format: Format,
    numbering: Option<Numbering>,
    overloaded: Option<Overloaded>,
}

impl Printer {
    /// A printer for this format.
    pub fn new(format: Format) -> Self {
        Printer { format, numbering: None, overloaded: None }
    }

    /// DIMACS numbers its atoms before the first clause, so it needs the axioms that the clauses
    /// come from. Numbers that `symbols` or the axioms remember are kept, in that order. TPTP needs
    /// them to see which symbols share a name, and must be written apart.
    #[must_use]
    pub fn with_vocabulary(self, axioms: &[Axiom], symbols: &[Symbol]) -> Self {
        let numbering = || Numbering::new(axioms.iter().flat_map(Axiom::clauses), symbols);
        let overloaded = || Overloaded::among(axioms, symbols);
        let numbering = (self.format == Format::Dimacs).then(numbering);
        Printer { numbering, overloaded: (self.format == Format::Tptp).then(overloaded), ..self }
    }

    /// One formula: for TPTP, closed, as it stands inside `fof(name, role, ...)`; else in kb syntax.
    pub fn formula(&self, formula: &Formula) -> String {
        if self.format != Format::Tptp {
            return formula.to_string();
        }
        let mut out = String::new();
        tptp_formula(&mut out, formula, &formula.root.free_vars(), self.overloaded.as_ref());
        out
    }

    /// One clause as a bare formula: for TPTP, what stands inside `cnf(name, role, ...)`. A clause
    /// that has no DIMACS numbers is given in kb syntax.
    pub fn clause(&self, clause: &Clause) -> String {
        let mut out = String::new();
        match (self.format, &self.numbering) {
            (Format::Dimacs, Some(numbering)) if numbering.clause(&mut out, clause).is_ok() => out,
            (Format::Tptp, _) => Notation::tptp(&[], self.overloaded.as_ref()).clause_text(clause),
            _ => Notation::new(Dialect::Kb).clause_text(clause),
        }
    }

    /// Writes a file of `count` clauses. What the format cannot express is `InvalidInput`.
    pub fn write_clauses(
        &self,
        out: &mut dyn io::Write,
        count: &Count,
        clauses: impl IntoIterator<Item = Clause>,
    ) -> io::Result<()> {
        match (self.format, &self.numbering) {
            (Format::Kb, _) => write_kb(out, clauses),
            (Format::Tptp, _) => write_tptp(out, clauses, self.overloaded.as_ref()),
            (Format::Dimacs, Some(numbering)) => write_dimacs(out, numbering, count, clauses),
            (Format::Dimacs, None) => {
                let clauses: Vec<Clause> = clauses.into_iter().collect();
                write_dimacs(out, &Numbering::new(&clauses, &[]), count, clauses)
            }
        }
    }

    /// Writes a file of axioms, with their labels, their sources and the user's variable names.
    pub fn write_axioms(&self, out: &mut dyn io::Write, axioms: &[Axiom]) -> io::Result<()> {
        match self.format {
            Format::Kb => write_lines(out, String::new(), axioms, |line, axiom| {
                kb_axiom(line, axiom);
                source_comment(line, axiom);
                Ok(())
            }),
            Format::Tptp => {
                let own = self.overloaded.is_none().then(|| Overloaded::among(axioms, &[]));
                write_tptp_axioms(out, axioms, own.as_ref().or(self.overloaded.as_ref()))
            }
            Format::Dimacs => {
                let clauses = || axioms.iter().flat_map(Axiom::clauses);
                self.write_clauses(out, &Count::from(clauses().count() as u64), clauses().cloned())
            }
        }
    }
}

/// Writes `text`, and after it a line for each item.
fn write_lines<T>(
    out: &mut dyn io::Write,
    mut text: String,
    items: impl IntoIterator<Item = T>,
    mut line: impl FnMut(&mut String, T) -> io::Result<()>,
) -> io::Result<()> {
    for item in items {
        line(&mut text, item)?;
        text.push('\n');
        if text.len() >= BATCH {
            out.write_all(text.as_bytes())?;
            text.clear();
        }
    }
    out.write_all(text.as_bytes())
}

/// `clauses`, of which `fetch` has seen a few at a time. With a large vocabulary, printing would wait
/// for memory at every symbol, whereas plain reads in a row overlap.
fn fetched(
    clauses: impl IntoIterator<Item = Clause>,
    fetch: impl Fn(&[Clause]),
) -> impl Iterator<Item = Clause> {
    let mut clauses = clauses.into_iter().fuse();
    let batches = std::iter::from_fn(move || {
        let batch = Vec::from_iter(clauses.by_ref().take(FETCHED));
        fetch(&batch);
        (!batch.is_empty()).then_some(batch)
    });
    batches.flatten()
}

fn fetch_names(clauses: &[Clause]) {
    let atoms = || clauses.iter().flat_map(Clause::atoms);
    black_box(atoms().filter_map(|atom| atom.cells().last()?.var()).count());
    black_box(atoms().flat_map(Atom::symbols).filter(|it| it.name().starts_with('_')).count());
}

fn write_kb(out: &mut dyn io::Write, clauses: impl IntoIterator<Item = Clause>) -> io::Result<()> {
    let notation = Notation::new(Dialect::Kb);
    write_lines(out, String::new(), fetched(clauses, fetch_names), |line, clause| {
        notation.clause(line, &clause);
        Ok(())
    })
}

fn write_tptp(
    out: &mut dyn io::Write,
    clauses: impl IntoIterator<Item = Clause>,
    overloaded: Option<&Overloaded>,
) -> io::Result<()> {
    let notation = Notation::tptp(&[], overloaded);
    let clauses = fetched(clauses, fetch_names);
    write_lines(out, String::new(), clauses.zip(1u64..), |line, (clause, number)| {
        refuse_tests(std::slice::from_ref(&clause))?;
        line.extend(["cnf(c", itoa::Buffer::new().format(number), ", axiom, "]);
        notation.clause(line, &clause);
        line.push_str(").");
        Ok(())
    })
}

fn write_dimacs(
    out: &mut dyn io::Write,
    numbering: &Numbering,
    count: &Count,
    clauses: impl IntoIterator<Item = Clause>,
) -> io::Result<()> {
    let clauses = fetched(clauses, |batch| numbering.fetch(batch));
    write_lines(out, numbering.preamble(count)?, clauses, |line, clause| {
        numbering.clause(line, &clause)
    })
}

fn kb_axiom(line: &mut String, axiom: &Axiom) {
    let notation = Notation::new(Dialect::Kb);
    if let Some(label) = axiom.label() {
        notation.label(line, label);
        line.push_str(": ");
    }
    match axiom.text() {
        Some(text) => line.push_str(text),
        None => notation.clause(line, &axiom.clauses()[0]),
    }
}

fn source_comment(line: &mut String, axiom: &Axiom) {
    if let Some((file, number)) = axiom.source() {
        let file = harmless(file.chars());
        line.extend(["  % ", &file, ":", itoa::Buffer::new().format(number)]);
    }
}

/// TPTP names every statement, so an axiom without a label gets one that no other has.
fn write_tptp_axioms(
    out: &mut dyn io::Write,
    axioms: &[Axiom],
    overloaded: Option<&Overloaded>,
) -> io::Result<()> {
    let labels: FxHashSet<&str> = axioms.iter().filter_map(Axiom::label).collect();
    let mut spare = (1u64..).map(|n| format!("a{n}")).filter(|name| !labels.contains(&**name));
    write_lines(out, String::new(), axioms, |line, axiom| {
        refuse_tests(axiom.clauses())?;
        let label = axiom.label().map(str::to_owned).or_else(|| spare.next());
        tptp_statement(line, &label.unwrap_or_default(), &axiom.formula(), overloaded);
        source_comment(line, axiom);
        Ok(())
    })
}

/// A prover would take a test for a predicate of which nothing is known.
fn refuse_tests(clauses: &[Clause]) -> io::Result<()> {
    clauses.iter().find(|clause| clause.has_tests()).map_or(Ok(()), |clause| {
        let cause = format!("TPTP cannot express `{clause}`: it has a test");
        Err(io::Error::new(io::ErrorKind::InvalidInput, cause))
    })
}

fn tptp_statement(
    line: &mut String,
    label: &str,
    formula: &Formula,
    overloaded: Option<&Overloaded>,
) {
    let is_clause = formula.is_written_as_clause();
    line.push_str(if is_clause { "cnf(" } else { "fof(" });
    Notation::new(Dialect::Tptp).label(line, label);
    line.push_str(", axiom, ");
    let to_bind = if is_clause { Vec::new() } else { formula.root.free_vars() };
    tptp_formula(line, formula, &to_bind, overloaded);
    line.push_str(").");
}

fn tptp_formula(
    line: &mut String,
    formula: &Formula,
    to_bind: &[Var],
    overloaded: Option<&Overloaded>,
) {
    let names = tptp_variables(&formula.var_names);
    let names: Vec<Box<str>> = names.into_iter().map(Box::from).collect();
    let notation = Notation::tptp(&names, overloaded);
    if to_bind.is_empty() {
        notation.formula(line, &formula.root);
    } else {
        notation.quantified(line, Quantifier::ForAll, to_bind, &formula.root);
    }
}

/// The user's names where TPTP allows them, else with a capital, else new ones.
fn tptp_variables(given: &[Box<str>]) -> Vec<String> {
    let is_allowed = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_uppercase()) && names::is_ascii_word(name)
    };
    let mut taken: FxHashSet<String> = given.iter().map(|name| name.to_string()).collect();
    let mut spare = (1u64..).map(|number| format!("X{number}"));
    let mut fresh = |name: &str| {
        let mut capitalised = name.to_owned();
        if let Some(first) = capitalised.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        let mut candidates = [capitalised].into_iter().chain(&mut spare);
        candidates.find(|name| is_allowed(name) && taken.insert(name.clone())).unwrap_or_default()
    };
    let mut chosen = FxHashMap::default();
    let renamed = given.iter().map(|name| match &**name {
        name if is_allowed(name) => name.to_owned(),
        "_" => fresh("_"),
        name => chosen.entry(name).or_insert_with(|| fresh(name)).clone(),
    });
    renamed.collect()
}
