//! From features, groups and constraints to axioms, which have no atom but the features.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cardinality::Cardinality;
use super::repeats::Repeats;
use super::wording::{self, Edge};
use crate::clausify::{self, Growth};
use crate::logic::{Atom, Axiom, Cell, Clause, Formula, Kind, Literal, Node, Symbol};
use crate::syntax::collector::{Collector, Heading, Purpose};
use crate::syntax::diagnostic::clipped;
use crate::syntax::text::Text;
use crate::syntax::tree::Tree;
use crate::syntax::{Diagnostic, Result, limits};

/// Where something is written.
#[derive(Clone)]
pub(super) struct Place<'a> {
    pub text: &'a Text<'a>,
    pub span: Range<usize>,
    pub line: u32,
}

impl Place<'_> {
    pub fn error(&self, cause: impl AsRef<str>) -> Diagnostic {
        self.text.diagnostic(self.span.clone(), cause)
    }
}

/// The children that a feature has in one way.
pub(super) struct Group<'a> {
    pub place: Place<'a>,
    pub parent: Atom,
    pub cardinality: Option<Cardinality>,
    pub members: Vec<Atom>,
}

pub(super) struct Model<'a> {
    pub collector: &'a mut Collector,
    /// By name, with their lines.
    features: FxHashMap<Box<str>, (Atom, u32)>,
    growth: Growth,
    repeats: Repeats,
}

impl<'a> Model<'a> {
    pub fn new(collector: &'a mut Collector) -> Self {
        let (features, growth, repeats) = Default::default();
        Model { collector, features, growth, repeats }
    }

    pub fn declare(&mut self, name: &str, place: &Place) -> Result<Atom> {
        if name.is_empty() {
            return Err(place.error("a feature needs a name"));
        } else if name.chars().count() > limits::FEATURE_NAME {
            let most = limits::FEATURE_NAME;
            return Err(
                place.error(format!("this passes the limit of {most} characters in a name"))
            );
        } else if let Some((_, line)) = self.features.get(name) {
            let name = clipped(name);
            return Err(place.error(format!("there is a feature `{name}` already, on line {line}")));
        }
        let atom = Atom::new([Cell::Symbol(Symbol::new(name, 0, Kind::Predicate))]);
        self.features.insert(name.into(), (atom.clone(), place.line));
        Ok(atom)
    }

    pub fn has(&self, name: &str) -> bool {
        self.features.contains_key(name)
    }

    /// The feature that a constraint names.
    pub fn feature(&self, name: &str, place: &Place) -> Result<Atom> {
        self.features.get(name).map(|(atom, _)| atom.clone()).ok_or_else(|| {
            let error = place.error(format!("there is no feature `{}` in the tree", clipped(name)));
            match self.nearest(name) {
                Some(near) => error.with_hint(format!("there is `{}`", clipped(near))),
                None => error,
            }
        })
    }

    /// One that differs by a slip, or by the alias of an import.
    fn nearest(&self, name: &str) -> Option<&str> {
        const SLIPS: usize = 2;
        let distance = |other: &str| match other.strip_suffix(name) {
            Some(alias) if alias.ends_with('.') => 0,
            _ if other.len().abs_diff(name.len()) > SLIPS => usize::MAX,
            _ => {
                strsim::osa_distance(&clipped(other).to_lowercase(), &clipped(name).to_lowercase())
            }
        };
        let (distance, near) = self.features.keys().map(|it| (distance(it), &**it)).min()?;
        (distance <= SLIPS.min(name.len() / 3)).then_some(near)
    }

    pub fn root(&mut self, feature: &Atom, place: &Place) -> Result<()> {
        let clause = Clause::new([Literal::new(true, feature.clone())]);
        self.state(Some(wording::root(feature)), Node::Atom(feature.clone()), vec![clause], place)
    }

