//! The expressions that nodes describe: classes, properties, lists and the atoms of rules.

use std::cell::Cell;

use super::graph::{Graph, Node, Subjects};
use crate::syntax::limits;
use crate::syntax::owl::model::{Form, Name};
use crate::syntax::owl::vocabulary::*;
use crate::syntax::owl::word::Word;

pub(super) type Result<T = Form> = std::result::Result<T, String>;

pub(super) struct Expressions<'a> {
    graph: &'a Graph,
    pub subjects: Subjects,
    /// Triples that may still be looked at. Nodes that share nodes could describe a huge tree.
    fuel: Cell<usize>,
}

/// What a predicate makes of the node that it describes.
pub(super) fn constructor(predicate: Name) -> Option<Word> {
    Some(match predicate {
        INTERSECTION_OF => Word::IntersectionOf,
        UNION_OF => Word::UnionOf,
        COMPLEMENT_OF | DATATYPE_COMPLEMENT_OF => Word::ComplementOf,
        ONE_OF => Word::OneOf,
        SOME_VALUES_FROM => Word::SomeValuesFrom,
        ALL_VALUES_FROM => Word::AllValuesFrom,
        HAS_VALUE => Word::HasValue,
        HAS_SELF => Word::HasSelf,
        MIN_CARDINALITY | MIN_QUALIFIED => Word::MinCardinality,
        MAX_CARDINALITY | MAX_QUALIFIED => Word::MaxCardinality,
        CARDINALITY | QUALIFIED => Word::ExactCardinality,
        WITH_RESTRICTIONS => Word::DatatypeRestriction,
        _ => return None,
    })
}

impl<'a> Expressions<'a> {
    pub fn new(graph: &'a Graph, names: usize) -> Self {
        let fuel = Cell::new(limits::GRAPH_GROWTH * graph.triples.len() + (1 << 20));
        Expressions { graph, subjects: Subjects::new(graph, names), fuel }
    }

    fn about(&self, node: Node) -> Result<&[(Name, Node)]> {
        let pairs = self.subjects.about(node);
        let fuel = self.fuel.get().checked_sub(pairs.len() + 1);
        self.fuel.set(fuel.ok_or("blank nodes here form a cycle, or are shared beyond the limit")?);
        Ok(pairs)
    }

    /// The one object of any of these predicates.
    fn optional(&self, node: Node, predicates: &[Name]) -> Result<Option<Node>> {
        let pairs = self.about(node)?.iter().filter(|pair| predicates.contains(&pair.0));
        let mut objects = pairs.map(|pair| pair.1);
        let first = objects.next();
        match first.is_none_or(|first| objects.all(|other| self.graph.same(first, other))) {
            true => Ok(first),
            false => Err(format!(
                "a node here has more than one `{}`",
                RESERVED[predicates[0].index()].1
            )),
        }
    }

    pub fn needed(&self, node: Node, predicates: &[Name]) -> Result<Node> {
        let missing = || format!("a node here lacks its `{}`", RESERVED[predicates[0].index()].1);
        self.optional(node, predicates)?.ok_or_else(missing)
    }

    pub fn list(&self, mut node: Node, item: impl Fn(Node) -> Result) -> Result<Vec<Form>> {
        let mut items = Vec::new();
        while node != Node::Name(NIL) {
            items.push(item(self.needed(node, &[FIRST])?)?);
            node = self.needed(node, &[REST])?;
        }
        Ok(items)
    }

    /// An individual or a value.
    pub fn term(&self, node: Node) -> Result {
        Ok(match node {
            Node::Name(name) => Form::Name(name),
            Node::Blank(number) => Form::Anonymous(number),
            Node::Literal(index) => {
                Form::Literal(Box::new(self.graph.values[index as usize].clone()))
            }
        })
    }

    pub fn property(&self, node: Node) -> Result {
        match (node, self.subjects.objects(node, INVERSE_OF)) {
            (Node::Blank(_), mut inverses) => {
                let inverse = inverses.next().ok_or("a blank node here is no property")?;
                Ok(Word::InverseOf.of([self.term(inverse)?]))
            }
            _ => self.term(node),
        }
    }

    /// A class or a range of data.
    pub fn class(&self, node: Node) -> Result {
        self.nested_class(node, 0)
    }

