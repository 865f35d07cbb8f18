//! Finds the terms that may unify with a given one.
//!
//! A term is listed under its head, and under what each of its arguments starts with. A query
//! reads the lists of its most telling argument. Unlike a discrimination tree, this finds the facts
//! for `parent(X, ann)` as fast as those for `parent(ann, X)`.

use rustc_hash::FxHashMap;

use super::postings::{Entries, List, Postings};
use crate::engines::calculus::term::{Sym, Term, Terms};
use crate::engines::calculus::tuning::index_partners::ARGUMENTS;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trait {
    Any,
    /// This argument is a variable.
    Open(u8),
    /// This argument starts with this symbol.
    Starts(u8, Sym),
}

/// What the terms that are sought are to the query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Relation {
    Unifiable,
    MoreGeneral,
    Instance,
}

/// Maps terms that are not variables to entries.
#[derive(Clone)]
pub(crate) struct PartnerIndex<T> {
    lists: FxHashMap<(Sym, Trait), List>,
    postings: Postings<T>,
}

impl<T> Default for PartnerIndex<T> {
    fn default() -> Self {
        PartnerIndex { lists: FxHashMap::default(), postings: Postings::default() }
    }
}

impl<T: Copy> PartnerIndex<T> {
    pub fn insert(&mut self, terms: &Terms, term: Term, entry: T) {
        for found in traits(terms, term).chain([Trait::Any]) {
            self.postings.push(self.lists.entry((terms.head(term), found)).or_default(), entry);
        }
    }

    /// The entries of all terms in this relation to `query`, and of some others.
    pub fn candidates(
        &self,
        terms: &Terms,
        query: Term,
        relation: Relation,
    ) -> impl Iterator<Item = T> + use<'_, T> {
        let list = |found| self.list(terms.head(query), found);
        let (none, size) = (List::default(), |lists: [List; 2]| lists[0].len() + lists[1].len());
        let mut best = [list(Trait::Any), none];
        for found in traits(terms, query) {
            let lists = match (found, relation) {
                _ if size(best) <= 1 => break,
                (Trait::Starts(..), Relation::Instance) => [list(found), none],
                (Trait::Starts(place, _), _) => [list(found), list(Trait::Open(place))],
                (_, Relation::MoreGeneral) => [list(found), none],
                _ => continue,
            };
            if size(lists) < size(best) {
                best = lists;
            }
        }
        self.postings.iter(best[0]).chain(self.postings.iter(best[1]))
    }

    /// In an index of ground terms, the entries of those with `head` whose arguments start as
    /// `starts` say where they say anything, and of some others.
    pub fn starting(&self, head: Sym, starts: impl Iterator<Item = Option<Sym>>) -> Entries<'_, T> {
        let traits = starts
            .take(ARGUMENTS)
            .zip(0..)
            .filter_map(|(sym, place)| Some(Trait::Starts(place, sym?)));
        let shortest = traits.map(|found| self.list(head, found)).min_by_key(|list| list.len());
        self.postings.iter(shortest.unwrap_or_else(|| self.list(head, Trait::Any)))
    }

    fn list(&self, head: Sym, found: Trait) -> List {
        self.lists.get(&(head, found)).copied().unwrap_or_default()
    }

    /// The entries of all terms that start with `head`.
    pub fn with_head(&self, head: Sym) -> impl Iterator<Item = T> {
        self.postings.iter(self.list(head, Trait::Any))
    }

    pub fn bytes(&self) -> usize {
        self.postings.bytes() + self.lists.capacity() * size_of::<((Sym, Trait), List)>()
    }
}

fn traits(terms: &Terms, term: Term) -> impl Iterator<Item = Trait> {
    terms.arguments(term).iter().take(ARGUMENTS).zip(0..).map(|(&argument, place)| {
        if argument.is_variable() {
            Trait::Open(place)
        } else {
            Trait::Starts(place, terms.head(argument))
        }
    })
}
