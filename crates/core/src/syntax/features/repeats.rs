//! Constraints that say what an earlier line does, clause for clause.
//!
//! A knowledge base holds such an axiom once, so only the reader can tell of them.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::logic::{Axiom, Clause};

/// The note names this many.
const NAMED: usize = 8;

#[derive(Default)]
pub(super) struct Repeats {
    /// By a hash that is much cheaper than an id, and like it ignores order.
    seen: FxHashMap<u64, Axiom>,
    /// Each with the earlier one.
    found: Vec<[Axiom; 2]>,
}

impl Repeats {
    pub fn add(&mut self, axiom: &Axiom) {
        // Unmixed, the sums for `a => b` and `b => a` are often the same.
        let mix = |hash: u64| xxhash_rust::xxh3::xxh3_64(&hash.to_le_bytes());
        let of_clause = |clause: &Clause| {
            let hashes =
                clause.literals().iter().map(|literal| mix(FxBuildHasher.hash_one(literal)));
            mix(hashes.fold(0, u64::wrapping_add))
        };
        let hash = axiom.clauses().iter().map(of_clause).fold(0, u64::wrapping_add);
        match self.seen.get(&hash) {
            Some(old) if old.id() == axiom.id() => self.found.push([axiom.clone(), old.clone()]),
            _ => drop(self.seen.insert(hash, axiom.clone())),
        }
    }

    /// What to say of them, for a reader of `file`.
    pub fn note(&self, file: Option<&str>) -> Option<String> {
        let place = |axiom: &Axiom| match axiom.source() {
            Some((own, line)) if Some(own) == file => format!("line {line}"),
            Some((other, line)) => format!("{other}:{line}"),
            None => format!("`{axiom}`"),
        };
        let pair = |[new, old]: &[Axiom; 2]| format!("{} repeats {}", place(new), place(old));
        let named = Vec::from_iter(self.found.iter().take(NAMED).map(pair)).join(", ");
        let rest = if self.found.len() > NAMED { ", ..." } else { "" };
        match self.found.len() {
            0 => None,
            1 => Some(format!("1 constraint is redundant, and is left out: {named}")),
            count => {
                Some(format!("{count} constraints are redundant, and are left out: {named}{rest}"))
            }
        }
    }
}
