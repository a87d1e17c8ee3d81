//! The ways in which a grammar gives a sentence or a tree.
//!
//! In a plain grammar the nodes of a tree are matched one by one, in linear time. Otherwise, or if
//! that fails, its words are parsed and the forest is cut down to the tree.

use super::brackets::Part;
use super::corpus::Sample;
use super::local::Local;
use crate::grammar::Grammar;
use crate::message::{Message, Severity};
use crate::place::Place;
use ambigram_compiler::grammar::{self, CategoryId, Role, Rule, Symbol, TokenId, TokenKind};
use ambigram_compiler::weights::Network;
use ambigram_engines::forest::Forest;
use ambigram_engines::parse::matches::candidates;
use ambigram_engines::rank::{Hypergraph, TreeAutomaton};
use ambigram_format::index;
use ambigram_format::table::NONE;
use ambigram_interpreter::{InputError, InputErrorKind, Interpreter};
use ambigram_runtime::lexer::Lexer;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use unicode_normalization::UnicodeNormalization;

/// How many ways to take the words of one node are tried, in a contextual grammar.
const MOST_CHOICES: usize = 4096;

/// The ways in which the grammar gives a sample.
pub enum Fit {
    /// Node by node, each after its daughters.
    Locals(Vec<Local>),
    /// By the trees of a graph. See [`Fitter::labels`].
    Hypergraph(Hypergraph),
}

/// Why the grammar does not give a sample.
pub type Misfit<'t> = Box<Message<'t>>;

/// Finds the [`Fit`] of each sample. Threads can share it.
pub struct Fitter {
    pub checked: &'static grammar::Grammar,
    pub lowered: &'static grammar::Grammar,
    pub network: &'static Network,
    interpreter: Interpreter<'static>,
    lexer: Lexer<'static>,
    categories: HashMap<&'static str, CategoryId>,
    /// Whether the network alone tells which nodes a tree can have.
    knows_nodes: bool,
    /// The first rule for each node that has been met.
    known: Mutex<HashMap<Local, Option<u32>>>,
}

impl Fitter {
    /// The grammar was compiled for training, and has no errors.
    pub fn new(Grammar(compilation): Grammar, interpreter: Interpreter<'static>) -> Self {
        let compiled = compilation.compiled.as_ref().expect("the grammar has no errors");
        let network = compilation.network.as_ref().expect("it was compiled for training");
        let checked = &compilation.checked;
        let named = checked.category_ids().filter(|&it| checked.category(it).role == Role::Named);
        Self {
            checked,
            lowered: &compiled.grammar,
            network,
            interpreter,
            lexer: compiled.read_lexer(),
            categories: named.map(|it| (checked.category(it).name.text.as_str(), it)).collect(),
            knows_nodes: Network::blind_spot(checked).is_none(),
            known: Mutex::default(),
        }
    }

    pub fn start(&self) -> CategoryId {
        self.checked.entries[0].category
    }

    /// The category of a label, which may have gaps after slashes.
    pub fn category(&self, label: &str) -> Option<CategoryId> {
        let find = |name: &str| self.categories.get(name).copied();
        let either = |label: &str| find(label).or_else(|| find(label.split_once('/')?.0));
        either(label).or_else(|| either(&label.nfc().collect::<String>()))
    }

    /// The token of a word. In a contextual grammar it is the first of its candidates.
    pub fn token(&self, word: &str) -> Option<TokenId> {
        if self.lexer.is_contextual() {
            return self.candidates(word).first().copied();
        }
        let token = self.lexer.classify(word)?;
        let kind = &self.checked.tokens.get(token as usize)?.kind;
        (!matches!(kind, TokenKind::AnyWord)).then_some(TokenId(token))
    }

    /// The tokens that a word of a tree can be in a contextual grammar, the literals first. A token
    /// of `indentation` shows as its name.
    fn candidates(&self, word: &str) -> Vec<TokenId> {
        let tables = &self.lexer.contextual;
        let mut tokens = candidates(&self.lexer, word, false);
        let is_named =
            |&token: &u32| tables.line(token).is_some() && self.lexer.name(token) == word;
        tokens.extend((0..tables.written_count()).filter(is_named));
        tokens.into_iter().map(TokenId).collect()
    }

    /// Gives the `words` of a node, each with its index among the daughters, the first of their
    /// candidates that some rule has together.
    fn choose_tokens(&self, local: &mut Local, words: &[(usize, &str)]) {
        let candidates: Vec<_> = words.iter().map(|word| self.candidates(word.1)).collect();
        let count = candidates.iter().fold(1, |count, own| MOST_CHOICES.min(count * own.len()));
        let mut trial = local.clone();
        for mut choice in 0..count {
            for (&(daughter, _), tokens) in words.iter().zip(&candidates) {
                trial.daughters[daughter] = Symbol::Token(tokens[choice % tokens.len()]);
                choice /= tokens.len();
            }
            if self.first_rule(&trial).is_some() {
                *local = trial;
                return;
            }
        }
    }

