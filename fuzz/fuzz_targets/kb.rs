#![no_main]

use kbctl_core::{Format, Reader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let textbook = bytes.len() % 2 == 1;
    let reader = Reader::default().with_format(Format::Kb).with_textbook_variables(textbook);
    kbctl_fuzz::check(&reader, bytes);
});
