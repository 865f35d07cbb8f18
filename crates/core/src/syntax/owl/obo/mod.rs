//! OBO 1.2 and 1.4, by the translation to OWL that the format's specification gives.

mod ids;
mod lines;

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::functional;
use super::model::{Form, Name, Ontology, Place, Value};
use super::vocabulary::OBO;
use super::word::Word;
use crate::syntax::text::Text;
use crate::syntax::{Diagnostic, Result};
use ids::Ids;
use lines::{Frame, FrameKind, Line, Qualifiers};

pub(super) fn read(
    text: &Text,
    file: u32,
    ontology: &mut Ontology,
    notes: &mut Vec<Diagnostic>,
) -> Result<()> {
    let frames = lines::frames(text)?;
    let first = ontology.axioms.len();
    let mut reader = Obo { ontology, ids: Ids::new(&frames), file, definitions: BTreeMap::new() };
    reader.header(text, &frames[0])?;
    if frames[0].lines.iter().any(|line| line.tag.starts_with("treat-xrefs-as-")) {
        let cause = "the `treat-xrefs-as-…` lines make no axioms, as in a release in OWL";
        notes.push(Diagnostic::new(text.file.as_deref(), cause));
    }
    for frame in &frames[1..] {
        let id = frame.word("id");
        let id =
            id.ok_or_else(|| text.diagnostic_of_line(frame.start, "this frame has no `id`"))?;
        if let Some(second) = frame.tagged("id").nth(1) {
            let error = text.diagnostic_of_line(second.number, "this frame has an `id` already");
            return Err(error.with_hint("a line `[Term]` may be missing above"));
        }
        let subject = reader.name(&id);
        let annotates = reader.annotates(subject);
        for line in frame.lines.iter().filter(|line| !annotates || line.tag == "name") {
            let read = reader.line(frame.kind, subject, line);
            read.map_err(|cause| text.diagnostic_of_line(line.number, cause))?;
        }
    }
    reader.state_definitions();
    ontology.axioms[first..].sort_by_key(|(_, place)| *place);
    Ok(())
}

struct Obo<'a> {
    ontology: &'a mut Ontology,
    ids: Ids,
    file: u32,
    /// The operands of each class's intersection (true) or union, and the line of the first. They
    /// may come from several frames.
    definitions: BTreeMap<(Name, bool), (u32, Vec<Form>)>,
}

