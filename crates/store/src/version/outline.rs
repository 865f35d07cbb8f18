//! A part's share of the outline. Format 1 has none.

use kbctl_core::Clause;
use kbctl_core::storage::{Basis, Census, Image, ModelId, Modelled, Outlined, Reason, stable_hash};

use super::diagram::Arena;
use super::primes::Primes;
use crate::error::Result;
use crate::list::{Item, List};
use crate::object::{Batch, Decoder, Encoder, Record, Source, plain_records};

pub(super) struct StoredOutline {
    census: Census,
    stopped_by: Option<Reason>,
    basis: StoredBasis,
}

enum StoredBasis {
    Primes,
    Short(Primes),
    Model(Figures, List<Clause>),
}

/// The id of a model and of its taxonomy, its facts and its limit; and whether it is bounded, is exact and has rows.
type Figures = ((ModelId, Option<ModelId>), u64, Option<Reason>, [bool; 3]);

impl StoredOutline {
    /// Stores it, unless it is missing. Gives how many things it is made of, too.
    pub fn save<'a>(
        outline: &Outlined,
        earlier: impl FnOnce() -> Result<Option<&'a Arena>>,
        batch: &mut Batch,
    ) -> Result<(Option<Self>, usize)> {
        let (basis, size) = match &outline.basis {
            Basis::Missing => return Ok((None, 0)),
            Basis::Primes => (StoredBasis::Primes, 0),
            Basis::Short(short) => {
                let image = Image::of(short);
                (StoredBasis::Short(Primes::save(&image, earlier, batch)?), Primes::size(&image))
            }
            Basis::Model(model) => {
                let flags = [model.is_bounded, model.is_exact, model.has_rows];
                let figures =
                    ((model.id, model.taxonomy), model.facts, model.cut_by.map(Reason), flags);
                (StoredBasis::Model(figures, List::save(&model.listed, batch)), model.listed.len())
            }
        };
        let (census, stopped_by) = (outline.census, outline.stopped_by.map(Reason));
        Ok((Some(StoredOutline { census, stopped_by, basis }), size))
    }

    /// `None` if it is malformed.
    pub fn load(&self, source: &dyn Source) -> Result<Option<(Outlined, Option<Arena>)>> {
        let (basis, arena) = match &self.basis {
            StoredBasis::Primes => (Some(Basis::Primes), None),
            StoredBasis::Short(short) => {
                let (image, arena) = short.load(source)?;
                (image.and_then(Image::compiled).map(Basis::Short), arena)
            }
            &StoredBasis::Model(
                ((id, taxonomy), facts, cut_by, [is_bounded, is_exact, has_rows]),
                ref listed,
            ) => {
                let (cut_by, listed) = (cut_by.map(|reason| reason.0), listed.load(source)?.items);
                let model = Modelled {
                    id,
                    taxonomy,
                    facts,
                    cut_by,
                    is_bounded,
                    is_exact,
                    has_rows,
                    listed,
                };
                (Some(Basis::Model(model.into())), None)
            }
        };
        let (census, stopped_by) = (self.census, self.stopped_by.map(|reason| reason.0));
        Ok(basis.map(|basis| (Outlined { census, stopped_by, basis }, arena)))
    }
}

plain_records!(Census, Figures);

impl Item for Clause {
    const PER_PAGE: usize = 96;

    fn digest(&self) -> u64 {
        stable_hash(self.literals())
    }
}

impl Record for StoredOutline {
    fn write(&self, out: &mut Encoder) {
        out.put(&(self.census, self.stopped_by));
        match &self.basis {
            StoredBasis::Primes => out.put(&0u8),
            StoredBasis::Short(short) => {
                out.put(&1u8);
                out.put(short);
            }
            StoredBasis::Model(figures, listed) => {
                out.put(&(2u8, *figures));
                out.put(listed);
            }
        }
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        let (census, stopped_by) = input.get()?;
        let basis = match input.get::<u8>()? {
            0 => StoredBasis::Primes,
            1 => StoredBasis::Short(input.get()?),
            2 => StoredBasis::Model(input.get()?, input.get()?),
            _ => return None,
        };
        Some(StoredOutline { census, stopped_by, basis })
    }
}
