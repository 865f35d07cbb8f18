#![no_main]

use kbctl_core::Reader;

// The syntax is told from the content, so the seeds lead to each parser.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    kbctl_fuzz::check_ontology(&Reader::default().with_imports(false), bytes);
});
