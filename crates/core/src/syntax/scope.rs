//! The variables of the statement that is being read.

use rustc_hash::FxHashMap;

use super::token::Token;
use crate::logic::Var;

/// Clearing a table costs as much as it once held, so a larger one is thrown away.
const KEPT_CAPACITY: usize = 256;

pub(super) struct Variable<'a> {
    pub name: &'a str,
    pub first: Token,
    pub is_free: bool,
    pub occurrences: u32,
    /// What the name meant outside its quantifier.
    shadows: Option<Var>,
}

/// Numbers variables by first occurrence, and gives every quantifier variables of its own.
#[derive(Default)]
pub(super) struct Scope<'a> {
    variables: Vec<Variable<'a>>,
    visible: FxHashMap<&'a str, Var>,
    /// For each name whose quantifier has ended, where the bracket around that quantifier opened.
    lapsed: FxHashMap<&'a str, Option<u32>>,
}

impl<'a> Scope<'a> {
    pub fn clear(&mut self) {
        if self.variables.len() > KEPT_CAPACITY {
            *self = Scope::default();
        } else if !self.variables.is_empty() {
            self.variables.clear();
            self.visible.clear();
            self.lapsed.clear();
        }
    }

    pub fn variables(&self) -> &[Variable<'a>] {
        &self.variables
    }

    pub fn names(&self) -> Vec<Box<str>> {
        self.variables.iter().map(|variable| variable.name.into()).collect()
    }

    /// The variable that `name` stands for here, if it has been met.
    pub fn mention(&mut self, name: &str) -> Option<Var> {
        let var = *self.visible.get(name)?;
        self.variables[var.index()].occurrences += 1;
        Some(var)
    }

    /// A new free variable. Each `_` is one of its own.
    pub fn add_free(&mut self, name: &'a str, first: Token) -> Var {
        let var = Var(self.variables.len() as u32);
        self.variables.push(Variable { name, first, is_free: true, occurrences: 1, shadows: None });
        if name != "_" {
            self.visible.insert(name, var);
        }
        var
    }

    pub fn bind(&mut self, name: &'a str, first: Token) -> Var {
        let var = Var(self.variables.len() as u32);
        let shadows = self.visible.insert(name, var);
        self.variables.push(Variable { name, first, is_free: false, occurrences: 0, shadows });
        var
    }

    pub fn unbind(&mut self, vars: &[Var], bracket: Option<u32>) {
        for var in vars.iter().rev() {
            let Variable { name, shadows, .. } = self.variables[var.index()];
            match shadows {
                Some(outer) => self.visible.insert(name, outer),
                None => self.visible.remove(name),
            };
            self.lapsed.insert(name, bracket);
        }
    }

    /// Whether a quantifier bound `name` and has ended, though no bracket has closed around it.
    pub fn has_lapsed(&self, name: &str, open_brackets: &[u32]) -> bool {
        let still_open = |bracket: u32| open_brackets.binary_search(&bracket).is_ok();
        self.lapsed.get(name).is_some_and(|bracket| bracket.is_none_or(still_open))
    }
}
