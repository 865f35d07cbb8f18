//! Reading a taxonomy: what it proves, what it leaves open, and where it cannot be trusted.

use std::collections::BTreeSet;

use super::Taxonomy;
use super::ceiling::Ceiling;
use crate::engines::horn::Tuples;
use crate::engines::horn::join::Work;
use crate::engines::horn::relation::mark;
use crate::engines::horn::relations::{Fact, Relations};
use crate::engines::horn::{Limited, limited};
use crate::error::Result;
use crate::logic::{Atom, Cell, Clause, Kind, Literal, Symbol, Var};
use crate::shelf::TermId;

/// What a taxonomy says of the outline, besides its [inclusions](Taxonomy::inclusions).
#[derive(Default)]
pub(crate) struct Sketch {
    pub proved: Vec<Clause>,
    /// The only other members that the predicates can have which are not `unsure`.
    pub candidates: Vec<Clause>,
    /// The predicates for which it is no upper bound; `None` for all, even those that it lacks.
    pub unsure: Option<Vec<TermId>>,
}

/// A predicate and its arguments, by their places among those of the predicate that is supposed.
pub(super) type Head = (TermId, Vec<u32>);

impl Sketch {
    /// Whether what it proves is all.
    pub fn is_all(&self) -> bool {
        self.candidates.is_empty() && self.unsure.as_ref().is_some_and(Vec::is_empty)
    }
}

impl Taxonomy {
    pub fn sketch(&mut self) -> Limited<Sketch> {
        self.model.refuel(0);
        limited(self.read())
    }

    /// Whether it has the row for `clause`, which says that one concept is within another or is empty.
    pub fn proves(&mut self, clause: &Clause) -> Result<bool> {
        Ok(self.label_of(clause)?.is_some())
    }

