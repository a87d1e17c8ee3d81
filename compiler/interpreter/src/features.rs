//! A grammar with features. Its meanings are terms already, so the runtime does all the work.

use crate::Tables;
use crate::tokens::{Conversion, class_of};
use ambigram_engines::engine::{Engine, NetResults, NetSentence, Parser, Refusal, Sentence};
use ambigram_engines::packed::{Builder, NodeId, Step};
use ambigram_engines::unify::{Grammar, Tokens, with_class};
use ambigram_engines::viable::Viable;
use ambigram_model::grammar::Token;
use ambigram_runtime::error::Failure;
use ambigram_runtime::generate;
use ambigram_runtime::options::Options;
use ambigram_terms::term::{Term, TermRef};
use std::borrow::Cow;
use std::sync::OnceLock;

/// Owns what a [`Grammar`] borrows. It is an engine itself, so that a forest need borrow only this.
pub(super) struct Features<'c> {
    tables: Tables<'c>,
    /// The generator's tables, if they differ from the parser's.
    generator_tables: Option<Box<Tables<'c>>>,
    tokens: &'c [Token],
    conversions: Vec<Conversion<'c>>,
    /// It is made for the first error or completion. An interpreter has one entry and one work limit.
    viable: OnceLock<Option<Viable>>,
}

impl<'c> Features<'c> {
    /// The tables are those of a grammar with features.
    pub fn new(
        tables: Tables<'c>,
        generator_tables: Option<Tables<'c>>,
        tokens: &'c [Token],
        conversions: Vec<Conversion<'c>>,
    ) -> Self {
        let generator_tables = generator_tables.map(Box::new);
        Self { tables, generator_tables, tokens, conversions, viable: OnceLock::new() }
    }

    pub fn grammar(&self) -> Grammar<'_> {
        self.tables.features(self).expect("the grammar has features")
    }

    pub fn parser(&self) -> Parser<'_> {
        let Grammar { lexer, rules, .. } = self.grammar();
        Parser { lexer, rules, engine: self }
    }

    /// The grammar that says meanings and facts, with its spacing.
    pub fn generator(&self) -> (Grammar<'_>, &generate::Tables<'_>) {
        let tables = self.generator_tables.as_deref().unwrap_or(&self.tables);
        (tables.features(self).expect("the grammar has features"), tables.generator())
    }

    pub fn spacing(&self) -> &generate::Tables<'_> {
        self.tables.generator()
    }
}

impl Tokens for Features<'_> {
    fn read(&self, token: u32, text: &str) -> Result<Term, Failure> {
        let value = self.conversions[token as usize].read(text)?;
        let value = value.unwrap_or_else(|| Term::text(text));
        let computed = &self.tokens[token as usize].computed;
        if computed.is_empty() {
            return Ok(value);
        }
        let class = class_of(computed, value.view(), text);
        Ok(with_class(value, class))
    }

    fn print(&self, token: u32, meaning: TermRef<'_>, out: &mut String) -> bool {
        let Some(text) = self.conversions[token as usize].print(meaning) else {
            return false;
        };
        *out = text;
        true
    }
}

impl Engine for Features<'_> {
    fn parse(&self, sentence: &Sentence<'_>, forest: &mut Builder<'_>) -> Result<NodeId, Refusal> {
        self.grammar().parse(sentence, forest)
    }

    fn parse_net(
        &self,
        pass: &NetSentence<'_>,
        findings: &mut NetResults,
        forest: &mut Builder<'_>,
    ) -> Result<(), Refusal> {
        self.grammar().parse_net(pass, findings, forest)
    }

    fn features(
        &self,
        input: &str,
        entry: usize,
        steps: &mut dyn Iterator<Item = Step>,
    ) -> Vec<Vec<(String, Term)>> {
        self.grammar().features(input, entry, steps)
    }

    fn has_features(&self) -> bool {
        true
    }

    fn class_of(&self, token: u32, text: &str) -> Option<u32> {
        self.grammar().class_of(token, text)
    }

    fn viable(&self, entry: usize, options: &Options) -> Option<Cow<'_, Viable>> {
        let make = || self.grammar().viable(entry, options).map(Cow::into_owned);
        self.viable.get_or_init(make).as_ref().map(Cow::Borrowed)
    }
}
