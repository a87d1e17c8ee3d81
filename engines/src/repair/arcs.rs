//! The arcs of the lattice of edits.

/// What an arc does to the word at its position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Keep,
    Replace,
    /// Puts a new word before it.
    Insert,
}

/// An arc, which puts exactly one word into the repaired text. It deletes the `deleted` words before
/// the one at `position`, and then acts on that one. So no arc is empty, as the chart requires.
#[derive(Clone, Copy)]
pub(super) struct EditArc {
    pub deleted: usize,
    pub position: usize,
    pub action: Action,
}

impl EditArc {
    /// The position of the first word that it touches.
    #[inline]
    pub fn start(self) -> usize {
        self.position - self.deleted
    }

    /// How many edits it makes.
    #[inline]
    pub fn edits(self) -> usize {
        self.deleted + usize::from(self.action != Action::Keep)
    }
}

/// An arc with the token that it brings in.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub arc: EditArc,
    /// It is `NONE` if the arc keeps its word, or if the token is not chosen yet.
    pub token: u32,
}
