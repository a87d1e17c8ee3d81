//! The texts that are tried between two tokens, where a contextual lexer misreads one of them.
//!
//! A *gap* is what stands between two tokens, and has the index of the token before it.

use super::Generator;
use super::separation::Placed;
use alloc::vec::Vec;

/// Which text a gap has.
#[derive(Clone, Copy)]
enum Trial {
    /// Its first, and it has tried no other.
    Original,
    /// The choice with this index.
    Choice(usize),
    /// Its first again, since no choice has helped.
    Exhausted,
}

/// The text of each gap, and the others that it has yet to try.
pub(super) struct Gaps<'a> {
    /// What each gap had at first.
    originals: Vec<&'a str>,
    /// What a gap may have instead, the best first.
    choices: Vec<&'a str>,
    trials: Vec<Trial>,
}

impl<'a> Gaps<'a> {
    #[inline]
    pub fn new(generator: Generator<'a>, text: &'a str, words: &[Placed]) -> Self {
        let separators = generator.tables.separators;
        let mut choices = Vec::new();
        for index in 0..separators.count() {
            choices.push(separators.at(index));
        }
        // To close up is better than anything but a space.
        choices.insert(usize::from(choices.first() == Some(&" ")), "");
        let mut originals = Vec::with_capacity(words.len());
        for word in words {
            originals.push(&text[word.gap()]);
        }
        Self { originals, choices, trials: alloc::vec![Trial::Original; words.len()] }
    }

    #[inline]
    pub fn text(&self, gap: usize) -> &'a str {
        match self.trials[gap] {
            Trial::Choice(index) => self.choices[index],
            Trial::Original | Trial::Exhausted => self.originals[gap],
        }
    }

    /// Gives its next text to the first of the `suspects` that has one left, and says which that is.
    #[inline]
    pub fn change_one_of(&mut self, suspects: &[usize]) -> Option<usize> {
        for &gap in suspects {
            let untried = match self.trials[gap] {
                Trial::Original => 0,
                Trial::Choice(index) => index + 1,
                Trial::Exhausted => continue,
            };
            for index in untried..self.choices.len() {
                if self.choices[index] != self.originals[gap] {
                    self.trials[gap] = Trial::Choice(index);
                    return Some(gap);
                }
            }
            self.trials[gap] = Trial::Exhausted;
        }
        None
    }
}
