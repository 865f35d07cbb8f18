//! The instances of a conjunction that follow.

use std::fmt;
use std::sync::OnceLock;

use crate::error::{Error, Result};
use crate::kb::{Inquiry, KnowledgeBase, Question};
use crate::limits::{Allowance, Limits, StopReason};
use crate::logic::{Atom, Cell, Clause, Formula, Literal, Node, Quantifier, Symbol, Var};
use crate::syntax::{Term, default_names, term_text};

/// The instances of a question that follow from a knowledge base.
#[derive(Clone, Debug)]
pub struct Instances {
    question: Question,
    /// The user's names for its variables.
    names: Vec<Box<str>>,
    /// Instances of its head.
    answers: Vec<Atom>,
    atoms: OnceLock<Vec<Literal>>,
    unnamed: bool,
    stopped_by: Option<StopReason>,
}

/// One answer. It displays as the question, with the values put in.
#[derive(Clone, Copy, Debug)]
pub struct Instance<'a> {
    all: &'a Instances,
    answer: &'a Atom,
}

/// The value of a variable in an answer. It displays as a term in kb syntax.
#[derive(Clone, Copy, Debug)]
pub struct Binding<'a> {
    variable: &'a str,
    cells: &'a [Cell],
}

impl Instances {
    /// The most general instances, sorted. One with variables holds whatever they stand for.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Instance<'_>> {
        self.answers.iter().map(|answer| Instance { all: self, answer })
    }

    /// The variables that an instance gives values to, in order of first occurrence.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.question.shown.iter().map(|var| &*self.names[var.index()])
    }

    /// The same as [`Instances::iter`], if the question is one atom and hides no variable.
    /// Otherwise there are none.
    pub fn atoms(&self) -> &[Literal] {
        let is_atom = self.question.atoms.len() == 1 && self.question.hidden.is_empty();
        let atoms = self.iter().filter(|_| is_atom).flat_map(|instance| instance.atoms(0));
        self.atoms.get_or_init(|| atoms.map(|atom| Literal::new(true, atom)).collect())
    }

    /// Whether an instance was left out because it is about an individual that has no name.
    pub fn has_unnamed(&self) -> bool {
        self.unnamed
    }

    /// The limit that was reached, if they are not known to be all.
    pub fn stopped_by(&self) -> Option<StopReason> {
        self.stopped_by
    }
}

impl<'a> Instance<'a> {
    /// The value of each of [`Instances::variables`].
    pub fn bindings(self) -> impl Iterator<Item = Binding<'a>> {
        let values = self.all.variables().zip(self.answer.arguments());
        values.map(|(variable, term)| Binding { variable, cells: term.cells() })
    }

    /// The atoms of the question with the values put in, and hidden variables numbered from `first`.
    fn atoms(self, first: usize) -> impl Iterator<Item = Atom> {
        let Question { atoms, shown, hidden } = &self.all.question;
        atoms.iter().map(move |atom| {
            let mut cells = Vec::with_capacity(atom.cells().len());
            for cell in atom.cells() {
                let place = |vars: &[Var]| vars.iter().position(|&var| cell.var() == Some(var));
                match place(shown).and_then(|place| self.answer.arguments().nth(place)) {
                    Some(value) => cells.extend_from_slice(value.cells()),
                    None => cells.push(
                        place(hidden)
                            .map_or(cell.clone(), |place| Cell::Var(Var((first + place) as u32))),
                    ),
                }
            }
            Atom::new(cells)
        })
    }
}

impl fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, hidden) = (variables_in(self.answer.cells()), &self.all.question.hidden);
        let mut var_names = default_names(first);
        for var in hidden {
            let mut name = self.all.names[var.index()].to_string();
            while var_names.iter().any(|taken| **taken == name) {
                name.push('_');
            }
            var_names.push(name.into());
        }
        let mut atoms = Vec::from_iter(self.atoms(first).map(Node::Atom));
        let mut root = if atoms.len() == 1 { atoms.remove(0) } else { Node::And(atoms) };
        if !hidden.is_empty() {
            let vars = (first..var_names.len()).map(|var| Var(var as u32)).collect();
            root = Node::Quantified(Quantifier::Exists, vars, root.into());
        }
        Formula { root, var_names }.fmt(f)
    }
}

impl<'a> Binding<'a> {
    /// The name of the variable.
    pub fn variable(&self) -> &'a str {
        self.variable
    }

    /// The value. A variable in it stands for anything, and has the same name in all of an answer.
    pub fn term(&self) -> Term {
        Term::of_cells(self.cells)
    }

    /// The value, if it is a name or a number.
    pub fn constant(&self) -> Option<&'a Symbol> {
        self.cells[0].symbol().filter(|symbol| symbol.arity() == 0)
    }
}

impl fmt::Display for Binding<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&term_text(self.cells, &default_names(variables_in(self.cells))))
    }
}

fn variables_in(cells: &[Cell]) -> usize {
    cells.iter().filter_map(Cell::var).max().map_or(0, |last| last.index() + 1)
}

impl KnowledgeBase {
    /// Every instance of `question` that follows, leaving out those with Skolem terms.
    ///
    /// It is an atom or a conjunction of atoms. A variable under `exists` is hidden: it gets no
    /// value, and may stand for an individual without a name. Any other formula is [`Error::Invalid`].
    ///
    /// ```
    /// use kbctl_core::{KnowledgeBase, Limits, Reader};
    ///
    /// let text = "chair(X) => exists D: heads(X, D) & unit(D). chair(ia). heads(jo, ko).";
    /// let (mut kb, limits) = (KnowledgeBase::default(), Limits::default());
    /// kb.add(Reader::default().read_str(text)?.axioms(), &limits)?;
    ///
    /// let found = kb.ask(&"exists D: heads(Who, D) & unit(D)".parse()?, &limits)?;
    /// let values = found.iter().flat_map(|instance| instance.bindings());
    /// assert_eq!(values.map(|value| value.to_string()).collect::<Vec<_>>(), ["ia"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ask(&self, question: &Formula, limits: &Limits) -> Result<Instances> {
        let (names, allowance) = (question.var_names.clone(), Allowance::start(limits));
        let question = Question::of(question).ok_or_else(|| {
            Error::Invalid(format!("`{question}` is not an atom, nor a conjunction of atoms"))
        })?;
        let (listed, unnamed, stopped_by) = match Inquiry::new(self).is_consistent(&allowance)? {
            Ok(false) => (vec![Clause::new([Literal::new(true, question.head())])], false, None),
            consistent => {
                let found = self.answers(&question, consistent.is_ok(), &allowance)?;
                (found.listed, found.has_unnamed, consistent.err().or(found.stopped_by))
            }
        };
        let mut answers = Vec::from_iter(listed.iter().flat_map(Clause::atoms).cloned());
        answers.sort_unstable();
        let instances =
            Instances { question, names, answers, atoms: OnceLock::new(), unnamed, stopped_by };
        Error::unless_interrupted(&allowance).map(|()| instances)
    }
}
