//! The try that π gets before the outline is known.
//!
//! A timeout must not be spent on π, yet most parts have theirs long before anything else could be
//! computed. So π has all its steps in the first of the time, and a few of them after that.

use crate::kb::tuning::change_trial::{EARLY_LEAST, EARLY_SHARE, STEP_SHARE};
use crate::limits::{Allowance, StopReason, Task};

pub(super) struct Trial {
    pub allowance: Allowance,
    /// Whether it has only a few of the steps.
    pub is_brief: bool,
}

impl Trial {
    /// Without a timeout, that is all of `whole`.
    pub fn early(whole: &Allowance, task: Task) -> Self {
        let allowance = whole.early(EARLY_SHARE, EARLY_LEAST);
        match allowance.poll() {
            Err(StopReason::Timeout) => Trial::brief(whole, task),
            _ => Trial { allowance, is_brief: false },
        }
    }

    pub fn brief(whole: &Allowance, task: Task) -> Self {
        let allowance = match task {
            Task::Ground => whole.trying_ground(STEP_SHARE),
            _ => whole.share(STEP_SHARE),
        };
        Trial { allowance, is_brief: true }
    }

    /// Whether what it has left unfinished would stay so under the whole allowance.
    pub fn is_final(&self) -> bool {
        !self.is_brief && self.allowance.poll() != Err(StopReason::Timeout)
    }
}
