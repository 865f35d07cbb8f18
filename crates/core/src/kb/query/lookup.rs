//! Ground clause queries straight on the diagrams.
//!
//! Finding the part and level of an atom costs more than the look-up itself, so each atom is
//! resolved once, to a key.

use std::fmt;
use std::ops::Not;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::clausify;
use crate::engines::ground::GroundPi;
use crate::engines::sat::Lit;
use crate::error::{Error, Result};
use crate::kb::KnowledgeBase;
use crate::kb::axioms::unit;
use crate::kb::parts::{Link, PartId};
use crate::limits::Status;
use crate::logic::{Atom, Clause, Formula, Literal};

/// The place of the atoms that no prime mentions.
const UNMENTIONED: usize = 0;
/// The place of the atoms that no diagram can speak for.
const BEYOND: usize = 1;

/// Answers ground clause queries at the highest rate, for callers that ask about the same literals
/// again and again. It never searches.
///
/// ```
/// use kbctl_core::{KnowledgeBase, Limits, Reader};
///
/// let mut kb = KnowledgeBase::default();
/// kb.add(Reader::default().read_str("a => b. b => c.")?.axioms(), &Limits::default())?;
///
/// let mut lookup = kb.lookup();
/// let (a, c) = (lookup.key(&"a".parse()?)?, lookup.key(&"c".parse()?)?);
/// assert_eq!(lookup.follows(&[!a, c]), Some(true));
/// assert_eq!(lookup.follows(&[a, !c]), Some(false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Lookup<'a> {
    kb: &'a KnowledgeBase,
    keys: FxHashMap<Atom, Key>,
    places: FxHashMap<PartId, usize>,
    /// The diagram in each place.
    diagrams: Vec<Option<Arc<GroundPi>>>,
    /// The query, sorted.
    query: Vec<Key>,
    lits: Vec<Lit>,
}

/// A ground literal, as the [`Lookup`] that made it knows it. To any other it means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    place: u32,
    lit: Lit,
}

impl Not for Key {
    type Output = Key;

    fn not(self) -> Key {
        Key { lit: !self.lit, ..self }
    }
}

/// What the primes say of some clauses.
pub(in crate::kb) enum Finding<P> {
    /// These subsume them all. A tautology needs none.
    Subsumed(P),
    /// One does not follow from the parts that it touches.
    Refused,
    Unsettled,
}

impl KnowledgeBase {
    /// A [`Lookup`] on its primes.
    pub fn lookup(&self) -> Lookup<'_> {
        let (keys, places, query, lits) = Default::default();
        Lookup { kb: self, keys, places, diagrams: vec![None, None], query, lits }
    }
}

impl Lookup<'_> {
    /// The key of an atom without variables, or of its negation. Any other formula is
    /// [`Error::Invalid`].
    pub fn key(&mut self, literal: &Formula) -> Result<Key> {
        match clausify::disjuncts(&literal.root).as_deref() {
            Some([Literal { atom, positive }]) if atom.is_ground() => self.key_of(atom, *positive),
            _ => Err(Error::Invalid(format!("`{literal}` is not a literal without variables"))),
        }
    }

    /// Whether the disjunction of `clause` follows, or `None` if that takes
    /// [`KnowledgeBase::query`]. There is always an answer if the knowledge base is complete, and
    /// neither it nor the clause has a variable or an equation.
    pub fn follows(&mut self, clause: &[Key]) -> Option<bool> {
        self.query.clear();
        self.query.extend_from_slice(clause);
        match self.find(|_, _| ()) {
            _ if !self.kb.totals.inconsistent.is_empty() => Some(true),
            Finding::Subsumed(_) => Some(true),
            Finding::Refused => self.kb.totals.doubtful.is_empty().then_some(false),
            Finding::Unsettled => None,
        }
    }

    /// What the diagrams say of `formula`, which is unsettled unless it is one ground clause.
    pub(in crate::kb) fn consult(&mut self, formula: &Formula) -> Result<Finding<Option<Clause>>> {
        if !formula.var_names.is_empty() {
            return Ok(Finding::Unsettled);
        }
        self.query.clear();
        let mut failure = None;
        let is_clause =
            formula.root.each_disjunct(&mut |positive, atom| match self.key_of(atom, positive) {
                Ok(key) => self.query.push(key),
                Err(error) => failure = Some(error),
            });
        match failure {
            Some(error) => Err(error),
            None if is_clause => Ok(self.find(GroundPi::clause)),
            None => Ok(Finding::Unsettled),
        }
    }

    /// Looks `self.query` up, and makes the prime that subsumes it with `prime`.
    fn find<P>(&mut self, prime: impl Fn(&GroundPi, &[Lit]) -> P) -> Finding<Option<P>> {
        self.query.sort_unstable_by_key(|key| u64::from(key.place) << 32 | key.lit.index() as u64);
        self.query.dedup();
        if self.query.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Finding::Subsumed(None);
        }
        let mut settled = true;
        for keys in self.query.chunk_by(|a, b| a.place == b.place) {
            let place = keys[0].place as usize;
            let Some(Some(pi)) = self.diagrams.get(place) else {
                settled &= place == UNMENTIONED;
                continue;
            };
            self.lits.clear();
            self.lits.extend(keys.iter().map(|key| key.lit));
            if let Some(lits) = pi.subsuming_sorted(&self.lits) {
                return Finding::Subsumed(Some(prime(pi, &lits)));
            }
            settled &= pi.status() == Status::Complete;
        }
        if settled { Finding::Refused } else { Finding::Unsettled }
    }

    #[inline]
    fn key_of(&mut self, atom: &Atom, positive: bool) -> Result<Key> {
        let key = match self.keys.get(atom) {
            Some(&key) => key,
            None => self.resolve(atom)?,
        };
        Ok(if positive { key } else { !key })
    }

    #[cold]
    fn resolve(&mut self, atom: &Atom) -> Result<Key> {
        let place = match self.kb.owner(Link::of(atom))? {
            _ if atom.is_equation() => BEYOND,
            Some((_, id)) if self.kb.part(id)?.is_table() => self.place_of_fact(atom)?,
            Some((_, id)) => self.place(id)?,
            None => UNMENTIONED,
        };
        let fresh = Lit::new(self.keys.len(), true);
        let (place, lit) = match &self.diagrams[place] {
            Some(pi) => match pi.lit(&Literal::new(true, atom.clone())) {
                Some(lit) => (place, lit),
                None if pi.status() == Status::Complete => (UNMENTIONED, fresh),
                None => (BEYOND, fresh),
            },
            None => (place, fresh),
        };
        let key = Key { place: place as u32, lit };
        self.keys.insert(atom.clone(), key);
        Ok(key)
    }

    /// The facts of a table are as many parts of one clause.
    fn place_of_fact(&mut self, atom: &Atom) -> Result<usize> {
        let fact = [unit(atom.clone())];
        if self.kb.axiom(fact[0].id())?.is_none() {
            return Ok(UNMENTIONED);
        }
        self.diagrams.push(Some(Arc::new(GroundPi::listing(&fact))));
        Ok(self.diagrams.len() - 1)
    }

    fn place(&mut self, id: PartId) -> Result<usize> {
        if let Some(&place) = self.places.get(&id) {
            return Ok(place);
        }
        let diagram = self.kb.part(id)?.compiled.diagram();
        let place = if diagram.is_some() { self.diagrams.len() } else { BEYOND };
        self.diagrams.extend(diagram.map(Some));
        self.places.insert(id, place);
        Ok(place)
    }
}

impl fmt::Debug for Lookup<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lookup").field("atoms", &self.keys.len()).finish_non_exhaustive()
    }
}
