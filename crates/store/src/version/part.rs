//! A part: which clauses it has, and their π.
//!
//! A small part stands in its row, so that a million facts are not a million objects. A large one
//! is an object of its own, so that reading its neighbours does not read it.

use std::sync::{Arc, OnceLock};

use kbctl_core::Clause;
use kbctl_core::storage::{Image, Input, Part, Reason, Tally};

use super::diagram::Arena;
use super::outline::StoredOutline;
use super::primes::Primes;
use crate::error::Result;
use crate::list::{Item, List};
use crate::object::{Address, Batch, Decoder, Encoder, Kind, Record, Source, plain_records};

/// A part with more inputs, literals, atoms, nodes and notes than this does not stand in its row.
const MOST_INLINE: usize = 24;

pub(crate) struct PartRow {
    form: Form,
    loaded: OnceLock<Loaded>,
}

/// A part, and the nodes of its diagrams, which its next version can share: of π, and of the outline.
type Loaded = (Arc<Part>, [Option<Box<Arena>>; 2]);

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
    outline: Option<StoredOutline>,
}

impl PartRow {
    /// Stores `part`. If it has a diagram, `earlier` is asked for one to share nodes with.
    pub(super) fn save<'a>(
        part: &Part,
        earlier: impl Fn() -> Result<[Option<&'a Arena>; 2]>,
        batch: &mut Batch,
    ) -> Result<Self> {
        let image = Image::of(&part.compiled);
        let form = match (&image, &part.inputs[..]) {
            (Image::Clause(clause), &[input]) if part.consistent => {
                Form::Fact(input, clause.clone())
            }
            _ => {
                let (outline, size) =
                    StoredOutline::save(&part.outline, || Ok(earlier()?[1]), batch)?;
                let body = Body {
                    inputs: List::save(&part.inputs, batch),
                    tally: part.tally.clone(),
                    consistent: part.consistent,
                    primes: Primes::save(&image, || Ok(earlier()?[0]), batch)?,
                    outline,
                };
                match part.inputs.len() + Primes::size(&image) + size {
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

    pub(super) fn arenas(&self, source: &dyn Source) -> Result<[Option<&Arena>; 2]> {
        Ok(self.load(source)?.1.each_ref().map(Option::as_deref))
    }

    fn load(&self, source: &dyn Source) -> Result<&Loaded> {
        if let Some(loaded) = self.loaded.get() {
            return Ok(loaded);
        }
        let loaded = match &self.form {
            Form::Fact(input, clause) => fact(*input, clause),
            Form::Inline(body) => body.load(source)?,
            Form::Apart(address) => {
                let read = |input: &mut Decoder<'_>| {
                    let body = Body::read(input)?;
                    if input.is_done() { Some(body) } else { body.with_outline(input) }
                };
                source.load(*address, Kind::Part, read)?.load(source)?
            }
        };
        let loaded = loaded.ok_or_else(|| source.fault("a part is malformed".into()))?;
        Ok(self.loaded.get_or_init(|| loaded))
    }
}

fn fact(input: Input, clause: &Clause) -> Option<Loaded> {
    let mut part = Part::new(vec![input], Image::Clause(clause.clone()).compiled()?);
    part.read_outline();
    Some((Arc::new(part), [None, None]))
}

impl Body {
    fn with_outline(self, input: &mut Decoder<'_>) -> Option<Self> {
        Some(Body { outline: Some(input.get()?), ..self })
    }

    /// `None` if it is malformed.
    fn load(&self, source: &dyn Source) -> Result<Option<Loaded>> {
        let (inputs, tally) = (self.inputs.load(source)?.items, self.tally.clone());
        let (image, arena) = self.primes.load(source)?;
        let outline =
            self.outline.as_ref().map_or(Ok(Some(Default::default())), |own| own.load(source))?;
        Ok(image.and_then(Image::compiled).zip(outline).map(|(compiled, (outline, short))| {
            let part = Part { inputs, compiled, tally, consistent: self.consistent, outline };
            (Arc::new(part), [arena, short].map(|arena| arena.map(Box::new)))
        }))
    }
}

plain_records!(Input, Reason, Tally);

impl Item for Input {
    const PER_PAGE: usize = 512;
    const IS_APPENDED: bool = true;

    fn digest(&self) -> u64 {
        self.axiom.0 ^ u64::from(self.clause) << 24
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
                out.put(&if body.outline.is_some() { 3u8 } else { 1 });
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
            3 => Form::Inline(Body::read(input)?.with_outline(input)?.into()),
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
        out.put(&self.primes);
        self.outline.iter().for_each(|outline| out.put(outline));
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        let (inputs, tally, consistent) = (input.get()?, input.get()?, input.get()?);
        Some(Body { inputs, tally, consistent, primes: input.get()?, outline: None })
    }
}
