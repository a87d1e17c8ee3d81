//! How near two spellings are, for "did you mean" and for repairs (Hyyrö, "A Bit-Vector Algorithm
//! for Computing Levenshtein and Damerau Edit Distances"). Cost: the length of the other word.

use alloc::vec::Vec;

/// How many characters of a word are compared. Each of the rest counts as a difference.
const COMPARED: usize = 64;

/// The most edits that a word may be away from one that is suggested for it.
const MOST_EDITS: usize = 4;

/// Measures the edit distances from one word to others.
pub struct EditDistance {
    /// For each ASCII character, a bit for each place in the word that has it.
    ascii: [u64; 128],
    /// Each other character of the word, with the bit of its place.
    others: Vec<(char, u64)>,
    /// How many characters are compared, and how many more the word has.
    length: usize,
    rest: usize,
    /// Takes the case off a character.
    lower: fn(char) -> char,
}

fn lower(character: char) -> char {
    if character.is_ascii() {
        character.to_ascii_lowercase()
    } else {
        character.to_lowercase().next().unwrap_or(character)
    }
}

/// A bit for each character of `word`, ignoring case. Some characters share one.
pub fn letters(word: &str) -> u32 {
    let mut bits = 0;
    for character in word.chars() {
        bits |= 1 << (lower(character) as u32 % 32);
    }
    bits
}

impl EditDistance {
    /// Prepares to measure distances from `word`.
    pub fn new(word: &str) -> Self {
        Self::folding(word, lower)
    }

    fn folding(word: &str, lower: fn(char) -> char) -> Self {
        let mut ruler = Self { ascii: [0; 128], others: Vec::new(), length: 0, rest: 0, lower };
        for character in word.chars() {
            if ruler.length == COMPARED {
                ruler.rest += 1;
                continue;
            }
            let character = lower(character);
            let place = 1 << ruler.length;
            match ruler.ascii.get_mut(character as usize) {
                Some(places) => *places |= place,
                None => ruler.others.push((character, place)),
            }
            ruler.length += 1;
        }
        ruler
    }

    /// A bit for each place in the word that has `character`.
    fn places(&self, character: char) -> u64 {
        if let Some(&places) = self.ascii.get(character as usize) {
            return places;
        }
        let mut places = 0;
        for &(other, place) in &self.others {
            if other == character {
                places |= place;
            }
        }
        places
    }

    /// The fewest insertions, deletions, substitutions and swaps of neighbours that turn `other`
    /// into the word, ignoring case.
    pub fn distance(&self, other: &str) -> usize {
        let Some(last) = self.length.checked_sub(1) else { return other.chars().count() };
        // The textbook's table has a row for each character of the word, and a column for each of
        // `other`. Neighbouring cells differ by at most 1, so a column is kept as the bits of the
        // rows where it rises and where it falls from the cell above (the paper's VP and VN).
        let mut rises = u64::MAX;
        let mut falls = 0;
        // The rows whose cell equals the one diagonally before it (D0).
        let mut same = 0_u64;
        let mut previous_places = 0;
        // The cell at the bottom of the column.
        let mut distance = self.length;
        for character in other.chars() {
            let places = self.places((self.lower)(character));
            let swapped = ((!same & places) << 1) & previous_places;
            same = ((places & rises).wrapping_add(rises) ^ rises) | places | falls | swapped;
            // The rows that grow and that shrink from the column before (HP and HN).
            let grows = falls | !(same | rises);
            let shrinks = same & rises;
            distance = distance + (grows >> last & 1) as usize - (shrinks >> last & 1) as usize;
            // The row of the empty word, above all the others, grows with every column.
            let grows_above = grows << 1 | 1;
            let shrinks_above = shrinks << 1;
            rises = shrinks_above | !(same | grows_above);
            falls = same & grows_above;
            previous_places = places;
        }
        distance + self.rest
    }
}

/// The known word that `word` is most likely a slip for, if any is near enough. Of those that are
/// equally near, it is the first.
pub fn nearest<'k>(word: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    nearest_of(word, &mut known.into_iter())
}

fn nearest_of<'k>(word: &str, known: &mut dyn Iterator<Item = &'k str>) -> Option<&'k str> {
    // Unicode's table of cases would add 10 KB to every parser.
    let ruler = EditDistance::folding(word, |character| character.to_ascii_lowercase());
    let most = (ruler.length / 3 + usize::from(ruler.length > 1)).min(MOST_EDITS);
    let length = ruler.length + ruler.rest;
    let mut nearest = None;
    let mut least = most + 1;
    for other in known {
        // The distance is at least the difference in length. Bytes are quicker to count.
        if other.len() + most < length || other.chars().count().abs_diff(length) > most {
            continue;
        }
        let distance = ruler.distance(other);
        if distance < least {
            least = distance;
            nearest = Some(other);
        }
    }
    nearest
}

#[cfg(test)]
mod tests {
    use super::EditDistance;
    use alloc::string::String;
    use alloc::vec::Vec;

    fn plainly(first: &[char], second: &[char]) -> usize {
        let (&[a, ref rest @ ..], &[b, ref others @ ..]) = (first, second) else {
            return first.len() + second.len();
        };
        let swapped = (rest.first() == Some(&b) && others.first() == Some(&a))
            .then(|| 1 + plainly(&rest[1..], &others[1..]));
        let kept = usize::from(a != b) + plainly(rest, others);
        let dropped = 1 + plainly(rest, second).min(plainly(first, others));
        kept.min(dropped).min(swapped.unwrap_or(usize::MAX))
    }

    #[test]
    fn distances_are_those_of_the_definition() {
        let mut words = Vec::from([Vec::new()]);
        for index in 0..40 {
            let longer = ['a', 'b', 'é'].map(|last| [&words[index][..], &[last]].concat());
            words.extend(longer);
        }
        for word in &words {
            let ruler = EditDistance::new(&String::from_iter(word).to_uppercase());
            for other in &words {
                assert_eq!(ruler.distance(&String::from_iter(other)), plainly(word, other));
            }
        }
        assert_eq!(EditDistance::new(&"a".repeat(70)).distance("a"), 69);
    }
}
