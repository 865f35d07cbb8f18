//! Indexes. Each gives candidates, which the caller still has to test.
//!
//! Nothing is ever taken out of them: callers skip the clauses that have gone.

mod features;
mod partners;
mod postings;
mod subsumers;

pub(crate) use features::Features;
pub(crate) use partners::{PartnerIndex, Relation};
pub(crate) use subsumers::SubsumptionIndex;
