//! Telling a feature model from its start.

use std::path::Path;

use super::uvl;
use crate::syntax::slips::Warnings;
use crate::syntax::{Diagnostic, Format, decode, detect, xml};

/// A way of writing a feature model. These are read, and never written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ModelFormat {
    /// The Universal Variability Language.
    Uvl,
    /// FeatureIDE's `model.xml`.
    FeatureIde,
}

impl ModelFormat {
    /// The format of a file, if it can be read and holds a feature model.
    pub fn of_file(path: &Path) -> Option<Self> {
        let unreadable = |_| Diagnostic::new(None, "");
        let text = decode::file(path, &mut Warnings::default(), unreadable).ok()?;
        ModelFormat::of(&text.content, Some(path))
    }

    /// The name counts too, since a slip at the start of UVL would leave a list of kb atoms,
    /// and a list of kb atoms may start with `features`.
    /// SXFM is known only to be refused by name.
    pub(in crate::syntax) fn of(content: &str, path: Option<&Path>) -> Option<Self> {
        match xml::root_name(content) {
            Some("featureModel" | "extendedFeatureModel" | "feature_model") => {
                Some(ModelFormat::FeatureIde)
            }
            Some(_) => None,
            None => {
                let is_named = |extension| path.is_some_and(|path| has_extension(path, extension));
                let is_uvl = is_named(".uvl") && detect::format(content, true) == Format::Kb
                    || !is_named(".kb") && uvl::starts(content);
                is_uvl.then_some(ModelFormat::Uvl)
            }
        }
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.strip_suffix(".gz").unwrap_or(&name).ends_with(extension)
}
