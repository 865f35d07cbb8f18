//! The settings of the given-clause loop for search, and the literal selection that they imply.
//!
//! Superposition is complete whichever negative literal is selected, or none. What the choice
//! decides is on which classes of problem it terminates.

use std::cmp::Reverse;

use super::order::{Atoms, Order};
use super::problem::Problem;
use crate::engines::calculus::term::{Lit, Sym, Terms};
use crate::engines::search::tuning::strategy::DATALOG_SHARES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Selection {
    /// The negative literal with the fewest unknowns, and a rule sleeps until a selected literal
    /// asks for its head. This is Earley deduction: goal-directed, complete for Horn clauses
    /// without equations, and terminating on Datalog.
    OnDemand,
    /// The heaviest negative literal, which makes the search run forwards from the facts.
    Always,
    /// A negative literal, unless a positive one is greater than all the others.
    UnlessHeadIsGreatest,
    /// A negative literal if one is maximal.
    AmongMaximal,
    /// Ordered resolution alone.
    Never,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Strategy {
    pub name: &'static str,
    pub selection: Selection,
    pub atoms: Atoms,
    /// One given clause in this many is the oldest rather than the lightest.
    pub age_period: u32,
    /// Clauses that do not descend from the goal count this many times their weight.
    pub off_goal_factor: u64,
    /// Its part of the work, relative to other methods.
    pub shares: u64,
}

const ON_DEMAND: Strategy = Strategy {
    name: "Earley deduction",
    selection: Selection::OnDemand,
    atoms: Atoms::ByWeight,
    age_period: 6,
    off_goal_factor: 1,
    shares: 6,
};

const GENERAL: [Strategy; 4] = [
    Strategy {
        name: "forward superposition",
        selection: Selection::Always,
        atoms: Atoms::ByWeight,
        age_period: 6,
        off_goal_factor: 1,
        shares: 1,
    },
    Strategy {
        name: "superposition with selection",
        selection: Selection::UnlessHeadIsGreatest,
        atoms: Atoms::ByWeight,
        age_period: 10,
        off_goal_factor: 2,
        shares: 1,
    },
    Strategy {
        name: "superposition by predicate",
        selection: Selection::AmongMaximal,
        atoms: Atoms::ByPredicate,
        age_period: 5,
        off_goal_factor: 1,
        shares: 1,
    },
    Strategy {
        name: "superposition without selection",
        selection: Selection::Never,
        atoms: Atoms::ByWeight,
        age_period: 8,
        off_goal_factor: 3,
        shares: 1,
    },
];

impl Strategy {
    /// Those that are complete for `problem`.
    pub fn all_for(problem: &Problem) -> impl Iterator<Item = Strategy> + use<> {
        let shares = if problem.is_flat { DATALOG_SHARES } else { ON_DEMAND.shares };
        problem.is_horn().then_some(Strategy { shares, ..ON_DEMAND }).into_iter().chain(GENERAL)
    }
}

/// The literals of a clause on which inferences are made, by index.
pub(super) enum Eligible {
    Selected(usize),
    Maximal(Vec<usize>),
}

impl Eligible {
    pub fn indexes(&self) -> &[usize] {
        match self {
            Eligible::Selected(index) => std::slice::from_ref(index),
            Eligible::Maximal(indexes) => indexes,
        }
    }
}

impl Selection {
    /// `has_rules` tells the predicates that are more than a table of facts.
    pub fn apply(
        self,
        terms: &Terms,
        order: &mut Order,
        clause: &[Lit],
        has_rules: impl Fn(Sym) -> bool,
    ) -> Eligible {
        let negative = (0..clause.len()).filter(|&index| !clause[index].is_positive());
        let heaviest = |index: &usize| heaviness(terms, clause[*index]);
        let unconditional = match self {
            Selection::OnDemand => negative.clone().min_by_key(|&index| {
                let atom = clause[index].atom();
                let arguments = terms.arguments(atom);
                let unknown = arguments.iter().filter(|argument| argument.is_variable()).count();
                (unknown > 0 && unknown == arguments.len(), has_rules(terms.head(atom)), unknown)
            }),
            Selection::Always => negative.clone().max_by_key(heaviest),
            _ => None,
        };
        if let Some(index) = unconditional {
            return Eligible::Selected(index);
        }
        let maximal = order.maximal(terms, clause);
        let selected = match (self, &maximal[..]) {
            (Selection::UnlessHeadIsGreatest, &[only]) if clause[only].is_positive() => None,
            (Selection::UnlessHeadIsGreatest, _) => negative.max_by_key(heaviest),
            (Selection::AmongMaximal, _) => {
                maximal.iter().copied().filter(|&i| !clause[i].is_positive()).max_by_key(heaviest)
            }
            _ => None,
        };
        selected.map_or(Eligible::Maximal(maximal), Eligible::Selected)
    }
}

/// Greater for a literal that is likely to have fewer partners.
fn heaviness(terms: &Terms, lit: Lit) -> impl Ord + use<> {
    let (atom, mut variables) = (lit.atom(), 0);
    terms.each_variable(atom, &mut |_| variables += 1);
    let is_open_equation =
        terms.sides(lit).is_some_and(|sides| sides.iter().any(|s| s.is_variable()));
    (variables == 0, !is_open_equation, terms.weight(atom) - variables, variables, Reverse(atom))
}
