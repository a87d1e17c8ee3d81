//! A page of the manual as rustdoc needs it.
//!
//! On disk its links lead to files. In rustdoc they must lead to the modules of `ambigram::manual`,
//! and its pictures must be within it.

use std::io;
use std::path::Path;

/// The page at `path`, with each link outside its blocks of code rewritten.
pub fn for_rustdoc(path: &Path) -> io::Result<String> {
    let page = std::fs::read_to_string(path)?;
    let mut out = String::new();
    let mut is_code = false;
    for mut line in page.split_inclusive('\n') {
        if line.starts_with("```") {
            is_code = !is_code;
        }
        while !is_code && let Some(link) = Link::first_in(line) {
            out += link.before;
            match link.new_target(path)? {
                Some(target) => out += &format!("[{}]({target})", link.text),
                None => out += link.text,
            }
            line = link.after;
        }
        out += line;
    }
    Ok(out)
}

/// A line, as `before[text](target)after`.
struct Link<'l> {
    before: &'l str,
    text: &'l str,
    target: &'l str,
    after: &'l str,
}

impl<'l> Link<'l> {
    fn first_in(line: &'l str) -> Option<Self> {
        let (front, rest) = line.split_once("](")?;
        let (before, text) = front.rsplit_once('[')?;
        let (target, after) = rest.split_once(')')?;
        Some(Self { before, text, target, after })
    }

    /// Where it leads in rustdoc, if it is on the `page` at this path. A source file has no address
    /// that rustdoc could give.
    fn new_target(&self, page: &Path) -> io::Result<Option<String>> {
        let target = self.target;
        let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        let name = file.rsplit('/').next().unwrap_or(file);
        // An odd number of backticks shows that the brackets are part of some code, and no link.
        let is_in_code = self.text.matches('`').count() % 2 == 1;
        let is_url = file.contains(':');
        Ok(if file.is_empty() || is_url || is_in_code {
            Some(target.to_owned())
        } else if name == "README.md" {
            Some(format!("crate{anchor}"))
        } else if let Some(stem) = name.strip_suffix(".md") {
            Some(format!("crate::manual::{}{anchor}", stem.replace('-', "_")))
        } else if name.ends_with(".svg") {
            Some(data_url(&std::fs::read(page.with_file_name(file))?))
        } else {
            None
        })
    }
}

fn data_url(picture: &[u8]) -> String {
    let mut url = String::from("data:image/svg+xml,");
    for byte in picture {
        url += &format!("%{byte:02X}");
    }
    url
}
