//! Finding the file of an imported ontology: through a catalogue or beside the importing file,
//! and never over the network.

use std::path::{Path, PathBuf};

use quick_xml::events::Event;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::collector::Collector;
use crate::syntax::{Diagnostic, Result, decode, limits, xml};

const CATALOGUE: &str = "catalog-v001.xml";

/// Tried after the name in an IRI.
const ENDINGS: [&str; 9] = ["", ".gz", ".owl", ".obo", ".ofn", ".owx", ".ttl", ".rdf", ".nt"];

/// Where a catalogue puts each IRI.
type Catalogue = FxHashMap<String, PathBuf>;

pub(super) struct Imports {
    /// The files that have been read, in order.
    paths: Vec<PathBuf>,
    real_paths: FxHashSet<PathBuf>,
    /// By folder.
    catalogues: FxHashMap<PathBuf, Catalogue>,
}

impl Imports {
    /// Without a path, the text stands in the current folder.
    pub fn new(path: Option<&Path>) -> Self {
        let path = path.map(Path::to_owned).unwrap_or_default();
        let real_paths = path.canonicalize().into_iter().collect();
        Imports { paths: vec![path], real_paths, catalogues: FxHashMap::default() }
    }

    /// The next file to read, or `None` if `iri` leads to one that has been read. `error` makes a
    /// diagnostic that points at the import.
    pub fn find(
        &mut self,
        iri: &str,
        importer: u32,
        collector: &mut Collector,
        error: impl Fn(String) -> Diagnostic,
    ) -> Result<Option<PathBuf>> {
        let importer = self.paths[importer as usize].clone();
        let folders = [&self.paths[0], &importer].map(|file| file.with_file_name(""));
        let mut candidates = Vec::new();
        for folder in &folders {
            candidates.extend(self.catalogue(folder, collector)?.get(iri).cloned());
        }
        if candidates.is_empty() {
            candidates.extend(folders.iter().rev().flat_map(|folder| beside(folder, iri)));
        }
        // Only a regular file will do, and a namesake of the importer is not what it imports.
        let itself = importer.canonicalize().ok();
        let fits = |path: &PathBuf| path.is_file() && path.canonicalize().ok() != itself;
        let path = candidates.into_iter().find(fits).ok_or_else(|| {
            error(format!("cannot find the import `{iri}`")).with_hint(format!(
                "put it beside this file or name it in {CATALOGUE}; `--no-imports` leaves all imports out"
            ))
        })?;
        if !self.real_paths.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
            return Ok(None);
        } else if self.paths.len() > limits::INCLUDES {
            return Err(error(format!("this passes the limit of {} imports", limits::INCLUDES)));
        }
        self.paths.push(path.clone());
        Ok(Some(path))
    }

    fn catalogue(&mut self, folder: &Path, collector: &mut Collector) -> Result<&Catalogue> {
        let path = folder.join(CATALOGUE);
        if !self.catalogues.contains_key(folder) && path.is_file() {
            collector.add_include(&path);
            self.catalogues.insert(folder.to_owned(), read_catalogue(&path, collector)?);
        }
        Ok(self.catalogues.entry(folder.to_owned()).or_default())
    }
}

/// The files that the end of the IRI names, from the most of its path to the least.
fn beside(folder: &Path, iri: &str) -> Vec<PathBuf> {
    const MOST_FOLDERS: usize = 4;
    let path = unescaped(iri.trim_end_matches(['/', '#']));
    let is_plain = |part: &&str| !matches!(*part, "" | "." | "..") && !part.contains([':', '\\']);
    let mut parts: Vec<&str> = path.rsplit('/').take_while(is_plain).take(MOST_FOLDERS).collect();
    parts.reverse();
    let tails = (0..parts.len()).map(|first| parts[first..].join("/"));
    tails.flat_map(|tail| ENDINGS.map(|ending| folder.join(format!("{tail}{ending}")))).collect()
}

fn read_catalogue(path: &Path, collector: &mut Collector) -> Result<Catalogue> {
    let unreadable = |error| {
        Diagnostic::new(Some(&path.to_string_lossy()), &format!("cannot read the file: {error}"))
    };
    let text = decode::file(path, &mut collector.warnings, unreadable)?;
    let text = xml::without_entities(&text)?;
    let (mut events, mut catalogue) = (xml::Events::new(&text), Catalogue::default());
    loop {
        let at = events.position();
        match events.next()? {
            Event::Start(tag) if tag.local_name().as_ref() == b"uri" => {
                let value =
                    |key| xml::attribute(&tag, key).map_err(|it| text.diagnostic(at..at, it));
                if let Some((iri, place)) = value("name")?.zip(value("uri")?) {
                    let local = place.strip_prefix("file://").or(place.strip_prefix("file:"));
                    let file = path.with_file_name("").join(unescaped(local.unwrap_or(&place)));
                    catalogue.entry(iri).or_insert(file);
                }
            }
            Event::Eof => return Ok(catalogue),
            _ => {}
        }
    }
}

/// With each `%20` and the like as its character.
fn unescaped(iri: &str) -> String {
    let mut parts = iri.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        let code = part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(code.unwrap_or(b'%'));
        bytes.extend(&part.as_bytes()[if code.is_some() { 2 } else { 0 }..]);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
