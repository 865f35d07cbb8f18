//! Which part an atom belongs to.
//!
//! Clauses interact through a shared ground atom; through any atoms of a predicate that occurs
//! somewhere with a variable; and, once there is a positive equation, through any atoms that have
//! arguments. Each of these is a [`Link`], a wider link takes the place of those it covers, and
//! every link in use belongs to one part.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::kb::KnowledgeBase;
use crate::kb::parts::{Link, PartId};
use crate::logic::{Atom, Clause, Literal, Symbol};

impl Link {
    /// Covers every atom that has arguments.
    pub(in crate::kb) const TERMS: Link = Link { predicate: 1, atom: 0 };

    /// The narrowest link that covers `atom`. Links are stored: the hashes must not change.
    pub(in crate::kb) fn of(atom: &Atom) -> Link {
        let alone = atom.is_ground() && !atom.is_equation();
        Link {
            atom: if alone { atom.stable_hash().max(1) } else { 0 },
            ..Link::of_predicate(atom.predicate())
        }
    }

    /// Covers every atom of a predicate that has arguments.
    pub(in crate::kb) fn of_predicate(predicate: &Symbol) -> Link {
        Link {
            predicate: if predicate.arity() == 0 { 0 } else { predicate.stable_hash().max(2) },
            atom: 0,
        }
    }

    /// The narrowest link that covers all that `literal` can interact with.
    pub(in crate::kb) fn reach(literal: &Literal) -> Link {
        if literal.positive && literal.atom.is_equation() {
            Link::TERMS
        } else {
            Link::of(&literal.atom)
        }
    }

    pub(in crate::kb) fn is_wide(self) -> bool {
        self.atom == 0
    }

    /// This link and those that cover it, widest first.
    pub(in crate::kb) fn covers(self) -> impl Iterator<Item = Link> {
        let wider = [Link::TERMS, Link { atom: 0, ..self }];
        wider.into_iter().filter(move |&link| self.predicate != 0 && link != self).chain([self])
    }
}

impl KnowledgeBase {
    /// The link in use that covers `link`, and its part.
    pub(in crate::kb) fn owner(&self, link: Link) -> Result<Option<(Link, PartId)>> {
        for cover in link.covers() {
            if let Some(id) = self.owners.get(&cover)? {
                return Ok(Some((cover, id)));
            }
        }
        Ok(None)
    }

    /// The links in use that the wide `link` covers, and their parts.
    pub(in crate::kb) fn owners_under(&self, link: Link) -> Result<Vec<(Link, PartId)>> {
        self.owners.range(Some(&link), |key| link == Link::TERMS || key.predicate == link.predicate)
    }

    /// The links in use that cover the atoms of `clauses`.
    pub(in crate::kb) fn links_covering<'a>(
        &self,
        clauses: impl IntoIterator<Item = &'a Clause>,
    ) -> Result<BTreeSet<Link>> {
        let mut links = BTreeSet::new();
        for atom in clauses.into_iter().flat_map(Clause::atoms) {
            if !links.contains(&Link::of_predicate(atom.predicate())) {
                links.extend(self.owner(Link::of(atom))?.map(|(cover, _)| cover));
            }
        }
        Ok(links)
    }

    /// The parts whose primes could subsume `clause`.
    pub(in crate::kb) fn parts_holding(&self, clause: &Clause) -> Result<Vec<PartId>> {
        let mut ids = Vec::new();
        for atom in clause.atoms() {
            ids.extend(self.owner(Link::of(atom))?.map(|(_, id)| id));
        }
        ids.sort_unstable();
        ids.dedup();
        Ok(ids)
    }

    /// The parts that `clauses` would join if they were added.
    pub(crate) fn parts_touching(&self, clauses: &[Clause]) -> Result<BTreeSet<PartId>> {
        let literals = clauses.iter().flat_map(Clause::literals);
        let mut ids = BTreeSet::new();
        for link in literals.map(Link::reach).collect::<BTreeSet<_>>() {
            ids.extend(self.owner(link)?.map(|(_, id)| id));
            if link.is_wide() {
                ids.extend(self.owners_under(link)?.into_iter().map(|(_, id)| id));
            }
        }
        Ok(ids)
    }
}
