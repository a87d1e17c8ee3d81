//! The syntax tree of a text whose grammar is not deterministic.

use crate::forest::Forest;
use crate::packed::Step;
use crate::rank::only_best_meaning;
use alloc::string::ToString;
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::syntax::{Event, Label, Parse};

/// The events of the only tree of a forest, or of its only best one.
#[inline]
pub fn only_tree(forest: &Forest<'_, '_>) -> Result<Parse, ParseError> {
    only_best_meaning(forest, |best| {
        let Some(second) = best.tree(1) else {
            return Ok(Parse { events: events(best), errors: Vec::new() });
        };
        let first = best.tree(0).expect("a forest has a tree");
        let kind = ParseErrorKind::Ambiguous { readings: [first.to_string(), second.to_string()] };
        Err(ParseError::new(kind, best.input(), best.root().span()))
    })
}

/// The events of the first tree.
#[inline]
fn events(forest: &Forest<'_, '_>) -> Vec<Event> {
    let mut events: Vec<Event> = Vec::new();
    for step in forest.derivation(0).expect("a forest has a tree") {
        let end = events.last().map_or(0, |event| event.end());
        match step {
            Step::Open(_) => {}
            Step::Token(token, span) => {
                events.push(Event::of_leaf(Label::Token(token.0), span, end))
            }
            Step::Close(rule, _) => events.push(Event::of_rule(rule.0, end)),
        }
    }
    events
}
