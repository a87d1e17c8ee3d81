//! Display names: saying "an expression" for all the tokens that one can start with.

use super::Lexer;
use crate::table::{Lists, NONE, Sections, Texts, U32s};
use alloc::vec::Vec;

/// [`Labels::sum_up`].
pub(super) type SumUp =
    for<'t> fn(&Labels<'t>, &[u32], Option<&dyn Fn(u32) -> bool>) -> (Vec<&'t str>, Vec<u32>);

impl<'t> Lexer<'t> {
    /// The display names for the `expected` tokens, and the tokens that have none. Both are empty if
    /// the grammar has no display names.
    pub fn display_names(
        &self,
        expected: &[u32],
        can_start: Option<&dyn Fn(u32) -> bool>,
    ) -> (Vec<&'t str>, Vec<u32>) {
        self.sum_up.map(|sum_up| sum_up(&self.labels, expected, can_start)).unwrap_or_default()
    }
}

pub(super) struct Labels<'t> {
    texts: Texts<'t>,
    /// For each token its label or [`NONE`], unless no token has one.
    of_tokens: U32s<'t>,
    /// For each phrase, those with the most first tokens first: its label, whether those tokens tell
    /// it from all else, the columns of its categories, and the tokens.
    of_phrases: U32s<'t>,
    is_telling: &'t [u8],
    columns: Lists<'t>,
    firsts: Lists<'t>,
}

impl<'t> Labels<'t> {
    pub const fn read(sections: &mut Sections<'t>) -> Self {
        Self {
            texts: sections.texts(),
            of_tokens: sections.u32s(),
            of_phrases: sections.u32s(),
            is_telling: sections.bytes(),
            columns: sections.lists(),
            firsts: sections.lists(),
        }
    }

    pub const fn is_empty(&self) -> bool {
        self.of_tokens.is_empty() && self.of_phrases.is_empty()
    }

    /// The labels for the `expected` tokens, and the tokens that have none. `can_start` says whether
    /// the category in a column can come next, if the engine knows.
    #[cold]
    pub fn sum_up(
        &self,
        expected: &[u32],
        can_start: Option<&dyn Fn(u32) -> bool>,
    ) -> (Vec<&'t str>, Vec<u32>) {
        let (mut labels, mut rest) = (Vec::new(), expected.to_vec());
        let mut add = |label: u32| {
            let text = self.texts.at(label as usize);
            if !labels.contains(&text) {
                labels.push(text);
            }
        };
        for (phrase, label) in self.of_phrases.iter().enumerate() {
            let (firsts, before) = (self.firsts.at(phrase), rest.len());
            let is_next = can_start.map_or(self.is_telling[phrase] != 0, |can_start| {
                self.columns.at(phrase).iter().any(can_start)
            });
            if is_next && firsts.iter().all(|token| expected.contains(&token)) {
                rest.retain(|&token| firsts.iter().all(|first| first != token));
            }
            if rest.len() < before {
                add(label);
            }
        }
        if !self.of_tokens.is_empty() {
            rest.retain(|&token| match self.of_tokens.at(token as usize) {
                NONE => true,
                label => {
                    add(label);
                    false
                }
            });
        }
        (labels, rest)
    }
}
