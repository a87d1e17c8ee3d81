//! The values that completion gives.

use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::error::Expected;
use ambigram_runtime::lexer::Lexer;
use core::fmt;
use core::ops::Range;

/// The tokens that may come next after a prefix of a sentence.
///
/// The `complete` function of a start symbol gives one, and so does a [`Completer`](super::Completer).
///
/// ```
/// ambigram::grammar! {
///     mod cafe;
///     token cups: u8 = "[0-9]+";
///     pub order = "bring" drink cups?;
///     drink = "tea" | "toddy" | "coffee";
/// }
///
/// let completion = cafe::order::complete("bring t")?;
/// let words: Vec<&str> = completion.tokens().map(|next| next.as_str()).collect();
/// assert_eq!(words, ["tea", "toddy"]);
///
/// // Either word would replace the unfinished `t`.
/// assert_eq!(completion.span(), 6..7);
/// assert!(!completion.is_sentence());
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "suggestions")]
#[doc(alias = "autocomplete")]
#[doc(alias = "expected tokens")]
#[derive(Clone)]
pub struct Completion<'t> {
    pub(super) lexer: &'t Lexer<'t>,
    /// For each token, whether it may come. The end of the input never counts.
    pub(super) allowed: Vec<bool>,
    /// The allowed tokens that may come only after a `%tight`.
    pub(super) tight: Vec<u32>,
    /// The unfinished last word, in a contextual grammar.
    pub(super) front: String,
    pub(super) span: Range<usize>,
    pub(super) is_sentence: bool,
    pub(super) is_exact: bool,
}

/// A token that may come next, in a [`Completion`].
///
/// ```
/// ambigram::grammar! {
///     mod cafe;
///     token cups: u8 = "[0-9]+";
///     pub order = "bring" drink cups?;
///     drink = "tea" | "toddy" | "coffee";
/// }
/// use ambigram::Next;
///
/// let first: Vec<Next> = cafe::order::complete("")?.tokens().collect();
/// assert_eq!(first, [Next::Literal("bring")]);
///
/// // An editor can insert a literal, but can only name a token that has a pattern.
/// let last: Vec<Next> = cafe::order::complete("bring tea ")?.tokens().collect();
/// assert_eq!(last, [Next::Token("cups")]);
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "suggestion")]
#[doc(alias = "candidate")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Next<'t> {
    /// A literal, by its text.
    Literal(&'t str),
    /// A token with a pattern, or a `lexicon` category, by its name.
    Token(&'t str),
}

impl<'t> Next<'t> {
    /// The text of a literal or the name of a token.
    #[must_use]
    #[inline]
    pub fn as_str(self) -> &'t str {
        let (Self::Literal(text) | Self::Token(text)) = self;
        text
    }
}

impl From<Next<'_>> for Expected {
    #[inline]
    fn from(next: Next<'_>) -> Self {
        match next {
            Next::Literal(text) => Self::Literal(text.into()),
            Next::Token(name) => Self::Token(name.into()),
        }
    }
}

impl<'t> Completion<'t> {
    /// A completion in a grammar that is not contextual, where no token is tight.
    #[inline]
    pub(super) fn new(
        lexer: &'t Lexer<'t>,
        allowed: Vec<bool>,
        span: Range<usize>,
        is_sentence: bool,
        is_exact: bool,
    ) -> Self {
        Self {
            lexer,
            allowed,
            tight: Vec::new(),
            front: String::new(),
            span,
            is_sentence,
            is_exact,
        }
    }

    /// The tokens that some sentence has next: the literals in order, and then the others.
    #[inline]
    pub fn tokens(&self) -> impl Iterator<Item = Next<'t>> {
        let allowed = self.lexer.listing().filter(|&token| self.allowed[token as usize]);
        // The classes of a lexicon all have its name, and so stand together.
        let mut latest = None;
        allowed
            .map(|token| self.next(token))
            .filter(move |&next| latest.replace(next) != Some(next))
    }

    /// The words that may come next, if `next` is one of the [`tokens`](Self::tokens) that names a
    /// `lexicon`. They are in order, and each
    /// starts with the unfinished last word. For any other token there are none.
    #[must_use]
    #[inline]
    pub fn words(&self, next: Next<'_>) -> Vec<String> {
        let mut forms = Vec::new();
        let is_wanted = |class: u32| self.allowed[class as usize] && self.next(class) == next;
        if self.lexer.listing().any(|token| self.lexer.is_word_class(token) && is_wanted(token)) {
            self.lexer.words_starting_with(&self.front, &mut |class, form| {
                if is_wanted(class) {
                    forms.push(String::from(form));
                }
            });
        }
        // The words that were added at run time come after those of the table.
        if !forms.is_sorted() {
            ambigram_format::sort::sort_by(&mut forms, |first, second| first < second);
        }
        forms.dedup();
        forms
    }

    /// Whether `next` is one of the [`tokens`](Self::tokens) before which a `%tight` forbids any
    /// space.
    #[must_use]
    #[inline]
    pub fn is_tight(&self, next: Next<'_>) -> bool {
        self.tight.iter().any(|&token| self.next(token) == next)
    }

    #[inline]
    fn next(&self, token: u32) -> Next<'t> {
        let name = self.lexer.name(token);
        if self.lexer.is_literal(token) { Next::Literal(name) } else { Next::Token(name) }
    }

    /// The bytes of the prefix that a chosen token replaces. That is its unfinished last word, or else
    /// the empty range at its end.
    #[must_use]
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Whether the prefix is a sentence as it stands.
    #[must_use]
    #[inline]
    pub fn is_sentence(&self) -> bool {
        self.is_sentence
    }

    /// Whether each token is sure to lead to a sentence. It can be false only in a grammar with
    /// features, or with words that may not stand side by side. It always is false in a contextual
    /// grammar, where a longer match may hide a token that the rules allow.
    #[must_use]
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }
}

impl fmt::Debug for Completion<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Completion")
            .field("tokens", &self.tokens().collect::<Vec<_>>())
            .field("span", &self.span)
            .field("is_sentence", &self.is_sentence)
            .field("is_exact", &self.is_exact)
            .finish()
    }
}
