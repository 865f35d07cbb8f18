//! How a part holds its share of the outline.

use crate::engines::horn::ModelId;
use crate::kb::Compiled;
use crate::limits::StopReason;
use crate::logic::{Census, Clause, Literal, Symbol};

/// The outline of a part.
#[derive(Clone, Default)]
pub struct Outlined {
    /// How many members it has.
    pub census: Census,
    /// The limit that was reached, if they are not known to be all.
    pub stopped_by: Option<StopReason>,
    /// Where they are.
    pub basis: Basis,
}

/// Where the members of an outline are.
#[derive(Clone, Default)]
pub enum Basis {
    /// Nowhere: the part is of format 1, or is only being tried out.
    #[default]
    Missing,
    /// They are read off π, which is complete.
    Primes,
    /// They are among the short primes of a ground part, which are these.
    Short(Compiled),
    /// The Horn engine keeps them.
    Model(Box<Modelled>),
}

/// A part's model on the shelf, and what is known of it.
#[derive(Clone)]
pub struct Modelled {
    /// Its name there.
    pub id: ModelId,
    /// The name of its taxonomy, if it has one. The inclusions of that count as rows, but for those
    /// of a concept that is listed as impossible.
    pub taxonomy: Option<ModelId>,
    /// How many of the part's axioms are facts.
    pub facts: u64,
    /// The limit that kept it from being a fixpoint.
    pub cut_by: Option<StopReason>,
    /// Whether what its upper bound lacks does not follow.
    pub is_bounded: bool,
    /// Whether its two bounds are the same.
    pub is_exact: bool,
    /// Whether its rows of the user's symbols are members. If not, all members are listed.
    pub has_rows: bool,
    /// The other members, sorted.
    pub listed: Vec<Clause>,
}

impl Modelled {
    /// Its name, and that of its taxonomy.
    pub(in crate::kb) fn ids(&self) -> impl Iterator<Item = ModelId> + use<> {
        [self.id].into_iter().chain(self.taxonomy)
    }

    /// The concepts that are impossible.
    pub(in crate::kb) fn empty_concepts(&self) -> impl Iterator<Item = &Symbol> {
        let units =
            self.listed.iter().filter(|member| member.len() == 1).flat_map(Clause::literals);
        units
            .filter(|unit| !unit.positive)
            .map(Literal::predicate)
            .filter(|symbol| symbol.arity() == 1)
    }

    pub(in crate::kb) fn lists(&self, member: &Clause) -> bool {
        self.listed.binary_search_by(|other| other.literals().cmp(member.literals())).is_ok()
    }
}
