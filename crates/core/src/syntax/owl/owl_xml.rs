//! OWL/XML, which is the model with an element for each constructor.

use quick_xml::events::{BytesStart, Event};

use super::model::{Form, Name, Names, Ontology, Place, Prefixes, Value};
use super::vocabulary::PLAIN_LITERAL;
use super::word::Word;
use crate::syntax::diagnostic::clipped;
use crate::syntax::text::{Lines, Text};
use crate::syntax::xml::{Events, NEVER_CLOSED, attribute};
use crate::syntax::{Result, limits};

/// An element whose end has not been read.
struct Element<'a> {
    tag: BytesStart<'a>,
    start: usize,
    children: Vec<Form>,
    text: String,
}

pub(super) fn read(text: &Text, file: u32, ontology: &mut Ontology) -> Result<()> {
    let (prefixes, anonymous) = (Prefixes::standard(), Names::default());
    let mut builder = Builder { ontology, base: String::new(), prefixes, anonymous };
    let (mut events, mut lines) = (Events::new(text), Lines::new(&text.content));
    let mut open: Vec<Element> = Vec::new();
    let error = |at: usize| move |cause: String| text.diagnostic(at..at, cause);
    loop {
        let start = events.position();
        match (events.next()?, open.last_mut()) {
            (Event::Start(tag), parent) => {
                if parent.is_none() {
                    builder.start(&tag).map_err(error(start))?;
                }
                limits::check_expression_depth(open.len()).map_err(error(start))?;
                open.push(Element { tag, start, children: Vec::new(), text: String::new() });
            }
            (Event::Text(part), Some(element)) => {
                element.text += &part.unescape().map_err(|it| error(start)(it.to_string()))?
            }
            (Event::CData(part), Some(element)) => element.text += &String::from_utf8_lossy(&part),
            (Event::End(_), _) => {
                let Some(element) = open.pop().filter(|_| !open.is_empty()) else { continue };
                let start = element.start;
                match (builder.form(element).map_err(error(start))?, &mut open[..]) {
                    (None, _) => {}
                    (Some(form), [_, .., parent]) => parent.children.push(form),
                    (Some(form), _) => {
                        builder.ontology.state(form, Place { file, line: lines.at(start) })
                    }
                }
            }
            (Event::Eof, None) => return Ok(()),
            (Event::Eof, Some(element)) => {
                return Err(error(element.start)(NEVER_CLOSED.to_owned()));
            }
            _ => {}
        }
    }
}

struct Builder<'a> {
    ontology: &'a mut Ontology,
    base: String,
    prefixes: Prefixes,
    anonymous: Names,
}

impl Builder<'_> {
    fn start(&mut self, root: &BytesStart) -> Result<(), String> {
        let titles = [attribute(root, "ontologyIRI")?, attribute(root, "versionIRI")?];
        for title in titles.iter().flatten() {
            self.ontology.titles.insert(self.ontology.names.intern(title));
        }
        self.base = attribute(root, "base")?.or(titles[0].clone()).unwrap_or_default();
        Ok(())
    }

    /// `None` for what has no part in an axiom.
    fn form(&mut self, element: Element) -> Result<Option<Form>, String> {
        let Element { tag, mut children, text, .. } = element;
        let local = tag.local_name();
        let name = String::from_utf8_lossy(local.as_ref());
        let needed = |key| attribute(&tag, key)?.ok_or(format!("`{name}` lacks its `{key}`"));
        Ok(Some(match &*name {
            "Annotation" => return Ok(None),
            "Prefix" => {
                self.prefixes.declare(&needed("name")?, &needed("IRI")?);
                return Ok(None);
            }
            "IRI" => Form::Name(self.resolved(text.trim())),
            "AbbreviatedIRI" => Form::Name(self.expanded(text.trim())?),
            "Import" => Word::Import.of([Form::Name(self.ontology.names.intern(text.trim()))]),
            "AnonymousIndividual" => Form::Anonymous(self.anonymous.intern(&needed("nodeID")?).0),
            "Literal" => Form::Literal(Box::new(self.value(&tag, &text)?)),
            "FacetRestriction" => {
                children.insert(0, Form::Name(self.resolved(&needed("facet")?)));
                Word::List.of(children)
            }
            _ => match Word::parse(&name) {
                None => return Err(format!("`{}` is not an element of OWL 2", clipped(&name))),
                Some(Word::Declaration) => return Ok(None),
                Some(entity) if entity.is_entity() => {
                    // Every use of a name says what it is, and so does the work of a declaration.
                    let name = self.name(&tag)?;
                    self.ontology.declare(name, entity);
                    Form::Name(name)
                }
                Some(Word::HasKey) => self.key(children),
                Some(word) => {
                    match word {
                        Word::Variable | Word::BuiltInAtom => {
                            children.insert(0, Form::Name(self.name(&tag)?))
                        }
                        Word::MinCardinality | Word::MaxCardinality | Word::ExactCardinality => {
                            children.insert(0, Form::cardinality(&needed("cardinality")?)?)
                        }
                        _ => {}
                    }
                    word.of(children)
                }
            },
        }))
    }

    fn key(&self, mut children: Vec<Form>) -> Form {
        let properties = children.split_off(children.len().min(1));
        self.ontology.key(children, properties)
    }

    fn name(&mut self, tag: &BytesStart) -> Result<Name, String> {
        match attribute(tag, "IRI")? {
            Some(iri) => Ok(self.resolved(&iri)),
            None => {
                self.expanded(&attribute(tag, "abbreviatedIRI")?.ok_or("this lacks its `IRI`")?)
            }
        }
    }

    fn expanded(&mut self, short: &str) -> Result<Name, String> {
        let iri = self.prefixes.expand(short);
        let iri =
            iri.ok_or_else(|| format!("the prefix of `{}` is not declared", clipped(short)))?;
        Ok(self.ontology.names.intern(&iri))
    }

    /// Editors write whatever follows the base, even if it starts with a slash.
    fn resolved(&mut self, iri: &str) -> Name {
        let base = match iri.bytes().find(|byte| b":/#".contains(byte)) {
            Some(b':') => "",
            _ if iri.starts_with('#') => self.base.split('#').next().unwrap_or_default(),
            _ if iri.starts_with('/') || iri.is_empty() => &self.base,
            _ => self.base.trim_end_matches(|c| !"/#".contains(c)),
        };
        self.ontology.names.intern(&[base, iri].concat())
    }

    fn value(&mut self, tag: &BytesStart, text: &str) -> Result<Value, String> {
        let value = Value::string(text, &attribute(tag, "lang")?.unwrap_or_default());
        Ok(match attribute(tag, "datatypeIRI")?.map(|iri| self.resolved(&iri)) {
            Some(datatype) if datatype != PLAIN_LITERAL && value.language.is_empty() => {
                Value { datatype, ..value }
            }
            _ => value,
        })
    }
}
