//! Drawing sentences until one is accepted.

use super::derive::{Deriver, Size};
use super::grammar::{MeasuredGrammar, condition};
use crate::language::Language;
use crate::language::choices::Choices;
use crate::language::patterns::Patterns;
use crate::listing::Sentences;
use crate::plain::Reach;
use alloc::string::String;
use ambigram_format::budget::Budget;
use ambigram_format::table::NONE;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::options::Options;

/// How many draws in a row may come to nothing, and after how many the size is cut each time.
const TRIES: u64 = 1000;
const TRIES_PER_SIZE: u64 = 16;

/// All that is prepared for drawing the sentences of one category.
pub(super) struct Sampler<'t> {
    pub language: Language<'t>,
    pub grammar: MeasuredGrammar,
    pub deriver: Deriver<'t>,
    pub options: Options,
}

/// What has come of one derivation.
pub(super) enum Draw {
    Accepted(String),
    /// Its words cannot be printed side by side, or the parser refuses them. Another may do.
    Refused(GenerateError),
}

impl Draw {
    /// Judges a `derived` text. An error that no other draw would mend is passed on.
    #[inline]
    pub fn summarise(
        language: Language<'_>,
        options: &Options,
        derived: Result<String, GenerateError>,
    ) -> Result<Self, GenerateError> {
        use GenerateErrorKind::{Adjacency, BadToken, Inseparable};
        match derived {
            Ok(text) if language.accepts(&text, options).unwrap_or(false) => {
                Ok(Self::Accepted(text))
            }
            Ok(_) => Ok(Self::Refused(language.spent(&Budget::new(0)))),
            Err(error) if matches!(error.kind(), BadToken | Inseparable | Adjacency { .. }) => {
                Ok(Self::Refused(error))
            }
            Err(error) => Err(error),
        }
    }
}

impl<'t> Sampler<'t> {
    #[inline]
    pub fn new(language: Language<'t>, mut patterns: Patterns<'t>, options: Options) -> Self {
        let mut plain = language.plain(Reach::ALL, &mut Budget::new(options.work(0)));
        plain.drop_unspellable(language);
        patterns.drop_empty_classes(&mut plain);
        if language.features.is_some() {
            condition(&mut plain);
        }
        let deriver = Deriver::new(language, patterns, options.nesting(language.drop_recurses));
        Self { language, grammar: MeasuredGrammar::new(plain), deriver, options }
    }

    /// A random sentence of this `size`, or of a smaller one if many draws are refused.
    #[inline]
    pub fn draw(
        &mut self,
        mut size: Size,
        choices: &mut Choices<'_>,
    ) -> Result<String, GenerateError> {
        let Self { language, grammar, deriver, options } = self;
        let shortest = grammar.shortest_sentence();
        if shortest == NONE {
            return Err(if grammar.plain.is_partial {
                language.spent(&Budget::new(0))
            } else {
                language.no_sentence(options)
            });
        }
        let mut fallback = Choices::seeded(0);
        let mut tried = 0;
        deriver.patterns.avoids_rivals = false;
        loop {
            // Bytes that have run out would make the same choices for ever.
            let derived = if tried > 0 && choices.is_spent() {
                deriver.derive(grammar, size, &mut fallback, None)
            } else {
                deriver.derive(grammar, size, choices, None)
            };
            let error = match Draw::summarise(*language, options, derived)? {
                Draw::Accepted(text) => return Ok(text),
                Draw::Refused(error) => error,
            };
            tried += 1;
            if tried == TRIES {
                return Err(Sentences::new(*language, options).why_empty().unwrap_or(error));
            }
            // A shorter sentence has fewer places at which to go wrong.
            if tried % TRIES_PER_SIZE == 0 {
                size.words -= size.words.saturating_sub(shortest + 8) / 2;
            }
        }
    }
}
