//! What `tag` and `branch` share: listing, making and deleting names of one kind.

use std::io::Write;

use kbctl_store::Name;
use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Failure, Result};
use crate::show::{joined, snapshot};

#[derive(clap::Args)]
pub struct NamingArgs {
    /// The name to create; without one, all are listed
    name: Option<String>,
    /// The version to name [default: HEAD, or that of --at]
    #[arg(value_name = "REV")]
    revision: Option<String>,
    /// Delete the name instead; its versions stay until `kbctl gc`
    #[arg(short, long, requires = "name", conflicts_with = "revision")]
    delete: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Branch,
    Tag,
}

impl Kind {
    fn of(name: &Name) -> Self {
        if name.is_tag() { Kind::Tag } else { Kind::Branch }
    }
}

impl NamingArgs {
    pub fn run(self, kind: Kind, cx: &mut Context) -> Result {
        match &self.name {
            None => list(kind, cx)?,
            Some(name) if self.delete => announce("Deleted", &delete(kind, name, cx)?, cx)?,
            Some(name) => announce("Made", &make(kind, name, self.revision.as_deref(), cx)?, cx)?,
        }
        Ok(Exit::Done)
    }
}

fn list(kind: Kind, cx: &mut Context) -> Result<()> {
    let names = cx.names()?;
    let listed: Vec<&Name> = names.iter().filter(|name| Kind::of(name) == kind).collect();
    let width = listed.iter().map(|name| name.as_str().chars().count()).max().unwrap_or(0);
    for name in listed {
        let current = name == names.current();
        if cx.json {
            cx.out.json(&joined(snapshot::name_json(name), json!({"current": current})))?;
        } else {
            let mark = if current { '*' } else { ' ' };
            writeln!(cx.out, "{mark} {:width$}  {:.12}", name.as_str(), name.snapshot())?;
        }
    }
    Ok(())
}

fn make(kind: Kind, name: &str, revision: Option<&str>, cx: &mut Context) -> Result<Name> {
    let store = cx.store()?;
    let mut writer = cx.writer(&store)?;
    let target = store.resolve(revision.or(cx.at.as_deref()).unwrap_or("HEAD"))?;
    cx.change(|| match kind {
        Kind::Branch => writer.branch(name, &target),
        Kind::Tag => writer.tag(name, &target),
    })
}

fn delete(kind: Kind, name: &str, cx: &mut Context) -> Result<Name> {
    let mut writer = cx.writer(&cx.store()?)?;
    if let Some(other) = writer.names().get(name).filter(|found| Kind::of(found) != kind) {
        let kind = snapshot::kind(other);
        return Err(Failure::input(format!("`{name}` is a {kind}"))
            .hint(format!("`kbctl {kind} --delete {name}` deletes it")));
    }
    cx.change(|| writer.remove(name))
}

fn announce(verb: &str, name: &Name, cx: &mut Context) -> Result<()> {
    if cx.json {
        return Ok(cx.out.json(&snapshot::name_json(name))?);
    }
    let (kind, text) = (snapshot::kind(name), name.as_str());
    Ok(writeln!(cx.out, "{verb} {kind} {text} at {:.12}", name.snapshot())?)
}
