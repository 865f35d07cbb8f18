#![no_main]

use kbctl_core::Reader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let skips = bytes.len() % 2 == 1;
    let reader = Reader::default().with_table_format().with_incomplete_rows_skipped(skips);
    kbctl_fuzz::check(&reader, bytes);
});
