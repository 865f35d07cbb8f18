//! From the model's names and expressions to symbols and classes.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::classes::{Class, ClassId, Classes, NOTHING, Role, THING};
use super::data::{self, Space};
use super::rule::Refusal;
use crate::logic::{Cell, Kind, Symbol};
use crate::syntax::owl::Files;
use crate::syntax::owl::model::{Form, Name, Ontology, Place};
use crate::syntax::owl::vocabulary;
use crate::syntax::owl::word::Word;
use crate::syntax::{limits, names};

pub(super) type Result<T> = std::result::Result<T, Refusal>;

pub(super) struct Signature<'a> {
    pub ontology: &'a Ontology,
    pub classes: Classes,
    /// Of the axiom that is being read.
    pub place: Place,
    /// The datatypes and values so far whose spaces are known, with where each was first used.
    pub datatypes: BTreeMap<Symbol, (Space, Place)>,
    pub values: BTreeMap<Symbol, (Space, Place)>,
    /// Where a rule or key first spoke of named individuals.
    pub first_guard: Option<Place>,
    pub has_anonymous: bool,
    files: &'a Files<'a>,
    individuals: FxHashMap<Name, Symbol>,
    properties: FxHashMap<Name, Symbol>,
    /// By [`Name::index`].
    named_classes: Vec<Option<ClassId>>,
    file_hashes: FxHashMap<u32, [u8; 32]>,
}

impl<'a> Signature<'a> {
    pub fn new(ontology: &'a Ontology, files: &'a Files<'a>) -> Self {
        Signature {
            ontology,
            classes: Classes::new(),
            place: Place { file: 0, line: 1 },
            datatypes: BTreeMap::new(),
            values: BTreeMap::new(),
            first_guard: None,
            has_anonymous: false,
            files,
            individuals: FxHashMap::default(),
            properties: FxHashMap::default(),
            named_classes: vec![None; ontology.names.len()],
            file_hashes: FxHashMap::default(),
        }
    }

    /// The refusal of a form that is not what its place calls for.
    pub fn misfit(&self, form: &Form, expected: &str) -> Refusal {
        match form {
            Form::Apply(Word::Unknown, _) => {
                Refusal::Untranslatable("a construct outside OWL 2 DL")
            }
            Form::Apply(Word::DatatypeRestriction, _) => Refusal::Untranslatable("facets"),
            Form::Apply(Word::BuiltInAtom, _) => Refusal::Untranslatable("a built-in of SWRL"),
            _ => Refusal::Malformed(format!(
                "expected {expected}, found `{}`",
                super::shown(self.ontology, form)
            )),
        }
    }

    /// Every individual that has a name, in the order of the files.
    pub fn named_individuals(&mut self) -> Vec<Cell> {
        let is_one = |&name: &Name| {
            self.individuals.contains_key(&name)
                || self.ontology.is_declared(name, Word::NamedIndividual)
        };
        let names: Vec<Name> =
            (0..self.ontology.names.len() as u32).map(Name).filter(is_one).collect();
        names.into_iter().map(|name| Cell::Symbol(symbol(self.ontology, name, 0))).collect()
    }

    /// An individual or a value.
    pub fn constant(&mut self, form: &Form) -> Result<Symbol> {
        match form {
            Form::Name(name) => Ok(self
                .individuals
                .entry(*name)
                .or_insert_with(|| symbol(self.ontology, *name, 0))
                .clone()),
            Form::Anonymous(number) => {
                let content = self.files.text(self.place).content.as_bytes();
                let hash = self
                    .file_hashes
                    .entry(self.place.file)
                    .or_insert_with(|| blake3::hash(content).into());
                self.has_anonymous = true;
                Ok(Symbol::witness(hash, *number as usize + 1, 0))
            }
            Form::Literal(value) => {
                let unfit = Refusal::Untranslatable("a value that does not fit its datatype");
                let (symbol, space) = data::constant(value, self.ontology).ok_or(unfit)?;
                if let Some(space) = space {
                    self.values.entry(symbol.clone()).or_insert((space, self.place));
                }
                Ok(symbol)
            }
            _ => Err(self.misfit(form, "an individual or a value")),
        }
    }

    pub fn role(&mut self, form: &Form) -> Result<Role> {
        use vocabulary::*;
        Ok(match form {
            Form::Name(TOP_OBJECT_PROPERTY | TOP_DATA_PROPERTY) => Role::Constant(true),
            Form::Name(BOTTOM_OBJECT_PROPERTY | BOTTOM_DATA_PROPERTY) => Role::Constant(false),
            Form::Name(name) => Role::Named(
                self.properties
                    .entry(*name)
                    .or_insert_with(|| symbol(self.ontology, *name, 2))
                    .clone(),
            ),
            Form::Apply(Word::InverseOf, inner) if inner.len() == 1 => {
                self.role(&inner[0])?.inverse()
            }
            _ => return Err(self.misfit(form, "a property")),
        })
    }

