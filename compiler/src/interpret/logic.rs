//! Whether the meanings of an NLTK grammar are computed in a way that generation cannot undo.

use crate::grammar::{Functor, Grammar, ValueKind};
use ambigram_runtime::term::logic;

/// What the first such value does, in words for a message.
pub(super) fn irreversible(grammar: &Grammar) -> Option<&'static str> {
    let mut found = None;
    for value in grammar.rules.iter().flat_map(|rule| rule.values()) {
        value.walk(&mut |part| {
            if let (None, ValueKind::Compound(Functor::Named(name), _)) = (found, &part.kind) {
                found = logic::loss(name);
            }
        });
    }
    found
}
