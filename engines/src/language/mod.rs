//! What listing, sampling and completion share: a grammar seen as a set of sentences.
//!
//! They work on a [`Plain`] grammar in memory, which is made from the tables when it is
//! first needed and rewritten to suit the call. Features are compiled away into it.

mod backbone;
pub(crate) mod choices;
mod classes;
mod emptiness;
mod free;
pub(crate) mod patterns;
mod tables;

pub use tables::Tables;

use crate::engine::Parser;
use crate::forest::Forest;
use crate::plain::{Plain, Reach};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::index::RuleId;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind, ParseError, ParseErrorKind};
use ambigram_runtime::generate::Generator;
use ambigram_runtime::meaning::{Build, Spelling};
use ambigram_runtime::options::Options;

/// A grammar with features. Being a trait object, it costs other grammars no code.
pub trait Features: Sync {
    /// A plain grammar that has every sentence within `reach`, as far as `budget` lasts. The
    /// `backbone` is the rules without their features.
    fn ground(&self, entry: usize, backbone: &Plain, reach: Reach, budget: &mut Budget) -> Plain;

    /// The parser, which has the last word on a sentence.
    fn parser(&self) -> Parser<'_>;

    /// How many classes `token` has: ways to give values to the features that are computed from it.
    fn class_count(&self, token: u32) -> u32;

    /// The class that `rule` asks of its token, if it asks for one.
    fn class_of_rule(&self, rule: RuleId) -> Option<u32>;

    /// Some text of `token` in `class`: its `usual` example, or else a small number.
    fn example_in(&self, token: u32, class: u32, usual: &str) -> Option<String>;
}

/// The sentences of one public category.
#[derive(Clone, Copy)]
pub struct Language<'t> {
    /// The lexer, and the rules with their spacing.
    pub generator: Generator<'t>,
    /// The weights and names of the rules.
    pub tables: &'t Tables<'t>,
    /// The index of the public category.
    pub entry: usize,
    /// Whether the text of a token converts to its meaning.
    pub converts: &'t (dyn Fn(u32, &str) -> bool + Sync),
    /// Whether the parser limits nesting by default.
    pub drop_recurses: bool,
    /// The features, if the grammar has any.
    pub features: Option<&'t dyn Features>,
    /// The parser, if rules end in `!token` or meanings are validated: it then has the last word on
    /// a sentence.
    pub restricted: Option<Parser<'t>>,
    /// The test of a sentence's meaning, if a conversion, a condition, a map or a set may refuse it.
    pub validates: Option<Validation>,
}

/// Builds the meaning of some tree of a forest, or gives the reason why none has one.
pub type Validation = fn(&Forest<'_, '_>, &Options) -> Result<(), ParseError>;

/// Whether `text` converts to the meaning of `token`, by emitted code.
pub fn converts<'input, B: Build<'input>>(token: u32, text: &'input str) -> bool {
    B::default().shift(token, Spelling::new(text, 0..text.len())).is_ok()
}

/// Adds `name` to a short sorted list, unless it is there.
#[inline]
fn insert_sorted(names: &mut Vec<String>, name: String) {
    if let Err(place) = names.binary_search(&name) {
        names.insert(place, name);
    }
}

impl<'t> Language<'t> {
    /// The sentences of the public category with the index `entry`, in the same grammar.
    #[must_use]
    #[inline]
    pub fn of_entry(self, entry: usize) -> Self {
        Self { entry, generator: Generator { entry, ..self.generator }, ..self }
    }

    /// Whether some text is known that is read as `token`.
    #[inline]
    pub(crate) fn can_spell(self, token: u32) -> bool {
        !self.generator.tables.spellings.bytes(token as usize).is_empty()
            || self.generator.lexer.contextual.line(token).is_some()
            || self.first_word(token).is_some()
    }

    /// Some word of a class, which may have been added at run time.
    #[inline]
    pub(crate) fn first_word(self, token: u32) -> Option<String> {
        let lexer = self.generator.lexer;
        let (words, class) = lexer.word_class(token)?;
        if lexer.guard(token).is_none() {
            return words.example(class);
        }
        // The compiler has looked for a word that the guard admits.
        let compiled = Some(self.generator.tables.spellings.at(token as usize).into());
        let is_admitted = |word: &String| lexer.can_print(token, word);
        compiled.filter(is_admitted).or_else(|| words.example(class).filter(is_admitted))
    }

    /// The text of a literal, or the empty text of a token of `indentation`. A pattern has none.
    #[inline]
    pub(crate) fn fixed_text(self, token: u32) -> Option<&'t str> {
        let lexer = self.generator.lexer;
        if lexer.is_literal(token) {
            Some(lexer.name(token))
        } else {
            lexer.contextual.line(token).map(|_| "")
        }
    }

    /// Whether a text with `token` may be misread, so that the printer has to check it.
    #[inline]
    pub(crate) fn is_doubtful(self, token: u32) -> bool {
        self.generator.tables.may_merge[token as usize] != 0 || self.generator.lexer.is_contextual()
    }

    /// The name of the public category.
    #[inline]
    fn name(self) -> &'t str {
        self.generator.tables.names.at(self.category() as usize)
    }

    /// The number of the public category.
    #[inline]
    pub(crate) fn category(self) -> u32 {
        self.tables.entries.at(self.entry)
    }

    /// The rules for the sentences within `reach`, and perhaps for more.
    #[inline]
    pub(crate) fn plain(self, reach: Reach, budget: &mut Budget) -> Plain {
        let backbone = Plain::of(self, self.category());
        match self.features {
            Some(features) => features.ground(self.entry, &backbone, reach, budget),
            None => backbone,
        }
    }

    /// The parser, if it may refuse what the plain grammar derives.
    #[inline]
    pub(crate) fn summarise(self) -> Option<Parser<'t>> {
        self.features.map(Features::parser).or(self.restricted)
    }

    /// Whether the parser takes `text`, which the plain grammar derives.
    #[inline]
    pub(crate) fn accepts(self, text: &str, options: &Options) -> Result<bool, Spent> {
        let options = options.clone().with_rough_errors();
        let Some(parser) = self.summarise() else { return Ok(true) };
        let outcome = parser.forest(self.entry, text, &options).and_then(|forest| {
            self.validates.map_or(Ok(()), |validate| validate(&forest, &options))
        });
        let Err(error) = outcome else { return Ok(true) };
        match error.kind() {
            ParseErrorKind::TooMuchWork { .. } | ParseErrorKind::Budget { .. } => Err(Spent),
            _ => Ok(false),
        }
    }

    /// An error about the language as a whole.
    #[cold]
    #[inline]
    pub(crate) fn error(self, kind: GenerateErrorKind) -> GenerateError {
        GenerateError::of_language(kind, self.name())
    }

    /// The error for a budget that is used up.
    #[cold]
    #[inline]
    pub(crate) fn spent(self, budget: &Budget) -> GenerateError {
        let mut circling = Vec::new();
        for &rule in budget.recent_rules() {
            if let Some(written) = self.written(rule) {
                insert_sorted(&mut circling, self.show_rule(written));
            }
        }
        if circling.is_empty() {
            circling.push(self.name().into());
        }
        self.error(GenerateErrorKind::Budget { circling })
    }
}
