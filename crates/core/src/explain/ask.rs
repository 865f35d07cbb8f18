//! The instances of an atom that follow.
//!
//! In a complete part they are read off the unit primes. A partial ground part gets its units from
//! the SAT solver, and a partial first-order part is searched.

use crate::engines::sat::short_primes;
use crate::engines::search::instances;
use crate::error::{Error, Result};
use crate::kb::{Inquiry, KnowledgeBase};
use crate::limits::{Allowance, Limits, StopReason};
use crate::logic::{Atom, Clause, Filter, Formula, Literal, Node, Symbol};

/// The instances of an atom that follow from a knowledge base.
#[derive(Clone, Debug)]
pub struct Instances {
    atoms: Vec<Literal>,
    unnamed: bool,
    stopped_by: Option<StopReason>,
}

impl Instances {
    /// The most general instances, sorted. One with variables holds whatever they stand for.
    pub fn atoms(&self) -> &[Literal] {
        &self.atoms
    }

    /// Whether an instance was left out because it is about an individual that has no name.
    pub fn has_unnamed(&self) -> bool {
        self.unnamed
    }

    /// The limit that was reached, if they are not known to be all.
    pub fn stopped_by(&self) -> Option<StopReason> {
        self.stopped_by
    }
}

impl KnowledgeBase {
    /// Every instance of `atom` that follows, leaving out those with Skolem terms.
    ///
    /// Any other formula is [`Error::Invalid`].
    pub fn ask(&self, atom: &Formula, limits: &Limits) -> Result<Instances> {
        let Node::Atom(atom) = &atom.root else {
            return Err(Error::Invalid(format!("`{atom}` is not an atom")));
        };
        let allowance = Allowance::start(limits);
        let (found, stopped_by) = match Inquiry::new(self).is_consistent(&allowance)? {
            Ok(false) => (vec![atom.clone()], None),
            consistent => {
                let (found, stopped_by) =
                    self.instances_of(atom, consistent.is_ok(), &allowance)?;
                (found, stopped_by.or(consistent.err()))
            }
        };
        let (skolem, named): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|atom| atom.symbols().any(Symbol::is_introduced));
        let mut atoms: Vec<Literal> =
            named.into_iter().map(|atom| Literal::new(true, atom)).collect();
        atoms.sort();
        Error::unless_interrupted(&allowance).map(|()| Instances {
            atoms,
            unnamed: !skolem.is_empty(),
            stopped_by,
        })
    }

    fn instances_of(
        &self,
        atom: &Atom,
        consistent: bool,
        allowance: &Allowance,
    ) -> Result<(Vec<Atom>, Option<StopReason>)> {
        let goal = Clause::new([Literal::new(false, atom.clone())]);
        let (mut premises, mut stopped_by) = (Vec::new(), None);
        for id in self.parts_touching(&[goal])? {
            let part = self.part(id)?;
            let units = part.compiled.of_length(1);
            if part.compiled.status().stopped_by().is_none() {
                let longer =
                    part.compiled.listed().iter().filter(|prime| could_factor_to(prime, atom));
                premises.extend(units.chain(longer.cloned()));
            } else if part.compiled.saturation().is_some() {
                premises.extend(self.clauses(&part.inputs)?.into_iter().chain(units));
            } else if consistent || part.consistent {
                let filter = Filter::default().max_len(1).over([atom.predicate().name()]);
                let all_units = short_primes(&self.clauses(&part.inputs)?, &filter, allowance);
                stopped_by = stopped_by.or(all_units.as_ref().err().copied());
                premises.extend(all_units.unwrap_or_else(|_| units.collect()));
            } else {
                stopped_by = stopped_by.or(part.compiled.status().stopped_by());
                premises.extend(units);
            }
        }
        let (found, searched) = instances(&premises, atom, allowance);
        Ok((found, stopped_by.or(searched)))
    }
}

/// Whether a factor of `prime` could be an instance of `atom`. A prime subsumes its factors, as
/// `p(X,Y) | p(Y,X)` does `p(X,X)`, so they are no primes themselves.
fn could_factor_to(prime: &Clause, atom: &Atom) -> bool {
    let fits = |literal: &Literal| literal.positive && literal.predicate() == atom.predicate();
    prime.len() > 1 && !prime.is_ground() && prime.literals().iter().all(fits)
}
