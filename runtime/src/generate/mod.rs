//! The head-driven generator for values (van Noord, "An Overview of Head-driven Bottom-up
//! Generation").
//!
//! To *say* a value as a category is to print a text that this category parses to that value. The
//! terms of this module are these:
//!
//! | Term | Is |
//! |---|---|
//! | part | the value, or any value within it |
//! | pivot | a rule whose pattern can be matched against a part |
//! | head rule | a rule that passes up the meaning of one daughter, its *head*, unchanged |
//! | link | a head rule on the way from a wanted category down to a pivot |
//! | bracket | a head rule that only encloses its head, such as `"(" ^expr ")"` |
//! | plan | for a wanted category and a pivot: the rule to use, and the links with the fewest brackets |
//! | detour | a further plan, by another variant of the pivot's rule, such as the one inside brackets |
//! | filler | a daughter whose meaning is not used, so that any of its texts will do |
//! | script | a rule as a row of [`Piece`]s |
//!
//! The compiler works out the plans (`tables`). Emitted code only matches patterns, and reports what
//! it finds to a [`Speaker`]. A value is generated in up to two attempts:
//!
//! 1. `direct` prints at once and recurses. It gives up on any failure and on deep values.
//! 2. `value` records the pivots that match each part, `search` decides among them, and `walk` prints
//!    them. They keep their stacks on the heap and remember each verdict, so they are linear in the
//!    value. If there is no text, `blame` names the part at fault.
//!
//! Both hand their tokens to the `printer`, which has `separation` keep them apart and `layout` break
//! the lines. For a contextual lexer, `in_context` takes the place of `separation`. `texts` repeats the walk with other choices, to list every text.

mod blame;
mod brackets;
mod conversions;
mod direct;
mod gaps;
mod in_context;
mod layout;
pub mod numerals;
mod orders;
mod output;
mod printer;
mod recording;
mod restrictions;
mod scripted;
mod search;
mod separation;
mod store;
mod tables;
mod texts;
mod value;
mod walk;

pub use crate::meaning::slice_identity;
pub use crate::options::{Options, Style};
pub use ambigram_format::script::{Mark, Piece};
pub(crate) use layout::{Formatting, LineRule, PlacedMark, Skipped, lay_out};
pub use orders::Orders;
pub use printer::Printer;
pub use recording::RecordingPrinter;
pub use scripted::{Offers, say_by_scripts};
pub(crate) use separation::Placed;
pub use store::{Arena, owning};
pub use tables::{Plan, Tables};
pub use texts::Texts;

use crate::error::GenerateError;
use crate::lexer::{ByTable, Lexer, Scan};
use alloc::string::String;
use search::Search;
use value::{Parts, WHOLE};

/// The error by which a [`Speaker`] gives up. It has no details, since the search finds those later.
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

    /// Whether a rule has a conversion, so that matching a part can make new ones.
    const CONVERTS: bool = false;

    /// How many conversions have been made so far, of this part of a category and of any other.
    fn conversions(self) -> usize {
        0
    }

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

/// The value of a category that has no meaning.
impl Part for () {
    type Scanner = ByTable;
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

    /// Starts a pivot that every wanted category links to in the same way, and with no words.
    fn open_plain(&mut self, pivot: u32) -> Plan;

    /// The category of the piece at `index` in the planned rule.
    fn wanted(&self, plan: Plan, index: usize) -> u32;

    /// No space here.
    fn glue(&mut self);

    /// Any other mark of layout.
    fn mark(&mut self, mark: Mark);

    /// A token with a fixed text. It `may_merge` if the lexer might read it and the next as one.
    fn word(&mut self, token: u32, text: &str, may_merge: bool);

    /// A category whose meaning, if it has one, is not used.
    fn filler(&mut self, category: u32);

    /// A token that says `part`.
    fn token(&mut self, part: P, token: u32, may_merge: bool) -> Result<(), Stop>;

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
    /// The index of the start symbol that the output is to be read as.
    pub entry: usize,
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

    /// Whether `part` can be said as the token or category of this `piece`.
    pub fn can_say<P: Part>(self, part: P, piece: Piece) -> bool {
        let mut value = value::Value::new(part, Options::NESTING_LIMIT);
        match piece {
            Piece::Token(token) => value.print(WHOLE, self.lexer, token, &mut String::new()),
            Piece::Category(wanted) => {
                Search::new(self).decide(&mut value, WHOLE, wanted).is_some()
            }
            _ => false,
        }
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
