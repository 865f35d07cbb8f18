//! Reading a taxonomy: what it proves, what it leaves open, and where it cannot be trusted.

use rustc_hash::FxHashSet;

use super::Taxonomy;
use crate::engines::horn::Tuples;
use crate::engines::horn::join::Work;
use crate::engines::horn::relation::mark;
use crate::engines::horn::relations::{Fact, Relations};
use crate::engines::horn::{Limited, limited};
use crate::error::Result;
use crate::logic::{Atom, Cell, Clause, Literal, Symbol, Var};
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
type Head = (TermId, Vec<u32>);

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

    /// Every concept of the user's with each other one that it is within.
    pub fn inclusions(&mut self) -> Result<Vec<Tuples>> {
        let isa = self.relation("isa", 2)?;
        self.model.joiner.relations.facts(isa, 0)?;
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
        let upper = if self.select("_ A, twofold A", &[])?.is_empty() { "" } else { "+" };
        let (dirty, mut sketch, mut unsure) =
            (self.dirty_nodes(upper)?, Sketch::default(), self.others.clone());
        let empty = FxHashSet::from_iter(self.column("_ N, label N F", &[])?);
        for class in self.column("_ A, label A F, class A", &[])? {
            sketch.proved.push(self.member(class, None)?);
        }
        for &node in dirty.iter().filter(|node| !empty.contains(node)) {
            unsure.extend(self.column("_ 0, class 0", &[node])?);
        }
        let is_sure = |node: &TermId| !dirty.contains(node) && !empty.contains(node);
        for (class, head) in
            self.open_for_classes(upper)?.into_iter().filter(|(class, _)| is_sure(class))
        {
            sketch.candidates.push(self.member(class, Some(&head))?);
        }
        for row in self.select("_ R N W, pair R N W", &[])? {
            let (role, ends) = (row[0], [row[1], row[2]]);
            if ends.iter().any(|end| empty.contains(end)) {
                sketch.proved.push(self.member(role, None)?);
                continue;
            }
            let sure = self.heads(ends, "")?;
            for head in sure.iter().filter(|head| **head != (role, vec![0, 1])) {
                sketch.proved.push(self.member(role, Some(head))?);
            }
            if !ends.iter().all(is_sure) {
                unsure.push(role);
            } else if !upper.is_empty() {
                for head in self.heads(ends, upper)?.iter().filter(|head| !sure.contains(head)) {
                    sketch.candidates.push(self.member(role, Some(head))?);
                }
            }
        }
        unsure.sort_unstable();
        Ok(Sketch { unsure: (!dirty.contains(&self.names.top)).then_some(unsure), ..sketch })
    }

    /// The nodes from which the upper bound reaches something that keeps it from being a model.
    fn dirty_nodes(&mut self, upper: &str) -> Work<FxHashSet<TermId>> {
        let mut pending = self.column(&format!("_ N, crowded{upper} N"), &[])?;
        pending.extend(self.column(&format!("_ N, label{upper} N F"), &[])?);
        for risk in self.select(&format!("_ N C, risk{upper} N C"), &[])? {
            let is_met =
                !self.select(&format!("_ B, option 1 B, label{upper} 0 B"), &risk)?.is_empty();
            pending.extend((!is_met).then_some(risk[0]));
        }
        let mut dirty = FxHashSet::default();
        while let Some(node) = pending.pop() {
            if dirty.insert(node) {
                pending.extend(self.column(&format!("_ N, has A R 0, label{upper} N A"), &[node])?);
            }
        }
        Ok(dirty)
    }

    /// What only the upper bound says of the user's concepts. A link from a node to itself may be
    /// one from an individual to itself, unless the model can be unravelled to a tree.
    fn open_for_classes(&mut self, upper: &str) -> Work<Vec<(TermId, Head)>> {
        let (mut open, [lower, both]) =
            (Vec::new(), [self.relation("isa", 2)?, self.relation(&format!("isa{upper}"), 2)?]);
        let relations = &mut self.model.joiner.relations;
        if relations[lower].extent != relations[both].extent {
            for fact in relations.facts(both, mark::HOLDS)? {
                let pair = relations.tuple(fact).to_vec();
                open.extend(
                    relations
                        .find(lower, &pair, mark::HOLDS)?
                        .is_none()
                        .then(|| (pair[0], (pair[1], vec![0]))),
                );
            }
        }
        if !upper.is_empty() || !self.select("_ R, twice R S", &[])?.is_empty() {
            let loops = self.select(
                &format!("_ A S, link{upper} A R A, class A, within R S, pair S N W"),
                &[],
            )?;
            open.extend(loops.into_iter().map(|row| (row[0], (row[1], vec![0, 0]))));
        }
        Ok(open)
    }

    /// What a bound says of the pair of these `ends`, in the user's predicates.
    fn heads(&mut self, ends: [TermId; 2], bound: &str) -> Work<Vec<Head>> {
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

    fn column(&mut self, query: &str, values: &[TermId]) -> Work<Vec<TermId>> {
        Ok(self.select(query, values)?.concat())
    }

    /// The instances of the head of a [rule](Taxonomy::rule), in order.
    fn select(&mut self, query: &str, values: &[TermId]) -> Work<Vec<Vec<TermId>>> {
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
