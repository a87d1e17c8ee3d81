//! The public [`Lattice`]: alternative words with weights, such as a speech recogniser gives.
//!
//! A lattice is checked and put in topological order when it is made (`topology`). Its words are
//! then laid end to end in one text, so that spans, errors and borrowed meanings work as they do
//! for any other input.

mod error;
mod read;
mod topology;

pub use error::{LatticeError, LatticeErrorKind};

use crate::rank::ln;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use topology::Topology;

/// Weighted words between numbered points, as a speech recogniser or an OCR program gives them.
///
/// Each path from the lowest point to the highest is one guess at the input. The `parse_lattice`
/// function of a start symbol finds the most probable guess that the grammar accepts.
///
/// ```
/// ambigram::grammar! {
///     mod timers;
///     token minutes: u8 = "[0-9]+";
///     pub command = "wait" minutes;
/// }
///
/// let heard = ambigram::Lattice::new([
///     (0, 1, "weight", 0.6),
///     (0, 1, "wait", 0.4),
///     (1, 2, "15", 0.7),
///     (1, 2, "50", 0.3),
/// ])?;
/// assert_eq!(timers::command::parse_lattice(&heard)?, 15);
///
/// let read: ambigram::Lattice = "0 1 wait\n1 2 50 0.3".parse()?;
/// assert_eq!(timers::command::parse_lattice(&read)?, 50);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The grammar's lexer reads each word, so one word may be several tokens. An empty word is a pause.
/// `FromStr` reads lines of the form `FROM TO WORD WEIGHT`, where the weight is 1 if it is left out.
#[doc(alias = "word graph")]
#[doc(alias = "word lattice")]
#[doc(alias = "confusion network")]
#[doc(alias = "speech recognition")]
#[derive(Clone, Debug, PartialEq)]
pub struct Lattice {
    text: String,
    /// In the order of the text. There is at least one.
    pub(crate) words: Vec<Placed>,
}

/// A word as the caller gave it.
#[derive(Clone, Copy)]
struct Given<'a> {
    from: usize,
    to: usize,
    text: &'a str,
    log_weight: f64,
}

/// A word in the text of a lattice.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Placed {
    /// The points that it leads between. Each is known by the offset in the text of the first word
    /// that leaves it, and the last point by the end of the text.
    pub from: usize,
    pub to: usize,
    pub span: Range<usize>,
    pub log_weight: f64,
    /// The same two points, by the caller's numbers.
    points: (usize, usize),
    /// Its index among the words that the caller gave.
    index: usize,
    /// Its line, if the lattice was read from text.
    line: Option<usize>,
}

/// The logarithm of a weight, or NaN if it is no valid weight.
#[inline]
fn log_of_weight(weight: f64) -> f64 {
    if weight == 0.0 {
        f64::NEG_INFINITY
    } else if weight > 0.0 && weight.is_finite() {
        ln(weight)
    } else {
        f64::NAN
    }
}

impl Lattice {
    /// A lattice of `words`, each with the point that it starts at, the point that it ends at, its
    /// text and its weight. The weight of a path is the product of the weights of its words.
    ///
    /// Words with the weight 0, and words that are on no path, are left out.
    ///
    /// # Errors
    ///
    /// A weight is negative or not finite, the words form a cycle, or there is no path.
    pub fn new<S: AsRef<str>>(
        words: impl IntoIterator<Item = (usize, usize, S, f64)>,
    ) -> Result<Self, LatticeError> {
        let with_log = |(from, to, text, weight)| (from, to, text, log_of_weight(weight));
        Self::from_log_weights(words.into_iter().map(with_log))
    }

    /// As [`new`](Self::new), with the natural logarithm of each weight.
    ///
    /// # Errors
    ///
    /// A logarithm is +∞ or not a number, the words form a cycle, or there is no path.
    pub fn from_log_weights<S: AsRef<str>>(
        words: impl IntoIterator<Item = (usize, usize, S, f64)>,
    ) -> Result<Self, LatticeError> {
        let owned: Vec<_> = words.into_iter().collect();
        let mut given = Vec::with_capacity(owned.len());
        for &(from, to, ref text, log_weight) in &owned {
            given.push(Given { from, to, text: text.as_ref(), log_weight });
        }
        Self::from_given(&given)
    }

    #[inline]
    fn from_given(given: &[Given<'_>]) -> Result<Self, LatticeError> {
        for (index, word) in given.iter().enumerate() {
            if word.log_weight.is_nan() || word.log_weight == f64::INFINITY {
                return Err(LatticeError::new(LatticeErrorKind::BadWeight, Some(index)));
            }
        }
        if given.is_empty() {
            return Err(LatticeError::new(LatticeErrorKind::Empty, None));
        }
        let mut topology = Topology::new(given);
        let order = topology.sorted_points()?;
        topology.keep_whole_paths(given, &order)?;

        let mut text = String::new();
        let mut words = Vec::new();
        let mut offsets = alloc::vec![0; order.len()];
        for &point in &order {
            offsets[point] = text.len();
            for &index in topology.leaving(point) {
                let word = given[index];
                words.push(Placed {
                    from: offsets[point],
                    to: 0,
                    span: text.len()..text.len() + word.text.len(),
                    log_weight: word.log_weight,
                    points: (word.from, word.to),
                    index,
                    line: None,
                });
                text.push_str(word.text);
                text.push(' ');
            }
        }
        // The end of a word comes later than the word, so its offset was not known above.
        for word in &mut words {
            word.to = offsets[topology.end_of(word.index)];
        }
        Ok(Self { text, words })
    }

    /// All its words in the order of their starts, each followed by a space. The spans of trees and
    /// errors are bytes of this text, and meanings borrow from it.
    #[must_use]
    #[inline]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The word that `offset` is in, or at the end of.
    #[inline]
    fn word_at(&self, offset: usize) -> Option<&Placed> {
        self.words.get(self.words.partition_point(|word| word.span.end < offset))
    }

    /// The line, from 1, of the word at an offset of [`text`](Self::text), if the lattice was read
    /// from text.
    #[must_use]
    #[inline]
    pub fn line_at(&self, offset: usize) -> Option<usize> {
        self.word_at(offset)?.line
    }

    /// The points that a span of [`text`](Self::text) lies between: the start of its first word and
    /// the end of its last. An empty span at the end of a word lies at that word's end.
    #[must_use]
    #[inline]
    pub fn points(&self, span: Range<usize>) -> (usize, usize) {
        let (_, last_point) = self.words[self.words.len() - 1].points;
        let Some(first) = self.word_at(span.start) else { return (last_point, last_point) };
        let (from, to) = first.points;
        let is_at_start = first.span.start == span.start;
        if span.is_empty() {
            return if is_at_start { (from, from) } else { (to, to) };
        }
        match self.word_at(span.end) {
            Some(last) => (from, last.points.1),
            None if is_at_start => (from, last_point),
            None => (to, to),
        }
    }
}
