//! The first-order engine: INCRPI as a given-clause loop.
//!
//! [`incrpi`] is the paper's algorithm and [`saturation`] its result.

mod incrpi;
mod pacing;
mod saturation;
mod stored;

pub(crate) use saturation::Saturation;
pub use stored::SaturationImage;
