//! Typed meanings from a forest. A tree is replayed on the stacks that the LR parser builds on.

use super::count::Counts;
use super::{Derivation, Forest, NodeId, PARTIAL, Step, Tree, readings};
use crate::error::{ParseError, ParseErrorKind};
use crate::hash::Map;
use crate::meaning::{Build, Fault, Spelling};
use crate::options::Options;
use crate::table::NONE;
use alloc::string::{String, ToString};
use core::mem::ManuallyDrop;

/// Stacks of meanings that can end any rule of the grammar.
pub trait Interpret<'input>: Build<'input> {
    /// Builds the meaning of a rule from those of its daughters.
    fn end_rule(&mut self, rule: u32, spelling: Spelling<'input>) -> Result<(), Fault>;
}

/// What can be told of a meaning, whose type may lack `PartialEq` and `Debug`.
pub struct Compare<T> {
    /// Whether two are equal.
    pub equals: fn(&T, &T) -> Option<bool>,
    /// How a message shows one.
    pub describe: fn(&T) -> Option<String>,
}

/// A meaning, which is leaked instead of dropped if that might overflow the stack.
struct Built<T> {
    value: Option<T>,
    is_tall: bool,
    steps: usize,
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

    fn build<B: Interpret<'input>, T>(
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
                    (meanings.shift(token, Spelling::new(self.nodes.input, span.clone())), span)
                }
                Step::Close(rule, span) => {
                    let outcome =
                        meanings.end_rule(rule, Spelling::new(self.nodes.input, span.clone()));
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
        let counts =
            self.is_packed.then(|| self.counts_of_meanings.get_or_init(|| self.count_meanings()));
        (0..counts.map_or(1, |counts| counts.of(self.root)))
            .map(move |index| Derivation::new(self, counts, index))
    }

    /// The meaning that all trees have. A tree on which a fallible action fails does not count.
    #[doc(hidden)]
    pub fn only_meaning<B: Interpret<'input>, T>(
        &self,
        options: &Options,
        take: fn(&mut B) -> T,
        compare: &Compare<T>,
    ) -> Result<T, ParseError> {
        let (limit, mut work) = (options.work(self.nodes.words.len()), 0);
        let (mut first, mut first_error) = (None::<(Built<T>, Derivation<'_>)>, None);
        for derivation in self.meaningful_derivations() {
            if work > limit {
                return Err(ParseError::new(
                    ParseErrorKind::TooMuchWork { limit },
                    self.nodes.input,
                    self.root().span(),
                ));
            }
            let built = self.build(derivation.clone(), options, take);
            work +=
                built.as_ref().map_or_else(|_| derivation.clone().count(), |built| 4 * built.steps);
            match (built, &first) {
                (Err(error), _) => first_error = first_error.or(Some(error)),
                (Ok(built), None) => first = Some((built, derivation)),
                (Ok(built), Some((known, known_derivation))) => {
                    let values = known
                        .value
                        .as_ref()
                        .zip(built.value.as_ref())
                        .filter(|_| !known.is_tall && !built.is_tall);
                    if values.and_then(|(known, built)| (compare.equals)(known, built))
                        != Some(true)
                    {
                        let shown = [known, &built]
                            .map(|built| built.value.as_ref().and_then(compare.describe));
                        let readings = match shown {
                            [Some(known), Some(built)] if known != built => [known, built],
                            _ => [known_derivation.clone(), derivation]
                                .map(|derivation| Tree::new(self, derivation).to_string()),
                        };
                        return Err(ParseError::new(
                            ParseErrorKind::Ambiguous { readings },
                            self.nodes.input,
                            self.root().span(),
                        ));
                    }
                }
            }
        }
        first
            .and_then(|(mut built, _)| built.value.take())
            .ok_or_else(|| first_error.expect("a forest has a tree"))
    }

    /// Counts in which a node has one tree if all its trees plainly mean the same.
    ///
    /// Each node gets a number for what its first tree builds. It is settled if every reading gives
    /// that number from children that are settled.
    fn count_meanings(&self) -> Counts {
        const NOTHING: u32 = 0;
        let (rules, order) = (self.nodes.parser.rules, self.all_in_postorder());
        let has_meaning =
            |rule| rule == PARTIAL || rules.has_meaning(rules.tokens + rules.mother(rule));
        let (mut numbers, mut known) =
            (alloc::vec![NOTHING; self.nodes.entries.len()], Map::default());
        let mut count = NOTHING;
        let mut intern = |key: (u32, u32, u32)| {
            known.add(key, count + 1).unwrap_or_else(|| {
                count += 1;
                count
            })
        };
        let mut number = |numbers: &[u32], entry: &super::Entry| {
            let [left, right] = [entry.left, entry.right].map(|child| match child.word() {
                Some(position) if rules.has_meaning(self.nodes.words[position as usize].token) => {
                    intern((NONE - 1, position, 0))
                }
                _ => child.index().map_or(NOTHING, |child| numbers[child]),
            });
            let row = if left == NOTHING || right == NOTHING {
                left.max(right)
            } else {
                intern((NONE, left, right))
            };
            match entry.rule {
                rule if !has_meaning(rule) => NOTHING,
                PARTIAL => row,
                rule => {
                    rules.builds.some(rule as usize).map_or(row, |builds| intern((builds, row, 0)))
                }
            }
        };
        for node in self.postorder(order.iter().copied(), 1) {
            numbers[node] = number(&numbers, &self.nodes.entries[node]);
        }
        let mut open = alloc::vec![false; self.nodes.entries.len()];
        for &node in &order {
            open[node] = readings(&self.nodes.entries, node)
                .skip(1)
                .any(|entry| number(&numbers, entry) != numbers[node]);
        }
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for &node in order.iter().filter(|&&node| has_meaning(self.nodes.entries[node].rule)) {
                let mut children = readings(&self.nodes.entries, node)
                    .flat_map(|entry| [entry.left, entry.right])
                    .filter_map(NodeId::index);
                if !open[node] && children.any(|child| open[child]) {
                    (open[node], changed) = (true, true);
                }
            }
        }
        Counts::new(&self.nodes.entries, &order, &|node| !open[node])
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
