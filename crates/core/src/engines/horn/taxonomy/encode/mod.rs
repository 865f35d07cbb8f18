//! From clauses to the tables of a taxonomy.
//!
//! A unary predicate is a *concept* and a binary one a *role*. A body that is a tree is rolled up
//! into a compound concept or role. A clause of any other shape is [`hard`]: it only marks where it
//! could apply.

mod hard;
mod witnesses;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Table;
use crate::engines::horn::tuning::taxonomy_encode::LONGEST;
use crate::error::Result;
use crate::logic::{Atom, Cell, Clause, Kind, Literal};
use crate::partition::Partition;
use crate::shelf::{Lexicon, TermId};
use witnesses::Demanded;

/// A row of a table. A shorter one is filled with its first term.
pub(super) type Entry = (Table, [TermId; 3]);

/// The terms that are none of the user's.
#[derive(Clone, Copy)]
pub(super) struct Names {
    pub top: TermId,
    pub bottom: TermId,
    pub inverse: TermId,
    /// The two ends of the pair that stands for any in a role.
    pub ends: [TermId; 2],
    and: TermId,
    or: TermId,
    some: TermId,
    chain: TermId,
    witness: TermId,
}

impl Names {
    pub fn new(lexicon: &mut Lexicon) -> Result<Self> {
        let mut name =
            |name, arity| lexicon.intern(&Lexicon::reserved(name, arity, Kind::Function));
        Ok(Names {
            top: name("top", 0)?,
            bottom: name("bottom", 0)?,
            inverse: name("inverse", 1)?,
            ends: [name("from", 1)?, name("to", 1)?],
            and: name("and", 2)?,
            or: name("or", 2)?,
            some: name("some", 2)?,
            chain: name("chain", 2)?,
            witness: name("witness", 2)?,
        })
    }
}

/// A binary predicate, and whether it is read backwards.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Role(TermId, bool);

/// An atom whose arguments are one variable, or two different ones.
#[derive(Clone, Copy)]
enum Simple {
    Concept(TermId, u32),
    Role(TermId, [u32; 2]),
}

/// Rows, each with the index of a clause that it rests on, if it rests on any.
type Encoding = Vec<(Entry, Option<u32>)>;

struct Encoder<'a> {
    lexicon: &'a mut Lexicon,
    names: Names,
    done: Encoding,
    clause: Option<u32>,
    /// By function and concept.
    demands: BTreeMap<(TermId, TermId), Vec<Demanded>>,
    predicates: FxHashSet<(TermId, usize)>,
    roles: FxHashSet<TermId>,
    /// Whether anything can flow from an individual into its witnesses.
    looks_up: bool,
}

/// The encoding of `clauses`, beside others of which one `looks_up`.
pub(super) fn encode(
    clauses: &[Clause],
    looks_up: bool,
    names: Names,
    lexicon: &mut Lexicon,
) -> Result<Encoding> {
    let (done, demands, predicates, roles) = Default::default();
    let mut encoder =
        Encoder { lexicon, names, done, clause: None, demands, predicates, roles, looks_up };
    for (index, clause) in (0..).zip(clauses) {
        encoder.clause = Some(index);
        encoder.take(clause)?;
    }
    encoder.clause = None;
    encoder.make_witnesses()?;
    encoder.make_probes()?;
    Ok(encoder.done)
}

