//! Writing DIMACS: a number for each atom, and the comments that name them.

use std::fmt::Write;
use std::io;

use rustc_hash::{FxHashMap, FxHashSet};

use super::naming::{self, EXACT, Remark};
use crate::logic::{Atom, Clause, Count, Literal, Symbol};
use crate::syntax::diagnostic::clipped;

#[derive(Clone, Debug)]
pub(in crate::syntax) struct Numbering {
    numbers: FxHashMap<Atom, u32>,
    /// A clause among those numbered that DIMACS cannot express.
    beyond: Option<Clause>,
}

impl Numbering {
    /// Keeps the numbers that `symbols` remember, then those that the clauses remember. The other
    /// atoms take the lowest that are left, in order of appearance.
    pub fn new<'a>(clauses: impl IntoIterator<Item = &'a Clause>, symbols: &[Symbol]) -> Self {
        let (mut seen, mut atoms, mut beyond) = (FxHashSet::default(), Vec::new(), None);
        for clause in clauses {
            for atom in clause.atoms().filter(|atom| seen.insert(*atom)) {
                if atom.is_ground() && !atom.is_equation() {
                    atoms.push(atom);
                } else {
                    beyond.get_or_insert_with(|| clause.clone());
                }
            }
        }
        let given: FxHashMap<&Symbol, u32> =
            symbols.iter().filter_map(|s| Some((s, s.dimacs_number()?))).collect();
        let from_symbols = atoms.iter().map(|&atom| (atom, given.get(atom.predicate()).copied()));
        let from_clauses = atoms.iter().map(|&atom| (atom, atom.predicate().dimacs_number()));
        let (mut numbers, mut used) = (FxHashMap::default(), FxHashSet::default());
        for (atom, wish) in from_symbols.chain(from_clauses) {
            if let Some(number) = wish.filter(|&n| !numbers.contains_key(atom) && used.insert(n)) {
                numbers.insert(atom.clone(), number);
            }
        }
        atoms.retain(|atom| !numbers.contains_key(*atom));
        numbers
            .extend(atoms.into_iter().cloned().zip((1..).filter(|number| !used.contains(number))));
        Numbering { numbers, beyond }
    }

    /// The names and the header of a file of `count` clauses.
    pub fn preamble(&self, count: &Count) -> io::Result<String> {
        if let Some(clause) = &self.beyond {
            return Err(inexpressible(clause));
        }
        let mut atoms: Vec<(u32, &Atom)> =
            self.numbers.iter().map(|(atom, &n)| (n, atom)).collect();
        atoms.sort_unstable_by_key(|(number, _)| *number);
        let highest = atoms.last().map_or(0, |(number, _)| *number);
        let is_unnamed = |&(number, atom): &(u32, &Atom)| plain_name(atom) == format!("x{number}");
        let names =
            if atoms.iter().all(is_unnamed) { String::new() } else { name_lines(&atoms, highest) };
        Ok(format!("{names}p cnf {highest} {count}\n"))
    }

    pub fn clause(&self, out: &mut String, clause: &Clause) -> io::Result<()> {
        for literal in clause.literals() {
            let number = *self.numbers.get(&literal.atom).ok_or_else(|| inexpressible(clause))?;
            if !literal.positive {
                out.push('-');
            }
            out.push_str(itoa::Buffer::new().format(number));
            out.push(' ');
        }
        out.push('0');
        Ok(())
    }
}

fn in_kb_syntax(atom: &Atom) -> String {
    Literal::new(true, atom.clone()).to_string()
}

fn plain_name(atom: &Atom) -> String {
    match atom.predicate() {
        symbol if symbol.arity() == 0 => symbol.written_name().to_owned(),
        _ => in_kb_syntax(atom),
    }
}

/// A plain line for every atom, and an exact one for each that the reader would take for another.
fn name_lines(atoms: &[(u32, &Atom)], highest: u32) -> String {
    let (mut lines, mut remarks) = (String::new(), Vec::new());
    for &(number, atom) in atoms {
        let name = plain_name(atom);
        let _ = writeln!(lines, "c {number} {name}");
        remarks.extend(Remark::new(number, &name, 0..0));
    }
    let read = naming::names_among(remarks, highest.into());
    let read: FxHashMap<u32, String> = read.into_iter().map(|r| (r.number, r.name)).collect();
    for &(number, atom) in atoms {
        let symbol = atom.predicate();
        if symbol.arity() > 0 || read.get(&number).is_none_or(|name| name != symbol.written_name())
        {
            let _ = writeln!(lines, "c {EXACT} {number} {}", in_kb_syntax(atom));
        }
    }
    lines
}

fn inexpressible(clause: &Clause) -> io::Error {
    let reason = match clause {
        _ if !clause.is_ground() => "it has variables",
        _ if clause.has_equality() => "it has an equation",
        _ => "it has an atom that no axiom has",
    };
    let cause = format!("DIMACS cannot express `{}`: {reason}", clipped(&clause.to_string()));
    io::Error::new(io::ErrorKind::InvalidInput, cause)
}
