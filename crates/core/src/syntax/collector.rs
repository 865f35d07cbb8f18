//! Takes the statements that the parsers find, and makes axioms of them.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::interner::Interner;
use super::notation;
use super::scope::Variable;
use super::slips::Warnings;
use super::text::Text;
use super::{Diagnostic, Document, Result, kb, limits};
use crate::clausify::{self, Growth};
use crate::logic::{Axiom, Clause, Formula, Steps, Symbol};

/// Where a statement starts, and what it is called.
pub(super) struct Heading<'a> {
    pub text: &'a Text<'a>,
    pub span: Range<usize>,
    pub line: u32,
    pub label: Option<Box<str>>,
}

/// What the statements are read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Axioms,
    /// Every statement is a conjecture, and no clauses are made.
    Queries,
    /// The same, with commas for `&`.
    Question,
    /// Nothing is kept, so that a file with too much in it is refused before it fills the memory.
    Counting,
}

pub(super) struct Collector {
    pub interner: Interner,
    pub warnings: Warnings,
    pub notes: Vec<Diagnostic>,
    pub guessed_header: Option<bool>,
    /// Of symbols and variables, in all statements so far.
    pub occurrences: usize,
    pub purpose: Purpose,
    /// The statements that were only counted.
    pub counted: usize,
    /// What finding the ids of long clauses may still take.
    pub id_steps: Steps,
    growth: Growth,
    axioms: Vec<Axiom>,
    conjectures: Vec<Formula>,
    headings: Vec<(Option<Box<str>>, u32)>,
    includes: Vec<PathBuf>,
}

impl Collector {
    pub fn new(purpose: Purpose) -> Self {
        Collector {
            interner: Interner::default(),
            warnings: Warnings::default(),
            notes: Vec::new(),
            guessed_header: None,
            occurrences: 0,
            purpose,
            counted: 0,
            growth: Growth::default(),
            id_steps: Steps(limits::ID_STEPS),
            axioms: Vec::new(),
            conjectures: Vec::new(),
            headings: Vec::new(),
            includes: Vec::new(),
        }
    }

    /// A statement that was written as a clause with these variables.
    #[inline]
    pub fn add_clause(
        &mut self,
        heading: Heading,
        clause: Clause,
        variables: &[Variable],
    ) -> Result<()> {
        let names = || variables.iter().map(|variable| variable.name);
        if self.purpose != Purpose::Axioms {
            let formula = Formula::of_clauses(&[clause], names().map(Box::from).collect());
            return self.add_conjecture(&heading, formula);
        }
        let text = (!notation::are_default_names(names())).then(|| {
            let names: Vec<Box<str>> = names().map(Box::from).collect();
            notation::disjunction_text(clause.literals(), &names).into()
        });
        self.add_axiom(heading, text, vec![clause])
    }

    pub fn add_formula(&mut self, heading: Heading, formula: Formula) -> Result<()> {
        if self.purpose != Purpose::Axioms {
            return self.add_conjecture(&heading, formula);
        }
        let refused = |cause: clausify::TooLarge| {
            heading.text.diagnostic(heading.span.clone(), cause.to_string())
        };
        let clauses = clausify::axiom(&formula, &mut self.growth).map_err(refused)?;
        if let Some((cause, hint)) = clauses.iter().find_map(kb::misuse_of_tests) {
            return Err(heading.text.diagnostic(heading.span.clone(), cause).with_hint(hint));
        }
        let names = formula.var_names.iter().map(|name| &**name);
        let needs_text = !formula.is_written_as_clause() || !notation::are_default_names(names);
        self.add_axiom(heading, needs_text.then(|| formula.text().into()), clauses)
    }

    pub fn add_conjecture(&mut self, heading: &Heading, formula: Formula) -> Result<()> {
        if self.purpose == Purpose::Counting {
            return self.count(heading);
        }
        if let Some((cause, hint)) = kb::mistaken_arrow(&formula) {
            return Err(heading.text.diagnostic(heading.span.clone(), cause).with_hint(hint));
        }
        self.conjectures.push(formula);
        self.headings.push((heading.label.clone(), heading.line));
        self.check_size(heading)
    }

