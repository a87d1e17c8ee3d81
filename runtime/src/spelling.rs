//! How near two spellings are, for "did you mean".

use alloc::vec::Vec;

/// The fewest insertions, deletions, substitutions and swaps of neighbours that turn one word
/// into the other (the optimal string alignment distance).
pub fn distance(first: &str, second: &str) -> usize {
    let (first, second): (Vec<char>, Vec<char>) =
        (first.chars().collect(), second.chars().collect());
    let mut row: Vec<usize> = (0..=second.len()).collect();
    let (mut above, mut two_above) = (row.clone(), row.clone());
    for (i, a) in first.iter().enumerate() {
        core::mem::swap(&mut two_above, &mut above);
        core::mem::swap(&mut above, &mut row);
        row[0] = i + 1;
        for (j, b) in second.iter().enumerate() {
            let mut best = (above[j] + usize::from(a != b)).min(above[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && *a == second[j - 1] && first[i - 1] == *b {
                best = best.min(two_above[j - 1] + 1);
            }
            row[j + 1] = best;
        }
    }
    row[second.len()]
}

/// The known word that `word` is most likely a slip for, if any is near enough.
pub fn nearest<'k>(word: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    let length = word.chars().count();
    let most = (length / 3 + usize::from(length > 1)).min(4);
    let folded = word.to_ascii_lowercase();
    let candidates =
        known.into_iter().filter(|other| other.chars().count().abs_diff(length) <= most);
    let scored = candidates.map(|other| (distance(&folded, &other.to_ascii_lowercase()), other));
    scored
        .filter(|(score, _)| *score <= most)
        .min_by_key(|(score, _)| *score)
        .map(|(_, other)| other)
}
