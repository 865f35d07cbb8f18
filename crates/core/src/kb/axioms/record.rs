//! Putting axioms into the tables and taking them out, though not yet their clauses into parts.

use std::collections::BTreeMap;

use hashbrown::HashTable;
use rustc_hash::FxHashSet;

use super::labels::Labels;
use super::vocabulary::Mentions;
use super::{Facts, Piece, Span};
use crate::error::Result;
use crate::kb::parts::Position;
use crate::kb::tuning::axioms_record::{FETCHED, THREADED};
use crate::kb::{Change, KnowledgeBase, Report};
use crate::limits::Allowance;
use crate::logic::{Atom, Axiom, Checksum, Id};
use crate::shelf::{Lexicon, TermId};

/// What a change did to the axioms.
pub(in crate::kb) struct Recorded {
    pub gone: BTreeMap<Position, Axiom>,
    /// The clauses of the new ones.
    pub pieces: Vec<Piece>,
    /// It has been saved.
    pub lexicon: Lexicon,
    /// What the spans of the pieces refer to.
    pub cells: Vec<TermId>,
}

/// The position of an axiom that is there, or else its id.
type Found = Result<Position, Id>;

struct Recorder<'a> {
    kb: &'a mut KnowledgeBase,
    report: &'a mut Report,
    facts: Facts,
    mentions: Mentions,
}

impl KnowledgeBase {
    pub(in crate::kb) fn record(
        &mut self,
        change: &mut Change<'_>,
        report: &mut Report,
        allowance: &Allowance,
    ) -> Result<Recorded> {
        let axioms = std::mem::take(&mut change.add);
        let labels = Labels::of(&axioms);
        let (facts, mentions) = (self.facts_for(axioms.len())?, Mentions::default());
        // Where there is nothing yet, every id will be needed.
        let threads = if self.totals.axioms == 0 && axioms.len() >= THREADED {
            allowance.threads()
        } else {
            0
        };
        let mut ids = ids_of(&axioms, threads).into_iter().flatten();
        let mut recorder = Recorder { kb: self, report, facts, mentions };
        let mut found = axioms
            .iter()
            .map(|axiom| recorder.find(axiom, ids.next()))
            .collect::<Result<Vec<_>>>()?;
        let gone = recorder.forget(change, &found)?;
        for (found, axiom) in found.iter_mut().zip(&axioms) {
            if found.is_ok_and(|position| gone.contains_key(&position)) {
                *found = Err(axiom.id());
            }
        }
        let new = recorder.sift(axioms, &found, change.restate)?;
        let pieces = recorder.admit(&new)?;
        let Recorder { mut facts, mut mentions, .. } = recorder;
        if change.replace {
            report.repeated.iter().for_each(|axiom| mentions.renumber(axiom));
        }
        report.lookalikes = self.count_symbols(mentions, &mut facts)?;
        facts.save(&mut self.shelf, new.len() >= THREADED && allowance.threads() > 1)?;
        self.totals.terms = facts.lexicon.len();
        report.relabelled = match change.replace {
            true => self.replace_labels(&labels)?,
            false => self.amend_labels(&labels, &report.retracted)?,
        };
        Ok(Recorded { gone, pieces, lexicon: facts.lexicon, cells: facts.cells })
    }
}

