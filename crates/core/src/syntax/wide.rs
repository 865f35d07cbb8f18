//! Telling UTF-16 and UTF-32 from other text, with or without a byte-order mark.
//!
//! Text in an encoding of single bytes has no zero byte, and these have one for each character of
//! ASCII. That says little about their order: `一` has a zero on the other side.

use std::borrow::Cow;
use std::io;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// Without a mark, this many bytes from the start tell UTF-32, and zeros in them UTF-16.
const SAMPLE: usize = 256;

#[derive(Clone, Copy)]
enum Order {
    Little,
    Big,
}

/// The text, unless it is in neither encoding.
pub(super) fn decode(bytes: &[u8]) -> Option<io::Result<String>> {
    let start = &bytes[..bytes.len().min(SAMPLE)];
    let (name, text) = match bytes {
        [0xff, 0xfe, 0, 0, ..] => ("UTF-32", utf32(bytes, Order::Little)),
        [0, 0, 0xfe, 0xff, ..] => ("UTF-32", utf32(bytes, Order::Big)),
        [0xff, 0xfe, ..] => ("UTF-16", utf16(bytes, Order::Little)),
        [0xfe, 0xff, ..] => ("UTF-16", utf16(bytes, Order::Big)),
        _ if memchr::memchr(0, bytes).is_none() => return None,
        _ if starts_utf32(start, Order::Little) => ("UTF-32", utf32(bytes, Order::Little)),
        _ if starts_utf32(start, Order::Big) => ("UTF-32", utf32(bytes, Order::Big)),
        _ if bytes.as_chunks().0.contains(&[0, 0]) => return None,
        _ if memchr::memchr_iter(0, start).count() > start.len() / 8 => {
            ("UTF-16", utf16(bytes, likelier_order(bytes)))
        }
        _ if could_be_narrow(bytes) => return None,
        _ => return utf16(bytes, likelier_order(bytes)).map(Ok),
    };
    let broken = || io::Error::other(format!("the file starts as {name}, but is not valid {name}"));
    Some(text.ok_or_else(broken))
}

fn utf16(bytes: &[u8], order: Order) -> Option<String> {
    let encoding: &Encoding = if matches!(order, Order::Little) { UTF_16LE } else { UTF_16BE };
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Cow::into_owned)
}

fn utf32(bytes: &[u8], order: Order) -> Option<String> {
    bytes.len().is_multiple_of(4).then(|| units(bytes, order).map(char::from_u32).collect())?
}

fn units(bytes: &[u8], order: Order) -> impl Iterator<Item = u32> {
    let unit = if matches!(order, Order::Little) { u32::from_le_bytes } else { u32::from_be_bytes };
    bytes.as_chunks().0.iter().map(move |&bytes| unit(bytes))
}

/// Whether all is in the planes that are in use. A line of UTF-16 would end in another.
fn starts_utf32(start: &[u8], order: Order) -> bool {
    start.len() >= 4
        && units(start, order).all(|unit| unit != 0 && matches!(unit >> 16, 0..=3 | 14))
}

/// The order that gives more spaces, line ends and signs, or else more ASCII. Read the other way
/// round, those are characters that hardly any text has.
fn likelier_order(bytes: &[u8]) -> Order {
    let score = |low: usize| {
        let pairs = bytes.as_chunks::<2>().0.iter();
        let ascii = pairs.filter(|pair| pair[1 - low] == 0 && pair[low].is_ascii());
        let is_sign = |byte| usize::from(b" \t\n\r(),.=>|&~".contains(&byte));
        ascii.fold((0, 0), |(signs, all), pair| (signs + is_sign(pair[low]), all + 1))
    };
    if score(0) >= score(1) { Order::Little } else { Order::Big }
}

/// Whether it looks like UTF-8 or Windows-1252 that a zero byte has strayed into.
fn could_be_narrow(bytes: &[u8]) -> bool {
    let is_control = |byte: &u8| matches!(byte, 1..=8 | 14..=25 | 27..=31);
    let high = || bytes.iter().filter(|byte| !byte.is_ascii()).count();
    !bytes.iter().any(is_control) && (str::from_utf8(bytes).is_ok() || high() <= bytes.len() / 8)
}
