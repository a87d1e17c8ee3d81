//! Patterns with their Rust taken out: paths cut to names, and literals made terms.

use crate::grammar::{
    Edge, Gathering, Grammar, Literal, Meaning, Pattern, PatternKind, Rule, Shape,
};
use crate::source::Name;
use ambigram_runtime::term::Term;
use std::collections::HashMap;
use std::ops::Range;

/// A rule's meaning, as a term with holes.
pub(super) enum Template<'g> {
    /// The meaning of the daughter at this position.
    Daughter(usize),
    /// A constant or a literal.
    Leaf(Term),
    /// Whether something without a meaning is there.
    Flag(bool),
    Compound(&'g str, Vec<Self>),
    Record(&'g str, Vec<(&'g str, Self)>),
    Tuple(Vec<Self>),
    /// The part at the position, if there is one, is a list that is spliced in.
    List(Vec<Self>, Option<usize>),
    /// Where the daughters at these positions stand.
    Place(Edge, Range<usize>),
    /// A one-way action, which cannot be run here.
    Action,
}

/// The template of each rule. One without a meaning has `()`.
pub(super) fn templates(grammar: &Grammar) -> Vec<Template<'_>> {
    let mut maker = Maker::default();
    grammar.rules.iter().map(|rule| maker.rule(rule)).collect()
}

#[derive(Default)]
struct Maker<'g> {
    /// For each constructor, its fields as they were first written. All rules build them in that
    /// order, so that one value has one term.
    fields: HashMap<&'g [String], &'g [Name]>,
}

impl<'g> Maker<'g> {
    fn rule(&mut self, rule: &'g Rule) -> Template<'g> {
        let last = || Template::Daughter(rule.daughters.len() - 1);
        match &rule.meaning {
            // It is given the node of a free daughter for its own.
            Meaning::Gathering(Gathering::Give) => Template::Daughter(0),
            Meaning::None | Meaning::Gathering(_) => Template::Tuple(Vec::new()),
            Meaning::Pattern(pattern) => self.pattern(pattern),
            Meaning::FirstItem => Template::List(vec![last()], None),
            Meaning::NextItem => Template::List(vec![Template::Daughter(0), last()], Some(0)),
        }
    }

    fn pattern(&mut self, pattern: &'g Pattern) -> Template<'g> {
        let (shape, parts) = match &pattern.kind {
            PatternKind::Variable(position) => return Template::Daughter(*position),
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        let parts: Vec<_> = parts.iter().map(|part| self.pattern(part)).collect();
        match shape {
            Shape::Literal(value, _) => Template::Leaf(literal(value)),
            Shape::Constant(path) => Template::Leaf(Term::constant(path.name())),
            Shape::Positional(path) => Template::Compound(path.name(), parts),
            Shape::Named(path, labels) => {
                let order = *self.fields.entry(&path.segments).or_insert(labels);
                let mut fields: Vec<_> =
                    labels.iter().map(|label| label.text.as_str()).zip(parts).collect();
                fields.sort_by_key(|field| order.iter().position(|label| label.text == field.0));
                Template::Record(path.name(), fields)
            }
            Shape::Tuple | Shape::Wildcard => Template::Tuple(parts),
            Shape::List(rest) => Template::List(parts, *rest),
            Shape::Optional if parts.is_empty() => Template::Leaf(Term::constant("None")),
            Shape::Optional => Template::Compound("Some", parts),
            Shape::Flag(present) => Template::Flag(*present),
            Shape::Place(edge, daughters) => Template::Place(*edge, daughters.clone()),
            Shape::Action(_) => Template::Action,
        }
    }
}

fn literal(literal: &Literal) -> Term {
    match literal {
        Literal::Text(text) => Term::text(text),
        Literal::Character(character) => (*character).into(),
        // Only an exponent far beyond the range of floats has no term.
        Literal::Number(digits) => {
            Term::number(digits).unwrap_or_else(|| digits.parse().unwrap_or(f64::NAN).into())
        }
        Literal::Truth(truth) => (*truth).into(),
    }
}
