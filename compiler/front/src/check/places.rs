//! `@span`, `@start` and `@end`: variables for places in the text.
//!
//! Each is turned into a stretch of daughters, which stays right when groups are written out.

use crate::read::survey::edge_of;
use crate::read::syntax::Element;
use ambigram_model::grammar::{Edge, Pattern, Shape};
use ambigram_model::source::{Loc, Name};
use std::ops::Range;

/// A variable for a place.
pub(super) struct Place {
    pub name: Name,
    pub edge: Edge,
    pub daughters: Range<usize>,
}

impl Place {
    pub fn pattern(&self, loc: Loc) -> Pattern {
        Pattern::node(Shape::Place(self.edge, self.daughters.clone()), Vec::new(), loc)
    }
}

/// Marks the places among the `elements` of one rule or group, each with the daughters that it covers.
pub(super) fn mark(elements: &mut [Element]) {
    let is_daughter =
        |element: &Element| matches!(element, Element::Daughter(own) if edge_of(own).is_none());
    let (all, mut before) = (elements.iter().filter(|element| is_daughter(element)).count(), 0);
    for element in elements {
        before += usize::from(is_daughter(element));
        if let Element::Daughter(own) = element
            && let (Some(edge), Some(name), None, false) =
                (edge_of(own), &own.name, &own.repeat, own.head)
        {
            let covered = match edge {
                Edge::Both => [before, all - before],
                Edge::Start => [0, all - before],
                Edge::End => [before, 0],
            };
            *element = Element::Place(name.clone(), edge, covered);
        }
    }
}
