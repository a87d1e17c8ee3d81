//! The Rust functions that a rule names after `with` or `if`.

use super::TypeId;
use crate::index::index_types;
use crate::source::{Fragment, Loc};

index_types! {
    /// A conversion or a condition.
    HookId,
}

/// A conversion or a condition. Unlike an action, it is run in both directions.
#[derive(Clone, Debug)]
pub struct Hook {
    /// Which of the two it is.
    pub kind: HookKind,
    /// The path of a conversion's module, or of a condition's function.
    pub path: Fragment,
    /// Where the path stands.
    pub loc: Loc,
    /// The type of the value that it is given: a conversion's parts, or what a condition tests.
    pub input: Option<TypeId>,
    /// The type of its rule's value.
    pub output: Option<TypeId>,
}

/// The kinds of [`Hook`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HookKind {
    /// `with module`.
    Conversion {
        /// Whether the user vouches that the printed parts convert back.
        is_trusted: bool,
    },
    /// `if function`.
    Condition,
}
