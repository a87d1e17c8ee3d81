//! A grammar with features compiled in memory, with terms for meanings.

use crate::{compile, term};
use ambigram::{Count, Failure, Forest, GenerateError, GenerateErrorKind, Options, ParseError};
use ambigram::{ParseErrorKind, Prediction, Term, TermRef};
use ambigram_compiler::Compiled;
use ambigram_engines::feature_forest::Meanings;
use ambigram_engines::unify::{Grammar, Tokens};
use ambigram_interpreter::Tables;
use ambigram_terms::convert::Conversion;
use std::collections::BTreeSet;

pub const PREDICTIONS: [Prediction; 3] =
    [Prediction::BottomUp, Prediction::Limited, Prediction::Full];

/// Tokens that are written as their terms are.
struct Literally;

impl Tokens for Literally {
    fn read(&self, _: u32, text: &str) -> Result<Term, Failure> {
        Ok(term(text))
    }

    fn print(&self, _: u32, meaning: TermRef<'_>, out: &mut String) -> bool {
        *out = meaning.to_string();
        true
    }
}

pub struct Language {
    source: String,
    compiled: Compiled,
}

impl Language {
    #[track_caller]
    pub fn new(source: &str) -> Self {
        Self { source: source.into(), compiled: compile(source).compiled.unwrap() }
    }

    /// Looks at the forest of `text`, or at the error if there is none.
    pub fn with_forest<T>(
        &self,
        text: &str,
        prediction: Prediction,
        look: impl for<'t> FnOnce(&'t Grammar<'t>, Result<Forest<'t, 't>, ParseError>) -> T,
    ) -> T {
        let tables = Tables::new(&self.compiled);
        let grammar = tables.features(&Literally).expect("the grammar has features");
        let options = Options::new().prediction(prediction).with_rough_errors();
        look(&grammar, grammar.parser().forest(0, text, &options))
    }

    /// What `look` finds in the forest of `text`, which must be the same with every prediction. It
    /// is the default if the text is not in the language.
    #[track_caller]
    fn agreed<T: Default + PartialEq + std::fmt::Debug>(
        &self,
        text: &str,
        look: impl for<'t> Fn(&'t Grammar<'t>, Forest<'t, 't>) -> T,
    ) -> T {
        let [bottom_up, limited, full] = PREDICTIONS.map(|prediction| {
            self.with_forest(text, prediction, |grammar, forest| match forest {
                Ok(forest) => look(grammar, forest),
                Err(error) if is_rejection(&error) => T::default(),
                Err(error) => panic!("{}\n{text}, {prediction:?}: {error}", self.source),
            })
        });
        assert_eq!(bottom_up, limited, "{}\n{text}", self.source);
        assert_eq!(limited, full, "{}\n{text}", self.source);
        full
    }

    /// How many trees `text` has.
    #[track_caller]
    pub fn count(&self, text: &str) -> u128 {
        self.agreed(text, |_, forest| match forest.count() {
            Count::Exact(count) => count,
            other => panic!("{}\n{text}: {other:?}", self.source),
        })
    }

    #[track_caller]
    pub fn trees(&self, text: &str) -> BTreeSet<String> {
        self.agreed(text, |_, forest| forest.trees().map(|tree| tree.to_string()).collect())
    }

    #[track_caller]
    pub fn meanings(&self, text: &str) -> BTreeSet<String> {
        self.agreed(text, |grammar, forest| {
            let meanings =
                Meanings::<Term>::new(grammar, Ok(forest), Conversion::owned(), &Options::new());
            meanings.map(|meaning| meaning.unwrap().to_string()).collect()
        })
    }

    /// Every text for `meaning`, sorted, with any that comes twice kept twice.
    pub fn texts(&self, meaning: &str) -> Result<Vec<String>, GenerateError> {
        let mut texts = self.first_texts(meaning, usize::MAX)?;
        texts.sort();
        Ok(texts)
    }

    pub fn first_texts(&self, meaning: &str, most: usize) -> Result<Vec<String>, GenerateError> {
        let tables = Tables::new(&self.compiled);
        let grammar = tables.features(&Literally).expect("the grammar has features");
        grammar
            .say(tables.generator(), 0, term(meaning).view(), &Options::new())
            .take(most)
            .collect()
    }

    pub fn text(&self, meaning: &str) -> Result<String, GenerateError> {
        Ok(self.first_texts(meaning, 1)?.remove(0))
    }

    /// Checks that `meaning` has exactly these texts, and that each has it among its readings.
    #[track_caller]
    pub fn says(&self, meaning: &str, texts: &[&str]) {
        let mut wanted = texts.to_vec();
        wanted.sort_unstable();
        assert_eq!(self.texts(meaning).unwrap(), wanted, "{meaning}");
        for text in texts {
            let meanings = self.meanings(text);
            assert!(meanings.contains(meaning), "`{text}` means {meanings:?}, not {meaning}");
        }
    }

    /// Checks that `meaning` has no text, and that the error blames `part`.
    #[track_caller]
    pub fn cannot_say(&self, meaning: &str, part: &str) {
        let error = self.text(meaning).unwrap_err();
        assert!(matches!(
            error.kind(),
            GenerateErrorKind::NoRule | GenerateErrorKind::Disagreement
        ));
        assert_eq!(error.part(), Some(part));
    }

    #[track_caller]
    pub fn rejects(&self, texts: &[&str]) {
        for text in texts {
            assert_eq!(self.count(text), 0, "{text}");
        }
    }
}

fn is_rejection(error: &ParseError) -> bool {
    use ParseErrorKind::{UnexpectedEnd, UnexpectedToken, UnknownToken};
    matches!(error.kind(), UnexpectedToken | UnexpectedEnd | UnknownToken)
}
