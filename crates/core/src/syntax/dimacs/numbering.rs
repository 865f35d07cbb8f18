//! Writing DIMACS: a number for each atom, and the comments that name them.

use std::fmt::Write;
use std::hint::black_box;
use std::io;

use rustc_hash::{FxHashMap, FxHashSet};

use super::naming::{self, EXACT, Remark};
use crate::logic::{Atom, Clause, Count, Literal, Symbol};
use crate::syntax::diagnostic::clipped;

#[derive(Clone, Debug)]
pub(in crate::syntax) struct Numbering {
    numbers: FxHashMap<Atom, u32>,
    /// The keys of `numbers` by address, which finds a shared atom without reading it.
    by_address: FxHashMap<usize, u32>,
    /// A clause among those numbered that DIMACS cannot express.
    beyond: Option<Clause>,
}

fn is_expressible(atom: &Atom) -> bool {
    atom.is_ground() && !atom.is_equation()
}

impl Numbering {
    pub fn new<'a>(clauses: impl IntoIterator<Item = &'a Clause>, symbols: &[Symbol]) -> Self {
        let (mut addresses, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let (mut atoms, mut beyond) = (Vec::new(), None);
        for clause in clauses {
            for atom in clause.atoms().filter(|&atom| addresses.insert(atom.address())) {
                if !is_expressible(atom) {
                    beyond.get_or_insert_with(|| clause.clone());
                } else if seen.insert(atom) {
                    atoms.push(atom);
                }
            }
        }
        let numbered = atoms.iter().copied().zip(numbers_for(&atoms, symbols));
        let numbers: FxHashMap<Atom, u32> = numbered.map(|(atom, n)| (atom.clone(), n)).collect();
        let by_address = numbers.iter().map(|(atom, &number)| (atom.address(), number)).collect();
        Numbering { numbers, by_address, beyond }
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

    /// Brings the numbers of these clauses into the cache.
    pub fn fetch(&self, clauses: &[Clause]) {
        let atoms = clauses.iter().flat_map(Clause::atoms);
        black_box(atoms.filter_map(|atom| self.by_address.get(&atom.address())).count());
    }

    pub fn clause(&self, out: &mut String, clause: &Clause) -> io::Result<()> {
        for literal in clause.literals() {
            let shared = self.by_address.get(&literal.atom.address());
            let number = *shared
                .or_else(|| self.numbers.get(&literal.atom))
                .ok_or_else(|| inexpressible(clause))?;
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

/// Keeps the numbers that `symbols` remember, then those that the atoms remember. The other atoms
/// take the lowest that are left.
fn numbers_for(atoms: &[&Atom], symbols: &[Symbol]) -> Vec<u32> {
    let given: FxHashMap<&Symbol, u32> =
        symbols.iter().filter_map(|s| Some((s, s.dimacs_number()?))).collect();
    let mut used = FxHashSet::default();
    let mut claim = |wish: Option<u32>| wish.filter(|&number| used.insert(number));
    let mut kept: Vec<_> =
        atoms.iter().map(|atom| claim(given.get(atom.predicate()).copied())).collect();
    for (number, atom) in kept.iter_mut().zip(atoms) {
        *number = number.or_else(|| claim(atom.predicate().dimacs_number()));
    }
    let mut spare = (1..).filter(|number| !used.contains(number));
    kept.into_iter().filter_map(|number| number.or_else(|| spare.next())).collect()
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
