//! Random formulas, shaped and numbered as the readers would leave them.

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use crate::logic::{Atom, Cell, Formula, Node, Quantifier, Symbol, Var};

pub(crate) struct Generator {
    rng: SmallRng,
    symbols: Vec<Symbol>,
    /// Names for bound variables; with none, there are no variables at all.
    bound_names: &'static [&'static str],
    names: Vec<Box<str>>,
    visible: Vec<Var>,
    free: Option<Var>,
}

impl Generator {
    pub fn new(seed: u64, symbols: Vec<Symbol>, bound_names: &'static [&'static str]) -> Self {
        let rng = SmallRng::seed_from_u64(seed);
        Generator { rng, symbols, bound_names, names: Vec::new(), visible: Vec::new(), free: None }
    }

    /// A formula of this many atoms and truth values.
    pub fn formula(&mut self, leaves: usize) -> Formula {
        self.free = None;
        Formula { root: self.node(leaves), var_names: std::mem::take(&mut self.names) }
    }

    fn node(&mut self, leaves: usize) -> Node {
        match self.rng.random_range(0..20) {
            0..3 => Node::Not(Box::new(self.node(leaves))),
            3..9 if !self.bound_names.is_empty() => self.quantified(leaves),
            9 if leaves == 1 => Node::Constant(self.rng.random()),
            _ if leaves == 1 => Node::Atom(self.atom()),
            _ => self.binary(leaves),
        }
    }

    fn binary(&mut self, leaves: usize) -> Node {
        let on_left = self.rng.random_range(1..leaves);
        let (left, right) = (self.node(on_left), self.node(leaves - on_left));
        match (self.rng.random_range(0..4), left) {
            (0, Node::And(more)) => Node::And([more, vec![right]].concat()),
            (0, left) => Node::And(vec![left, right]),
            (1, Node::Or(more)) => Node::Or([more, vec![right]].concat()),
            (1, left) => Node::Or(vec![left, right]),
            (2, left) => Node::Implies(Box::new(left), Box::new(right)),
            (_, left) => Node::Iff(Box::new(left), Box::new(right)),
        }
    }

    fn quantified(&mut self, leaves: usize) -> Node {
        let outside = self.visible.clone();
        let vars: Vec<Var> = (0..self.rng.random_range(1..3)).map(|_| self.bind()).collect();
        let body = Box::new(self.node(leaves));
        self.visible = outside;
        let quantifier = if self.rng.random() { Quantifier::ForAll } else { Quantifier::Exists };
        Node::Quantified(quantifier, vars, body)
    }

    fn bind(&mut self) -> Var {
        let name = *self.bound_names.choose(&mut self.rng).unwrap();
        self.visible.retain(|var| &*self.names[var.index()] != name);
        let var = self.new_var(name);
        self.visible.push(var);
        var
    }

    fn new_var(&mut self, name: &str) -> Var {
        self.names.push(name.into());
        Var(self.names.len() as u32 - 1)
    }

    fn atom(&mut self) -> Atom {
        let mut cells = vec![self.symbol(true)];
        let mut missing = cells[0].arity();
        while missing > 0 {
            let cell = self.var().map_or_else(|| self.symbol(false), Cell::Var);
            missing = missing - 1 + cell.arity();
            cells.push(cell);
        }
        Atom::new(cells)
    }

    fn var(&mut self) -> Option<Var> {
        match self.rng.random_range(0..10) {
            0 if !self.bound_names.is_empty() => {
                self.free = self.free.or_else(|| Some(self.new_var("F")));
                self.free
            }
            0..8 => self.visible.choose(&mut self.rng).copied(),
            _ => None,
        }
    }

    fn symbol(&mut self, predicate: bool) -> Cell {
        let fitting: Vec<_> =
            self.symbols.iter().filter(|s| s.is_predicate() == predicate).collect();
        Cell::Symbol(Symbol::clone(fitting.choose(&mut self.rng).unwrap()))
    }
}
