//! The declarations of lexicons.

use super::Builder;
use crate::read::syntax::{Item, Lexicon, LexiconSource, Type};
use ambigram_model::grammar::Feature;
use ambigram_model::source::{Fragment, Name};
use std::ops::Range;

impl Builder<'_, '_> {
    pub(in crate::read) fn lexicon(
        &mut self,
        attributes: Range<usize>,
        visibility: Option<Fragment>,
        (category, features, ty, source): (Name, Vec<Feature>, Option<Type>, LexiconSource),
    ) -> Item {
        let mut is_open = false;
        let mut docs = Vec::new();
        for index in attributes {
            let attribute = &self.tokens[index];
            if attribute.is_attribute("doc") {
                docs.push(self.fragment(index..index + 1));
            } else if attribute.is_attribute("open") {
                is_open = true;
            } else if !attribute.is_attribute("cfg") {
                self.error(self.loc_of(index), "this attribute has no effect on a lexicon")
                    .help("`#[open]` lets a program add words at run time");
            }
        }
        Item::Lexicon(Lexicon { docs, visibility, is_open, category, features, ty, source })
    }
}
