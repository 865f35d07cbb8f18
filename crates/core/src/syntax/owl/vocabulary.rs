//! The IRIs that OWL, RDF and SWRL reserve. They are interned first, so each is a constant.

use super::model::Name;

pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
pub const OBO: &str = "http://purl.obolibrary.org/obo/";

/// The prefixes that need no declaration.
pub const PREFIXES: [(&str, &str); 4] = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];

macro_rules! reserved {
    ($($namespace:ident { $($constant:ident $local:literal)* })*) => {
        // Some are here only to be reserved.
        #[allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($($constant,)*)* }
        $($(#[allow(dead_code)] pub const $constant: Name = Name(Index::$constant as u32);)*)*

        /// Namespace and local name, in the order of the constants.
        pub const RESERVED: &[(&str, &str)] = &[$($(($namespace, $local),)*)*];
    };
}

reserved! {
    RDF {
        TYPE "type" FIRST "first" REST "rest" NIL "nil" PROPERTY "Property"
        PLAIN_LITERAL "PlainLiteral"
    }
    RDFS {
        SUB_CLASS_OF "subClassOf" SUB_PROPERTY_OF "subPropertyOf" DOMAIN "domain" RANGE "range"
        LABEL "label" LITERAL "Literal" RESOURCE "Resource" RDFS_CLASS "Class" DATATYPE "Datatype"
    }
    XSD { STRING "string" BOOLEAN "boolean" }
    OWL {
        THING "Thing" NOTHING "Nothing"
        TOP_OBJECT_PROPERTY "topObjectProperty" BOTTOM_OBJECT_PROPERTY "bottomObjectProperty"
        TOP_DATA_PROPERTY "topDataProperty" BOTTOM_DATA_PROPERTY "bottomDataProperty"

        ONTOLOGY "Ontology" IMPORTS "imports" VERSION_IRI "versionIRI"
        AXIOM "Axiom" ANNOTATION "Annotation" CLASS "Class" NAMED_INDIVIDUAL "NamedIndividual"
        OBJECT_PROPERTY "ObjectProperty" DATATYPE_PROPERTY "DatatypeProperty"
        ANNOTATION_PROPERTY "AnnotationProperty" ONTOLOGY_PROPERTY "OntologyProperty"

        INTERSECTION_OF "intersectionOf" UNION_OF "unionOf" COMPLEMENT_OF "complementOf"
        ONE_OF "oneOf" DATATYPE_COMPLEMENT_OF "datatypeComplementOf"
        ON_DATATYPE "onDatatype" WITH_RESTRICTIONS "withRestrictions"
        ON_PROPERTY "onProperty" ON_PROPERTIES "onProperties"
        ON_CLASS "onClass" ON_DATA_RANGE "onDataRange"
        SOME_VALUES_FROM "someValuesFrom" ALL_VALUES_FROM "allValuesFrom"
        HAS_VALUE "hasValue" HAS_SELF "hasSelf"
        MIN_CARDINALITY "minCardinality" MIN_QUALIFIED "minQualifiedCardinality"
        MAX_CARDINALITY "maxCardinality" MAX_QUALIFIED "maxQualifiedCardinality"
        CARDINALITY "cardinality" QUALIFIED "qualifiedCardinality"

        EQUIVALENT_CLASS "equivalentClass" DISJOINT_WITH "disjointWith"
        DISJOINT_UNION_OF "disjointUnionOf" HAS_KEY "hasKey"
        EQUIVALENT_PROPERTY "equivalentProperty" PROPERTY_DISJOINT_WITH "propertyDisjointWith"
        INVERSE_OF "inverseOf" PROPERTY_CHAIN_AXIOM "propertyChainAxiom"
        FUNCTIONAL "FunctionalProperty" INVERSE_FUNCTIONAL "InverseFunctionalProperty"
        REFLEXIVE "ReflexiveProperty" IRREFLEXIVE "IrreflexiveProperty"
        SYMMETRIC "SymmetricProperty" ASYMMETRIC "AsymmetricProperty"
        TRANSITIVE "TransitiveProperty"
        SAME_AS "sameAs" DIFFERENT_FROM "differentFrom"
        ALL_DIFFERENT "AllDifferent" ALL_DISJOINT_CLASSES "AllDisjointClasses"
        ALL_DISJOINT_PROPERTIES "AllDisjointProperties"
        MEMBERS "members" DISTINCT_MEMBERS "distinctMembers"
        NEGATIVE_ASSERTION "NegativePropertyAssertion" SOURCE_INDIVIDUAL "sourceIndividual"
        ASSERTION_PROPERTY "assertionProperty" TARGET_INDIVIDUAL "targetIndividual"
        TARGET_VALUE "targetValue"
    }
    SWRL {
        IMP "Imp" BODY "body" HEAD "head" VARIABLE "Variable"
        CLASS_ATOM "ClassAtom" DATA_RANGE_ATOM "DataRangeAtom"
        OBJECT_ATOM "IndividualPropertyAtom" DATA_ATOM "DatavaluedPropertyAtom"
        SAME_ATOM "SameIndividualAtom" DIFFERENT_ATOM "DifferentIndividualsAtom"
        CLASS_PREDICATE "classPredicate" PROPERTY_PREDICATE "propertyPredicate"
        DATA_RANGE "dataRange" BUILTIN "builtin"
        ARGUMENT_1 "argument1" ARGUMENT_2 "argument2" ARGUMENTS "arguments"
    }
}

/// Whether one of the constants above stands for it.
pub fn is_reserved(name: Name) -> bool {
    name.index() < RESERVED.len()
}

/// `SO:0000704` for the OBO Foundry's IRI of that class, so that all syntaxes agree on its name.
pub fn obo_id(iri: &str) -> Option<String> {
    let (prefix, rest) = iri.strip_prefix(OBO)?.split_once('_')?;
    let is_prefix = !prefix.is_empty() && prefix.bytes().all(|byte| byte.is_ascii_alphanumeric());
    (is_prefix && !rest.is_empty() && !rest.contains(['/', '#']))
        .then(|| [prefix, ":", rest].concat())
}
