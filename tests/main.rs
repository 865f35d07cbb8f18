//! End-to-end tests: each runs the real binary, in a folder of its own.

mod consensus;
mod disk;
mod durability;
mod history;
mod migrations;
mod reading;
mod prove;
mod batch;
mod cases;
mod changes;
mod consensus;
mod consensus;
mod manual;
mod prove;
mod questions;
mod reading;
mod reading;
mod support;
mod usage;
