//! Rules, groups and the definitions of categories.

use super::Builder;
use crate::read::syntax::{
    Alternative, Argument, Attributes, Daughter, Element, Hooks, Item, Meaning, Mention, Primary,
    Rules, Type,
};
use ambigram_model::grammar::{Feature, Text, Value};
use ambigram_model::source::{Fragment, Name};
use std::ops::Range;

/// `name<parameters>[features]: Type = alternatives`, of which only the name must be there.
pub(crate) struct Definition {
    name: Name,
    parameters: Vec<Name>,
    features: Vec<Feature>,
    ty: Option<Type>,
    alternatives: Vec<Alternative>,
}

impl Definition {
    pub fn new(name: Name, features: Vec<Feature>, ty: Option<Type>) -> Self {
        Self { name, parameters: Vec::new(), features, ty, alternatives: Vec::new() }
    }

    pub fn with(mut self, parameters: Vec<Name>, alternatives: Vec<Alternative>) -> Self {
        self.parameters = parameters;
        self.alternatives = alternatives;
        self
    }
}

impl Builder<'_, '_> {
    /// The attributes and features that stand with the name of a category hold for each of its rules.
    pub(in crate::read) fn definition(
        &mut self,
        visibility: Option<Fragment>,
        attributes: Range<usize>,
        definition: Definition,
    ) -> Item {
        let Definition { name, parameters, features, ty, mut alternatives } = definition;
        let shared = self.attributes(attributes);
        for alternative in &mut alternatives {
            alternative.features = features.clone();
            let own = &mut alternative.attributes;
            if own.is_inline {
                self.error(alternative.loc, "`#[inline]` is for a whole category")
                    .help("put it before the category's name");
            }
            own.is_inline = shared.is_inline;
            own.conditions.extend_from_slice(&shared.conditions);
            own.is_free |= shared.is_free;
            own.is_trusted |= shared.is_trusted;
            own.weight = own.weight.or(shared.weight);
            if own.precedence.is_none() {
                own.precedence = shared.precedence.clone();
            }
            gather_weights(alternative);
        }
        let rules = Rules { docs: shared.docs, visibility, name, ty, alternatives };
        if parameters.is_empty() { Item::Rules(rules) } else { Item::Template(parameters, rules) }
    }

    /// A rule whose `elements` stand between its `attributes` and the index `end`.
    pub(in crate::read) fn alternative(
        &mut self,
        attributes: Range<usize>,
        elements: Vec<Element>,
        end: usize,
        meaning: Option<Meaning>,
        hooks: Hooks,
        facts: Vec<Value>,
    ) -> Alternative {
        let loc = self.loc(attributes.end..end);
        let attributes = Attributes { hooks, ..self.attributes(attributes) };
        Alternative { attributes, features: Vec::new(), elements, meaning, facts, loc }
    }

    pub(in crate::read) fn group(&mut self, start: usize, rules: Vec<Alternative>) -> Primary {
        let loc = self.loc_from(start);
        if !rules.is_empty() {
            return Primary::Group(rules, loc);
        }
        self.error(loc, "`cfg` leaves this group without a rule")
            .help("put the `cfg` on the rule that holds the group");
        Primary::Symbol(Mention::Literal(Text { value: "?".into(), loc }))
    }

    pub(in crate::read) fn argument(&self, start: usize, daughter: Box<Daughter>) -> Argument {
        let mut words = Vec::new();
        for token in &self.tokens[start..self.end()] {
            words.push(token.spelling());
        }
        let loc = daughter.loc;
        Argument { rules: vec![Alternative::of_daughter(daughter)], words, loc }
    }

    pub(in crate::read) fn action(&mut self, index: usize) -> Meaning {
        let (fallible, block) = match self.tokens[index].trees {
            [.., before, block] => (before.is_punct('?'), block),
            _ => unreachable!("an action is an arrow and a block"),
        };
        let code = self.context.sources.add_fragment(block.token.clone().into());
        Meaning::Action { code, fallible, loc: block.loc }
    }
}

/// Moves to `rule` the weights of its groups that are no choice, since checking may dissolve those.
fn gather_weights(rule: &mut Alternative) {
    for element in &mut rule.elements {
        let Element::Daughter(daughter) = element else { continue };
        let Primary::Group(alternatives, _) = &mut daughter.primary else { continue };
        for inner in alternatives.iter_mut() {
            gather_weights(inner);
        }
        if daughter.repeat.is_none()
            && let [only] = &mut alternatives[..]
            && let Some(weight) = only.attributes.weight.take()
        {
            rule.attributes.weight = Some(rule.attributes.weight.unwrap_or(1.0) * weight);
        }
    }
}
