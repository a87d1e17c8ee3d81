//! What may come next after the start of a sentence.
//!
//! The parsers never pass a word that no sentence has there, and on refusing one they work out all
//! that could have come instead. So the prefix is parsed with a word after it that is no token.
//! Cost: that of a parse, and of another if the prefix ends inside a word.

mod unspaced;

use crate::engine::{Parser, Refusal, Sentence};
use crate::packed::{Builder, Word};
use crate::viable::Viable;
use alloc::borrow::Cow;
use alloc::vec::Vec;
use ambigram_format::index::TokenId;
use ambigram_runtime::error::{Expected, ParseError, ParseErrorKind};
use ambigram_runtime::lexer::{ByTable, Cursor, END, Lexeme, Lexer, UNKNOWN};
use ambigram_runtime::options::Options;
use core::fmt;
use core::ops::Range;

/// An unfinished token is looked for among so many of the last that were read.
const MOST_PIECES: usize = 16;

/// What may come next after a prefix.
#[derive(Clone)]
pub struct Completion<'t> {
    lexer: &'t Lexer<'t>,
    allowed: Vec<bool>,
    span: Range<usize>,
    is_sentence: bool,
    is_exact: bool,
}

/// A token that may come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Next<'t> {
    /// A literal, by its text.
    Literal(&'t str),
    /// A token with a pattern, by its name.
    Token(&'t str),
}

impl<'t> Next<'t> {
    /// The text of a literal or the name of a token.
    #[must_use]
    pub fn as_str(self) -> &'t str {
        let (Self::Literal(text) | Self::Token(text)) = self;
        text
    }
}

impl From<Next<'_>> for Expected {
    fn from(next: Next<'_>) -> Self {
        match next {
            Next::Literal(text) => Self::Literal(text.into()),
            Next::Token(name) => Self::Token(name.into()),
        }
    }
}

impl<'t> Completion<'t> {
    /// The tokens that some sentence has next: the literals in order, and then the others.
    pub fn tokens(&self) -> impl Iterator<Item = Next<'t>> {
        let lexer = self.lexer;
        lexer.listing().filter(|&token| self.allowed[token as usize]).map(|token| {
            (if lexer.is_literal(token) { Next::Literal } else { Next::Token })(lexer.name(token))
        })
    }

    /// The bytes of the prefix that a token replaces: its unfinished word, or none at its end.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Whether the prefix is a sentence as it stands.
    #[must_use]
    pub fn is_sentence(&self) -> bool {
        self.is_sentence
    }

    /// Whether each token is sure to lead to a sentence. Only features, and classes that may not
    /// adjoin, can leave that open.
    #[must_use]
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }
}

impl fmt::Debug for Completion<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Completion")
            .field("tokens", &self.tokens().collect::<Vec<_>>())
            .field("span", &self.span)
            .field("is_sentence", &self.is_sentence)
            .field("is_exact", &self.is_exact)
            .finish()
    }
}

/// Completes any number of prefixes of one category.
pub struct Completer<'t> {
    parser: Parser<'t>,
    entry: usize,
    options: Options,
    /// The rules with their features compiled away, if there are any and that could be done.
    viable: Option<Cow<'t, Viable>>,
    has_features: bool,
}

impl fmt::Debug for Completer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Completer").finish_non_exhaustive()
    }
}

/// What could come at a place, and whether that is exact.
struct Outlook {
    place: usize,
    allowed: Vec<bool>,
    is_exact: bool,
}

impl<'t> Completer<'t> {
    #[doc(hidden)]
    #[must_use]
    pub fn new(parser: Parser<'t>, entry: usize, options: &Options) -> Self {
        Self { parser, entry, options: options.clone(), viable: None, has_features: false }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_features(self) -> Self {
        let viable = self.parser.engine.viable(self.entry, &self.options);
        Self { viable, has_features: true, ..self }
    }

    /// The tokens that can follow `prefix`. If its last word cannot stand as it is, they are those
    /// that it is the start of.
    ///
    /// # Errors
    ///
    /// No sentence starts so, or the work limit was passed.
    pub fn complete(&self, prefix: &str) -> Result<Completion<'t>, ParseError> {
        self.run(prefix, false)
    }