impl Encoder<'_> {
    fn put<const N: usize>(&mut self, table: Table, terms: [TermId; N]) {
        let row = std::array::from_fn(|index| *terms.get(index).unwrap_or(&terms[0]));
        self.done.push(((table, row), self.clause));
    }

    fn take(&mut self, clause: &Clause) -> Result<()> {
        let (mut body, mut heads, mut is_simple) =
            (Vec::new(), Vec::new(), clause.len() <= LONGEST);
        for Literal { atom, positive } in clause.literals() {
            let predicate = self.lexicon.intern(atom.predicate())?;
            if predicate.is_named() && !atom.is_interpreted() {
                self.predicates.insert((predicate, atom.predicate().arity()));
            }
            let simple = simple(atom, predicate);
            is_simple &= simple.is_some();
            if *positive { &mut heads } else { &mut body }.extend(simple);
        }
        let is_taken = if is_simple {
            self.take_simple(&body, &heads)?
        } else {
            self.take_demand(clause, &body)?
        };
        if is_taken { Ok(()) } else { self.take_hard(clause, &body) }
    }

    fn take_simple(&mut self, body: &[Simple], heads: &[Simple]) -> Result<bool> {
        let concepts = Vec::from_iter(heads.iter().filter_map(|&head| match head {
            Simple::Concept(concept, var) => Some((concept, var)),
            Simple::Role(..) => None,
        }));
        match (heads, &concepts[..]) {
            (&[Simple::Role(role, ends)], _) => self.take_path(body, role, ends),
            (_, [(_, root), rest @ ..])
                if concepts.len() == heads.len() && rest.iter().all(|(_, var)| var == root) =>
            {
                let mut goal = concepts[0].0;
                for &(option, _) in rest {
                    goal = self.lexicon.apply(&[self.names.or, goal, option])?;
                }
                let is_taken = self.take_tree(body, *root, goal)?;
                for &(option, _) in concepts.iter().filter(|_| is_taken && !rest.is_empty()) {
                    self.put(Table::Hard, [goal]);
                    self.put(Table::Option, [goal, option]);
                }
                Ok(is_taken)
            }
            ([], _) => match body.first() {
                Some(&(Simple::Concept(_, root) | Simple::Role(_, [root, _]))) => {
                    self.take_tree(body, root, self.names.bottom)
                }
                None => Ok(true),
            },
            _ => Ok(false),
        }
    }

    /// States that whatever is the `root` of `body` is in `goal`, if that is a tree.
    fn take_tree(&mut self, body: &[Simple], root: u32, goal: TermId) -> Result<bool> {
        let mut classes = Partition::new(2 * LONGEST);
        for &atom in body {
            if let Simple::Role(_, [a, b]) = atom {
                if classes.together(a as usize, b as usize) {
                    return Ok(false);
                }
                classes.join(a as usize, b as usize);
            }
        }
        let is_attached = |&(Simple::Concept(_, var) | Simple::Role(_, [var, _])): &Simple| {
            classes.together(var as usize, root as usize)
        };
        if !body.iter().all(is_attached) {
            return Ok(false);
        }
        let rolled = self.roll_up(body, (root, None), Some(goal))?;
        if rolled != goal {
            self.put(Table::Sub, [rolled, goal]);
        }
        Ok(true)
    }

    /// The concept of `var`, leaving out the way to its `parent`. It is `goal` if it needs a name.
    fn roll_up(
        &mut self,
        body: &[Simple],
        (var, parent): (u32, Option<u32>),
        goal: Option<TermId>,
    ) -> Result<TermId> {
        let (mut concepts, mut branches) = (Vec::new(), Vec::new());
        for &atom in body {
            match atom {
                Simple::Concept(concept, own) if own == var => concepts.push(concept),
                Simple::Role(role, [a, b]) if a == var && Some(b) != parent => {
                    branches.push((Role(role, false), b))
                }
                Simple::Role(role, [a, b]) if b == var && Some(a) != parent => {
                    branches.push((Role(role, true), a))
                }
                _ => {}
            }
        }
        let is_lone = concepts.len() + branches.len() == 1;
        for (role, child) in branches {
            self.looks_up |= role.1;
            let (role, filler) = (self.term(role)?, self.roll_up(body, (child, Some(var)), None)?);
            let whole = goal
                .filter(|_| is_lone)
                .map_or_else(|| self.lexicon.apply(&[self.names.some, role, filler]), Ok)?;
            self.put(Table::Some, [role, filler, whole]);
            concepts.push(whole);
        }
        let mut all = concepts.pop().unwrap_or(self.names.top);
        while let Some(next) = concepts.pop() {
            let whole = goal
                .filter(|_| concepts.is_empty())
                .map_or_else(|| self.lexicon.apply(&[self.names.and, all, next]), Ok)?;
            self.put(Table::Both, [all, next, whole]);
            all = whole;
        }
        Ok(all)
    }

    /// States that `body` implies `role` of its `ends`, if it is a path between them.
    fn take_path(&mut self, body: &[Simple], role: TermId, [start, end]: [u32; 2]) -> Result<bool> {
        let (mut rest, mut path, mut seen) = (body.to_vec(), Vec::new(), vec![start]);
        while let Some(&at) = seen.last().filter(|&&at| at != end) {
            let step = |(index, atom): (usize, &Simple)| match *atom {
                Simple::Role(role, [a, b]) if a == at => Some((index, Role(role, false), b)),
                Simple::Role(role, [a, b]) if b == at => Some((index, Role(role, true), a)),
                _ => None,
            };
            let Some((index, role, next)) =
                rest.iter().enumerate().find_map(step).filter(|step| !seen.contains(&step.2))
            else {
                return Ok(false);
            };
            rest.swap_remove(index);
            path.push(role);
            seen.push(next);
        }
        if !rest.is_empty() {
            return Ok(false);
        }
        self.looks_up |= path.iter().any(|role| role.1);
        self.state_path(&path, Role(role, false))?;
        let back =
            Vec::from_iter(path.iter().rev().map(|&Role(role, backwards)| Role(role, !backwards)));
        self.state_path(&back, Role(role, true)).map(|()| true)
    }

    fn state_path(&mut self, path: &[Role], goal: Role) -> Result<()> {
        let (mut so_far, goal) = (self.term(path[0])?, self.term(goal)?);
        if path.len() == 1 {
            self.put(Table::Subrole, [so_far, goal]);
        }
        for (index, &next) in path.iter().enumerate().skip(1) {
            let next = self.term(next)?;
            let whole = if index + 1 == path.len() {
                goal
            } else {
                self.lexicon.apply(&[self.names.chain, so_far, next])?
            };
            self.put(Table::Chain, [so_far, next, whole]);
            self.put(Table::Within, [whole, whole]);
            so_far = whole;
        }
        Ok(())
    }

    /// Gives each of the user's concepts a node, and each role a pair of them.
    fn make_probes(&mut self) -> Result<()> {
        let (mut predicates, top) =
            (Vec::from_iter(std::mem::take(&mut self.predicates)), self.names.top);
        predicates.sort_unstable();
        self.put(Table::Seed, [top, top]);
        if self.looks_up {
            self.put(Table::Upwards, [top]);
        }
        if self.looks_up || self.done.iter().any(|((table, _), _)| *table == Table::Option) {
            self.put(Table::Twofold, [top]);
        }
        for (predicate, arity) in predicates {
            if arity == 1 {
                self.put(Table::Class, [predicate]);
                self.put(Table::Seed, [predicate, predicate]);
            } else if arity == 2 {
                let [from, to] = self.names.ends.map(|end| self.lexicon.apply(&[end, predicate]));
                let (from, to, inverse) = (from?, to?, self.term(Role(predicate, true))?);
                self.put(Table::Pair, [predicate, from, to]);
                for (node, role, other) in [(from, predicate, to), (to, inverse, from)] {
                    self.put(Table::Seed, [node, top]);
                    self.put(Table::Edge, [node, role, other]);
                }
            } else {
                self.put(Table::Other, [predicate]);
            }
        }
        Ok(())
    }

    /// The term of `role`, which from now on is known to be one.
    fn term(&mut self, Role(predicate, backwards): Role) -> Result<TermId> {
        let inverse = self.lexicon.apply(&[self.names.inverse, predicate])?;
        let is_new = self.roles.insert(predicate);
        for (role, other) in
            [(predicate, inverse), (inverse, predicate)].into_iter().filter(|_| is_new)
        {
            self.done.push(((Table::Within, [role; 3]), None));
            self.done.push(((Table::Inverse, [role, other, role]), None));
        }
        Ok(if backwards { inverse } else { predicate })
    }
}

fn simple(atom: &Atom, predicate: TermId) -> Option<Simple> {
    match atom.cells()[1..] {
        _ if atom.is_interpreted() => None,
        [Cell::Var(var)] => Some(Simple::Concept(predicate, var.0)),
        [Cell::Var(a), Cell::Var(b)] if a != b => Some(Simple::Role(predicate, [a.0, b.0])),
        _ => None,
    }
}
