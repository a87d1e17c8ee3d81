//! The text of a token for a meaning, or for a [class](super::classes).

use super::classes::split;
use super::grammar::Grammar;
use alloc::string::String;
use ambigram_format::index::TokenId;
use ambigram_runtime::generate::numerals;
use ambigram_terms::term::{Term, TermRef};

/// The numbers that are tried as examples of a class. Every plural category of CLDR has one of them.
const TELLING_NUMBERS: &str = "1 2 3 4 5 6 7 8 9 10 11 12 13 20 21 22 23 0 40 100 101 102 103 1000 \
                               1000000 1.5 2.5 0.5 0.1 1.1 2.1 10.1 1.0";

impl Grammar<'_> {
    /// A text that is read as `token` and has this `value`, and also the `class` if one is given. If
    /// it `may_respell`, a number that is refused is tried in its other spellings.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn spell(
        &self,
        token: TokenId,
        value: TermRef<'_>,
        class: Option<u32>,
        may_respell: bool,
    ) -> Option<String> {
        let is_same = |again: TermRef<'_>| {
            if self.class_count(token.0) == 0 {
                return again == value;
            }
            let (own_value, own_class) = split(again);
            own_value == value && (class.is_none() || own_class == class)
        };
        let is_read_back = |text: &str| {
            self.lexer.can_print(token.0, text)
                && self.tokens.read(token.0, text).is_ok_and(|again| is_same(again.view()))
        };
        let mut text = String::new();
        if !self.tokens.print(token.0, value, &mut text) {
            return None;
        }
        if is_read_back(&text) {
            return Some(text);
        }
        may_respell.then(|| numerals::respell(&text, &is_read_back)).flatten()
    }

    /// Some text of `token` in `class`: its `usual` example, or else a small number.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn example_in(&self, token: TokenId, class: u32, usual: &str) -> Option<String> {
        let fits = |text: &str| {
            let read = || self.tokens.read(token.0, text);
            self.lexer.can_print(token.0, text)
                && read().is_ok_and(|pair| split(pair.view()).1.is_none_or(|own| own == class))
        };
        if fits(usual) {
            return Some(usual.into());
        }
        for number in TELLING_NUMBERS.split(' ') {
            if fits(number) {
                return Some(number.into());
            }
            // A module may write the number in another way.
            let text = self.spell(token, Term::number(number)?.view(), Some(class), true);
            if text.is_some() {
                return text;
            }
        }
        None
    }
}
