//! The fewest phrases that leave the fewest words over. Cost: linear in the phrases.

use super::search::Found;
use alloc::vec;
use alloc::vec::Vec;

/// The indices of the best cover of so many `words`, from left to right. The `phrases` are in order
/// of their starts, and the first of equals is taken.
pub(super) fn best(
    words: usize,
    phrases: impl DoubleEndedIterator<Item = (usize, Found)>,
) -> Vec<usize> {
    // For each word, the best from there on: the words left over, the phrases, and the first phrase.
    let mut best = vec![((0, 0), None); words + 1];
    let mut phrases = phrases.rev().peekable();
    for start in (0..words).rev() {
        let (left_over, count) = best[start + 1].0;
        best[start] = ((left_over + 1, count), None);
        while let Some((index, phrase)) = phrases.next_if(|next| next.1.start as usize == start) {
            let (left_over, count) = best[phrase.end as usize].0;
            if (left_over, count + 1) <= best[start].0 {
                best[start] = ((left_over, count + 1), Some((index, phrase.end as usize)));
            }
        }
    }
    let (mut cover, mut start) = (Vec::new(), 0);
    while start < words {
        cover.extend(best[start].1.map(|(index, _)| index));
        start = best[start].1.map_or(start + 1, |(_, end)| end);
    }
    cover
}
