//! What a modeller asks of a model, under the usual names (Benavides, Segura and Ruiz-Cortés).

use std::fmt;

use crate::limits::StopReason;
use crate::logic::{Atom, Axiom, Clause, Filter, Literal, Symbol};

/// What may be found in a [`FeatureModel`](super::FeatureModel).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// A feature that is in no configuration.
    Dead,
    /// A feature that the tree leaves free, but that always comes with its parent, which is not dead.
    FalseOptional,
    /// A constraint that the tree and the other constraints imply. All that are found can go together.
    Redundant,
    /// A feature that is in every configuration.
    Core,
    /// Several features, neither core nor dead, that always come together.
    AtomicSet,
}

impl FindingKind {
    /// Every kind, faults first.
    pub const ALL: &[Self] =
        &[Self::Dead, Self::FalseOptional, Self::Redundant, Self::Core, Self::AtomicSet];
}

/// `dead`, `false-optional`, `redundant`, `core` or `atomic-set`.
impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            FindingKind::Dead => "dead",
            FindingKind::FalseOptional => "false-optional",
            FindingKind::Redundant => "redundant",
            FindingKind::Core => "core",
            FindingKind::AtomicSet => "atomic-set",
        })
    }
}

/// Something that holds of a feature, a set of features, or a constraint.
#[derive(Clone, Debug)]
pub struct Finding {
    kind: FindingKind,
    features: Vec<Symbol>,
    constraint: Option<Axiom>,
    /// What follows, and so has reasons.
    pub(super) claim: Vec<Clause>,
}

impl Finding {
    /// What is found.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// The one feature, those of an atomic set, or for a constraint none.
    pub fn features(&self) -> &[Symbol] {
        &self.features
    }

    /// The constraint that is redundant.
    pub fn constraint(&self) -> Option<&Axiom> {
        self.constraint.as_ref()
    }

    /// Whether `filter` keeps a clause of what it says.
    #[doc(hidden)]
    pub fn is_kept_by(&self, filter: &Filter) -> bool {
        *filter == Filter::default() || self.claim.iter().any(|clause| filter.keeps(clause))
    }

    pub(super) fn core(feature: &Atom) -> Self {
        Finding::of(FindingKind::Core, [feature], vec![Clause::new([literal(true, feature)])])
    }

    pub(super) fn dead(feature: &Atom) -> Self {
        Finding::of(FindingKind::Dead, [feature], vec![Clause::new([literal(false, feature)])])
    }

    pub(super) fn false_optional(child: &Atom, parent: &Atom) -> Self {
        Finding::of(FindingKind::FalseOptional, [child], vec![implication((parent, child))])
    }

    pub(super) fn atomic_set(set: &[Atom]) -> Self {
        let ring = set.iter().zip(set.iter().cycle().skip(1)).map(implication);
        Finding::of(FindingKind::AtomicSet, set, ring.collect())
    }

    pub(super) fn redundant(constraint: &Axiom) -> Self {
        let bare = Finding::of(FindingKind::Redundant, [], constraint.clauses().to_vec());
        Finding { constraint: Some(constraint.clone()), ..bare }
    }

    fn of<'a>(
        kind: FindingKind,
        features: impl IntoIterator<Item = &'a Atom>,
        claim: Vec<Clause>,
    ) -> Self {
        let features = features.into_iter().map(|atom| atom.predicate().clone()).collect();
        Finding { kind, features, constraint: None, claim }
    }
}

fn literal(positive: bool, feature: &Atom) -> Literal {
    Literal::new(positive, feature.clone())
}

fn implication((from, to): (&Atom, &Atom)) -> Clause {
    Clause::new([literal(false, from), literal(true, to)])
}

/// The findings of one kind.
#[derive(Clone, Debug)]
pub struct Findings {
    pub(super) list: Vec<Finding>,
    pub(super) stopped_by: Option<StopReason>,
}

impl Findings {
    /// Each of them holds.
    pub fn list(&self) -> &[Finding] {
        &self.list
    }

    /// The limit that was reached, if there may be more, or larger atomic sets.
    pub fn stopped_by(&self) -> Option<StopReason> {
        self.stopped_by
    }
}
