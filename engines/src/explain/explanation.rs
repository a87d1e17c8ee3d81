//! Why a grammar with features refused a text.

use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, Quoted};
use ambigram_terms::term::{Term, TermKind, unquoted};
use core::fmt;
use core::ops::Range;

/// Why a grammar with features refused a text: how far the parser got, and which features clash.
///
/// `Display` gives a line for each clash, and then the error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    error: ParseError,
    clashes: Vec<Clash>,
}

/// A feature with two values where a rule needs one.
///
/// `Display` gives one line, such as ``` `num` is `Pl` in `these` but `Sg` in `dog` ```.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    feature: String,
    sides: [ClashSide; 2],
    rule: Option<(u32, String)>,
}

/// One of the values in a [`Clash`], and the phrase that has it.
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
    pub fn new(error: ParseError, clashes: Vec<Clash>) -> Self {
        Self { error, clashes }
    }

    /// The error that `forest` gives, which is at the furthest point that the parser reached.
    #[must_use]
    pub fn error(&self) -> &ParseError {
        &self.error
    }

    /// The fewest clashes, up to three, but for which the text would have a tree. Failing that it
    /// is one in a phrase at the furthest point, or none.
    #[must_use]
    pub fn clashes(&self) -> &[Clash] {
        &self.clashes
    }
}

impl Clash {
    pub(crate) fn new(feature: String, sides: [ClashSide; 2], rule: Option<(u32, String)>) -> Self {
        Self { feature, sides, rule }
    }

    /// The feature, after those that it lies within: `num`, or `agr.num`.
    #[must_use]
    pub fn feature(&self) -> &str {
        &self.feature
    }

    /// The values of two daughters from left to right, or that of one and then the rule's own.
    #[must_use]
    pub fn sides(&self) -> &[ClashSide; 2] {
        &self.sides
    }

    /// The rule without its features, such as `np = det noun`. It is `None` if the whole text
    /// clashes with the features that the start must have.
    #[must_use]
    pub fn rule(&self) -> Option<&str> {
        self.rule.as_ref().map(|rule| rule.1.as_str())
    }

    /// The index of that rule in the lowered grammar.
    #[doc(hidden)]
    #[must_use]
    pub fn lowered_rule(&self) -> Option<u32> {
        self.rule.as_ref().map(|rule| rule.0)
    }
}

impl ClashSide {
    pub(crate) fn of_phrase(value: Term, category: &str, input: &str, span: Range<usize>) -> Self {
        let (category, text) = (category.into(), input[span.clone()].into());
        Self { value, phrase: Some(Phrase { category, text, span }) }
    }

    pub(crate) fn of_rule(value: Term) -> Self {
        Self { value, phrase: None }
    }

    /// The value. A choice of constants is one constant, named like `Nom|Acc`.
    #[must_use]
    pub fn value(&self) -> &Term {
        &self.value
    }

    /// The bytes of the phrase, which are none for a gap. It is `None` if the value is the rule's.
    #[must_use]
    pub fn span(&self) -> Option<Range<usize>> {
        self.phrase.as_ref().map(|phrase| phrase.span.clone())
    }

    /// The text in that span.
    #[must_use]
    pub fn text(&self) -> Option<&str> {
        self.phrase.as_ref().map(|phrase| phrase.text.as_str())
    }
}

/// The value in backquotes, as the grammar would spell it.
impl fmt::Display for ClashSide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value.view().kind() {
            TermKind::Text(name) if !name.is_empty() => Quoted(name).fmt(f),
            _ => Quoted(&unquoted(&self.value)).fmt(f),
        }
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.text.as_str() {
            "" => write!(f, "an empty {}", Quoted(&self.category)),
            text => Quoted(text).fmt(f),
        }
    }
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] = &self.sides;
        write!(f, "{} is {first}", Quoted(&self.feature))?;
        first.phrase.iter().try_for_each(|phrase| write!(f, " in {phrase}"))?;
        match (&second.phrase, &self.rule) {
            (Some(phrase), _) => write!(f, " but {second} in {phrase}"),
            (None, Some(_)) => write!(f, ", but the rule needs {second}"),
            (None, None) => write!(f, ", but the start needs {second}"),
        }
    }
}

impl fmt::Display for Explanation {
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
