//! Names as typed in flags, and warnings about those that a knowledge base lacks.

use kbctl_core::{Formula, KnowledgeBase, Symbol};
use unicode_normalization::UnicodeNormalization;

use crate::console::Console;
use crate::failure::Result;

/// More unknown names than this are not worth a warning each.
const MOST_WARNINGS: usize = 10;

/// A name with or without quotes, as the readers would hold it.
pub fn typed(text: &str) -> String {
    let text = text.trim();
    let quoted = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    let unescaped = quoted.map(|inner| inner.replace("\\'", "'").replace("\\\\", "\\"));
    let straight = |c| match c {
        '‘'..='‛' => '\'',
        '“'..='‟' => '"',
        _ => c,
    };
    unescaped.as_deref().unwrap_or(text).nfc().map(straight).collect()
}

/// `name` in quotes, which [`typed`] takes off again.
pub fn quoted(name: &str) -> String {
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'"))
}

/// Whether `text` could be the start of an id.
pub fn is_id_prefix(text: &str) -> bool {
    const FEWEST_DIGITS: usize = 4;
    text.len() >= FEWEST_DIGITS && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// The names in a list. A comma in a name that starts with a quote does not end it.
pub fn split(list: &str) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    for piece in list.split(',') {
        match pieces.last_mut().filter(|last| is_open(last.trim())) {
            Some(last) => last.extend([",", piece]),
            None => pieces.push(piece.into()),
        }
    }
    pieces.iter().map(|piece| typed(piece)).filter(|name| !name.is_empty()).collect()
}

fn is_open(piece: &str) -> bool {
    piece.strip_prefix('\'').is_some_and(|rest| !rest.ends_with('\'') || rest.ends_with("\\'"))
}

/// Warns of the symbols in `formulas` that `kb` never mentions.
pub fn check_formulas(kb: &KnowledgeBase, formulas: &[Formula], console: &Console) -> Result<()> {
    let mut unknown: Vec<Symbol> = Vec::new();
    for formula in formulas {
        for symbol in kb.unknown_symbols(formula)? {
            if unknown.len() == MOST_WARNINGS {
                return Ok(());
            } else if !unknown.contains(&symbol) {
                console.warn(describe(&symbol, kb.nearest_symbol(symbol.name())?));
                unknown.push(symbol);
            }
        }
    }
    Ok(())
}

/// Warns of the `names` that no symbol of `kb` has.
pub fn check(
    kb: &KnowledgeBase,
    names: impl Iterator<Item = String>,
    console: &Console,
) -> Result<()> {
    let mut warnings = 0;
    for name in names {
        let nearest = kb.nearest_symbol(&name)?;
        if nearest.as_ref().is_none_or(|symbol| symbol.name() != name) {
            console.warn(never_mentioned(&name, nearest));
            warnings += 1;
        }
        if warnings == MOST_WARNINGS {
            break;
        }
    }
    Ok(())
}

/// How a symbol is used, in words.
pub fn usage(symbol: &Symbol) -> String {
    match (symbol.is_predicate(), symbol.arity()) {
        (true, 0) => "a proposition".into(),
        (false, 0) => "a constant".into(),
        (true, arity) => format!("a predicate of {}", crate::show::count(arity, "argument")),
        (false, arity) => format!("a function of {}", crate::show::count(arity, "argument")),
    }
}

fn describe(unknown: &Symbol, nearest: Option<Symbol>) -> String {
    match nearest {
        Some(known) if known.name() == unknown.name() && usage(&known) == usage(unknown) => {
            format!("the knowledge base has `{known}`, which is another constant than `{unknown}`")
        }
        Some(known) if known.name() == unknown.name() => {
            format!("the knowledge base has `{known}` as {}, not {}", usage(&known), usage(unknown))
        }
        _ => never_mentioned(&unknown.to_string(), nearest),
    }
}

fn never_mentioned(name: &str, nearest: Option<Symbol>) -> String {
    let guess = nearest.map(|symbol| format!("; did you mean `{symbol}`?")).unwrap_or_default();
    format!("the knowledge base never mentions `{name}`{guess}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_list_splits_at_commas_outside_quotes() {
        let names = super::split("a, Tow bar,'x, y',it's,'it\\'s',e\u{301},");
        assert_eq!(names, ["a", "Tow bar", "x, y", "it's", "it's", "\u{e9}"]);
        assert_eq!(super::typed("3’ end, “x”"), "3' end, \"x\"");
    }
}
