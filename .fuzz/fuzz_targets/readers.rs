#![no_main]

use std::sync::LazyLock;

#[path = "../../tests/suite/any_bytes.rs"]
mod any_bytes;

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(any_bytes::folder);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    any_bytes::read(FOLDER.path(), data);
});
