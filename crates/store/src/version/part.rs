//! A part: which clauses it has, and their π.
//!
//! A small part stands in its row, so that a million facts are not a million objects. A large one
//! is an object of its own, so that reading its neighbours does not read it.

use std::sync::{Arc, OnceLock};

use kbctl_core::storage::{Image, Input, Part, Reason, SaturationImage, Tally, stable_hash};
use kbctl_core::{Clause, StopReason};

use super::diagram::{Arena, StoredDiagram};
use crate::error::Result;
use crate::list::{Item, List};
use crate::object::{Address, Batch, Decoder, Encoder, Kind, Record, Source, plain_records};

/// A part with more inputs, literals, atoms, nodes and notes than this does not stand in its row.
const MOST_INLINE: usize = 24;

pub(crate) struct PartRow {
    form: Form,
    loaded: OnceLock<Loaded>,
}

/// A part, and if it is a diagram the nodes that its next version can share.
type Loaded = (Arc<Part>, Option<Box<Arena>>);

enum Form {
    /// A part of one ground clause that is its own π.
    Fact(Input, Clause),
    Inline(Box<Body>),
    Apart(Address),
}

struct Body {
    inputs: List<Input>,
    tally: Tally,
    consistent: bool,
    primes: Primes,
}

enum Primes {
    Clause(Clause),
    Ground(StoredDiagram, StoredOutcome),
    FirstOrder(List<(Clause, u8)>, StoredOutcome),
}

type StoredOutcome = (Option<Reason>, List<u64>);

impl PartRow {
    /// Stores `part`. If it is a diagram, `earlier` is asked for one to share nodes with.
    pub(super) fn save<'a>(
        part: &Part,
        earlier: impl FnOnce() -> Result<Option<&'a Arena>>,
        batch: &mut Batch,
    ) -> Result<Self> {
        let image = Image::of(&part.compiled);
        let form = match (&image, &part.inputs[..]) {
            (Image::Clause(clause), &[input]) if part.consistent => {
                Form::Fact(input, clause.clone())
            }
            _ => {
                let body = Body {
                    inputs: List::save(&part.inputs, batch),
                    tally: part.tally.clone(),
                    consistent: part.consistent,
                    primes: Primes::save(&image, earlier, batch)?,
                };
                match part.inputs.len() + size(&image) {
                    ..=MOST_INLINE => Form::Inline(body.into()),
                    _ => Form::Apart(batch.put(Kind::Part, |out| out.put(&body))),
                }
            }
        };
        Ok(PartRow { form, loaded: OnceLock::new() })
    }

    pub(super) fn part(&self, source: &dyn Source) -> Result<Arc<Part>> {
        Ok(self.load(source)?.0.clone())
    }

    pub(super) fn arena(&self, source: &dyn Source) -> Result<Option<&Arena>> {
        Ok(self.load(source)?.1.as_deref())
    }

    fn load(&self, source: &dyn Source) -> Result<&Loaded> {
        if let Some(loaded) = self.loaded.get() {
            return Ok(loaded);
        }
        let loaded = match &self.form {
            Form::Fact(input, clause) => fact(*input, clause),
            Form::Inline(body) => body.load(source)?,
            Form::Apart(address) => source.load(*address, Kind::Part, Body::read)?.load(source)?,
        };
        let loaded = loaded.ok_or_else(|| source.fault("a part is malformed".into()))?;
        Ok(self.loaded.get_or_init(|| loaded))
    }
}

fn fact(input: Input, clause: &Clause) -> Option<Loaded> {
    let compiled = Image::Clause(clause.clone()).compiled()?;
    let tally = Tally::recount([&compiled]);
    Some((Arc::new(Part { inputs: vec![input], compiled, tally, consistent: true }), None))
}

fn size(image: &Image) -> usize {
    match image {
        Image::Clause(clause) => clause.len(),
        Image::Ground(image) => image.atoms.len() + image.nodes.len() + image.notes.len(),
        Image::FirstOrder(image) => {
            image.clauses.iter().map(|(clause, _)| clause.len()).sum::<usize>() + image.notes.len()
        }
    }
}

impl Body {
    /// `None` if it is malformed.
    fn load(&self, source: &dyn Source) -> Result<Option<Loaded>> {
        let (inputs, tally) = (self.inputs.load(source)?.items, self.tally.clone());
        let (image, arena) = self.primes.load(source)?;
        let part = |compiled| Part { inputs, compiled, tally, consistent: self.consistent };
        let part = image.and_then(Image::compiled).map(part);
        Ok(part.map(|part| (Arc::new(part), arena.map(Box::new))))
    }
}

impl Primes {
    fn save<'a>(
        image: &Image,
        earlier: impl FnOnce() -> Result<Option<&'a Arena>>,
        batch: &mut Batch,
    ) -> Result<Self> {
        let outcome = |stopped_by: Option<StopReason>, notes: &[u64], batch: &mut Batch| {
            (stopped_by.map(Reason), List::save(notes, batch))
        };
        Ok(match image {
            Image::Clause(clause) => Primes::Clause(clause.clone()),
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

    fn load(&self, source: &dyn Source) -> Result<(Option<Image>, Option<Arena>)> {
        let loaded = |(stopped_by, notes): &StoredOutcome| {
            notes.load(source).map(|notes| (stopped_by.map(|reason| reason.0), notes.items))
        };
        Ok(match self {
            Primes::Clause(clause) => (Some(Image::Clause(clause.clone())), None),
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

plain_records!(Input, Reason, Tally);

impl Item for Input {
    const PER_PAGE: usize = 512;

    fn digest(&self) -> u64 {
        self.axiom.0 ^ u64::from(self.clause) << 24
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

impl Record for PartRow {
    fn write(&self, out: &mut Encoder) {
        match &self.form {
            Form::Fact(input, clause) => {
                out.put(&(0u8, *input));
                out.put(clause);
            }
            Form::Inline(body) => {
                out.put(&1u8);
                out.put(&**body);
            }
            Form::Apart(address) => out.put(&(2u8, *address)),
        }
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        let form = match input.get::<u8>()? {
            0 => Form::Fact(input.get()?, input.get()?),
            1 => Form::Inline(Box::new(input.get()?)),
            2 => Form::Apart(input.get()?),
            _ => return None,
        };
        Some(PartRow { form, loaded: OnceLock::new() })
    }
}

impl Record for Body {
    fn write(&self, out: &mut Encoder) {
        out.put(&self.inputs);
        out.put(&self.tally);
        out.put(&self.consistent);
        match &self.primes {
            Primes::Clause(clause) => out.put(&(0u8, clause.clone())),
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
        let (inputs, tally, consistent) = (input.get()?, input.get()?, input.get()?);
        let primes = match input.get::<u8>()? {
            0 => Primes::Clause(input.get()?),
            1 => Primes::Ground(input.get()?, input.get()?),
            2 => Primes::FirstOrder(input.get()?, input.get()?),
            _ => return None,
        };
        Some(Body { inputs, tally, consistent, primes })
    }
}
