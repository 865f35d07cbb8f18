//! Binary decision diagrams in the manager's tables.
//!
//! A node's `positive` child is F₀, the function with the atom false, and its `negative` child is
//! F₁. These are the cofactors that the clauses with the atom, and with its negation, speak of.

use super::{Key, Manager, Op, Outcome};
use crate::engines::ground::diagram::Diagram;
use crate::engines::ground::node::{Level, Node, Set};
use crate::engines::sat::Lit;

/// A Boolean function. The terminals mean what they mean as sets of clauses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engines::ground) struct Bdd(pub Set);

impl Bdd {
    pub const TRUE: Bdd = Bdd(Set::TRUE);
    pub const FALSE: Bdd = Bdd(Set::FALSE);
}

impl Manager<'_> {
    /// The function with these cofactors, which lie below `level`.
    #[inline]
    pub fn decide(&mut self, level: Level, [low, high]: [Bdd; 2]) -> Outcome<Bdd> {
        if low == high {
            return Ok(low);
        }
        self.intern(Node::new(level, [low.0, high.0, Set::TRUE])).map(Bdd)
    }

    /// F₀ and F₁ for an atom that is not below the first of `f`.
    #[inline]
    pub fn cofactors(&self, f: Bdd, level: Level) -> [Bdd; 2] {
        let node = self.node(f.0);
        if node.level == level { [Bdd(node.positive), Bdd(node.negative)] } else { [f, f] }
    }

    pub fn bdd_of_clause(&mut self, clause: &[Lit]) -> Outcome<Bdd> {
        clause.iter().rev().try_fold(Bdd::FALSE, |rest, &lit| {
            let cofactors = if lit.is_positive() { [rest, Bdd::TRUE] } else { [Bdd::TRUE, rest] };
            self.decide(Level::of(lit), cofactors)
        })
    }

    /// `f` with the atoms above the level `first` quantified away.
    pub fn forget_above(&mut self, mut f: Bdd, first: usize) -> Outcome<Bdd> {
        while self.level(f.0).index() < first {
            let [low, high] = self.cofactors(f, self.level(f.0));
            f = self.or(low, high)?;
        }
        Ok(f)
    }

    /// A frozen BDD, whose level `i` is `levels[i]` here, in any order.
    pub fn import_bdd(&mut self, frozen: &Diagram, levels: &[Level]) -> Outcome<Bdd> {
        let mut functions = vec![Bdd::TRUE, Bdd::FALSE];
        for node in frozen.inner_nodes() {
            let (level, [low, high, _]) =
                (levels[node.level.index()], node.children_in(&functions));
            let mut unless = |positive, f| {
                let literal = self.bdd_of_clause(&[level.lit(positive)])?;
                self.or(literal, f)
            };
            let (low, high) = (unless(true, low)?, unless(false, high)?);
            functions.push(self.and(low, high)?);
        }
        Ok(functions[frozen.root().index()])
    }

    pub fn and(&mut self, f: Bdd, g: Bdd) -> Outcome<Bdd> {
        self.apply::<true>(f, g)
    }

    #[inline]
    pub fn or(&mut self, f: Bdd, g: Bdd) -> Outcome<Bdd> {
        self.apply::<false>(f, g)
    }

    #[inline]
    fn apply<const AND: bool>(&mut self, f: Bdd, g: Bdd) -> Outcome<Bdd> {
        let (neutral, absorbing) =
            if AND { (Bdd::TRUE, Bdd::FALSE) } else { (Bdd::FALSE, Bdd::TRUE) };
        if f == g || f == absorbing || g == neutral {
            Ok(f)
        } else if g == absorbing || f == neutral {
            Ok(g)
        } else {
            self.apply_to_nodes::<AND>(f, g).map(Bdd)
        }
    }

    fn apply_to_nodes<const AND: bool>(&mut self, f: Bdd, g: Bdd) -> Outcome {
        self.memoised(Key::unordered(if AND { Op::And } else { Op::Or }, f.0, g.0), |m| {
            let level = m.level(f.0).min(m.level(g.0));
            let (of_f, of_g) = (m.cofactors(f, level), m.cofactors(g, level));
            let own = [m.apply::<AND>(of_f[0], of_g[0])?, m.apply::<AND>(of_f[1], of_g[1])?];
            if own == of_f || own == of_g {
                return Ok(if own == of_f { f.0 } else { g.0 });
            }
            Ok(m.decide(level, own)?.0)
        })
    }
}
