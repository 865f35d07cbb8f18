//! A report, put together once and written as plain text or as Markdown.
//!
//! Whatever a user named is a [`Span::Name`], which neither form lets be more than text.

use std::io::{self, Write};

use super::{clipped, plain};

/// A remark goes under its row if beside it the line would be longer than this.
const LINE_WIDTH: usize = 100;

/// A name or formula is cut after this many characters.
const LONGEST: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum PageFormat {
    Text,
    Markdown,
}

pub enum Span {
    Words(String),
    Strong(String),
    Name(String),
}

pub fn words(text: impl ToString) -> Span {
    Span::Words(text.to_string())
}

pub fn name(text: impl ToString) -> Span {
    Span::Name(text.to_string())
}

/// An item of a list, with a remark.
pub struct Row {
    pub item: String,
    pub remark: Vec<Span>,
}

pub struct List {
    pub heading: String,
    /// What marks a row in plain text.
    pub sign: char,
    pub rows: Vec<Row>,
    /// What the rows leave out.
    pub rest: Option<String>,
}

pub enum Block {
    Line(Vec<Span>),
    List(List),
    /// A blank line, if there is something on both sides of it.
    Gap,
}

impl PageFormat {
    pub fn write(self, out: &mut impl Write, page: &[Block]) -> io::Result<()> {
        let (mut started, mut gap) = (false, self == PageFormat::Markdown);
        for block in page {
            let text = match (block, self) {
                (Block::Gap, _) => {
                    gap = true;
                    continue;
                }
                (Block::Line(spans), _) => self.line(spans) + "\n",
                (Block::List(list), PageFormat::Text) => text_list(list),
                (Block::List(list), PageFormat::Markdown) => markdown_list(list),
            };
            write!(out, "{}{text}", if started && gap { "\n" } else { "" })?;
            (started, gap) = (true, self == PageFormat::Markdown);
        }
        Ok(())
    }

    pub fn line(self, spans: &[Span]) -> String {
        let text = |span: &Span| match (span, self) {
            (Span::Name(name), _) => self.name(name),
            (Span::Strong(text), PageFormat::Markdown) => format!("**{text}**"),
            (Span::Words(text) | Span::Strong(text), _) => text.clone(),
        };
        spans.iter().map(text).collect()
    }

    fn name(self, name: &str) -> String {
        let name = plain(&clipped(name, LONGEST));
        if self == PageFormat::Markdown { code(&name) } else { name }
    }
}

fn text_list(List { heading, sign, rows, rest }: &List) -> String {
    let format = PageFormat::Text;
    if rows.is_empty() {
        return format!("{heading}.\n");
    }
    let width = |text: &str| text.chars().count();
    let rows: Vec<_> =
        rows.iter().map(|r| (format.name(&r.item), format.line(&r.remark))).collect();
    let remarked = || rows.iter().filter(|(_, remark)| !remark.is_empty());
    let column = remarked().map(|(item, _)| width(item)).max().unwrap_or(0);
    let beside = remarked().all(|(_, remark)| column + width(remark) + 6 <= LINE_WIDTH);
    let mut text = format!("{heading}:\n");
    for (item, remark) in &rows {
        text += &match beside || width(item) + width(remark) + 6 <= LINE_WIDTH {
            _ if remark.is_empty() => format!("  {sign} {item}\n"),
            true if beside => format!("  {sign} {item:column$}  {remark}\n"),
            true => format!("  {sign} {item}  {remark}\n"),
            false => format!("  {sign} {item}\n      {remark}\n"),
        };
    }
    text.extend(rest.iter().map(|rest| format!("    ... {rest}\n")));
    text
}

fn markdown_list(List { heading, rows, rest, .. }: &List) -> String {
    let format = PageFormat::Markdown;
    if rows.is_empty() {
        return format!("{heading}.\n");
    }
    let mut text = format!("**{heading}**\n\n");
    for Row { item, remark } in rows {
        text += format!("- {} {}", format.name(item), format.line(remark)).trim_end();
        text.push('\n');
    }
    text.extend(rest.iter().map(|rest| format!("- ... {rest}\n")));
    text
}

/// A code span, in which Markdown takes nothing for markup, a link or a mention.
fn code(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let padding = if longest_run > 0 || text.is_empty() { " " } else { "" };
    format!("{fence}{padding}{text}{padding}{fence}")
}
