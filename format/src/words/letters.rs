//! The characters of a text as they are compared with forms.
//!
//! Forms are in Unicode's composed form (NFC), with one space between their words. So in a text, any
//! white space is one space, and an accent that is a character of its own is joined to its letter.
//! A grammar holds only those compositions that give a character of its words.

use crate::table::U32s;

/// No character below this one joins the character before it.
const FIRST_MARK: char = '\u{300}';

/// Triples of a letter, a mark after it, and the character that they compose, in order.
#[derive(Clone, Copy)]
pub struct Compositions<'t>(pub U32s<'t>);

impl Compositions<'_> {
    #[inline]
    fn compose(self, letter: char, mark: char) -> Option<char> {
        let wanted = (u32::from(letter), u32::from(mark));
        let mut range = 0..self.0.len() / 3;
        while !range.is_empty() {
            let middle = range.start.midpoint(range.end);
            match (self.0.at(3 * middle), self.0.at(3 * middle + 1)).cmp(&wanted) {
                core::cmp::Ordering::Less => range.start = middle + 1,
                core::cmp::Ordering::Greater => range.end = middle,
                core::cmp::Ordering::Equal => return char::from_u32(self.0.at(3 * middle + 2)),
            }
        }
        None
    }
}

/// The characters of a text from some offset on, each with the offset after it.
pub struct Letters<'a> {
    /// What joins accents to letters.
    pub compositions: Compositions<'a>,
    /// The whole text.
    pub text: &'a str,
    /// The offset of the next character.
    pub at: usize,
}

impl Iterator for Letters<'_> {
    type Item = (char, usize);

    #[inline]
    fn next(&mut self) -> Option<(char, usize)> {
        let rest = self.text.get(self.at..)?;
        let mut characters = rest.chars();
        let mut letter = characters.next()?;
        if letter.is_whitespace() {
            self.at = self.text.len() - rest.trim_start().len();
            return Some((' ', self.at));
        }
        self.at += letter.len_utf8();
        while let Some(mark @ FIRST_MARK..) = characters.next()
            && let Some(composed) = self.compositions.compose(letter, mark)
        {
            letter = composed;
            self.at += mark.len_utf8();
        }
        Some((letter, self.at))
    }
}
