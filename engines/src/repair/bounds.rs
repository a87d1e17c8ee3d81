//! How many edits are sure to be needed from each word of an input on.
//!
//! Each unknown word needs one, and so does each pair of words that no sentence has side by side.
//! An edit is tried only where it leaves enough for these, which in a long input is nearly nowhere.

use crate::repair_chart::index::Index;
use crate::repair_chart::outlook::Outlooks;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::index::TokenId;
use ambigram_format::table::NONE;
use ambigram_runtime::lexer::Lexeme;

/// More edits than are ever made.
const NEVER: usize = usize::MAX / 4;

/// Lower bounds on the edits from each word on. The last word is the end.
pub(super) struct Bounds {
    /// If that word is kept, and in any case.
    pub if_kept: Vec<usize>,
    pub least: Vec<usize>,
}

impl Bounds {
    pub fn new(index: &Index, words: &[Lexeme], outlooks: &Outlooks) -> Self {
        let last = words.len() - 1;
        let (mut if_kept, mut least) = (vec![0; last + 1], vec![0; last + 2]);
        for (position, word) in words[..last].iter().enumerate().rev() {
            if_kept[position] = match index.depths.get(word.token as usize) {
                None | Some(&NONE) => NEVER,
                Some(_) => {
                    let fits = outlooks.before(position + 1).follows(TokenId(word.token).column());
                    let edited = 1 + least[position + 1].min(least[position + 2]);
                    let kept = if fits { if_kept[position + 1] } else { NEVER };
                    edited.min(kept)
                }
            };
            least[position] = if_kept[position].min(1 + least[position + 1]);
        }
        Self { if_kept, least }
    }
}
