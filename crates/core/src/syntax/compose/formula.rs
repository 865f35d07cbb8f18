//! Formulas from their parts. Each is written out and read again, so that it is just what the same
//! text in a file would be, and within the same limits.

use super::term::variable_name;
use super::{Term, name_of, refusal};
use crate::logic::{Axiom, Formula, Kind, Symbol};
use crate::syntax::{Diagnostic, Format, Reader, Result};

/// Free variables of the same name are the same variable. Each constructor takes time for all of
/// its operands, so make a long conjunction with one call of [`Formula::all`].
///
/// ```
/// use kbctl_core::{Axiom, Formula, Term};
///
/// let [x, y] = [Term::variable("X")?, Term::variable("Y")?];
/// let has_mother = Formula::atom("mother of", &[y, x.clone()])?.exists(&["Y"])?;
/// let rule = Formula::atom("person", &[x])?.implies(&has_mother)?;
/// assert_eq!(rule, "person(X) => exists Y: 'mother of'(Y, X)".parse()?);
/// assert_eq!(Axiom::stating(&rule)?.clauses().len(), 1);
/// # Ok::<(), kbctl_core::Diagnostic>(())
/// ```
impl Formula {
    /// `predicate(arguments)`. With no arguments, it is a proposition.
    pub fn atom(predicate: &str, arguments: &[Term]) -> Result<Formula, Diagnostic> {
        let predicate = Symbol::new(&name_of(predicate)?, arguments.len(), Kind::Predicate);
        format!("({})", Term::applied(predicate, arguments)).parse()
    }

    /// `left = right`.
    pub fn equation(left: &Term, right: &Term) -> Result<Formula, Diagnostic> {
        format!("({left} = {right})").parse()
    }

    /// The conjunction of `operands`. With none, it is true.
    pub fn all(operands: &[Formula]) -> Result<Formula, Diagnostic> {
        joined(operands, " & ", "$true")
    }

    /// The disjunction of `operands`. With none, it is false.
    pub fn any(operands: &[Formula]) -> Result<Formula, Diagnostic> {
        joined(operands, " | ", "$false")
    }

    /// `~self`.
    pub fn negated(&self) -> Result<Formula, Diagnostic> {
        format!("~({self})").parse()
    }

    /// `self => other`.
    pub fn implies(&self, other: &Formula) -> Result<Formula, Diagnostic> {
        format!("({self}) => ({other})").parse()
    }

    /// `self <=> other`.
    pub fn iff(&self, other: &Formula) -> Result<Formula, Diagnostic> {
        format!("({self}) <=> ({other})").parse()
    }

    /// `forall variables: self`.
    pub fn for_all(&self, variables: &[&str]) -> Result<Formula, Diagnostic> {
        self.bound("forall", variables)
    }

    /// `exists variables: self`.
    pub fn exists(&self, variables: &[&str]) -> Result<Formula, Diagnostic> {
        self.bound("exists", variables)
    }

    fn bound(&self, quantifier: &str, variables: &[&str]) -> Result<Formula> {
        let names = variables.iter().map(|name| variable_name(name)).collect::<Result<Vec<_>>>()?;
        if names.is_empty() {
            return Ok(self.clone());
        }
        format!("{quantifier} {}: ({self})", names.join(", ")).parse()
    }
}

fn joined(operands: &[Formula], connective: &str, neutral: &str) -> Result<Formula> {
    let texts = Vec::from_iter(operands.iter().map(|operand| format!("({operand})")));
    if texts.is_empty() { neutral.parse() } else { texts.join(connective).parse() }
}

impl Axiom {
    /// The axiom that states `formula`, without a label or a source.
    pub fn stating(formula: &Formula) -> Result<Axiom, Diagnostic> {
        let document = Reader::default().with_format(Format::Kb).read_str(&formula.text())?;
        document.into_axioms().pop().ok_or_else(|| refusal("there is no axiom"))
    }
}
