//! The meaning and the final features of one tree, and the one meaning of a whole forest.

use super::merging::Sameness;
use crate::forest::{Derivation, Forest};
use crate::packed::Step;
use crate::unify::Grammar;
use crate::unify::cell::Cell;
use crate::unify::replay::Replay;
use crate::unify::store::Store;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use ambigram_format::features::sort;
use ambigram_format::index::CategoryId;
use ambigram_runtime::error::{ParseError, ParseErrorKind, excerpt};
use ambigram_runtime::options::Options;
use ambigram_terms::term::{self, Term};

/// What each [`Step`] of a tree is charged when the trees of a forest are replayed to compare them.
pub(crate) const REPLAY_STEPS_PER_NODE: usize = 16;

/// A feature with more parts than this is shown as `…`.
const LARGEST_FEATURE: usize = 100_000;

/// The error for a tree whose rules do not unify again, which only a conversion can bring about.
pub(crate) fn changed_token() -> ParseErrorKind {
    let message = "a token was converted to another meaning the second time".into();
    ParseErrorKind::Invalid { message }
}

impl<'t> Grammar<'t> {
    /// Unifies the rules of a tree, and gives the category of each, in preorder.
    fn categories(
        &self,
        store: &mut Store<'t>,
        input: &str,
        entry: usize,
        derivation: &mut dyn Iterator<Item = Step>,
    ) -> Result<Vec<Cell>, ParseError> {
        let mismatch = || ParseError::new(changed_token(), input, 0..input.len());
        store.checks_occurrence = false;
        let mut replay = Replay::new(store, entry).ok_or_else(mismatch)?;
        let mut categories = Vec::new();
        for step in derivation {
            match step {
                Step::Open(rule) => categories.push(replay.rule(store, rule).ok_or_else(mismatch)?),
                Step::Token(token, span) => {
                    let Some(wanted) = replay.token() else { continue };
                    let meaning = self.tokens.read(token.0, &input[span.clone()]);
                    let meaning = meaning.map_err(|failure| {
                        ParseError::failed(failure, input, span).located(input)
                    })?;
                    let meaning = store.import(meaning.view());
                    if !store.unify(wanted, meaning) {
                        return Err(mismatch());
                    }
                }
                Step::Close(..) => {}
            }
        }
        Ok(categories)
    }

    /// A term as it is shown to the user, with lambda terms reduced.
    fn result(&self, store: &Store<'_>, term: Cell, limit: usize) -> Result<Term, ParseErrorKind> {
        let term = store.export(term, limit).ok_or(ParseErrorKind::TooMuchWork { limit })?;
        if self.tables.has_logic {
            term::reduce(term)
                .map_err(|error| ParseErrorKind::Invalid { message: error.to_string() })
        } else {
            Ok(term)
        }
    }

    /// Whether the public category with the index `entry` has a meaning.
    pub fn has_meaning(&self, entry: usize) -> bool {
        self.tables.is(self.rules.entries.at(entry), sort::MEANS)
    }

    /// Whether the category of `forest` has a meaning.
    pub fn means(&self, forest: &Forest<'_, '_>) -> bool {
        self.tables.is(CategoryId(forest.category()), sort::MEANS)
    }

    /// The meaning of one tree of `forest`, which is `()` if its category has none.
    pub fn meaning(
        &self,
        forest: &Forest<'_, '_>,
        mut derivation: Derivation<'_>,
        options: &Options,
    ) -> Result<Term, ParseError> {
        if !self.means(forest) {
            return Ok(Term::tuple([]));
        }
        let mut store = Store::new(self.tables);
        let input = forest.input();
        let root = self.categories(&mut store, input, forest.entry(), &mut derivation)?[0];
        self.result(&store, root.meaning(), options.work(input.len()))
            .map_err(|kind| ParseError::new(kind, input, forest.root().span()))
    }

    /// The features of each rule's mother in a tree, in preorder. The meaning is among them only in
    /// an NLTK grammar, where it is written as one.
    pub(crate) fn final_features(
        &self,
        input: &str,
        entry: usize,
        derivation: &mut dyn Iterator<Item = Step>,
    ) -> Vec<Vec<(String, Term)>> {
        let mut store = Store::new(self.tables);
        let first_slot = if self.lexer.splits_on_space() { 0 } else { 1 };
        let mut all = Vec::new();
        for category in self.categories(&mut store, input, entry, derivation).unwrap_or_default() {
            let symbol = store.symbol(category).unwrap_or_default();
            let mut features = Vec::new();
            for slot in first_slot..store.arity(symbol) {
                if !store.is_blank(category, slot) {
                    let value = self.feature_value(&store, category.part(slot));
                    features.push((store.label(symbol, slot).into(), value));
                }
            }
            all.push(features);
        }
        all
    }

    /// A value that cannot be reduced is shown as it stands.
    fn feature_value(&self, store: &Store<'_>, value: Cell) -> Term {
        let unreduced = || term::logic::unreduced(store.export(value, LARGEST_FEATURE)?).ok();
        let shown = self.result(store, value, LARGEST_FEATURE).ok().or_else(unreduced);
        shown.unwrap_or_else(|| Term::constant("…"))
    }

    /// The meaning that all the trees of `forest` have.
    pub fn only_term(
        &self,
        forest: &Forest<'_, '_>,
        options: &Options,
    ) -> Result<Term, ParseError> {
        let limit = options.work(forest.input().len());
        let mut work = 0;
        let mut first = None;
        let fail = |kind| Err(ParseError::new(kind, forest.input(), forest.root().span()));
        // Without a meaning, all trees agree.
        let most = if self.means(forest) { usize::MAX } else { 1 };
        for derivation in self.distinct_derivations(forest, Sameness::Meaning).take(most) {
            work += REPLAY_STEPS_PER_NODE * derivation.clone().count();
            if first.is_some() && work > limit {
                return fail(ParseErrorKind::TooMuchWork { limit });
            }
            let meaning = self.meaning(forest, derivation, options)?;
            if let Some(known) = first.as_ref().filter(|&known| *known != meaning) {
                let readings = [known, &meaning].map(excerpt);
                return fail(ParseErrorKind::Ambiguous { readings });
            }
            first = Some(meaning);
        }
        Ok(first.expect("a forest has a tree"))
    }
}
