//! The names that DIMACS comments give to atoms.
//!
//! `c 12 Name` is a habit, not a standard, and `c 12 clauses` looks the same. The names depend on
//! the comments and the header alone, so parts of one file agree on them.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Atom, Cell, Formula, Kind, Node, Symbol};
use crate::syntax::diagnostic::clipped;
use crate::syntax::slips::{Slip, Warnings};
use crate::syntax::text::Text;
use crate::syntax::{Result, names};

/// `c kbctl-atom 12 p(a)` gives an atom in kb syntax, where a plain name could not.
pub(super) const EXACT: &str = "kbctl-atom";

/// What Kconfig converters write after a name, perhaps behind `choice_` or `hidden_`.
const TYPE_WORDS: [&str; 9] =
    ["bool", "boolean", "nonbool", "tristate", "string", "int", "hex", "numeric", "ct"];

/// What generators count in their comments.
const COUNTED: [&str; 14] = [
    "atoms",
    "clauses",
    "constraints",
    "edges",
    "gates",
    "inputs",
    "inverters",
    "latches",
    "literals",
    "nodes",
    "outputs",
    "variables",
    "vars",
    "vertices",
];

/// A comment of the form `NUMBER TEXT`.
pub(super) struct Remark {
    pub number: u32,
    pub name: String,
    span: Range<usize>,
}

impl Remark {
    pub fn new(number: u32, text: &str, span: Range<usize>) -> Option<Self> {
        let words =
            text.split(|c: char| c == ' ' || c.is_control()).filter(|word| !word.is_empty());
        let name: String = words
            .flat_map(|word| [" ", word])
            .skip(1)
            .flat_map(str::chars)
            .map(names::straight)
            .collect();
        (!name.is_empty()).then_some(Remark { number, name, span })
    }

    /// Whether it reads like `7 inputs`, or like a row of a table.
    fn is_like_prose(&self) -> bool {
        let first = self.name.split([' ', ',', '.']).next().unwrap_or_default();
        COUNTED.contains(&first)
            || (self.name.contains(' ') && !self.name.contains(char::is_alphabetic))
    }
}

/// Splits `12 rest` or `12$ rest`.
fn numbered(comment: &str) -> Option<(u32, &str)> {
    let (number, rest) = comment.trim_start().split_once([' ', '\t'])?;
    let digits = number.strip_suffix('$').unwrap_or(number);
    Some((digits.parse().ok().filter(|&n| n > 0 && !digits.starts_with('+'))?, rest))
}

/// Those of `remarks` that name one of `atom_count` atoms, with the names as they are meant.
pub(super) fn names_among(mut remarks: Vec<Remark>, atom_count: u64) -> Vec<Remark> {
    remarks.retain(|remark| u64::from(remark.number) <= atom_count);
    let sure: FxHashSet<u32> =
        remarks.iter().filter(|r| !r.is_like_prose()).map(|r| r.number).collect();
    let named = remarks.iter().map(|remark| remark.number).collect::<FxHashSet<_>>().len() as u64;
    let is_table = named == atom_count || 2 * sure.len() as u64 > atom_count;
    remarks.retain(|r| !r.is_like_prose() || (is_table && !sure.contains(&r.number)));
    if let Some(ends) =
        remarks.iter().map(|r| before_type_word(&r.name)).collect::<Option<Vec<_>>>()
    {
        remarks.iter_mut().zip(ends).for_each(|(remark, end)| remark.name.truncate(end));
    }
    remarks
}

/// The length of the name in `NAME bool`, or in `NAME nonbool DEFAULT`.
fn before_type_word(text: &str) -> Option<usize> {
    fn bare(word: &str) -> &str {
        word.trim_start_matches("choice_").trim_start_matches("hidden_")
    }
    let (name, rest) = text.split_once(' ')?;
    if rest.split(' ').next().map(bare) == Some("nonbool") {
        return Some(name.len());
    }
    let (name, last) = text.rsplit_once(' ')?;
    TYPE_WORDS.contains(&bare(last)).then_some(name.len())
}

