//! OWL in RDF: [`parse`] fills one [`graph`] from all the files, and [`axioms`] maps it back to
//! the model, with [`expressions`] for what blank nodes describe.

mod axioms;
mod expressions;
mod graph;
mod parse;

pub(super) use axioms::state;
pub(super) use graph::Graph;
pub(super) use parse::{read_turtle, read_xml};
