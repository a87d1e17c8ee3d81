//! Why a grammar with features refused a text.

use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, Quoted};
use ambigram_terms::term::{Term, TermKind, unquoted};
use core::fmt;
use core::ops::Range;

/// Why a grammar with features refused a text: how far the parser got, and which features clash.
///
/// A start symbol's `explain` and `explain_with` return it. `Display` gives a line for each
/// [`Clash`], and then the error.
///
/// ```
/// ambigram::grammar! {
///     mod english;
///
///     pub np = det[num: n] noun[num: n];
///     det[num: Pl] = "these";
///     noun[num: Sg] = "dog";
///     noun[num: Pl] = "dogs";
/// }
///
/// let why: ambigram::Explanation = english::np::explain("these dog").unwrap_err();
/// assert_eq!(why.error().found(), Some("dog"));
/// assert_eq!(why.clashes().len(), 1);
/// ```
#[doc(alias("diagnosis", "agreement error", "why"))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    error: ParseError,
    clashes: Vec<Clash>,
}

/// A failed unification: a feature has two values where a rule needs them to agree.
///
/// `Display` gives one line, such as ``` `num` is `Pl` in `these` but `Sg` in `dog` ```.
///
/// ```
/// ambigram::grammar! {
///     mod english;
///
///     pub np = det[num: n] noun[num: n];
///     det[num: Pl] = "these";
///     noun[num: Sg] = "dog";
///     noun[num: Pl] = "dogs";
/// }
///
/// let why = english::np::explain("these dog").unwrap_err();
/// let clash: &ambigram::Clash = &why.clashes()[0];
/// assert_eq!(clash.feature(), "num");
/// assert_eq!(clash.rule(), Some("np = det noun"));
/// assert_eq!(clash.to_string(), "`num` is `Pl` in `these` but `Sg` in `dog`");
/// ```
#[doc(alias("unification failure", "mismatch", "disagreement"))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    feature: String,
    sides: [ClashSide; 2],
    rule: Option<ShownRule>,
}

/// The rule in which a clash arises.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct ShownRule {
    /// Its index in the lowered grammar.
    pub index: u32,
    pub text: String,
}

impl fmt::Debug for ShownRule {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&(self.index, &self.text), f)
    }
}

/// One of the values in a [`Clash`], and the phrase that has it.
///
/// ```
/// ambigram::grammar! {
///     mod english;
///
///     pub np = det[num: n] noun[num: n];
///     det[num: Pl] = "these";
///     noun[num: Sg] = "dog";
///     noun[num: Pl] = "dogs";
/// }
///
/// let why = english::np::explain("these dog").unwrap_err();
/// let noun: &ambigram::ClashSide = &why.clashes()[0].sides()[1];
/// assert_eq!(noun.value().to_string(), "Sg");
/// assert_eq!(noun.text(), Some("dog"));
/// assert_eq!(noun.span(), Some(6..9));
/// ```
#[doc(alias("feature value", "conflicting value"))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClashSide {
    value: Term,
    phrase: Option<Phrase>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Phrase {
    category: String,
    text: String,
    span: Range<usize>,
}

impl Explanation {
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn new(error: ParseError, clashes: Vec<Clash>) -> Self {
        Self { error, clashes }
    }

    /// The error that `forest` gives, which is at the furthest point that the parser reached.
    #[must_use]
    #[inline]
    pub fn error(&self) -> &ParseError {
        &self.error
    }

    /// The fewest clashes, at most three, that keep the text from parsing. If forgiving three is
    /// not enough, this is one clash in a phrase at the point where the parser stopped, or it is
    /// empty.
    #[must_use]
    #[inline]
    pub fn clashes(&self) -> &[Clash] {
        &self.clashes
    }
}

impl Clash {
    #[inline]
    pub(super) fn new(feature: String, sides: [ClashSide; 2], rule: Option<ShownRule>) -> Self {
        Self { feature, sides, rule }
    }

    /// The name of the feature, such as `num`. For a nested feature it is a path, such as
    /// `agr.num`.
    #[must_use]
    #[inline]
    pub fn feature(&self) -> &str {
        &self.feature
    }

    /// The two values. Either they belong to two phrases, from left to right, or the first belongs
    /// to a phrase and the second is the value that the rule demands.
    #[must_use]
    #[inline]
    pub fn sides(&self) -> &[ClashSide; 2] {
        &self.sides
    }

    /// The rule without its features, such as `np = det noun`. It is `None` if the whole text
    /// clashes with the features that the start symbol must have.
    #[must_use]
    #[inline]
    pub fn rule(&self) -> Option<&str> {
        self.rule.as_ref().map(|rule| rule.text.as_str())
    }

    /// The index of that rule in the lowered grammar.
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn lowered_rule(&self) -> Option<u32> {
        self.rule.as_ref().map(|rule| rule.index)
    }
}

impl ClashSide {
    #[inline]
    pub(crate) fn of_phrase(value: Term, category: &str, input: &str, span: Range<usize>) -> Self {
        let text = input[span.clone()].into();
        Self { value, phrase: Some(Phrase { category: category.into(), text, span }) }
    }

    #[inline]
    pub(crate) fn of_rule(value: Term) -> Self {
        Self { value, phrase: None }
    }

    /// The value. A choice of constants is one constant, named like `Nom|Acc`.
    #[must_use]
    #[inline]
    pub fn value(&self) -> &Term {
        &self.value
    }

    /// The byte range of the phrase in the input, which is empty for a phrase without words. It is
    /// `None` if the value is written in the rule.
    #[must_use]
    #[inline]
    pub fn span(&self) -> Option<Range<usize>> {
        self.phrase.as_ref().map(|phrase| phrase.span.clone())
    }

    /// The text of the phrase. It is `None` if the value is written in the rule.
    #[must_use]
    #[inline]
    pub fn text(&self) -> Option<&str> {
        self.phrase.as_ref().map(|phrase| phrase.text.as_str())
    }
}

/// The value in backquotes, as the grammar would spell it.
impl fmt::Display for ClashSide {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value.view().kind() {
            TermKind::Text(name) if !name.is_empty() => Quoted(name).fmt(f),
            _ => Quoted(&unquoted(&self.value)).fmt(f),
        }
    }
}

impl fmt::Display for Phrase {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.text.as_str() {
            "" => write!(f, "an empty {}", Quoted(&self.category)),
            text => Quoted(text).fmt(f),
        }
    }
}

impl fmt::Display for Clash {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] = &self.sides;
        write!(f, "{} is {first}", Quoted(&self.feature))?;
        if let Some(phrase) = &first.phrase {
            write!(f, " in {phrase}")?;
        }
        match (&second.phrase, &self.rule) {
            (Some(phrase), _) => write!(f, " but {second} in {phrase}"),
            (None, Some(_)) => write!(f, ", but the rule needs {second}"),
            (None, None) => write!(f, ", but the start needs {second}"),
        }
    }
}

impl fmt::Display for Explanation {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for clash in &self.clashes {
            match clash.rule() {
                Some(rule) => writeln!(f, "in `{rule}`, {clash}"),
                None => writeln!(f, "{clash}"),
            }?;
        }
        self.error.fmt(f)
    }
}

impl core::error::Error for Explanation {}
