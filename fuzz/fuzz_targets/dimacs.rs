#![no_main]

use kbctl_core::{Format, Reader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    kbctl_fuzz::check(&Reader::default().with_format(Format::Dimacs), bytes);
});
