//! Classes of characters that no pattern tells apart, so that Unicode costs a few columns.

use ambigram_model::sets::CollectVec;
use ambigram_model::sets::Interner;
use ambigram_model::sets::MergeSort;

/// Inclusive ranges of code points, in order.
pub(crate) type Ranges = Vec<(u32, u32)>;

#[derive(Clone)]
pub struct Alphabet {
    /// Where each range starts, in order. One starts at 0 and one at 0x80.
    pub starts: Vec<u32>,
    /// The class of each range.
    pub classes: Vec<u32>,
    pub size: usize,
}

impl Alphabet {
    /// The coarsest alphabet for `sets`, and each set as classes.
    pub fn new(sets: &[Ranges]) -> (Self, Vec<Vec<u32>>) {
        // The surrogates are no characters, and go with whatever comes before them.
        let after = |last: u32| if last == 0xD7FF { 0xE000 } else { last + 1 };
        let mut starts: Vec<u32> = sets
            .iter()
            .flatten()
            .flat_map(|&(first, last)| [first, after(last)])
            .chain([0, 0x80])
            .collect_vec();
        starts.merge_sort();
        starts.dedup();
        starts.retain(|&start| start <= char::MAX as u32);
        let covered = |set: &Ranges| -> Vec<usize> {
            let place = |code| starts.partition_point(|&start| start < code);
            set.iter().flat_map(|&(first, last)| place(first)..place(last + 1)).collect_vec()
        };
        let covered = sets.iter().map(covered).collect_vec();
        let mut memberships = vec![Vec::new(); starts.len()];
        for (set, ranges) in covered.iter().enumerate() {
            ranges.iter().for_each(|&range| memberships[range].push(set as u32));
        }
        let mut distinct = Interner::default();
        let classes =
            memberships.into_iter().map(|membership| distinct.intern(membership)).collect_vec();
        let mut members = vec![Vec::new(); sets.len()];
        for (class, membership) in distinct.values.iter().enumerate() {
            membership.iter().for_each(|&set| members[set as usize].push(class as u32));
        }
        (Self { starts, classes, size: distinct.len() }, members)
    }

    pub fn class(&self, character: char) -> usize {
        self.classes[self.starts.partition_point(|&start| start <= character as u32) - 1] as usize
    }

    /// The non-ASCII ranges, as where each starts and its class, with like neighbours joined.
    pub fn wide(&self) -> Vec<(u32, u32)> {
        let mut ranges = self
            .starts
            .iter()
            .copied()
            .zip(self.classes.iter().copied())
            .filter(|range| range.0 >= 0x80)
            .collect_vec();
        ranges.dedup_by_key(|range| range.1);
        ranges
    }

    /// A few characters of each class, with those that read best in an example first.
    pub fn samples(&self) -> Vec<(char, usize)> {
        const EACH: usize = 4;
        let plain = ('a'..='z')
            .chain('1'..='9')
            .chain('0'..='0')
            .chain('A'..='Z')
            .chain('!'..='~')
            .chain([' ', '\n']);
        let firsts = self.starts.iter().filter_map(|&start| char::from_u32(start));
        let all = plain.chain(firsts.clone().filter(|first| first.is_alphanumeric())).chain(firsts);
        let mut taken = vec![Vec::new(); self.size];
        let is_wanted = |&(character, class): &(char, usize)| {
            let wanted = taken[class].len() < EACH && !taken[class].contains(&character);
            taken[class].extend(wanted.then_some(character));
            wanted
        };
        all.map(|character| (character, self.class(character))).filter(is_wanted).collect_vec()
    }
}
