//! Runs several methods in rounds of growing length until one has the answer.
//!
//! Each has a fixed share of every round, and the [`scheduler`] names the winner.

use crate::engines::calculus::Outcome;
use crate::engines::scheduler::{self, Turn};
use crate::engines::search::tuning::portfolio::{FIRST_TURN, MOST_METHODS, THREADED_ROUND};
use crate::limits::{Budget, StopReason};
use crate::logic::Atom;

/// A way of searching that can be stopped and continued.
pub(super) trait Procedure: Send {
    fn name(&self) -> &'static str;

    /// How long its turns are, relative to those of other methods.
    fn shares(&self) -> u64;

    /// Goes on for as long as `budget` allows. `Ok(None)` means that it has given up for good.
    fn advance(&mut self, budget: &mut Budget<'_>) -> Result<Option<Outcome>, StopReason>;

    /// The answer literals that it has shown to follow; `None` for one too large to write out.
    fn answers(&mut self) -> Vec<Option<Atom>> {
        Vec::new()
    }
}

/// Whether one method may have tables of this size.
pub(super) fn hold(budget: &Budget<'_>, bytes: usize) -> Result<(), StopReason> {
    budget.allowance().hold(bytes.saturating_mul(MOST_METHODS))
}

struct Entrant<'a> {
    method: Box<dyn Procedure + 'a>,
    /// What cut its last turn short, unless it came to an end.
    stopped_by: Option<StopReason>,
}

impl Entrant<'_> {
    fn can_go_on(&self) -> bool {
        self.stopped_by == Some(StopReason::Effort)
    }

    fn advance(&mut self, mut slice: Budget<'_>) -> Option<Outcome> {
        let result = self.method.advance(&mut slice);
        self.stopped_by = result.as_ref().err().copied();
        result.ok().flatten()
    }
}

pub(super) struct Portfolio<'a>(Vec<Entrant<'a>>);

impl<'a> Portfolio<'a> {
    pub fn new(methods: Vec<Box<dyn Procedure + 'a>>) -> Self {
        debug_assert!(methods.len() <= MOST_METHODS);
        let entrant = |method| Entrant { method, stopped_by: Some(StopReason::Effort) };
        Portfolio(methods.into_iter().map(entrant).collect())
    }

    pub fn run(&mut self, budget: &mut Budget<'_>) -> Outcome {
        let mut turn = FIRST_TURN;
        loop {
            let shares = self.shares();
            let Some(left) = budget.remaining().checked_div(shares).filter(|&left| left > 0) else {
                return Outcome::Stopped(self.limit_reached());
            };
            if let Some((name, outcome)) = self.round(turn.min(left), budget) {
                budget.allowance().phase(|| format!("search: decided by {name}"));
                return outcome;
            }
            if let Err(reason) =
                budget.allowance().poll().and(budget.spend(turn.min(left) * shares))
            {
                return Outcome::Stopped(reason);
            }
            turn = turn.saturating_add(turn / 2);
        }
    }

    fn shares(&self) -> u64 {
        self.0
            .iter()
            .filter(|entrant| entrant.can_go_on())
            .map(|entrant| entrant.method.shares())
            .sum()
    }

    /// Gives each method `turn` steps a share, and names the first that succeeds.
    fn round(&mut self, turn: u64, budget: &Budget<'_>) -> Option<(&'static str, Outcome)> {
        let short = turn.saturating_mul(self.shares()) < THREADED_ROUND;
        let threads = if short { 1 } else { budget.allowance().threads() };
        let running = self.0.iter_mut().enumerate().filter(|(_, entrant)| entrant.can_go_on());
        let turns = running.map(|(place, runner)| Turn {
            place,
            steps: turn * runner.method.shares(),
            runner,
        });
        let (place, outcome) =
            scheduler::round(turns.collect(), threads, budget, Entrant::advance)?;
        Some((self.0[place].method.name(), outcome))
    }

    fn limit_reached(&self) -> StopReason {
        self.0.iter().filter_map(|entrant| entrant.stopped_by).min().unwrap_or(StopReason::Effort)
    }

    pub fn answers(&mut self) -> Vec<Option<Atom>> {
        self.0.iter_mut().flat_map(|entrant| entrant.method.answers()).collect()
    }
}
