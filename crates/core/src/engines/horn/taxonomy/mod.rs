//! What all the concepts and roles imply, in one model.
//!
//! Supposing each predicate in turn unfolds the same existentials again and again, and an ontology
//! has thousands. So the clauses become the *facts* of one fixed program, with a node for each
//! concept and one shared witness for each existential. This is the canonical model of Baader,
//! Brandt and Lutz; the same engine keeps it, and a changed axiom is a few changed facts.
//!
//! A link from a node says that each individual that it stands for has such a neighbour, so all
//! labels follow. Where something can flow back into a witness, a second model lets every parent
//! push into it, which makes an upper bound, or [`ceiling`]. What a [hard](encode) clause could touch is left to
//! the part's own model.

mod ceiling;
mod encode;
mod read;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::Program;
use super::flatten::Arg;
use super::join::Work;
use super::relations::{Bound, Fact, Rel};
use super::rules::{Pattern, Rule, Rules, Test};
use super::{Limited, Model, ModelId};
use crate::engines::horn::tuning::taxonomy::MANY_RULES;
use crate::error::Result;
use crate::limits::Allowance;
use crate::logic::{Clause, Kind, Symbol};
use crate::shelf::{Lexicon, Shelf, TermId};
use encode::{Entry, Names, encode};
pub(crate) use read::Sketch;

/// The facts that clauses become.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Table {
    /// The first concept is within the second.
    Sub,
    /// What is in the first two concepts is in the third.
    Both,
    /// What has the role to something in the first concept is in the second.
    Some,
    /// What is in the concept has the role to what the node stands for.
    Has,
    /// A node and a concept that it is in.
    Seed,
    /// A node, a role and a node.
    Edge,
    Subrole,
    /// The same, reflexive and transitive.
    Within,
    /// The first role and then the second give the third.
    Chain,
    Inverse,
    /// A concept of the user's.
    Class,
    /// A role of the user's, and the nodes at its ends.
    Pair,
    /// A concept of whose members a hard clause may say more, unless they are in one of its options.
    Hard,
    Option,
    /// A hard clause may say more where these roles lead from one node to two.
    Twice,
    /// There is an upper bound.
    Twofold,
    /// Something can flow from an individual into its witnesses.
    Upwards,
    /// A function and what is demanded of its value, with [`Names::bottom`] if concepts differ in that.
    Demand,
    /// A predicate of the user's that is no concept or role.
    Other,
}

/// The name and the number of columns of each [`Table`].
const TABLES: [(&str, usize); 19] = [
    ("sub", 2),
    ("both", 3),
    ("some", 3),
    ("has", 3),
    ("seed", 2),
    ("edge", 3),
    ("subrole", 2),
    ("within", 2),
    ("chain", 3),
    ("inverse", 2),
    ("class", 1),
    ("pair", 3),
    ("hard", 1),
    ("option", 2),
    ("twice", 2),
    ("twofold", 1),
    ("upwards", 1),
    ("demand", 2),
    ("other", 1),
];

/// Each is a head and then a body. `T` is the top concept, `F` the bottom one, and `!` says that
/// two terms differ. Those with `*` are there once for each bound. Stored taxonomies depend on them.
const RULES: [&str; 20] = [
    "within R U, within R S, subrole S U",
    "compose R Q U, chain S P U, within R S, within Q P",
    "label N C, seed N C",
    "label+ N C, seed N C, twofold A",
    "link N R W, edge N R W",
    "link+ N R W, edge N R W, twofold A",
    "label N T, seed N C",
    "label+ N T, seed N C, twofold A",
    "label* N B, label* N A, sub A B",
    "label* N C, label* N A, both A B C, label* N B",
    "link* N R W, label* N A, has A R W",
    "link* N U W, link* N R M, link* M Q W, compose R Q U",
    "key* W R, link* N R W",
    "gives* W R A, label* W B, some S B A, within R S, key* W R",
    "label* N A, link* N R W, gives* W R A",
    "isa* A B, label* A B, class A, class B, ! A B",
    "crowded* N, twice S P, within R S, link* N R V, link* N Q W, within Q P, ! V W",
    "label N F, link N R W, label W F",
    "link+ W S N, label+ N A, has A R W, inverse R S",
    "risk* N C, label* N C, hard C",
];

