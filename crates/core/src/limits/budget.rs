//! Counting work against the limits.

use std::num::NonZero;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::{Limits, Progress, StopReason};

/// Steps between looks at the clock and the interrupt flag.
pub(crate) const POLL_INTERVAL: u64 = 1 << 14;

/// A kind of work, with steps of its own.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Task {
    /// Compiling a ground part.
    Ground,
    /// Compiling a first-order part.
    FirstOrder,
    /// First-order search for a refutation.
    Search,
    /// Keeping or questioning a stored model.
    Horn,
    /// The paper's calculus.
    Consensus,
    /// SAT solving.
    Sat,
}

impl Task {
    /// The steps that one unit of effort buys: a fixed number, and more for each input clause.
    fn rate(self) -> (u64, u64) {
        match self {
            Task::Ground => (130_000, 1),

            Task::FirstOrder => (150_000, 20),

            Task::Search => (200_000, 2),

            Task::Horn => (4_000_000, 4),
            Task::Consensus => (20_000, 10),

            Task::Sat => (300_000, 10),
        }
    }
}

/// The limits of an operation that is under way.
#[derive(Clone, Debug)]
pub(crate) struct Allowance {
    limits: Limits,
    started: Instant,
    deadline: Option<Instant>,
    /// The fixed steps are divided by this; the steps for each clause are not.
    divisor: u64,
    /// All steps of [`Task::Ground`] are divided by this too.
    ground_divisor: u64,
}

impl Allowance {
    /// Starts the clock.
    pub fn start(limits: &Limits) -> Self {
        let started = Instant::now();
        let deadline = limits.timeout.and_then(|timeout| started.checked_add(timeout));
        Allowance { limits: limits.clone(), started, deadline, divisor: 1, ground_divisor: 1 }
    }

    /// The same work, within the first `divisor`th of a limited time, or its first `least`.
    pub fn early(&self, divisor: u32, least: Duration) -> Self {
        let share = |end: Instant| ((end - self.started) / divisor).max(least);
        let deadline = self.deadline.map(|end| end.min(self.started + share(end)));
        Allowance { deadline, ..self.clone() }
    }

    /// The same clock, with one `divisor`th of the work that does not depend on the input's size.
    pub fn share(&self, divisor: u64) -> Self {
        Allowance { divisor: self.divisor.saturating_mul(divisor), ..self.clone() }
    }

    /// The same, but ground parts get only a try: one `divisor`th of all their work.
    pub fn trying_ground(&self, divisor: u64) -> Self {
        Allowance { ground_divisor: divisor, ..self.clone() }
    }

    /// A fresh budget for `task` on this many clauses.
    pub fn budget(&self, task: Task, clauses: usize) -> Budget<'_> {
        let (fixed, per_clause) = task.rate();
        let effort = self.limits.effort;
        let by_size = effort.saturating_mul(per_clause).saturating_mul(clauses as u64);
        let limit = (effort.saturating_mul(fixed) / self.divisor).saturating_add(by_size);
        let limit = if matches!(task, Task::Ground) { limit / self.ground_divisor } else { limit };
        Budget { allowance: self, spent: 0, limit, next_poll: 0 }
    }

    /// Whether the time is up or the caller has asked to stop.
    pub fn poll(&self) -> Result<(), StopReason> {
        if self.limits.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(StopReason::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(StopReason::Timeout)
        } else {
            Ok(())
        }
    }

    /// Whether tables of this size are allowed.
    pub fn hold(&self, bytes: usize) -> Result<(), StopReason> {
        if bytes as u64 > self.limits.max_memory { Err(StopReason::Memory) } else { Ok(()) }
    }

    /// Whether the user has asked for more work than is usual.
    pub fn is_raised(&self) -> bool {
        self.limits.effort > Limits::DEFAULT_EFFORT
    }

    /// Whether it may get further than earlier work that was stopped for this `reason`.
    pub fn may_pass(&self, reason: StopReason) -> bool {
        match reason {
            StopReason::Effort => self.is_raised(),
            reason => !matches!(reason, StopReason::Equality | StopReason::Untranslated),
        }
    }

    /// For reading what is stored: none of its limits is below the usual one.
    pub fn for_reading(&self) -> Self {
        let (own, usual) = (&self.limits, Limits::default());
        let (effort, max_memory) =
            (own.effort.max(usual.effort), own.max_memory.max(usual.max_memory));
        Allowance::start(&Limits { effort, max_memory, timeout: None, ..own.clone() })
    }

    pub fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        self.limits.threads.unwrap_or_else(cores)
    }

    /// Names the method that is running, or says why it stopped.
    pub fn phase(&self, text: impl FnOnce() -> String) {
        if let Some(observer) = &self.limits.observer {
            observer(&Progress::Phase(&text()));
        }
    }

    /// Reports a step of INCRPI, if a trace was asked for.
    pub fn trace(&self, text: impl FnOnce() -> String) {
        if let Some(observer) = self.limits.observer.as_ref().filter(|_| self.limits.trace) {
            observer(&Progress::Step(&text()));
        }
    }
}

