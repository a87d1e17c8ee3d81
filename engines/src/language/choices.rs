//! Where random choices come from: a seed, or a fuzzer's bytes.

/// A stream of choices that is the same on every platform.
pub(crate) struct Choices<'b> {
    /// The state of the random number generator.
    pub state: u64,
    /// Bytes to take choices from instead. When they run out every choice is 0.
    pub bytes: Option<&'b [u8]>,
}

impl Choices<'_> {
    #[inline]
    pub fn seeded(seed: u64) -> Self {
        Self { state: seed, bytes: None }
    }

    /// SplitMix64 (Steele, Lea and Flood, "Fast Splittable Pseudorandom Number Generators").
    #[inline]
    fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let bits = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits ^ bits >> 31
    }

    /// A fraction of 2³², which takes `width` bytes if it comes from bytes.
    #[inline]
    fn bits(&mut self, width: usize) -> u32 {
        let Some(bytes) = self.bytes else { return (self.next() >> 32) as u32 };
        let (taken, rest) = bytes.split_at(width.min(bytes.len()));
        self.bytes = Some(rest);
        // The first byte is the most significant, and any that are missing count as 0.
        taken.iter().rev().fold(0, |bits, &byte| bits >> 8 | u32::from(byte) << 24)
    }

    /// A number below `count`, which is not 0.
    #[inline]
    pub fn below(&mut self, count: u32) -> u32 {
        // It takes as few of a fuzzer's bytes as can tell the numbers apart.
        let width = (u32::BITS - (count - 1).leading_zeros()).div_ceil(8) as usize;
        ((u64::from(self.bits(width)) * u64::from(count)) >> 32) as u32
    }

    /// A number from 0 up to 1, fine enough to pick by weight.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        f64::from(self.bits(2)) / 4_294_967_296.0
    }

    /// Whether it takes its choices from bytes, and has none left.
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.bytes.is_some_and(<[u8]>::is_empty)
    }
}
