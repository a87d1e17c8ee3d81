//! `@span`, `@start` and `@end`: variables for places in the text.
//!
//! Each is turned into a stretch of daughters, which stays right when groups are written out.

use crate::read::syntax::Element;
use ambigram_model::grammar::Edge;

fn reads_text(element: &Element) -> bool {
    matches!(element, Element::Daughter(daughter) if daughter.edge().is_none())
}

/// Marks the places among the `elements` of one rule or group, each with the daughters that it covers.
/// One that has no variable, or has a `^` or a repetition, stays a daughter and is reported later.
pub(super) fn mark(elements: &mut [Element]) {
    let mut passed = 0;
    let mut ahead = 0;
    for element in elements.iter() {
        ahead += usize::from(reads_text(element));
    }
    for element in elements {
        if reads_text(element) {
            passed += 1;
            ahead -= 1;
        } else if let Element::Daughter(daughter) = element
            && let Some(edge) = daughter.edge()
            && let Some(name) = &daughter.name
            && daughter.repeat.is_none()
            && !daughter.head
        {
            let before = if edge == Edge::Start { 0 } else { passed };
            let after = if edge == Edge::End { 0 } else { ahead };
            *element = Element::Place { name: name.clone(), edge, before, after };
        }
    }
}
