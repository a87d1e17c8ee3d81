//! Writing a table in the form that `ambigram_runtime::table` reads.

use ambigram_model::sets::CollectVec;
use ambigram_model::sets::{BitSet, Interner};

#[derive(Default)]
pub(crate) struct Blob(pub Vec<u8>);

impl Blob {
    pub fn number(mut self, number: usize) -> Self {
        self.0.extend_from_slice(&(number as u32).to_le_bytes());
        self
    }

    pub fn bytes(self, bytes: &[u8]) -> Self {
        let mut blob = self.number(bytes.len());
        blob.0.extend_from_slice(bytes);
        blob
    }

    /// Appends a section of `length` zero bytes, for `fill` to write.
    fn section(self, length: usize, fill: impl FnOnce(&mut [u8])) -> Self {
        let mut bytes = vec![0; length];
        fill(&mut bytes);
        self.bytes(&bytes)
    }

    pub fn u16s(self, numbers: &[u16]) -> Self {
        self.section(numbers.len() * 2, |bytes| {
            let (mut index, length) = (0, numbers.len());
            while index < length {
                (bytes[2 * index], bytes[2 * index + 1]) =
                    (numbers[index] as u8, (numbers[index] >> 8) as u8);
                index += 1;
            }
        })
    }

    pub fn u32s(self, numbers: &[u32]) -> Self {
        self.section(numbers.len() * 4, |bytes| {
            let (mut at, length) = (0, bytes.len());
            while at < length {
                let number = numbers[at / 4];
                (bytes[at], bytes[at + 1]) = (number as u8, (number >> 8) as u8);
                (bytes[at + 2], bytes[at + 3]) = ((number >> 16) as u8, (number >> 24) as u8);
                at += 4;
            }
        })
    }

    fn bounds(self, lengths: impl Iterator<Item = usize>) -> Self {
        let mut bounds = vec![0];
        lengths.for_each(|length| bounds.push(bounds[bounds.len() - 1] + length as u32));
        self.u32s(&bounds)
    }

    pub fn lists(self, lists: &[Vec<u32>]) -> Self {
        self.bounds(lists.iter().map(Vec::len)).u32s(&lists.concat())
    }

    /// Sets of so many `tokens`, turned so that each token has a row. Row 0 is empty and row 1 full.
    pub fn token_sets(self, sets: &[BitSet], tokens: usize) -> Self {
        let width = sets.len() / 32 + 1;
        let mut bits = vec![0_u32; tokens * width];
        for (index, set) in sets.iter().enumerate() {
            let (members, bits, mut place) = (&set.members()[..], &mut bits[..], 0);
            while place < members.len() {
                bits[members[place] * width + index / 32] |= 1 << (index % 32);
                place += 1;
            }
        }
        let mut rows = Interner::default();
        rows.values = vec![vec![0; width], vec![u32::MAX; width]];
        let row_of = bits.chunks(width).map(|row| rows.intern(row.to_vec())).collect_vec();
        self.u32s(&row_of).lists(&rows.values)
    }

    pub fn texts<'a>(self, texts: impl IntoIterator<Item = &'a str>) -> Self {
        let texts = texts.into_iter().collect_vec();
        self.bounds(texts.iter().map(|text| text.len())).bytes(texts.concat().as_bytes())
    }
}