    /// The keys that each label of an edge stands for. Each key is a label, and so is each lowered
    /// rule after them. An edge that makes no choice has `NONE`.
    pub fn labels(&self) -> Vec<Vec<u32>> {
        let keys = (0..self.network.keys.len() as u32).map(|key| vec![key]);
        keys.chain(self.lowered.rules.iter().map(|rule| rule.keys.clone())).collect()
    }

    /// The lowered rule that a label stands for, if it does.
    pub fn rule(&self, label: u32) -> Option<&'static Rule> {
        self.lowered.rules.get((label as usize).checked_sub(self.network.keys.len())?)
    }

    /// The key of the first rule that gives a node.
    pub fn first_rule(&self, local: &Local) -> Option<u32> {
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&key) = known().get(local) {
            return key;
        }
        let key = local.paths(self.network).map(|paths| paths.first_rule);
        known().insert(local.clone(), key);
        key
    }

    pub fn fit<'t>(&self, Sample { place, tree }: &Sample<'t>) -> Result<Fit, Misfit<'t>> {
        let Some(parts) = tree else {
            let skipped = |error| Message::of_input(Severity::Warning, error, place);
            return Ok(Fit::Hypergraph(self.parse(place.text()).map_err(skipped)?));
        };
        let warn = |(span, text): (Range<usize>, String)| {
            Message::new(Severity::Warning, text).at(Some(Place { span, ..place.clone() }))
        };
        let locals = match self.locals(parts) {
            Ok(locals) if self.knows_nodes && !self.checked.has_features => {
                return Ok(Fit::Locals(locals));
            }
            locals => locals,
        };
        let text = match (self.parse_tree(parts), locals) {
            (Ok(Some(graph)), _) => return Ok(Fit::Hypergraph(graph)),
            (_, Err(fault)) => return Err(warn(fault).into()),
            (Err(error), _) if error.kind != InputErrorKind::Syntax => error.message,
            _ if !self.knows_nodes => "the grammar does not give this tree".into(),
            _ => "the rules give each node of this tree, but its features or gaps do not agree"
                .into(),
        };
        Err(warn((place.span.clone(), text)).into())
    }

    /// The nodes of a tree, or the first thing in it that the grammar lacks.
    fn locals(&self, parts: &[Part<'_>]) -> Result<Vec<Local>, (Range<usize>, String)> {
        let mut done = Vec::new();
        let mut open = Vec::<(Local, &str, &Range<usize>, Vec<(usize, &str)>)>::new();
        for part in parts {
            let daughter = match part {
                Part::Open(label, span) => {
                    let lacks = || (span.clone(), format!("the grammar has no category `{label}`"));
                    let mother = self.category(label).ok_or_else(lacks)?;
                    if open.is_empty() && mother != self.start() {
                        let start = &self.checked.category(self.start()).name.text;
                        let text =
                            format!("this is not `{start}`, the start; `--start` names another");
                        return Err((span.clone(), text));
                    }
                    open.push((Local { mother, daughters: Vec::new() }, label, span, Vec::new()));
                    continue;
                }
                Part::Word(word, span) => {
                    let lacks = || (span.clone(), format!("the grammar has no word `{word}`"));
                    if let Some((above, .., words)) = open.last_mut() {
                        words.push((above.daughters.len(), word));
                    }
                    Symbol::Token(self.token(word).ok_or_else(lacks)?)
                }
                Part::Close => {
                    let Some((mut local, label, span, words)) = open.pop() else { break };
                    if self.lexer.is_contextual() {
                        self.choose_tokens(&mut local, &words);
                    }
                    let is_gap = local.daughters.is_empty() && !self.categories.contains_key(label);
                    let is_gap = is_gap && !self.checked.gaps.is_empty();
                    if self.knows_nodes && !is_gap && self.first_rule(&local).is_none() {
                        let text = format!("the grammar has no rule for `{}`", self.show(&local));
                        return Err((span.clone(), text));
                    }
                    let mother = local.mother;
                    done.push(local);
                    Symbol::Category(mother)
                }
            };
            if let Some((above, ..)) = open.last_mut() {
                above.daughters.push(daughter);
            }
        }
        Ok(done)
    }

    fn show(&self, Local { mother, daughters }: &Local) -> String {
        let shown: Vec<_> = daughters.iter().map(|&daughter| self.checked.show(daughter)).collect();
        let body = if shown.is_empty() { "()".into() } else { shown.join(" ") };
        format!("{} = {body}", self.checked.category(*mother).name.text)
    }

    fn parse(&self, sentence: &str) -> Result<Hypergraph, InputError> {
        let readings = self.interpreter.parse(sentence)?;
        let forest = readings.forest();
        Ok(self.labelled(forest.graph().map_err(|halt| forest.halted(halt))?, forest))
    }

    /// The readings of a tree's words that show as that tree.
    fn parse_tree(&self, parts: &[Part<'_>]) -> Result<Option<Hypergraph>, InputError> {
        let words = parts.iter().filter_map(|part| match part {
            Part::Word(word, _) => Some(&**word),
            _ => None,
        });
        let words: Vec<_> = words.collect();
        if self.lexer.is_contextual() {
            return self.parse_in_context(&words, parts);
        }
        // Not every grammar lets a space stand between two words.
        let spaced =
            self.interpreter.parse(&words.join(" ")).map(|it| self.trace(it.forest(), parts));
        spaced.unwrap_or_else(|error| match self.interpreter.parse(&words.concat()) {
            Ok(readings) => self.trace(readings.forest(), parts),
            Err(_) => Err(error),
        })
    }

    /// The same for a contextual grammar. The words are set apart, but for each space at which the
    /// parser stops, which a `%tight` may forbid.
    fn parse_in_context(
        &self,
        words: &[&str],
        parts: &[Part<'_>],
    ) -> Result<Option<Hypergraph>, InputError> {
        let mut text = words.join(" ");
        loop {
            let error = match self.interpreter.parse(&text) {
                Ok(readings) => return self.trace(readings.forest(), parts),
                Err(error) => error,
            };
            let stop = error.span.as_ref().map_or(text.len(), |span| span.start);
            let is_space = |&at: &usize| text.as_bytes().get(at) == Some(&b' ');
            match [stop, stop.saturating_sub(1)].into_iter().find(is_space) {
                Some(space) if error.kind == InputErrorKind::Syntax => text.remove(space),
                _ => return Err(error),
            };
        }
    }

    /// The trees of `forest` that have these `parts`, if any do.
    fn trace(
        &self,
        forest: &Forest<'_, '_>,
        parts: &[Part<'_>],
    ) -> Result<Option<Hypergraph>, InputError> {
        let product = forest.product(&Tracer { fitter: self, parts }, 0);
        Ok(product.map_err(|halt| forest.halted(halt))?.map(|it| self.labelled(it.0, forest)))
    }

    /// Changes the labels of `graph` from entries of `forest` to those of [`labels`](Self::labels).
    fn labelled(&self, mut graph: Hypergraph, forest: &Forest<'_, '_>) -> Hypergraph {
        let first = self.network.keys.len() as u32;
        for edge in &mut graph.edges {
            edge.label = forest.rule_of(edge.label).map_or(NONE, |rule| first + rule.0);
        }
        graph
    }
}

/// Lets through the trees that have these parts. Its state is the index of the next.
struct Tracer<'a> {
    fitter: &'a Fitter,
    parts: &'a [Part<'a>],
}

impl TreeAutomaton for Tracer<'_> {
    fn open(&self, state: u32, rule: index::RuleId) -> Option<u32> {
        let Part::Open(label, _) = self.parts.get(state as usize)? else { return None };
        let Fitter { checked, lowered, .. } = self.fitter;
        let sort = lowered.category(lowered.rules[rule.index()].mother).sort();
        (checked.category(self.fitter.category(label)?).name.text == sort).then_some(state + 1)
    }

    fn shift(
        &self,
        state: u32,
        token: index::TokenId,
        _next: index::TokenId,
    ) -> Option<(u32, f64)> {
        let Part::Word(word, _) = self.parts.get(state as usize)? else { return None };
        let lexer = &self.fitter.lexer;
        if lexer.is_contextual() {
            return lexer.is_text_of(token.0, word).then_some((state + 1, 0.0));
        }
        // In an unspaced grammar a literal is a token for each of its classes.
        let is_alike = |own: TokenId| {
            self.fitter.network.token(own) == self.fitter.network.token(TokenId(token.0))
        };
        self.fitter.token(word).is_none_or(is_alike).then_some((state + 1, 0.0))
    }

    fn close(
        &self,
        state: u32,
        _outer: u32,
        _rule: index::RuleId,
        _next: index::TokenId,
    ) -> Option<(u32, f64)> {
        matches!(self.parts.get(state as usize)?, Part::Close).then_some((state + 1, 0.0))
    }
}
