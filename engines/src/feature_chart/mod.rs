//! The chart parser for grammars with features (Moore and Dowding, "Efficient Bottom-Up Parsing").
//!
//! Phrases are built bottom-up and from left to right. An active edge keeps only the variables that
//! the rest of its rule needs, and edges that are then equal are packed, so every tree is counted
//! once. Most pairs of edges are told apart by their signatures, without unifying. Cost: cubic in
//! the words, times the different sets of features, of which there may be no end; the limit on work
//! then stops it.
//!
//! `chart` builds what ends at one position, and `prediction` decides which phrases need a left
//! context. `sentence` runs the chart over a row of words, and `net` over a graph of them.

mod chart;
mod net;
mod prediction;
mod sentence;

use crate::engine::{Engine, NetResults, NetSentence, Parser, Refusal, Sentence};
use crate::ground;
use crate::language::Features;
use crate::packed::{Builder, NodeId, Step};
use crate::plain::{Plain, Reach};
use crate::unify::Grammar;
use crate::viable::Viable;
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_format::index::{RuleId, TokenId};
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;

impl Engine for Grammar<'_> {
    fn parse(&self, sentence: &Sentence<'_>, forest: &mut Builder<'_>) -> Result<NodeId, Refusal> {
        sentence::parse(self, sentence, forest)
    }

    fn parse_net(
        &self,
        pass: &NetSentence<'_>,
        findings: &mut NetResults,
        forest: &mut Builder<'_>,
    ) -> Result<(), Refusal> {
        net::parse(self, pass, findings, forest)
    }

    fn features(
        &self,
        input: &str,
        entry: usize,
        steps: &mut dyn Iterator<Item = Step>,
    ) -> Vec<Vec<(String, Term)>> {
        self.final_features(input, entry, steps)
    }

    fn has_features(&self) -> bool {
        true
    }

    fn class_of(&self, token: u32, text: &str) -> Option<u32> {
        Grammar::class_of(self, token, text)
    }

    fn viable(&self, entry: usize, options: &Options) -> Option<Cow<'_, Viable>> {
        ground::viable(self, entry, options).map(Cow::Owned)
    }
}

impl<'t> Grammar<'t> {
    /// The parser that builds forests.
    pub fn parser(&'t self) -> Parser<'t> {
        Parser { lexer: self.lexer, rules: self.rules, engine: self }
    }
}

impl Features for Grammar<'_> {
    fn ground(&self, entry: usize, backbone: &Plain, reach: Reach, budget: &mut Budget) -> Plain {
        ground::ground(self, entry, backbone, reach, budget)
    }

    fn parser(&self) -> Parser<'_> {
        Grammar::parser(self)
    }

    fn class_count(&self, token: u32) -> u32 {
        Grammar::class_count(self, token)
    }

    fn class_of_rule(&self, rule: RuleId) -> Option<u32> {
        Grammar::class_of_rule(self, rule)
    }

    fn example_in(&self, token: u32, class: u32, usual: &str) -> Option<String> {
        Grammar::example_in(self, TokenId(token), class, usual)
    }
}
