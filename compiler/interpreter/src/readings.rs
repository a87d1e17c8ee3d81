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
        let mut derivations = Some(self.derivations().enumerate());
        let limit = self.interpreter.limits.work.unwrap_or(Options::WORK_LIMIT);
        // Texts take far less memory than terms.
        let (mut work, mut seen) = (0, HashSet::new());
        let mut next = move |(index, derivation): (usize, _)| {
            if work > limit {
                let message = format!(
                    "there may be more meanings: the work limit of {limit} steps was reached after \
                     {index} of {} trees",
                    self.count_in_decimal()
                );
                return Err(InputError::new(InputErrorKind::Work, message));
            }
            self.check_nesting(Clone::clone(&derivation))?;
            let (meaning, steps) = self.meaning(derivation)?;
            work += steps + meaning.view().walk().len();
            Ok((self.count() == Count::Exact(1) || seen.insert(meaning.to_string()))
                .then_some(meaning))
        };
        std::iter::from_fn(move || {
            let found = derivations.as_mut()?.find_map(|tree| next(tree).transpose())?;
            derivations.take_if(|_| found.is_err());
            Some(found)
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
                let (steps, options) =
                    (derivation.clone().count(), self.interpreter.limits.options());
                Ok((features.grammar().meaning(&self.forest, derivation, &options)?, steps))
            }
        }
    }

    pub(super) fn check_nesting(
        &self,
        derivation: impl Iterator<Item = Step>,
    ) -> Result<(), InputError> {
        let (Some(limit), mut waiting) = (self.interpreter.limits.nesting, 0) else {
            return Ok(());
        };
        for step in derivation {
            match step {
                Step::Open(_) => {}
                Step::Token(_, span) if waiting >= limit => {
                    let message =
                        format!("the input is nested too deeply: the nesting limit is {limit}");
                    return Err(InputError::new(InputErrorKind::Nesting, message).at(span));
                }
                Step::Token(..) => waiting += 1,
                Step::Close(rule, _) => {
                    waiting = waiting + 1
                        - self.interpreter.compiled.grammar.rules[rule.index()].daughters.len();
                }
            }
        }
        Ok(())
    }
}
