//! The best cover of an input by phrases that do not overlap: it leaves the fewest words over, and
//! then has the fewest phrases.
//!
//! This is a shortest path, found by dynamic programming from right to left. Cost: linear in the
//! words and phrases.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// Less is better, field by field.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Score {
    left_over: usize,
    phrases: usize,
}

/// The best cover of the words from one position on.
#[derive(Clone, Copy, Default)]
struct Suffix {
    score: Score,
    /// The phrase that starts at that position, unless the word there is left over.
    first: Option<usize>,
}

/// The indices of the phrases in the best cover of `word_count` words, from left to right.
///
/// `span` gives the words of each of `phrase_count` phrases, which are in the order of their starts.
/// Of phrases that are equally good, the first is taken.
pub(super) fn best(
    word_count: usize,
    phrase_count: usize,
    span: impl Fn(usize) -> Range<usize>,
) -> Vec<usize> {
    let mut best = vec![Suffix::default(); word_count + 1];
    let mut phrase = phrase_count;
    for start in (0..word_count).rev() {
        let mut score = best[start + 1].score;
        score.left_over += 1;
        best[start] = Suffix { score, first: None };
        while phrase > 0 && span(phrase - 1).start == start {
            phrase -= 1;
            let mut score = best[span(phrase).end].score;
            score.phrases += 1;
            // The phrases come last to first, so `<=` lets the first of equals win.
            if score <= best[start].score {
                best[start] = Suffix { score, first: Some(phrase) };
            }
        }
    }

    let mut cover = Vec::new();
    let mut start = 0;
    while start < word_count {
        match best[start].first {
            Some(phrase) => {
                cover.push(phrase);
                start = span(phrase).end;
            }
            None => start += 1,
        }
    }
    cover
}
