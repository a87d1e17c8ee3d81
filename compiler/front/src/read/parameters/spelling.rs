//! The names of instances and of their arguments.

use super::super::builder::Builder;
use super::super::syntax::{Alternative, Argument, Attributes, Daughter, Element, Mention};
use super::super::token::Kind;
use super::{Bindings, bound};
use std::ops::Range;

impl Builder<'_, '_> {
    pub(in crate::read) fn argument(&self, daughter: Daughter, range: Range<usize>) -> Argument {
        let loc = daughter.loc;
        let words = self.tokens[range].iter().map(|token| match token.kind {
            Kind::Fixed(text) => text.into(),
            _ => token.trees.iter().map(|tree| tree.token.to_string()).collect(),
        });
        let rule = Alternative {
            attributes: Attributes::default(),
            features: Vec::new(),
            elements: vec![Element::Daughter(Box::new(daughter))],
            meaning: None,
            facts: Vec::new(),
            loc,
        };
        Argument { rules: vec![rule], words: words.collect(), loc }
    }
}

pub(super) fn of_mention(mention: &Mention) -> String {
    match mention {
        Mention::Name(name) => name.text.clone(),
        Mention::Literal(text) => format!("{:?}", text.value),
    }
}

/// The tokens of an argument as one text, with its parameters replaced.
pub(super) fn of_words(words: &[String], bindings: &Bindings) -> String {
    const TIGHT_BEFORE: [&str; 11] = [")", "[", "]", "<", ">", ",", ":", "::", "?", "*", "+"];
    const TIGHT_AFTER: [&str; 10] = ["", "(", "[", "<", ",", ":", "::", "^", "%", "@"];
    let (mut text, mut previous) = (String::new(), "");
    for (index, word) in words.iter().enumerate() {
        let is_call = word == "(" && previous.starts_with(char::is_uppercase);
        if !is_call && !TIGHT_BEFORE.contains(&word.as_str()) && !TIGHT_AFTER.contains(&previous) {
            text.push(' ');
        }
        let is_other = previous == "%" || words.get(index + 1).is_some_and(|next| next == ":");
        let argument = bound(bindings, word.trim_start_matches("r#")).filter(|_| !is_other);
        text += &argument.map_or_else(|| word.clone(), of_mention);
        previous = word;
    }
    text
}
