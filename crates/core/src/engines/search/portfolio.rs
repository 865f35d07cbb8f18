//! Runs several methods in rounds of growing length until one has the answer.
//!
//! Turns are measured in steps, and the first method in the list that succeeds in a round wins.
//! So the outcome is the same on any number of threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::engines::calculus::Outcome;
use crate::limits::{Budget, StopReason};
use crate::logic::Atom;

/// The steps of one share in the first round. Each round is half as long again as the last.
const FIRST_TURN: u64 = 10_000;

/// Shorter rounds are not worth starting threads for.
const THREADED_ROUND: u64 = 800_000;

/// No portfolio has more methods. Each may take this share of the memory.
const MOST_METHODS: usize = 11;

/// A way of searching that can be stopped and continued.
pub(super) trait Method: Send {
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
    method: Box<dyn Method + 'a>,
    /// How its last turn ended.
    last: Result<Option<Outcome>, StopReason>,
}

impl Entrant<'_> {
    fn can_go_on(&self) -> bool {
        matches!(self.last, Err(StopReason::Effort))
    }
}

pub(super) struct Portfolio<'a>(Vec<Entrant<'a>>);

impl<'a> Portfolio<'a> {
    pub fn new(methods: Vec<Box<dyn Method + 'a>>) -> Self {
        debug_assert!(methods.len() <= MOST_METHODS);
        let entrant = |method| Entrant { method, last: Err(StopReason::Effort) };
        Portfolio(methods.into_iter().map(entrant).collect())
    }

    pub fn run(&mut self, budget: &mut Budget<'_>) -> Outcome {
        let mut turn = FIRST_TURN;
        loop {
            let shares = self.shares();
            let Some(left) = budget.remaining().checked_div(shares).filter(|&left| left > 0) else {
                return Outcome::Stopped(self.limit_reached());
            };
            self.round(turn.min(left), budget);
            if let Some((name, outcome)) = self.take_outcome() {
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

    /// Gives each method a turn, unless an earlier one has succeeded.
    fn round(&mut self, turn: u64, budget: &Budget<'_>) {
        let steps = turn.saturating_mul(self.shares());
        let queue = Mutex::new(self.0.iter_mut().filter(|entrant| entrant.can_go_on()).enumerate());
        let winner = AtomicUsize::new(usize::MAX);
        let work = || {
            while let Some((place, entrant)) = queue.lock().ok().and_then(|mut queue| queue.next())
            {
                if place < winner.load(Ordering::Relaxed) {
                    let steps = turn * entrant.method.shares();
                    entrant.last = entrant.method.advance(&mut budget.slice(steps));
                    if matches!(entrant.last, Ok(Some(_))) {
                        winner.fetch_min(place, Ordering::Relaxed);
                    }
                }
            }
        };
        let threads = if steps < THREADED_ROUND { 1 } else { budget.allowance().threads() };
        std::thread::scope(|scope| {
            for _ in 1..threads.min(MOST_METHODS) {
                // If no thread is to be had, this one does the work.
                drop(std::thread::Builder::new().spawn_scoped(scope, work));
            }
            work();
        });
    }

    fn take_outcome(&mut self) -> Option<(&'static str, Outcome)> {
        self.0.iter_mut().find_map(|e| Some((e.method.name(), e.last.as_mut().ok()?.take()?)))
    }

    fn limit_reached(&self) -> StopReason {
        let reasons = self.0.iter().filter_map(|entrant| entrant.last.as_ref().err().copied());
        reasons.min().unwrap_or(StopReason::Effort)
    }

    pub fn answers(&mut self) -> Vec<Option<Atom>> {
        self.0.iter_mut().flat_map(|entrant| entrant.method.answers()).collect()
    }
}
