//! A part: which clauses it has, and their π.
//!
//! A small part stands in its row, so that a million facts are not a million objects. A large one
//! is an object of its own, so that reading its neighbours does not read it.

use std::sync::{Arc, OnceLock};

use kbctl_core::Clause;
use kbctl_core::storage::{Input, Outcome, Part, Portrait, Reason, Tally, stable_hash};

use super::diagram::{Arena, StoredDiagram};
use crate::error::Result;
use crate::list::{Item, List};
use crate::object::{Address, Batch, Decoder, Encoder, Kind, Record, Source, plain_records};

/// A part with more inputs, literals, atoms, nodes and notes than this does not stand in its row.
const MOST_INLINE: usize = 24;

pub(crate) struct PartRow {
    form: Form,
    loaded: OnceLock<Arc<Part>>,
}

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
    pub(super) fn save(
        part: &Part,
        earlier: impl FnOnce() -> Result<Arena>,
        batch: &mut Batch,
    ) -> Result<Self> {
        let portrait = Portrait::of(&part.compiled);
        let form = match (&portrait, &part.inputs[..]) {
            (Portrait::Clause(clause), &[input]) if part.consistent => {
                Form::Fact(input, clause.clone())
            }
            _ => {
                let body = Body {
                    inputs: List::save(&part.inputs, batch),
                    tally: part.tally.clone(),
                    consistent: part.consistent,
                    primes: Primes::save(&portrait, earlier, batch)?,
                };
                match part.inputs.len() + size(&portrait) {
                    ..=MOST_INLINE => Form::Inline(body.into()),
                    _ => Form::Apart(batch.put(Kind::Part, |out| out.put(&body))),
                }
            }
        };
        Ok(PartRow { form, loaded: OnceLock::new() })
    }

    pub(super) fn load(&self, source: &dyn Source) -> Result<Arc<Part>> {
        if let Some(part) = self.loaded.get() {
            return Ok(part.clone());
        }
        let part = match &self.form {
            Form::Fact(input, clause) => fact(*input, clause),
            Form::Inline(body) => body.load(source)?,
            Form::Apart(address) => Body::at(*address, source)?.load(source)?,
        };
        let part = part.ok_or_else(|| source.fault("a part is malformed".into()))?;
        Ok(self.loaded.get_or_init(|| Arc::new(part)).clone())
    }

    /// The nodes that a later version of this part can share.
    pub(super) fn arena(&self, source: &dyn Source) -> Result<Arena> {
        if let Form::Apart(address) = self.form
            && let Primes::Ground(diagram, _) = Body::at(address, source)?.primes
        {
            return Ok(diagram.load(source)?.unwrap_or_default());
        }
        Ok(Arena::default())
    }
}

fn fact(input: Input, clause: &Clause) -> Option<Part> {
    let compiled = Portrait::Clause(clause.clone()).compiled()?;
    Some(Part {
        inputs: vec![input],
        tally: Tally::recount([&compiled]),
        compiled,
        consistent: true,
    })
}

fn size(portrait: &Portrait) -> usize {
    match portrait {
        Portrait::Clause(clause) => clause.len(),
        Portrait::Ground(diagram, outcome) => {
            diagram.atoms.len() + diagram.nodes.len() + outcome.notes.len()
        }
        Portrait::FirstOrder(clauses, outcome) => {
            clauses.iter().map(|(clause, _)| clause.len()).sum::<usize>() + outcome.notes.len()
        }
    }
}

impl Body {
    fn at(address: Address, source: &dyn Source) -> Result<Self> {
        source.load(address, Kind::Part, Body::read)
    }

    fn load(&self, source: &dyn Source) -> Result<Option<Part>> {
        let (inputs, tally) = (self.inputs.load(source)?, self.tally.clone());
        let compiled = self.primes.load(source)?.and_then(Portrait::compiled);
        Ok(compiled.map(|compiled| Part { inputs, compiled, tally, consistent: self.consistent }))
    }
}

impl Primes {
    fn save(
        portrait: &Portrait,
        earlier: impl FnOnce() -> Result<Arena>,
        batch: &mut Batch,
    ) -> Result<Self> {
        let stored = |o: &Outcome, batch: &mut Batch| (o.stopped_by, List::save(&o.notes, batch));
        Ok(match portrait {
            Portrait::Clause(clause) => Primes::Clause(clause.clone()),
            Portrait::Ground(diagram, outcome) => Primes::Ground(
                StoredDiagram::save(diagram, earlier()?, batch),
                stored(outcome, batch),
            ),
            Portrait::FirstOrder(clauses, outcome) => {
                Primes::FirstOrder(List::save(clauses, batch), stored(outcome, batch))
            }
        })
    }

    fn load(&self, source: &dyn Source) -> Result<Option<Portrait>> {
        let loaded = |(stopped_by, notes): &StoredOutcome| {
            notes.load(source).map(|notes| Outcome { stopped_by: *stopped_by, notes })
        };
        Ok(match self {
            Primes::Clause(clause) => Some(Portrait::Clause(clause.clone())),
            Primes::Ground(diagram, outcome) => {
                let (arena, outcome) = (diagram.load(source)?, loaded(outcome)?);
                arena.and_then(Arena::diagram).map(|diagram| Portrait::Ground(diagram, outcome))
            }
            Primes::FirstOrder(clauses, outcome) => {
                Some(Portrait::FirstOrder(clauses.load(source)?, loaded(outcome)?))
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
