//! Taking clauses out of their parts.
//!
//! INCRPI cannot take a clause away, so a part that loses one is dissolved, and its other clauses
//! are grouped again. A shelved part is only amended, as long as its rules still hang together.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::group::Loose;
use crate::error::Result;
use crate::kb::axioms::Piece;
use crate::kb::parts::{Link, Part, PartId, Position};
use crate::kb::{KnowledgeBase, Report, is_propositional};
use crate::logic::{Atom, Axiom};

#[derive(Default)]
pub(super) struct Dissolution {
    /// The other clauses of the parts that are dissolved.
    pub freed: Vec<Loose>,
    /// The clauses that each part has lost, whether it is dissolved or amended.
    pub lost: BTreeMap<PartId, Vec<Piece>>,
    pub amended: Vec<PartId>,
}

impl KnowledgeBase {
    /// Takes the clauses of `gone` out. A table is dissolved too if one of the `new` clauses is
    /// about a single fact of it, since that is the ground engine's.
    pub(super) fn dissolve(
        &mut self,
        gone: &BTreeMap<Position, Axiom>,
        new: &[Piece],
        report: &mut Report,
    ) -> Result<Dissolution> {
        let mut done = Dissolution::default();
        for piece in gone.iter().flat_map(|(&position, axiom)| Piece::all_of(position, axiom)) {
            // The empty clause has no link, so its part is found among the inconsistent ones.
            let owners = if piece.clause.is_empty() {
                self.totals.inconsistent.clone()
            } else {
                self.parts_holding(&piece.clause)?
            };
            for id in owners {
                let is_its =
                    !piece.clause.is_empty() || self.part(id)?.inputs.contains(&piece.input);
                done.lost.entry(id).or_default().extend(is_its.then(|| piece.clone()));
            }
        }
        done.lost.retain(|_, lost| !lost.is_empty());
        let tables = self.tables_singled_out(new)?;
        let ids: BTreeSet<PartId> = done.lost.keys().chain(&tables).copied().collect();
        let new: FxHashSet<_> =
            new.iter().filter(|_| !ids.is_empty()).map(|piece| piece.input).collect();
        for id in ids {
            let (part, lost) =
                (self.remove_part(id)?, done.lost.get(&id).map_or(&[][..], Vec::as_slice));
            let mut rest = Part::clone(&part);
            rest.inputs.retain(|input| !gone.contains_key(&input.axiom));
            report.before.insert(id, part);
            if !tables.contains(&id) && self.stays_whole(&rest, lost)? {
                self.insert_part(id, Arc::new(rest));
                done.amended.push(id);
                continue;
            }
            let mut pieces = self.pieces_of(&rest)?;
            pieces.retain(|piece| !new.contains(&piece.input));
            let links =
                self.links_covering(pieces.iter().chain(lost).map(|piece| &piece.clause))?;
            links.into_iter().for_each(|link| self.owners.delete(link));
            done.freed
                .extend(pieces.into_iter().map(|piece| Loose { piece, freed_from: Some(id) }));
        }
        Ok(done)
    }

    fn tables_singled_out(&self, new: &[Piece]) -> Result<BTreeSet<PartId>> {
        let atoms =
            new.iter().filter(|piece| !piece.is_fact).flat_map(|piece| piece.clause.atoms());
        let single = atoms.filter(|atom| atom.cells().len() > 1 && atom.is_ground());
        let mut tables = BTreeSet::new();
        for link in single.map(Atom::predicate).map(Link::of_predicate).collect::<BTreeSet<_>>() {
            if let Some(id) = self.owners.get(&link)? {
                tables.extend(self.part(id)?.is_table().then_some(id));
            }
        }
        Ok(tables)
    }

    /// Whether the `rest` of a part that has `lost` some clauses is a shelved part with the same links.
    fn stays_whole(&self, rest: &Part, lost: &[Piece]) -> Result<bool> {
        if !rest.is_shelved() {
            return Ok(false);
        } else if lost.iter().all(|piece| piece.is_fact) {
            return Ok(rest.size() > lost.len() as u64);
        }
        let groups = |pieces: Vec<Piece>| {
            let loose = pieces.into_iter().map(|piece| Loose { piece, freed_from: None }).collect();
            let groups = KnowledgeBase::default().group(loose)?;
            Ok::<_, crate::Error>(Vec::from_iter(
                groups.into_iter().map(|group| BTreeSet::from_iter(group.links)),
            ))
        };
        let rules = self.pieces(&rest.inputs)?;
        let is_ground =
            rules.iter().all(|piece| is_propositional(std::slice::from_ref(&piece.clause)));
        let before =
            rules.iter().chain(lost.iter().filter(|piece| !piece.is_fact)).cloned().collect();
        Ok(!is_ground && groups(before)? == groups(rules)?)
    }
}
