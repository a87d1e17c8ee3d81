//! Starting the search for the texts that express some facts.

use super::chart::BagChart;
use super::features::{FeatureLabels, Input};
use super::labels::Labels;
use super::listing::Listing;
use super::matching::Given;
use super::request::Request;
use super::texts::{BagSearch, Texts, TreeSource};
use crate::unify::Grammar;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::{Generator, Tables};
use ambigram_runtime::options::Options;
use ambigram_terms::convert::Meaning;
use ambigram_terms::convert::depth::LEVELS;
use ambigram_terms::term::{Term, TermKind};

impl<'t> Grammar<'t> {
    /// The request for an input of this `size`.
    #[inline]
    pub(super) fn request(
        self,
        spacing: &'t Tables<'t>,
        entry: usize,
        size: usize,
        options: &Options,
    ) -> Request<'t> {
        let generator = Generator { lexer: self.lexer, tables: spacing, entry };
        Request::new(self.rules, generator, entry, size, options)
    }

    /// The texts of the public category with the index `entry` that express each of the `facts`
    /// once, and nothing else. `spacing` is the table of the generator for grammars without
    /// features.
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
        let mut terms = Vec::new();
        let mut size = 0;
        for fact in facts {
            match fact.to_term() {
                Ok(term) => {
                    size += term.view().walk().len();
                    terms.push(term);
                }
                Err(error) => {
                    let kind = if error.is_too_deep() {
                        GenerateErrorKind::TooDeep { limit: LEVELS }
                    } else {
                        GenerateErrorKind::NoRule
                    };
                    let request = self.request(spacing, entry, 0, options);
                    return Texts::new(Err(request.error(kind, error.part().map(String::from))));
                }
            }
        }
        Texts::new(self.search(self.request(spacing, entry, size, options), &terms, index))
    }

    #[inline]
    fn search(
        self,
        request: Request<'t>,
        facts: &[Term],
        index: Option<&Term>,
    ) -> Result<BagSearch<'t>, GenerateError> {
        for fact in facts {
            if fact.view().walk().any(|part| part.kind() == TermKind::Variable("_")) {
                return Err(request.error(GenerateErrorKind::Unbound, Some(fact.to_string())));
            }
        }
        let mut labels = Box::new(FeatureLabels::new(self, request.entry, Input::Facts));
        let given = Given::new(facts, &mut labels.store);
        let mut distinguished = None;
        if let Some(index) = index {
            let is_named = |name: &String| index.view().kind() == TermKind::Variable(name);
            distinguished = given.indices.iter().position(is_named);
            if distinguished.is_none() {
                return Err(request.error(GenerateErrorKind::UnknownIndex, Some(index.to_string())));
            }
        }
        let mut budget = Budget::allowing(request.limit);
        let seeds = given.seeds(facts, &mut labels, request.generator.tables, &mut budget);
        let seeds = seeds.map_err(|Spent| request.out_of_budget(labels.circling()))?;
        let (chart, mut roots) = request.fill(&given.bag, &seeds, &mut *labels, &mut budget)?;
        if let Some(wanted) = distinguished {
            roots =
                roots_about(wanted, &roots, &chart, &labels, &given.indices).map_err(|about| {
                    request.error(
                        GenerateErrorKind::OtherIndex { about },
                        Some(given.indices[wanted].clone()),
                    )
                })?;
        }
        let listing = Listing::new(&chart, &seeds, &roots, &mut budget);
        let listing = listing.map_err(|Spent| request.out_of_budget(labels.circling()))?;
        let source = TreeSource::Facts { listing, labels, given: given.cells };
        Ok(BagSearch { request, source, bag: given.bag, seeds, chart })
    }
}

/// The `roots` whose distinguished index is `wanted`. If there is none, the error has the `names`
/// of the indices that the roots are about.
#[inline]
fn roots_about(
    wanted: usize,
    roots: &[u32],
    chart: &BagChart,
    labels: &FeatureLabels<'_>,
    names: &[String],
) -> Result<Vec<u32>, Vec<String>> {
    let mut kept = Vec::new();
    let mut is_met = alloc::vec![false; names.len()];
    for &root in roots {
        if let Some(index) = labels.distinguished_index(chart.label(root)) {
            is_met[index as usize] = true;
            if index as usize == wanted {
                kept.push(root);
            }
        }
    }
    if !kept.is_empty() {
        return Ok(kept);
    }
    let mut others = Vec::new();
    for (index, name) in names.iter().enumerate() {
        if is_met[index] {
            others.push(name.clone());
        }
    }
    Err(others)
}