    pub fn edge(
        &mut self,
        edge: Edge,
        child: &Atom,
        group: &mut Group,
        place: &Place,
    ) -> Result<()> {
        let parent = &group.parent;
        let clause = |up: bool| {
            Clause::from_normal([
                Literal::new(!up, child.clone()),
                Literal::new(up, parent.clone()),
            ])
        };
        let [a, b] = [child, parent].map(|atom| Box::new(Node::Atom(atom.clone())));
        let (node, clauses) = match edge {
            Edge::Mandatory => (Node::Iff(a, b), vec![clause(true), clause(false)]),
            _ => (Node::Implies(a, b), vec![clause(true)]),
        };
        group.members.push(child.clone());
        self.state(Some(wording::edge(edge, child, parent)), node, clauses, place)
    }

    /// States how many of its members the parent takes, unless any number will do.
    pub fn close(&mut self, Group { place, parent, cardinality, members }: Group) -> Result<()> {
        let Some(cardinality) = cardinality.filter(|_| !members.is_empty()) else { return Ok(()) };
        let literals = cardinality.literals(members.len());
        if literals == 0 {
            return Ok(());
        }
        let what = || format!("this group of {} features", members.len());
        self.afford(literals, &place, what)?;
        let clauses = cardinality.clauses(&parent, &members);
        let node = Formula::of_clauses(&clauses, Vec::new()).root;
        self.state(Some(wording::group(cardinality, &parent, &members)), node, clauses, &place)
    }

    /// Allows for so many literals that are not written in the file.
    pub fn afford(
        &mut self,
        literals: usize,
        place: &Place,
        what: impl Fn() -> String,
    ) -> Result<()> {
        match literals <= limits::STATEMENT_OCCURRENCES && self.growth.spend(literals).is_ok() {
            true => Ok(()),
            false => Err(too_large(&what(), place)),
        }
    }

    pub fn constraint(&mut self, tree: Tree, place: &Place) -> Result<()> {
        let (written, most) = (tree.node, limits::STATEMENT_OCCURRENCES);
        if written.atoms().count() > most {
            return Err(
                place.error(format!("this passes the limit of {most} symbols in a statement"))
            );
        } else if self.collector.purpose != Purpose::Axioms {
            return self.state(None, written, Vec::new(), place);
        }
        let refused = |_| too_large("this constraint", place);
        let formula = |root| Formula { root, var_names: Vec::new() };
        let (label, formula) =
            match clausify::flattened(&written, most, &mut self.growth).map_err(refused)? {
                Some(flat) => (Some(wording::constraint(&formula(written).text())), formula(flat)),
                None => (None, formula(written)),
            };
        let clauses = clausify::axiom(&formula, &mut self.growth).map_err(refused)?;
        self.state(label, formula.root, clauses, place)
    }

    fn state(
        &mut self,
        label: Option<String>,
        root: Node,
        clauses: Vec<Clause>,
        place: &Place,
    ) -> Result<()> {
        let (Place { text, span, line }, label) = (place.clone(), label.map(Box::from));
        let formula = Formula { root, var_names: Vec::new() };
        self.collector.occurrences += formula.atoms().count();
        if self.collector.purpose != Purpose::Axioms {
            return self.collector.add_conjecture(&Heading { text, span, line, label }, formula);
        }
        let written = (!formula.is_written_as_clause()).then(|| formula.text().into());
        let axiom = Axiom::new(label, text.source(line), written, clauses);
        self.repeats.add(&axiom);
        self.collector.add_whole(axiom).map_err(|cause| place.error(cause))
    }

    pub fn note(&mut self, text: &Text, cause: &str) {
        self.collector.notes.push(Diagnostic::new(text.file.as_deref(), cause));
    }

    pub fn finish(mut self, text: &Text) {
        if let Some(note) = self.repeats.note(text.file.as_deref()) {
            self.note(text, &note);
        }
    }
}

/// `tree`, unless it is too deep.
pub(super) fn bounded(tree: Tree, place: &Place) -> Result<Tree> {
    let most = limits::FORMULA_DEPTH;
    match tree.depth > most {
        true => Err(place.error(format!("this passes the limit of {most} levels of connectives"))),
        false => Ok(tree),
    }
}

fn too_large(what: &str, place: &Place) -> Diagnostic {
    let error = place.error(format!("{what} has too many clauses when it is multiplied out"));
    error.with_hint("no helper atoms are made; split it, with an abstract feature for each piece")
}
