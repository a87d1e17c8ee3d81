//! What the general engines have in common: from a text to its forest.

use crate::complete::Viable;
use crate::forest::{Builder, Derivation, Forest, NodeId, Rules, Word};
use crate::lattice::{Findings, Pass};
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::error::{Failure, ParseError, ParseErrorKind};
use ambigram_runtime::lexer::{ByTable, Cursor, END, Lexeme, Lexer, Scan, UNKNOWN};
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;

/// Why an engine built no forest.
pub enum Refusal {
    /// The word at this index cannot come there. For each token, whether it could.
    Syntax(usize, Vec<bool>),
    /// The limit on work was passed at the word with this index.
    Work(usize),
    /// The same, in a grammar with features, where these rules may have gone on for ever.
    Circling(usize, Vec<String>),
    /// The word at this index could not be converted.
    Invalid(usize, Failure),
}

/// What an engine is asked to parse.
pub struct Sentence<'a> {
    pub(crate) input: &'a str,
    /// The last is [`END`] or [`UNKNOWN`], and no other is.
    pub(crate) words: &'a [Word],
    /// The index of a public category.
    pub(crate) entry: usize,
    pub(crate) options: &'a Options,
}

/// A parser that builds forests.
pub trait Engine: Sync {
    /// Builds the forest of a sentence, and gives its root.
    fn parse(&self, sentence: &Sentence<'_>, forest: &mut Builder<'_>) -> Result<NodeId, Refusal>;

    /// Builds the forest of a net. Only a limit makes it refuse, and the index is then a point's.
    fn parse_net(
        &self,
        pass: &Pass<'_>,
        findings: &mut Findings,
        forest: &mut Builder<'_>,
    ) -> Result<(), Refusal>;

    /// The features of each rule's mother in a tree, in preorder, if the grammar has features.
    fn features(
        &self,
        _input: &str,
        _entry: usize,
        _derivation: Derivation<'_>,
    ) -> Vec<Vec<(String, Term)>> {
        Vec::new()
    }

    /// What knows which tokens can agree with the words before them, if the grammar has features.
    fn viable(&self, _entry: usize, _options: &Options) -> Option<Cow<'_, Viable>> {
        None
    }
}

/// An engine, with the tables that it shares with the others.
#[derive(Clone, Copy)]
pub struct Parser<'t> {
    /// The lexer.
    pub lexer: &'t Lexer<'t>,
    /// The rules.
    pub rules: &'t Rules<'t>,
    /// The engine.
    pub engine: &'t dyn Engine,
}

impl<'t> Parser<'t> {
    /// Every reading of `input` as the public category with the index `entry`.
    pub fn forest<'input>(
        self,
        entry: usize,
        input: &'input str,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        self.scanned_forest::<ByTable>(entry, input, options)
    }

    /// [`forest`](Self::forest) with an emitted scanner.
    pub fn scanned_forest<'input, S: Scan>(
        self,
        entry: usize,
        input: &'input str,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        if S::MAY_BE_UNSPACED && self.lexer.is_unspaced() {
            return self.unspaced_forest(entry, input, options);
        } else if i32::try_from(input.len()).is_err() {
            return Err(ParseError::new(ParseErrorKind::TooLong, input, 0..0));
        }
        let (mut cursor, mut words) = (Cursor::new(self.lexer, input), Vec::new());
        loop {
            let Lexeme { token, start, end } = cursor.take::<S>();
            if words.is_empty() {
                words.reserve(input.len() / 8 + 8);
            }
            let token = if token == self.lexer.any_word() { UNKNOWN } else { token };
            words.push(Word { token, start: start as u32, end: end as u32 });
            if token == END || token == UNKNOWN {
                return self.run(words, entry, input, options);
            }
        }
    }

    /// What narrows the tokens that an error expects, unless the caller will not look at them.
    #[cold]
    pub(crate) fn viable_for_error(
        self,
        entry: usize,
        options: &Options,
    ) -> Option<Cow<'t, Viable>> {
        if options.has_rough_errors { None } else { self.engine.viable(entry, options) }
    }

    fn run<'input>(
        self,
        words: Vec<Word>,
        entry: usize,
        input: &'input str,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        let last = words[words.len() - 1];
        // In a sentence, a word that the grammar lacks is the likeliest reason for any other failure.
        if last.token == UNKNOWN && self.lexer.splits_on_space() {
            return Err(ambigram_runtime::lexer::unknown_word(self.lexer, input, last.lexeme()));
        }
        let limit = options.work(words.len());
        let mut builder = Builder::new(self.rules, limit, words.len());
        match self.engine.parse(&Sentence { input, words: &words, entry, options }, &mut builder) {
            Ok(root) => Ok(builder.finish(self, input, words, entry, root)),
            Err(Refusal::Circling(index, circling)) => Err(ParseError::new(
                ParseErrorKind::Budget { limit, circling },
                input,
                words[index].lexeme().span(),
            )),
            Err(Refusal::Invalid(index, failure)) => {
                Err(ParseError::failed(failure, input, words[index].lexeme().span()).located(input))
            }
            Err(Refusal::Syntax(mut index, mut allowed)) => {
                if let Some(viable) = self.viable_for_error(entry, options) {
                    viable.narrow(&words, &mut index, &mut allowed, limit);
                }
                Err(ambigram_runtime::lexer::syntax_error(
                    self.lexer,
                    input,
                    words[index].lexeme(),
                    &mut |token| allowed[token as usize],
                ))
            }
            Err(Refusal::Work(index)) => Err(ParseError::new(
                ParseErrorKind::TooMuchWork { limit },
                input,
                words[index].lexeme().span(),
            )),
        }
    }
}
