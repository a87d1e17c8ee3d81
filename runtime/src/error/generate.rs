//! Why a value was not said, and which part of it.

use super::Quoted;
use super::wording::write_rules;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// Why no text was generated for a value. It names the part that the grammar cannot express.
///
/// `Display` gives one line, such as
/// ``cannot say `-5`: it would not be read back as the token `number`, at `n` in `Expr::Number(n)` ``.
///
/// ```
/// ambigram::grammar! {
///     mod sums;
///     token number: i32 = "[0-9]+";
///     pub sum = number ++ "+";
/// }
///
/// // The token has no sign, so the text `1 + -5` would not parse.
/// let error = sums::sum::generate(&vec![1, -5]).unwrap_err();
/// assert_eq!(error.part(), Some("-5"));
/// assert_eq!(error.wanted(), "number");
/// ```
#[doc(alias = "print error")]
#[doc(alias = "unparse error")]
#[doc(alias = "serialize error")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GenerateError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: GenerateErrorKind,
    part: Option<String>,
    wanted: String,
    path: Vec<String>,
    /// Whether there was a value to say, as there is not in listing and sampling.
    has_value: bool,
    /// Why the wanted category has no sentence of any length, if that is so.
    why_empty: Option<String>,
}

/// The kinds of [`GenerateError`]. *The part* is [`GenerateError::part`], and *the wanted* nonterminal or
/// token is [`GenerateError::wanted`].
///
/// ```
/// use ambigram::GenerateErrorKind;
///
/// ambigram::grammar! {
///     mod sums;
///     token number: i32 = "[0-9]+";
///     pub sum = number ++ "+";
/// }
///
/// let error = sums::sum::generate(&vec![-5]).unwrap_err();
/// assert_eq!(*error.kind(), GenerateErrorKind::BadToken);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GenerateErrorKind {
    /// No reversible rule for the wanted category matches the part.
    NoRule,
    /// Some rule matches the part, but none whose features agree with the rest of the sentence.
    Disagreement,
    /// The printed part would not be read back as the wanted token, or printing it failed.
    BadToken,
    /// The part is an empty list, and the rule needs at least one item.
    EmptyList,
    /// The part would run into the next token, and nothing that is skipped keeps them apart.
    Inseparable,
    /// The part ends a rule with `!token`, that token comes next, and no rule can put another between.
    Restricted,
    /// The text would have two words in a row whose classes may not adjoin.
    Adjacency {
        /// The first, or `None` for the start of the text.
        before: Option<String>,
        /// The second, or `None` for the end of the text.
        after: Option<String>,
    },
    /// The text would be nested more deeply than the parser accepts.
    TooDeep {
        /// The limit that was in force.
        limit: usize,
    },
    /// The part is a variable, which stands for no one meaning.
    Unbound,
    /// No text uses each of the given facts or words exactly once.
    Unsaid {
        /// The facts that no rule says, or else what the fullest text leaves over.
        left: Vec<String>,
    },
    /// The part is a fact, and every text would be parsed as less than it says.
    Vague,
    /// The part is a word that the grammar lacks.
    UnknownWord,
    /// Words were to be put in order by an unspaced grammar.
    Unspaced,
    /// The grammar is one of NLTK's, and builds its meanings by a step that cannot be undone.
    Irreversible {
        /// The step, such as "beta reduction".
        step: &'static str,
    },
    /// The search used up its budget.
    Budget {
        /// The rules or categories that it was circling.
        circling: Vec<String>,
    },
    /// The category has no sentence at all, or none that is short enough. The message says which.
    NoSentence,
    /// No text was found that converts to the meaning of the wanted token.
    NoExample,
    /// The part was given as the name of a rule or token, and the grammar has none of that name.
    UnknownName,
    /// The writer returned an error.
    Write,
    /// The part was named as the index that a text is to be about, and is no index in the facts.
    UnknownIndex,
    /// The part is the index that a text is to be about, and the facts have no such text.
    OtherIndex {
        /// The indices that their texts are about. There is none if the category carries no index.
        about: Vec<String>,
    },
}

impl GenerateError {
    /// The error for a `part` that could not be said as `wanted`.
    #[cold]
    #[doc(hidden)]
    pub fn new(kind: GenerateErrorKind, part: Option<String>, wanted: &str) -> Self {
        Self(Box::new(Details {
            kind,
            part,
            wanted: wanted.into(),
            path: Vec::new(),
            has_value: true,
            why_empty: None,
        }))
    }

    /// The error for two words that may not adjoin, either of which may be the edge of the text.
    #[cold]
    #[doc(hidden)]
    pub fn of_neighbours(words: [Option<&str>; 2], wanted: &str) -> Self {
        let [before, after] = words;
        let part = after.or(before).map(String::from);
        let before = before.map(String::from);
        let after = after.map(String::from);
        Self::new(GenerateErrorKind::Adjacency { before, after }, part, wanted)
    }

    /// An error in listing or sampling.
    #[cold]
    #[doc(hidden)]
    pub fn of_language(kind: GenerateErrorKind, wanted: &str) -> Self {
        let mut error = Self::new(kind, None, wanted);
        error.0.has_value = false;
        error
    }

    /// The error for a category that has no sentence of any length.
    #[cold]
    #[doc(hidden)]
    pub fn of_empty_language(wanted: &str, reason: String) -> Self {
        let mut error = Self::of_language(GenerateErrorKind::NoSentence, wanted);
        error.0.why_empty = Some(reason);
        error
    }

