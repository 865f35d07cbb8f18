//! Ontologies: OBO, and OWL 2 in five syntaxes.
//!
//! Every syntax is read into the one [`model`], which is OWL's own structure. A file and its
//! [`imports`] are all read before anything is [`translate`]d, since one file may declare or label
//! what another uses.

mod detect;
mod functional;
mod imports;
mod manchester;
mod model;
mod obo;
mod owl_xml;
mod rdf;
mod root;
#[cfg(test)]
mod tests;
mod translate;
mod vocabulary;
mod word;

use std::borrow::Cow;
use std::path::Path;

pub(super) use detect::Syntax;

use super::collector::Collector;
use super::text::Text;
use super::{Diagnostic, Result, decode, xml};
use imports::Imports;
use model::{Ontology, Place};
use root::Root;

/// The texts that have been read. A [`Place`] refers to one by its index.
struct Files<'a>(Vec<Text<'a>>);

impl Files<'_> {
    fn text(&self, place: Place) -> &Text<'_> {
        &self.0[place.file as usize]
    }

    fn diagnostic(&self, place: Place, cause: impl AsRef<str>) -> Diagnostic {
        self.text(place).diagnostic_of_line(place.line, cause)
    }
}

pub(super) fn read(
    text: &Text,
    syntax: Syntax,
    path: Option<&Path>,
    follow_imports: bool,
    collector: &mut Collector,
) -> Result<()> {
    let mut reading = Reading { ontology: Ontology::new(), graph: rdf::Graph::default() };
    reading.add(text, syntax, 0, collector)?;
    let mut files =
        Files(vec![Text { file: text.file.clone(), content: Cow::from(&*text.content) }]);
    if follow_imports {
        reading.add_imports(&mut files, Imports::new(path), collector)?;
    } else if let imports @ 1.. = reading.ontology.imports.len() {
        let cause = format!("left out {imports} import{}", if imports == 1 { "" } else { "s" });
        collector.notes.push(Diagnostic::new(text.file.as_deref(), &cause));
    }
    let Reading { mut ontology, graph } = reading;
    rdf::state(graph, &mut ontology).map_err(|(place, cause)| files.diagnostic(place, cause))?;
    translate::all(ontology, &files, collector)
}

/// What the files so far hold. Triples wait in the graph until all declarations are known.
struct Reading {
    ontology: Ontology,
    graph: rdf::Graph,
}

impl Reading {
    fn add(&mut self, text: &Text, syntax: Syntax, file: u32, into: &mut Collector) -> Result<()> {
        let Reading { ontology, graph } = self;
        match syntax {
            Syntax::Functional => functional::read(text, file, ontology),
            Syntax::Obo => obo::read(text, file, ontology, &mut into.notes),
            Syntax::Turtle => rdf::read_turtle(text, file, graph, ontology),
            Syntax::Xml => {
                let plain = xml::without_entities(text)?;
                match root::of(&plain)? {
                    Root::Rdf => rdf::read_xml(&plain, file, graph, ontology),
                    Root::Ontology => owl_xml::read(&plain, file, ontology),
                }
            }
            Syntax::Manchester => {
                let error = Diagnostic::new(text.file.as_deref(), "Manchester syntax is not read");
                Err(error.with_hint("save the ontology in functional syntax, Turtle or RDF/XML"))
            }
        }
    }

    fn add_imports(
        &mut self,
        files: &mut Files,
        mut imports: Imports,
        collector: &mut Collector,
    ) -> Result<()> {
        let (mut next, mut bytes) = (0, files.0[0].content.len());
        while let Some((iri, place)) = self.ontology.imports.get(next).cloned() {
            next += 1;
            if self.ontology.is_called(&iri) {
                continue;
            }
            let error = |cause: String| files.diagnostic(place, cause);
            let Some(path) = imports.find(&iri, place.file, collector, error)? else { continue };
            let unreadable = |cause| error(format!("cannot import `{}`: {cause}", path.display()));
            let text = decode::file(&path, &mut collector.warnings, unreadable)?;
            bytes += text.content.len();
            decode::check_size(bytes).map_err(unreadable)?;
            let no_ontology = || error(format!("`{}` is not an ontology", path.display()));
            let syntax = Syntax::of(&text.content).ok_or_else(no_ontology)?;
            collector.add_include(&path);
            self.add(&text, syntax, files.0.len() as u32, collector)?;
            files.0.push(text);
        }
        Ok(())
    }
}
