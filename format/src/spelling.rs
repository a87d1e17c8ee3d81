//! How near two spellings are, for "did you mean" and for repairs (Hyyrö, "A Bit-Vector Algorithm
//! for Computing Levenshtein and Damerau Edit Distances"). Cost: the length of the other word.

use alloc::vec::Vec;

/// How many characters of a word are compared. Each of the rest counts as a difference.
const COMPARED: usize = 64;

/// Measures words against one word.
pub struct Ruler {
    /// For each character, a bit for each place in the word that has it.
    ascii: [u64; 128],
    others: Vec<(char, u64)>,
    length: usize,
    rest: usize,
    lower: fn(char) -> char,
}

fn lower(character: char) -> char {
    match character.is_ascii() {
        true => character.to_ascii_lowercase(),
        false => character.to_lowercase().next().unwrap_or(character),
    }
}

/// A bit for each character of `word`, ignoring case. Some characters share one.
pub fn letters(word: &str) -> u32 {
    word.chars().fold(0, |bits, character| bits | 1 << (lower(character) as u32 % 32))
}

impl Ruler {
    pub fn new(word: &str) -> Self {
        Self::folding(word, lower)
    }

    fn folding(word: &str, lower: fn(char) -> char) -> Self {
        let mut ruler = Self { ascii: [0; 128], others: Vec::new(), length: 0, rest: 0, lower };
        let mut characters = word.chars().map(lower);
        for character in characters.by_ref().take(COMPARED) {
            match ruler.ascii.get_mut(character as usize) {
                Some(places) => *places |= 1 << ruler.length,
                None => ruler.others.push((character, 1 << ruler.length)),
            }
            ruler.length += 1;
        }
        Self { rest: characters.count(), ..ruler }
    }

    fn places(&self, character: char) -> u64 {
        self.ascii.get(character as usize).copied().unwrap_or_else(|| {
            let same = self.others.iter().filter(|other| other.0 == character);
            same.fold(0, |places, other| places | other.1)
        })
    }

    /// The fewest insertions, deletions, substitutions and swaps of neighbours that turn `other`
    /// into the word, ignoring case.
    pub fn distance(&self, other: &str) -> usize {
        let Some(last) = self.length.checked_sub(1) else { return other.chars().count() };
        // Bit vectors of one column of the table: where it rises, where it falls, and where it
        // equals the cell diagonally before it.
        let (mut rises, mut falls, mut same, mut before) = (u64::MAX, 0, 0_u64, 0);
        let mut distance = self.length;
        for places in other.chars().map(|character| self.places((self.lower)(character))) {
            let swapped = ((!same & places) << 1) & before;
            same = ((places & rises).wrapping_add(rises) ^ rises) | places | falls | swapped;
            let (grows, shrinks) = (falls | !(same | rises), same & rises);
            distance = distance + (grows >> last & 1) as usize - (shrinks >> last & 1) as usize;
            let (grows, shrinks) = (grows << 1 | 1, shrinks << 1);
            (rises, falls, before) = (shrinks | !(same | grows), same & grows, places);
        }
        distance + self.rest
    }
}

/// The known word that `word` is most likely a slip for, if any is near enough.
pub fn nearest<'k>(word: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    // Unicode's table of cases would add 10 KB to every parser.
    let ruler = Ruler::folding(word, |character| character.to_ascii_lowercase());
    let most = (ruler.length / 3 + usize::from(ruler.length > 1)).min(4);
    let length = ruler.length + ruler.rest;
    let near = known.into_iter().filter(|other| {
        other.len() + most >= length && other.chars().count().abs_diff(length) <= most
    });
    let measured = near.map(|other| (ruler.distance(other), other));
    measured.filter(|pair| pair.0 <= most).min_by_key(|pair| pair.0).map(|pair| pair.1)
}

#[cfg(test)]
mod tests {
    use super::Ruler;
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
            let ruler = Ruler::new(&String::from_iter(word).to_uppercase());
            for other in &words {
                assert_eq!(ruler.distance(&String::from_iter(other)), plainly(word, other));
            }
        }
        assert_eq!(Ruler::new(&"a".repeat(70)).distance("a"), 69);
    }
}