    /// The error with its [`path`](Self::path).
    #[doc(hidden)]
    pub fn at(mut self, path: Vec<String>) -> Self {
        self.0.path = path;
        self
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> &GenerateErrorKind {
        &self.0.kind
    }

    /// The part: a token as it was printed, or the start of a value's `Debug` form if it has one.
    #[must_use]
    pub fn part(&self) -> Option<&str> {
        self.0.part.as_deref()
    }

    /// The category or token that the part had to be said as.
    #[must_use]
    pub fn wanted(&self) -> &str {
        &self.0.wanted
    }

    /// The way from the whole value down to the part, in steps such as `` `b` in `Expr::Add(a, b)` ``.
    #[must_use]
    pub fn path(&self) -> &[String] {
        &self.0.path
    }
}

impl From<fmt::Error> for GenerateError {
    fn from(_: fmt::Error) -> Self {
        Self::new(GenerateErrorKind::Write, None, "")
    }
}

impl fmt::Display for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(reason) = &self.0.why_empty {
            return write!(f, "`{}` has no sentence at all: {reason}", self.wanted());
        }
        self.write_subject(f)?;
        self.write_reason(f)?;
        self.write_path(f)
    }
}

/// The three parts of the message.
impl GenerateError {
    /// Writes what could not be done.
    fn write_subject(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.kind(), self.part()) {
            (GenerateErrorKind::Write, _) => f.write_str("cannot write the text: "),
            (GenerateErrorKind::UnknownName, _) => Ok(()),
            (_, Some(part)) => write!(f, "cannot say {}: ", Quoted(part)),
            (_, None) if self.0.has_value => f.write_str("cannot say the value: "),
            (_, None) => f.write_str("cannot make a sentence: "),
        }
    }

    fn write_reason(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let wanted = self.wanted();
        match self.kind() {
            GenerateErrorKind::NoRule => write!(f, "no reversible rule gives it as `{wanted}`"),
            GenerateErrorKind::Disagreement => {
                write!(f, "no rule that gives it as `{wanted}` has the features needed there")
            }
            GenerateErrorKind::BadToken => {
                write!(f, "it would not be read back as the token `{wanted}`")
            }
            GenerateErrorKind::EmptyList => write!(f, "`{wanted}` needs at least one item"),
            GenerateErrorKind::Inseparable => {
                f.write_str("nothing keeps it apart from the next token")
            }
            GenerateErrorKind::Restricted => {
                write!(f, "`{wanted}` may not follow it, and no rule keeps them apart")
            }
            GenerateErrorKind::Adjacency { before, after } => match (before, after) {
                (Some(before), Some(_)) => write!(f, "it may not come after {}", Quoted(before)),
                (Some(_), None) => f.write_str("it may not end the text"),
                (None, _) => f.write_str("it may not start the text"),
            },
            GenerateErrorKind::TooDeep { limit } => {
                write!(f, "it is nested too deeply: the nesting limit is {limit}")
            }
            GenerateErrorKind::Budget { circling } => {
                f.write_str("the search used up its budget, circling")?;
                write_rules(circling, f)
            }
            GenerateErrorKind::Unsaid { left } if left.is_empty() => {
                write!(f, "it is empty, and every `{wanted}` needs more")
            }
            GenerateErrorKind::Unsaid { .. } => {
                write!(f, "no `{wanted}` has this and all the rest, each exactly once")
            }
            GenerateErrorKind::Vague => write!(
                f,
                "every `{wanted}` leaves a value in it open, or an index untied (an index is a variable, such as `e`)"
            ),
            GenerateErrorKind::Unspaced => {
                f.write_str("ordering needs the words set apart, and the grammar is unspaced")
            }
            GenerateErrorKind::UnknownIndex => f.write_str("no fact has it as an index"),
            GenerateErrorKind::OtherIndex { about } if about.is_empty() => write!(
                f,
                "`{wanted}` carries no index to be about; give it one in a feature, as in `{wanted}[event: e]`"
            ),
            GenerateErrorKind::OtherIndex { about } => {
                write!(f, "every `{wanted}` with these facts is about `{}`", about[0])?;
                for index in &about[1..] {
                    write!(f, " or `{index}`")?;
                }
                Ok(())
            }
            GenerateErrorKind::UnknownWord => f.write_str("the grammar has no such word"),
            GenerateErrorKind::Irreversible { step } => {
                write!(f, "the grammar's meanings need {step}, which cannot be undone")
            }
            GenerateErrorKind::Unbound => f.write_str("it is an unbound variable"),
            GenerateErrorKind::NoSentence => write!(f, "`{wanted}` has none that is short enough"),
            GenerateErrorKind::NoExample => {
                write!(f, "no text that was tried converts to the token `{wanted}`; give examples")
            }
            GenerateErrorKind::UnknownName => {
                write!(f, "the grammar has no {wanted} {}", Quoted(self.part().unwrap_or_default()))
            }
            GenerateErrorKind::Write => f.write_str("the writer failed"),
        }
    }

    /// Writes the innermost steps of the path, from the part outwards.
    fn write_path(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const STEPS_SHOWN: usize = 4;
        let path = self.path();
        let hidden = path.len().saturating_sub(STEPS_SHOWN);
        let mut preposition = "at";
        for index in (hidden..path.len()).rev() {
            write!(f, ", {preposition} {}", path[index])?;
            preposition = "within";
        }
        if hidden > 0 {
            write!(f, ", within {hidden} more")?;
        }
        Ok(())
    }
}

impl core::error::Error for GenerateError {}
