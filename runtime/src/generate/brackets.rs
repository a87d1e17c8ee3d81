//! Telling when one way to say a part is another with fewer brackets.
//!
//! The first rule that can say a part chooses its words. But a grammar may have *rival* rules that
//! print the same words for the same value, such as a copy of the expressions for the start of a
//! statement, and a later one may need fewer brackets. So each way gets a count of its brackets and
//! a hash of its other tokens, both made from those of its parts. If two hashes agree by chance,
//! the text is another that is just as right.

use super::search::{Search, Way};
use super::{Piece, Tables};

/// A text, as far as its brackets matter.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub brackets: usize,
    /// The tokens other than brackets, as the digits of a number (Karp and Rabin, "Efficient
    /// Randomized Pattern-matching Algorithms").
    hash: u64,
    /// The base to the power of their count.
    scale: u64,
}

impl Outline {
    pub const EMPTY: Self = Self { brackets: 0, hash: 0, scale: 1 };
    const BASE: u64 = 0x9E37_79B9_7F4A_7C15;

    /// The outline of a piece that is one token. Any other adds nothing by itself.
    fn of_piece(piece: Piece) -> Self {
        match piece {
            Piece::Word(token) | Piece::Token(token) => {
                Self { brackets: 0, hash: u64::from(token), scale: Self::BASE }
            }
            _ => Self::EMPTY,
        }
    }

    /// The outline of this text followed by the `next`.
    fn then(self, next: Self) -> Self {
        Self {
            brackets: self.brackets.saturating_add(next.brackets),
            hash: self.hash.wrapping_mul(next.scale).wrapping_add(next.hash),
            scale: self.scale.wrapping_mul(next.scale),
        }
    }

    /// Whether it has the same words as `other`, and fewer brackets.
    pub fn improves_on(self, other: Self) -> bool {
        self.brackets < other.brackets && self.hash == other.hash && self.scale == other.scale
    }

    /// This outline as the head of `rule`.
    fn within(self, tables: &Tables<'_>, rule: u32) -> Self {
        if tables.is_bracket(rule) {
            return Self { brackets: self.brackets.saturating_add(1), ..self };
        }
        let mut outline = Self::EMPTY;
        for piece in tables.script(rule) {
            let next = if let Piece::Head(_) = piece { self } else { Self::of_piece(piece) };
            outline = outline.then(next);
        }
        outline
    }
}

impl Search<'_> {
    /// The outline of a way whose parts have all been decided. It is needed only among rivals.
    pub(super) fn outline(&self, way: Way) -> Outline {
        let tables = self.generator.tables;
        let mut outline = Outline::EMPTY;
        if !tables.has_rivals {
            return outline;
        }
        let of_part = |piece, node| match piece {
            Piece::Category(wanted) => self.outline_of(node, wanted),
            _ => Outline::of_piece(piece),
        };
        let mut groups = self.graph.matches[way.index].groups.clone();
        for piece in tables.script(way.plan.rule) {
            let group = if piece.says_part() { groups.next() } else { None };
            let Some(group) = group else {
                outline = outline.then(Outline::of_piece(piece));
                continue;
            };
            let nodes = self.graph.group(group);
            let Piece::List(list) = piece else {
                outline = outline.then(of_part(piece, nodes[0]));
                continue;
            };
            for (index, &node) in nodes.iter().enumerate() {
                if index > 0 {
                    for separator in tables.separator(list) {
                        outline = outline.then(Outline::of_piece(separator));
                    }
                }
                let item = tables.item(list, index, nodes.len()).unwrap_or(piece);
                outline = outline.then(of_part(item, node));
            }
        }
        for rule in tables.links_of(way.plan) {
            outline = outline.within(tables, rule);
        }
        outline
    }
}
