//! The facts of a text, the texts of some facts, and the orders of some words.

use crate::error::{InputError, InputErrorKind};
use crate::features::Features;
use crate::{ENTRY, Interpreter, Machinery, Obstacle, Readings};
use ambigram_engines::facts::{self, Texts};
use ambigram_engines::feature_forest::Sameness;
use ambigram_model::grammar::Symbol;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::Generator;
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;
use std::collections::HashSet;

fn explained(texts: Texts<'_>) -> impl Iterator<Item = Result<String, InputError>> {
    let explain = |error: GenerateError| match error.kind() {
        GenerateErrorKind::Budget { .. } => InputError::new(InputErrorKind::Work, error),
        GenerateErrorKind::UnknownWord => InputError::new(InputErrorKind::UnknownWord, error),
        _ => InputError::new(InputErrorKind::Invalid, error),
    };
    texts.map(move |text| text.map_err(explain))
}

impl<'c> Interpreter<'c> {
    /// The means to read and say facts, or why there is none.
    pub fn facts(&self) -> Result<Facts<'_>, InputError> {
        let grammar = &self.compiled.grammar;
        let refuse = |message: String| Err(InputError::new(InputErrorKind::Invalid, message));
        let daughters = grammar.rules.iter().flat_map(|rule| &rule.daughters);
        let mut named = daughters.filter(|daughter| !daughter.features.is_empty());
        let module = named.find_map(|daughter| {
            let Symbol::Token(token) = daughter.symbol else { return None };
            let token = &grammar.tokens[token.index()];
            token
                .with
                .map(|_| Obstacle::Module { token: token.name.text.clone(), loc: token.name.loc })
        });
        match (&self.machinery, module) {
            (Machinery::Features(features), None) if grammar.has_facts() => {
                Ok(Facts { features, options: self.limits.options(), limit: self.limits.work })
            }
            (_, Some(module)) if grammar.has_facts() => {
                refuse(format!("{module}, which only the macro can run"))
            }
            _ => refuse("the grammar has no facts: none of its rules has `says`".into()),
        }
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
                let generator = Generator { lexer: parser.lexer, tables: plain.tables.speech() };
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
        let (grammar, spacing) = self.features.speaker();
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
        let (grammar, spacing) = self.features.speaker();
        explained(grammar.say_facts_about(spacing, ENTRY, facts, index, &self.options))
    }

    /// Each different list of facts that a text has, lazily. An error is the last item.
    pub fn of(&self, readings: &Readings<'_>) -> impl Iterator<Item = Result<Term, InputError>> {
        let (forest, limit) = (&readings.forest, self.limit.unwrap_or(Options::WORK_LIMIT));
        let grammar = self.features.grammar();
        let mut derivations = Some(grammar.distinct_derivations(forest, Sameness::FactList));
        let mut work = 0;
        let mut seen = HashSet::new();
        std::iter::from_fn(move || {
            let found = derivations.as_mut()?.find_map(|derivation| {
                if work > limit {
                    let message = format!(
                        "there may be more readings: the work limit of {limit} steps was reached"
                    );
                    return Some(Err(InputError::new(InputErrorKind::Work, message)));
                }
                work += 4 * derivation.clone().count();
                match grammar.facts(forest, derivation, &self.options) {
                    Ok(facts) => seen.insert(facts.to_string()).then_some(Ok(facts)),
                    Err(error) => Some(Err(error.into())),
                }
            })?;
            derivations.take_if(|_| found.is_err());
            Some(found)
        })
    }
}
