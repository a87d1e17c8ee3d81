//! The meanings of fragments, whose categories each have a type of their own.

use crate::forest::{Compare, Forest, Interpret};
use crate::rank::best_meaning;
use crate::unify::Grammar;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::options::Options;
use ambigram_terms::convert::Meaning;
use ambigram_terms::term::Term;
use core::any::Any;

/// Says that [`Fragment::meaning`](super::Fragment::meaning) can be asked for a `T`.
pub trait Yields<T> {
    #[doc(hidden)]
    fn meaning(&self, forest: &Forest<'_, '_>, options: &Options) -> Result<Option<T>, ParseError>;
}

/// Builds the meaning of a forest into an `Option` of its type, and leaves any other slot alone.
type Fill = fn(&Forest<'_, '_>, &Options, &mut dyn Any) -> Result<(), ParseError>;

/// A fragment's meaning is given if the type that is asked for is that of its category.
#[derive(Clone, Copy, Debug)]
pub struct ByType(Fill);

impl ByType {
    #[doc(hidden)]
    #[must_use]
    pub fn new(fill: Fill) -> Self {
        Self(fill)
    }
}

/// Builds the meaning of the best tree that has one into `slot`, if that is for its type. `take`
/// gets it from the stacks.
pub fn fill<'input, B: Interpret<'input>, T: 'static>(
    forest: &Forest<'_, 'input>,
    options: &Options,
    slot: &mut dyn Any,
    take: fn(&mut B) -> T,
) -> Result<(), ParseError> {
    if let Some(slot) = slot.downcast_mut::<Option<T>>() {
        let unused = Compare { equals: |_, _| None, describe: |_| None };
        *slot = Some(
            best_meaning(forest, |tree| tree.only_meaning(options, take, &unused))?.into_value(),
        );
    }
    Ok(())
}

impl<T: 'static> Yields<T> for ByType {
    fn meaning(&self, forest: &Forest<'_, '_>, options: &Options) -> Result<Option<T>, ParseError> {
        let mut slot = None;
        self.0(forest, options, &mut slot).map(|()| slot)
    }
}

/// A fragment's meaning is a term, which is given if it converts to the type that is asked for.
#[derive(Clone, Copy)]
pub struct ByTerm(TermSource);

#[derive(Clone, Copy)]
enum TermSource {
    Features(&'static Grammar<'static>),
    /// The stacks of an untyped grammar without features.
    Stacks(ByType),
}

impl ByTerm {
    #[doc(hidden)]
    #[must_use]
    pub fn new(grammar: &'static Grammar<'static>) -> Self {
        Self(TermSource::Features(grammar))
    }

    #[doc(hidden)]
    #[must_use]
    pub fn without_features(fill: Fill) -> Self {
        Self(TermSource::Stacks(ByType(fill)))
    }
}

impl core::fmt::Debug for ByTerm {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("ByTerm")
    }
}

impl<T: Meaning> Yields<T> for ByTerm {
    fn meaning(&self, forest: &Forest<'_, '_>, options: &Options) -> Result<Option<T>, ParseError> {
        let term: Option<Term> = match self.0 {
            TermSource::Stacks(stacks) => stacks.meaning(forest, options)?,
            TermSource::Features(grammar) if grammar.means(forest) => {
                Some(best_meaning(forest, |tree| grammar.only_term(tree, options))?.into_value())
            }
            TermSource::Features(_) => None,
        };
        Ok(term.and_then(|term| T::from_term(term.view()).ok()))
    }
}
