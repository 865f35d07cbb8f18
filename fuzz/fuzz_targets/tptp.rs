#![no_main]

use kbctl_core::{Format, Reader};

// The other targets cover the encodings. Without a slash, an include stays among the seeds.
libfuzzer_sys::fuzz_target!(|text: &str| {
    if !(text.contains("include") && text.contains('/')) {
        kbctl_fuzz::check(&Reader::default().with_format(Format::Tptp), text.as_bytes());
    }
});
