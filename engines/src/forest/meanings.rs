//! Typed meanings from a forest.
//!
//! A tree is *replayed* as the shifts and reductions that an LR parser would make for it. So the
//! emitted code that builds meanings on the LR parser's stacks serves the general parsers too.
//!
//! A left-recursive rule can build a meaning that is far deeper than the parser's stack ever gets.
//! Such a meaning is called *tall*. Dropping or comparing it would recurse as deeply, so neither is
//! done here.

use super::patterns::Unused;
use super::{Derivation, Forest, FromText, TokenMeanings};
use crate::packed::Step;
use alloc::string::String;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::meaning::{Build, Fault, Spelling};
use ambigram_runtime::options::Options;

/// Stacks of meanings that can end any rule of the grammar.
pub trait Interpret<'input>: Build<'input> {
    /// Builds the meaning of a rule from those of its daughters.
    fn end_rule(&mut self, rule: u32, spelling: Spelling<'input>) -> Result<(), Fault>;

    /// Whether a conversion, a condition, a map or a set may refuse a tree, which is then no reading.
    fn may_refuse() -> bool {
        false
    }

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
    /// It is `None` once the meaning has been taken out.
    pub value: Option<T>,
    pub is_tall: bool,
    /// How many tokens and rules it was built from.
    pub steps: usize,
}

impl<T> Drop for Built<T> {
    fn drop(&mut self) {
        if self.is_tall {
            core::mem::forget(self.value.take());
        }
    }
}

impl<'input> Forest<'_, 'input> {
    /// Calls `act` with each token and each end of a rule, with the number of rules that are open
    /// around it, and with the number of words up to its end. It fails if an LR parser's stack would
    /// grow past `limit`.
    #[inline(always)]
    fn replay(
        &self,
        mut derivation: Derivation<'_>,
        limit: usize,
        mut act: impl FnMut(Step, usize, usize) -> Result<(), ParseError>,
    ) -> Result<(), ParseError> {
        let mut stack_height = 0;
        let mut depth = 0;
        while let Some(step) = derivation.next() {
            match &step {
                Step::Open(_) => {
                    depth += 1;
                    continue;
                }
                Step::Token(_, span) if stack_height >= limit => {
                    let kind = ParseErrorKind::TooDeep { limit };
                    return Err(ParseError::new(kind, self.nodes.input, span.clone()));
                }
                Step::Token(..) => stack_height += 1,
                Step::Close(rule, _) => {
                    stack_height = stack_height + 1 - self.rules().daughters(*rule).len();
                    depth -= 1;
                }
            }
            act(step, depth, derivation.position())?;
        }
        Ok(())
    }

