//! The numbers of a lowered grammar's tokens, rules, categories and states, each as its own type.
//!
//! A table holds them all as plain `u32`. The types cost nothing at run time, and keep one kind of
//! number from being taken for another. Emitted code and the lexer pass plain numbers, which are
//! wrapped where an engine receives them.

use crate::hash::Key;
use crate::lexer::{END, UNKNOWN};
use crate::table::{Lists, NONE, U32s};
use core::marker::PhantomData;

/// A kind of number that a table can hold.
pub trait Id: Copy + 'static {
    /// The one with this `number`.
    fn of(number: u32) -> Self;

    /// Its plain number.
    fn number(self) -> u32;
}

/// A number of a kind that has no type of its own.
impl Id for u32 {
    #[inline(always)]
    fn of(number: u32) -> Self {
        number
    }

    #[inline(always)]
    fn number(self) -> u32 {
        self
    }
}

macro_rules! index_types {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[repr(transparent)]
        pub struct $name(pub u32);

        impl $name {
            /// Stands for none, as [`NONE`] does in a table.
            pub const NONE: Self = Self(NONE);

            /// The one at `index`.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its place in the list of all.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Id for $name {
            #[inline(always)]
            fn of(number: u32) -> Self {
                Self(number)
            }

            #[inline(always)]
            fn number(self) -> u32 {
                self.0
            }
        }

        impl Key for $name {
            #[inline(always)]
            fn hash(self) -> u64 {
                self.0.hash()
            }
        }
    )*};
}

index_types! {
    /// A token, which is a terminal symbol.
    TokenId,
    /// A rule.
    RuleId,
    /// A category, which is a nonterminal symbol.
    CategoryId,
    /// A state of an LR automaton.
    StateId,
    /// A token or a category, in one numbering of both (see [`ColumnLayout`]). It is named after the
    /// columns of an LR table.
    Column,
}

impl TokenId {
    /// The end of the input.
    pub const END: Self = Self(END);

    /// A word that the grammar lacks.
    pub const UNKNOWN: Self = Self(UNKNOWN);

    /// Its column, which has the same number.
    #[inline(always)]
    pub const fn column(self) -> Column {
        Column(self.0)
    }
}

/// The numbering of a grammar's columns: first come its tokens, and then its categories.
#[derive(Clone, Copy)]
pub struct ColumnLayout {
    /// How many tokens there are.
    pub tokens: u32,
}

impl ColumnLayout {
    /// The column of `category`.
    #[inline(always)]
    pub fn column(self, category: CategoryId) -> Column {
        Column(self.tokens + category.0)
    }

    /// Whether `column` is that of a token.
    #[inline(always)]
    pub fn is_token(self, column: Column) -> bool {
        column.0 < self.tokens
    }

    /// The token in `column`, unless a category is there.
    #[inline(always)]
    pub fn token(self, column: Column) -> Option<TokenId> {
        if self.is_token(column) { Some(TokenId(column.0)) } else { None }
    }

    /// The category in `column`, unless a token is there.
    #[inline(always)]
    pub fn category(self, column: Column) -> Option<CategoryId> {
        if self.is_token(column) { None } else { Some(self.known_category(column)) }
    }

    /// The category in a `column` that is known not to be a token's.
    #[inline(always)]
    pub fn known_category(self, column: Column) -> CategoryId {
        CategoryId(column.0 - self.tokens)
    }
}

/// An array of numbers of one kind.
#[derive(Clone, Copy)]
pub struct Ids<'t, T>(U32s<'t>, PhantomData<T>);

impl<'t, T: Id> Ids<'t, T> {
    /// An array of none.
    pub const EMPTY: Self = Self::new(U32s::EMPTY);

    /// Takes `numbers` to be of this kind.
    #[inline(always)]
    pub const fn new(numbers: U32s<'t>) -> Self {
        Self(numbers, PhantomData)
    }

    /// The plain numbers.
    #[inline(always)]
    pub fn numbers(self) -> U32s<'t> {
        self.0
    }

    /// The one at `index`.
    #[inline(always)]
    pub fn at(self, index: usize) -> T {
        T::of(self.0.at(index))
    }

    /// How many there are.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// All of them in order.
    #[inline(always)]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + Clone + 't {
        self.0.iter().map(T::of)
    }
}

/// An array of lists of numbers of one kind.
#[derive(Clone, Copy)]
pub struct IdLists<'t, T>(Lists<'t>, PhantomData<T>);

impl<'t, T: Id> IdLists<'t, T> {
    /// Takes the numbers in `lists` to be of this kind.
    pub const fn new(lists: Lists<'t>) -> Self {
        Self(lists, PhantomData)
    }

    /// The list at `index`.
    #[inline(always)]
    pub fn at(self, index: usize) -> Ids<'t, T> {
        Ids::new(self.0.at(index))
    }

    /// How many numbers the lists before `index` hold.
    #[inline(always)]
    pub fn offset(self, index: usize) -> u32 {
        self.0.offset(index)
    }
}