    fn nested_class(&self, node: Node, depth: usize) -> Result {
        if !matches!(node, Node::Blank(_)) {
            return self.term(node);
        }
        limits::check_expression_depth(depth)?;
        let pairs = self.about(node)?;
        let mut described = pairs.iter().filter(|pair| constructor(pair.0).is_some());
        let Some(&(predicate, object)) = described.next() else {
            return match self.optional(node, &[ON_PROPERTY])? {
                Some(_) => {
                    Err("a restriction here does not say what it restricts its property to".into())
                }
                None => Ok(Word::Unknown.of([self.term(node)?])),
            };
        };
        let first = self.described(node, predicate, object, depth)?;
        match described.find(|other| other.0 != predicate || !self.graph.same(other.1, object)) {
            Some(other) => {
                Ok(Word::Unknown.of([first, self.described(node, other.0, other.1, depth)?]))
            }
            None => Ok(first),
        }
    }

    /// The class that one triple, whose predicate is a [`constructor`], makes of `node`.
    pub fn described(&self, node: Node, predicate: Name, object: Node, depth: usize) -> Result {
        let word = constructor(predicate).unwrap_or(Word::Unknown);
        let class = |node| self.nested_class(node, depth + 1);
        let property = || match self.optional(node, &[ON_PROPERTIES])? {
            Some(list) => Ok(Word::Unknown.of(self.list(list, |it| self.property(it))?)),
            None => self.property(self.needed(node, &[ON_PROPERTY])?),
        };
        Ok(word.of(match word {
            Word::IntersectionOf | Word::UnionOf => self.list(object, class)?,
            Word::OneOf => self.list(object, |member| self.term(member))?,
            Word::ComplementOf => vec![class(object)?],
            Word::SomeValuesFrom | Word::AllValuesFrom => vec![property()?, class(object)?],
            Word::HasValue => vec![property()?, self.term(object)?],
            Word::HasSelf if matches!(self.text(object), "true" | "1") => vec![property()?],
            Word::HasSelf => return Ok(Word::Unknown.of([property()?, self.term(object)?])),
            Word::DatatypeRestriction => {
                let datatype = self.term(self.needed(node, &[ON_DATATYPE])?)?;
                [vec![datatype], self.list(object, |facet| self.facet(facet))?].concat()
            }
            _ => {
                let mut arguments = vec![Form::cardinality(self.text(object))?, property()?];
                arguments.extend(
                    self.optional(node, &[ON_CLASS, ON_DATA_RANGE])?.map(class).transpose()?,
                );
                arguments
            }
        }))
    }

    fn text(&self, node: Node) -> &str {
        if let Node::Literal(index) = node {
            self.graph.values[index as usize].text.trim()
        } else {
            ""
        }
    }

    fn facet(&self, node: Node) -> Result {
        let pair =
            self.about(node)?.iter().find(|pair| pair.0 != TYPE).ok_or("a facet here is empty")?;
        Ok(Word::List.of([Form::Name(pair.0), self.term(pair.1)?]))
    }

    pub fn rule(&self, node: Node) -> Result {
        let atoms = |side| self.list(self.needed(node, &[side])?, |atom| self.atom(atom));
        Ok(Word::Rule.of([Word::Body.of(atoms(BODY)?), Word::Head.of(atoms(HEAD)?)]))
    }

    fn atom(&self, node: Node) -> Result {
        let part = |predicate| self.needed(node, &[predicate]);
        let [first, second] = [ARGUMENT_1, ARGUMENT_2].map(|it| move || self.argument(part(it)?));
        let property = || self.property(part(PROPERTY_PREDICATE)?);
        if let Some(builtin) = self.optional(node, &[BUILTIN])? {
            let arguments = self.list(part(ARGUMENTS)?, |it| self.argument(it))?;
            return Ok(Word::BuiltInAtom.of([vec![self.term(builtin)?], arguments].concat()));
        }
        let Node::Name(kind) = part(TYPE)? else { return Err("an atom here has no type".into()) };
        Ok(match kind {
            CLASS_ATOM => Word::ClassAtom.of([self.class(part(CLASS_PREDICATE)?)?, first()?]),
            DATA_RANGE_ATOM => Word::DataRangeAtom.of([self.class(part(DATA_RANGE)?)?, first()?]),
            OBJECT_ATOM => Word::ObjectPropertyAtom.of([property()?, first()?, second()?]),
            DATA_ATOM => Word::DataPropertyAtom.of([property()?, first()?, second()?]),
            SAME_ATOM => Word::SameIndividualAtom.of([first()?, second()?]),
            DIFFERENT_ATOM => Word::DifferentIndividualsAtom.of([first()?, second()?]),
            _ => Word::Unknown.of([Form::Name(kind)]),
        })
    }

    fn argument(&self, node: Node) -> Result {
        let is_variable = self.about(node)?.contains(&(TYPE, Node::Name(VARIABLE)));
        self.term(node).map(|term| if is_variable { Word::Variable.of([term]) } else { term })
    }
}
