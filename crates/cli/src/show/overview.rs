//! An outline for a person: counts, what is impossible and certain, and the hierarchy as a tree.

use std::io::{self, Write};

use kbctl_core::{Clause, Hierarchy, Labels, Outline, OutlineKind, Status};

use super::outline::{atom, by_kind, census, clauses, statement};
use super::{grouped, plain, tree};

/// How many lines a list gets, and the tree, unless it was asked for.
const GLANCE: usize = 10;
const TREE_GLANCE: usize = 40;

/// How many atoms of a group a tree shows at a glance.
const NAMES: usize = 4;

pub struct Overview<'a> {
    pub outline: &'a Outline,
    pub hierarchy: &'a Hierarchy,
    /// The kinds that were asked for, which are shown in full.
    pub asked: &'a [OutlineKind],
    /// The most lines of any one list.
    pub cap: Option<usize>,
    pub labels: &'a Labels<'a>,
}

impl Overview<'_> {
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let summary = self.outline.summary();
        match summary.status() {
            Status::Inconsistent => return writeln!(out, "Inconsistent: everything follows."),
            status => writeln!(out, "The outline is {status}: {}.", census(by_kind(summary)))?,
        }
        let first_atom = |member: &Clause| atom(&member.literals()[0]);
        self.list(out, OutlineKind::Never, "Impossible", first_atom)?;
        self.list(out, OutlineKind::Always, "Certain", first_atom)?;
        self.implications(out)?;
        for (kind, title) in
            [(OutlineKind::Excludes, "Exclusions"), (OutlineKind::Either, "Alternatives")]
        {
            if self.asked.contains(&kind) {
                self.list(out, kind, title, statement)?;
            }
        }
        Ok(())
    }

    fn list(
        &self,
        out: &mut impl Write,
        kind: OutlineKind,
        title: &str,
        text: fn(&Clause) -> String,
    ) -> io::Result<()> {
        let members = self.outline.of_kinds(&[kind]);
        let lines = clauses(&members).map(|member| self.labels.show(text(&member)));
        self.section(out, (kind, GLANCE), title, lines, members.summary().members() as usize)
    }

    fn implications(&self, out: &mut impl Write) -> io::Result<()> {
        let kind = OutlineKind::Implies;
        let names = if self.asked.contains(&kind) { usize::MAX } else { NAMES };
        let tree = || tree::lines(self.hierarchy, names, self.labels);
        let title = "Hierarchy, each under what it implies";
        self.section(out, (kind, TREE_GLANCE), title, tree(), tree().count())?;
        let others = || self.hierarchy.implications().filter(|link| !link.is_inclusion());
        let lines = others().map(|link| self.labels.show(statement(link.clause())));
        let title = "Direct implications that move or drop arguments";
        self.section(out, (kind, GLANCE), title, lines, others().count())
    }

    /// The first of `total` lines about members of a kind: a `glance`, unless it was asked for.
    fn section(
        &self,
        out: &mut impl Write,
        (kind, glance): (OutlineKind, usize),
        title: &str,
        lines: impl Iterator<Item = String>,
        total: usize,
    ) -> io::Result<()> {
        if total == 0 {
            return Ok(());
        }
        let cap = self.cap.unwrap_or(usize::MAX);
        let (shown, flag) = match self.asked.contains(&kind) || cap <= glance {
            true => (cap, "--limit".into()),
            false => (glance, format!("--kind {kind}")),
        };
        writeln!(out, "\n{title}:")?;
        lines.take(shown).try_for_each(|line| writeln!(out, "  {}", plain(&line)))?;
        if total > shown {
            writeln!(out, "  ... and {} more, which {flag} shows", grouped(total - shown))?;
        }
        Ok(())
    }
}
