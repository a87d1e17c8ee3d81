//! What the notation means, with no lowering and no tables: a slow recogniser of rows of words.

use crate::choices::Choices;

/// The longest row that is made up, so that a set of places fits in a number.
pub const LONGEST: usize = 50;

/// A set of places between words.
type Places = u64;

#[derive(Clone)]
pub enum Shape {
    Word(&'static str),
    Category(usize),
    Row(Vec<Shape>),
    AnyOrder(Vec<Shape>),
    Either(Vec<Shape>),
    /// One or more of the first, with the second between them.
    List(Box<[Shape; 2]>),
}

impl Shape {
    pub const EMPTY: Self = Self::Row(Vec::new());
    pub const NEVER: Self = Self::Either(Vec::new());

    pub fn optional(self) -> Self {
        Self::Either(vec![Self::EMPTY, self])
    }

    pub fn list(self, separator: Self) -> Self {
        Self::List(Box::new([self, separator]))
    }

    /// Adds some words of this shape, or only the first of them once `fuel` is spent.
    pub fn derive(
        &self,
        categories: &[Self],
        choices: &mut Choices<'_>,
        fuel: &mut usize,
        words: &mut Vec<&'static str>,
    ) {
        let Some(rest) = fuel.checked_sub(1) else { return };
        *fuel = rest;
        let parts: Vec<&Self> = match self {
            Self::Word(word) => return words.push(word),
            Self::Category(index) => vec![&categories[*index]],
            Self::Row(parts) => parts.iter().collect(),
            Self::AnyOrder(parts) => {
                let mut left: Vec<_> = parts.iter().collect();
                parts.iter().map(|_| left.remove(choices.below(left.len()))).collect()
            }
            Self::Either(parts) => Vec::from_iter(parts.get(choices.below(parts.len().max(1)))),
            Self::List(parts) => parts.iter().cycle().take(1 + 2 * choices.below(3)).collect(),
        };
        parts.iter().for_each(|part| part.derive(categories, choices, fuel, words));
    }
}

/// Whether the first category derives the words.
pub fn accepts(categories: &[Shape], words: &[&str]) -> bool {
    let mut chart = Chart { words, ends: vec![vec![0; words.len() + 1]; categories.len()] };
    loop {
        let row = |shape| (0..=words.len()).map(|start| chart.after(shape, 1 << start)).collect();
        let ends: Vec<Vec<_>> = categories.iter().map(row).collect();
        if ends == chart.ends {
            return ends[0][0] >> words.len() == 1;
        }
        chart.ends = ends;
    }
}

struct Chart<'a> {
    words: &'a [&'a str],
    /// Where each category is known to end, for each start.
    ends: Vec<Vec<Places>>,
}

impl Chart<'_> {
    fn after(&self, shape: &Shape, starts: Places) -> Places {
        let each = (0..=self.words.len()).filter(|start| starts >> start & 1 == 1);
        match shape {
            _ if starts == 0 => 0,
            Shape::Word(word) => {
                each.filter(|&at| self.words.get(at) == Some(word)).map(|at| 2 << at).sum()
            }
            Shape::Category(index) => each.fold(0, |ends, at| ends | self.ends[*index][at]),
            Shape::Row(parts) => parts.iter().fold(starts, |at, part| self.after(part, at)),
            Shape::Either(parts) => {
                parts.iter().fold(0, |ends, part| ends | self.after(part, starts))
            }
            Shape::AnyOrder(parts) => self.in_any_order(parts, (1 << parts.len()) - 1, starts),
            Shape::List(parts) => {
                let mut ends = self.after(&parts[0], starts);
                loop {
                    match ends | self.after(&parts[0], self.after(&parts[1], ends)) {
                        more if more == ends => return ends,
                        more => ends = more,
                    }
                }
            }
        }
    }

    fn in_any_order(&self, parts: &[Shape], left: u32, starts: Places) -> Places {
        if left == 0 || starts == 0 {
            return starts;
        }
        (0..parts.len()).filter(|first| left >> first & 1 == 1).fold(0, |ends, first| {
            ends | self.in_any_order(parts, left ^ 1 << first, self.after(&parts[first], starts))
        })
    }
}
