//! How many edits are sure to be needed from each word of an input on.
//!
//! Each unknown word needs one, and so does each pair of words that no sentence has side by side.
//! An edit is tried only where it leaves enough for these, which in a long input is nearly nowhere.

use crate::repair_chart::index::RuleIndex;
use crate::repair_chart::lookahead::Lookaheads;
use crate::repair_chart::words::Candidates;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::index::TokenId;
use ambigram_runtime::lexer::Lexeme;

/// More edits than are ever made, though small enough to add to.
const NEVER: usize = usize::MAX / 4;

/// Lower bounds on the edits from each word on. The last word is the end of the input.
pub(super) struct Bounds {
    /// The bound if that word is kept.
    pub if_kept: Vec<usize>,
    /// The bound whatever is done with the word. It has a further 0 past the end.
    pub least: Vec<usize>,
}

impl Bounds {
    #[inline]
    pub fn new(
        index: &RuleIndex,
        words: &[Lexeme],
        candidates: &Candidates,
        lookaheads: &Lookaheads,
    ) -> Self {
        let last = words.len() - 1;
        let mut if_kept = vec![0; last + 1];
        let mut least = vec![0; last + 2];
        for position in (0..last).rev() {
            let mut is_reachable = false;
            let mut is_neighbour = false;
            for &token in candidates.of(words, position) {
                let column = TokenId(token).column();
                if index.is_reachable(column) {
                    is_reachable = true;
                    is_neighbour |= lookaheads.before(position + 1).can_follow(column);
                }
            }
            if_kept[position] = if is_reachable {
                // After this word comes an insertion, an edit of the next word, or that word as it is.
                let edited = 1 + least[position + 1].min(least[position + 2]);
                if is_neighbour { edited.min(if_kept[position + 1]) } else { edited }
            } else {
                NEVER
            };
            least[position] = if_kept[position].min(1 + least[position + 1]);
        }
        Self { if_kept, least }
    }
}
