//! From the bytes that an editor saved to the one text that they stand for.
//!
//! Compression, encodings, line ends, accents and unusual spaces are all dealt with here, so that
//! no parser meets them. Typographic quotes are left to the lexer, since an apostrophe inside a
//! quoted name must not close it.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use flate2::read::MultiGzDecoder;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::slips::{Slip, Warnings};
use super::text::Text;
use super::{Diagnostic, Result, limits, wide};

/// Up to this many bytes are unpacked in one pass.
const UNMEASURED: usize = 96 << 20;

/// The bytes of a file, which may be a pipe without end.
pub(super) fn load(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
    check_size(size)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size)?;
    file.take(limits::BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The text of a file that another refers to.
pub(super) fn file(
    path: &Path,
    warnings: &mut Warnings,
    unreadable: impl FnOnce(io::Error) -> Diagnostic,
) -> Result<Text<'static>> {
    let bytes = load(path).map_err(unreadable)?;
    let Text { file, content } = decode(Some(path.to_string_lossy().into()), &bytes, warnings)?;
    Ok(Text { file, content: Cow::Owned(content.into_owned()) })
}

pub(super) fn check_size(bytes: usize) -> io::Result<()> {
    if bytes > limits::BYTES {
        let cause = format!("the text is larger than the limit of {} MiB", limits::BYTES >> 20);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, cause));
    }
    Ok(())
}

pub(super) fn decode<'a>(
    file: Option<Arc<str>>,
    bytes: &'a [u8],
    warnings: &mut Warnings,
) -> Result<Text<'a>> {
    let whole = |error: io::Error| Diagnostic::new(file.as_deref(), &error.to_string());
    let (content, guessed) = characters(unpacked(bytes).map_err(whole)?).map_err(whole)?;
    let text = Text { file, content: normalised(content) };
    if let Some(at) = memchr::memchr(0, text.content.as_bytes()) {
        return Err(text.diagnostic(at..at + 1, "this is not text: it holds a zero byte"));
    }
    if let Some(guessed) = guessed {
        warnings.add(Slip::Encoding, || {
            let at = text.content.find(guessed).unwrap_or(0);
            text.diagnostic(at..at, "the file is not UTF-8, and was read as Windows-1252")
                .with_hint("if this letter is wrong, save the file as UTF-8")
        });
    }
    Ok(text)
}

fn unpacked(bytes: &[u8]) -> io::Result<Cow<'_, [u8]>> {
    check_size(bytes.len())?;
    let format = match bytes {
        [0x1f, 0x8b, ..] => return gunzip(bytes).map(Cow::Owned),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => "xz",
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', ..] => "bzip2",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "zstd",
        [b'P', b'K', 3, 4, ..] => "zip",
        _ => return Ok(Cow::Borrowed(bytes)),
    };
    Err(io::Error::other(format!("the file is packed with {format}; only gzip is read directly")))
}

fn gunzip(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let damaged = |error| io::Error::other(format!("the gzip data is damaged: {error}"));
    let content = |most: usize| MultiGzDecoder::new(bytes).take(most as u64 + 1);
    let mut plain = Vec::new();
    if content(UNMEASURED).read_to_end(&mut plain).map_err(damaged)? > UNMEASURED {
        // Measuring first refuses a file that unpacks to too much without holding all of it.
        plain = Vec::new();
        let size = io::copy(&mut content(limits::BYTES), &mut io::sink()).map_err(damaged)?;
        check_size(size as usize)?;
        plain.reserve_exact(size as usize);
        content(limits::BYTES).read_to_end(&mut plain)?;
    }
    Ok(plain)
}

/// The text, and the first character whose encoding had to be guessed.
fn characters(bytes: Cow<'_, [u8]>) -> io::Result<(Cow<'_, str>, Option<char>)> {
    if let Some(text) = wide::decode(&bytes) {
        return Ok((Cow::Owned(text?), None));
    }
    let utf8 = match bytes {
        Cow::Borrowed(bytes) => str::from_utf8(bytes).map(Cow::from).map_err(|_| legacy(bytes)),
        Cow::Owned(bytes) => {
            String::from_utf8(bytes).map(Cow::from).map_err(|error| legacy(error.as_bytes()))
        }
    };
    Ok(utf8.map_or_else(|(text, guessed)| (text.into(), guessed), |text| (text, None)))
}

/// Decides line by line, since a file joined from several may hold both encodings.
fn legacy(bytes: &[u8]) -> (String, Option<char>) {
    if let Some(declared) = declared_in_xml(bytes) {
        return (declared.decode_without_bom_handling(bytes).0.into_owned(), None);
    }
    let (mut text, mut guessed) = (String::with_capacity(bytes.len()), None);
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        if let Ok(line) = str::from_utf8(line) {
            text += line;
        } else {
            let (line, _) = WINDOWS_1252.decode_without_bom_handling(line);
            guessed = guessed.or_else(|| line.chars().find(|c| !c.is_ascii()));
            text += &line;
        }
    }
    (text, guessed)
}

/// The legacy encoding that an XML declaration names.
fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Encoding::for_label_no_replacement(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    (encoding.is_ascii_compatible() && encoding != UTF_8).then_some(encoding)
}

pub(super) fn normalised(mut text: Cow<'_, str>) -> Cow<'_, str> {
    if memchr::memchr2(b'\r', 0x1a, text.as_bytes()).is_some() {
        // DOS ends a file with Ctrl-Z.
        text = text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if text.is_ascii() {
        return text;
    }
    let mut out = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let plain = || line.chars().filter_map(plain);
        match line.is_ascii() {
            true => out.push_str(line),
            false if is_nfc_quick(plain()) == IsNormalized::Yes => out.extend(plain()),
            false => out.extend(plain().nfc()),
        }
    }
    Cow::Owned(out)
}

/// The usual form of a space or line end, and nothing for a character that cannot be seen.
fn plain(c: char) -> Option<char> {
    match c {
        '\0'..='\x7f' => Some(c),
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}' => None,
        '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => None,
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    }
}