/// The steps that one engine call may take, on one thread.
#[derive(Clone, Debug)]
pub(crate) struct Budget<'a> {
    allowance: &'a Allowance,
    spent: u64,
    limit: u64,
    next_poll: u64,
}

impl<'a> Budget<'a> {
    /// Counts `steps` of work. Cheap enough for an inner loop.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), StopReason> {
        self.spent += steps;
        if self.spent < self.next_poll { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), StopReason> {
        self.allowance.poll()?;
        if self.spent > self.limit {
            return Err(StopReason::Effort);
        }
        self.next_poll = (self.spent + POLL_INTERVAL).min(self.limit.saturating_add(1));
        Ok(())
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn remaining(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    /// A separate budget of at most `steps` of those remaining. The caller charges what it spent.
    pub fn slice(&self, steps: u64) -> Budget<'a> {
        let limit = steps.min(self.remaining());
        Budget { allowance: self.allowance, spent: 0, limit, next_poll: 0 }
    }

    pub fn allowance(&self) -> &'a Allowance {
        self.allowance
    }
}

/// A [`Budget`] that owns its allowance, for an engine that outlives one call.
pub(crate) struct Meter {
    allowance: Allowance,
    left: u64,
    /// The steps that may be spent before the next look at the limits.
    credit: i64,
}

impl Meter {
    pub fn new(allowance: &Allowance, steps: u64) -> Self {
        Meter { allowance: allowance.clone(), left: steps, credit: 0 }
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), StopReason> {
        self.credit -= steps as i64;
        if self.credit >= 0 { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), StopReason> {
        self.allowance.poll()?;
        self.left = self.left.checked_sub(self.credit.unsigned_abs()).ok_or(StopReason::Effort)?;
        let credit = self.left.min(POLL_INTERVAL);
        (self.left, self.credit) = (self.left - credit, credit as i64);
        Ok(())
    }

    pub fn remaining(&self) -> u64 {
        self.left.saturating_add_signed(self.credit)
    }

    /// Lets `work` spend what is left.
    pub fn lend<T>(&mut self, work: impl FnOnce(&mut Budget<'_>) -> T) -> T {
        let limit = self.remaining();
        let mut budget = Budget { allowance: &self.allowance, spent: 0, limit, next_poll: 0 };
        let result = work(&mut budget);
        self.credit -= budget.spent as i64;
        result
    }

    pub fn allowance(&self) -> &Allowance {
        &self.allowance
    }
}

/// Does `work` that no limit of the user's applies to, within `steps`.
pub(crate) fn within<T>(steps: u64, work: impl FnOnce(&mut Budget<'_>) -> T) -> T {
    let allowance = Allowance::start(&Limits::default().with_effort(u64::MAX));
    work(&mut allowance.budget(Task::FirstOrder, 0).slice(steps))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_early_time_is_a_share_with_a_floor_and_within_the_whole() {
        let early = |millis| {
            let whole =
                Allowance::start(&Limits::default().with_timeout(Duration::from_millis(millis)));
            let early = whole.early(8, Duration::from_millis(100));
            early.deadline.map(|end| (end - whole.started).as_millis())
        };
        assert_eq!([8000, 400, 60].map(early), [Some(1000), Some(100), Some(60)]);
        assert_eq!(Allowance::start(&Limits::default()).early(8, Duration::ZERO).deadline, None);
    }
}
