//! Loading files, up to a limit on their size. An error is a clause that says why that failed.

use super::encoding;
use std::io::Read;
use std::path::Path;

/// How large a file may be, which keeps every offset and count within 32 bits.
const LARGEST_MIB: u64 = 256;

/// The text of a file, or why it cannot be read.
pub fn load(path: &Path) -> Result<String, String> {
    encoding::decode(&load_bytes(path)?)
}

/// The bytes of a file, unless they are too many.
pub fn load_bytes(path: &Path) -> Result<Vec<u8>, String> {
    match std::fs::File::open(path) {
        Ok(file) => load_from(file),
        Err(error) => Err(error.to_string()),
    }
}

/// [`load_bytes`] for a file that is open.
pub fn load_from(file: impl Read) -> Result<Vec<u8>, String> {
    let most_bytes = LARGEST_MIB << 20;
    let mut bytes = Vec::new();
    if let Err(error) = file.take(most_bytes + 1).read_to_end(&mut bytes) {
        return Err(error.to_string());
    }
    if bytes.len() as u64 > most_bytes {
        return Err(format!("it is larger than {LARGEST_MIB} MiB"));
    }
    Ok(bytes)
}
