//! The readings of one text: how many, their trees, and their different meanings.

use crate::error::{InputError, InputErrorKind};
use crate::{Interpreter, Machinery};
use ambigram_engines::feature_forest::Sameness;
use ambigram_engines::forest::{Count, Derivation, Forest};
use ambigram_engines::packed::Step;
use ambigram_engines::rank::{Probability, Ranked};
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;
use std::collections::HashSet;

/// The readings of one text.
pub struct Readings<'a> {
    pub(super) forest: Forest<'a, 'a>,
    pub(super) interpreter: &'a Interpreter<'a>,
}

impl<'a> Readings<'a> {
    /// All the trees, packed.
    pub fn forest(&self) -> &Forest<'a, 'a> {
        &self.forest
    }

    /// How many trees there are.
    pub fn count(&self) -> Count {
        self.forest.count()
    }

    /// How many trees there are, in decimal however large, or `inf`.
    pub fn count_in_decimal(&self) -> String {
        self.forest.count_in_decimal()
    }

    /// Each tree in brackets, lazily.
    pub fn trees(&self) -> impl Iterator<Item = Result<String, InputError>> {
        let trees = self.forest.trees().zip(self.forest.derivations());
        trees.map(|(tree, derivation)| self.check_nesting(derivation).map(|()| tree.to_string()))
    }

    /// Each tree by itself, from the most probable down, lazily. An error is the last item.
    pub fn ranked(&self) -> impl Iterator<Item = Result<Ranked<Self>, InputError>> {
        let readings = |forest| Self { forest, ..*self };
        self.forest.ranked_forests().map(move |single| Ok(single?.map(readings)))
    }

    /// The sum of the probabilities of the trees.
    pub fn probability(&self) -> Result<Probability, InputError> {
        Ok(self.forest.probability()?)
    }

    /// Each different meaning, lazily. An error is the last item.
    ///
    /// Any number of trees may repeat a meaning, so building them counts against the limit on work.
    pub fn meanings(&self) -> impl Iterator<Item = Result<Term, InputError>> {
        let limit = self.interpreter.limits.work.unwrap_or(Options::WORK_LIMIT);
        let mut work = 0;
        // Meanings are remembered as texts, which take far less memory than terms.
        let mut seen = HashSet::new();
        new_results(self.derivations().enumerate(), move |(index, derivation)| {
            if work > limit {
                let message = format!(
                    "there may be more meanings: the work limit of {limit} steps was reached after \
                     {index} of {} trees",
                    self.count_in_decimal()
                );
                return Err(InputError::new(InputErrorKind::Work, message));
            }
            self.check_nesting(derivation.clone())?;
            let (meaning, steps) = self.meaning(derivation)?;
            work += steps + meaning.view().walk().len();
            let is_new = self.count() == Count::Exact(1) || seen.insert(meaning.to_string());
            Ok(is_new.then_some(meaning))
        })
    }

    /// The trees whose meanings may differ.
    fn derivations(&self) -> Box<dyn Iterator<Item = Derivation<'_>> + '_> {
        match &self.interpreter.machinery {
            Machinery::Plain(_) => Box::new(self.forest.meaningful_derivations()),
            Machinery::Features(features) => {
                Box::new(features.grammar().distinct_derivations(&self.forest, Sameness::Meaning))
            }
        }
    }

    /// The meaning of one tree, and the steps that it took.
    fn meaning(&self, derivation: Derivation<'_>) -> Result<(Term, usize), InputError> {
        match &self.interpreter.machinery {
            Machinery::Plain(plain) => plain.semantics.meaning(self.forest.input(), derivation),
            Machinery::Features(features) => {
                let steps = derivation.clone().count();
                let options = self.interpreter.limits.options();
                Ok((features.grammar().meaning(&self.forest, derivation, &options)?, steps))
            }
        }
    }

    /// Refuses a tree for which an LR parser's stack would grow past the limit on nesting, as emitted
    /// code does.
    pub(super) fn check_nesting(
        &self,
        derivation: impl Iterator<Item = Step>,
    ) -> Result<(), InputError> {
        let Some(limit) = self.interpreter.limits.nesting else { return Ok(()) };
        let rules = &self.interpreter.compiled.grammar.rules;
        let mut stack_height = 0;
        for step in derivation {
            match step {
                Step::Open(_) => {}
                Step::Token(_, span) if stack_height >= limit => {
                    let message =
                        format!("the input is nested too deeply: the nesting limit is {limit}");
                    return Err(InputError::new(InputErrorKind::Nesting, message).at(span));
                }
                Step::Token(..) => stack_height += 1,
                Step::Close(rule, _) => {
                    stack_height = stack_height + 1 - rules[rule.index()].daughters.len();
                }
            }
        }
        Ok(())
    }
}

/// What `build` makes of each of the `trees`, lazily. It gives `None` for a result that it has given
/// before, and that is skipped. An error is the last item.
pub(super) fn new_results<I: Iterator, T>(
    mut trees: I,
    mut build: impl FnMut(I::Item) -> Result<Option<T>, InputError>,
) -> impl Iterator<Item = Result<T, InputError>> {
    let mut has_failed = false;
    std::iter::from_fn(move || {
        if has_failed {
            return None;
        }
        let result = trees.find_map(|tree| build(tree).transpose())?;
        has_failed = result.is_err();
        Some(result)
    })
}
