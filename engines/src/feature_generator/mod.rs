//! Head-driven generation over terms (van Noord, "An Overview of Head-driven Bottom-up Generation").
//!
//! `search` finds the derivations of a meaning one after another, `reading` checks that each says
//! all of it and prints it, `brackets` drops needless ones,
//! and `blame` names the part at fault if there is none.

mod blame;
mod brackets;
mod lookup;
mod merging;
mod neighbours;
mod reading;
mod search;
mod tokens;

use crate::unify::Grammar;
use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use ambigram_format::features::Kind;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::Orders;
use ambigram_runtime::generate::Tables;
use ambigram_runtime::options::Options;
use ambigram_terms::convert::{Conversion, Strings};
use ambigram_terms::term::{Term, TermKind, TermRef, logic};
use search::{Outcome, Search};

/// After so many derivations in a row with known texts, it pays to merge states.
const MOST_REPEATS: usize = 8;

/// Every different text for a meaning. An error is the last item.
pub struct Sentences<'t> {
    /// The search while it goes on, and then any error that is yet to be given.
    search: Result<Search<'t>, Option<GenerateError>>,
    budget: usize,
    seen: BTreeSet<String>,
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
    pub fn say(
        &'t self,
        spacing: &'t Tables<'t>,
        entry: usize,
        meaning: TermRef<'_>,
        options: &Options,
    ) -> Sentences<'t> {
        let (names, formulas) =
            (self.tables.names, self.tables.has_logic && self.has_meaning(entry));
        let loss =
            |symbol| logic::loss(names.at(symbol).strip_prefix(char::from(Kind::Named as u8))?);
        // Some texts might be found, but they would pass for all.
        if let Some(step) = formulas.then(|| (0..names.count()).find_map(loss)).flatten() {
            return Sentences::new(
                Err(self.refusal(entry, GenerateErrorKind::Irreversible { step }, None)),
                0,
            );
        }
        let encoded = formulas.then(|| logic::expand(meaning));
        let meaning = encoded.as_ref().map_or(meaning, Term::view);
        let variable = meaning.walk().find(|part| matches!(part.kind(), TermKind::Variable(_)));
        let search = match variable {
            Some(variable) => Err(self.refusal(
                entry,
                GenerateErrorKind::Unbound,
                Some(variable.to_term().to_string()),
            )),
            None => Search::new(self, spacing, entry, meaning, options.style),
        };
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
                    GenerateErrorKind::TooDeep { limit: ambigram_terms::convert::depth::LEVELS }
                } else {
                    GenerateErrorKind::NoRule
                };
                Sentences::new(Err(self.refusal(entry, kind, error.part().map(String::from))), 0)
            }
        }
    }

    fn refusal(
        &self,
        entry: usize,
        kind: GenerateErrorKind,
        part: Option<String>,
    ) -> GenerateError {
        GenerateError::new(kind, part, self.rules.name(self.rules.entries.at(entry)))
    }
}

impl<'t> Sentences<'t> {
    fn new(search: Result<Search<'t>, GenerateError>, budget: usize) -> Self {
        Self {
            search: search.map_err(Some),
            budget,
            seen: BTreeSet::new(),
            refusal: None,
            orders: Orders::default(),
            to_respell: None,
        }
    }

    /// The first text, or why there is none.
    pub fn first(mut self) -> Result<String, GenerateError> {
        self.next().expect("a search gives a text or an error")
    }
}

impl Iterator for Sentences<'_> {
    type Item = Result<String, GenerateError>;

    fn next(&mut self) -> Option<Self::Item> {
        let search = match &mut self.search {
            Ok(search) => search,
            Err(error) => return error.take().map(Err),
        };
        (search.store.work, search.states) = (0, None);
        let mut repeats = 0;
        let error = loop {
            search.store.work += self.orders.cost();
            let next = self.orders.next().filter(|_| search.store.work < self.budget);
            match if next.is_some() { Outcome::Derivation } else { search.run(self.budget) } {
                Outcome::Derivation => {
                    match next.unwrap_or_else(|| search.read(&mut self.orders)) {
                        Ok(text) if !self.seen.contains(&text) => {
                            self.seen.insert(text.clone());
                            return Some(Ok(text));
                        }
                        // A state does not tell whether all of the meaning is said, so none is
                        // merged once that has been in doubt.
                        Ok(_) if repeats == MOST_REPEATS && self.refusal.is_none() => {
                            search.states.get_or_insert_default();
                        }
                        Ok(_) => repeats += 1,
                        Err(error) => (self.refusal, search.states) = (Some(error), None),
                    }
                }
                Outcome::Exhausted if self.seen.is_empty() => {
                    let again = self.to_respell.take().and_then(|term| search.respelling(&term));
                    if let Some(again) = again {
                        *search = again;
                        continue;
                    }
                    let refusal = self.refusal.take().or_else(|| search.clash.take());
                    break Some(refusal.unwrap_or_else(|| search.blame()));
                }
                Outcome::Exhausted => break None,
                Outcome::OutOfBudget => break Some(search.out_of_budget()),
            }
        };
        self.search = Err(None);
        error.map(Err)
    }
}
