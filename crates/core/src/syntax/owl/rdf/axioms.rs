//! The axioms that triples state, by the W3C's mapping from RDF graphs.
//!
//! That mapping wants every property declared, and real files leave some out. A triple with such
//! a property is a fact if it is about an individual, and an annotation if it is about a class, a
//! property, an axiom or the ontology.

use rustc_hash::FxHashSet;

use super::expressions::{Expressions, Result, constructor};
use super::graph::{Graph, Node, Triple};
use crate::syntax::owl::model::{Form, Name, Ontology, Place};
use crate::syntax::owl::vocabulary::*;
use crate::syntax::owl::word::Word;

/// Properties of these annotate, unless they are declared otherwise.
const ANNOTATING: [&str; 5] = [
    RDF,
    SWRL,
    "http://purl.org/dc/",
    "http://www.geneontology.org/formats/oboInOwl#",
    "http://swrl.stanford.edu/",
];

/// What else OWL and RDFS have that says nothing logical.
const REMARKS: [&str; 12] = [
    "comment",
    "seeAlso",
    "isDefinedBy",
    "member",
    "versionInfo",
    "deprecated",
    "priorVersion",
    "backwardCompatibleWith",
    "incompatibleWith",
    "annotatedSource",
    "annotatedProperty",
    "annotatedTarget",
];

/// The types of OWL and RDFS that say nothing logical, beside those that declare.
const MARKS: [&str; 5] =
    ["Restriction", "DataRange", "DeprecatedClass", "DeprecatedProperty", "Container"];

/// Adds all that the graph states to the ontology.
pub(in crate::syntax::owl) fn state(
    graph: Graph,
    ontology: &mut Ontology,
) -> std::result::Result<(), (Place, String)> {
    if graph.triples.is_empty() {
        return Ok(());
    }
    let mut schema = FxHashSet::default();
    graph.triples.iter().for_each(|triple| survey(&graph, triple, ontology, &mut schema));
    let nodes = Expressions::new(&graph, ontology.names.len());
    let mapping = Mapping { nodes, ontology, schema };
    let mut axioms = Vec::new();
    for triple in &graph.triples {
        let axiom = mapping.axiom(triple).map_err(|cause| (triple.place, cause))?;
        axioms.extend(axiom.map(|axiom| (axiom, triple.place)));
    }
    ontology.axioms.append(&mut axioms);
    Ok(())
}

/// Takes a declaration or a label, and notes in `schema` a node that is no individual.
fn survey(graph: &Graph, triple: &Triple, ontology: &mut Ontology, schema: &mut FxHashSet<Node>) {
    let entity = match (triple.subject, triple.predicate, triple.object) {
        (Node::Name(name), LABEL, Node::Literal(index)) => {
            return ontology.add_label(name, &graph.values[index as usize]);
        }
        (_, TYPE, Node::Name(NAMED_INDIVIDUAL)) => Word::NamedIndividual,
        (_, TYPE, Node::Name(CLASS | RDFS_CLASS | DATATYPE)) => Word::Class,
        (_, TYPE, Node::Name(OBJECT_PROPERTY)) => Word::ObjectProperty,
        (_, TYPE, Node::Name(DATATYPE_PROPERTY)) => Word::DataProperty,
        (_, TYPE, Node::Name(ANNOTATION_PROPERTY | ONTOLOGY_PROPERTY)) => Word::AnnotationProperty,
        (subject, TYPE, Node::Name(kind))
            if is_reserved(kind) && !matches!(kind, THING | NOTHING | RESOURCE) =>
        {
            return schema.extend([subject]);
        }
        (subject @ Node::Name(_), SUB_CLASS_OF | SUB_PROPERTY_OF, _) => {
            return schema.extend([subject]);
        }
        _ => return,
    };
    if let Node::Name(name) = triple.subject {
        ontology.declare(name, entity);
    }
}

struct Mapping<'a> {
    nodes: Expressions<'a>,
    ontology: &'a Ontology,
    /// Nodes that are no individuals, beside those that are declared as something else.
    schema: FxHashSet<Node>,
}

