//! A word that a program adds to a lexicon.

use alloc::string::String;
use alloc::vec::Vec;
use ambigram_terms::term::Term;

/// One form with its meaning and features, as a row of a table has them, for a
/// [`Lexicon`](super::Lexicon).
///
/// ```
/// use ambigram::Word;
///
/// let genitive = Word::new("Annas").lemma("Anna").feature("gender", "F").feature("case", "Gen");
/// let others = Word::new("Anna").feature("gender", "F").feature("case", "Nom|Acc|Dat");
/// assert_ne!(genitive, others);
/// ```
#[doc(alias = "lexical entry")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub(super) form: String,
    pub(super) meaning: Option<Term>,
    /// Pairs of a feature and its cell.
    pub(super) cells: Vec<(String, String)>,
}

impl Word {
    /// A word with this text. It is its own lemma, and each of its features may have any value.
    #[must_use]
    pub fn new(form: impl Into<String>) -> Self {
        Self { form: form.into(), meaning: None, cells: Vec::new() }
    }

    /// Makes the word mean a string, as the column `lemma` does.
    #[must_use]
    #[inline]
    pub fn lemma(self, lemma: &str) -> Self {
        self.meaning(Term::text(lemma))
    }

    /// Makes the word mean a term, as the column `meaning` does. `Meaning::to_term` gives the term
    /// for a value of your own type.
    #[must_use]
    #[inline]
    pub fn meaning(self, meaning: Term) -> Self {
        Self { meaning: Some(meaning), ..self }
    }

    /// Gives a feature one value, or several as in `Nom|Acc`.
    #[must_use]
    #[inline]
    pub fn feature(mut self, name: &str, values: &str) -> Self {
        self.cells.push((name.into(), values.into()));
        self
    }
}
