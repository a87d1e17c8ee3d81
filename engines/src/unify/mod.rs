//! Grammars with features: their tables, their terms, and unification.
//!
//! - A rule's left-hand side is its *mother*, and the symbols on its right are its *daughters*.
//! - A category with its features is a term whose parts are *slots*, fixed by the compiler. Slot 0
//!   is its meaning. Gaps and `@` daughters have become ordinary categories and slots.
//! - A rule has an *item* for each daughter and then one for its mother. Items are numbered through
//!   all rules, so an item is also a rule with a dot.
//! - An item's *template* is the term that the rule writes there, as code in preorder.
//! - A *signature* sums up the constants in a category's slots in a few bits. Categories whose
//!   signatures clash cannot be unified.
//!
//! | Module | Holds |
//! |---|---|
//! | `tables`, `grammar` | what the compiler has worked out |
//! | `classes` | tokens whose features are computed from their values |
//! | `spelling` | the text of a token for a meaning |
//! | `cell`, `store`, `symbols` | terms in an arena, with a trail |
//! | `import`, `export` | their conversion from and to the public `Term` |
//! | `unification`, `templates`, `names` | unifying a term with a term, or with a rule |
//! | `copy`, `blanks`, `edges` | the step from edge to edge that all charts share |
//! | `replay` | unifying a finished tree again |
//! | `list_set` | numbers for lists, with which the searches spot what they have met before |

pub(crate) mod blanks;
pub(crate) mod cell;
pub(crate) mod classes;
pub(crate) mod copy;
pub(crate) mod edges;
mod export;
mod grammar;
mod import;
pub(crate) mod list_set;
mod names;
pub(crate) mod replay;
mod spelling;
pub(crate) mod store;
mod symbols;
mod tables;
mod templates;
mod unification;

pub use classes::with_class;
pub(crate) use grammar::Recent;
pub use grammar::{Grammar, Tokens, Verbatim};
pub use tables::{Resolver, Tables};
