//! An axiom of a feature model as a modeller would say it, and the way back.
//!
//! The sentence is the axiom's label. A label counts as one only if it is what would be said of
//! those very clauses, so that the labels of other axioms are not mistaken.

use super::cardinality::Cardinality;
use crate::logic::{Atom, Axiom, Literal};

/// A sentence names this many members of a group.
const NAMED: usize = 6;

/// What starts the label of a constraint whose formula had to be multiplied out.
const CONSTRAINT: &str = "the constraint ";

/// How a feature hangs from its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edge {
    Mandatory,
    Optional,
    /// It is a member of a group.
    Choice,
}

/// What an axiom is to a feature tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role<'a> {
    Root(&'a Atom),
    Edge { edge: Edge, child: &'a Atom, parent: &'a Atom },
    Group,
}

fn name(feature: &Atom) -> &str {
    feature.predicate().name()
}

pub(super) fn root(feature: &Atom) -> String {
    [name(feature), " is the root"].concat()
}

pub(super) fn edge(edge: Edge, child: &Atom, parent: &Atom) -> String {
    let words = match edge {
        Edge::Mandatory => " is mandatory under ",
        Edge::Optional => " is optional under ",
        Edge::Choice => " is a choice under ",
    };
    [name(child), words, name(parent)].concat()
}

pub(super) fn group(cardinality: Cardinality, parent: &Atom, members: &[Atom]) -> String {
    let number = |n: usize| if n == 1 { "one".into() } else { n.to_string() };
    let amount = match cardinality {
        Cardinality { least, most } if least == most => format!("exactly {}", number(least)),
        Cardinality { least: 0, most } => format!("at most {}", number(most)),
        Cardinality { least, most: usize::MAX } => format!("at least {}", number(least)),
        Cardinality { least, most } => format!("from {least} to {most}"),
    };
    let named = Vec::from_iter(members.iter().take(NAMED).map(name)).join(", ");
    let rest = members.len().saturating_sub(NAMED);
    let rest = if rest > 0 { format!(" and {rest} more") } else { String::new() };
    format!("{} takes {amount} of {named}{rest}", name(parent))
}

pub(super) fn constraint(formula: &str) -> String {
    [CONSTRAINT, formula].concat()
}

impl Axiom {
    /// Its label, if it is from a feature model and the label says all that its formula does.
    ///
    /// ```
    /// let document = kbctl_core::Reader::default().read_str("features\n Car\n  optional\n   Radio")?;
    /// let edge = &document.axioms()[1];
    /// assert_eq!(edge.to_string(), "Radio => Car");
    /// assert_eq!(edge.in_modelling_terms(), Some("Radio is optional under Car"));
    /// # Ok::<(), kbctl_core::Diagnostic>(())
    /// ```
    pub fn in_modelling_terms(&self) -> Option<&str> {
        let label = self.label()?;
        let is_formula = |text: &str| text.contains(['&', '|', '=']);
        (self.role().is_some() || label.strip_prefix(CONSTRAINT).is_some_and(is_formula))
            .then_some(label)
    }

    /// Whether it is the root, an edge or a group of a feature model, rather than a constraint.
    pub fn is_of_feature_tree(&self) -> bool {
        self.role().is_some()
    }

    /// `None` for a constraint, or any other axiom.
    pub(crate) fn role(&self) -> Option<Role<'_>> {
        let (label, first) = (self.label()?, self.clauses().first()?.literals());
        let says = |edge, child, parent| {
            (self::edge(edge, child, parent) == label).then_some(Role::Edge { edge, child, parent })
        };
        let atom = |positive| first.iter().find(|it| it.positive == positive).map(|it| &it.atom);
        let role = match (self.clauses().len(), first.len(), atom(false), atom(true)) {
            (1, 1, None, Some(only)) => (root(only) == label).then_some(Role::Root(only)),
            (1, 2, Some(a), Some(b)) => says(Edge::Optional, a, b).or(says(Edge::Choice, a, b)),
            (2, 2, Some(a), Some(b)) => says(Edge::Mandatory, a, b).or(says(Edge::Mandatory, b, a)),
            _ => None,
        };
        let role = role.or_else(|| is_group(label, first).then_some(Role::Group));
        role.filter(|_| first.iter().all(|literal| literal.predicate().arity() == 0))
    }
}

/// The first clause of a group has its parent or its first member.
fn is_group(label: &str, first: &[Literal]) -> bool {
    let amounts = [" takes exactly ", " takes at least ", " takes at most ", " takes from "];
    let halves = amounts.iter().find_map(|amount| label.split_once(amount));
    halves.and_then(|(parent, rest)| Some((parent, rest.split_once(" of ")?.1))).is_some_and(
        |(parent, members)| {
            first.iter().map(|it| name(&it.atom)).any(|it| it == parent || members.starts_with(it))
        },
    )
}