    pub fn each<T>(
        &mut self,
        forms: &[Form],
        read: fn(&mut Self, &Form) -> Result<T>,
    ) -> Result<Vec<T>> {
        forms.iter().map(|form| read(self, form)).collect()
    }

    /// A class or a range of data.
    pub fn class(&mut self, form: &Form) -> Result<ClassId> {
        let (word, arguments) = match form {
            Form::Name(name) => return self.named_class(*name),
            Form::Apply(word, arguments) => (*word, &arguments[..]),
            _ => return Err(self.misfit(form, "a class")),
        };
        Ok(match (word, arguments) {
            (Word::IntersectionOf, all) => {
                self.each(all, Self::class).map(|all| self.classes.and(all))?
            }
            (Word::UnionOf, all) => self.each(all, Self::class).map(|all| self.classes.or(all))?,
            (Word::OneOf, all) => {
                self.each(all, Self::singleton).map(|all| self.classes.or(all))?
            }
            (Word::ComplementOf, [inner]) => {
                self.class(inner).map(|inner| self.classes.not(inner))?
            }
            (Word::HasSelf, [role]) => {
                self.role(role).map(|role| self.classes.intern(Class::HasSelf(role)))?
            }
            (Word::HasValue | Word::SomeValuesFrom | Word::AllValuesFrom, [role, filler]) => {
                let filler = if word == Word::HasValue {
                    self.singleton(filler)
                } else {
                    self.class(filler)
                };
                match (word, self.role(role)?) {
                    (Word::AllValuesFrom, role) => self.classes.only(role, filler?),
                    (_, role) => self.classes.at_least(1, role, filler?),
                }
            }
            (
                Word::MinCardinality | Word::MaxCardinality | Word::ExactCardinality,
                [Form::Cardinality(number), role, filler @ ..],
            ) if filler.len() <= 1 => self.counting(word, *number, role, filler.first())?,
            _ => return Err(self.misfit(form, "a class")),
        })
    }

    fn singleton(&mut self, form: &Form) -> Result<ClassId> {
        self.constant(form).map(|symbol| self.classes.intern(Class::One(symbol)))
    }

    fn counting(
        &mut self,
        word: Word,
        number: u64,
        role: &Form,
        filler: Option<&Form>,
    ) -> Result<ClassId> {
        let (role, filler) = (self.role(role)?, filler.map_or(Ok(THING), |it| self.class(it))?);
        if number > limits::CARDINALITY {
            return Err(Refusal::Untranslatable("a cardinality beyond the limit"));
        }
        let mut bounds = Vec::new();
        if word != Word::MaxCardinality {
            bounds.push(self.classes.at_least(number as usize, role.clone(), filler));
        }
        if word != Word::MinCardinality {
            bounds.push(self.classes.at_most(number as usize, role, filler));
        }
        Ok(self.classes.and(bounds))
    }

    pub fn named_class(&mut self, name: Name) -> Result<ClassId> {
        match (name, self.named_classes[name.index()]) {
            (_, Some(known)) => return Ok(known),
            (vocabulary::THING | vocabulary::LITERAL | vocabulary::RESOURCE, _) => {
                return Ok(THING);
            }
            (vocabulary::NOTHING, _) => return Ok(NOTHING),
            _ => {}
        }
        let symbol = symbol(self.ontology, name, 1);
        if symbol.name().starts_with("http://www.w3.org/") {
            let datatype = self.ontology.abbreviated(name);
            if data::is_patterned(&datatype) {
                return Err(Refusal::Untranslatable("a datatype that is defined by a pattern"));
            }
            self.datatypes
                .extend(Space::of(&datatype).map(|it| (symbol.clone(), (it, self.place))));
        }
        Ok(*self.named_classes[name.index()].insert(self.classes.intern(Class::Named(symbol))))
    }
}

/// A predicate, or without arguments a constant.
fn symbol(ontology: &Ontology, name: Name, arity: usize) -> Symbol {
    let iri = names::cleaned(ontology.names.get(name));
    let label = ontology.label(name).map(names::cleaned).filter(|it| !it.trim().is_empty());
    let kind = if arity == 0 { Kind::Function } else { Kind::Predicate };
    let bare = Symbol::new(&vocabulary::obo_id(&iri).unwrap_or(iri), arity, kind);
    Symbol::annotated(bare.name(), arity, kind, None, label.as_deref().or(bare.local_name()))
}
