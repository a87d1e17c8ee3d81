//! The words of `lexicon` categories (see `ambigram_format::words`).

use super::{Grammar, Token, TokenId, TokenKind};
use crate::source::Name;
use ambigram_format::words::Sense;

/// The words of all the `lexicon` categories of a grammar.
#[derive(Debug, Default)]
pub struct Lexicon {
    /// The classes, in the order of their tokens, which start at 1.
    pub classes: Vec<WordClass>,
    /// The words.
    pub table: ambigram_format::words::table::Table<Vec<u8>>,
    /// The categories that take more words at run time.
    pub open: Vec<OpenCategory>,
    /// The words that the documentation shows.
    pub models: Vec<ModelWord>,
}

/// Words that have the same category and features, and are one token.
#[derive(Debug)]
pub struct WordClass {
    /// Their category.
    pub category: Name,
    /// What they mean.
    pub sense: Sense,
    /// Their features.
    pub cells: Vec<FeatureCell>,
    /// How many there are.
    pub count: usize,
    /// The first of their forms, unless there is none before run time.
    pub example: Option<String>,
}

/// A feature and some values of it, as a rule would spell them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FeatureCell {
    /// The name of the feature.
    pub feature: String,
    /// The values, in order.
    pub values: Vec<String>,
}

/// A category that is marked `#[open]`.
#[derive(Debug)]
pub struct OpenCategory {
    /// Its name.
    pub name: Name,
    /// Its features, each with all its values.
    pub features: Vec<FeatureCell>,
    /// The first of its empty classes. They are some layers, each of which has a class for each way
    /// to choose one value of every feature. The last feature changes fastest.
    pub first_token: TokenId,
    /// How many layers there are.
    pub layers: u32,
}

/// The first word of a table or of a paradigm.
#[derive(Debug)]
pub struct ModelWord {
    /// The name of its category.
    pub category: String,
    /// The name of its paradigm, if it has one.
    pub paradigm: Option<String>,
    /// Its key.
    pub key: String,
}

impl WordClass {
    /// The name by which its rule mentions the token of the class at `index`. No user can write it.
    pub fn token_name(index: usize) -> String {
        format!("class {index}")
    }
}

impl Token {
    /// Whether it is a class of words.
    pub fn is_word_class(&self) -> bool {
        matches!(self.kind, TokenKind::WordClass(_))
    }
}

impl Grammar {
    /// The class of words that a token is, if it is one.
    pub fn word_class(&self, token: TokenId) -> Option<&WordClass> {
        let TokenKind::WordClass(written) = self.token(token).kind else { return None };
        Some(&self.lexicon.as_ref()?.classes[written.index() - 1])
    }
}
