//! Racing several methods and atom orders, since none wins everywhere.
//!
//! The race goes in rounds. In each, every contestant gets a number of steps that depends only on
//! the rounds before, and the [`scheduler`] names the winner.

mod contestant;

use std::sync::OnceLock;

use super::cnf::Cnf;
use super::manager::{Manager, Outcome};
use super::method::Growth;
use super::order;
use crate::engines::ground::tuning::portfolio::{
    BRISK, CHEAP_CLAUSE, EASY, LEAST_ROUND, LONG_RACE, ROUND_DIVISOR, THIN,
};
use crate::engines::scheduler::{self, Turn};
use crate::limits::{Budget, StopReason};
pub(super) use contestant::{Contestant, Finish, Order, Ordered, Plan, Technique};

/// The contestants of a full race.
pub(super) const FIELD: [Plan; 7] = [
    Plan(Technique::Growth, Order::LeavesFirst),
    Plan(Technique::TopDown, Order::RootFirst),
    Plan(Technique::Conjunction, Order::LeavesFirst),
    Plan(Technique::Conjunction, Order::Force),
    Plan(Technique::Growth, Order::Force),
    Plan(Technique::Stepwise, Order::Given),
    Plan(Technique::Sweep, Order::Inherited),
];

/// What the contestants compile.
pub(super) struct Problem<'p> {
    cnf: &'p Cnf,
    /// For each variable, whether it may occur in the result.
    kept: &'p [bool],
    /// Some of the used variables, as an earlier version ordered them.
    inherited: &'p [usize],
    used: Vec<usize>,
    tree_walk: OnceLock<Vec<usize>>,
    force: OnceLock<Vec<usize>>,
}

impl<'p> Problem<'p> {
    pub fn new(cnf: &'p Cnf, kept: &'p [bool], inherited: &'p [usize]) -> Self {
        let (tree_walk, force) = (OnceLock::new(), OnceLock::new());
        Problem { cnf, kept, inherited, used: order::natural(cnf), tree_walk, force }
    }

    fn levels(&self) -> usize {
        self.used.len()
    }

    fn forgotten(&self) -> usize {
        self.used.iter().filter(|&&var| !self.kept[var]).count()
    }

    fn force(&self) -> &[usize] {
        self.force.get_or_init(|| order::force(self.cnf))
    }

    fn tree_walk(&self) -> &[usize] {
        self.tree_walk.get_or_init(|| order::tree_walk(self.cnf, self.kept))
    }
}

pub(super) struct Race<'p, 'a> {
    problem: Problem<'p>,
    contestants: Vec<Contestant<'a>>,
}

impl<'p, 'a> Race<'p, 'a> {
    pub fn new(problem: Problem<'p>) -> Self {
        Race { problem, contestants: Vec::new() }
    }

    /// Enters `contestant`, and lets it run alone for `steps`, and again while it does well.
    pub fn lead(
        &mut self,
        mut contestant: Contestant<'a>,
        steps: u64,
        budget: &mut Budget<'a>,
    ) -> Option<(Plan, Finish)> {
        let mut open = self.problem.levels();
        loop {
            let before = contestant.spent();
            let finish =
                contestant.advance(&self.problem, budget.slice(steps), self.contestants.len() + 1);
            // An overdraft is for the next round to report.
            let _ = budget.spend(contestant.spent() - before);
            if let Some(finish) = finish {
                return Some((contestant.plan, finish));
            }
            let left = contestant.growth().map_or(open, |growth| growth.frontier().open);
            let brisk = BRISK * std::mem::replace(&mut open, left).saturating_sub(left) > left;
            let hopeful = self
                .thin(&contestant)
                .is_some_and(|nodes| contestant.spent() < EASY * nodes as u64);
            if budget.remaining() == 0 || budget.allowance().poll().is_err() || !(brisk || hopeful)
            {
                self.contestants.push(contestant);
                return None;
            }
        }
    }

    /// Enters `plans` as well, and runs rounds until someone finishes or `budget` is spent.
    /// Adding clause by clause seldom wins, so it waits until the race is long or nobody else runs.
    pub fn run(&mut self, plans: &[Plan], budget: &mut Budget<'a>) -> Outcome<(Plan, Finish)> {
        let entrants = plans.iter().map(|&plan| Contestant::new(plan, budget));
        let (mut late, early): (Vec<_>, Vec<_>) =
            entrants.partition(|entrant| entrant.plan.0 == Technique::Stepwise);
        self.contestants.extend(early);
        loop {
            budget.allowance().poll()?;
            if budget.remaining() == 0 {
                return Err(StopReason::Effort);
            }
            let so_far: u64 = self.contestants.iter().map(Contestant::spent).sum();
            let least = LEAST_ROUND + self.problem.cnf.size() as u64;
            let steps = (so_far / ROUND_DIVISOR).max(least).min(budget.remaining());
            let long = steps > LONG_RACE * least / ROUND_DIVISOR;
            if long || self.is_deserted() {
                self.contestants.append(&mut late);
            }
            if self.is_deserted() {
                return Err(StopReason::Memory);
            }
            let before: Vec<u64> = self.contestants.iter().map(Contestant::spent).collect();
            if long {
                self.report_progress(budget);
            }
            let winner = self.round(steps, &self.weights(long), budget);
            // Those after the winner may or may not have run.
            let counted = winner.as_ref().map_or(before.len(), |(index, _)| index + 1);
            let spent = self
                .contestants
                .iter()
                .zip(before)
                .take(counted)
                .map(|(c, before)| c.spent() - before);
            let _ = budget.spend(spent.sum());
            if let Some((index, finish)) = winner {
                return Ok((self.contestants[index].plan, finish));
            }
        }
    }