impl Obo<'_> {
    fn name(&mut self, id: &str) -> Name {
        self.ontology.names.intern(&self.ids.iri(id))
    }

    fn form(&mut self, id: &str) -> Form {
        Form::Name(self.name(id))
    }

    fn annotates(&self, relation: Name) -> bool {
        self.ids.annotating.contains(self.ontology.names.get(relation))
    }

    fn place(&self, line: u32) -> Place {
        Place { file: self.file, line }
    }

    fn header(&mut self, text: &Text, header: &Frame) -> Result<()> {
        for ending in ["owl", "obo"] {
            let title = self.ontology.names.intern(&format!("{OBO}{}.{ending}", self.ids.ontology));
            self.ontology.titles.insert(title);
        }
        for line in header.tagged("import") {
            self.ontology.imports.push((line.text().into_owned(), self.place(line.number)));
        }
        for line in header.tagged("owl-axioms") {
            let inner = Text { file: None, content: lines::unescaped(line.value) };
            let place = self.place(line.number);
            functional::read_placed(&inner, self.ontology, |_| place).map_err(|error| {
                text.diagnostic_of_line(line.number, format!("in these axioms: {}", error.cause()))
            })?;
        }
        Ok(())
    }

    fn line(&mut self, kind: FrameKind, subject: Name, line: &Line) -> Result<(), String> {
        let axiom = match (kind, line.tag) {
            (_, "name") => {
                self.ontology.add_label(subject, &Value::string(&line.text(), ""));
                None
            }
            (FrameKind::Term, _) => self.about_class(subject, line)?,
            (FrameKind::Typedef, _) => self.about_relation(Form::Name(subject), line)?,
            _ => self.about_instance(Form::Name(subject), line)?,
        };
        let place = self.place(line.number);
        self.ontology.axioms.extend(axiom.map(|axiom| (axiom, place)));
        Ok(())
    }

    /// The `N` identifiers that the line must have.
    fn operands<const N: usize>(&mut self, line: &Line) -> Result<[Form; N], String> {
        let words: [Cow<str>; N] = line.words().try_into().map_err(|_| {
            let wanted = if N == 1 { "one identifier" } else { "two identifiers" };
            format!("`{}` takes {wanted}", line.tag)
        })?;
        Ok(words.map(|id| self.form(&id)))
    }

    fn about_class(&mut self, class: Name, line: &Line) -> Result<Option<Form>, String> {
        let word = match line.tag {
            "is_a" | "relationship" => Word::SubClassOf,
            "equivalent_to" => Word::EquivalentClasses,
            "disjoint_from" => Word::DisjointClasses,
            "intersection_of" => Word::IntersectionOf,
            "union_of" => Word::UnionOf,
            _ => return Ok(None),
        };
        let qualifiers = line.qualifiers()?;
        let other = if line.tag == "relationship"
            || (word == Word::IntersectionOf && line.words().len() > 1)
        {
            match self.operands(line)? {
                [Form::Name(relation), _]
                    if word == Word::SubClassOf && self.annotates(relation) =>
                {
                    return Ok(None);
                }
                [relation, filler] => self.restriction(relation, filler, &qualifiers)?,
            }
        } else {
            let [other] = self.operands(line)?;
            other
        };
        if matches!(word, Word::IntersectionOf | Word::UnionOf) {
            let definition = self.definitions.entry((class, word == Word::IntersectionOf));
            definition.or_insert((line.number, Vec::new())).1.push(other);
            return Ok(None);
        }
        Ok(Some(word.of([self.narrowed(Form::Name(class), &qualifiers)?, other])))
    }

    /// The part of a class that a line is about: all of it, unless it is a general inclusion.
    fn narrowed(&mut self, class: Form, qualifiers: &Qualifiers) -> Result<Form, String> {
        match (qualifiers.get("gci_relation"), qualifiers.get("gci_filler")) {
            (None, None) => Ok(class),
            (Some(relation), Some(filler)) => {
                let context = Word::SomeValuesFrom.of([self.form(relation), self.form(filler)]);
                Ok(Word::IntersectionOf.of([class, context]))
            }
            _ => Err("`gci_relation` and `gci_filler` go together".to_owned()),
        }
    }

    fn restriction(
        &self,
        relation: Form,
        filler: Form,
        qualifiers: &Qualifiers,
    ) -> Result<Form, String> {
        let pair = [relation, filler];
        let mut parts = Vec::new();
        for (key, word) in [
            ("cardinality", Word::ExactCardinality),
            ("minCardinality", Word::MinCardinality),
            ("maxCardinality", Word::MaxCardinality),
        ] {
            if let Some(number) = qualifiers.get(key) {
                parts.push(word.of([&[Form::cardinality(number)?], &pair[..]].concat()));
            }
        }
        for (key, word) in [("all_some", Word::SomeValuesFrom), ("all_only", Word::AllValuesFrom)] {
            parts.extend((qualifiers.get(key) == Some("true")).then(|| word.of(pair.clone())));
        }
        let is_class_level = |it| self.ids.class_level.contains(self.ontology.names.get(it));
        Ok(match pair[0] {
            _ if !parts.is_empty() => Word::IntersectionOf.of(parts),
            Form::Name(relation) if is_class_level(relation) => Word::HasValue.of(pair),
            _ => Word::SomeValuesFrom.of(pair),
        })
    }

    fn about_relation(&mut self, relation: Form, line: &Line) -> Result<Option<Form>, String> {
        let word = match line.tag {
            "is_a" => Word::SubPropertyOf,
            "domain" => Word::PropertyDomain,
            "range" => Word::PropertyRange,
            "inverse_of" => Word::InverseProperties,
            "equivalent_to" => Word::EquivalentProperties,
            "disjoint_from" => Word::DisjointProperties,
            "transitive_over" => {
                let [next] = self.operands(line)?;
                let chain = Word::PropertyChain.of([relation.clone(), next]);
                return Ok(Some(Word::SubPropertyOf.of([chain, relation])));
            }
            "holds_over_chain" | "equivalent_to_chain" => {
                let chain = Word::PropertyChain.of(self.operands::<2>(line)?);
                return Ok(Some(Word::SubPropertyOf.of([chain, relation])));
            }
            _ => return Ok(characteristic(line)?.map(|word| word.of([relation]))),
        };
        let [other] = self.operands(line)?;
        Ok(Some(word.of([relation, other])))
    }

    fn about_instance(&mut self, instance: Form, line: &Line) -> Result<Option<Form>, String> {
        Ok(match line.tag {
            "instance_of" => {
                let [class] = self.operands(line)?;
                Some(Word::ClassAssertion.of([class, instance]))
            }
            "relationship" => match self.operands(line)? {
                [Form::Name(relation), _] if self.annotates(relation) => None,
                [relation, other] => Some(Word::PropertyAssertion.of([relation, instance, other])),
            },
            _ => None,
        })
    }

    fn state_definitions(mut self) {
        for ((class, is_intersection), (line, operands)) in std::mem::take(&mut self.definitions) {
            let word = if is_intersection { Word::IntersectionOf } else { Word::UnionOf };
            // The format forbids a single operand, and it is seldom meant as an equivalence.
            let whole = if operands.len() > 1 { Word::EquivalentClasses } else { Word::Unknown };
            let place = self.place(line);
            self.ontology.axioms.push((whole.of([Form::Name(class), word.of(operands)]), place));
        }
    }
}

fn characteristic(line: &Line) -> Result<Option<Word>, String> {
    let word = match line.tag {
        "is_transitive" => Word::TransitiveProperty,
        "is_symmetric" => Word::SymmetricProperty,
        "is_asymmetric" => Word::AsymmetricProperty,
        "is_reflexive" => Word::ReflexiveProperty,
        "is_functional" => Word::FunctionalProperty,
        "is_inverse_functional" => Word::InverseFunctionalProperty,
        _ => return Ok(None),
    };
    match &line.words()[..] {
        [value] if value.eq_ignore_ascii_case("true") => Ok(Some(word)),
        [value] if value.eq_ignore_ascii_case("false") => Ok(None),
        _ => Err(format!("`{}` takes `true` or `false`", line.tag)),
    }
}
