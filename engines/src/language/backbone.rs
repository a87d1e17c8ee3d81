//! Making a [`Plain`] grammar from the generator's tables, which have the weights and the spacing.

use super::Language;
use crate::plain::{Plain, Symbol};
use alloc::vec::Vec;
use ambigram_format::index::RuleId;

impl Plain {
    /// The lowered rules as they are.
    pub(crate) fn of(language: Language<'_>, root: u32) -> Self {
        let (speech, tables) = (language.generator.tables, language.tables);
        let mut plain = Self { root, kinds: tables.kinds.iter().collect(), ..Self::default() };
        let mut rows = Vec::new();
        for (rule, (mother, weight)) in (0..).zip(speech.mothers.iter().zip(tables.weights.iter()))
        {
            plain.push_script(speech.script(rule), &mut rows);
            plain.end_rule(mother, RuleId(rule), f32::from_bits(weight).into());
        }
        rows.into_iter().for_each(|row| plain.add_row(language, row));
        plain
    }

    /// Drops the rules that need a token which no text is read as.
    pub(crate) fn drop_unspellable(&mut self, language: Language<'_>) {
        let spellings = language.generator.tables.spellings;
        let is_lacking = |token: u32| spellings.bytes(token as usize).is_empty();
        self.retain(&mut |_, body| {
            !body.iter().any(|&symbol| matches!(symbol, Symbol::Token(token) if is_lacking(token)))
        });
    }
}
