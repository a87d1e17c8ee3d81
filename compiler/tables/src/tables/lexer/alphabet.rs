//! Classes of characters that no pattern tells apart, so that Unicode costs a few columns.

use ambigram_model::sets::{Interner, empty_lists, sort_unique};

/// Inclusive ranges of code points, in order.
pub(crate) type Ranges = Vec<(u32, u32)>;

const FIRST_WIDE: u32 = 0x80;
const BEFORE_SURROGATES: u32 = 0xD7FF;
const AFTER_SURROGATES: u32 = 0xE000;

/// A partition of all characters into ranges, and of those into classes.
pub struct Alphabet {
    /// Where each range starts, in order. One starts at 0 and one just after ASCII.
    pub(super) starts: Vec<u32>,
    /// The class of each range.
    pub(super) classes: Vec<u32>,
    /// How many classes there are.
    pub size: usize,
}

/// How many of the sorted `starts` are below `code`.
fn count_below(starts: &[u32], code: u32) -> usize {
    let (Ok(place) | Err(place)) = starts.binary_search(&code);
    place
}

impl Alphabet {
    /// The coarsest alphabet for `sets`, and each set as classes.
    pub(super) fn new(sets: &[Ranges]) -> (Self, Vec<Vec<u32>>) {
        let mut starts = vec![0, FIRST_WIDE];
        for set in sets {
            for &(first, last) in set {
                starts.push(first);
                if last == BEFORE_SURROGATES {
                    // The surrogates are no characters, and go with whatever comes before them.
                    starts.push(AFTER_SURROGATES);
                } else if last < char::MAX as u32 {
                    starts.push(last + 1);
                }
            }
        }
        sort_unique(&mut starts);

        // Two ranges are in one class if they are in the same sets.
        let mut memberships = empty_lists(starts.len());
        for set in 0..sets.len() {
            for &(first, last) in &sets[set] {
                for range in count_below(&starts, first)..count_below(&starts, last + 1) {
                    memberships[range].push(set as u32);
                }
            }
        }
        let mut distinct = Interner::default();
        let mut classes = Vec::new();
        for membership in memberships {
            classes.push(distinct.intern(membership));
        }
        let mut members = empty_lists(sets.len());
        for class in 0..distinct.len() {
            for &set in &distinct.values[class] {
                members[set as usize].push(class as u32);
            }
        }
        (Self { starts, classes, size: distinct.len() }, members)
    }

    /// The class of a character.
    pub fn class(&self, character: char) -> usize {
        self.classes[count_below(&self.starts, character as u32 + 1) - 1] as usize
    }

    /// The non-ASCII ranges, as where each starts and its class, with like neighbours joined.
    pub fn wide(&self) -> Vec<(u32, u32)> {
        let first = count_below(&self.starts, FIRST_WIDE);
        let mut ranges = Vec::new();
        for range in first..self.starts.len() {
            if range == first || self.classes[range] != self.classes[range - 1] {
                ranges.push((self.starts[range], self.classes[range]));
            }
        }
        ranges
    }

    /// A few characters of each class, with those that read best in an example first.
    pub(super) fn samples(&self) -> Vec<char> {
        const PER_CLASS: u32 = 4;
        const PLAIN: &str = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ\
                             !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ \n";
        let mut samples = Vec::new();
        let mut counts = vec![0; self.size];
        let mut offer = |character: char| {
            let count = &mut counts[self.class(character)];
            if *count < PER_CLASS && !samples.contains(&character) {
                *count += 1;
                samples.push(character);
            }
        };
        for character in PLAIN.chars() {
            offer(character);
        }
        for &only_letters in &[true, false] {
            for &start in &self.starts {
                match char::from_u32(start) {
                    Some(first) if !only_letters || first.is_alphanumeric() => offer(first),
                    _ => {}
                }
            }
        }
        samples
    }
}
