//! An ontology as OWL's structural specification has it: axioms that are trees of constructors.

use std::fmt::Write;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::vocabulary::{self, LABEL, RESERVED, STRING};
use super::word::Word;
use crate::syntax::diagnostic::clipped;

/// An interned IRI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Name(pub u32);

impl Name {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Numbers texts by first occurrence.
#[derive(Default)]
pub(super) struct Names {
    joined: String,
    ends: Vec<usize>,
    table: HashTable<(u64, Name)>,
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        let hash = FxBuildHasher.hash_one(text.as_bytes());
        if let Some(&(_, name)) = self.table.find(hash, |it| it.0 == hash && self.get(it.1) == text)
        {
            return name;
        }
        let name = Name(self.ends.len() as u32);
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
        self.table.insert_unique(hash, (hash, name), |entry| entry.0);
        name
    }

    #[inline]
    pub fn get(&self, name: Name) -> &str {
        let start = name.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.joined[start..self.ends[name.index()]]
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Value {
    pub text: Box<str>,
    pub datatype: Name,
    /// Empty if it has none.
    pub language: Box<str>,
}

impl Value {
    pub fn string(text: &str, language: &str) -> Self {
        Value { text: text.into(), datatype: STRING, language: language.into() }
    }
}

/// An axiom, or a part of one. The readers bound its depth.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Form {
    Name(Name),
    /// An individual, by a number that holds within its file.
    Anonymous(u32),
    Literal(Box<Value>),
    Cardinality(u64),
    Apply(Word, Vec<Form>),
}

impl Form {
    pub fn cardinality(text: &str) -> Result<Form, String> {
        match text.trim().trim_start_matches('+') {
            digits if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                Ok(Form::Cardinality(digits.parse().unwrap_or(u64::MAX)))
            }
            _ => Err(format!("`{}` is not a cardinality", clipped(text))),
        }
    }
}

