//! A caller's lattice: checked, and put in order.

use super::{LatticeError, LatticeErrorKind};
use alloc::collections::BinaryHeap;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

/// Weighted words between numbered points, as a speech recogniser gives them. Each way from the
/// lowest point to the highest is a row of words that may have been said.
///
/// The grammar's lexer reads each word, so one may be several tokens. One that is empty is a pause.
/// `FromStr` reads lines of the form `FROM TO WORD WEIGHT`.
#[derive(Clone, Debug, PartialEq)]
pub struct Lattice {
    text: String,
    /// In the order of the text.
    pub(crate) words: Vec<Placed>,
}

/// A word in the text. A point is known there by the offset of its first word.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Placed {
    pub from: usize,
    pub to: usize,
    pub span: Range<usize>,
    pub log_weight: f64,
    /// As they were given.
    points: (usize, usize),
    /// Its index as it was given, and then its line if it was read from text.
    pub index: usize,
    pub line: Option<usize>,
}

/// The points of some words, numbered from 0 with none left out.
struct Graph {
    /// The number that each was given.
    names: Vec<usize>,
    /// The points of each word, and the words that leave each point.
    ends: Vec<(usize, usize)>,
    leaving: Vec<Vec<usize>>,
}

impl Graph {
    fn new(words: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let mut names: Vec<_> = words.clone().flat_map(|(from, to)| [from, to]).collect();
        names.sort_unstable();
        names.dedup();
        let point = |name| names.partition_point(|&other| other < name);
        let ends: Vec<_> = words.map(|(from, to)| (point(from), point(to))).collect();
        let mut leaving = alloc::vec![Vec::new(); names.len()];
        ends.iter().enumerate().for_each(|(word, ends)| leaving[ends.0].push(word));
        Self { names, ends, leaving }
    }

    /// The points, each after all that lead to it, and otherwise the lowest first.
    fn sorted(&self) -> Result<Vec<usize>, LatticeError> {
        let mut waiting = alloc::vec![0_usize; self.names.len()];
        self.ends.iter().for_each(|ends| waiting[ends.1] += 1);
        let mut ready: BinaryHeap<_> =
            (0..waiting.len()).filter(|&point| waiting[point] == 0).map(Reverse).collect();
        let mut order = Vec::with_capacity(waiting.len());
        while let Some(Reverse(point)) = ready.pop() {
            order.push(point);
            for to in self.leaving[point].iter().map(|&word| self.ends[word].1) {
                waiting[to] -= 1;
                ready.extend((waiting[to] == 0).then_some(Reverse(to)));
            }
        }
        let Some(mut point) = waiting.iter().position(|&count| count > 0) else { return Ok(order) };
        // Each point that is left has a word from another, so going back by those ends on a cycle.
        let mut back = alloc::vec![0; waiting.len()];
        let left = self.ends.iter().enumerate().filter(|(_, ends)| waiting[ends.0] > 0);
        left.for_each(|(word, ends)| back[ends.1] = word);
        (0..waiting.len()).for_each(|_| point = self.ends[back[point]].0);
        let kind = LatticeErrorKind::Cycle { point: self.names[point] };
        Err(LatticeError::new(kind, Some(back[point])))
    }
}

impl Lattice {
    /// A lattice of `words`, each with the point that it starts at, the one that it ends at, its
    /// text and its weight. The weight of a path is the product of its words'.
    ///
    /// Words with the weight 0, and those that are on no path, are left out.
    ///
    /// # Errors
    ///
    /// A weight is negative or not finite, the words form a cycle, or there is no path.
    pub fn new<S: AsRef<str>>(
        words: impl IntoIterator<Item = (usize, usize, S, f64)>,
    ) -> Result<Self, LatticeError> {
        let log = |weight: f64| match weight {
            0.0 => f64::NEG_INFINITY,
            _ if weight > 0.0 && weight.is_finite() => crate::rank::ln(weight),
            _ => f64::NAN,
        };
        Self::from_log_weights(words.into_iter().map(|word| (word.0, word.1, word.2, log(word.3))))
    }

