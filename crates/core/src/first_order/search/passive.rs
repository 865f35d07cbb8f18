//! The clauses that wait in a search: mostly the lightest is taken, and now and then the oldest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::proof::Line;
use crate::first_order::term::bytes_of;

pub(super) struct Passive {
    /// All that ever waited, oldest first; `None` once taken.
    by_age: Vec<Option<Line>>,
    oldest: usize,
    /// Weights, with places in `by_age`.
    by_weight: BinaryHeap<Reverse<(u32, u32)>>,
    age_period: u32,
    picks: u32,
}

impl Passive {
    pub fn new(age_period: u32) -> Self {
        Passive {
            by_age: Vec::new(),
            oldest: 0,
            by_weight: BinaryHeap::new(),
            age_period,
            picks: 0,
        }
    }

    pub fn push(&mut self, line: Line, weight: u64) {
        let weight = u32::try_from(weight).unwrap_or(u32::MAX);
        self.by_weight.push(Reverse((weight, self.by_age.len() as u32)));
        self.by_age.push(Some(line));
    }

    pub fn pop(&mut self) -> Option<Line> {
        self.picks = (self.picks + 1) % self.age_period;
        if self.picks == 0 {
            self.oldest += self.by_age[self.oldest..].iter().position(Option::is_some)?;
            return self.by_age[self.oldest].take();
        }
        std::iter::from_fn(|| self.by_weight.pop())
            .find_map(|entry| self.by_age[entry.0.1 as usize].take())
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.by_age) + self.by_weight.capacity() * size_of::<(u32, u32)>()
    }
}
