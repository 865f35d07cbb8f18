//! The clauses that wait in a search: mostly the lightest is taken, and now and then the oldest.

use super::proof::Line;
use crate::engines::calculus::queue::LightestFirst;
use crate::engines::calculus::term::bytes_of;

pub(super) struct Passive {
    /// All that ever waited, oldest first; `None` once taken.
    by_age: Vec<Option<Line>>,
    oldest: usize,
    /// Places in `by_age`.
    by_weight: LightestFirst<u32>,
    age_period: u32,
    picks: u32,
}

impl Passive {
    pub fn new(age_period: u32) -> Self {
        Passive {
            by_age: Vec::new(),
            oldest: 0,
            by_weight: LightestFirst::default(),
            age_period,
            picks: 0,
        }
    }

    pub fn push(&mut self, line: Line, weight: u64) {
        self.by_weight.push(weight, self.by_age.len() as u32);
        self.by_age.push(Some(line));
    }

    pub fn pop(&mut self) -> Option<Line> {
        self.picks = (self.picks + 1) % self.age_period;
        if self.picks == 0 {
            self.oldest += self.by_age[self.oldest..].iter().position(Option::is_some)?;
            return self.by_age[self.oldest].take();
        }
        self.by_weight.pop(|place| self.by_age[place as usize].take())
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.by_age) + self.by_age.capacity() * size_of::<u32>()
    }
}
