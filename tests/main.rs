//! End-to-end tests: each runs the real binary, in a folder of its own.

mod consensus;
mod reading;
mod prove;
mod batch;
mod cases;
mod changes;
mod consensus;
mod manual;
mod questions;
mod reading;
mod support;
mod usage;
