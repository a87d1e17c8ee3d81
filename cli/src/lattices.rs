//! Inputs that are lattices. One has several lines, so in a stream a blank line ends it.

use crate::lines::Line;
use ambigram_engines::lattice::{Lattice, LatticeError};
use ambigram_interpreter::{InputError, InputErrorKind};
use std::io;
use std::ops::Range;

/// A longer lattice is passed over, so that a stream without blank lines cannot fill the memory.
const LONGEST: usize = 64 << 20;

/// The same input, read as a lattice.
pub fn read(line: Line) -> Line {
    Line { lattice: line.text.as_deref().ok().map(str::parse), ..line }
}

/// The lattices in the runs of `lines`, each as soon as it has ended.
pub fn gather(
    lines: impl Iterator<Item = io::Result<Vec<Line>>>,
) -> impl Iterator<Item = io::Result<Vec<Line>>> {
    let mut open: Option<Line> = None;
    // A last item, `None`, ends the lattice that is still open.
    lines.map(Some).chain([None]).map(move |lines| {
        let is_over = lines.is_none();
        let mut ended = Vec::new();
        for line in lines.transpose()?.into_iter().flatten() {
            let text = line.text.as_deref().map(str::trim);
            match &mut open {
                _ if text == Ok("") => ended.extend(open.take().map(read)),
                None if text.is_ok_and(|text| text.starts_with('#')) => {}
                None => open = Some(line),
                Some(open) => join(open, line),
            }
        }
        if is_over {
            ended.extend(open.take().map(read));
        }
        Ok(ended)
    })
}

/// Adds the `next` line to the lattice that is `open`.
fn join(open: &mut Line, next: Line) {
    open.offset = next.offset;
    open.is_latin_1 |= next.is_latin_1;
    match (&mut open.text, next.text) {
        (Ok(text), Ok(more)) if text.len() < LONGEST => text.extend(["\n", &more]),
        (Ok(_), Ok(_)) => open.text = Err(format!("the lattice is over {} MiB", LONGEST >> 20)),
        (Ok(_), Err(reason)) => open.text = Err(reason),
        (Err(_), _) => {}
    }
}

/// The bytes of the line of `text` with this number.
fn span_of_line(text: &str, number: Option<usize>) -> Option<Range<usize>> {
    let mut lines = text.split_inclusive('\n');
    let start = lines.by_ref().take(number? - 1).map(str::len).sum();
    Some(start..start + lines.next()?.trim_end().len())
}

/// The error for a `text` that is no lattice.
pub fn unread(error: &LatticeError, text: &str) -> InputError {
    let span = span_of_line(text, error.line());
    InputError { span, ..InputError::new(InputErrorKind::Invalid, error.message()) }
}

/// Moves an error from a word of `lattice` to that word's line in `text`.
pub fn locate(error: InputError, lattice: &Lattice, text: &str) -> InputError {
    let span = error.span.as_ref().and_then(|span| span_of_line(text, lattice.line_at(span.start)));
    InputError { span, ..error }
}
