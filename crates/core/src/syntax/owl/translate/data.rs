//! Data values, and the value spaces of OWL's datatypes.
//!
//! A value has one name however it is written, since different names are different values. Strings
//! and numbers are kb's own; any other is a distinct object such as `"true^^xsd:boolean"`.

use std::fmt::Write;

use crate::logic::{Kind, Symbol};
use crate::syntax::owl::model::{Ontology, Value};
use crate::syntax::owl::vocabulary::PLAIN_LITERAL;
use crate::syntax::{names, number};

/// No value is in two of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    Number,
    Double,
    Float,
    Text,
    Boolean,
    Time,
    Uri,
    Hex,
    Base64,
    Xml,
}

/// A set of values: an interval within a family. Texts are 0 without a language and 1 with one,
/// and times 0 without a zone and 1 with one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Space {
    family: Family,
    /// For numbers: integers, decimals, rationals or reals.
    density: u8,
    least: i128,
    most: i128,
}

impl Space {
    fn all(family: Family) -> Self {
        Space { family, density: 0, least: i128::MIN, most: i128::MAX }
    }

    fn between(self, least: i128, most: i128) -> Self {
        Space { least, most, ..self }
    }

    /// That of a datatype, by its abbreviated name.
    pub fn of(datatype: &str) -> Option<Self> {
        let (numbers, texts) = (Space::all(Family::Number), Space::all(Family::Text));
        let signed = |bits: u32| numbers.between(-1 << (bits - 1), (1 << (bits - 1)) - 1);
        let unsigned = |bits: u32| numbers.between(0, (1 << bits) - 1);
        Some(match datatype {
            "owl:real" => Space { density: 3, ..numbers },
            "owl:rational" => Space { density: 2, ..numbers },
            "xsd:decimal" => Space { density: 1, ..numbers },
            "xsd:integer" => numbers,
            "xsd:nonNegativeInteger" => numbers.between(0, i128::MAX),
            "xsd:positiveInteger" => numbers.between(1, i128::MAX),
            "xsd:nonPositiveInteger" => numbers.between(i128::MIN, 0),
            "xsd:negativeInteger" => numbers.between(i128::MIN, -1),
            "xsd:long" => signed(64),
            "xsd:int" => signed(32),
            "xsd:short" => signed(16),
            "xsd:byte" => signed(8),
            "xsd:unsignedLong" => unsigned(64),
            "xsd:unsignedInt" => unsigned(32),
            "xsd:unsignedShort" => unsigned(16),
            "xsd:unsignedByte" => unsigned(8),
            "rdf:PlainLiteral" => texts,
            "xsd:string" => texts.between(0, 0),
            "rdf:langString" => texts.between(1, 1),
            "xsd:dateTime" => Space::all(Family::Time),
            "xsd:dateTimeStamp" => Space::all(Family::Time).between(1, 1),
            "xsd:double" => Space::all(Family::Double),
            "xsd:float" => Space::all(Family::Float),
            "xsd:boolean" => Space::all(Family::Boolean),
            "xsd:anyURI" => Space::all(Family::Uri),
            "xsd:hexBinary" => Space::all(Family::Hex),
            "xsd:base64Binary" => Space::all(Family::Base64),
            "rdf:XMLLiteral" => Space::all(Family::Xml),
            _ => return None,
        })
    }

    pub fn is_within(self, other: Space) -> bool {
        self.family == other.family
            && self.density <= other.density
            && (other.least <= self.least && self.most <= other.most)
    }

    pub fn is_apart_from(self, other: Space) -> bool {
        self.family != other.family || self.most < other.least || other.most < self.least
    }

    pub fn is_boolean(self) -> bool {
        self.family == Family::Boolean
    }
}

/// Whether it is one of the kinds of string that are told by a pattern.
pub(super) fn is_patterned(datatype: &str) -> bool {
    let kinds = ["normalizedString", "token", "language", "Name", "NCName", "NMTOKEN"];
    datatype.strip_prefix("xsd:").is_some_and(|local| kinds.contains(&local))
}