impl Recorder<'_> {
    /// Looks for `axiom`, unless it comes with its id as one that is not there.
    fn find(&mut self, axiom: &Axiom, absent: Option<Id>) -> Result<Found> {
        if let Some(id) = absent {
            return Ok(Err(id));
        }
        if let Some(position) = axiom.fact().map_or(Ok(None), |atom| self.facts.find(atom))? {
            return Ok(Ok(position));
        }
        let id = axiom.id();
        let position = match axiom.clauses() {
            // Several clauses may be copies of one.
            [first, _, ..] if first.len() == 1 => self.kb.position_of(id, &mut self.facts)?,
            _ => self.kb.positions.get(&id)?,
        };
        Ok(position.ok_or(id))
    }

    /// Takes out the axioms that `change` does away with. Those that it has are `found`.
    fn forget(
        &mut self,
        change: &Change<'_>,
        found: &[Found],
    ) -> Result<BTreeMap<Position, Axiom>> {
        let mut doomed = Vec::new();
        if change.replace {
            let kept: FxHashSet<&Position> = found.iter().flatten().collect();
            doomed.extend(self.kb.positions.all()?.into_iter().map(|(_, position)| position));
            doomed.extend(self.facts.positions()?);
            doomed.retain(|position| !kept.contains(position));
        }
        for &id in &change.retract {
            doomed.extend(self.kb.position_of(id, &mut self.facts)?);
        }
        let axiom = |position| Ok((position, self.kb.axiom_at(position, &mut self.facts)?));
        let gone = doomed.into_iter().map(axiom).collect::<Result<BTreeMap<_, _>>>()?;
        gone.iter().try_for_each(|(&position, axiom)| self.unwrite(position, axiom))?;
        self.kb.totals.axioms = self.kb.totals.axioms.saturating_sub(gone.len() as u64);
        self.report.retracted = gone.values().cloned().collect();
        Ok(gone)
    }

    /// Deals with the axioms that are there or come twice, and gives the new ones.
    fn sift(
        &mut self,
        axioms: Vec<Axiom>,
        found: &[Found],
        restate: bool,
    ) -> Result<Vec<(Id, Axiom)>> {
        let (mut new, mut seen) =
            (Vec::<(Id, Axiom)>::with_capacity(axioms.len()), FxHashSet::default());
        for ((axiom, &found), place) in axioms.into_iter().zip(found).zip(places(found)) {
            let (is_named, first) =
                (axiom.label().is_some(), found.is_ok_and(|at| seen.insert(at)));
            let restated = match found {
                Ok(position) if is_named || restate && first => {
                    self.restate(position, &axiom, restate && first)?
                }
                Ok(_) => None,
                Err(id) => {
                    let Some((_, old)) = new.get_mut(place as usize) else {
                        self.report.added.push(axiom.clone());
                        new.push((id, axiom));
                        continue;
                    };
                    let named =
                        old.restated_as(&axiom).filter(|_| is_named && old.label().is_none());
                    named.inspect(|named| *old = named.clone())
                }
            };
            self.report.restated.extend(restated);
            self.report.repeated.extend((first || is_named).then_some(axiom));
        }
        Ok(new)
    }

    /// Gives the axiom at `position` the label of `axiom` if it has none, or with `wholly` its
    /// label, source and wording in any case. Gives it, if that changed it.
    fn restate(
        &mut self,
        position: Position,
        axiom: &Axiom,
        wholly: bool,
    ) -> Result<Option<Axiom>> {
        if axiom.plain_fact().is_some() && self.kb.axioms.get(&position)?.is_none() {
            return Ok(self.facts.set_source(position, axiom)?.then(|| axiom.clone()));
        }
        let old = self.kb.axiom_at(position, &mut self.facts)?;
        let new = old.restated_as(axiom).filter(|_| wholly || old.label().is_none());
        if let Some(new) = &new {
            self.unwrite(position, &old)?;
            self.write(position, new.id(), new, None)?;
        }
        Ok(new)
    }

    fn admit(&mut self, new: &[(Id, Axiom)]) -> Result<Vec<Piece>> {
        let mut pieces = Vec::with_capacity(new.len());
        for (index, (id, axiom)) in new.iter().enumerate() {
            if index % FETCHED == 0 {
                let next = new[index..].iter().take(FETCHED);
                self.facts.lexicon.warm(next.flat_map(|(_, axiom)| axiom.symbols()));
            }
            let position = Position(self.kb.totals.next_position);
            self.kb.totals.next_position += 1;
            self.kb.totals.axioms += 1;
            let terms = self.write(position, *id, axiom, axiom.plain_fact())?;
            let checksum = (axiom.clauses().len() == 1).then(|| Checksum::of_id(*id));
            pieces.extend(Piece::all_of(position, axiom).map(|piece| Piece {
                checksum,
                terms,
                ..piece
            }));
        }
        Ok(pieces)
    }

    fn write(
        &mut self,
        position: Position,
        id: Id,
        axiom: &Axiom,
        shelved: Option<&Atom>,
    ) -> Result<Option<Span>> {
        self.mentions.count(axiom, shelved.is_some(), 1);
        if let Some(atom) = shelved {
            self.facts.set_source(position, axiom)?;
            return self.facts.set(position, (id, atom), true);
        }
        self.kb.positions.put(id, position);
        self.kb.axioms.put(position, axiom.clone());
        Ok(None)
    }

    fn unwrite(&mut self, position: Position, axiom: &Axiom) -> Result<()> {
        let is_shelved = self.kb.axioms.get(&position)?.is_none();
        self.mentions.count(axiom, is_shelved, -1);
        if let Some(atom) = axiom.fact().filter(|_| is_shelved) {
            return self.facts.set(position, (axiom.id(), atom), false).map(drop);
        }
        self.kb.positions.delete(axiom.id());
        self.kb.axioms.delete(position);
        Ok(())
    }
}

/// For each of `found` that is an id, how many different ids first come before it does. The loop
/// does nothing else, so that its waits for memory overlap.
fn places(found: &[Found]) -> Vec<u32> {
    let (mut places, mut firsts) = (vec![0; found.len()], HashTable::with_capacity(found.len()));
    let hash = |index: &u32| match &found[*index as usize] {
        Ok(_) => 0,
        Err(id) => u64::from_le_bytes(id.0.as_chunks().0[0]),
    };
    for (index, own) in (0..).zip(found).filter(|(_, own)| own.is_err()) {
        places[index as usize] = firsts.len() as u32;
        let entry = firsts.entry(hash(&index), |&first| found[first as usize] == *own, hash);
        places[index as usize] = places[*entry.or_insert(index).get() as usize];
    }
    places
}

/// The ids of `axioms`, in a share for each of so many threads. With none, there are none.
fn ids_of(axioms: &[Axiom], threads: usize) -> Vec<Vec<Id>> {
    let shares =
        axioms.chunks(axioms.len().div_ceil(threads.max(1)).max(1)).filter(|_| threads > 0);
    let ids = |share: &[Axiom]| Vec::from_iter(share.iter().map(Axiom::id));
    std::thread::scope(|scope| {
        let start =
            |share| (share, std::thread::Builder::new().spawn_scoped(scope, move || ids(share)));
        let started = Vec::from_iter(shares.map(start));
        let finish =
            |(share, thread): (_, std::io::Result<std::thread::ScopedJoinHandle<'_, _>>)| {
                thread.ok().and_then(|thread| thread.join().ok()).unwrap_or_else(|| ids(share))
            };
        started.into_iter().map(finish).collect()
    })
}
