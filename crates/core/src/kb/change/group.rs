//! Sorting clauses that belong to no part into the parts they will make or join.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Result;
use crate::kb::KnowledgeBase;
use crate::kb::axioms::Piece;
use crate::kb::parts::{Link, PartId};
use crate::kb::tuning::change_group::TABLE;
use crate::logic::Literal;
use crate::partition::Partition;

/// A clause that belongs to no part yet.
#[derive(Clone)]
pub(in crate::kb) struct Loose {
    pub piece: Piece,
    /// The part it was in, if that lost an axiom.
    pub freed_from: Option<PartId>,
}

/// What will be one part.
#[derive(Default)]
pub(in crate::kb) struct Group {
    pub loose: Vec<Loose>,
    /// The existing parts that the loose clauses join.
    pub joined: Vec<PartId>,
    /// The links of the loose clauses that no part owns.
    pub links: Vec<Link>,
}

/// Connects links, through clauses and through the parts that own them.
#[derive(Default)]
struct Web {
    classes: Partition,
    links: FxHashMap<Link, usize>,
    parts: BTreeMap<PartId, usize>,
    unowned: Vec<(Link, usize)>,
    /// The wide links of the loose clauses.
    wide: FxHashSet<Link>,
    /// Links in use that a wider one replaces.
    covered: Vec<Link>,
}

impl KnowledgeBase {
    /// Groups `loose`, in order of first clause, and gives up the links that become covered.
    pub(in crate::kb) fn group(&mut self, loose: Vec<Loose>) -> Result<Vec<Group>> {
        let rules = loose.iter().filter(|loose| !loose.piece.is_fact);
        let mut reaches: FxHashMap<&Literal, Link> = FxHashMap::default();
        for literal in rules.flat_map(|loose| loose.piece.clause.literals()) {
            reaches.entry(literal).or_insert_with(|| Link::reach(literal));
        }
        let mut wide: FxHashSet<Link> =
            reaches.values().copied().filter(|link| link.is_wide()).collect();
        wide.extend(self.new_tables(&loose, reaches.values())?);
        let mut web = Web { wide, ..Web::default() };
        let mut members = Vec::with_capacity(loose.len());
        for Loose { piece, .. } in &loose {
            if let Some(atom) = piece.fact() {
                let whole = Link::of_predicate(atom.predicate());
                let is_covered = web.wide.contains(&whole);
                members.push(web.link(if is_covered { whole } else { Link::of(atom) }, self)?);
                continue;
            }
            let member = web.classes.push();
            for literal in piece.clause.literals() {
                let link = web.link(reaches[literal], self)?;
                web.classes.join(member, link);
            }
            members.push(member);
        }
        web.covered.drain(..).for_each(|link| self.owners.delete(link));
        Ok(web.into_groups(members.into_iter().zip(loose)))
    }

    /// The links of the predicates whose facts among `loose` make or join a table, or a part that
    /// has the whole predicate anyway. The other loose clauses have these `reaches`.
    fn new_tables<'a>(
        &self,
        loose: &[Loose],
        reaches: impl Iterator<Item = &'a Link>,
    ) -> Result<Vec<Link>> {
        let mut counts = FxHashMap::<Link, usize>::default();
        for atom in loose.iter().filter_map(|loose| loose.piece.fact()) {
            *counts.entry(Link::of_predicate(atom.predicate())).or_default() += 1;
        }
        reaches.for_each(|link| _ = counts.remove(&Link { atom: 0, ..*link }));
        let mut tables = Vec::new();
        'predicates: for (link, _) in counts.into_iter().filter(|(_, count)| *count >= TABLE) {
            for (_, id) in self.owners_under(link)?.into_iter().filter(|(own, _)| *own != link) {
                let part = self.part(id)?;
                if part.inputs.len() > 1
                    || !self.pieces(&part.inputs)?.iter().all(|piece| piece.is_fact)
                {
                    continue 'predicates;
                }
            }
            tables.push(link);
        }
        Ok(tables)
    }
}

impl Web {
    /// The element for whichever link will cover `reach`, joined to the parts that it touches.
    fn link(&mut self, reach: Link, kb: &KnowledgeBase) -> Result<usize> {
        let link = reach.covers().find(|cover| self.wide.contains(cover)).unwrap_or(reach);
        if let Some(&element) = self.links.get(&link) {
            return Ok(element);
        }
        let element = self.classes.push();
        self.links.insert(link, element);
        if let Some((_, owner)) = kb.owner(link)? {
            self.join_part(element, owner);
            return Ok(element);
        }
        self.unowned.push((link, element));
        if link.is_wide() {
            for (narrower, owner) in kb.owners_under(link)? {
                self.covered.push(narrower);
                self.join_part(element, owner);
            }
        }
        Ok(element)
    }

    fn join_part(&mut self, element: usize, part: PartId) {
        let first = *self.parts.entry(part).or_insert(element);
        self.classes.join(first, element);
    }

    fn into_groups(mut self, loose: impl Iterator<Item = (usize, Loose)>) -> Vec<Group> {
        let mut groups: Vec<Group> = Vec::new();
        let mut places = FxHashMap::default();
        for (element, clause) in loose {
            let place = *places.entry(self.classes.root(element)).or_insert(groups.len());
            groups.resize_with(groups.len().max(place + 1), Group::default);
            groups[place].loose.push(clause);
        }
        for (link, element) in self.unowned {
            groups[places[&self.classes.root(element)]].links.push(link);
        }
        for (part, element) in self.parts {
            groups[places[&self.classes.root(element)]].joined.push(part);
        }
        groups
    }
}
