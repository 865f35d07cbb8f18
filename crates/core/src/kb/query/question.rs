//! A conjunction of atoms whose instances are sought, as one more rule.

use crate::logic::{Atom, Cell, Clause, Formula, Kind, Literal, Node, Quantifier, Var};
use crate::shelf::Lexicon;

#[derive(Clone, Debug)]
pub(crate) struct Question {
    pub atoms: Vec<Atom>,
    /// The variables that an answer gives values to, in order of first occurrence.
    pub shown: Vec<Var>,
    /// Those of which it only says that there are values.
    pub hidden: Vec<Var>,
}

impl Question {
    /// `None` unless `formula` is made of atoms by `&` and `exists`.
    pub fn of(formula: &Formula) -> Option<Self> {
        let (mut atoms, mut hidden, mut pending) = (Vec::new(), Vec::new(), vec![&formula.root]);
        while let Some(node) = pending.pop() {
            match node {
                Node::Atom(atom) => atoms.push(atom.clone()),
                Node::And(_) => {}
                Node::Quantified(Quantifier::Exists, vars, _) => hidden.extend(vars),
                _ => return None,
            }
            pending.extend(node.operands().rev());
        }
        Some(Question { atoms, shown: formula.root.free_vars(), hidden })
    }

    /// The atom whose instances are the answers.
    pub fn head(&self) -> Atom {
        let predicate =
            Cell::Symbol(Lexicon::reserved("answer", self.shown.len(), Kind::Predicate));
        Atom::new(Vec::from_iter(
            [predicate].into_iter().chain(self.shown.iter().copied().map(Cell::Var)),
        ))
    }

    /// The clause that denies it.
    pub fn denial(&self) -> Clause {
        Clause::new(self.body())
    }

    /// The rule that derives the answers.
    pub fn rule(&self) -> Clause {
        Clause::new(self.body().chain([Literal::new(true, self.head())]))
    }

    fn body(&self) -> impl Iterator<Item = Literal> {
        self.atoms.iter().map(|atom| Literal::new(false, atom.clone()))
    }
}
