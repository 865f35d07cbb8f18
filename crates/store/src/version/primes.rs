//! The π of a part, or what was found of it, in the form that its engine gives.

use kbctl_core::storage::{Image, Reason, SaturationImage, Tally, stable_hash};
use kbctl_core::{Clause, Status, StopReason};

use super::diagram::{Arena, StoredDiagram};
use crate::error::Result;
use crate::list::{Item, List};
use crate::object::{Batch, Decoder, Encoder, Record, Source};

pub(super) enum Primes {
    Clause(Clause),
    Ground(StoredDiagram, StoredOutcome),
    FirstOrder(List<(Clause, u8)>, StoredOutcome),
    /// Whether it is inconsistent, and else the limit that left it partial.
    Shelved((bool, Option<Reason>), Tally),
}

type StoredOutcome = (Option<Reason>, List<u64>);

impl Primes {
    /// How many literals, atoms, nodes and notes `image` has.
    pub fn size(image: &Image) -> usize {
        match image {
            Image::Clause(clause) => clause.len(),
            Image::Shelved(..) => 0,
            Image::Ground(image) => image.atoms.len() + image.nodes.len() + image.notes.len(),
            Image::FirstOrder(image) => {
                image.clauses.iter().map(|(clause, _)| clause.len()).sum::<usize>()
                    + image.notes.len()
            }
        }
    }

    pub fn save<'a>(
        image: &Image,
        earlier: impl FnOnce() -> Result<Option<&'a Arena>>,
        batch: &mut Batch,
    ) -> Result<Self> {
        let outcome = |stopped_by: Option<StopReason>, notes: &[u64], batch: &mut Batch| {
            (stopped_by.map(Reason), List::save(notes, batch))
        };
        Ok(match image {
            Image::Clause(clause) => Primes::Clause(clause.clone()),
            Image::Shelved(status, tally) => Primes::Shelved(
                (*status == Status::Inconsistent, status.stopped_by().map(Reason)),
                tally.clone(),
            ),
            Image::Ground(image) => {
                let none = Arena::default();
                let diagram = StoredDiagram::save(image, earlier()?.unwrap_or(&none), batch);
                Primes::Ground(diagram, outcome(image.stopped_by, &image.notes, batch))
            }
            Image::FirstOrder(image) => {
                let clauses = List::save(&image.clauses, batch);
                Primes::FirstOrder(clauses, outcome(image.stopped_by, &image.notes, batch))
            }
        })
    }

    pub fn load(&self, source: &dyn Source) -> Result<(Option<Image>, Option<Arena>)> {
        let loaded = |(stopped_by, notes): &StoredOutcome| {
            notes.load(source).map(|notes| (stopped_by.map(|reason| reason.0), notes.items))
        };
        Ok(match self {
            Primes::Clause(clause) => (Some(Image::Clause(clause.clone())), None),
            Primes::Shelved((is_inconsistent, stopped_by), tally) => {
                let finished =
                    if *is_inconsistent { Status::Inconsistent } else { Status::Complete };
                let status = stopped_by.map_or(finished, |reason| Status::Partial(reason.0));
                (Some(Image::Shelved(status, tally.clone())), None)
            }
            Primes::Ground(diagram, outcome) => {
                let (arena, (stopped_by, notes)) = (diagram.load(source)?, loaded(outcome)?);
                let image = arena.as_ref().and_then(|arena| arena.diagram(stopped_by, notes));
                (image.map(Image::Ground), arena)
            }
            Primes::FirstOrder(clauses, outcome) => {
                let (clauses, (stopped_by, notes)) =
                    (clauses.load(source)?.items, loaded(outcome)?);
                (Some(Image::FirstOrder(SaturationImage { clauses, stopped_by, notes })), None)
            }
        })
    }
}

impl Item for u64 {
    const PER_PAGE: usize = 512;

    fn digest(&self) -> u64 {
        *self
    }
}

impl Item for (Clause, u8) {
    const PER_PAGE: usize = 96;

    fn digest(&self) -> u64 {
        stable_hash(self.0.literals())
    }
}

impl Record for Primes {
    fn write(&self, out: &mut Encoder) {
        match self {
            Primes::Clause(clause) => out.put(&(0u8, clause.clone())),
            Primes::Shelved(status, tally) => out.put(&(3u8, (*status, tally.clone()))),
            Primes::Ground(diagram, outcome) => {
                out.put(&1u8);
                out.put(diagram);
                out.put(outcome);
            }
            Primes::FirstOrder(clauses, outcome) => {
                out.put(&2u8);
                out.put(clauses);
                out.put(outcome);
            }
        }
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        Some(match input.get::<u8>()? {
            0 => Primes::Clause(input.get()?),
            1 => Primes::Ground(input.get()?, input.get()?),
            2 => Primes::FirstOrder(input.get()?, input.get()?),
            3 => Primes::Shelved(input.get()?, input.get()?),
            _ => return None,
        })
    }
}
