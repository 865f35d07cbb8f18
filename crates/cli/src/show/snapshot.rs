//! A snapshot's place in the history: its id, time, names and message.

use kbctl_core::Summary;
use kbctl_store::{Name, Names, Snapshot};
use serde_json::{Value, json};

use super::{joined, plain, summary, texts};

/// Its id, with `summary`.
pub fn brief_json(snapshot: &Snapshot, summary: &Summary) -> Value {
    joined(json!({"snapshot": snapshot.id().to_string()}), summary::json(summary))
}

pub fn json(snapshot: &Snapshot, summary: &Summary, names: &Names) -> Value {
    let of_kind =
        |tag| texts(naming(snapshot, names).filter(|n| n.is_tag() == tag).map(Name::as_str));
    let facts = json!({
        "parents": texts(snapshot.parents()),
        "time": time(snapshot),
        "message": snapshot.message(),
        "branches": of_kind(false),
        "tags": of_kind(true),
    });
    joined(brief_json(snapshot, summary), facts)
}

pub fn name_json(name: &Name) -> Value {
    json!({"name": name.as_str(), "kind": kind(name), "snapshot": name.snapshot().to_string()})
}

pub fn kind(name: &Name) -> &'static str {
    if name.is_tag() { "tag" } else { "branch" }
}

/// "3f9a0c41d2be: complete, 2 axioms, 3 primes".
pub fn line(snapshot: &Snapshot, summary: &Summary) -> String {
    format!("{:.12}: {}", snapshot.id(), summary::line(summary))
}

/// In UTC, as RFC 3339 has it.
pub fn time(snapshot: &Snapshot) -> String {
    humantime::format_rfc3339_seconds(snapshot.time()).to_string()
}

/// The first line of its message.
pub fn subject(snapshot: &Snapshot) -> String {
    plain(snapshot.message().lines().next().unwrap_or_default())
}

/// "  (HEAD -> main, tag: v1)", or nothing if it has no name.
pub fn decoration(snapshot: &Snapshot, names: &Names) -> String {
    let decorate = |name: &Name| match name.as_str() {
        text if name.is_tag() => format!("tag: {text}"),
        text if name == names.current() => format!("HEAD -> {text}"),
        text => text.into(),
    };
    let all: Vec<String> = naming(snapshot, names).map(decorate).collect();
    if all.is_empty() { String::new() } else { format!("  ({})", all.join(", ")) }
}

fn naming<'a>(snapshot: &Snapshot, names: &'a Names) -> impl Iterator<Item = &'a Name> {
    let id = snapshot.id();
    names.iter().filter(move |name| name.snapshot() == id)
}
