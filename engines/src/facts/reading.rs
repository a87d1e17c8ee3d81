//! The facts of one tree, by unifying its rules from the top with nothing given.
//!
//! For a parse these are the result. For a generated tree they must be the given facts again: the
//! chart only makes sure that the two unify, which a word that leaves something open also does.

use super::terms::as_index;
use crate::feature_forest::Sameness;
use crate::forest::{Derivation, Forest};
use crate::packed::Step;
use crate::unify::Grammar;
use crate::unify::cell::{Cell, REFERENCE, SET, STRUCTURE};
use crate::unify::store::Store;
use alloc::string::ToString;
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_format::hash::Map;
use ambigram_format::index::{RuleId, TokenId};
use ambigram_runtime::error::{ParseError, ParseErrorKind, excerpt};
use ambigram_runtime::options::Options;
use ambigram_terms::convert::Meaning;
use ambigram_terms::term::Term;

/// A node of a tree.
pub(super) enum Part<'a> {
    Rule(RuleId),
    Word(TokenId, &'a str),
}

impl<'t> Grammar<'t> {
    /// Where the templates of a rule's facts start.
    pub(crate) fn facts_of(&self, rule: RuleId) -> impl Iterator<Item = u32> + use<'t> {
        let facts = self.tables.facts;
        (facts.count() > 0).then(|| facts.at(rule.index()).iter()).into_iter().flatten()
    }

    /// The facts of a tree that is given in preorder, unless a token's meaning has changed.
    pub(super) fn own_facts<'a>(
        &self,
        store: &mut Store<'t>,
        entry: usize,
        tree: impl Iterator<Item = Part<'a>>,
    ) -> Option<Vec<Cell>> {
        store.start_rule();
        let mut wanted = alloc::vec![store.build(self.tables.entries.at(entry))];
        let mut facts = Vec::new();
        for part in tree {
            store.work = 0;
            match (part, wanted.pop()?) {
                (Part::Rule(rule), term) => {
                    let items = self.tables.items(rule);
                    store.start_rule();
                    store.unify_item(items.end, term?).then_some(())?;
                    for item in items.rev() {
                        let has_term = store.has_template(item);
                        wanted.push(if has_term { Some(store.build_item(item)?) } else { None });
                    }
                    for start in self.facts_of(rule) {
                        facts.push(store.build(start)?);
                    }
                }
                (Part::Word(token, text), Some(term)) => {
                    let meaning = store.import(self.tokens.read(token.0, text).ok()?.view()).0;
                    store.unify(term, meaning).then_some(())?;
                }
                (Part::Word(..), None) => {}
            }
        }
        Some(facts)
    }

    /// The facts of one tree of `forest` as a list, a rule's before those of its daughters.
    pub fn facts(
        &self,
        forest: &Forest<'_, '_>,
        derivation: Derivation<'_>,
        options: &Options,
    ) -> Result<Term, ParseError> {
        let (input, mut store) = (forest.input(), Store::new(self.tables));
        store.checks_occurrence = false;
        let tree = derivation.filter_map(|step| match step {
            Step::Open(rule) => Some(Part::Rule(rule)),
            Step::Token(token, span) => Some(Part::Word(token, &input[span])),
            Step::Close(..) => None,
        });
        let facts = self.own_facts(&mut store, forest.entry(), tree).ok_or_else(|| {
            let message = "a token was converted to another meaning the second time".into();
            failure(forest, ParseErrorKind::Invalid { message })
        })?;
        let blanks = Term::list(facts.iter().map(|_| Term::variable("_")));
        let list = store.import(blanks.view()).0;
        let mut rest = list;
        for fact in facts {
            store.unify(rest.part(0), fact);
            rest = store.resolve(rest.part(1));
        }
        let limit = options.work(input.len());
        store
            .export(list, limit)
            .ok_or_else(|| failure(forest, ParseErrorKind::TooMuchWork { limit }))
    }

    /// The facts that all the trees of `forest` have, in the order of the first.
    pub fn only_facts<F: Meaning>(
        &self,
        forest: &Forest<'_, '_>,
        options: &Options,
    ) -> Result<Vec<F>, ParseError> {
        let (limit, mut first) = (options.work(forest.input().len()), None);
        let mut budget = Budget::allowing(limit);
        let spent = |_| failure(forest, ParseErrorKind::TooMuchWork { limit });
        for derivation in self.distinct_derivations(forest, Sameness::FactBag) {
            let size = derivation.clone().count();
            let facts = self.facts(forest, derivation, options)?;
            let Some(known) = &first else {
                first = Some(facts);
                continue;
            };
            budget.charge(16 * size).map_err(spent)?;
            if !super::renaming::are_alike(known, &facts, &mut budget).map_err(spent)? {
                let readings = [known, &facts].map(excerpt);
                return Err(failure(forest, ParseErrorKind::Ambiguous { readings }));
            }
        }
        typed(forest, &first.expect("a forest has a tree"))
    }

    /// The facts of each tree of a text in turn, or the error that the text has no tree.
    pub fn all_facts<'input, F: Meaning>(
        &'t self,
        forest: Result<Forest<'t, 'input>, ParseError>,
        options: &Options,
    ) -> impl Iterator<Item = Result<Vec<F>, ParseError>> + use<'t, 'input, F> {
        let (mut forest, options) = (forest.map_err(Some), options.clone());
        (0..).map_while(move |index| match &mut forest {
            Ok(forest) => {
                let facts = self.facts(forest, forest.derivation(index)?, &options);
                Some(facts.and_then(|facts| typed(forest, &facts)))
            }
            Err(error) => error.take().map(Err),
        })
    }
}

fn failure(forest: &Forest<'_, '_>, kind: ParseErrorKind) -> ParseError {
    ParseError::new(kind, forest.input(), forest.root().span())
}

fn typed<F: Meaning>(forest: &Forest<'_, '_>, facts: &Term) -> Result<Vec<F>, ParseError> {
    Vec::from_term(facts.view())
        .map_err(|error| failure(forest, ParseErrorKind::Invalid { message: error.to_string() }))
}

/// Of pairs of a tree's own fact and the given one, the first in which the own says less: it has a
/// variable for a value, or a second variable for one index.
pub(super) fn first_vague(
    store: &Store<'_>,
    mut pairs: impl Iterator<Item = (Cell, Cell)>,
) -> Option<usize> {
    let (mut variables, mut open) = (Map::<u32, u32>::default(), Vec::new());
    pairs.position(|pair| {
        open.push(pair);
        while let Some((own, given)) = open.pop() {
            let (own, given) = (store.resolve(own), store.resolve(given));
            let is_said = match (own.tag(), as_index(given)) {
                // The slot of a structure that the given fact leaves open.
                _ if given.tag() == REFERENCE => true,
                (REFERENCE, Some(index)) => {
                    store.heap[own.number()].tag() != SET
                        && variables.add(index, own.0).is_none_or(|known| known == own.0)
                }
                (STRUCTURE, _) if store.symbol(own) == store.symbol(given) => {
                    let count = store.parts(own).len();
                    open.extend((0..count).map(|part| (own.part(part), given.part(part))));
                    true
                }
                _ => own == given,
            };
            if !is_said {
                return true;
            }
        }
        false
    })
}
