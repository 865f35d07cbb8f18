//! The members that are rows of a model.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engines::horn::Tuples;
use crate::error::Result;
use crate::kb::KnowledgeBase;
use crate::kb::parts::Modelled;
use crate::logic::{Clause, Filter, OutlineKind, Symbol};
use crate::shelf::Lexicon;

/// Members of one kind that are written out only when they are asked for.
pub(in crate::kb) struct Rows {
    tuples: Vec<Tuples>,
    /// It has all their terms in memory.
    lexicon: Arc<Mutex<Lexicon>>,
}

/// Members that say that one concept is within another, without their clauses.
#[derive(Default)]
pub(crate) struct Inclusions {
    pub concepts: Vec<Symbol>,
    /// By their places among those.
    pub pairs: Vec<[u32; 2]>,
}

impl Rows {
    pub fn new(tuples: Vec<Tuples>, lexicon: &Arc<Mutex<Lexicon>>) -> Result<Self> {
        let mut names = lexicon.lock().unwrap_or_else(PoisonError::into_inner);
        tuples.iter().try_for_each(|tuples| tuples.fetch(&mut names))?;
        Ok(Rows { tuples, lexicon: lexicon.clone() })
    }

    pub fn kind(&self) -> OutlineKind {
        self.tuples.first().map_or(OutlineKind::Always, Tuples::kind)
    }

    pub fn len(&self) -> u64 {
        self.tuples.iter().map(|tuples| tuples.len as u64).sum()
    }

    /// These inclusions, without those of a concept that `model` lists as impossible.
    pub fn of_possible(&self, model: &Modelled) -> Result<Rows> {
        let mut names = self.lexicon.lock().unwrap_or_else(PoisonError::into_inner);
        let empty = model.empty_concepts().map(|concept| names.intern(concept));
        let empty = empty.collect::<Result<FxHashSet<_>>>()?;
        Ok(Rows {
            tuples: self.tuples.iter().map(|all| all.without(&empty)).collect(),
            lexicon: self.lexicon.clone(),
        })
    }

    /// Adds its members, which are inclusions, to `all`.
    pub fn number(&self, all: &mut Inclusions) {
        let mut names = self.lexicon.lock().unwrap_or_else(PoisonError::into_inner);
        let mut places = FxHashMap::default();
        for pair in self.tuples.iter().flat_map(Tuples::pairs) {
            let [from, to] = pair.map(|term| {
                *places.entry(term).or_insert_with(|| {
                    let concept =
                        names.symbol(term).ok().filter(|s| s.is_predicate() && s.arity() == 1);
                    all.concepts.push(concept?);
                    Some(all.concepts.len() as u32 - 1)
                })
            });
            all.pairs.extend(from.zip(to).map(<[u32; 2]>::from));
        }
    }

    /// Its clauses, but for some whose predicates `filter` does not allow.
    pub fn clauses<'a>(&'a self, filter: Option<&'a Filter>) -> impl Iterator<Item = Clause> + 'a {
        let lexicon = || self.lexicon.lock().unwrap_or_else(PoisonError::into_inner);
        let names = filter
            .and_then(|filter| filter.over.as_ref())
            .filter(|_| self.kind() == OutlineKind::Always);
        let is_wanted = move |tuples: &&Tuples| {
            names.is_none_or(|names| {
                lexicon().symbol(tuples.predicate).is_ok_and(|p| names.contains(p.name()))
            })
        };
        self.tuples.iter().filter(is_wanted).flat_map(move |tuples| {
            (0..tuples.len).filter_map(move |index| tuples.clause(index, &mut lexicon()).ok())
        })
    }
}

impl KnowledgeBase {
    /// The rows of `model` that are members of this kind, but for some that `filter` does not keep.
    pub(in crate::kb) fn rows(
        &self,
        model: &Modelled,
        kind: OutlineKind,
        filter: &Filter,
    ) -> Result<Option<Rows>> {
        let with = |tuples, lexicon: &mut Lexicon| {
            Rows::new(tuples, &Arc::new(std::mem::take(lexicon).into()))
        };
        Ok(match (kind, model.taxonomy) {
            _ if !model.has_rows => None,
            (OutlineKind::Always, _) => {
                let mut opened = self.open_rows(model)?;
                Some(with(opened.rows()?, opened.lexicon())?)
            }
            (OutlineKind::Implies, Some(id)) => {
                let mut taxonomy = self.open_taxonomy(id)?;
                Some(
                    with(taxonomy.inclusions(filter.over.as_ref())?, taxonomy.model.lexicon())?
                        .of_possible(model)?,
                )
            }
            _ => None,
        })
    }
}