    pub fn count(&mut self, heading: &Heading) -> Result<()> {
        const REMEMBERED: usize = 1 << 14;
        self.counted += 1;
        if self.counted.is_multiple_of(REMEMBERED) {
            self.interner = Interner::default();
        }
        self.check_size(heading)
    }

    /// An axiom whose clauses are made already. The error is a cause without a place.
    pub fn add_whole(&mut self, axiom: Axiom) -> Result<(), String> {
        self.check_symmetry(axiom.clauses())?;
        self.axioms.push(axiom);
        check_size(self.axioms.len(), self.occurrences)
    }

    /// Whether a statement so far has an atom with arguments.
    pub fn has_arguments(&self) -> bool {
        self.axioms.iter().flat_map(Axiom::symbols).any(|symbol| symbol.arity() > 0)
            || self.conjectures.iter().flat_map(Formula::atoms).any(|atom| atom.cells().len() > 1)
    }

    /// Whether some axiom so far has `predicate` in a head.
    pub fn defines(&self, predicate: &Symbol) -> bool {
        let mut literals = self.axioms.iter().flat_map(Axiom::clauses).flat_map(Clause::literals);
        literals.any(|literal| literal.positive && literal.predicate() == predicate)
    }

    pub fn add_include(&mut self, path: &Path) {
        if !self.includes.iter().any(|known| known == path) {
            self.includes.push(path.to_owned());
        }
    }

    #[inline]
    fn add_axiom(
        &mut self,
        mut heading: Heading,
        text: Option<Box<str>>,
        clauses: Vec<Clause>,
    ) -> Result<()> {
        self.check_symmetry(&clauses)
            .map_err(|cause| heading.text.diagnostic(heading.span.clone(), cause))?;
        let source = heading.text.source(heading.line);
        self.axioms.push(Axiom::new(heading.label.take(), source, text, clauses));
        self.check_size(&heading)
    }

    /// Finding an id is graph canonisation, which no later limit could stop.
    #[inline]
    fn check_symmetry(&mut self, clauses: &[Clause]) -> Result<(), &'static str> {
        const HARMLESS: usize = 24;
        for clause in clauses.iter().filter(|clause| clause.len() > HARMLESS) {
            let variables = clause.atoms().map(|atom| atom.vars().count()).sum::<usize>();
            self.id_steps.0 = self
                .id_steps
                .0
                .saturating_add(variables.saturating_mul(limits::ID_STEPS_A_VARIABLE));
            if variables > 0 && !clause.has_id_within(&mut self.id_steps) {
                return Err(
                    "so many variables of this clause are alike that it passes the limit on finding its id",
                );
            }
        }
        Ok(())
    }

    #[inline]
    fn check_size(&self, heading: &Heading) -> Result<()> {
        let statements = self.axioms.len() + self.conjectures.len() + self.counted;
        check_size(statements, self.occurrences)
            .map_err(|cause| heading.text.diagnostic(heading.span.clone(), cause))
    }

    pub fn finish(self, file: Option<&str>) -> Document {
        let Collector { axioms, conjectures, headings, includes, notes, guessed_header, .. } = self;
        let warnings = self.warnings.finish(file);
        Document { axioms, conjectures, headings, includes, warnings, notes, guessed_header }
    }
}

#[inline]
pub(super) fn check_size(statements: usize, occurrences: usize) -> Result<(), String> {
    if statements > limits::STATEMENTS {
        Err(format!("this passes the limit of {} statements in a file", limits::STATEMENTS))
    } else if occurrences > limits::OCCURRENCES {
        Err(format!("this passes the limit of {} symbols in a file", limits::OCCURRENCES))
    } else {
        Ok(())
    }
}
