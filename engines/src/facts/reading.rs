//! The facts of one tree, by unifying its rules from the top with nothing given.
//!
//! For a parse these are the result. For a generated tree they must be the given facts again: the
//! chart only makes sure that the two unify, which a word that leaves something open also does.

use super::features::as_index;
use super::renaming::are_alike;
use crate::feature_forest::{REPLAY_STEPS_PER_NODE, Sameness, changed_token};
use crate::forest::{Derivation, Forest};
use crate::packed::Step;
use crate::unify::Grammar;
use crate::unify::cell::Cell;
use crate::unify::replay::Replay;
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
    /// The facts of a tree that is given in preorder, unless a token's meaning has changed.
    #[inline]
    pub(super) fn own_facts<'a>(
        &self,
        store: &mut Store<'t>,
        entry: usize,
        tree: &mut dyn Iterator<Item = Part<'a>>,
    ) -> Option<Vec<Cell>> {
        store.checks_occurrence = false;
        let mut replay = Replay::new(store, entry)?;
        let mut facts = Vec::new();
        for part in tree {
            // No budget is charged here, and a long tree must not add up to where the store gives
            // up.
            store.work = 0;
            match part {
                Part::Rule(rule) => {
                    replay.rule(store, rule)?;
                    for start in self.tables.facts_of(rule).iter() {
                        facts.push(store.build(start)?);
                    }
                }
                Part::Word(token, text) => {
                    let Some(wanted) = replay.token() else { continue };
                    let meaning = store.import(self.tokens.read(token.0, text).ok()?.view());
                    if !store.unify(wanted, meaning) {
                        return None;
                    }
                }
            }
        }
        Some(facts)
    }

    /// The facts of one tree of `forest` as a list, a rule's before those of its daughters.
    #[inline]
    pub fn facts(
        &self,
        forest: &Forest<'_, '_>,
        derivation: Derivation<'_>,
        options: &Options,
    ) -> Result<Term, ParseError> {
        let input = forest.input();
        let mut store = Store::new(self.tables);
        let mut tree = derivation.filter_map(|step| match step {
            Step::Open(rule) => Some(Part::Rule(rule)),
            Step::Token(token, span) => Some(Part::Word(token, &input[span])),
            Step::Close(..) => None,
        });
        let facts = self.own_facts(&mut store, forest.entry(), &mut tree);
        let facts = facts.ok_or_else(|| failure(forest, changed_token()))?;
        // The facts are exported as one list, so that an index has the same name in all of them.
        let blanks = Term::list(facts.iter().map(|_| Term::variable("_")));
        let list = store.import(blanks.view());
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
        let limit = options.work(forest.input().len());
        let mut first = None;
        let mut budget = Budget::allowing(limit);
        let spent = |_| failure(forest, ParseErrorKind::TooMuchWork { limit });
        for derivation in self.distinct_derivations(forest, Sameness::FactBag) {
            let size = derivation.clone().count();
            let facts = self.facts(forest, derivation, options)?;
            let Some(known) = &first else {
                first = Some(facts);
                continue;
            };
            budget.charge(REPLAY_STEPS_PER_NODE * size).map_err(spent)?;
            if !are_alike(known, &facts, &mut budget).map_err(spent)? {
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
        let mut forest = forest.map_err(Some);
        let options = options.clone();
        (0..).map_while(move |index| match &mut forest {
            Ok(forest) => {
                let facts = self.facts(forest, forest.derivation(index)?, &options);
                Some(facts.and_then(|facts| typed(forest, &facts)))
            }
            Err(error) => error.take().map(Err),
        })
    }
}

#[inline]
fn failure(forest: &Forest<'_, '_>, kind: ParseErrorKind) -> ParseError {
    ParseError::new(kind, forest.input(), forest.root().span())
}

fn typed<F: Meaning>(forest: &Forest<'_, '_>, facts: &Term) -> Result<Vec<F>, ParseError> {
    Vec::from_term(facts.view())
        .map_err(|error| failure(forest, ParseErrorKind::Invalid { message: error.to_string() }))
}

/// Checks that the facts of a tree say all that the given ones do.
#[derive(Default)]
pub(super) struct Comparison {
    /// For each index so far, the bits of the tree's variable for it.
    variables: Map<u32, u32>,
    open: Vec<(Cell, Cell)>,
}

impl Comparison {
    /// Whether a tree's `own` fact says less than the `given` one: it has a variable for a value,
    /// or a second variable for an index of this or an earlier fact.
    #[inline]
    pub fn is_vague(&mut self, store: &Store<'_>, own: Cell, given: Cell) -> bool {
        self.open.clear();
        self.open.push((own, given));
        while let Some((own, given)) = self.open.pop() {
            let own = store.resolve(own);
            let given = store.resolve(given);
            let is_said = if given.is_reference() {
                // It is the slot of a structure that the given fact leaves open.
                true
            } else if own.is_reference()
                && let Some(index) = as_index(given)
            {
                store.limits(own).is_none()
                    && self.variables.add(index, own.0).is_none_or(|known| known == own.0)
            } else if own.is_structure() && store.symbol(own) == store.symbol(given) {
                for part in 0..store.parts(own).len() {
                    self.open.push((own.part(part), given.part(part)));
                }
                true
            } else {
                own == given
            };
            if !is_said {
                return true;
            }
        }
        false
    }
}
