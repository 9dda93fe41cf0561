//! The one place where a file's bytes become text.

use std::io::Read;
use std::path::Path;

use crate::{Diagnostic, Error, Result};

const MAX_BYTES: u64 = 256 << 20;

/// The bytes of a file, refused beyond the size limit.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let file = std::fs::File::open(path).map_err(Error::io("read", path))?;
    let mut bytes = Vec::new();
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(Error::io("read", path))?;
    if bytes.len() as u64 > MAX_BYTES {
        let problem = format!("the file is larger than {} MiB", MAX_BYTES >> 20);
        return Err(Diagnostic::new(Some(path), "", problem, "check that it is the right one").into());
    }
    Ok(bytes)
}

/// The text of a file, decoded as its byte-order mark says, else as UTF-8.
pub(crate) fn read(path: &Path) -> Result<String> {
    let bytes = read_bytes(path)?;
    let (text, _, malformed) = encoding_rs::UTF_8.decode(&bytes);
    if malformed {
        return Err(Diagnostic::new(Some(path), "", "the text is not UTF-8", "save it as UTF-8").into());
    }
    Ok(text.into_owned())
}
