//! A set of small numbers. The loops are plain `while`s because iterators cost calls in a debug build.

/// Sets that are combined must have been made with the same size.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BitSet(Box<[u64]>);

impl BitSet {
    pub fn new(size: usize) -> Self {
        Self(vec![0; size.div_ceil(64)].into())
    }

    /// An empty set of the same size.
    pub fn emptied(&self) -> Self {
        Self(vec![0; self.0.len()].into())
    }

    #[inline(always)]
    pub fn contains(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 != 0
    }

    /// Says whether the member is new.
    #[inline(always)]
    pub fn insert(&mut self, member: usize) -> bool {
        let fresh = !self.contains(member);
        self.0[member / 64] |= 1 << (member % 64);
        fresh
    }

    pub fn remove(&mut self, member: usize) {
        self.0[member / 64] &= !(1 << (member % 64));
    }

    /// Adds a set that is no larger, and says whether this one grew.
    pub fn union(&mut self, other: &Self) -> bool {
        let (mine, theirs) = (&mut *self.0, &*other.0);
        let (mut index, mut added, length) = (0, 0, theirs.len());
        while index < length {
            added |= theirs[index] & !mine[index];
            mine[index] |= theirs[index];
            index += 1;
        }
        added != 0
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    pub fn intersects(&self, other: &Self) -> bool {
        let (mine, theirs) = (&*self.0, &*other.0);
        let (mut index, length) = (0, mine.len());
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

    /// All its words of 32 bits.
    pub fn halves(&self) -> impl Iterator<Item = u32> {
        self.0.iter().flat_map(|&word| [word as u32, (word >> 32) as u32])
    }

    /// Pairs of the index of a word of 32 bits and that word, for those that are not zero.
    pub fn sparse(&self) -> Vec<u32> {
        let (words, mut pairs) = (&*self.0, Vec::new());
        let (mut index, length) = (0, 2 * words.len());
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
        let (words, mut members) = (&*self.0, Vec::new());
        let (mut index, length) = (0, words.len());
        while index < length {
            let mut word = words[index];
            while word != 0 {
                members.push(index * 64 + word.trailing_zeros() as usize);
                word &= word - 1;
            }
            index += 1;
        }
        members
    }
}
