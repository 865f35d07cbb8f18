//! Feature models: [`uvl`], and the XML of [`feature_ide`].
//!
//! Both hand their features, groups and constraints to one [`model`], which makes an axiom of each.
//! What an axiom is to the tree stands in its label, in the [`wording`] of a modeller, and so
//! lasts wherever axioms do.

mod cardinality;
mod detect;
mod feature_ide;
mod model;
mod repeats;
#[cfg(test)]
pub(crate) mod tests;
mod uvl;
mod wording;

use std::path::Path;

pub use detect::ModelFormat;
pub(crate) use wording::{Edge, Role};

use super::Result;
use super::collector::Collector;
use super::include::Includes;
use super::text::Text;
use model::Model;

pub(super) fn read(
    text: &Text,
    format: ModelFormat,
    path: Option<&Path>,
    follow_imports: bool,
    collector: &mut Collector,
) -> Result<()> {
    let mut model = Model::new(collector);
    match format {
        ModelFormat::Uvl => {
            let mut includes = follow_imports.then(|| Includes::new(path, text.content.len()));
            uvl::read(text, includes.as_mut(), &mut model)?
        }
        ModelFormat::FeatureIde => feature_ide::read(text, &mut model)?,
    }
    model.finish(text);
    Ok(())
}
