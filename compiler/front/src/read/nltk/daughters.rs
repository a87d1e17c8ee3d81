//! The daughters of a rule of NLTK's, which are only ever words and categories.

use crate::read::syntax::{Alternative, Element, Mention, Primary};
use ambigram_model::grammar::Feature;

/// A word or the name of a category.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Label<'r> {
    Word(&'r str),
    Category(&'r str),
}

pub(super) struct PlainDaughter<'r> {
    pub label: Label<'r>,
    pub features: &'r [Feature],
}

pub(super) fn daughters(rule: &Alternative) -> impl Iterator<Item = PlainDaughter<'_>> {
    rule.elements.iter().filter_map(|element| {
        let Element::Daughter(daughter) = element else { return None };
        let label = match &daughter.primary {
            Primary::Symbol(Mention::Name(name)) => Label::Category(&name.text),
            Primary::Symbol(Mention::Literal(word)) => Label::Word(&word.value),
            _ => return None,
        };
        Some(PlainDaughter { label, features: &daughter.features })
    })
}
