//! Making a [`Plain`] grammar from the generator's tables, which have the weights and the spacing.

use super::Language;
use crate::plain::{Plain, Symbol};
use alloc::vec::Vec;
use ambigram_format::index::RuleId;

impl Plain {
    /// The lowered rules as they are.
    #[inline]
    pub(crate) fn of(language: Language<'_>, root: u32) -> Self {
        let generator = language.generator.tables;
        let tables = language.tables;
        let mut plain = Self { root, kinds: tables.kinds.iter().collect(), ..Self::default() };
        let mut rows = Vec::new();
        for index in 0..tables.weights.len() {
            let weight = f32::from_bits(tables.weights.at(index));
            plain.push_script(generator.script(index as u32), &mut rows);
            plain.end_rule(generator.mothers.at(index), RuleId::new(index), weight.into());
        }
        // The rules for free daughters come last, so that every lowered rule keeps its number.
        for row in rows {
            plain.add_row(language, row);
        }
        plain
    }

    /// Drops the rules that need a token which no text is read as.
    #[inline]
    pub(crate) fn drop_unspellable(&mut self, language: Language<'_>) {
        self.retain(&mut |_, body| {
            body.iter().all(|&symbol| match symbol {
                Symbol::Token(token) => language.can_spell(token),
                _ => true,
            })
        });
    }
}
