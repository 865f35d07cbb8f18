//! One round of a race between several ways to the same answer.
//!
//! Turns are measured in steps, and of those that finish in a round, the one with the first place
//! wins. Threads only run a round's turns side by side, so the winner is the same with any number
//! of them. How long the turns are is for each race to say.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::limits::Budget;

/// A runner's part in a round.
pub(super) struct Turn<R> {
    /// Its rank among those that finish in the same round; the least wins.
    pub place: usize,
    pub steps: u64,
    pub runner: R,
}

/// Starts `turns` in the order given, and gives the winner's place and result.
///
/// Each turn gets a slice of `budget`, which the caller charges. A turn that is placed after the
/// winner may or may not have run.
pub(super) fn round<'a, R: Send, F: Send>(
    turns: Vec<Turn<R>>,
    threads: usize,
    budget: &Budget<'a>,
    advance: impl Fn(R, Budget<'a>) -> Option<F> + Sync,
) -> Option<(usize, F)> {
    let threads = threads.min(turns.len());
    let (waiting, finishes) = (Mutex::new(turns.into_iter()), Mutex::new(Vec::new()));
    let first = AtomicUsize::new(usize::MAX);
    let work = || {
        while let Some(turn) = waiting.lock().ok().and_then(|mut turns| turns.next()) {
            if turn.place < first.load(Ordering::Relaxed)
                && let Some(finish) = advance(turn.runner, budget.slice(turn.steps))
            {
                first.fetch_min(turn.place, Ordering::Relaxed);
                finishes.lock().expect("pushing does not panic").push((turn.place, finish));
            }
        }
    };
    std::thread::scope(|scope| {
        // If no thread can be had, this one does all the work.
        (1..threads).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, work)));
        work();
    });
    finishes.into_inner().ok()?.into_iter().min_by_key(|(place, _)| *place)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_place_wins_in_whatever_order_the_turns_start() {
        for threads in 1..=4 {
            let turn = |place| Turn { place, steps: 10 * place as u64, runner: place };
            let turns = [5, 0, 3, 2, 4, 1].map(turn).into();
            let advance = |place, slice: Budget<'_>| (place >= 2).then(|| slice.remaining());
            let won = crate::limits::within(100, |budget| round(turns, threads, budget, advance));
            assert_eq!(won, Some((2, 20)));
        }
    }
}
