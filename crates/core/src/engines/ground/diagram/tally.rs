//! Counting a diagram's clauses by length, and summing their fingerprint, without listing them.
//!
//! Each node has a row of counts, one for each length between its shortest and longest clause. The
//! counts of a row have one width, found beforehand, so that no count needs an allocation.

use std::ops::Range;

use num_bigint::BigUint;

use super::Diagram;
use crate::engines::ground::node::{Node, Set};
use crate::engines::sat::Lit;
use crate::logic::Checksum;

type Limb = u64;

impl Diagram {
    /// The sum over its clauses of the product of their literals' hashes.
    pub fn fingerprint(&self, mut hash: impl FnMut(Lit) -> Checksum) -> Checksum {
        let mut sums = Vec::with_capacity(self.nodes.len());
        sums.extend([Checksum::ZERO, Checksum::ONE]);
        for node in self.inner_nodes() {
            let mut sum = sums[node.neither.index()];
            for positive in [true, false].into_iter().filter(|&sign| !node.child(sign).is_empty()) {
                sum = sum + hash(node.level.lit(positive)) * sums[node.child(positive).index()];
            }
            sums.push(sum);
        }
        sums[self.root.index()]
    }

    /// The number of clauses of each length that occurs, shortest first.
    pub fn by_length(&self) -> Vec<(usize, BigUint)> {
        match self.widths() {
            widths if widths[self.root.index()] == 1 => self.counted(&widths),
            _ => {
                let layered = self.layered();
                layered.counted(&layered.widths())
            }
        }
    }

    /// A copy with its nodes level by level from the bottom, so that few rows are needed at once.
    fn layered(&self) -> Diagram {
        let mut order: Vec<usize> = (0..self.nodes.len()).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(self.nodes[index].level));
        let mut numbers = vec![Set::TRUE; order.len()];
        order.iter().enumerate().for_each(|(new, &old)| numbers[old] = Set::new(new));
        let moved =
            |&old: &usize| Node::new(self.nodes[old].level, self.nodes[old].children_in(&numbers));
        Diagram::new(order.iter().map(moved).collect(), numbers[self.root.index()])
    }

    fn counted(&self, widths: &[usize]) -> Vec<(usize, BigUint)> {
        let root = self.root.index();
        let (row, width, least) =
            (self.root_row(widths), widths[root], self.lengths()[root].least as usize);
        let counts = row.chunks(width).enumerate().map(|(i, limbs)| (least + i, big(limbs)));
        counts.filter(|(_, count)| *count != BigUint::ZERO).collect()
    }

    /// For each node, limbs enough for the number of all its clauses.
    fn widths(&self) -> Vec<usize> {
        let mut counts = Vec::with_capacity(self.nodes.len());
        counts.extend([Magnitude::new(0), Magnitude::new(1)]);
        for node in self.inner_nodes() {
            counts.push(Magnitude::sum(node.children_in(&counts)));
        }
        counts.iter().map(|count| count.bits().div_ceil(Limb::BITS).max(1) as usize).collect()
    }

    fn root_row(&self, widths: &[usize]) -> Vec<Limb> {
        let lengths = self.lengths();
        let mut rows = Rows::new(self.last_parents());
        for ((node, own), &width) in
            self.nodes.iter().zip(lengths).zip(widths).skip(Node::TERMINALS.len())
        {
            let start = rows.push((own.most - own.least + 1) as usize * width);
            let (earlier, row) = rows.limbs.split_at_mut(start);
            for (child, longer) in [(node.positive, 1), (node.negative, 1), (node.neither, 0)] {
                if !child.is_empty() {
                    let offset = (lengths[child.index()].least + longer - own.least) as usize;
                    let terms = &earlier[rows.places[child.index()].clone()];
                    add(&mut row[offset * width..], width, terms, widths[child.index()]);
                }
            }
        }
        rows.limbs[rows.places[self.root.index()].clone()].to_vec()
    }

    /// For each node, the last that needs its row. The root's is needed for good.
    fn last_parents(&self) -> Vec<Set> {
        let mut parents = vec![Set::TRUE; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            node.children().iter().for_each(|child| parents[child.index()] = Set::new(index));
        }
        parents[self.root.index()] = Set::new(self.nodes.len());
        parents
    }
}