/// A different atom for every number.
pub(super) struct Names {
    atoms: FxHashMap<u32, Atom>,
    /// Every atom that a comment asks for, with the number that has it.
    owners: FxHashMap<Atom, u32>,
}

impl Names {
    pub fn of(
        text: &Text,
        comments: &[Range<usize>],
        atom_count: u64,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut wishes = plain_wishes(text, comments, atom_count, warnings);
        for span in comments {
            if let Some((number, atom)) = exact_wish(text, span.clone())? {
                wishes.insert(number, (atom, span.clone()));
            }
        }
        let mut names = Names { atoms: FxHashMap::default(), owners: FxHashMap::default() };
        for (&number, (atom, _)) in &wishes {
            names.owners.entry(atom.clone()).or_insert(number);
        }
        for (number, (atom, span)) in wishes {
            let atom = names.grant(number, atom, |cause| {
                warnings.add(Slip::SharedName, || text.diagnostic(span, cause));
            });
            names.atoms.insert(number, atom);
        }
        Ok(names)
    }

    pub fn atom(&mut self, number: u32) -> Atom {
        self.atoms.remove(&number).unwrap_or_else(|| {
            let name = ["x", itoa::Buffer::new().format(number)].concat();
            self.grant(number, proposition(&name, number), drop)
        })
    }

    /// The atom that `number` asks for, or if that is another's, one with the number in its name.
    fn grant(&mut self, number: u32, wish: Atom, warn: impl FnOnce(String)) -> Atom {
        let Some(&owner) = self.owners.get(&wish).filter(|&&owner| owner != number) else {
            return wish;
        };
        let mut name = format!("{}_{number}", wish.predicate().name());
        while self.owners.contains_key(&Atom::proposition(&name)) {
            name.push('_');
        }
        warn(format!(
            "atoms {owner} and {number} have one name; {number} is read as `{}`",
            clipped(&name)
        ));
        let atom = proposition(&name, number);
        self.owners.insert(atom.clone(), number);
        atom
    }
}

fn proposition(name: &str, number: u32) -> Atom {
    Atom::new([Cell::Symbol(Symbol::numbered(name, 0, Kind::Predicate, Some(number)))])
}

fn plain_wishes(
    text: &Text,
    comments: &[Range<usize>],
    atom_count: u64,
    warnings: &mut Warnings,
) -> BTreeMap<u32, (Atom, Range<usize>)> {
    let remark = |span: &Range<usize>| {
        let (number, rest) = numbered(text.content[span.clone()].strip_prefix([' ', '\t'])?)?;
        Remark::new(number, rest, span.clone())
    };
    let mut wishes = BTreeMap::new();
    for Remark { number, name, span } in
        names_among(comments.iter().filter_map(remark).collect(), atom_count)
    {
        let (first, _) =
            wishes.entry(number).or_insert_with(|| (proposition(&name, number), span.clone()));
        let first = first.predicate().name();
        if first != name {
            let cause = || format!("atom {number} keeps its first name, `{}`", clipped(first));
            warnings.add(Slip::SharedName, || text.diagnostic(span, cause()));
        }
    }
    wishes
}

fn exact_wish(text: &Text, span: Range<usize>) -> Result<Option<(u32, Atom)>> {
    let comment = text.content[span.clone()].trim_start();
    let Some((number, written)) = comment.strip_prefix(EXACT).and_then(numbered) else {
        return Ok(None);
    };
    match written.parse::<Formula>().map(|formula| formula.root) {
        Ok(Node::Atom(atom)) if atom.cells().len() == 1 => {
            Ok(Some((number, proposition(atom.predicate().name(), number))))
        }
        Ok(Node::Atom(atom)) if atom.is_ground() => Ok(Some((number, atom))),
        _ => Err(text.diagnostic(span, "expected an atom without variables, in kb syntax")),
    }
}