impl Word {
    pub fn of(self, arguments: impl Into<Vec<Form>>) -> Form {
        Form::Apply(self, arguments.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub file: u32,
    pub line: u32,
}

pub(super) struct Ontology {
    pub names: Names,
    /// The logical ones.
    pub axioms: Vec<(Form, Place)>,
    pub imports: Vec<(String, Place)>,
    /// The IRIs of the ontologies that have been read, and of their versions.
    pub titles: FxHashSet<Name>,
    /// By [`Name::index`], a bit for each kind of entity that it is declared to be.
    declared: Vec<u8>,
    /// With whether they are in another language than English.
    labels: FxHashMap<Name, (bool, Box<str>)>,
}

impl Ontology {
    pub fn new() -> Self {
        let mut names = Names::default();
        RESERVED.iter().for_each(|&(space, local)| _ = names.intern(&[space, local].concat()));
        let (axioms, imports, titles, declared, labels) = Default::default();
        Ontology { names, axioms, imports, titles, declared, labels }
    }

    /// Takes anything that may stand in an ontology.
    pub fn state(&mut self, form: Form, place: Place) {
        let Form::Apply(word, arguments) = &form else { return self.axioms.push((form, place)) };
        match (word, &arguments[..]) {
            (Word::Declaration, [Form::Apply(entity, name)]) if entity.is_entity() => {
                match name[..] {
                    [Form::Name(name)] => self.declare(name, *entity),
                    _ => self.axioms.push((form, place)),
                }
            }
            (Word::Import, &[Form::Name(iri)]) => {
                self.imports.push((self.names.get(iri).to_owned(), place))
            }
            (Word::AnnotationAssertion, [Form::Name(LABEL), Form::Name(of), Form::Literal(it)]) => {
                self.add_label(*of, it)
            }
            (Word::Annotation | Word::AnnotationAssertion | Word::AboutAnnotations, _) => {}
            _ => self.axioms.push((form, place)),
        }
    }

    pub fn declare(&mut self, name: Name, entity: Word) {
        self.declared.resize(self.declared.len().max(name.index() + 1), 0);
        self.declared[name.index()] |= bit(entity);
    }

    pub fn is_declared(&self, name: Name, entity: Word) -> bool {
        self.declared.get(name.index()).is_some_and(|bits| bits & bit(entity) != 0)
    }

    /// The key of the one `class`, with its properties parted by what they are declared to be.
    pub fn key(&self, mut class: Vec<Form>, properties: Vec<Form>) -> Form {
        let (data, objects): (Vec<_>, Vec<_>) = properties.into_iter().partition(
            |property| matches!(property, Form::Name(it) if self.is_declared(*it, Word::DataProperty)),
        );
        class.extend([Word::List.of(objects), Word::List.of(data)]);
        Word::HasKey.of(class)
    }

    pub fn is_called(&mut self, iri: &str) -> bool {
        self.titles.contains(&self.names.intern(iri))
    }

    /// Of several labels the least is kept, so that the order of a file does not matter.
    pub fn add_label(&mut self, name: Name, label: &Value) {
        let language = label.language.split('-').next().unwrap_or_default();
        let new = (!language.is_empty() && !language.eq_ignore_ascii_case("en"), label.text.trim());
        let is_better = self.labels.get(&name).is_none_or(|old| new < (old.0, &*old.1));
        if is_better && !new.1.is_empty() {
            self.labels.insert(name, (new.0, new.1.into()));
        }
    }

    /// One in another language than English counts only for a name that is just a code.
    pub fn label(&self, name: Name) -> Option<&str> {
        let (is_foreign, label) = self.labels.get(&name)?;
        let is_code = || self.names.get(name).ends_with(|c: char| c.is_ascii_digit());
        (!is_foreign || is_code()).then_some(label)
    }

    /// Much as functional syntax writes it.
    pub fn write(&self, out: &mut String, form: &Form) {
        let _ = match form {
            Form::Name(name) => out.write_str(&self.abbreviated(*name)),
            Form::Anonymous(number) => write!(out, "_:{number}"),
            Form::Cardinality(number) => write!(out, "{number}"),
            Form::Literal(value) if value.language.is_empty() => {
                write!(out, "\"{}\"^^{}", value.text, self.abbreviated(value.datatype))
            }
            Form::Literal(value) => write!(out, "\"{}\"@{}", value.text, value.language),
            Form::Apply(word, arguments) => {
                let _ = write!(out, "{word:?}(");
                for (index, argument) in arguments.iter().enumerate() {
                    out.push_str(if index > 0 { " " } else { "" });
                    self.write(out, argument);
                }
                out.write_str(")")
            }
        };
    }

    pub fn abbreviated(&self, name: Name) -> String {
        let iri = self.names.get(name);
        let short = |&(prefix, space)| Some(format!("{prefix}:{}", iri.strip_prefix(space)?));
        let known = vocabulary::PREFIXES.iter().find_map(short).or_else(|| vocabulary::obo_id(iri));
        known.unwrap_or_else(|| format!("<{iri}>"))
    }
}

fn bit(entity: Word) -> u8 {
    match entity {
        Word::Class | Word::Datatype => 1,
        Word::ObjectProperty => 2,
        Word::DataProperty => 4,
        Word::AnnotationProperty => 8,
        _ => 16,
    }
}

/// The prefixes of a file.
pub(super) struct Prefixes(FxHashMap<String, String>);

impl Prefixes {
    pub fn standard() -> Self {
        Prefixes(
            vocabulary::PREFIXES.iter().map(|&(name, iri)| (name.into(), iri.into())).collect(),
        )
    }

    pub fn declare(&mut self, prefix: &str, iri: &str) {
        self.0.insert(prefix.to_owned(), iri.to_owned());
    }

    /// The IRI of `prefix:local`, unless the prefix is unknown.
    pub fn expand(&self, short: &str) -> Option<String> {
        let (prefix, local) = short.split_once(':').unwrap_or(("", short));
        Some([self.0.get(prefix)?, local].concat())
    }
}
