//! A stock of models, 64 to a word, so that one operation asks a question of them all.
//!
//! A model that a new clause breaks is only struck off. The words of the others stay as they are,
//! which lets a store share them between versions.

use super::Lit;

/// A block with fewer models left than this is packed together with others.
const HOLLOW: u32 = 24;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Models {
    blocks: Vec<Block>,
}

/// Up to 64 models, each at one place in every word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Block {
    /// The places that hold a model.
    taken: u64,
    /// For each variable, the places at which it is true.
    values: Vec<u64>,
}

impl Block {
    /// The places at which `lit` is true, taken or not.
    #[inline]
    pub fn holding(&self, lit: Lit) -> u64 {
        self.values[lit.var()] ^ u64::from(lit.is_positive()).wrapping_sub(1)
    }

    /// The models in which all of `lits` are true.
    pub fn fitting(&self, lits: impl IntoIterator<Item = Lit>) -> u64 {
        lits.into_iter().fold(self.taken, |places, lit| places & self.holding(lit))
    }

    fn breaking(&self, clause: &[Lit]) -> u64 {
        self.fitting(clause.iter().map(|&lit| !lit))
    }
}

impl Models {
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// The value of `var` in one of them, always the same.
    pub fn example(&self, var: usize) -> bool {
        let first = |block: &Block| block.values[var] >> block.taken.trailing_zeros() & 1 == 1;
        self.blocks.first().is_some_and(first)
    }

    /// The oldest first.
    pub(super) fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    pub fn words(&self) -> usize {
        self.blocks.first().map_or(0, |block| self.blocks.len() * (1 + block.values.len()))
    }

    /// Adds the model that gives each of so many `variables` its `value`.
    pub(super) fn push(&mut self, variables: usize, value: impl Fn(usize) -> bool) {
        if self.blocks.last().is_none_or(|block| block.taken == u64::MAX) {
            self.blocks.push(Block { taken: 0, values: vec![0; variables] });
        }
        let block = self.blocks.last_mut().expect("there is one with room");
        let place = block.taken.trailing_ones();
        block.taken |= 1 << place;
        for (var, word) in block.values.iter_mut().enumerate() {
            *word = *word & !(1 << place) | u64::from(value(var)) << place;
        }
    }

    /// The same over other variables. Each of those is one of its own, or is as in `example`.
    pub fn renumbered(&self, sources: &[Option<usize>], example: impl Fn(usize) -> bool) -> Self {
        let renumber = |block: &Block| {
            let word = |(var, source): (usize, &Option<usize>)| match *source {
                Some(own) => block.values[own],
                None => u64::from(example(var)).wrapping_neg(),
            };
            Block { taken: block.taken, values: sources.iter().enumerate().map(word).collect() }
        };
        Models { blocks: self.blocks.iter().map(renumber).collect() }
    }

    /// Turns `lit` true wherever `clause`, which has it, is broken.
    pub fn mend(&mut self, clause: &[Lit], lit: Lit) {
        self.blocks.iter_mut().for_each(|block| block.values[lit.var()] ^= block.breaking(clause));
    }

    /// Those that satisfy `clauses`.
    pub fn satisfying<'c>(self, clauses: impl Iterator<Item = &'c [Lit]> + Clone) -> Self {
        let check = |block: Block| {
            let broken = clauses.clone().fold(0, |places, clause| places | block.breaking(clause));
            Block { taken: block.taken & !broken, ..block }
        };
        let (blocks, hollow): (_, Vec<Block>) =
            self.blocks.into_iter().map(check).partition(|b| b.taken.count_ones() >= HOLLOW);
        let mut models = Models { blocks };
        for Block { taken, values } in hollow {
            for place in (0..u64::BITS).filter(|place| taken >> place & 1 == 1) {
                models.push(values.len(), |var| values[var] >> place & 1 == 1);
            }
        }
        models
    }

    /// Drops the newest until the rest fit in so many words.
    pub fn truncate(&mut self, words: usize) {
        let each = self.blocks.first().map_or(1, |block| 1 + block.values.len());
        self.blocks.truncate(words / each);
    }

    /// The places taken in each block, and then the values of each.
    pub fn encode(&self) -> impl Iterator<Item = u64> {
        let taken = self.blocks.iter().map(|block| block.taken);
        taken.chain(self.blocks.iter().flat_map(|block| block.values.iter().copied()))
    }

    /// `None` unless `words` are whole blocks over so many `variables`.
    pub fn decode(words: &[u64], variables: usize) -> Option<Self> {
        let (taken, values) = words.split_at(words.len() / (1 + variables));
        let block = |(index, &taken): (usize, &u64)| Block {
            taken,
            values: values[index * variables..][..variables].to_vec(),
        };
        let blocks = taken.iter().enumerate().map(block).collect();
        (words.len().is_multiple_of(1 + variables) && !taken.contains(&0))
            .then_some(Models { blocks })
    }
}
