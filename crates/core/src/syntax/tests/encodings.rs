use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use unicode_normalization::UnicodeNormalization;

use super::*;

const SAMPLES: [&str; 3] = [
    "% café\nsize: 'Größe XL' => owns(renée, \"a b\")\n'it\\'s' | b\n",
    "% café\ncnf(a, axiom, 'Größe XL'(\"a b\")).\ncnf(b, axiom, 'it\\'s').\n",
    "c 1 Größe XL\nc 2 it's\np cnf 2 2\n1 -2 0\n2 0\n",
];

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn read_bytes(bytes: &[u8]) -> Result<Document> {
    Reader::default().read_bytes("file".as_ref(), bytes)
}

fn retyped(text: &str) -> Vec<String> {
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r\n") + "\x1a",
        text.replace('\n', "\r"),
        text.replace('\n', " \u{2028}"),
        text.replace(' ', "\u{a0}"),
        text.replace(' ', "\t"),
        text.replace('ö', "ö\u{ad}\u{200b}"),
        text.replace("'G", "‘G")
            .replace("'i", "‘i")
            .replace('\'', "’")
            .replace("\"a", "“a")
            .replace('"', "”"),
        text.nfd().collect(),
    ]
}

fn encoded(text: &str) -> Vec<Vec<u8>> {
    let both = [text.to_owned(), format!("\u{feff}{text}")];
    let encodings = both.iter().flat_map(|text| {
        [
            text.as_bytes().to_vec(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        ]
    });
    let (legacy, _, lossy) = encoding_rs::WINDOWS_1252.encode(text);
    encodings
        .chain((!lossy).then(|| legacy.to_vec()))
        .flat_map(|bytes| [gzip(&bytes), bytes])
        .collect()
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    for sample in SAMPLES {
        let expected = read_bytes(sample.as_bytes()).unwrap();
        for text in retyped(sample) {
            for bytes in encoded(&text) {
                let document = read_bytes(&bytes).unwrap_or_else(|error| panic!("{error}"));
                assert_eq!(document.axioms(), expected.axioms(), "{text:?} as {bytes:?}");
            }
        }
    }
}

#[test]
fn a_guessed_code_page_is_named_and_spoils_no_other_line() {
    let document = read_bytes(b"caf\xc3\xa9\nth\xe9\n").unwrap();
    assert_eq!(stated(&document), "café; thé");
    assert!(document.warnings()[0].cause().contains("Windows-1252"));
}

#[test]
fn an_empty_file_draws_a_warning() {
    assert_eq!(read_bytes(b"\xef\xbb\xbf\r\n").unwrap().warnings()[0].cause(), "the file is empty");
}

#[test]
fn what_is_not_text_is_refused() {
    let packed = gzip(b"a\nb\n");
    for (bytes, words) in [
        (&packed[..packed.len() - 3], "gzip data is damaged"),
        (b"\xff\xfea\0b", "not valid UTF-16"),
        (b"a | b | c | d\n\0\0\0\0", "zero byte"),
        (b"rain => wet\ncold\n\0", "zero byte"),
        (b"caf\xe9 => warm\ncold\n\0", "zero byte"),
        (b"\xfd7zXZ\0", "xz"),
    ] {
        assert!(read_bytes(bytes).unwrap_err().cause().contains(words), "{words}");
    }
}

#[test]
fn a_file_that_unpacks_to_too_much_is_refused() {
    let packed = gzip(&vec![b' '; 1 << 20]).repeat((limits::BYTES >> 20) + 1);
    assert!(read_bytes(&packed).unwrap_err().cause().contains("limit of 512 MiB"));
}

#[test]
fn wide_text_needs_no_mark_in_any_script() {
    let long = "柴油发动机和电动机不能同时选择的一条规则".repeat(20) + "\n";
    for text in [
        "∀x (man(x) → mortal(x))\n",
        "柴油发动机→手动变速箱\n混合动力汽车→自动变速箱\n",
        "一一一一一\n",
        "甲\n乙\n",
        "𠮷田(太郎)\n",
        "Дизель→Механика\n",
        "a",
        &long,
    ] {
        let expected = read_bytes(text.as_bytes()).unwrap();
        for bytes in encoded(text) {
            let document = read_bytes(&bytes).unwrap_or_else(|error| panic!("{text}: {error}"));
            assert_eq!(document.axioms(), expected.axioms(), "{text:?} as {bytes:?}");
        }
    }
}
