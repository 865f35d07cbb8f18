//! What a name may look like, and how any other text is quoted.
//!
//! The lexer and the printers share these rules, which is why what is printed reads back.

use std::borrow::Cow;

const IN_ASCII_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

#[inline]
pub(super) fn ascii_word_length(bytes: &[u8]) -> usize {
    bytes.iter().position(|&byte| !IN_ASCII_WORD[usize::from(byte)]).unwrap_or(bytes.len())
}

pub(super) fn starts_word(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

pub(super) fn continues_word(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

#[inline]
pub(super) fn is_ascii_word(name: &str) -> bool {
    ascii_word_length(name.as_bytes()) == name.len()
}

/// Whether kb reads it as one name without quotes.
#[inline]
pub(super) fn is_word(name: &str) -> bool {
    name.starts_with(starts_word) && (is_ascii_word(name) || name.chars().all(continues_word))
}

/// Whether a word among arguments is a variable even though no quantifier binds it.
#[inline]
pub(crate) fn is_variable(word: &str) -> bool {
    word.starts_with(|first: char| first == '_' || first.is_uppercase())
}

pub(super) fn is_textbook_variable(word: &str) -> bool {
    matches!(word.as_bytes(), [b'u'..=b'z'])
}

/// Whether a TPTP statement can start with it, followed by a formula.
pub(super) fn is_tptp_language(word: &str) -> bool {
    matches!(word, "cnf" | "fof" | "tff" | "thf" | "tcf" | "tpi")
}

/// Whether a file that starts with it may be taken for TPTP.
pub(super) fn starts_tptp(word: &str) -> bool {
    word == "include" || is_tptp_language(word)
}

/// The keyboard's quote for a typographic one; any other character stays.
pub(super) fn straight(c: char) -> char {
    match c {
        '‘' | '’' | '‚' | '‛' => '\'',
        '“' | '”' | '„' | '‟' => '"',
        _ => c,
    }
}

/// The name in a quoted token. `None` if it holds a control character.
pub(super) fn unquoted(token: &str) -> Option<Cow<'_, str>> {
    let mut inside = token.chars();
    let quote = inside.next()?;
    inside.next_back();
    let is_plain = |byte| matches!(byte, b' '..=b'~') && byte != b'\\' && char::from(byte) != quote;
    if inside.as_str().bytes().all(is_plain) {
        return Some(Cow::Borrowed(inside.as_str()));
    }
    let mut inside = inside.peekable();
    let mut name = String::new();
    while let Some(c) = inside.next() {
        name.push(match c {
            '\\' => inside
                .next_if(|&next| matches!(straight(next), '\\' | '\'' | '"'))
                .map_or(c, straight),
            _ if c == quote => inside.next().unwrap_or(c),
            '\t' => ' ',
            _ if c.is_control() => return None,
            _ => straight(c),
        });
    }
    Some(Cow::Owned(name))
}

/// The name that is written with this text in quotes. `None` if it holds a control character.
#[inline]
pub(super) fn as_if_quoted(text: &str) -> Option<Cow<'_, str>> {
    if is_printable_ascii(text) {
        return Some(Cow::Borrowed(text));
    }
    let plain =
        |c: char| if c == '\t' { Some(' ') } else { (!c.is_control()).then(|| straight(c)) };
    text.chars().map(plain).collect()
}

/// The nearest name to a text that has not been through [`decode`](super::decode).
pub(super) fn cleaned(text: &str) -> String {
    if is_printable_ascii(text) {
        return text.to_owned();
    }
    let plain = |c: char| if c.is_control() { ' ' } else { straight(c) };
    super::decode::normalised(text.into()).chars().map(plain).collect()
}

/// Looks at every byte, which lets the compiler take many at once.
#[inline]
pub(super) fn is_printable_ascii(text: &str) -> bool {
    text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'))
}

/// `name` in single quotes.
pub(crate) fn quoted(name: &str) -> String {
    let mut out = String::new();
    push_quoted(&mut out, name, '\'');
    out
}

pub(super) fn push_quoted(out: &mut String, name: &str, quote: char) {
    out.push(quote);
    let mut copied = 0;
    for at in memchr::memchr2_iter(quote as u8, b'\\', name.as_bytes()) {
        out.extend([&name[copied..at], "\\"]);
        copied = at;
    }
    out.push_str(&name[copied..]);
    out.push(quote);
}
