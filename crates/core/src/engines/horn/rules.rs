//! Datalog rules over relations, and an index of where each relation occurs in them.

use super::flatten::Arg;
use super::relations::Rel;
use super::tuning::rules::REACH;
use crate::logic;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pattern {
    pub relation: Rel,
    pub args: Box<[Arg]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Test {
    /// They are not the same term.
    Apart([Arg; 2]),
    /// They are two numbers or distinct objects.
    Distinct([Arg; 2]),
    /// They are names, and pass a test of the user's.
    Own(logic::Test, [Arg; 2]),
}

/// How the last argument of a graph is made of the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Making {
    /// The function cannot come round to its own arguments, so it makes finitely many terms.
    Always,
    UnlessDeep,
    Folding,
}

/// Where the body holds and the tests pass, one of the heads does. A rule that fires has just one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Rule {
    pub body: Box<[Pattern]>,
    pub tests: Box<[Test]>,
    pub heads: Box<[Pattern]>,
    pub making: Option<Making>,
    pub variables: usize,
    /// Whether its head is one of the cases of a disjunction.
    pub is_case: bool,
}

/// A rule, and an atom of its body or else a head.
pub(super) type Place = (usize, usize);

/// What a fact at some place needs, for the rule to have an instance: a row of `relation` whose
/// `column` is the fact's `own`. Most facts fail there, and no join is then set up.
#[derive(Clone, Copy)]
pub(super) struct Guard {
    pub relation: Rel,
    pub column: u16,
    pub own: u16,
}

impl Guard {
    fn of(rule: &Rule, atom: usize) -> Option<Guard> {
        let Pattern { relation, args } = &rule.body[atom];
        let own = |arg: &Arg| (0..).zip(args.iter().take(REACH)).find(|(_, own)| *own == arg);
        let others = rule.body.iter().take(REACH).filter(|other| other.relation != *relation);
        let mut open = others.filter(|other| other.args.iter().any(|arg| own(arg).is_none()));
        open.find_map(|other| {
            let mut columns = (0..).zip(other.args.iter().take(REACH));
            columns.find_map(|(column, arg)| {
                Some(Guard { relation: other.relation, column, own: own(arg)?.0 })
            })
        })
    }
}

/// Rules, and where each relation occurs in them.
#[derive(Default)]
pub(super) struct Rules {
    pub all: Vec<Rule>,
    in_bodies: Vec<Vec<Place>>,
    in_heads: Vec<Vec<Place>>,
    /// Beside the places in bodies.
    guards: Vec<Vec<Option<Guard>>>,
}

impl Rules {
    pub fn new(all: Vec<Rule>) -> Self {
        let index = |patterns: fn(&Rule) -> &[Pattern]| {
            let mut places: Vec<Vec<Place>> = Vec::new();
            for (number, rule) in all.iter().enumerate() {
                for (atom, Pattern { relation, .. }) in patterns(rule).iter().enumerate() {
                    places.resize_with(places.len().max(relation.index() + 1), Vec::new);
                    places[relation.index()].push((number, atom));
                }
            }
            places
        };
        let (in_bodies, in_heads) = (index(|rule| &rule.body), index(|rule| &rule.heads));
        let guard = |&(rule, atom): &Place| Guard::of(&all[rule], atom);
        let guards = in_bodies.iter().map(|places| places.iter().map(guard).collect()).collect();
        Rules { all, in_bodies, in_heads, guards }
    }

    /// Those of [`Rules::reading`], with their guards.
    #[inline]
    pub fn guarded(&self, relation: Rel) -> impl ExactSizeIterator<Item = (Place, Option<Guard>)> {
        let guards = self.guards.get(relation.index()).map_or(&[][..], Vec::as_slice);
        self.reading(relation).iter().copied().zip(guards.iter().copied())
    }

    #[inline]
    pub fn reading(&self, relation: Rel) -> &[Place] {
        self.in_bodies.get(relation.index()).map_or(&[], Vec::as_slice)
    }

    pub fn deriving(&self, relation: Rel) -> &[Place] {
        self.in_heads.get(relation.index()).map_or(&[], Vec::as_slice)
    }
}
