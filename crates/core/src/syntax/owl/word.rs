//! The constructors of OWL 2, under the names of its functional syntax.
//!
//! Those for objects and for data translate alike, so both are one word here, without the
//! `Object` or `Data` in their names.

macro_rules! words {
    ($($word:ident $(= $($spelling:literal)|+)?,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Word {
            $($word,)*
            /// Brackets without a word, as around the properties of a key.
            List,
            /// What a syntax can write, but is none of OWL's constructs.
            Unknown,
        }

        impl Word {
            pub fn parse(text: &str) -> Option<Self> {
                $(if words!(@spells text $word $($($spelling)+)?) {
                    return Some(Word::$word);
                })*
                None
            }
        }
    };
    (@spells $text:ident $word:ident) => { $text == stringify!($word) };
    (@spells $text:ident $word:ident $($spelling:literal)+) => { matches!($text, $($spelling)|+) };
}

words! {
    Annotation,
    AnnotationAssertion,
    Declaration,
    Class,
    SubClassOf,
    SomeValuesFrom = "ObjectSomeValuesFrom" | "DataSomeValuesFrom",
    IntersectionOf = "ObjectIntersectionOf" | "DataIntersectionOf",
    UnionOf = "ObjectUnionOf" | "DataUnionOf",
    ComplementOf = "ObjectComplementOf" | "DataComplementOf",
    OneOf = "ObjectOneOf" | "DataOneOf",
    AllValuesFrom = "ObjectAllValuesFrom" | "DataAllValuesFrom",
    HasValue = "ObjectHasValue" | "DataHasValue",
    HasSelf = "ObjectHasSelf",
    MinCardinality = "ObjectMinCardinality" | "DataMinCardinality",
    MaxCardinality = "ObjectMaxCardinality" | "DataMaxCardinality",
    ExactCardinality = "ObjectExactCardinality" | "DataExactCardinality",
    DatatypeRestriction,
    InverseOf = "ObjectInverseOf",
    PropertyChain = "ObjectPropertyChain",

    EquivalentClasses = "EquivalentClasses" | "DatatypeDefinition",
    DisjointClasses,
    DisjointUnion,
    HasKey,

    SubPropertyOf = "SubObjectPropertyOf" | "SubDataPropertyOf",
    EquivalentProperties = "EquivalentObjectProperties" | "EquivalentDataProperties",
    DisjointProperties = "DisjointObjectProperties" | "DisjointDataProperties",
    InverseProperties = "InverseObjectProperties",
    PropertyDomain = "ObjectPropertyDomain" | "DataPropertyDomain",
    PropertyRange = "ObjectPropertyRange" | "DataPropertyRange",
    FunctionalProperty = "FunctionalObjectProperty" | "FunctionalDataProperty",
    InverseFunctionalProperty = "InverseFunctionalObjectProperty",
    ReflexiveProperty = "ReflexiveObjectProperty",
    IrreflexiveProperty = "IrreflexiveObjectProperty",
    SymmetricProperty = "SymmetricObjectProperty",
    AsymmetricProperty = "AsymmetricObjectProperty",
    TransitiveProperty = "TransitiveObjectProperty",

    SameIndividual,
    DifferentIndividuals,
    ClassAssertion,
    PropertyAssertion = "ObjectPropertyAssertion" | "DataPropertyAssertion",
    NegativePropertyAssertion = "NegativeObjectPropertyAssertion" | "NegativeDataPropertyAssertion",

    Rule = "DLSafeRule",
    Body,
    Head,
    Variable,
    ClassAtom,
    DataRangeAtom,
    ObjectPropertyAtom,
    DataPropertyAtom,
    SameIndividualAtom,
    DifferentIndividualsAtom,
    BuiltInAtom,

    Import,
    Datatype,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    NamedIndividual,
    AboutAnnotations =
        "SubAnnotationPropertyOf" | "AnnotationPropertyDomain" | "AnnotationPropertyRange",
}

impl Word {
    /// Whether it says what kind of thing a name stands for.
    pub fn is_entity(self) -> bool {
        use Word::*;
        matches!(
            self,
            Class | Datatype | ObjectProperty | DataProperty | AnnotationProperty | NamedIndividual
        )
    }
}
