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
    /// The last is `END` or `UNKNOWN`, and no other is.
    pub(crate) words: &'a [Word],
    /// The index of a public category.
    pub(crate) entry: usize,
    pub(crate) options: &'a Options,
}

/// What an engine is asked to do with a net.
pub struct Pass<'a> {
    /// The words are those of the net.
    pub(crate) sentence: Sentence<'a>,
    pub(crate) net: &'a Net,
}

/// What an engine has found in a net.
#[derive(Default)]
pub struct Findings {
    /// The phrase for the whole at each final point that has one.
    pub(crate) roots: Vec<NodeId>,
    /// If there is one, the engine tells it of each point that some sentence gets to.
    pub(crate) probe: Option<Probe>,
}

/// What an engine notes of the points that some sentence gets to.
pub(crate) struct Probe {
    /// The first point at which it is asked what could come next.
    pub from: usize,
    /// Each point, and from there on whether each token could come.
    pub reached: Vec<(usize, Vec<bool>)>,
    /// The words that could not be converted.
    pub invalid: Vec<(Word, Failure)>,
}

impl Probe {
    /// Whether [`reach`](Self::reach) needs the tokens at `point`.
    pub fn asks(&self, point: usize) -> bool {
        point >= self.from
    }

    /// Notes a point, in their order.
    pub fn reach(&mut self, point: usize, allowed: Option<Vec<bool>>) {
        self.reached.push((point, allowed.unwrap_or_default()));
    }

    pub fn note_invalid(&mut self, word: Word, failure: Failure) {
        self.invalid.push((word, failure));
    }

    pub fn start_again(&mut self) {
        self.reached.clear();
        self.invalid.clear();
    }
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
        _steps: &mut dyn Iterator<Item = Step>,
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
