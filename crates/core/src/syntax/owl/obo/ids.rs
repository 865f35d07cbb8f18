//! From OBO's identifiers to IRIs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::{Frame, FrameKind};
use crate::syntax::owl::model::Prefixes;
use crate::syntax::owl::vocabulary::OBO;

/// What the header and the relations of a file say about its identifiers.
pub(super) struct Ids {
    pub ontology: String,
    prefixes: Prefixes,
    /// `part_of` stands for the relation that its `xref` names.
    shorthands: FxHashMap<String, String>,
    /// The IRIs of the relations that only annotate.
    pub annotating: FxHashSet<String>,
    /// Those of the relations that hold of a class itself.
    pub class_level: FxHashSet<String>,
}

impl Ids {
    pub fn new(frames: &[Frame]) -> Self {
        let header = &frames[0];
        let mut prefixes = Prefixes::standard();
        for line in header.tagged("idspace") {
            if let [prefix, iri, ..] = &line.words()[..] {
                prefixes.declare(prefix, iri);
            }
        }
        let ontology = header.word("ontology").map_or("TEMP".into(), String::from);
        let (shorthands, annotating, class_level) = Default::default();
        let mut ids = Ids { ontology, prefixes, shorthands, annotating, class_level };
        let relations = frames.iter().filter(|frame| frame.kind == FrameKind::Typedef);
        let relations: Vec<_> = relations.filter_map(|it| Some((it.word("id")?, it))).collect();
        for (id, frame) in relations.iter().filter(|(id, _)| !id.contains(':')) {
            ids.shorthands.extend(longhand(frame).map(|long| (id.to_string(), long)));
        }
        for (id, frame) in &relations {
            let iri = ids.iri(id);
            ids.annotating.extend(frame.says("is_metadata_tag").then(|| iri.clone()));
            ids.class_level.extend(frame.says("is_class_level").then_some(iri));
        }
        ids
    }

    pub fn iri(&self, id: &str) -> String {
        let id = self.shorthands.get(id).map_or(id, String::as_str);
        match id.split_once(':') {
            Some((scheme, rest)) if rest.starts_with("//") || scheme == "urn" => id.to_owned(),
            Some((prefix, local)) => {
                self.prefixes.expand(id).unwrap_or_else(|| [OBO, prefix, "_", local].concat())
            }
            None if self.ontology.contains("://") => [&self.ontology, "#", id].concat(),
            None => [OBO, &self.ontology, "#", id].concat(),
        }
    }
}

/// The identifier that a relation refers to, by preference one of the shared relation ontologies.
fn longhand(relation: &Frame) -> Option<String> {
    let references = relation.tagged("xref").filter_map(|line| line.words().into_iter().next());
    let is_shared = |id: &str| id.starts_with("BFO:") || id.starts_with("RO:");
    references.filter(|id| id.contains(':')).min_by_key(|id| !is_shared(id)).map(String::from)
}
