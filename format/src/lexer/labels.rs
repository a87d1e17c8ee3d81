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

/// The display names, or *labels*, of tokens and of *phrases*, which are categories that have one.
pub(super) struct Labels<'t> {
    /// The text of each label.
    texts: Texts<'t>,
    /// For each token its label or [`NONE`], unless no token has one.
    of_tokens: U32s<'t>,
    /// The label of each phrase. The phrases that can start with the most tokens come first.
    of_phrases: U32s<'t>,
    /// For each phrase, whether its first tokens tell it from all else.
    is_telling: &'t [u8],
    /// For each phrase, the columns of its categories.
    columns: Lists<'t>,
    /// For each phrase, the tokens that it can start with.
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
        let mut labels = Vec::new();
        let mut add = |label: u32| {
            let text = self.texts.at(label as usize);
            if !labels.contains(&text) {
                labels.push(text);
            }
        };
        // For each expected token, whether the label of a phrase stands for it.
        let mut is_covered = alloc::vec![false; expected.len()];
        for phrase in 0..self.of_phrases.len() {
            if !self.is_expected(phrase, expected, can_start) {
                continue;
            }
            // A phrase is named only if it stands for a token that no larger phrase has covered.
            for first in self.firsts.at(phrase).iter() {
                for index in 0..expected.len() {
                    if expected[index] == first && !is_covered[index] {
                        is_covered[index] = true;
                        add(self.of_phrases.at(phrase));
                    }
                }
            }
        }
        let mut rest = Vec::new();
        for (index, &token) in expected.iter().enumerate() {
            if is_covered[index] {
                continue;
            }
            let has_labels = !self.of_tokens.is_empty();
            match if has_labels { self.of_tokens.at(token as usize) } else { NONE } {
                NONE => rest.push(token),
                label => add(label),
            }
        }
        (labels, rest)
    }

    /// Whether `phrase` can come next, with every token that it can start with.
    fn is_expected(
        &self,
        phrase: usize,
        expected: &[u32],
        can_start: Option<&dyn Fn(u32) -> bool>,
    ) -> bool {
        let is_next = match can_start {
            Some(can_start) => self.columns.at(phrase).iter().any(can_start),
            None => self.is_telling[phrase] != 0,
        };
        is_next && self.firsts.at(phrase).iter().all(|token| expected.contains(&token))
    }
}