/// The rows of the nodes so far, in one array that drops them once they are no longer needed.
struct Rows {
    limbs: Vec<Limb>,
    places: Vec<Range<usize>>,
    last_parents: Vec<Set>,
    held: Vec<Set>,
    compact_at: usize,
}

impl Rows {
    /// Few enough limbs to stay in the processor's cache.
    const FIRST_COMPACTION: usize = 1 << 13;

    /// With the rows of the terminals.
    fn new(last_parents: Vec<Set>) -> Self {
        let mut places = Vec::with_capacity(last_parents.len());
        places.extend([0..0, 0..1]);
        Rows {
            limbs: vec![1],
            places,
            last_parents,
            held: vec![Set::FALSE],
            compact_at: Self::FIRST_COMPACTION,
        }
    }

    /// Adds a row of zeros for the next node, and tells where it starts.
    #[inline]
    fn push(&mut self, limbs: usize) -> usize {
        if self.limbs.len() > self.compact_at {
            self.compact();
        }
        let start = self.limbs.len();
        self.limbs.resize(start + limbs, 0);
        self.held.push(Set::new(self.places.len()));
        self.places.push(start..start + limbs);
        start
    }

    fn compact(&mut self) {
        self.held.retain(|set| self.last_parents[set.index()].index() >= self.places.len());
        let mut end = 0;
        for set in &self.held {
            let place = &mut self.places[set.index()];
            self.limbs.copy_within(place.clone(), end);
            *place = end..end + place.len();
            end = place.end;
        }
        self.limbs.truncate(end);
        self.compact_at = Self::FIRST_COMPACTION.max(end + end / 2);
    }
}

/// Adds counts of `narrower` limbs to counts of `width` limbs, none of which overflows.
#[inline]
fn add(sums: &mut [Limb], width: usize, terms: &[Limb], narrower: usize) {
    if width == 1 {
        return sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
    }
    if width == narrower {
        // No carry leaves a count, so the whole row is one long addition.
        add_limbs(sums, terms);
        return;
    }
    for (sum, term) in sums.chunks_exact_mut(width).zip(terms.chunks_exact(narrower)) {
        let mut carry = add_limbs(sum, term);
        for limb in &mut sum[narrower..] {
            (*limb, carry) = limb.overflowing_add(Limb::from(carry));
        }
    }
}

/// Adds `term` to as many limbs of `sum`, and gives the carry out of those.
#[inline]
fn add_limbs(sum: &mut [Limb], term: &[Limb]) -> bool {
    let mut carry = false;
    for (limb, &other) in sum.iter_mut().zip(term) {
        (*limb, carry) = limb.carrying_add(other, carry);
    }
    carry
}

fn big(limbs: &[Limb]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

/// A close upper bound on a count: `mantissa` × 2^`exponent`. An `f64` would overflow.
#[derive(Clone, Copy)]
struct Magnitude {
    mantissa: u32,
    exponent: u32,
}

impl Magnitude {
    fn new(mantissa: u32) -> Self {
        Magnitude { mantissa, exponent: 0 }
    }

    fn sum(terms: [Magnitude; 3]) -> Self {
        let exponent = terms.iter().fold(0, |most, term| term.exponent.max(most));
        let scaled = |term: &Magnitude| halved(term.mantissa.into(), exponent - term.exponent);
        let sum: u64 = terms.iter().map(scaled).sum();
        let excess = (u64::BITS - sum.leading_zeros()).saturating_sub(u32::BITS - 1);
        Magnitude { mantissa: halved(sum, excess) as u32, exponent: exponent + excess }
    }

    fn bits(self) -> u32 {
        self.exponent + u32::BITS - self.mantissa.leading_zeros()
    }
}

/// `value` halved so many `times`, rounded up.
fn halved(value: u64, times: u32) -> u64 {
    let times = times.min(u64::BITS - 2);
    (value + (1 << times) - 1) >> times
}