    /// As [`new`](Self::new), with the natural logarithm of each weight.
    ///
    /// # Errors
    ///
    /// A logarithm is +∞ or not a number, the words form a cycle, or there is no path.
    pub fn from_log_weights<S: AsRef<str>>(
        words: impl IntoIterator<Item = (usize, usize, S, f64)>,
    ) -> Result<Self, LatticeError> {
        let words: Vec<_> = words.into_iter().collect();
        let words = words.iter().map(|word| (word.0, word.1, word.2.as_ref(), word.3));
        Self::arrange(&words.collect::<Vec<_>>())
    }

    fn arrange(words: &[(usize, usize, &str, f64)]) -> Result<Self, LatticeError> {
        if let Some(bad) = words.iter().position(|word| word.3.is_nan() || word.3 == f64::INFINITY)
        {
            return Err(LatticeError::new(LatticeErrorKind::BadWeight, Some(bad)));
        }
        let mut graph = Graph::new(words.iter().map(|word| (word.0, word.1)));
        let (order, count) = (graph.sorted()?, graph.names.len());
        let last = count.checked_sub(1).ok_or(LatticeError::new(LatticeErrorKind::Empty, None))?;

        let mut is_reached: Vec<_> = (0..count).map(|point| point == 0).collect();
        for &point in &order {
            graph.leaving[point].retain(|&word| is_reached[point] && words[word].3.is_finite());
            graph.leaving[point].iter().for_each(|&word| is_reached[graph.ends[word].1] = true);
        }
        if !is_reached[last] {
            let reached = is_reached.iter().rposition(|&is_reached| is_reached).unwrap_or(0);
            let [start, end, reached] = [0, last, reached].map(|point| graph.names[point]);
            return Err(LatticeError::new(LatticeErrorKind::NoPath { start, end, reached }, None));
        }
        let mut leads_on = alloc::vec![false; count];
        for &point in order.iter().rev() {
            graph.leaving[point].retain(|&word| leads_on[graph.ends[word].1]);
            leads_on[point] = point == last || !graph.leaving[point].is_empty();
        }

        let (mut text, mut placed, mut offsets) =
            (String::new(), Vec::new(), alloc::vec![0; count]);
        for &point in &order {
            offsets[point] = text.len();
            for &word in &graph.leaving[point] {
                let (from, to, spelling, log_weight) = words[word];
                let span = text.len()..text.len() + spelling.len();
                text.extend([spelling, " "]);
                let end = graph.ends[word].1;
                placed.push(Placed {
                    from: offsets[point],
                    to: end,
                    span,
                    log_weight,
                    points: (from, to),
                    index: word,
                    line: None,
                });
            }
        }
        placed.iter_mut().for_each(|word| word.to = offsets[word.to]);
        Ok(Self { text, words: placed })
    }

    /// All its words in the order of their starts, each followed by a space. The spans of trees and
    /// errors are bytes of this text, and meanings borrow from it.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line, from 1, of the word at an offset of [`text`](Self::text), if the lattice was read
    /// from text.
    #[must_use]
    pub fn line_at(&self, offset: usize) -> Option<usize> {
        self.words.get(self.words.partition_point(|word| word.span.end < offset))?.line
    }

    /// The points that a span of [`text`](Self::text) lies between: the start of its first word and
    /// the end of its last. An empty span at the end of a word lies at that word's end.
    #[must_use]
    pub fn points(&self, span: Range<usize>) -> (usize, usize) {
        let word = |offset| {
            let index = self.words.partition_point(|word| word.span.end < offset);
            self.words.get(index).map(|word| (word.points, word.span.start))
        };
        let end = self.words[self.words.len() - 1].points.1;
        match (word(span.start), word(span.end)) {
            (Some((first, _)), Some((last, _))) if !span.is_empty() => (first.0, last.1),
            (Some((first, start)), _) if start == span.start => {
                (first.0, if span.is_empty() { first.0 } else { end })
            }
            (Some((first, _)), _) => (first.1, first.1),
            (None, _) => (end, end),
        }
    }
}
