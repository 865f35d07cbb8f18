//! Keeps every version of a compiled knowledge base.
