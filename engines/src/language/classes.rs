//! Texts for a token whose features are computed from its value, such as a number that is `Few`.
//!
//! Each rule that has such a token asks for one *class* of it. Which texts are in a class is known
//! only by trying them, so a class for which none is found counts as empty.

use super::Language;
use super::choices::Choices;
use super::patterns::Patterns;
use crate::plain::{Plain, Symbol};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::index::RuleId;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};

/// How many texts are drawn for one word of a sentence, and for the first text of a class.
const TRIES: u32 = 32;
const FIRST_TRIES: u32 = 1024;
/// In the search for a first text, the walks grow by one character after so many.
const TRIES_PER_LENGTH: u32 = 128;

impl Language<'_> {
    /// The class that `rule` asks of its token, if it asks for one.
    #[inline]
    pub(crate) fn class_of_rule(self, rule: RuleId) -> Option<u32> {
        self.features?.class_of_rule(rule)
    }

    /// How many classes `token` has, which is 0 if it has no computed features.
    #[inline]
    pub(crate) fn class_count(self, token: u32) -> u32 {
        self.features.map_or(0, |features| features.class_count(token))
    }

    /// Whether a `text` of `token` is in `class`, as far as can be computed.
    #[inline]
    fn is_in_class(self, token: u32, text: &str, class: u32) -> bool {
        let own = self.features.and_then(|features| features.parser().engine.class_of(token, text));
        own.is_none_or(|own| own == class)
    }
}

impl Patterns<'_> {
    /// The user's examples of `token` that are in `class`, or else one short text that is, or none.
    #[inline]
    pub fn texts_in(&mut self, token: u32, class: u32) -> Vec<String> {
        if let Some((_, texts)) = self.of_classes.iter().find(|known| known.0 == (token, class)) {
            return texts.clone();
        }
        let mut texts = self.texts(token).unwrap_or_default();
        texts.retain(|text| self.language.is_in_class(token, text, class));
        if texts.is_empty() {
            texts.extend(self.search_in(token, class));
        }
        self.of_classes.push(((token, class), texts.clone()));
        texts
    }

    #[cold]
    #[inline]
    fn search_in(&mut self, token: u32, class: u32) -> Option<String> {
        let language = self.language;
        let usual = language.generator.tables.spelling(token);
        if let Some(text) = language.features?.example_in(token, class, usual) {
            return Some(text);
        }
        let mut choices = Choices::seeded(0);
        let mut text = String::new();
        for tried in 0..FIRST_TRIES {
            if self.walk(token, tried / TRIES_PER_LENGTH, &mut choices, &mut text)
                && language.is_in_class(token, &text, class)
            {
                return Some(text);
            }
        }
        None
    }

    /// Makes `text` a random text of `token`, and of its `class` if one is given.
    #[inline]
    pub fn draw_in(
        &mut self,
        token: u32,
        class: Option<u32>,
        choices: &mut Choices<'_>,
        text: &mut String,
    ) -> Result<(), GenerateError> {
        let Some(class) = class else { return self.draw(token, choices, text) };
        for _ in 0..TRIES {
            if self.draw(token, choices, text).is_ok()
                && self.language.is_in_class(token, text, class)
            {
                return Ok(());
            }
        }
        let name = self.language.generator.lexer.name(token);
        let known = self.texts_in(token, class).pop();
        *text =
            known.ok_or_else(|| GenerateError::of_language(GenerateErrorKind::NoExample, name))?;
        Ok(())
    }

    /// Drops the rules of `plain` that ask for a class with no known text.
    #[inline]
    pub fn drop_empty_classes(&mut self, plain: &mut Plain) {
        let language = self.language;
        if plain.rules.iter().all(|rule| language.class_of_rule(rule.origin).is_none()) {
            return;
        }
        plain.retain(&mut |rule, body| {
            let Some(class) = language.class_of_rule(rule.origin) else { return true };
            body.iter().all(|&symbol| match symbol {
                Symbol::Token(token) => !self.texts_in(token, class).is_empty(),
                _ => true,
            })
        });
    }
}
