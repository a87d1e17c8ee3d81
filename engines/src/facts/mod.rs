//! Flat semantics: the facts of a text, and the texts for a bag of facts or words (Kay, "Chart
//! Generation").
//!
//! | Module | Does |
//! |---|---|
//! | `matching`, `words` | make the input a `bag`, and find the first edges |
//! | `chart` | builds all edges, each with a `coverage` and one of the `labels` of `terms` or `plain` |
//! | `listing`, `orders` | take trees from the chart of some facts, or of some words |
//! | `texts` | prints them, or names what is left over |
//! | `reading`, `renaming` | find the facts of a tree, and compare those of two |
//!
//! Cost: a word with *m* free modifiers has 2^*m* phrases, of which only the full one goes into
//! larger phrases. A bag of words has no indices, so any subset of it may be a phrase.

mod bag;
mod chart;
mod coverage;
mod labels;
mod listing;
mod matching;
mod orders;
mod plain;
mod reading;
mod renaming;
mod terms;
mod texts;
mod words;

pub use texts::Texts;
pub use words::order;

use crate::unify::Grammar;
use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::{Generator, Tables};
use ambigram_runtime::options::Options;
use ambigram_terms::convert::{Meaning, depth::LEVELS};
use ambigram_terms::term::{Term, TermKind};
use labels::Labels;
use listing::Listing;
use matching::Given;
use terms::{Input, Terms};
use texts::{Manner, Request, Search};

impl<'t> Grammar<'t> {
    fn request(
        self,
        tables: &'t Tables<'t>,
        entry: usize,
        size: usize,
        options: &Options,
    ) -> Request<'t> {
        let generator = Generator { lexer: self.lexer, tables };
        Request {
            rules: self.rules,
            generator,
            entry,
            limit: options.generation_work(size),
            style: options.style,
        }
    }

    /// The texts of the public category with the index `entry` that express each of the `facts`
    /// once, and nothing else. `spacing` is the table of the generator for grammars without features.
    pub fn say_facts<F: Meaning>(
        self,
        spacing: &'t Tables<'t>,
        entry: usize,
        facts: &[F],
        options: &Options,
    ) -> Texts<'t> {
        self.say_any(spacing, entry, facts, None, options)
    }

    /// Those texts of [`say_facts`](Self::say_facts) whose distinguished index is `index`.
    pub fn say_facts_about<F: Meaning, I: Meaning>(
        self,
        spacing: &'t Tables<'t>,
        entry: usize,
        facts: &[F],
        index: &I,
        options: &Options,
    ) -> Texts<'t> {
        match index.to_term() {
            Ok(index) => self.say_any(spacing, entry, facts, Some(&index), options),
            Err(error) => {
                let request = self.request(spacing, entry, 0, options);
                let part = error.part().map(String::from);
                Texts::new(Err(request.error(GenerateErrorKind::UnknownIndex, part)))
            }
        }
    }

    fn say_any<F: Meaning>(
        self,
        spacing: &'t Tables<'t>,
        entry: usize,
        facts: &[F],
        index: Option<&Term>,
        options: &Options,
    ) -> Texts<'t> {
        let facts: Result<Vec<_>, _> = facts.iter().map(F::to_term).collect();
        let parts = facts.iter().flatten().map(|fact| fact.view().walk().len()).sum();
        let request = self.request(spacing, entry, parts, options);
        let facts = facts.map_err(|error| {
            let kind = match error.is_too_deep() {
                true => GenerateErrorKind::TooDeep { limit: LEVELS },
                false => GenerateErrorKind::NoRule,
            };
            request.error(kind, error.part().map(String::from))
        });
        Texts::new(facts.and_then(|facts| self.search(request, &facts, index)))
    }

    fn search(
        self,
        request: Request<'t>,
        facts: &[Term],
        index: Option<&Term>,
    ) -> Result<Search<'t>, GenerateError> {
        let has_blank =
            |fact: &&Term| fact.view().walk().any(|part| part.kind() == TermKind::Variable("_"));
        if let Some(fact) = facts.iter().find(has_blank) {
            return Err(request.error(GenerateErrorKind::Unbound, Some(fact.to_string())));
        }
        let mut terms = Box::new(Terms::new(self, request.entry, Input::Facts));
        let (given, mut budget) = (Given::new(facts, &mut terms), Budget::allowing(request.limit));
        let number = |index: &Term| {
            let is_named = |name: &String| index.view().kind() == TermKind::Variable(name);
            let unknown =
                || request.error(GenerateErrorKind::UnknownIndex, Some(index.to_string()));
            given.indices.iter().position(is_named).ok_or_else(unknown)
        };
        let distinguished = index.map(number).transpose()?;
        let seeds = given.seeds(facts, &mut terms, request.generator.tables, &mut budget);
        let seeds = seeds.map_err(|Spent| request.out_of_budget(terms.circling()))?;
        let (chart, mut roots) = request.fill((&given.bag, &seeds), &mut *terms, &mut budget)?;
        if let Some(wanted) = distinguished {
            let about = |&root: &u32| Some(terms.distinguished_index(chart.label(root))? as usize);
            let others: BTreeSet<_> = roots.iter().filter_map(about).collect();
            roots.retain(|root| about(root) == Some(wanted));
            if roots.is_empty() {
                let about = others.into_iter().map(|other| given.indices[other].clone()).collect();
                let part = Some(given.indices[wanted].clone());
                return Err(request.error(GenerateErrorKind::OtherIndex { about }, part));
            }
        }
        let listing = Listing::new(&chart, &seeds, &roots, &mut budget);
        let listing = listing.map_err(|Spent| request.out_of_budget(terms.circling()))?;
        let manner = Manner::Facts { listing, terms, given: given.cells };
        Ok(Search { request, manner, bag: given.bag, seeds, chart })
    }
}
