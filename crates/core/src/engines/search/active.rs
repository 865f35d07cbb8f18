//! The active clauses of a search, indexed by the places at which inferences can be made.

use super::order::Order;
use super::proof::Line;
use super::strategy::Eligible;
use crate::engines::calculus::index::{PartnerIndex, Relation};
use crate::engines::calculus::residue::{ClauseId, Residue};
use crate::engines::calculus::subsume::Inclusion;
use crate::engines::calculus::term::{Lit, Term, Terms, bytes_of};

/// An eligible literal of an active clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct At {
    pub clause: ClauseId,
    pub index: usize,
}

/// An eligible positive equation, read in a direction in which it may make a term smaller.
#[derive(Clone, Copy)]
pub(super) struct Equation {
    pub at: At,
    pub from: Term,
    pub to: Term,
}

/// A subterm of an eligible literal that superposition may replace.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub at: At,
    pub term: Term,
    /// In an equation, the side that it is in and the other one.
    pub sides: Option<[Term; 2]>,
}

pub(super) struct Active {
    pub clauses: Residue,
    entries: Vec<(Line, Eligible)>,
    /// Eligible literals other than equations, negative and positive.
    atoms: [PartnerIndex<At>; 2],
    equations: PartnerIndex<Equation>,
    /// The equations that start from a variable, which no index can tell apart.
    open_equations: Vec<Equation>,
    sites: PartnerIndex<Site>,
    /// All subterms of all literals, for rewriting by a later equation.
    subterms: PartnerIndex<(ClauseId, Term)>,
}

impl Active {
    pub fn new() -> Self {
        Active {
            clauses: Residue::new(Inclusion::Multiset),
            entries: Vec::new(),
            atoms: Default::default(),
            equations: PartnerIndex::default(),
            open_equations: Vec::new(),
            sites: PartnerIndex::default(),
            subterms: PartnerIndex::default(),
        }
    }

    pub fn insert(
        &mut self,
        terms: &Terms,
        clause: &[Lit],
        line: Line,
        eligible: Eligible,
    ) -> ClauseId {
        let id = self.clauses.insert(terms, clause);
        for &index in eligible.indexes().iter().filter(|&&i| terms.sides(clause[i]).is_none()) {
            let (lit, at) = (clause[index], At { clause: id, index });
            self.atoms[usize::from(lit.is_positive())].insert(terms, lit.atom(), at);
        }
        self.entries.push((line, eligible));
        id
    }

    /// Makes the clause available to superposition and rewriting.
    pub fn index_terms(&mut self, terms: &Terms, order: &mut Order, id: ClauseId) {
        for at in self.eligible(id) {
            for equation in self.equations_at(terms, order, at) {
                match equation.from.is_variable() {
                    true => self.open_equations.push(equation),
                    false => self.equations.insert(terms, equation.from, equation),
                }
            }
            for site in self.sites_at(terms, order, at) {
                self.sites.insert(terms, site.term, site);
            }
        }
        let arguments = self.clauses.clause(id).iter().flat_map(|lit| terms.arguments(lit.atom()));
        for term in subterms(terms, arguments) {
            self.subterms.insert(terms, term, (id, term));
        }
    }

    pub fn line(&self, id: ClauseId) -> Line {
        self.entries[id.index()].0
    }

    pub fn has_selection(&self, id: ClauseId) -> bool {
        matches!(self.entries[id.index()].1, Eligible::Selected(_))
    }

    pub fn eligible(&self, clause: ClauseId) -> Vec<At> {
        self.entries[clause.index()].1.indexes().iter().map(|&index| At { clause, index }).collect()
    }

    pub fn lit(&self, at: At) -> Lit {
        self.clauses.clause(at.clause)[at.index]
    }

    pub fn equations_at(&self, terms: &Terms, order: &mut Order, at: At) -> Vec<Equation> {
        let directions =
            directions(terms, order, self.lit(at)).filter(|_| self.lit(at).is_positive());
        directions.map(|[from, to]| Equation { at, from, to }).collect()
    }

    pub fn sites_at(&self, terms: &Terms, order: &mut Order, at: At) -> Vec<Site> {
        let within = |roots: &[Term], sides| {
            subterms(terms, roots).into_iter().map(move |term| Site { at, term, sides })
        };
        if terms.sides(self.lit(at)).is_none() {
            return within(terms.arguments(self.lit(at).atom()), None).collect();
        }
        directions(terms, order, self.lit(at)).flat_map(|s| within(&s[..1], Some(s))).collect()
    }

    /// The eligible literals that may resolve with `lit`.
    pub fn opposites(&self, terms: &Terms, lit: Lit) -> Vec<At> {
        let index = &self.atoms[usize::from(!lit.is_positive())];
        index.candidates(terms, lit.atom(), Relation::Unifiable).collect()
    }

    /// The equations that may replace `term`.
    pub fn equations_for(&self, terms: &Terms, term: Term) -> Vec<Equation> {
        let indexed = self.equations.candidates(terms, term, Relation::Unifiable);
        indexed.chain(self.open_equations.iter().copied()).collect()
    }

    /// The sites that may unify with `term`.
    pub fn sites_for(&self, terms: &Terms, term: Term) -> Vec<Site> {
        match term.is_variable() {
            true => terms.syms().flat_map(|head| self.sites.with_head(head)).collect(),
            false => self.sites.candidates(terms, term, Relation::Unifiable).collect(),
        }
    }

    /// The subterms that may be instances of `term`, which is no variable, with their clauses.
    pub fn instances_of(&self, terms: &Terms, term: Term) -> Vec<(ClauseId, Term)> {
        self.subterms.candidates(terms, term, Relation::Instance).collect()
    }

    pub fn bytes(&self) -> usize {
        let atoms: usize = self.atoms.iter().map(PartnerIndex::bytes).sum();
        let terms = self.equations.bytes() + self.sites.bytes() + self.subterms.bytes();
        self.clauses.bytes() + 2 * bytes_of(&self.entries) + atoms + terms
    }
}

/// The ways of reading `lit`, if it is an equation, in which the first side may be the greater.
pub(super) fn directions(
    terms: &Terms,
    order: &mut Order,
    lit: Lit,
) -> impl Iterator<Item = [Term; 2]> + use<> {
    let both = terms.sides(lit).map_or([None; 2], |[s, t]| [Some([s, t]), Some([t, s])]);
    both.map(|sides| sides.filter(|&[s, t]| order.may_exceed(terms, s, t))).into_iter().flatten()
}

/// The different subterms of `roots` that are not variables.
fn subterms<'a>(terms: &Terms, roots: impl IntoIterator<Item = &'a Term>) -> Vec<Term> {
    let mut found = Vec::new();
    for &root in roots {
        terms.walk(root, &mut |term| found.extend((!term.is_variable()).then_some(term)));
    }
    found.sort_unstable();
    found.dedup();
    found
}
