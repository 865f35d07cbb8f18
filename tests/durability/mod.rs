//! The store under kills, full disks, damage and crowds, with the real binary and the real sled.
//!
//! Nothing here asserts how long something takes, so a loaded machine only makes it slower.

mod crowds;
mod damage;
#[cfg(unix)]
mod full_disk;
mod kills;
mod model;
#[cfg(unix)]
mod owners;
mod replaced;
#[cfg(unix)]
mod signals;

use std::ops::Range;

use serde_json::Value;

use crate::support::Sandbox;

fn facts(numbers: Range<usize>) -> String {
    numbers.map(|i| format!("fact(c{i})\n")).collect()
}

/// A store with a diagram, a first-order part and facts, in three versions, the first tagged.
fn populated() -> Sandbox {
    let chain: String = (0..60).map(|i| format!("a{i} => a{}\n", i + 1)).collect();
    let sandbox = Sandbox::holding(&(chain + &facts(0..500)));
    sandbox.run(&["tag", "v1"]).ok();
    sandbox.run(&["add", "man(X) => mortal(X)", "man(socrates)"]).ok();
    sandbox.run(&["add", "a60 => last"]).ok();
    sandbox
}

/// What follows from the last version of [`populated`] alone, and needs each kind of part.
const PROBE: &str = "(a0 => last) & mortal(socrates) & fact(c499)";

fn status(sandbox: &Sandbox) -> Value {
    sandbox.run(&["status", "--json"]).ok().json()
}