/// The taxonomy of a part, opened for one operation.
pub(crate) struct Taxonomy {
    pub model: Model,
    names: Names,
    tables: Vec<Rel>,
}

impl Taxonomy {
    /// Whether a part with these rules and this model should have one.
    pub fn suits(rules: &[Clause], model: &mut Model) -> Result<bool> {
        let is_witness = |symbol: &Symbol| symbol.arity() == 1 && symbol.kind() == Kind::Function;
        let has_witness = || rules.iter().flat_map(Clause::symbols).any(is_witness);
        Ok(rules.len() >= MANY_RULES.1
            || has_witness() && (rules.len() >= MANY_RULES.0 || model.is_cyclic()?))
    }

    pub fn open(place: (&Shelf, ModelId), lexicon: Lexicon, allowance: &Allowance) -> Result<Self> {
        let mut model = Model::open(place, &[], lexicon, allowance)?;
        let names = Names::new(model.lexicon())?;
        let mut own = Taxonomy { model, names, tables: Vec::new() };
        own.tables =
            TABLES.iter().map(|(name, arity)| own.relation(name, *arity)).collect::<Result<_>>()?;
        let mut rules = Vec::new();
        for text in RULES {
            rules.push(own.rule(&text.replace('*', ""), &[])?);
            rules.extend(
                text.contains('*').then(|| own.rule(&text.replace('*', "+"), &[])).transpose()?,
            );
        }
        let clauses = vec![None; rules.len()];
        own.model.program = Arc::new(Program {
            rules: Rules::new(rules),
            clauses,
            is_fixed: true,
            ..Program::default()
        });
        own.model.rules = None;
        Ok(own)
    }

    /// Brings it from the `earlier` rules to these. With none they are the same.
    pub fn update(
        &mut self,
        earlier: Option<&[Clause]>,
        rules: &[Clause],
        afresh: bool,
    ) -> Limited<()> {
        let (old, new) = match earlier {
            // Even no rules have an encoding, which a new taxonomy lacks.
            _ if self.model.size() == 0 => (Vec::new(), self.entries(rules, false)?),
            Some(earlier) => (self.entries(earlier, false)?, self.entries(rules, false)?),
            None => Default::default(),
        };
        let mut only = |own: &[Entry], other: &[Entry]| -> Result<Vec<Fact>> {
            own.iter()
                .filter(|entry| other.binary_search(entry).is_err())
                .map(|entry| self.fact(entry))
                .collect()
        };
        let (removed, added) = (only(&old, &new)?, only(&new, &old)?);
        self.model.amend(removed, added, afresh)
    }

    /// Takes more rules in without reading those that it has. Does nothing, and gives `None`, if
    /// they would change the encoding of those.
    pub fn extend(&mut self, rules: &[Clause]) -> Limited<Option<()>> {
        self.model.refuel(0);
        let entries = match super::limited(self.entries_beside_own(rules))? {
            Ok(Some(entries)) => entries,
            other => return Ok(other.map(|_| None)),
        };
        let added = entries.iter().map(|entry| self.fact(entry)).collect::<Result<_>>()?;
        Ok(self.model.amend(Vec::new(), added, false)?.map(Some))
    }

    fn entries_beside_own(&mut self, rules: &[Clause]) -> Work<Option<Vec<Entry>>> {
        let looks_up = !self.column("_ A, upwards A", &[])?.is_empty();
        let entries = self.entries(rules, looks_up)?;
        let of = |wanted| entries.iter().filter(move |(table, _)| *table == wanted).map(|e| e.1);
        let demands = Vec::from_iter(of(Table::Demand));
        for demands in demands.chunk_by(|a, b| a[0] == b[0]) {
            let old = self.column("_ A, demand 0 A", &demands[0])?;
            let is_same = old.iter().eq(demands.iter().map(|row| &row[1]));
            if !old.is_empty() && (!is_same || old.contains(&self.names.bottom)) {
                return Ok(None);
            }
        }
        let is_local = looks_up || of(Table::Upwards).next().is_none();
        Ok(is_local.then_some(entries))
    }

