//! From Turtle, N-Triples and RDF/XML to triples that know their lines.

use oxrdf::{NamedOrBlankNode, Term};
use oxrdfxml::RdfXmlParser;
use oxttl::{NTriplesParser, TurtleParser, TurtleSyntaxError};

use super::graph::{Graph, Node, Triple};
use crate::syntax::owl::model::{Name, Names, Ontology, Place, Value};
use crate::syntax::owl::vocabulary::{IMPORTS, ONTOLOGY, TYPE, VERSION_IRI};
use crate::syntax::text::{Lines, Text};
use crate::syntax::{Diagnostic, Result};

/// For the relative IRIs of a file that names no base. Its own path would give each copy and
/// each version other names.
const BASE: &str = "file:///ontology";

/// Bytes of Turtle without a triple, after which its lines are no longer fed one by one.
const PATIENCE: usize = 8 << 10;

pub(in crate::syntax::owl) fn read_turtle(
    text: &Text,
    file: u32,
    graph: &mut Graph,
    ontology: &mut Ontology,
) -> Result<()> {
    let before = (graph.triples.len(), ontology.imports.len());
    let mut sink = Sink { graph, ontology, blanks: Names::default(), file };
    if sink.add_n_triples(&text.content).is_none() {
        sink.graph.triples.truncate(before.0);
        sink.ontology.imports.truncate(before.1);
        sink.add_turtle(text)?;
    }
    sink.finish();
    Ok(())
}

pub(in crate::syntax::owl) fn read_xml(
    text: &Text,
    file: u32,
    graph: &mut Graph,
    ontology: &mut Ontology,
) -> Result<()> {
    let mut sink = Sink { graph, ontology, blanks: Names::default(), file };
    let parser = RdfXmlParser::new().lenient().with_base_iri(BASE).expect("the base is an IRI");
    let (mut parser, mut lines) = (parser.for_slice(&*text.content), Lines::new(&text.content));
    while let Some(triple) = parser.next() {
        let line = lines.at(parser.buffer_position() as usize);
        sink.add(
            &triple.map_err(|error| {
                text.diagnostic_of_line(line, clipped_message(&error.to_string()))
            })?,
            line,
        );
    }
    sink.finish();
    Ok(())
}

/// Takes the triples of one file.
struct Sink<'a> {
    graph: &'a mut Graph,
    ontology: &'a mut Ontology,
    blanks: Names,
    file: u32,
}

