//! Sampling for the `arbitrary` and `proptest` crates, which both supply bytes.

use super::Samples;
use alloc::string::String;

#[cfg(feature = "arbitrary")]
impl Samples<'_> {
    /// The sentence that the front of a fuzzer's `data` chooses. The rest is left for other values.
    ///
    /// # Errors
    ///
    /// `IncorrectFormat`, wherever [`from_bytes`](Self::from_bytes) has an error.
    #[inline]
    pub fn arbitrary(
        &mut self,
        data: &mut arbitrary::Unstructured<'_>,
    ) -> arbitrary::Result<String> {
        let bytes = data.peek_bytes(data.len());
        let mut choices = crate::language::choices::Choices { state: 0, bytes };
        let text = self.draw(&mut choices).map_err(|_| arbitrary::Error::IncorrectFormat)?;
        data.bytes(data.len() - choices.bytes.map_or(0, <[u8]>::len))?;
        Ok(text)
    }
}

#[cfg(feature = "proptest")]
impl Samples<'static> {
    /// A strategy whose sentences shrink towards the shortest. An error rejects its case.
    #[inline]
    pub fn strategy(self) -> impl proptest::strategy::Strategy<Value = String> {
        use proptest::strategy::Strategy;
        let words = self.settings.words_or(super::WORDS);
        let most = 16 * words as usize + 16;
        // How many of the bytes are used shrinks first, and by halves. It mostly starts at all.
        let used = 0..=most.saturating_mul(64);
        let samples = core::cell::RefCell::new(self);
        (used, proptest::collection::vec(proptest::num::u8::ANY, most))
            .prop_filter_map("the grammar gave no sentence", move |(used, bytes)| {
                samples.borrow_mut().from_bytes(&bytes[..used.min(most)]).ok()
            })
    }
}
