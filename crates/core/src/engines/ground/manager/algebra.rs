//! The memoised operations on sets of clauses.
//!
//! A set is *minimal* if none of its clauses subsumes another. Each operation recurses once a
//! level, so callers run under [`with_stack`](crate::engines::ground::node::with_stack).

use super::{Key, Manager, Op, Outcome};
use crate::engines::ground::node::{Level, Set};
use crate::engines::ground::tuning::manager_algebra::STRIDE_BITS;
use crate::engines::sat::Lit;

impl Manager<'_> {
    /// The clauses of either set.
    pub fn union(&mut self, a: Set, b: Set) -> Outcome {
        if a.is_empty() || b.is_empty() || a == b {
            return Ok(a.max(b));
        }
        self.memoised(Key::unordered(Op::Union, a, b), |m| {
            let (x, y) = m.split(a, b);
            let positive = m.union(x.positive, y.positive)?;
            let negative = m.union(x.negative, y.negative)?;
            let neither = m.union(x.neither, y.neither)?;
            m.make(x.level, [positive, negative, neither])
        })
    }

    /// The clauses of `a` that are not in `b`.
    #[inline]
    pub fn difference(&mut self, a: Set, b: Set) -> Outcome {
        if a.is_empty() || b.is_empty() { Ok(a) } else { self.difference_of_nodes(a, b) }
    }

    fn difference_of_nodes(&mut self, a: Set, b: Set) -> Outcome {
        let x = self.node(a);
        let b = self.seek(b, x.level)?;
        if a == b || b.is_empty() {
            return Ok(if a == b { Set::TRUE } else { a });
        }
        self.memoised(Key::pair(Op::Difference, a, b), |m| {
            let (_, y) = m.split(a, b);
            let positive = m.difference(x.positive, y.positive)?;
            let negative = m.difference(x.negative, y.negative)?;
            let neither = m.difference(x.neither, y.neither)?;
            m.remake(a, x, [positive, negative, neither])
        })
    }

    /// The clauses of `a` that no clause of the minimal set `b` subsumes.
    #[inline]
    pub fn unsubsumed(&mut self, a: Set, b: Set) -> Outcome {
        if b == Set::FALSE || a == b {
            Ok(Set::TRUE)
        } else if a.is_terminal() || b.is_empty() {
            Ok(a)
        } else {
            self.unsubsumed_of_nodes(a, b)
        }
    }

    fn unsubsumed_of_nodes(&mut self, a: Set, b: Set) -> Outcome {
        let x = self.node(a);
        let b = self.seek(b, x.level)?;
        if a == b || b.is_empty() {
            return Ok(if a == b { Set::TRUE } else { a });
        }
        self.memoised(Key::pair(Op::Unsubsumed, a, b), |m| {
            let (_, y) = m.split(a, b);
            let positive = m.unsubsumed_by_either(x.positive, y.neither, y.positive)?;
            let negative = m.unsubsumed_by_either(x.negative, y.neither, y.negative)?;
            let neither = m.unsubsumed(x.neither, y.neither)?;
            m.remake(a, x, [positive, negative, neither])
        })
    }

    #[inline]
    pub fn unsubsumed_by_either(&mut self, a: Set, b: Set, c: Set) -> Outcome {
        let a = self.unsubsumed(a, b)?;
        self.unsubsumed(a, c)
    }

    /// The union of two minimal sets, kept minimal: their conjunction.
    #[inline]
    pub fn merge(&mut self, a: Set, b: Set) -> Outcome {
        if a.is_empty() || b.is_empty() || a == b {
            Ok(a.max(b))
        } else if a == Set::FALSE || b == Set::FALSE {
            Ok(Set::FALSE)
        } else {
            self.merge_nodes(a, b)
        }
    }

    fn merge_nodes(&mut self, a: Set, b: Set) -> Outcome {
        self.memoised(Key::unordered(Op::Merge, a, b), |m| {
            let (x, y) = m.split(a, b);
            let mut side = |own, other| {
                let (own, other) = (m.unsubsumed(own, y.neither)?, m.unsubsumed(other, x.neither)?);
                m.merge(own, other)
            };
            let (positive, negative) =
                (side(x.positive, y.positive)?, side(x.negative, y.negative)?);
            let neither = m.merge(x.neither, y.neither)?;
            m.make(x.level, [positive, negative, neither])
        })
    }

    /// The pairwise disjunctions of two minimal sets, kept minimal and without tautologies.
    #[inline]
    pub fn product(&mut self, a: Set, b: Set) -> Outcome {
        if a.is_empty() || b.is_empty() {
            Ok(Set::TRUE)
        } else if a == Set::FALSE || b == Set::FALSE || a == b {
            Ok(a.max(b))
        } else {
            self.product_of_nodes(a, b)
        }
    }

    fn product_of_nodes(&mut self, a: Set, b: Set) -> Outcome {
        self.memoised(Key::unordered(Op::Product, a, b), |m| {
            let (x, y) = m.split(a, b);
            let neither = m.product(x.neither, y.neither)?;
            let mut side = |own: Set, other: Set| {
                let mut all = m.product(x.neither, other)?;
                if !own.is_empty() {
                    let partners = m.merge(other, y.neither)?;
                    let more = m.product(own, partners)?;
                    all = m.merge(all, more)?;
                }
                m.unsubsumed(all, neither)
            };
            let (positive, negative) =
                (side(x.positive, y.positive)?, side(x.negative, y.negative)?);
            m.make(x.level, [positive, negative, neither])
        })
    }

    /// The clauses that hold `lit`, less it.
    #[inline]
    pub fn holding(&mut self, set: Set, lit: Lit) -> Outcome {
        let node = self.node(set);
        match node.level.cmp(&Level::of(lit)) {
            std::cmp::Ordering::Greater => Ok(Set::TRUE),
            std::cmp::Ordering::Equal => Ok(node.child(lit.is_positive())),
            std::cmp::Ordering::Less => self.holding_below(set, lit),
        }
    }

    fn holding_below(&mut self, set: Set, lit: Lit) -> Outcome {
        self.memoised(Key::new(Op::Holding, set, lit.index() as u32), |m| {
            let node = m.node(set);
            let positive = m.holding(node.positive, lit)?;
            let negative = m.holding(node.negative, lit)?;
            let neither = m.holding(node.neither, lit)?;
            m.make(node.level, [positive, negative, neither])
        })
    }

    /// The clauses of any set that no other of them subsumes.
    pub fn minimal(&mut self, set: Set) -> Outcome {
        if set.is_terminal() {
            return Ok(set);
        }
        self.memoised(Key::new(Op::Minimal, set, 0), |m| {
            let node = m.node(set);
            let neither = m.minimal(node.neither)?;
            let (positive, negative) = (m.minimal(node.positive)?, m.minimal(node.negative)?);
            let positive = m.unsubsumed(positive, neither)?;
            let negative = m.unsubsumed(negative, neither)?;
            m.remake(set, node, [positive, negative, neither])
        })
    }

    /// The clauses that have no atom above `level`.
    #[inline]
    pub fn seek(&mut self, mut set: Set, level: Level) -> Outcome {
        for _ in 0..1 << STRIDE_BITS {
            let node = self.node(set);
            if node.level >= level {
                return Ok(set);
            }
            set = node.neither;
        }
        self.seek_far(set, level)
    }

    /// Goes by way of round levels, so that searches for different levels share their leaps.
    fn seek_far(&mut self, mut set: Set, level: Level) -> Outcome {
        while self.level(set) < level {
            let differing = (self.level(set).0 ^ level.0).ilog2();
            set = self.leap(set, differing - differing % STRIDE_BITS)?;
        }
        Ok(set)
    }

    /// The first set on the spine whose level differs from that of `set` above its low `bits`.
    fn leap(&mut self, set: Set, bits: u32) -> Outcome {
        if bits == 0 {
            return Ok(self.node(set).neither);
        }
        self.memoised(Key::new(Op::Leap, set, bits), |m| {
            let (block, mut next) = (m.level(set).0 >> bits, set);
            while m.level(next).0 >> bits == block {
                next = m.leap(next, bits - STRIDE_BITS)?;
            }
            Ok(next)
        })
    }
}
