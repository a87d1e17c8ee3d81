//! Unified diffs that `patch -p0` applies.
//!
//! They are made of bytes, and only LF ends a line, since that is how `patch` reads a file in any
//! encoding.

use crate::document;
use similar::{Algorithm, DiffOp, DiffTag};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// How many unchanged lines are shown on each side of a change.
const CONTEXT: usize = 3;

/// After this long, the search for a short diff settles for a longer one.
const PATIENCE: Duration = Duration::from_secs(2);

/// The diff that turns the file at `path` from `old` into `new`. It is empty if they are equal.
pub fn unified(path: &Path, old: &[u8], new: &[u8]) -> Vec<u8> {
    if old == new {
        return Vec::new();
    }
    let old = lines(old);
    let new = lines(new);
    let deadline = Some(Instant::now() + PATIENCE);
    let edits = similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline);
    let name = header_name(path);
    let mut diff = format!("--- {name}\n+++ {name}\n").into_bytes();
    for hunk in similar::group_diff_ops(edits, CONTEXT) {
        write_hunk(&mut diff, &hunk, &old, &new);
    }
    diff
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

fn write_hunk(diff: &mut Vec<u8>, hunk: &[DiffOp], old: &[&[u8]], new: &[&[u8]]) {
    let old_lines = extent(hunk.iter().map(DiffOp::old_range));
    let new_lines = extent(hunk.iter().map(DiffOp::new_range));
    diff.extend(format!("@@ -{old_lines} +{new_lines} @@\n").bytes());
    for edit in hunk {
        if edit.tag() == DiffTag::Equal {
            write_lines(diff, b' ', &old[edit.old_range()]);
        } else {
            write_lines(diff, b'-', &old[edit.old_range()]);
            write_lines(diff, b'+', &new[edit.new_range()]);
        }
    }
}

/// The first line and the number of lines in one side of a hunk. Only an empty file has none.
fn extent(ranges: impl Iterator<Item = Range<usize>>) -> String {
    let filled = ranges.filter(|range| !range.is_empty());
    match filled.reduce(|first, last| first.start..last.end) {
        Some(lines) => format!("{},{}", lines.start + 1, lines.len()),
        None => "0,0".into(),
    }
}

fn write_lines(diff: &mut Vec<u8>, sign: u8, lines: &[&[u8]]) {
    for line in lines {
        diff.push(sign);
        diff.extend_from_slice(line);
        if !line.ends_with(b"\n") {
            diff.extend_from_slice(b"\n\\ No newline at end of file\n");
        }
    }
}

/// The name of the file in the header, in C's quotes if `patch` would misread it without them.
fn header_name(path: &Path) -> String {
    if document::is_standard_input(path) {
        return document::name(path);
    }
    let path = from_current_folder(path).unwrap_or_else(|| path.into());
    let is_plain = |character: char| !character.is_control() && !" \"".contains(character);
    if let Some(name) = path.to_str().filter(|name| name.chars().all(is_plain)) {
        return name.into();
    }
    let escaped = path.as_os_str().as_encoded_bytes().iter().map(|&byte| match byte {
        b' '..=b'~' if !b"\"\\".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

/// The way down to the real file, if there is one: `patch` refuses links, `..` and absolute paths.
fn from_current_folder(path: &Path) -> Option<PathBuf> {
    let folder = Path::new(".").canonicalize().ok()?;
    Some(path.canonicalize().ok()?.strip_prefix(folder).ok()?.into())
}
