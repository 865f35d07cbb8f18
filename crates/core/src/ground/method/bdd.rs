//! Primes through a binary decision diagram, after Coudert and Madre.
//!
//! The primes without the first atom v are those of F₀ ∨ F₁. Those with v are the primes of F₀ less
//! the former, and those with ¬v likewise from F₁. No subsumption is needed, so this wins on
//! circuits and on formulas with few models, whenever the BDD is small.
//!
//! BDD nodes live in the manager's table: `positive` is F₀, `negative` is F₁, `neither` is unused.

use std::collections::VecDeque;

use crate::ground::cnf::Cnf;
use crate::ground::manager::{Key, Manager, Op, Outcome};
use crate::ground::node::{Level, Node, Set};
use crate::sat::Lit;

/// A Boolean function. The terminals mean what they mean as sets of clauses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ground) struct Bdd(Set);

impl Bdd {
    pub const TRUE: Bdd = Bdd(Set::TRUE);
    pub const FALSE: Bdd = Bdd(Set::FALSE);
}

pub(in crate::ground) struct ThroughBdd {
    /// Neighbours are conjoined first, as a balanced tree.
    conjuncts: VecDeque<Bdd>,
}

impl ThroughBdd {
    pub fn new(manager: &mut Manager<'_>, cnf: &Cnf) -> Outcome<Self> {
        let mut clauses: Vec<&[Lit]> = cnf.clauses().collect();
        clauses.sort_unstable();
        let conjuncts = clauses.into_iter().map(|clause| manager.bdd_of_clause(clause));
        Ok(ThroughBdd { conjuncts: conjuncts.collect::<Outcome<_>>()? })
    }

    pub fn run(&mut self, manager: &mut Manager<'_>) -> Outcome {
        while self.conjuncts.len() > 1 {
            let both = manager.and(self.conjuncts[0], self.conjuncts[1])?;
            self.conjuncts.drain(..2);
            self.conjuncts.push_back(both);
            manager.tidy(self.conjuncts.iter_mut().map(|bdd| &mut bdd.0));
        }
        manager.primes(self.conjuncts.front().copied().unwrap_or(Bdd::TRUE))
    }
}

impl Manager<'_> {
    fn decide(&mut self, level: Level, [low, high]: [Bdd; 2]) -> Outcome<Bdd> {
        if low == high {
            return Ok(low);
        }
        self.intern(Node::new(level, [low.0, high.0, Set::TRUE])).map(Bdd)
    }

    /// F₀ and F₁ for an atom that is not below the first of `f`.
    #[inline]
    fn cofactors(&self, f: Bdd, level: Level) -> [Bdd; 2] {
        let node = self.node(f.0);
        if node.level == level { [Bdd(node.positive), Bdd(node.negative)] } else { [f, f] }
    }

    fn bdd_of_clause(&mut self, clause: &[Lit]) -> Outcome<Bdd> {
        clause.iter().rev().try_fold(Bdd::FALSE, |rest, &lit| {
            let cofactors = if lit.is_positive() { [rest, Bdd::TRUE] } else { [Bdd::TRUE, rest] };
            self.decide(Level::of(lit), cofactors)
        })
    }

    fn and(&mut self, f: Bdd, g: Bdd) -> Outcome<Bdd> {
        self.apply::<true>(f, g)
    }

    fn or(&mut self, f: Bdd, g: Bdd) -> Outcome<Bdd> {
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
            let ([f0, f1], [g0, g1]) = (m.cofactors(f, level), m.cofactors(g, level));
            let cofactors = [m.apply::<AND>(f0, g0)?, m.apply::<AND>(f1, g1)?];
            Ok(m.decide(level, cofactors)?.0)
        })
    }

    fn primes(&mut self, f: Bdd) -> Outcome {
        if f.0.is_terminal() {
            return Ok(f.0);
        }
        self.memoised(Key::new(Op::Primes, f.0, 0), |m| {
            let level = m.level(f.0);
            let [low, high] = m.cofactors(f, level);
            let either = m.or(low, high)?;
            let neither = m.primes(either)?;
            let (low, high) = (m.primes(low)?, m.primes(high)?);
            let children = [m.difference(low, neither)?, m.difference(high, neither)?, neither];
            m.make(level, children)
        })
    }
}
