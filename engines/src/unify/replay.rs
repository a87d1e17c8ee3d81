//! Unifying the rules of a finished tree once more, from the top and with nothing given.
//!
//! A forest holds no terms, so this is how a tree gets its meaning, its features and its facts. The
//! generators use it to check what a tree says by its own rules. It is linear in the tree, but for
//! the cost of unifying large terms.

use super::cell::Cell;
use super::store::Store;
use crate::packed::NO_START;
use alloc::vec::Vec;
use ambigram_format::index::RuleId;

/// A tree that is being replayed. The caller reports each of its nodes, in preorder.
///
/// The tree has been unified before, so the caller may turn the store's occurs check off.
pub(crate) struct Replay {
    /// What the rules above want of each node that is yet to come, the next one last. It is
    /// [`Cell::UNSET`] where they want nothing.
    wanted: Vec<Cell>,
}

impl Replay {
    /// Starts on a tree of the public category with the index `entry`, which may be [`NO_START`].
    pub fn new(store: &mut Store<'_>, entry: usize) -> Option<Self> {
        let mut wanted = Vec::with_capacity(16);
        wanted.push(if entry == NO_START { Cell::UNSET } else { store.build_entry(entry)? });
        Some(Self { wanted })
    }

    /// Takes the next node to be made by `rule`, and gives its category unless that does not unify.
    /// The rule is left current, so that its facts can be built.
    pub fn rule(&mut self, store: &mut Store<'_>, rule: RuleId) -> Option<Cell> {
        let items = store.tables.items(rule);
        store.start_rule();
        let mother = match self.wanted.pop()? {
            Cell::UNSET => store.build_item(items.end)?,
            wanted if store.unify_item(items.end, wanted) => wanted,
            _ => return None,
        };
        for item in items.rev() {
            let has_term = store.has_template(item);
            self.wanted.push(if has_term { store.build_item(item)? } else { Cell::UNSET });
        }
        Some(mother)
    }

    /// Takes the next node to be a token. If it has a type, this gives the term with which the
    /// caller must unify its meaning.
    pub fn token(&mut self) -> Option<Cell> {
        self.wanted.pop().filter(|&wanted| wanted != Cell::UNSET)
    }
}
