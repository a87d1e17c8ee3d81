//! The meanings of fragments, whose categories each have a type of their own.

use crate::forest::{Compare, Forest, FromText, Interpret};
use crate::rank::best_meaning;
use crate::unify::Grammar;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::options::Options;
use ambigram_terms::convert::Meaning;
use ambigram_terms::term::Term;
use core::any::Any;

/// Says that [`Fragment::meaning`](super::Fragment::meaning) can be asked for a `T`. It is the bound
/// to write in code that is generic over grammars.
///
/// ```
/// use ambigram::{Fragments, Yields};
///
/// fn numbers<M: Yields<u32>>(fragments: &Fragments<'_, '_, M>) -> Vec<u32> {
///     fragments.cover().filter_map(|phrase| phrase.meaning().ok()?).collect()
/// }
///
/// ambigram::grammar! {
///     mod prices;
///     token number: u32 = "[0-9]+";
///     pub price = ^number "euros";
/// }
///
/// assert_eq!(numbers(&prices::price::fragments("from 3 euros to 5 euros")?), [3, 5]);
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "downcast")]
pub trait Yields<T> {
    #[doc(hidden)]
    fn meaning(&self, forest: &Forest<'_, '_>, options: &Options) -> Result<Option<T>, ParseError>;
}

/// Builds the meaning of a forest into an `Option` of its type, and leaves any other slot alone.
type Fill = fn(&Forest<'_, '_>, &Options, &mut dyn Any) -> Result<(), ParseError>;

/// Marks the [`Fragments`](super::Fragments) of a typed grammar without features. A fragment gives
/// its meaning if it is asked for exactly the type of its category.
///
/// ```
/// use ambigram::{ByType, Fragments};
///
/// ambigram::grammar! {
///     mod prices;
///     token number: u32 = "[0-9]+";
///     pub price = ^number "euros";
/// }
///
/// let fragments: Fragments<ByType> = prices::price::fragments("only 3 euros")?;
/// let price = fragments.cover().next().unwrap();
/// assert_eq!(price.meaning::<u32>()?, Some(3));
/// assert_eq!(price.meaning::<u64>()?, None);
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "typed fragments")]
#[derive(Clone, Copy, Debug)]
pub struct ByType(Fill);

impl ByType {
    #[doc(hidden)]
    #[must_use]
    #[inline]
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
        // A single tree has a single meaning, so no two are ever compared.
        let unused = Compare { equals: |_, _| None, describe: |_| None };
        let best =
            best_meaning(forest, |tree| tree.only_meaning(&FromText, options, take, &unused))?;
        *slot = Some(best.into_value());
    }
    Ok(())
}

impl<T: 'static> Yields<T> for ByType {
    fn meaning(&self, forest: &Forest<'_, '_>, options: &Options) -> Result<Option<T>, ParseError> {
        let mut slot = None;
        self.0(forest, options, &mut slot)?;
        Ok(slot)
    }
}

/// Marks the [`Fragments`](super::Fragments) of a grammar that has features or is untyped. A
/// fragment's meaning is a [`Term`], and is given as any type that the term converts to.
///
/// ```
/// use ambigram::{ByTerm, Fragments};
///
/// ambigram::grammar! {
///     mod prices;
///     token number: u32 = "[0-9]+";
///     pub price: u32 = n:number unit[num: Pl] <=> n;
///     unit[num: Sg] = "euro";
///     unit[num: Pl] = "euros";
/// }
///
/// let fragments: Fragments<ByTerm> = prices::price::fragments("only 3 euros")?;
/// let price = fragments.cover().next().unwrap();
/// assert_eq!(price.meaning::<u64>()?, Some(3));
/// assert_eq!(price.meaning::<String>()?, None);
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "untyped fragments")]
#[derive(Clone, Copy)]
pub struct ByTerm(TermSource);

#[derive(Clone, Copy)]
enum TermSource {
    /// The terms of a grammar with features.
    Features(&'static Grammar<'static>),
    /// The stacks of an untyped grammar without features.
    Stacks(ByType),
}

impl ByTerm {
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn new(grammar: &'static Grammar<'static>) -> Self {
        Self(TermSource::Features(grammar))
    }

    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn without_features(fill: Fill) -> Self {
        Self(TermSource::Stacks(ByType(fill)))
    }
}

impl core::fmt::Debug for ByTerm {
    #[inline]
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
