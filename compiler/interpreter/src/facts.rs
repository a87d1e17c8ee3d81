//! The facts of a text, the texts of some facts, and the orders of some words.

use crate::error::{InputError, InputErrorKind};
use crate::features::Features;
use crate::readings::new_results;
use crate::{ENTRY, Interpreter, Machinery, Obstacle, Readings};
use ambigram_engines::facts::{self, Texts};
use ambigram_engines::feature_forest::Sameness;
use ambigram_model::grammar::Symbol;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::Generator;
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;
use std::collections::HashSet;

/// The work that is charged for each step of a tree whose facts are gathered.
const WORK_PER_STEP: usize = 4;

/// The same `texts`, with errors of this crate.
fn explained(texts: Texts<'_>) -> impl Iterator<Item = Result<String, InputError>> {
    let explain = |error: GenerateError| match error.kind() {
        GenerateErrorKind::Budget { .. } => InputError::new(InputErrorKind::Work, error),
        GenerateErrorKind::UnknownWord => InputError::new(InputErrorKind::UnknownWord, error),
        _ => InputError::new(InputErrorKind::Invalid, error),
    };
    texts.map(move |text| text.map_err(explain))
}

impl<'c> Interpreter<'c> {
    /// What reads and says facts, or the reason why this grammar cannot.
    pub fn facts(&self) -> Result<Facts<'_>, InputError> {
        let grammar = &self.compiled.grammar;
        let refuse = |message: String| Err(InputError::new(InputErrorKind::Invalid, message));
        let no_facts = || refuse("the grammar has no facts: none of its rules has `says`".into());
        if !grammar.has_facts() {
            return no_facts();
        }
        // The meaning of any token that a rule binds may end up in a fact.
        for daughter in grammar.rules.iter().flat_map(|rule| &rule.daughters) {
            if let Symbol::Token(token) = daughter.symbol
                && !daughter.features.is_empty()
                && let Some(module) = Obstacle::of_token(&grammar.tokens[token.index()])
            {
                return refuse(format!("{module}, which only the macro can run"));
            }
        }
        let Machinery::Features(features) = &self.machinery else { return no_facts() };
        Ok(Facts { features, options: self.limits.options(), limit: self.limits.work })
    }

    /// Every different order of `words` that is a sentence, lazily. An error is the last item.
    pub fn order(
        &self,
        words: &str,
    ) -> impl Iterator<Item = Result<String, InputError>> + use<'_, 'c> {
        let options = self.limits.options();
        explained(match &self.machinery {
            Machinery::Features(features) => {
                features.grammar().order(features.spacing(), ENTRY, words, &options)
            }
            Machinery::Plain(plain) => {
                let parser = plain.tables.parser();
                let generator = Generator {
                    lexer: parser.lexer,
                    tables: plain.tables.generator(),
                    entry: ENTRY,
                };
                let texts = facts::order(parser.rules, generator, ENTRY, words, &options);
                if self.compiled.grammar.has_restrictions() {
                    texts.judged_by(parser)
                } else {
                    texts
                }
            }
        })
    }
}

/// Reads and says the facts of a grammar with `says`.
pub struct Facts<'a> {
    features: &'a Features<'a>,
    options: Options,
    limit: Option<usize>,
}

impl<'a> Facts<'a> {
    /// The search for the texts of some facts, as the runtime has it.
    pub fn search(&self, facts: &[Term]) -> Texts<'a> {
        let (grammar, spacing) = self.features.generator();
        grammar.say_facts(spacing, ENTRY, facts, &self.options)
    }

    /// Every different text that expresses each fact once, lazily. An error is the last item.
    pub fn say(
        &self,
        facts: &[Term],
    ) -> impl Iterator<Item = Result<String, InputError>> + use<'a> {
        explained(self.search(facts))
    }

    /// Those texts of [`say`](Self::say) whose distinguished index is `index`.
    pub fn say_about(
        &self,
        facts: &[Term],
        index: &Term,
    ) -> impl Iterator<Item = Result<String, InputError>> + use<'a> {
        let (grammar, spacing) = self.features.generator();
        explained(grammar.say_facts_about(spacing, ENTRY, facts, index, &self.options))
    }

    /// Each different list of facts that a text has, lazily. An error is the last item.
    pub fn of(&self, readings: &Readings<'_>) -> impl Iterator<Item = Result<Term, InputError>> {
        let forest = &readings.forest;
        let limit = self.limit.unwrap_or(Options::WORK_LIMIT);
        let grammar = self.features.grammar();
        let mut work = 0;
        let mut seen = HashSet::new();
        new_results(grammar.distinct_derivations(forest, Sameness::FactList), move |derivation| {
            if work > limit {
                let message = format!(
                    "there may be more readings: the work limit of {limit} steps was reached"
                );
                return Err(InputError::new(InputErrorKind::Work, message));
            }
            work += WORK_PER_STEP * derivation.clone().count();
            let facts = grammar.facts(forest, derivation, &self.options)?;
            Ok(seen.insert(facts.to_string()).then_some(facts))
        })
    }
}
