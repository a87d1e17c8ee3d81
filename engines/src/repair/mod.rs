//! The sentences that are the fewest edits away from an input (after Mellish, "Some Chart-Based
//! Techniques for Parsing Ill-Formed Input").
//!
//! For one edit, then two and so on, a bottom-up pass parses the lattice of all such edits, and takes
//! a missing word for a whole category. A search from the top then picks the words and puts the
//! repairs in order. Each is written out and parsed before it is given, so none is given that a
//! token's type, a feature or an action refuses, and the search goes on past those.
//!
//! | Modules | Job |
//! |---|---|
//! | `edit` | the public results |
//! | `speller`, `distances` | the text of a word that is brought in, and how far it is from the old one |
//! | `guesses`, `prepared` | what is worked out once for a grammar |
//! | `arcs`, `lattice`, `pass`, `forest` | the lattice of edits, one pass of the chart over it, and its result |
//! | `cost`, `cost_model`, `shortlist`, `ranking` | the order of the repairs |
//! | `text`, `gaps` | making the edits in the user's text, and fitting its spaces to a contextual lexer |
//! | `search` | the loop over the number of edits |
//!
//! Three things spare most of that work: lower `bounds` on the edits that are still needed, a first
//! pass over the `likely` edits alone, and a `beam` of the best edits where `brackets` are unbalanced,
//! which a finite `automaton` chooses.

mod arcs;
mod automaton;
mod beam;
mod bounds;
mod brackets;
mod cost;
mod cost_model;
mod distances;
mod edit;
mod forest;
mod gaps;
mod guesses;
mod lattice;
mod likely;
mod pass;
mod prepared;
mod ranking;
mod search;
mod shortlist;
mod speller;
mod text;
mod words;

pub use edit::{Edit, EditKind, Repair};

use crate::language::Language;
use crate::repair_chart::Setup;
use alloc::boxed::Box;
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::options::Options;
use core::fmt;
use prepared::Prepared;
use search::{Search, is_limit};
use text::EditedText;

/// How many trees of an ambiguous sentence are tried for a meaning.
const TREES: usize = 4096;

/// Parses a text to its meaning. It has the last word on whether the text is a sentence.
type Read<'t, T> = Box<dyn Fn(&Setup<'t>, &str) -> Result<T, ParseError> + Send + Sync + 't>;

/// Finds the sentences that are nearest to inputs that do not parse, as for a "did you mean" prompt.
///
/// The emitted function `repairer` returns one, for a category whose meaning is a `T`. It keeps its
/// index of the grammar, so it is quicker than the function `repair` for many inputs. Threads can
/// share it.
///
/// ```
/// ambigram::grammar! {
///     mod orders;
///     token number: u32 = "[0-9]+";
///     pub order = "buy" ^number "apples";
/// }
///
/// let repairer = orders::order::repairer();
/// assert_eq!(repairer.repair("buy 3 aples")?.text(), "buy 3 apples");
/// assert_eq!(repairer.repair("3 apples")?.text(), "buy 3 apples");
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "error correction", alias = "did you mean", alias = "autocorrect")]
#[doc(alias = "spell check", alias = "fuzzy parsing")]
pub struct Repairer<'t, T> {
    prepared: Prepared<'t>,
    read: Read<'t, T>,
}

/// What was `parsed`, or if the text may have several meanings, the first of `all` of them.
#[doc(hidden)]
pub fn any_meaning<T, I: Iterator<Item = Result<T, ParseError>>>(
    parsed: Result<T, ParseError>,
    all: impl FnOnce() -> I,
) -> Result<T, ParseError> {
    parsed.or_else(|error| match error.kind() {
        ParseErrorKind::Ambiguous { .. }
        | ParseErrorKind::TooMuchWork { .. }
        | ParseErrorKind::Unbounded => all().take(TREES).find_map(Result::ok).ok_or(error),
        _ => Err(error),
    })
}

impl<'t> Repairer<'t, ()> {
    /// A repairer that runs no action, and takes any text that has a tree and whose tokens convert.
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn without_meanings(setup: Setup<'t>, language: Language<'_>) -> Self {
        Self { prepared: Prepared::new(setup, language), read: Box::new(Setup::recognise) }
    }
}

impl<'t, T> Repairer<'t, T> {
    /// `read` has the last word on whether a text is a sentence.
    #[doc(hidden)]
    #[must_use]
    pub fn new(
        setup: Setup<'t>,
        language: Language<'_>,
        read: impl Fn(&str, &Options) -> Result<T, ParseError> + Send + Sync + 't,
    ) -> Self {
        let read = move |setup: &Setup<'t>, text: &str| read(text, &setup.options);
        Self { prepared: Prepared::new(setup, language), read: Box::new(read) }
    }

    /// The sentence that the fewest insertions, deletions and replacements of words make of `input`.
    /// Of several such sentences it is the nearest in spelling, and then the one with the greatest weight.
    ///
    /// # Errors
    ///
    /// No sentence is within [`Options::max_edits`], or the work limit was passed.
    pub fn repair(&self, input: &str) -> Result<Repair<T>, ParseError> {
        self.repair_all(input).next().expect("there is a repair or an error")
    }

    /// Every different sentence that is as few edits away as that of [`repair`](Self::repair),
    /// lazily and the best first. An error is the last item.
    pub fn repair_all<'a>(
        &'a self,
        input: &'a str,
    ) -> impl Iterator<Item = Result<Repair<T>, ParseError>> + use<'a, 't, T> {
        let mut progress = Progress::NotStarted;
        core::iter::from_fn(move || self.next_repair(input, &mut progress))
    }

    fn next_repair<'a>(
        &'a self,
        input: &'a str,
        progress: &mut Progress<'a>,
    ) -> Option<Result<Repair<T>, ParseError>> {
        let read = |text: &str| (self.read)(&self.prepared.setup, text);
        // Every way out ends the iteration, except the one that gives an edited text.
        let mut search = match core::mem::replace(progress, Progress::Over) {
            Progress::Over => return None,
            Progress::Searching(search) => search,
            Progress::NotStarted => match read(input) {
                Ok(meaning) => {
                    return Some(Ok(Repair { text: input.into(), edits: Vec::new(), meaning }));
                }
                Err(error) => match Search::new(&self.prepared, input, error) {
                    Ok(search) => Box::new(search),
                    Err(error) => return Some(Err(error)),
                },
            },
        };
        loop {
            let EditedText { text, edits } = match search.next()? {
                Ok(candidate) => candidate,
                Err(error) => return Some(Err(error)),
            };
            match read(&text) {
                Ok(meaning) => {
                    search.has_repair = true;
                    *progress = Progress::Searching(search);
                    return Some(Ok(Repair { text, edits, meaning }));
                }
                Err(error) if is_limit(&error) => {
                    return Some(Err(search.error(error.kind().clone())));
                }
                Err(_) => {}
            }
        }
    }
}

/// How far [`Repairer::repair_all`] has got.
enum Progress<'a> {
    NotStarted,
    Searching(Box<Search<'a>>),
    Over,
}

impl<T> fmt::Debug for Repairer<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Repairer").finish_non_exhaustive()
    }
}
