//! Patterns with their Rust taken out, for meanings that are terms: paths are cut to names, and
//! variables become numbered holes (see `ambigram_format::template`).

use super::{Edge, Gathering, Grammar, Literal, Meaning, Pattern, PatternKind, Rule, Shape};
use crate::sets::{CollectVec, FastMap, MergeSort};
use crate::source::Name;
use ambigram_format::template::{Piece, TermKind};
use std::ops::Range;

/// A rule's meaning, as a term with holes.
#[derive(Default)]
pub struct Template<'g> {
    /// The term in preorder.
    pub pieces: Vec<Piece<'g>>,
    /// What fills each hole.
    pub holes: Vec<Hole>,
}

impl<'g> Template<'g> {
    /// The template of `rule`. One without a meaning has `()`.
    pub fn new(grammar: &'g Grammar, rule: &'g Rule, field_orders: &FieldOrders<'_>) -> Self {
        let mut writer = Writer { grammar, rule, field_orders, template: Self::default() };
        writer.meaning();
        writer.template
    }

    /// The hole for the daughter at `position`, if the meaning uses that.
    pub fn hole_of(&self, position: usize) -> Option<usize> {
        self.holes.iter().position(|hole| *hole == Hole::Daughter(position))
    }
}

/// What fills a hole of a [`Template`].
#[derive(Clone, PartialEq)]
pub enum Hole {
    /// The meaning of the daughter at this position.
    Daughter(usize),
    /// Where the daughters at these positions stand.
    Place(Edge, Range<usize>),
    /// What only Rust code can give: the result of an action or a hook, or the items of a constant.
    Rust,
}

/// For each constructor, its fields as they were first written. All rules build them in that
/// order, so that one value has one term.
#[derive(Default)]
pub struct FieldOrders<'g>(FastMap<&'g [String], &'g [Name]>);

impl<'g> FieldOrders<'g> {
    /// Notes the first use of each constructor with named fields.
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut orders = Self::default();
        for pattern in grammar.rules.iter().filter_map(Rule::pattern) {
            pattern.walk(&mut |part| {
                if let PatternKind::Node(Shape::Named(path, labels), _) = &part.kind {
                    orders.0.entry(&path.segments).or_insert(labels);
                }
            });
        }
        orders
    }
}

/// The template of each rule.
pub fn templates(grammar: &Grammar) -> Vec<Template<'_>> {
    let field_orders = FieldOrders::new(grammar);
    grammar.rules.iter().map(|rule| Template::new(grammar, rule, &field_orders)).collect_vec()
}

struct Writer<'g, 'a> {
    grammar: &'g Grammar,
    rule: &'g Rule,
    field_orders: &'a FieldOrders<'a>,
    template: Template<'g>,
}

impl<'g> Writer<'g, '_> {
    fn push(&mut self, piece: Piece<'g>) {
        self.template.pieces.push(piece);
    }

    /// The number of a hole. A daughter has one, however often it is used.
    fn number(&mut self, hole: Hole) -> usize {
        let holes = &mut self.template.holes;
        if matches!(hole, Hole::Daughter(_))
            && let Some(known) = holes.iter().position(|known| *known == hole)
        {
            return known;
        }
        holes.push(hole);
        holes.len() - 1
    }

    fn hole(&mut self, hole: Hole) {
        let number = self.number(hole);
        self.push(Piece::Hole(number));
    }

    fn splice(&mut self, hole: Hole) {
        let number = self.number(hole);
        self.push(Piece::Splice(number));
    }

    /// A term of this kind, whose parts `write` adds.
    fn node(&mut self, kind: TermKind<'g>, write: impl FnOnce(&mut Self)) {
        self.push(Piece::Open(kind));
        write(self);
        self.push(Piece::Close);
    }

    fn meaning(&mut self) {
        let rule = self.rule;
        let last = || Hole::Daughter(rule.daughters.len() - 1);
        match &rule.meaning {
            // It is given the meaning of a free daughter in the place of its own daughters.
            Meaning::Gathering(Gathering::Give) => self.hole(Hole::Daughter(0)),
            Meaning::None | Meaning::Gathering(_) => self.node(TermKind::Tuple, |_| {}),
            Meaning::Pattern(pattern) => self.pattern(pattern),
            Meaning::FirstItem => self.node(TermKind::List, |writer| writer.hole(last())),
            Meaning::NextItem => self.node(TermKind::List, |writer| {
                writer.splice(Hole::Daughter(0));
                writer.hole(last());
            }),
        }
    }

    fn variable(&mut self, position: usize) {
        let hole = Hole::Daughter(position);
        if self.grammar.is_list(self.rule.daughters[position].symbol) {
            // As `[..items]` it matches only a list, which Rust's types see to in a typed grammar.
            self.node(TermKind::List, |writer| writer.splice(hole));
        } else {
            self.hole(hole);
        }
    }

    fn pattern(&mut self, pattern: &'g Pattern) {
        let (shape, parts) = match &pattern.kind {
            PatternKind::Variable(position) => return self.variable(*position),
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        let all_parts = |writer: &mut Self| {
            for part in parts {
                writer.pattern(part);
            }
        };
        match shape {
            Shape::Literal(value, _) => self.push(literal(value)),
            Shape::Constant(path) => self.push(Piece::Leaf(TermKind::Constant(path.name()))),
            Shape::Positional(path) => self.node(TermKind::Compound(path.name()), all_parts),
            Shape::Named(path, labels) => {
                let order = self.field_orders.0.get(&path.segments[..]).copied().unwrap_or(labels);
                let mut fields = (0..parts.len()).collect_vec();
                fields.merge_sort_by_key(|&field| {
                    order.iter().position(|label| label.text == labels[field].text)
                });
                self.node(TermKind::Record(path.name()), |writer| {
                    for &field in &fields {
                        writer.push(Piece::Field(&labels[field].text));
                        writer.pattern(&parts[field]);
                    }
                });
            }
            Shape::Tuple | Shape::Wildcard => self.node(TermKind::Tuple, all_parts),
            Shape::List(rest) => self.node(TermKind::List, |writer| writer.items(parts, *rest)),
            Shape::Optional if parts.is_empty() => {
                self.push(Piece::Leaf(TermKind::Constant("None")))
            }
            Shape::Optional => self.node(TermKind::Compound("Some"), all_parts),
            Shape::Flag(is_there) => self.push(Piece::Flag(*is_there)),
            Shape::Place(edge, daughters) => self.hole(Hole::Place(*edge, daughters.clone())),
            Shape::Action(_) | Shape::Hook(_) => self.hole(Hole::Rust),
        }
    }

    /// The items of a list, of which the one at `rest` is spliced in.
    fn items(&mut self, items: &'g [Pattern], rest: Option<usize>) {
        for (index, item) in items.iter().enumerate() {
            match &item.kind {
                _ if rest != Some(index) => self.pattern(item),
                PatternKind::Variable(position) => self.splice(Hole::Daughter(*position)),
                PatternKind::Node(Shape::List(rest), inner) => self.items(inner, *rest),
                PatternKind::Node(..) => self.splice(Hole::Rust),
            }
        }
    }
}

fn literal(literal: &Literal) -> Piece<'_> {
    match literal {
        Literal::Text(text) => Piece::Leaf(TermKind::Text(text)),
        Literal::Character(character) => Piece::Leaf(TermKind::Character(*character)),
        Literal::Number(digits) => Piece::Number(digits),
        Literal::Truth(true) => Piece::Leaf(TermKind::Constant("true")),
        Literal::Truth(false) => Piece::Leaf(TermKind::Constant("false")),
    }
}
