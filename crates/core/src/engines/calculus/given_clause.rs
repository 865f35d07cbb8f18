//! The given-clause loop, which compiling and searching share.
//!
//! All inferences among the active clauses have been made. One waiting clause at a time is given:
//! it makes its inferences with the active ones and joins them, and its conclusions wait in turn.

use crate::limits::{Budget, StopReason};

/// Which inferences are made, in which order, and which conclusions are kept.
pub(crate) trait Policy {
    type Given: Copy;

    /// Takes the next waiting clause. There is none once the empty clause has been found.
    fn select(&mut self) -> Option<Self::Given>;

    /// Makes the inferences of `given`, and makes it active.
    fn process(&mut self, given: Self::Given, budget: &mut Budget<'_>) -> Result<(), StopReason>;

    /// Lets `given` wait again, because a limit cut its turn short.
    fn postpone(&mut self, given: Self::Given);

    /// Runs until nothing waits. After a limit it can be run again, and goes on where it was.
    fn saturate(&mut self, budget: &mut Budget<'_>) -> Result<(), StopReason> {
        while let Some(given) = self.select() {
            self.process(given, budget).inspect_err(|_| self.postpone(given))?;
        }
        Ok(())
    }
}