    /// Makes the shift or the reduction for one step on the stacks of `meanings`. The step ends
    /// after `position` words.
    #[inline]
    fn apply<B: Interpret<'input>>(
        &self,
        meanings: &mut B,
        tokens: &impl TokenMeanings<'input, B>,
        step: Step,
        position: usize,
    ) -> Result<(), ParseError> {
        let input = self.nodes.input;
        let (outcome, span) = match step {
            Step::Token(token, span) => {
                if let Some(places) = meanings.places() {
                    places.token(span.clone());
                }
                let spelling = Spelling::new(input, span.clone());
                (tokens.shift(meanings, position - 1, token.0, spelling), span)
            }
            Step::Close(rule, span) => {
                let outcome = meanings.end_rule(rule.0, Spelling::new(input, span.clone()));
                if let Some(places) = meanings.places() {
                    places.end(self.rules().daughters(rule).len());
                }
                (outcome, span)
            }
            Step::Open(_) => return Ok(()),
        };
        outcome.map_err(|fault| fault.at(input, span))
    }

    /// Looks for the errors in a tree that show without running its rules: a token that cannot be
    /// converted, and nesting past `limit`.
    fn check_tokens<B: Interpret<'input>>(
        &self,
        derivation: Derivation<'_>,
        tokens: &impl TokenMeanings<'input, B>,
        limit: usize,
    ) -> Result<(), ParseError> {
        self.replay(derivation, limit, |step, _, position| match step {
            Step::Token(..) => self.apply(&mut B::default(), tokens, step, position),
            _ => Ok(()),
        })
    }

    /// The meaning of one tree. `take` gets it from the stacks at the end.
    pub(super) fn build<B: Interpret<'input>, T>(
        &self,
        derivation: Derivation<'_>,
        tokens: &impl TokenMeanings<'input, B>,
        options: &Options,
        take: fn(&mut B) -> T,
    ) -> Result<Built<T>, ParseError> {
        let limit = options.nesting(B::DROP_RECURSES);
        // Only a grammar whose meanings can become tall needs to walk the tree again.
        let from_start = B::CHAINS.then(|| derivation.clone());
        // The stacks are wrapped too, since an error may leave a tall meaning on them.
        let mut stacks = Built { value: Some(B::default()), is_tall: false, steps: 0 };
        let Built { value: Some(meanings), is_tall, steps } = &mut stacks else {
            unreachable!("it was just made")
        };
        self.replay(derivation, limit, |step, depth, position| {
            if let Some(from_start) = &from_start
                && depth > Options::NESTING_LIMIT
                && !*is_tall
            {
                // From here on an error leaks the meanings, so errors are looked for beforehand.
                self.check_tokens::<B>(from_start.clone(), tokens, limit)?;
                *is_tall = true;
                meanings.mark_tall();
            }
            *steps += 1;
            self.apply(meanings, tokens, step, position)
        })?;
        // The whole is moved out of the stacks, so they can be dropped again.
        let value = Some(take(meanings));
        Ok(Built { value, is_tall: core::mem::take(is_tall), steps: *steps })
    }

    /// The meaning of the first of the `derivations` that has one. If none has, it gives the error of
    /// the first, or `None` if there is no derivation.
    fn first_meaning<'d, B: Interpret<'input>, T>(
        &self,
        derivations: impl Iterator<Item = Derivation<'d>>,
        tokens: &impl TokenMeanings<'input, B>,
        options: &Options,
        take: fn(&mut B) -> T,
    ) -> Result<Built<T>, Option<ParseError>> {
        let limit = options.work(self.nodes.words.len());
        let mut work = 0;
        let mut first_error = None;
        for derivation in derivations {
            if work > limit {
                let kind = ParseErrorKind::TooMuchWork { limit };
                return Err(Some(ParseError::new(kind, self.nodes.input, self.root().span())));
            }
            match self.build(derivation.clone(), tokens, options, take) {
                Ok(built) => return Ok(built),
                Err(error) if is_refusal(&error) => first_error = first_error.or(Some(error)),
                Err(error) => return Err(Some(error)),
            }
            work += derivation.count();
        }
        Err(first_error)
    }

    /// Whether some tree has a meaning, or else why not.
    #[doc(hidden)]
    pub fn validate<B: Interpret<'input>>(&self, options: &Options) -> Result<(), ParseError> {
        let merged = if self.is_packed { self.merge_by_patterns(Unused::Keep) } else { None };
        match self.first_meaning::<B, ()>(
            self.derivations_in(merged.as_ref()),
            &FromText,
            options,
            |_| (),
        ) {
            Ok(_) => Ok(()),
            Err(error) => Err(error.expect("a forest has a tree")),
        }
    }

    /// The trees, less those that plainly mean what an earlier one does.
    #[doc(hidden)]
    pub fn meaningful_derivations(&self) -> impl Iterator<Item = Derivation<'_>> {
        let merge = || if self.is_packed { self.merge_by_patterns(Unused::Drop) } else { None };
        self.derivations_in(self.merged[0].get_or_init(merge).as_ref())
    }
}

/// Whether the user's code has refused a tree.
fn is_refusal(error: &ParseError) -> bool {
    matches!(error.kind(), ParseErrorKind::Invalid { .. })
}

/// The meaning of each tree of a text in turn, or the error that the text has no tree. If the
/// grammar [may refuse](Interpret::may_refuse) trees, those are left out, unless all are refused.
pub struct Meanings<'input, B, T, M> {
    /// The error is taken out when it is yielded.
    forest: Result<Forest<'static, 'input>, Option<ParseError>>,
    tokens: M,
    /// The index of the next tree.
    next: u128,
    options: Options,
    take: fn(&mut B) -> T,
}

impl<'input, B, T, M> Meanings<'input, B, T, M> {
    /// `take` gets the meaning of the whole from the stacks.
    pub fn new(
        forest: Result<Forest<'static, 'input>, ParseError>,
        tokens: M,
        options: &Options,
        take: fn(&mut B) -> T,
    ) -> Self {
        Self { forest: forest.map_err(Some), tokens, next: 0, options: options.clone(), take }
    }
}

impl<'input, B: Interpret<'input>, T, M: TokenMeanings<'input, B>> Iterator
    for Meanings<'input, B, T, M>
{
    type Item = Result<T, ParseError>;

    fn next(&mut self) -> Option<Self::Item> {
        let forest = match &mut self.forest {
            Ok(forest) => forest,
            Err(error) => return error.take().map(Err),
        };
        if B::may_refuse() {
            let is_first = self.next == 0;
            let derivations = core::iter::from_fn(|| {
                self.next += 1;
                forest.derivation(self.next - 1)
            });
            let error =
                match forest.first_meaning(derivations, &self.tokens, &self.options, self.take) {
                    Ok(mut built) => return built.value.take().map(Ok),
                    Err(error) => error,
                };
            self.forest = Err(None);
            return error.filter(|error| is_first || !is_refusal(error)).map(Err);
        }
        let derivation = forest.derivation(self.next)?;
        self.next += 1;
        match forest.build(derivation, &self.tokens, &self.options, self.take) {
            Ok(mut built) => built.value.take().map(Ok),
            Err(error) => Some(Err(error)),
        }
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        if B::may_refuse() {
            // Only building a tree tells whether it is an item.
            for _ in 0..skipped {
                self.next()?.ok()?;
            }
            return self.next();
        }
        // An error is the only item, so skipping any item skips it.
        if skipped > 0
            && let Err(error) = &mut self.forest
        {
            *error = None;
        }
        self.next += skipped as u128;
        self.next()
    }
}