    fn is_deserted(&self) -> bool {
        !self.contestants.iter().any(Contestant::is_running)
    }

    fn report_progress(&self, budget: &Budget<'_>) {
        let Some(best) = self.best_growth().map(|index| &self.contestants[index]) else { return };
        let open = best.growth().map_or(0, |growth| growth.frontier().open);
        budget
            .allowance()
            .phase(|| format!("{}: {open} atoms left after {} steps", best.plan, budget.spent()));
    }

    /// The growth that has come furthest.
    pub fn into_growth(mut self) -> Option<(Plan, Growth, Manager<'a>)> {
        let best = self.contestants.swap_remove(self.best_growth()?);
        let plan = best.plan;
        best.into_growth().map(|(growth, manager)| (plan, growth, manager))
    }

    fn best_growth(&self) -> Option<usize> {
        let rank = |contestant: &Contestant<'_>| {
            let frontier = contestant.growth()?.frontier();
            Some((frontier.open, frontier.open - frontier.eliminated))
        };
        self.least_by(rank)
    }

    fn least_by<K: Ord>(&self, key: impl Fn(&Contestant<'a>) -> Option<K>) -> Option<usize> {
        let keyed =
            self.contestants.iter().enumerate().filter_map(|(index, c)| Some((key(c)?, index)));
        keyed.min().map(|(_, index)| index)
    }

    /// The size of the contestant's BDD, if it has a thin one.
    fn thin(&self, contestant: &Contestant<'_>) -> Option<usize> {
        contestant.bdd_nodes().filter(|&nodes| nodes <= THIN * self.problem.levels())
    }

    /// The shares of the next round. The favourite gets about half, so that on two threads it never
    /// waits. It is the smallest BDD if that is thin, or else the growth with the fewest atoms left,
    /// or search while the clauses are too dense for any growth to have eliminated them.
    fn weights(&self, long: bool) -> Vec<u64> {
        // A BDD in min-fill order tends to have cheaper primes than another of its size.
        let handicapped = |c: &Contestant<'_>| {
            Some(self.thin(c)? * if c.plan.0 == Technique::TopDown { 2 } else { 3 })
        };
        let (bdd, growth) = (self.least_by(handicapped), self.best_growth());
        let open = growth.and_then(|index| Some(self.contestants[index].growth()?.frontier().open));
        let is_overtaken =
            self.contestants.iter().filter_map(Contestant::staged_open).any(|own| Some(own) < open);
        let rising = self.contestants.iter().filter_map(Contestant::growth).any(Growth::is_rising);
        let search = self.least_by(|c| {
            (!rising && c.plan.0 == Technique::TopDown && c.is_running()).then_some(())
        });
        let (favourite, boost) = (bdd.or(search).or(growth), if long { 10 } else { 1 });
        let weight = |(index, contestant): (usize, &Contestant<'_>)| match Some(index) {
            _ if !contestant.is_running() => 0,
            own if own == favourite || (long && own == growth && !is_overtaken) => 8 * boost,
            own if own == growth => 3,
            _ if self.thin(contestant).is_some() || adds_cheaply(contestant) => 3 * boost,
            // Fixed and equivalent atoms cost a BDD next to nothing.
            _ => u64::from(contestant.plan.0 != Technique::Sweep || bdd.is_none()),
        };
        self.contestants.iter().enumerate().map(weight).collect()
    }

    /// Shares out `steps`, and gives the first contestant that finishes.
    fn round(
        &mut self,
        steps: u64,
        weights: &[u64],
        budget: &Budget<'a>,
    ) -> Option<(usize, Finish)> {
        let sharers =
            self.contestants.iter().filter(|c| c.is_running() || c.growth().is_some()).count();
        let total: u64 = weights.iter().sum();
        let turn =
            |(place, runner)| Turn { place, steps: (steps / total + 1) * weights[place], runner };
        let turns = self.contestants.iter_mut().enumerate().map(turn);
        let mut turns: Vec<_> = turns.filter(|turn| turn.steps > 0).collect();
        turns.sort_by_key(|turn| std::cmp::Reverse(turn.steps));
        scheduler::round(turns, budget.allowance().threads(), budget, |contestant, slice| {
            contestant.advance(&self.problem, slice, sharers)
        })
    }
}

fn adds_cheaply(contestant: &Contestant<'_>) -> bool {
    contestant.plan.0 == Technique::Stepwise
        && contestant.spent() <= CHEAP_CLAUSE * contestant.added() as u64
}
