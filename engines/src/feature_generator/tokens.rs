//! The text of a token for a meaning.

use crate::unify::Grammar;
use alloc::string::String;
use ambigram_format::index::TokenId;
use ambigram_runtime::generate::numerals;
use ambigram_terms::term::TermRef;

impl Grammar<'_> {
    /// A text that is read as `token` and means `meaning`. If it `may_respell`, a number that the
    /// token's pattern refuses is tried in its other spellings.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn spell(
        &self,
        token: TokenId,
        meaning: TermRef<'_>,
        may_respell: bool,
    ) -> Option<String> {
        let is_read_back = |text: &str| {
            self.lexer.is_text_of(token.0, text)
                && self.tokens.read(token.0, text).is_ok_and(|again| again.view() == meaning)
        };
        let mut text = String::new();
        if !self.tokens.print(token.0, meaning, &mut text) {
            return None;
        }
        if is_read_back(&text) {
            return Some(text);
        }
        may_respell.then(|| numerals::respell(&text, &is_read_back)).flatten()
    }
}