impl Sink<'_> {
    fn name(&mut self, iri: &str) -> Name {
        self.ontology.names.intern(iri)
    }

    fn blank(&mut self, label: &str) -> Node {
        Node::Blank(self.graph.blanks + self.blanks.intern(label).0)
    }

    /// `None` unless each line is a triple. The plainest lines then need no parser.
    fn add_n_triples(&mut self, text: &str) -> Option<()> {
        for (line, number) in text.lines().zip(1..) {
            if self.add_plain(line, number).is_none() {
                for triple in NTriplesParser::new().for_slice(line) {
                    self.add(&triple.ok()?, number);
                }
            }
        }
        Some(())
    }

    /// The parser is fed a line at a time, which tells the line of each triple.
    fn add_turtle(&mut self, text: &Text) -> Result<()> {
        let parser = TurtleParser::new().lenient().with_base_iri(BASE).expect("the base is an IRI");
        let (mut parser, mut lines) = (parser.low_level(), Lines::new(&text.content));
        let (mut fed, mut idle) = (0, 0usize);
        loop {
            // It starts an unfinished string anew each time, so a long one is fed in growing parts.
            let ahead = (fed + idle.saturating_sub(PATIENCE)).min(text.content.len());
            let rest = &text.content.as_bytes()[ahead..];
            let end = ahead + memchr::memchr(b'\n', rest).map_or(rest.len(), |at| at + 1);
            parser.extend_from_slice(&text.content.as_bytes()[fed..end]);
            (idle, fed) = (idle + end - fed, end);
            if fed == text.content.len() {
                parser.end();
            }
            let line = lines.at(end.saturating_sub(1));
            while let Some(triple) = parser.parse_next() {
                self.add(&triple.map_err(|error| refusal(text, &error))?, line);
                idle = 0;
            }
            if fed == text.content.len() {
                return Ok(());
            }
        }
    }

    fn add(&mut self, triple: &oxrdf::Triple, line: u32) {
        let subject = match &triple.subject {
            NamedOrBlankNode::NamedNode(node) => Node::Name(self.name(node.as_str())),
            NamedOrBlankNode::BlankNode(node) => self.blank(node.as_str()),
        };
        let object = match &triple.object {
            Term::NamedNode(node) => Node::Name(self.name(node.as_str())),
            Term::BlankNode(node) => self.blank(node.as_str()),
            Term::Literal(literal) => {
                let mut value =
                    Value::string(literal.value(), literal.language().unwrap_or_default());
                if value.language.is_empty() {
                    value.datatype = self.name(literal.datatype().as_str());
                }
                self.graph.values.push(value);
                Node::Literal(self.graph.values.len() as u32 - 1)
            }
        };
        let predicate = self.name(triple.predicate.as_str());
        self.push(subject, predicate, object, line);
    }

    /// Takes the line if it is three absolute IRIs or blank nodes and a period, each after one space.
    fn add_plain(&mut self, line: &str, number: u32) -> Option<()> {
        let terms = line.trim_ascii_end().strip_suffix(" .")?;
        let mut spaces = memchr::memchr_iter(b' ', terms.as_bytes());
        let (first, second, None) = (spaces.next()?, spaces.next()?, spaces.next()) else {
            return None;
        };
        let predicate = plain_iri(&terms[first + 1..second])?;
        let [subject, object] = [&terms[..first], &terms[second + 1..]]
            .map(|term| plain_iri(term).map(Ok).or_else(|| plain_label(term).map(Err)));
        let [subject, object] = [subject?, object?].map(|term| match term {
            Ok(iri) => Node::Name(self.name(iri)),
            Err(label) => self.blank(label),
        });
        let predicate = self.name(predicate);
        self.push(subject, predicate, object, number);
        Some(())
    }

    fn push(&mut self, subject: Node, predicate: Name, object: Node, line: u32) {
        let place = Place { file: self.file, line };
        match (subject, predicate, object) {
            (_, IMPORTS, Node::Name(iri)) => {
                self.ontology.imports.push((self.ontology.names.get(iri).to_owned(), place))
            }
            (Node::Name(title), TYPE, Node::Name(ONTOLOGY))
            | (_, VERSION_IRI, Node::Name(title)) => _ = self.ontology.titles.insert(title),
            _ => {}
        }
        self.graph.triples.push(Triple { subject, predicate, object, place });
    }

    fn finish(self) {
        self.graph.blanks += self.blanks.len() as u32;
    }
}

fn refusal(text: &Text, error: &TurtleSyntaxError) -> Diagnostic {
    let span = error.location();
    let [start, end] =
        [span.start, span.end].map(|it| text.content.floor_char_boundary(it.offset as usize));
    text.diagnostic(start..end.max(start), clipped_message(error.message()))
}

/// The parsers quote what they found, however long it is.
fn clipped_message(message: &str) -> &str {
    &message[..message.floor_char_boundary(200)]
}

fn plain_iri(term: &str) -> Option<&str> {
    let iri = term.strip_prefix('<')?.strip_suffix('>')?;
    let is_absolute = iri.starts_with("http://") || iri.starts_with("https://");
    (is_absolute && memchr::memchr3(b'\\', b'<', b'>', iri.as_bytes()).is_none()).then_some(iri)
}

fn plain_label(term: &str) -> Option<&str> {
    let label = term.strip_prefix("_:").filter(|label| !label.is_empty())?;
    label.bytes().fold(true, |all, byte| all & byte.is_ascii_alphanumeric()).then_some(label)
}
