//! How near two spellings are, for "did you mean".

use alloc::vec::Vec;

/// Measures words against one word, keeping its memory between them.
struct Ruler {
    word: Vec<char>,
    rows: [Vec<usize>; 3],
}

impl Ruler {
    /// The fewest insertions, deletions, substitutions and swaps of neighbours that turn `other`
    /// into the word, ignoring ASCII case, unless that is over `most`.
    fn distance(&mut self, other: &str, most: usize) -> Option<usize> {
        let [two_above, above, row] = &mut self.rows;
        row.iter_mut().enumerate().for_each(|(column, cell)| *cell = column);
        let mut previous = None;
        for (index, character) in
            other.chars().map(|character| character.to_ascii_lowercase()).enumerate()
        {
            core::mem::swap(two_above, above);
            core::mem::swap(above, row);
            row[0] = index + 1;
            for (column, &own) in self.word.iter().enumerate() {
                let mut best = (above[column] + usize::from(own != character))
                    .min(above[column + 1] + 1)
                    .min(row[column] + 1);
                if column > 0 && previous == Some(own) && self.word[column - 1] == character {
                    best = best.min(two_above[column - 1] + 1);
                }
                row[column + 1] = best;
            }
            if row.iter().all(|&cell| cell > most) {
                return None;
            }
            previous = Some(character);
        }
        row.last().copied().filter(|&distance| distance <= most)
    }
}

/// The known word that `word` is most likely a slip for, if any is near enough.
pub fn nearest<'k>(word: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    let word: Vec<_> = word.chars().map(|character| character.to_ascii_lowercase()).collect();
    let (length, mut best) = (word.len(), None);
    let mut most = Some((length / 3 + usize::from(length > 1)).min(4));
    let mut ruler = Ruler { word, rows: core::array::from_fn(|_| alloc::vec![0; length + 1]) };
    for other in known {
        let Some(limit) = most else { break };
        if let Some(distance) = (other.chars().count().abs_diff(length) <= limit)
            .then(|| ruler.distance(other, limit))
            .flatten()
        {
            (best, most) = (Some(other), distance.checked_sub(1));
        }
    }
    best
}