/// The constant of a value, and the least space that it is known to be in. `None` if its text does
/// not fit its datatype.
pub(super) fn constant(value: &Value, ontology: &Ontology) -> Option<(Symbol, Option<Space>)> {
    let datatype = ontology.abbreviated(value.datatype);
    let (text, language) = match value.text.rsplit_once('@') {
        Some(parts) if value.datatype == PLAIN_LITERAL => parts,
        _ => (&*value.text, &*value.language),
    };
    let known = Space::of(if is_patterned(&datatype) { "xsd:string" } else { &datatype });
    let Some(space) = known.filter(|space| space.family != Family::Xml) else {
        // Two spellings may be one value, so this is no distinct object.
        return Some((tagged(text, &datatype, Kind::Function), known));
    };
    let distinct = |text: &str, tag: &str| tagged(text, tag, Kind::DistinctObject);
    let trimmed = text.trim();
    let (symbol, own) = match space.family {
        Family::Number => numeral(trimmed)?,
        Family::Text if !language.is_empty() => {
            (distinct(text, &format!("@{}", language.to_ascii_lowercase())), space.between(1, 1))
        }
        Family::Text if is_plain(text) => {
            (Symbol::new(text, 0, Kind::DistinctObject), space.between(0, 0))
        }
        Family::Text => (distinct(text, "xsd:string"), space.between(0, 0)),
        Family::Time => {
            let (time, has_zone) = time(trimmed)?;
            (distinct(&time, "xsd:dateTime"), space.between(has_zone.into(), has_zone.into()))
        }
        family => (distinct(&canonical(family, trimmed)?, &datatype), space),
    };
    (own.is_within(space) || space.family == Family::Text).then_some((symbol, Some(own)))
}

fn canonical(family: Family, text: &str) -> Option<String> {
    Some(match (family, text) {
        (Family::Double, _) => format!("{:?}", text.parse::<f64>().ok()?),
        (Family::Float, _) => format!("{:?}", text.parse::<f32>().ok()?),
        (Family::Boolean, "true" | "1") => "true".to_owned(),
        (Family::Boolean, "false" | "0") => "false".to_owned(),
        (Family::Boolean, _) => return None,
        (Family::Hex, _) => text.to_ascii_uppercase(),
        (Family::Base64, _) => text.split_whitespace().collect(),
        _ => text.to_owned(),
    })
}

fn numeral(text: &str) -> Option<(Symbol, Space)> {
    let (sign, digits) = text.split_at(usize::from(text.starts_with(['+', '-'])));
    let written = format!("{sign}0{}", digits.strip_suffix('.').unwrap_or(digits));
    let is_numeral = digits.contains(|c: char| c.is_ascii_digit())
        && number::length(written.as_bytes()) == written.len();
    let name = number::normal(is_numeral.then_some(&written)?).ok()?;
    let numbers = Space::all(Family::Number);
    let space = match (name.contains('/'), name.contains('.')) {
        (true, _) => Space { density: 2, ..numbers },
        (_, true) => Space { density: 1, ..numbers },
        _ => {
            let value = name.parse().unwrap_or(if sign == "-" { i128::MIN } else { i128::MAX });
            numbers.between(value, value)
        }
    };
    Some((Symbol::new(&name, 0, Kind::Number), space))
}

/// One spelling of a time, and whether it has a zone. The same instant in another zone is another
/// value in OWL. Midnight as 24:00 is not taken.
fn time(text: &str) -> Option<(String, bool)> {
    let (day, rest) = text.split_once('T').filter(|(_, rest)| !rest.starts_with("24"))?;
    let (clock, zone) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
    let clock =
        if clock.contains('.') { clock.trim_end_matches('0').trim_end_matches('.') } else { clock };
    let zone = if matches!(zone, "+00:00" | "-00:00") { "Z" } else { zone };
    (clock.matches(':').count() == 2).then(|| (format!("{day}T{clock}{zone}"), !zone.is_empty()))
}

/// Whether the string can be its own name.
fn is_plain(text: &str) -> bool {
    !text.contains("^^") && names::cleaned(text) == text
}

/// `text^^tag`, with escapes for what a name cannot hold.
fn tagged(text: &str, tag: &str, kind: Kind) -> Symbol {
    let keeps_letters = names::cleaned(text) == text;
    let mut name = String::new();
    for c in text.chars() {
        match c {
            '\\' | '^' => name.extend(['\\', c]),
            _ if keeps_letters || matches!(c, ' '..='~') => name.push(c),
            _ => _ = write!(name, "{}", c.escape_default()),
        }
    }
    Symbol::new(&format!("{name}^^{}", names::cleaned(tag)), 0, kind)
}
