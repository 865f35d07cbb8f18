#![no_main]

use kbctl_core::{ModelFormat, Reader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let reader = Reader::default().with_model_format(ModelFormat::Uvl).with_imports(false);
    kbctl_fuzz::check(&reader, bytes);
});
