//! Counting a diagram's clauses by length, and summing their fingerprint, without listing them.
//!
//! Each node has a row of counts, one for each length between its shortest and longest clause. All
//! counts have the width of the greatest, so adding two rows is one long addition.

use num_bigint::BigUint;

use super::Diagram;
use crate::ground::node::Set;
use crate::logic::Residue;
use crate::sat::Lit;

type Limb = u64;

impl Diagram {
    /// The sum over its clauses of the product of their literals' hashes.
    pub fn fingerprint(&self, mut hash: impl FnMut(Lit) -> Residue) -> Residue {
        let mut sums = Vec::with_capacity(self.nodes.len());
        sums.extend([Residue::ZERO, Residue::ONE]);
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
        let (width, least) = (self.count_width(), self.lengths()[self.root.index()].least as usize);
        let row = self.root_row(width);
        let counts = row.chunks(width).enumerate().map(|(i, limbs)| (least + i, big(limbs)));
        counts.filter(|(_, count)| *count != BigUint::ZERO).collect()
    }

    /// Limbs enough for the number of all its clauses.
    fn count_width(&self) -> usize {
        let mut counts = Vec::with_capacity(self.nodes.len());
        counts.extend([Magnitude::new(0), Magnitude::new(1)]);
        for node in self.inner_nodes() {
            counts.push(Magnitude::sum(node.children().map(|child| counts[child.index()])));
        }
        counts[self.root.index()].bits().div_ceil(Limb::BITS).max(1) as usize
    }

    fn root_row(&self, width: usize) -> Vec<Limb> {
        let (lengths, last_parents) = (self.lengths(), self.last_parents());
        let mut rows: Vec<Vec<Limb>> = vec![Vec::new(); self.nodes.len()];
        rows[Set::FALSE.index()] = (0..width).map(|limb| Limb::from(limb == 0)).collect();
        let mut spare: Vec<Vec<Limb>> = Vec::new();
        for (index, node) in self.nodes.iter().enumerate().skip(2) {
            let own = lengths[index];
            let mut row = spare.pop().unwrap_or_default();
            row.clear();
            row.resize((own.most - own.least + 1) as usize * width, 0);
            for (child, longer) in node.children().into_iter().zip([1, 1, 0]) {
                if !child.is_empty() {
                    let offset = (lengths[child.index()].least + longer - own.least) as usize;
                    add(&mut row[offset * width..], &rows[child.index()], width);
                }
            }
            for child in node.children().map(Set::index) {
                if last_parents[child].index() == index && !rows[child].is_empty() {
                    spare.push(std::mem::take(&mut rows[child]));
                }
            }
            rows[index] = row;
        }
        rows.swap_remove(self.root.index())
    }

    fn last_parents(&self) -> Vec<Set> {
        let mut parents = vec![Set::TRUE; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            node.children().iter().for_each(|child| parents[child.index()] = Set::new(index));
        }
        parents
    }
}

/// Adds counts of `width` limbs, none of which overflows.
fn add(sums: &mut [Limb], terms: &[Limb], width: usize) {
    if width == 1 {
        return sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
    }
    let mut carry = false;
    for (sum, &term) in sums.iter_mut().zip(terms) {
        (*sum, carry) = sum.carrying_add(term, carry);
    }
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
