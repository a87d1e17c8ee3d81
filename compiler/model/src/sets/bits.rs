//! A set of small numbers. The loops are plain `while`s because iterators cost calls in a debug build.

/// A set with a bit for each number. Sets that are combined must have been made with the same size.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BitSet(Box<[u64]>);

impl BitSet {
    /// An empty set for the numbers below `size`.
    pub fn new(size: usize) -> Self {
        Self(vec![0; size.div_ceil(64)].into())
    }

    /// An empty set of the same size.
    pub fn emptied(&self) -> Self {
        Self(vec![0; self.0.len()].into())
    }

    /// Whether it has this member.
    #[inline(always)]
    pub fn contains(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 != 0
    }

    /// Adds a member, and says whether it is new.
    #[inline(always)]
    pub fn insert(&mut self, member: usize) -> bool {
        let fresh = !self.contains(member);
        self.0[member / 64] |= 1 << (member % 64);
        fresh
    }

    /// Takes a member out, if it is there.
    pub fn remove(&mut self, member: usize) {
        self.0[member / 64] &= !(1 << (member % 64));
    }

    /// Adds a set that is no larger, and says whether this one grew.
    pub fn union(&mut self, other: &Self) -> bool {
        let mine = &mut *self.0;
        let theirs = &*other.0;
        let length = theirs.len();
        let mut added = 0;
        let mut index = 0;
        while index < length {
            added |= theirs[index] & !mine[index];
            mine[index] |= theirs[index];
            index += 1;
        }
        added != 0
    }

    /// Takes out the members of `other`.
    pub fn subtract(&mut self, other: &Self) {
        for index in 0..self.0.len() {
            self.0[index] &= !other.0[index];
        }
    }

    /// The members that both sets have.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut common = self.clone();
        let words = &mut *common.0;
        let length = words.len();
        let mut index = 0;
        while index < length {
            words[index] &= other.0[index];
            index += 1;
        }
        common
    }

    /// Whether the sets have a member in common.
    pub fn intersects(&self, other: &Self) -> bool {
        let mine = &*self.0;
        let theirs = &*other.0;
        let length = mine.len();
        let mut index = 0;
        while index < length && mine[index] & theirs[index] == 0 {
            index += 1;
        }
        index < length
    }

    /// How many members there are.
    pub fn len(&self) -> usize {
        let mut rest = &*self.0;
        let mut count = 0;
        while let [word, later @ ..] = rest {
            count += word.count_ones() as usize;
            rest = later;
        }
        count
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        !self.intersects(self)
    }

    /// Appends all its bits to `words`, 32 at a time.
    pub fn write_words(&self, words: &mut Vec<u32>) {
        for &word in &*self.0 {
            words.push(word as u32);
            words.push((word >> 32) as u32);
        }
    }

    /// Pairs of the index of a word of 32 bits and that word, for those that are not zero.
    pub fn sparse(&self) -> Vec<u32> {
        let words = &*self.0;
        let length = 2 * words.len();
        let mut pairs = Vec::new();
        let mut index = 0;
        while index < length {
            let half = (words[index / 2] >> (index % 2 * 32)) as u32;
            if half != 0 {
                pairs.push(index as u32);
                pairs.push(half);
            }
            index += 1;
        }
        pairs
    }

    /// The members in order.
    pub fn members(&self) -> Vec<usize> {
        let words = &*self.0;
        let length = words.len();
        let mut members = Vec::new();
        let mut index = 0;
        while index < length {
            let mut word = words[index];
            while word != 0 {
                members.push(index * 64 + word.trailing_zeros() as usize);
                // This clears the lowest bit that is set.
                word &= word - 1;
            }
            index += 1;
        }
        members
    }
}
