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

    /// The name counts too, since a slip at the start of UVL would leave a list of kb atoms.
    /// SXFM is known only to be refused by name.
    pub(in crate::syntax) fn of(content: &str, path: Option<&Path>) -> Option<Self> {
        match xml::root_name(content) {
            Some("featureModel" | "extendedFeatureModel" | "feature_model") => {
                Some(ModelFormat::FeatureIde)
            }
            Some(_) => None,
            None => {
                let is_named = path.is_some_and(is_named_as_uvl)
                    && detect::format(content, true) == Format::Kb;
                (is_named || uvl::starts(content)).then_some(ModelFormat::Uvl)
            }
        }
    }
}

fn is_named_as_uvl(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.ends_with(".uvl") || name.ends_with(".uvl.gz")
}
