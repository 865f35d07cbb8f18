//! End-to-end tests: each runs the real binary, in a folder of its own.

mod batch;
mod cases;
mod changes;
mod consensus;
mod disk;
mod durability;
mod exchange;
mod features;
mod history;
mod huge;
mod labels;
mod manual;
mod migrations;
mod outline;
mod prove;
mod questions;
mod reading;
mod review;
mod streams;
mod support;
mod usage;
