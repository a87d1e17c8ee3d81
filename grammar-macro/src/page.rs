//! A page of the manual as rustdoc needs it. On disk its links lead to files.

use std::fmt::Write;
use std::path::Path;

/// The page at `path`, with links to the modules of `ambigram::manual` and its pictures within it.
pub fn for_rustdoc(path: &Path) -> std::io::Result<String> {
    let (page, mut out) = (std::fs::read_to_string(path)?, String::new());
    let mut is_code = false;
    for mut line in page.split_inclusive('\n') {
        is_code ^= line.starts_with("```");
        while !is_code && let Some((before, text, target, after)) = first_link(line) {
            let (file, place) = target.split_at(target.find('#').unwrap_or(target.len()));
            let name = file.rsplit('/').next().unwrap_or(file);
            out += before;
            if file.is_empty() || file.contains(':') || text.matches('`').count() % 2 == 1 {
                _ = write!(out, "[{text}]({target})");
            } else if name == "README.md" {
                _ = write!(out, "[{text}](crate{place})");
            } else if let Some(name) = name.strip_suffix(".md") {
                _ = write!(out, "[{text}](crate::manual::{}{place})", name.replace('-', "_"));
            } else if name.ends_with(".svg") {
                let picture = std::fs::read(path.with_file_name(file))?;
                let escaped: String = picture.iter().map(|byte| format!("%{byte:02X}")).collect();
                _ = write!(out, "[{text}](data:image/svg+xml,{escaped})");
            } else {
                // Source files have no address that rustdoc could give.
                out += text;
            }
            line = after;
        }
        out += line;
    }
    Ok(out)
}

/// What stands before the first link of a line, its text, its target, and what follows.
fn first_link(line: &str) -> Option<(&str, &str, &str, &str)> {
    let (front, rest) = line.split_once("](")?;
    let ((before, text), (target, after)) = (front.rsplit_once('[')?, rest.split_once(')')?);
    Some((before, text, target, after))
}