impl Mapping<'_> {
    fn axiom(&self, triple: &Triple) -> Result<Option<Form>> {
        let (&Triple { subject, predicate, object, .. }, nodes) = (triple, &self.nodes);
        let (class, property) = (|it| nodes.class(it), |it| nodes.property(it));
        let classes = |word: Word| Ok(word.of([class(subject)?, class(object)?]));
        let properties = |word: Word| Ok(word.of([property(subject)?, property(object)?]));
        let terms = |word: Word| Ok(word.of([nodes.term(subject)?, nodes.term(object)?]));
        let axiom: Result = match predicate {
            TYPE => return self.typed(subject, object),
            SUB_PROPERTY_OF | EQUIVALENT_PROPERTY
                if self.annotates(subject) || self.annotates(object) =>
            {
                return Ok(None);
            }
            DOMAIN | RANGE if self.annotates(subject) => return Ok(None),
            INVERSE_OF if self.is_inverse_expression(subject, object) => return Ok(None),
            SUB_CLASS_OF => classes(Word::SubClassOf),
            EQUIVALENT_CLASS => classes(Word::EquivalentClasses),
            DISJOINT_WITH => classes(Word::DisjointClasses),
            DISJOINT_UNION_OF => {
                Ok(Word::DisjointUnion
                    .of([vec![class(subject)?], nodes.list(object, class)?].concat()))
            }
            HAS_KEY => Ok(self.ontology.key(vec![class(subject)?], nodes.list(object, property)?)),
            SUB_PROPERTY_OF => properties(Word::SubPropertyOf),
            EQUIVALENT_PROPERTY => properties(Word::EquivalentProperties),
            PROPERTY_DISJOINT_WITH => properties(Word::DisjointProperties),
            INVERSE_OF => properties(Word::InverseProperties),
            PROPERTY_CHAIN_AXIOM => {
                let chain = Word::PropertyChain.of(nodes.list(object, property)?);
                Ok(Word::SubPropertyOf.of([chain, property(subject)?]))
            }
            DOMAIN => Ok(Word::PropertyDomain.of([property(subject)?, class(object)?])),
            RANGE => Ok(Word::PropertyRange.of([property(subject)?, class(object)?])),
            SAME_AS => terms(Word::SameIndividual),
            DIFFERENT_FROM => terms(Word::DifferentIndividuals),
            // OWL 1 describes a named class as it does a blank one.
            _ if matches!(subject, Node::Name(_)) && constructor(predicate).is_some() => {
                let described = nodes.described(subject, predicate, object, 0)?;
                Ok(Word::EquivalentClasses.of([class(subject)?, described]))
            }
            BOTTOM_OBJECT_PROPERTY | BOTTOM_DATA_PROPERTY => {
                self.fact(Word::PropertyAssertion, triple)
            }
            _ if is_reserved(predicate) => return Ok(None),
            _ => return self.word_for_fact(triple).map(|word| self.fact(word, triple)).transpose(),
        };
        axiom.map(Some)
    }

    fn is_inverse_expression(&self, subject: Node, object: Node) -> bool {
        matches!(subject, Node::Blank(_))
            && self.nodes.subjects.objects(subject, INVERSE_OF).next() == Some(object)
    }

    fn typed(&self, subject: Node, kind: Node) -> Result<Option<Form>> {
        let nodes = &self.nodes;
        let part = |predicates: &[Name]| nodes.needed(subject, predicates);
        let members = || part(&[MEMBERS, DISTINCT_MEMBERS]);
        let assertion = |word: Word| Ok(Some(word.of([nodes.class(kind)?, nodes.term(subject)?])));
        let Node::Name(name) = kind else { return assertion(Word::ClassAssertion) };
        if let Some(word) = characteristic(name) {
            return Ok((!self.annotates(subject)).then_some(word.of([nodes.property(subject)?])));
        }
        Ok(Some(match name {
            ALL_DISJOINT_CLASSES => {
                Word::DisjointClasses.of(nodes.list(members()?, |it| nodes.class(it))?)
            }
            ALL_DISJOINT_PROPERTIES => {
                Word::DisjointProperties.of(nodes.list(members()?, |it| nodes.property(it))?)
            }
            ALL_DIFFERENT => {
                Word::DifferentIndividuals.of(nodes.list(members()?, |it| nodes.term(it))?)
            }
            NEGATIVE_ASSERTION => Word::NegativePropertyAssertion.of([
                nodes.property(part(&[ASSERTION_PROPERTY])?)?,
                nodes.term(part(&[SOURCE_INDIVIDUAL])?)?,
                nodes.term(part(&[TARGET_INDIVIDUAL, TARGET_VALUE])?)?,
            ]),
            IMP => nodes.rule(subject)?,
            THING | NOTHING => return assertion(Word::ClassAssertion),
            _ if is_reserved(name) => return Ok(None),
            _ => match self.ontology.names.get(name) {
                iri if iri.starts_with(RDF) || iri.starts_with(SWRL) => return Ok(None),
                iri => match built_in(iri) {
                    Some(local) if MARKS.contains(&local) => return Ok(None),
                    Some(_) => return assertion(Word::Unknown),
                    None => return assertion(Word::ClassAssertion),
                },
            },
        }))
    }

    fn fact(&self, word: Word, triple: &Triple) -> Result {
        let [subject, object] = [triple.subject, triple.object].map(|node| self.nodes.term(node));
        Ok(word.of([Form::Name(triple.predicate), subject?, object?]))
    }

    /// What a triple is whose predicate has no constant. `None` if it only annotates.
    fn word_for_fact(&self, triple: &Triple) -> Option<Word> {
        let iri = self.ontology.names.get(triple.predicate);
        let is_facet = iri.starts_with(XSD);
        if self.is_logical(triple.predicate) {
            Some(Word::PropertyAssertion).filter(|_| !self.is_remark_on_axioms(triple.subject))
        } else if is_facet || self.annotates(Node::Name(triple.predicate)) {
            None
        } else if built_in(iri).is_some() {
            Some(Word::Unknown)
        } else {
            self.is_individual(triple.subject).then_some(Word::PropertyAssertion)
        }
    }

    fn is_logical(&self, property: Name) -> bool {
        [Word::ObjectProperty, Word::DataProperty]
            .iter()
            .any(|&it| self.ontology.is_declared(property, it))
    }

    fn annotates(&self, property: Node) -> bool {
        let Node::Name(name) = property else { return false };
        let iri = self.ontology.names.get(name);
        let is_known = || {
            name == LABEL
                || built_in(iri).is_some_and(|local| REMARKS.contains(&local))
                || ANNOTATING.iter().any(|namespace| iri.starts_with(namespace))
        };
        !self.is_logical(name)
            && (self.ontology.is_declared(name, Word::AnnotationProperty) || is_known())
    }

    /// Whether the node stands for the ontology, an axiom or an annotation.
    fn is_remark_on_axioms(&self, node: Node) -> bool {
        match node {
            Node::Name(name) => {
                self.ontology.titles.contains(&name)
                    && !self.ontology.is_declared(name, Word::NamedIndividual)
            }
            _ => self.schema.contains(&node),
        }
    }

    fn is_individual(&self, node: Node) -> bool {
        let is =
            |entity| matches!(node, Node::Name(name) if self.ontology.is_declared(name, entity));
        let others =
            [Word::Class, Word::ObjectProperty, Word::DataProperty, Word::AnnotationProperty];
        is(Word::NamedIndividual) || !(self.schema.contains(&node) || others.into_iter().any(is))
    }
}

/// The local name of an IRI of OWL or RDFS.
fn built_in(iri: &str) -> Option<&str> {
    iri.strip_prefix(OWL).or_else(|| iri.strip_prefix(RDFS))
}

fn characteristic(kind: Name) -> Option<Word> {
    Some(match kind {
        FUNCTIONAL => Word::FunctionalProperty,
        INVERSE_FUNCTIONAL => Word::InverseFunctionalProperty,
        REFLEXIVE => Word::ReflexiveProperty,
        IRREFLEXIVE => Word::IrreflexiveProperty,
        SYMMETRIC => Word::SymmetricProperty,
        ASYMMETRIC => Word::AsymmetricProperty,
        TRANSITIVE => Word::TransitiveProperty,
        _ => return None,
    })
}