    /// The rows that `rules` become, sorted, where others may look up already.
    fn entries(&mut self, rules: &[Clause], looks_up: bool) -> Result<Vec<Entry>> {
        let encoding = encode(rules, looks_up, self.names, self.model.lexicon())?;
        let mut entries = Vec::from_iter(encoding.into_iter().map(|(entry, _)| entry));
        entries.sort_unstable();
        entries.dedup();
        Ok(entries)
    }

    /// The indexes of some of `rules` from which it derives `clause`, if it does.
    pub fn support(&mut self, rules: &[Clause], clause: &Clause) -> Limited<Option<Vec<usize>>> {
        let Some(goal) = self.label_of(clause)? else { return Ok(Ok(None)) };
        self.model.refuel(rules.len());
        let told = match super::limited(self.model.told_behind(goal))? {
            Ok(told) => told,
            Err(reason) => return Ok(Err(reason)),
        };
        let tables = FxHashMap::from_iter(self.tables.iter().copied().zip(0..));
        let key =
            |fact: Fact| (tables[&fact.relation], self.model.joiner.relations.tuple(fact).to_vec());
        let mut needed = FxHashMap::from_iter(told.into_iter().map(|fact| (key(fact), Vec::new())));
        let mut free = FxHashSet::default();
        for ((table, terms), source) in encode(rules, false, self.names, self.model.lexicon())? {
            let key = (table as usize, terms[..TABLES[table as usize].1].to_vec());
            match (needed.get_mut(&key), source) {
                (Some(sources), Some(source)) if table == Table::Has || sources.is_empty() => {
                    sources.push(source as usize)
                }
                (Some(_), None) => _ = free.insert(key),
                _ => {}
            }
        }
        needed.retain(|key, _| !free.contains(key));
        Ok(Ok(Some(needed.into_values().flatten().collect())))
    }

    fn fact(&mut self, (table, terms): &Entry) -> Result<Fact> {
        let index = *table as usize;
        self.model.joiner.relations.fact(self.tables[index], &terms[..TABLES[index].1])
    }

    fn relation(&mut self, name: &str, arity: usize) -> Result<Rel> {
        let symbol =
            self.model.lexicon().intern(&Lexicon::reserved(name, arity, Kind::Predicate))?;
        self.model.joiner.relations.of(symbol, Bound::Lower)
    }

    /// The rule that `text` spells as in [`RULES`]. A digit stands for one of `values`.
    fn rule(&mut self, text: &str, values: &[TermId]) -> Result<Rule> {
        let Names { top, bottom, .. } = self.names;
        let arg = |word: &str| match word.as_bytes()[0] {
            b'T' => Arg::Value(top),
            b'F' => Arg::Value(bottom),
            digit @ b'0'..=b'9' => Arg::Value(values[usize::from(digit - b'0')]),
            letter => Arg::Var(u32::from(letter - b'A')),
        };
        let (mut patterns, mut tests) = (Vec::new(), Vec::new());
        for (name, args) in text.split(", ").filter_map(|atom| atom.split_once(' ')) {
            let args: Box<[Arg]> = args.split(' ').map(arg).collect();
            match name {
                "!" => tests.push(Test::Apart([args[0], args[1]])),
                _ => patterns.push(Pattern { relation: self.relation(name, args.len())?, args }),
            }
        }
        let heads = [patterns.remove(0)].into();
        let (body, tests) = (patterns.into(), tests.into());
        Ok(Rule { body, tests, heads, making: None, variables: 26, is_case: false })
    }
}
