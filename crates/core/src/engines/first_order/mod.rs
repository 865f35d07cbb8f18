//! The first-order engine: INCRPI as a given-clause loop.
//!
//! [`incrpi`] is the paper's algorithm and [`saturation`] its result.

mod forecast;
mod incrpi;
mod pacing;
mod saturation;
mod stored;
mod sums;
mod tuning;

pub(crate) use forecast::{facts_can_end, is_out_of_reach, is_plainly_infinite};
pub(crate) use saturation::Saturation;
pub use stored::SaturationImage;