    /// As [`complete`](Self::complete), but a word at the very end is always taken to be
    /// unfinished, as an editor needs: `the` gives `the` and `these`.
    ///
    /// # Errors
    ///
    /// No sentence starts so, or the work limit was passed.
    pub fn complete_word(&self, prefix: &str) -> Result<Completion<'t>, ParseError> {
        self.run(prefix, true)
    }

    /// Parses `words` as far as they can be. The last is no token.
    fn outlook(&self, prefix: &str, words: &[Word]) -> Result<Outlook, ParseError> {
        let limit = self.options.work(words.len());
        let mut forest = Builder::new(self.parser.rules, limit, words.len());
        let sentence = Sentence { input: prefix, words, entry: self.entry, options: &self.options };
        let error =
            |kind, place: usize| Err(ParseError::new(kind, prefix, words[place].lexeme().span()));
        let (place, allowed) = match self.parser.engine.parse(&sentence, &mut forest) {
            Err(Refusal::Syntax(place, allowed)) => (place, allowed),
            Err(Refusal::Work(place)) => {
                return error(ParseErrorKind::TooMuchWork { limit }, place);
            }
            Err(Refusal::Circling(place, circling)) => {
                return error(ParseErrorKind::Budget { limit, circling }, place);
            }
            Err(Refusal::Invalid(place, failure)) => {
                let span = words[place].lexeme().span();
                return Err(ParseError::failed(failure, prefix, span).located(prefix));
            }
            Ok(_) => return error(ParseErrorKind::UnknownToken, words.len() - 1),
        };
        let mut outlook = Outlook { place, allowed, is_exact: !self.has_features };
        if let Some(viable) = &self.viable {
            outlook.is_exact =
                viable.narrow(words, &mut outlook.place, &mut outlook.allowed, limit);
        }
        Ok(outlook)
    }

    fn run(&self, prefix: &str, is_unfinished: bool) -> Result<Completion<'t>, ParseError> {
        if self.parser.lexer.is_unspaced() {
            return self.unspaced(prefix, is_unfinished);
        } else if i32::try_from(prefix.len()).is_err() {
            return Err(ParseError::new(ParseErrorKind::TooLong, prefix, 0..0));
        }
        let lexer = self.parser.lexer;
        let (mut cursor, mut words) = (Cursor::new(lexer, prefix), Vec::with_capacity(16));
        let is_all_read = loop {
            let Lexeme { token, start, end } = cursor.take::<ByTable>();
            let is_last = token == END || token == UNKNOWN || token == lexer.any_word();
            let (start, end) = (start as u32, end as u32);
            words.push(Word { token: TokenId(if is_last { UNKNOWN } else { token }), start, end });
            if is_last {
                break token == END;
            }
        };
        let whole = self.outlook(prefix, &words)?;
        let (stop, found) = (whole.place, words[whole.place].lexeme());
        let is_through = is_all_read && stop + 1 == words.len();
        let is_sentence = is_through && whole.allowed[END as usize];
        let completion = |Outlook { mut allowed, is_exact, .. }, start| {
            allowed[END as usize] = false;
            Completion { lexer, allowed, span: start..prefix.len(), is_sentence, is_exact }
        };
        if is_unfinished || !is_through {
            for place in (stop.saturating_sub(MOST_PIECES)..=stop).rev() {
                let start = words[place].start as usize;
                let Some(fits) = starting_with(lexer, &prefix[start..]) else { continue };
                let mut outlook = if place == stop {
                    Outlook { allowed: whole.allowed.clone(), ..whole }
                } else {
                    words[place].token = TokenId::UNKNOWN;
                    self.outlook(prefix, &words[..=place])?
                };
                (0..).zip(&mut outlook.allowed).for_each(|(token, is)| *is = *is && fits(token));
                if outlook.place == place && outlook.allowed.contains(&true) {
                    return Ok(completion(outlook, start));
                }
            }
        }
        if is_through {
            Ok(completion(whole, prefix.len()))
        } else {
            Err(ambigram_runtime::lexer::syntax_error(lexer, prefix, found, &mut |token| {
                whole.allowed[token as usize]
            }))
        }
    }
}

/// Tells the tokens that have a text which starts with `front`, unless it is empty or none has.
fn starting_with(lexer: &Lexer<'_>, front: &str) -> Option<impl Fn(u32) -> bool> {
    let state = lexer.state_after(front).filter(|_| !front.is_empty())?;
    let (mut seen, mut open) = (alloc::vec![false; lexer.state_count()], alloc::vec![state]);
    let mut is_ahead = alloc::vec![false; lexer.token_count()];
    // The front itself counts only as the token that it is read as, which may be a keyword.
    let mut note =
        |token: u32| is_ahead.get_mut(token as usize).into_iter().for_each(|is| *is = true);
    lexer.classify(front).into_iter().for_each(&mut note);
    while let Some(state) = open.pop() {
        for next in lexer.onward(state) {
            if !core::mem::replace(&mut seen[usize::from(next)], true) {
                open.push(next);
                note(lexer.accepted(next));
            }
        }
    }
    Some(move |token: u32| match lexer.is_literal(token) {
        true => lexer.literal_starts_with(token, front),
        false => is_ahead[token as usize],
    })
}
