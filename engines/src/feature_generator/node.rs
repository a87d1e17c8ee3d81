//! The nodes of the derivation, which live on the store's heap so that backtracking undoes them.

use crate::unify::cell::Cell;
use crate::unify::store::Store;
use ambigram_format::index::RuleId;

/// The address of a node. A rule's node is the rule, and then a variable for the node of each
/// daughter. A token's node is the index of its text, and then its meaning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Node(usize);

impl Node {
    /// A term refers to a node as a constant from this one on, so that unification never looks
    /// inside. Those of symbols are all less.
    const FIRST_CONSTANT: usize = 1 << 28;

    /// While the heap is shorter than this, the constant of any node is sure to fit in a cell.
    pub const LARGEST_HEAP: usize = Self::FIRST_CONSTANT / 2;

    /// The index of the text of a token for which any text will do. No list is so long.
    pub const ANY_TEXT: usize = 1 << 28;

    #[inline(always)]
    pub fn of_rule(store: &mut Store<'_>, rule: RuleId, daughters: usize) -> Self {
        Self(store.fresh_structure(rule.index(), daughters).number())
    }

    #[inline(always)]
    pub fn of_token(store: &mut Store<'_>, text: usize, meaning: Cell) -> Self {
        let node = Self(store.heap.len());
        store.heap.extend([Cell::raw(text), meaning]);
        node
    }

    /// The node that a variable is bound to, if it has got one.
    #[inline(always)]
    pub fn bound_to(store: &Store<'_>, variable: Cell) -> Option<Self> {
        let value = store.resolve(variable);
        value.number().checked_sub(Self::FIRST_CONSTANT).filter(|_| value.is_atom()).map(Self)
    }

    /// The term that stands for it.
    #[inline(always)]
    pub fn constant(self) -> Cell {
        Cell::atom(Self::FIRST_CONSTANT + self.0)
    }

    #[inline(always)]
    pub fn rule(self, store: &Store<'_>) -> RuleId {
        RuleId::new(store.heap[self.0].number())
    }

    /// The variable for the node of the daughter at `position`. That of a token without a type is
    /// never bound.
    #[inline(always)]
    pub fn daughter(self, position: usize) -> Cell {
        Cell::structure(self.0).part(position)
    }

    #[inline(always)]
    pub fn text_index(self, store: &Store<'_>) -> usize {
        store.heap[self.0].number()
    }

    #[inline(always)]
    pub fn token_meaning(self, store: &Store<'_>) -> Cell {
        store.heap[self.0 + 1]
    }
}
