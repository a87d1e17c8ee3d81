//! Starting a search for a meaning, and taking its different texts one by one.

use super::search::{Outcome, Search};
use crate::unify::Grammar;
use crate::unify::list_set::ListSet;
use alloc::string::{String, ToString};
use ambigram_format::features::Kind;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::{Orders, Tables};
use ambigram_runtime::options::Options;
use ambigram_terms::convert::depth::LEVELS;
use ambigram_terms::convert::{Conversion, Strings};
use ambigram_terms::term::{Term, TermKind, TermRef, logic};

/// After so many derivations in a row with known texts, it pays to merge states.
const MOST_REPEATS: usize = 8;

/// Every different text for a meaning. An error is the last item.
pub struct Sentences<'t> {
    /// The search while it goes on, and then any error that is yet to be given.
    search: Result<Search<'t>, Option<GenerateError>>,
    /// The limit on work for each text.
    budget: usize,
    seen: ListSet<u8>,
    /// Why the latest derivation gave no text.
    refusal: Option<GenerateError>,
    /// The other orders of the latest derivation.
    orders: Orders<'t>,
    /// The meaning, if it holds a number that may yet be tried in other spellings. That is a last
    /// resort, so that a rule which takes the usual spelling is preferred.
    to_respell: Option<Term>,
}

impl<'t> Grammar<'t> {
    /// The texts for `meaning` as the public category with the index `entry`. `spacing` is the
    /// table of the generator for grammars without features.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn say(
        &'t self,
        spacing: &'t Tables<'t>,
        entry: usize,
        meaning: TermRef<'_>,
        options: &Options,
    ) -> Sentences<'t> {
        let has_formulas = self.tables.has_logic && self.has_meaning(entry);
        // Some texts might be found, but they would pass for all.
        if has_formulas && let Some(kind) = self.irreversibility() {
            return self.refuse(entry, kind, None);
        }
        let encoded = has_formulas.then(|| logic::expand(meaning));
        let meaning = encoded.as_ref().map_or(meaning, Term::view);
        if let Some(variable) =
            meaning.walk().find(|part| matches!(part.kind(), TermKind::Variable(_)))
        {
            return self.refuse(
                entry,
                GenerateErrorKind::Unbound,
                Some(variable.to_term().to_string()),
            );
        }
        let search = Search::new(self, spacing, entry, meaning, options.style);
        let has_number = meaning.walk().any(|part| matches!(part.kind(), TermKind::Number(_)));
        Sentences {
            to_respell: has_number.then(|| meaning.to_term()),
            ..Sentences::new(search, options.generation_work(meaning.walk().len()))
        }
    }

    /// [`say`](Self::say) for a typed meaning.
    pub fn say_typed<T>(
        &'t self,
        spacing: &'t Tables<'t>,
        entry: usize,
        meaning: &T,
        conversion: &Conversion<'_, T>,
        options: &Options,
    ) -> Sentences<'t> {
        match conversion.write(meaning, &mut Strings::default()) {
            Ok(term) => self.say(spacing, entry, Term::view(&term), options),
            Err(error) => {
                let kind = if error.is_too_deep() {
                    GenerateErrorKind::TooDeep { limit: LEVELS }
                } else {
                    GenerateErrorKind::NoRule
                };
                self.refuse(entry, kind, error.part().map(String::from))
            }
        }
    }

    /// The error for a grammar whose meanings take a step of logic that cannot be run backwards.
    #[cfg_attr(not(debug_assertions), inline)]
    fn irreversibility(&self) -> Option<GenerateErrorKind> {
        let names = self.tables.names;
        for symbol in 0..names.count() {
            if let Some(name) = names.at(symbol).strip_prefix(char::from(Kind::Named as u8))
                && let Some(step) = logic::loss(name)
            {
                return Some(GenerateErrorKind::Irreversible { step });
            }
        }
        None
    }

    /// No texts, but one error.
    #[cfg_attr(not(debug_assertions), inline)]
    fn refuse(&self, entry: usize, kind: GenerateErrorKind, part: Option<String>) -> Sentences<'t> {
        let category = self.rules.name(self.rules.entries.at(entry));
        Sentences::new(Err(GenerateError::new(kind, part, category)), 0)
    }
}

impl<'t> Sentences<'t> {
    #[cfg_attr(not(debug_assertions), inline)]
    fn new(search: Result<Search<'t>, GenerateError>, budget: usize) -> Self {
        Self {
            search: search.map_err(Some),
            budget,
            seen: ListSet::default(),
            refusal: None,
            orders: Orders::default(),
            to_respell: None,
        }
    }

    /// The first text, or why there is none.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn first(mut self) -> Result<String, GenerateError> {
        self.next().expect("a search gives a text or an error")
    }
}

impl Iterator for Sentences<'_> {
    type Item = Result<String, GenerateError>;

    #[cfg_attr(not(debug_assertions), inline)]
    fn next(&mut self) -> Option<Self::Item> {
        let search = match &mut self.search {
            Ok(search) => search,
            Err(error) => return error.take().map(Err),
        };
        search.store.work = 0;
        search.states = None;
        let mut repeats = 0;
        let error = loop {
            // All the orders of one derivation come before the next derivation.
            search.store.work += self.orders.cost();
            let text = match self.orders.next().filter(|_| search.store.work < self.budget) {
                Some(text) => text,
                None => match search.run(self.budget) {
                    Outcome::Derivation => search.read(&mut self.orders),
                    Outcome::OutOfBudget => break Some(search.out_of_budget()),
                    Outcome::Exhausted if !self.seen.is_empty() => break None,
                    Outcome::Exhausted => {
                        if let Some(meaning) = self.to_respell.take()
                            && let Some(again) = search.respelling(&meaning)
                        {
                            *search = again;
                            continue;
                        }
                        let refusal = self.refusal.take().or_else(|| search.clash.take());
                        break Some(refusal.unwrap_or_else(|| search.blame()));
                    }
                },
            };
            match text {
                Ok(text) if self.seen.insert(text.as_bytes()) => return Some(Ok(text)),
                // A state does not tell whether all of the meaning is said, so none is merged once
                // that has been in doubt.
                Ok(_) if repeats == MOST_REPEATS && self.refusal.is_none() => {
                    search.states.get_or_insert_default();
                }
                Ok(_) => repeats += 1,
                Err(error) => {
                    self.refusal = Some(error);
                    search.states = None;
                }
            }
        };
        self.search = Err(None);
        error.map(Err)
    }
}
