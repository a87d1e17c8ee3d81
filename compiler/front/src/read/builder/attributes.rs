//! The attributes of rules, daughters and tokens.

use super::Builder;
use crate::read::syntax::{
    Attributes, Condition, DaughterAttribute, Element, Item, Mention, Token, Type,
};
use crate::read::tree::Tree;
use ambigram_model::grammar::{Computation, Layout, Text};
use ambigram_model::source::{Fragment, Name};
use std::ops::Range;

/// The attributes that may stand in a rule, for suggestions.
const KNOWN: [&str; 12] = [
    "above",
    "before",
    "cfg",
    "conjunct",
    "free",
    "inline",
    "island",
    "not_before",
    "prec",
    "scattered",
    "trusted",
    "weight",
];

impl<'t> Builder<'_, 't> {
    /// `cardinal("en")` or `ordinal("en")`, among the features of a token.
    pub(in crate::read) fn plural_computation(&mut self, kind: Name, locale: Text) -> Computation {
        if kind.text == "ordinal" {
            return Computation::Ordinal(locale);
        }
        if kind.text != "cardinal" {
            let message = format!("`{}` is no built-in way to compute a feature", kind.text);
            self.context.diagnostics.error(kind.loc, message).help(
                "write `cardinal(\"en\")`, `ordinal(\"en\")`, or `function -> Enum` for your own",
            );
        }
        Computation::Cardinal(locale)
    }

    /// The first word of the attribute at `index`.
    fn attribute_name(&self, index: usize) -> String {
        match self.tokens[index].inside() {
            [first, ..] => first.token.to_string(),
            [] => String::new(),
        }
    }

    /// The `x` of an attribute `#[name(x)]`.
    fn only_argument(&self, index: usize) -> Option<&'t Tree> {
        match self.tokens[index].inside() {
            [_, brackets] if brackets.children.len() == 1 => Some(&brackets.children[0]),
            _ => None,
        }
    }

    /// The attributes of a rule, or those that stand before the name of a category.
    pub(super) fn attributes(&mut self, indices: Range<usize>) -> Attributes {
        let tokens = &self.tokens[indices.clone()];
        let is_left_out = !self.conditions.admit(tokens, &mut self.context.diagnostics);
        let mut attributes = Attributes { is_left_out, ..Attributes::default() };
        for index in indices {
            match self.attribute_name(index).as_str() {
                "doc" => attributes.docs.push(self.fragment(index..index + 1)),
                "cfg" => {}
                name @ ("before" | "not_before") => {
                    attributes.conditions.extend(self.condition(index, name));
                }
                "free" => attributes.is_free = true,
                "inline" => attributes.is_inline = true,
                "trusted" => attributes.is_trusted = true,
                "prec" => attributes.precedence = self.level(index, "prec"),
                "weight" => attributes.weight = self.weight(index),
                name => {
                    let message = format!("unknown attribute `{name}`");
                    self.error(self.loc_of(index), &message).suggest_among(name, &KNOWN);
                }
            }
        }
        attributes
    }

    /// The argument of `#[prec(…)]` or `#[above(…)]`.
    fn level(&mut self, index: usize, attribute: &str) -> Option<Mention> {
        if let Some(argument) = self.only_argument(index) {
            if argument.is_ident() {
                return Some(Mention::Name(argument.name()));
            }
            if let Some(text) = argument.string() {
                return Some(Mention::Literal(text));
            }
        }
        let message = format!("`{attribute}` takes the name of a level or a token");
        self.error(self.loc_of(index), &message).help(format!("write `#[{attribute}(name)]`"));
        None
    }

    /// The attribute `#[before("…")]` or `#[not_before("…")]`.
    fn condition(&mut self, index: usize, name: &str) -> Option<Condition> {
        if let Some(argument) = self.only_argument(index)
            && let Some(pattern) = argument.string()
        {
            return Some(Condition { pattern, is_wanted: name == "before" });
        }
        self.error(self.loc_of(index), &format!("`{name}` takes a regex for the start of a word"))
            .help(format!("write `#[{name}(\"[aeiou]\")]`"));
        None
    }

    fn weight(&mut self, index: usize) -> Option<f64> {
        // A negative number is two tokens, and so is not an only argument.
        if let Some(argument) = self.only_argument(index)
            && let Ok(weight) = argument.token.to_string().replace('_', "").parse::<f64>()
            && weight.is_finite()
        {
            return Some(weight);
        }
        self.error(self.loc_of(index), "`weight` takes a number that is not negative")
            .help("write `#[weight(0.3)]`");
        None
    }

    /// An attribute that stands before a daughter.
    pub(in crate::read) fn daughter_attribute(&mut self, index: usize) -> Element {
        let loc = self.loc_of(index);
        let name = self.attribute_name(index);
        let attribute = match name.as_str() {
            "conjunct" => DaughterAttribute::Conjunct,
            "island" => DaughterAttribute::Island,
            "scattered" => DaughterAttribute::Scattered,
            _ => {
                return match self.level(index, "above") {
                    Some(level) => Element::Above(level),
                    // A mark is a substitute that no later check objects to.
                    None => Element::Layout(Layout::Glue),
                };
            }
        };
        if self.tokens[index].inside().len() > 1 {
            self.error(loc, &format!("`{name}` takes no argument"))
                .help(format!("write `#[{name}]` before a daughter"));
        }
        Element::Attribute(attribute, loc)
    }

    /// The declaration of a token with a pattern.
    pub(in crate::read) fn token(
        &mut self,
        attributes: Range<usize>,
        name: Name,
        ty: Option<Type>,
        pattern: Text,
        scan: Option<Fragment>,
        with: Option<Fragment>,
    ) -> Item {
        let mut token = Token::new(name, ty);
        token.pattern = Some(pattern);
        token.scan = scan;
        token.with = with;
        for index in attributes {
            match self.attribute_name(index).as_str() {
                "example" => {
                    let example = self.example(index);
                    if token.example.is_none() {
                        token.example = example;
                    }
                }
                "trusted" => token.is_trusted = true,
                "doc" | "cfg" => {}
                name => {
                    let loc = self.loc_of(index);
                    let message = format!("the attribute `{name}` has no effect on a token");
                    let warning = self.context.diagnostics.warning(loc, message);
                    warning.suggest_among(name, &["example", "trusted"]);
                }
            }
        }
        Item::Token(token)
    }

    /// The text of the attribute `#[example("…")]`.
    fn example(&mut self, index: usize) -> Option<Text> {
        if let Some(argument) = self.only_argument(index)
            && let Some(text) = argument.string()
        {
            return Some(text);
        }
        self.error(self.loc_of(index), "`example` takes one text of the token")
            .help("write `#[example(\"…\")]`");
        None
    }
}