    /// How many inclusions it has on the shelf, leaving out those of these `empty` concepts.
    pub fn count<'a>(&mut self, empty: impl Iterator<Item = &'a Symbol>) -> Result<u64> {
        let (isa, relations) = (self.relation("isa", 2)?, &mut self.model.joiner.relations);
        let mut count = u64::from(relations[isa].extent.all);
        for concept in empty {
            let (concept, Relations { all, source, .. }) =
                (relations.lexicon().intern(concept)?, &mut *relations);
            all[isa.index()].open(0, concept, source)?;
            count = count.saturating_sub(all[isa.index()].peek(0, concept, source)?.1 as u64);
        }
        Ok(count)
    }

    /// Each concept of the user's with each other one that it is within: all, or at least those with
    /// these `names`.
    pub fn inclusions(&mut self, names: Option<&BTreeSet<String>>) -> Result<Vec<Tuples>> {
        let isa = self.relation("isa", 2)?;
        let Relations { all, source, .. } = &mut self.model.joiner.relations;
        let rows = &mut all[isa.index()];
        names.is_none().then(|| rows.read_all(source)).transpose()?;
        for name in names.into_iter().flatten() {
            let concept = source.lexicon.find(&Symbol::new(name, 1, Kind::Predicate))?;
            concept.into_iter().try_for_each(|concept| rows.open(0, concept, source))?;
        }
        Ok(Vec::from_iter(self.model.tuples_of(isa, |marks| marks & mark::HOLDS != 0)))
    }

    /// The inclusions that it has now and had not when it was opened, and the converse.
    pub fn gained_and_lost(&mut self) -> Result<[Vec<Tuples>; 2]> {
        let isa = self.relation("isa", 2)?;
        let only = |one| {
            Vec::from_iter(
                self.model.tuples_of(isa, |marks| marks & (mark::HOLDS | mark::HELD) == one),
            )
        };
        Ok([mark::HOLDS, mark::HELD].map(only))
    }

    /// The label that shows `clause`, if there is one.
    pub(super) fn label_of(&mut self, clause: &Clause) -> Result<Option<Fact>> {
        let (mut nodes, mut goals) = (Vec::new(), Vec::new());
        for Literal { atom, positive } in clause.literals() {
            let [_, Cell::Var(Var(0))] = atom.cells() else { return Ok(None) };
            if *positive { &mut goals } else { &mut nodes }
                .push(self.model.lexicon().intern(atom.predicate())?);
        }
        let (&[node], label) = (&nodes[..], self.relation("label", 2)?) else { return Ok(None) };
        for goal in goals.into_iter().chain([self.names.bottom]) {
            if let Some(fact) =
                self.model.joiner.relations.find(label, &[node, goal], mark::HOLDS)?
            {
                return Ok(Some(fact));
            }
        }
        Ok(None)
    }

    fn read(&mut self) -> Work<Sketch> {
        let (mut sketch, mut empty) =
            (Sketch::default(), self.column("_ A, label A F, class A", &[])?);
        empty.extend(self.column("_ R, label N F, pair R N W", &[])?);
        for row in
            self.select("_ R N W, pair R N W", &[])?.iter().filter(|row| !empty.contains(&row[0]))
        {
            for head in self
                .heads([row[1], row[2]], "")?
                .iter()
                .filter(|head| **head != (row[0], vec![0, 1]))
            {
                sketch.proved.push(self.member(row[0], Some(head))?);
            }
        }
        let Ceiling { mut open, mut unsure } = self.ceiling()?;
        for predicate in empty {
            sketch.proved.push(self.member(predicate, None)?);
            open.remove(&predicate);
            unsure.remove(&predicate);
        }
        for (predicate, heads) in open {
            for head in heads {
                sketch.candidates.push(self.member(predicate, Some(&head))?);
            }
        }
        unsure.extend(self.column("_ A, other A", &[])?);
        Ok(Sketch {
            unsure: (!unsure.contains(&self.names.top)).then(|| Vec::from_iter(unsure)),
            ..sketch
        })
    }

    /// What a bound says of the pair of these `ends`, in the user's predicates.
    pub(super) fn heads(&mut self, ends: [TermId; 2], bound: &str) -> Work<Vec<Head>> {
        let mut heads = Vec::new();
        for (place, end) in (0..).zip(ends) {
            heads.extend(
                self.column(&format!("_ B, label{bound} 0 B, class B"), &[end])?
                    .into_iter()
                    .map(|b| (b, vec![place])),
            );
            for (to, other) in (0..).zip(ends) {
                let roles = self.column(
                    &format!("_ S, link{bound} 0 R 1, within R S, pair S N W"),
                    &[end, other],
                )?;
                heads.extend(roles.into_iter().map(|role| (role, vec![place, to])));
            }
        }
        Ok(heads)
    }

    /// The clause that `predicate` implies `head`, or else is impossible.
    fn member(&mut self, predicate: TermId, head: Option<&Head>) -> Result<Clause> {
        let arity = self.model.lexicon().symbol(predicate)?.arity() as u32;
        let mut literal = |positive, (predicate, places): &Head| {
            let arguments = places.iter().map(|&place| Cell::Var(Var(place)));
            let cells = [Cell::Symbol(self.model.lexicon().symbol(*predicate)?)]
                .into_iter()
                .chain(arguments);
            Result::Ok(Literal::new(positive, Atom::new(Vec::from_iter(cells))))
        };
        let body = literal(false, &(predicate, (0..arity).collect()))?;
        Ok(Clause::new([body].into_iter().chain(head.map(|head| literal(true, head)).transpose()?)))
    }

    pub(super) fn column(&mut self, query: &str, values: &[TermId]) -> Work<Vec<TermId>> {
        Ok(self.select(query, values)?.concat())
    }

    /// The instances of the head of a [rule](Taxonomy::rule), in order.
    pub(super) fn select(&mut self, query: &str, values: &[TermId]) -> Work<Vec<Vec<TermId>>> {
        let (rule, mut rows) = (self.rule(query, values)?, Vec::new());
        self.model.joiner.instances(&rule, |joiner| {
            rows.push(Vec::from_iter(rule.heads[0].args.iter().map(|&arg| joiner.value(arg))));
            Ok(true)
        })?;
        rows.sort_unstable();
        rows.dedup();
        Ok(rows)
    }
}
