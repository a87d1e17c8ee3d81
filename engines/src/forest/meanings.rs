//! Typed meanings from a forest. A tree is replayed on the stacks that the LR parser builds on.

use super::patterns::Unused;
use super::{Derivation, Forest};
use crate::packed::Step;
use alloc::string::String;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::meaning::{Build, Fault, Spelling};
use ambigram_runtime::options::Options;
use core::mem::ManuallyDrop;

/// Stacks of meanings that can end any rule of the grammar.
pub trait Interpret<'input>: Build<'input> {
    /// Builds the meaning of a rule from those of its daughters.
    fn end_rule(&mut self, rule: u32, spelling: Spelling<'input>) -> Result<(), Fault>;

    /// How to compare two phrases of a category, if each leaves one value on a stack.
    fn equality(_category: u32) -> Option<Equality<Self>> {
        None
    }
}

/// Compares the meanings on top of two sets of stacks, if their type has `PartialEq`. It may take
/// the second meaning off its stack.
pub type Equality<B> = fn(&mut B, &mut B) -> Option<bool>;

/// What can be told of a meaning, whose type may lack `PartialEq` and `Debug`.
pub struct Compare<T> {
    /// Whether two are equal.
    pub equals: fn(&T, &T) -> Option<bool>,
    /// How a message shows one.
    pub describe: fn(&T) -> Option<String>,
}

/// A meaning, which is leaked instead of dropped if that might overflow the stack.
pub(super) struct Built<T> {
    pub value: Option<T>,
    pub is_tall: bool,
    pub steps: usize,
}

impl<T> Drop for Built<T> {
    fn drop(&mut self) {
        let _ = self.value.take_if(|_| self.is_tall).map(ManuallyDrop::new);
    }
}

impl<'input> Forest<'_, 'input> {
    /// Runs `act` on each token and each end of a rule, within the nesting limit.
    #[inline(always)]
    fn replay(
        &self,
        derivation: Derivation<'_>,
        limit: usize,
        mut act: impl FnMut(Step, usize) -> Result<(), ParseError>,
    ) -> Result<(), ParseError> {
        let (mut waiting, mut depth) = (0, 0);
        for step in derivation {
            match &step {
                Step::Open(_) => {
                    depth += 1;
                    continue;
                }
                Step::Token(_, span) if waiting >= limit => {
                    return Err(ParseError::new(
                        ParseErrorKind::TooDeep { limit },
                        self.nodes.input,
                        span.clone(),
                    ));
                }
                Step::Token(..) => waiting += 1,
                Step::Close(rule, _) => {
                    (waiting, depth) =
                        (waiting + 1 - self.nodes.parser.rules.daughters(*rule).len(), depth - 1)
                }
            }
            act(step, depth)?;
        }
        Ok(())
    }

    pub(super) fn build<B: Interpret<'input>, T>(
        &self,
        derivation: Derivation<'_>,
        options: &Options,
        take: fn(&mut B) -> T,
    ) -> Result<Built<T>, ParseError> {
        let limit = options.nesting(B::DROP_RECURSES);
        let act = |meanings: &mut B, step| {
            let (outcome, span) = match step {
                Step::Token(token, span) => {
                    meanings.places().into_iter().for_each(|places| places.token(span.clone()));
                    (meanings.shift(token.0, Spelling::new(self.nodes.input, span.clone())), span)
                }
                Step::Close(rule, span) => {
                    let outcome =
                        meanings.end_rule(rule.0, Spelling::new(self.nodes.input, span.clone()));
                    if let Some(places) = meanings.places() {
                        places.end(self.nodes.parser.rules.daughters(rule).len());
                    }
                    (outcome, span)
                }
                Step::Open(_) => return Ok(()),
            };
            outcome.map_err(|fault| fault.at(self.nodes.input, span))
        };
        let again = B::CHAINS.then(|| derivation.clone());
        let mut stacks = Built { value: Some(B::default()), is_tall: false, steps: 0 };
        let Built { value: Some(meanings), is_tall, steps } = &mut stacks else {
            unreachable!("it was just made")
        };
        self.replay(derivation, limit, |step, depth| {
            if let Some(again) =
                again.as_ref().filter(|_| depth > Options::NESTING_LIMIT && !*is_tall)
            {
                // Other errors are looked for now, while the meanings can still be dropped.
                self.replay(again.clone(), limit, |step, _| {
                    if matches!(step, Step::Token(..)) {
                        act(&mut B::default(), step)
                    } else {
                        Ok(())
                    }
                })?;
                *is_tall = true;
                meanings.mark_tall();
            }
            *steps += 1;
            act(meanings, step)
        })?;
        Ok(Built { value: Some(take(meanings)), is_tall: core::mem::take(is_tall), steps: *steps })
    }

    /// The trees, less those that plainly mean what an earlier one does.
    #[doc(hidden)]
    pub fn meaningful_derivations(&self) -> impl Iterator<Item = Derivation<'_>> {
        let merge = || self.is_packed.then(|| self.merge_by_patterns(Unused::Drop)).flatten();
        self.derivations_in(self.merged[0].get_or_init(merge).as_ref())
    }
}

/// The meaning of each tree of a text in turn, or the error that the text has no tree.
pub struct Meanings<'input, B, T> {
    forest: Result<Forest<'static, 'input>, Option<ParseError>>,
    next: u128,
    options: Options,
    take: fn(&mut B) -> T,
}

impl<'input, B, T> Meanings<'input, B, T> {
    /// `take` gets the meaning of the whole from the stacks.
    pub fn new(
        forest: Result<Forest<'static, 'input>, ParseError>,
        options: &Options,
        take: fn(&mut B) -> T,
    ) -> Self {
        Self { forest: forest.map_err(Some), next: 0, options: options.clone(), take }
    }
}

impl<'input, B: Interpret<'input>, T> Iterator for Meanings<'input, B, T> {
    type Item = Result<T, ParseError>;

    fn next(&mut self) -> Option<Self::Item> {
        let forest = match &mut self.forest {
            Ok(forest) => forest,
            Err(error) => return error.take().map(Err),
        };
        let derivation = forest.derivation(self.next)?;
        self.next += 1;
        forest
            .build(derivation, &self.options, self.take)
            .map(|mut built| built.value.take())
            .transpose()
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        if skipped > 0
            && let Err(error) = &mut self.forest
        {
            *error = None;
        }
        self.next += skipped as u128;
        self.next()
    }
}
