//! The interface of the general parsers: what an [`Engine`] is given, and what it gives back.
//!
//! An engine takes a row of words or a net of them, and adds what it finds to a [`Builder`]. Cutting
//! a text into words and wording the errors are left to [`parse`](crate::parse).

use crate::net::Net;
use crate::packed::{Builder, NodeId, Rules, Step, Word};
use crate::viable::Viable;
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::error::Failure;
use ambigram_runtime::lexer::Lexer;
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;

/// Why an engine built no forest.
pub enum Refusal {
    /// The word at this index is a syntax error. The list says for each token whether it could have
    /// come there.
    Syntax(usize, Vec<bool>),
    /// The limit on work was passed at the word with this index.
    Work(usize),
    /// As `Work`, in a grammar with features. The list names the rules that were worked on last,
    /// which may have been building ever larger features.
    WorkInRules(usize, Vec<String>),
    /// The word at this index could not be converted to the type of its token.
    Invalid(usize, Failure),
}

/// What an engine is asked to parse.
pub struct Sentence<'a> {
    pub(crate) input: &'a str,
    /// The last word is `END` or `UNKNOWN`, and no other word is. In a net, none is.
    pub(crate) words: &'a [Word],
    /// The index of the start symbol.
    pub(crate) entry: usize,
    pub(crate) options: &'a Options,
}

/// A net of words that an engine is asked to parse.
pub struct NetSentence<'a> {
    /// The words are those of the net.
    pub(crate) sentence: Sentence<'a>,
    pub(crate) net: &'a Net,
}

/// What an engine has found in a net.
#[derive(Default)]
pub struct NetResults {
    /// The node of the start symbol at each final point that has one.
    pub(crate) roots: Vec<NodeId>,
    /// It is present if the caller wants to know how far the net can be parsed, not its forest.
    pub(crate) probe: Option<Reachability>,
}

/// The record of how far into a net an engine gets, for errors and for completion.
///
/// A point is *reached* if the words on some path to it are the start of a sentence.
pub(crate) struct Reachability {
    /// The first point at which the engine is to work out the expected tokens, which is costly.
    pub from: usize,
    /// The points that were reached, in order.
    pub reached: Vec<Reached>,
    /// The words that could not be converted.
    pub invalid: Vec<(Word, Failure)>,
}

/// A point of a net that some sentence gets to.
pub(crate) struct Reached {
    pub point: usize,
    /// For each token, whether it could come next. It is empty before [`Reachability::from`].
    pub allowed: Vec<bool>,
}

impl Reachability {
    /// Whether [`reach`](Self::reach) needs the tokens at `point`.
    pub fn asks(&self, point: usize) -> bool {
        point >= self.from
    }

    /// Notes that `point` was reached. Points must be noted in rising order.
    pub fn reach(&mut self, point: usize, allowed: Option<Vec<bool>>) {
        self.reached.push(Reached { point, allowed: allowed.unwrap_or_default() });
    }

    pub fn note_invalid(&mut self, word: Word, failure: Failure) {
        self.invalid.push((word, failure));
    }

    /// Forgets all that was noted.
    pub fn start_again(&mut self) {
        self.reached.clear();
        self.invalid.clear();
    }
}

/// A parser that builds forests.
pub trait Engine: Sync {
    /// Builds the forest of a sentence, and gives its root.
    fn parse(&self, sentence: &Sentence<'_>, forest: &mut Builder<'_>) -> Result<NodeId, Refusal>;

    /// Builds the forest of a net, and puts its roots in `findings`.
    ///
    /// A net without a sentence is no error here: it just has no roots. Only the limit on work makes
    /// this fail, and the index in the refusal is then that of a point.
    fn parse_net(
        &self,
        pass: &NetSentence<'_>,
        findings: &mut NetResults,
        forest: &mut Builder<'_>,
    ) -> Result<(), Refusal>;

    /// The features of each rule's mother in a tree, in preorder, if the grammar has features.
    fn features(
        &self,
        _input: &str,
        _entry: usize,
        _steps: &mut dyn Iterator<Item = Step>,
    ) -> Vec<Vec<(String, Term)>> {
        Vec::new()
    }

    /// Whether the grammar has features, which may refuse a text that its rules derive.
    fn has_features(&self) -> bool {
        false
    }

    /// The class of a `text` of `token`, if features are computed from the token's value.
    fn class_of(&self, _token: u32, _text: &str) -> Option<u32> {
        None
    }

    /// The recogniser that makes the expected tokens exact, if the grammar has features.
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

impl Parser<'_> {
    /// [`Engine::class_of`] for a word of `input`.
    #[inline]
    pub(crate) fn class_of(self, input: &str, word: Word) -> Option<u32> {
        self.engine.class_of(word.token.0, input.get(word.lexeme().span())?)
    }
}
