//! The head-driven generator for values (van Noord, "An Overview of Head-driven Bottom-up
//! Generation").
//!
//! A *pivot* is a rule whose pattern can be matched against a value. For each wanted category and
//! pivot the compiler has worked out a *plan*: the rule to use, and the head rules that link it to
//! the wanted category with the fewest brackets. Emitted code only matches patterns, and reports
//! what it finds to a [`Speaker`]. There are two:
//!
//! - `direct` prints at once and recurses. It gives up on any failure and on deep values.
//! - `search` then decides which pivots can say each part, and `walk` prints them. They keep their
//!   stacks on the heap and remember each verdict, so they are linear in the value.
//!
//! Where a plan fails, the search tries *detours*: other variants of the pivot's rule, such as the one
//! inside brackets. `brackets` chooses between rules that differ only in the brackets that they need.
//!
//! Both hand their tokens to the `printer`, which keeps them apart and has `layout` break the lines.

mod brackets;
mod direct;
mod layout;
pub mod numerals;
mod pen;
pub(crate) mod printer;
mod restrictions;
mod scribe;
mod scripted;
mod search;
mod tables;
mod tape;
mod texts;
mod walk;

pub use ambigram_format::script::{Mark, Piece};
pub use printer::Printer;
pub use scribe::Scribe;
pub use scripted::{Offers, say_by_scripts};
pub use tables::{Plan, Tables};
pub use tape::Orders;
pub use texts::Texts;

pub use crate::meaning::slice_identity;

use crate::error::GenerateError;
use crate::lexer::{Lexer, Scan};
pub use crate::options::{Options, Style};
use alloc::string::String;

/// Ends the saying of a value.
pub struct Stop;

/// A reference to any part of a value that a grammar may have to say.
pub trait Part: Copy {
    /// The grammar's scanner.
    type Scanner: Scan;

    /// Whether a recursive category has a meaning that needs dropping.
    const DROP_RECURSES: bool;

    /// Whether the grammar asks for no space anywhere, so that the printer need not keep track.
    const COMPACT: bool = false;

    /// Whether the grammar has no mark but `~`, and is not unspaced.
    const IS_PLAIN: bool = false;

    /// Whether this stands for no value at all, for a category without a meaning.
    const IS_NOTHING: bool = false;

    /// Offers `speaker` each pivot that matches, in source order, until it is content.
    fn say<S: Speaker<Self>>(self, speaker: &mut S, wanted: u32) -> Result<(), Stop>;

    /// Appends the text of a token's meaning, and says whether that worked.
    fn print(self, out: &mut String) -> bool;

    /// Whether the text of a token converts to this meaning again, as far as that can be told.
    fn reads_back(self, text: &str) -> bool;

    /// Whether `text`, which is not what [`print`](Self::print) gives, surely converts to this
    /// meaning too. It is `false` for a token that is to be printed in one way only.
    fn is_spelt(self, _text: &str) -> bool {
        false
    }

    /// Tells parts apart: the kind of part, its address and its size or length.
    fn identity(self) -> (u32, usize, usize);

    /// The part as a message shows it.
    fn describe(self) -> Option<String>;
}

impl Part for () {
    type Scanner = crate::lexer::ByTable;
    const DROP_RECURSES: bool = false;
    const IS_NOTHING: bool = true;

    fn say<S: Speaker<Self>>(self, _speaker: &mut S, _wanted: u32) -> Result<(), Stop> {
        Err(Stop)
    }

    fn print(self, _out: &mut String) -> bool {
        false
    }

    fn reads_back(self, _text: &str) -> bool {
        false
    }

    fn identity(self) -> (u32, usize, usize) {
        (0, 0, 0)
    }

    fn describe(self) -> Option<String> {
        None
    }
}

/// What the items of a list are said as.
#[derive(Clone, Copy)]
pub enum Items {
    /// This token, and whether it may run into the next one.
    Token(u32, bool),
    /// This category.
    Category(u32),
    /// A category that depends on the item's place in this list category.
    ByPlace(u32),
}

/// Receives the pieces of a pivot that matches.
pub trait Speaker<P: Part> {
    /// Starts a pivot, if it has a plan.
    fn open(&mut self, wanted: u32, pivot: u32) -> Option<Plan>;

    /// Starts a pivot that every wanted category links to in the same way, and in silence.
    fn open_plain(&mut self, pivot: u32) -> Plan;

    /// The category of the piece at `index` in the planned rule.
    fn wanted(&self, plan: Plan, index: usize) -> u32;

    /// No space here.
    fn glue(&mut self);

    /// Any other mark of layout.
    fn mark(&mut self, mark: Mark);

    /// A token with a fixed text. It is `doubtful` if it may run into the next one.
    fn word(&mut self, token: u32, text: &str, doubtful: bool);

    /// A category whose meaning, if it has one, is not used.
    fn filler(&mut self, category: u32);

    /// A token that says `part`.
    fn token(&mut self, part: P, token: u32, doubtful: bool) -> Result<(), Stop>;

    /// A category that says `part`.
    fn category(&mut self, part: P, wanted: u32) -> Result<(), Stop>;

    /// A list of one item or more.
    fn list(
        &mut self,
        parts: impl ExactSizeIterator<Item = P>,
        items: Items,
        separator: impl Fn(&mut Self),
    ) -> Result<(), Stop>;

    /// Ends a pivot, and says whether no other is needed.
    fn close(&mut self, plan: Plan) -> bool;
}

/// A generator's tables, with those of the lexer that must read its output.
#[derive(Clone, Copy)]
pub struct Generator<'t> {
    /// The lexer.
    pub lexer: &'t Lexer<'t>,
    /// The plans and the rules.
    pub tables: &'t Tables<'t>,
}

impl<'t> Generator<'t> {
    /// The text that says `part` as the category `wanted`.
    #[inline]
    pub fn generate<P: Part>(
        self,
        part: P,
        wanted: u32,
        options: &Options,
    ) -> Result<String, GenerateError> {
        let limit = options.nesting(P::DROP_RECURSES);
        // The first choices may put together words that cannot adjoin.
        if P::Scanner::MAY_BE_UNSPACED && self.lexer.adjacency.forbids_any() {
            return self.generate_all(part, wanted, options).next().expect("a text or an error");
        }
        direct::generate(self, part, wanted, limit, options.style)
            .map_or_else(|| walk::first(self, part, wanted, limit, options.style), Ok)
    }

    /// Every different text that says `part` as the category `wanted`.
    pub fn generate_all<P: Part>(self, part: P, wanted: u32, options: &Options) -> Texts<'t, P> {
        Texts::new(self, part, wanted, options.nesting(P::DROP_RECURSES), options.style)
    }
}

/// The [`Part::identity`] of a reference.
#[inline]
pub fn identity<T: ?Sized>(kind: u32, value: &T) -> (u32, usize, usize) {
    (kind, core::ptr::from_ref(value).addr(), size_of_val(value))
}

/// The [`Part::identity`] of an optional reference.
#[inline]
pub fn option_identity<T>(kind: u32, value: Option<&T>) -> (u32, usize, usize) {
    value.map_or((kind, 0, 0), |value| identity(kind, value))
}
