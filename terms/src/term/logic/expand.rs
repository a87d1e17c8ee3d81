//! From formulas back to their encoding, so that a generator can match them against rules.

use super::encode;
use crate::term::{Builder, Term, TermKind, TermRef};
use alloc::vec::Vec;

/// The term with each formula in it encoded.
#[must_use]
#[inline]
pub fn expand(term: TermRef<'_>) -> Term {
    let mut builder = Builder::new();
    // The kind of each open term, and how many of its parts are left.
    let mut open: Vec<(TermKind<'_>, usize)> = Vec::new();
    for part in term.walk() {
        if let Some((kind, left)) = open.last_mut() {
            *left -= 1;
            builder.field(part.field());
            if *kind == TermKind::OpenList && *left == 0 {
                builder.rest();
            }
        }
        if let TermKind::Formula(text) = part.kind()
            && let Ok(encoded) = encode(text)
        {
            builder.term(encoded.view());
        } else {
            builder.open(part.kind());
            open.push((part.kind(), part.parts().len()));
        }
        while open.pop_if(|(_, left)| *left == 0).is_some() {
            builder.close();
        }
    }
    builder.finish()
}
