//! What the user has asked of a listing.

use super::restrictions::Names;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::options::Options;

/// Each field but the first is set by a method of [`Sentences`](super::Sentences).
#[derive(Clone, Debug, Default)]
pub(super) struct Settings {
    pub options: Options,
    pub min_words: usize,
    pub max_words: Option<usize>,
    /// Whether each class of words is to keep only one.
    pub is_thinned: bool,
    pub max_recursion: Option<usize>,
    pub without: Names,
    pub using: Names,
    /// Pairs of a token's name and a text for it.
    pub examples: Vec<(String, String)>,
}
