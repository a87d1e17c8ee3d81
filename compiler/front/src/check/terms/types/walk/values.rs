//! Walking a value: it flows into a node, or it stands where a type is needed.

use super::{Holder, Walk};
use crate::check::terms::types::flow::{Form, NodeId, Source};
use crate::check::terms::types::scope::{Demand, LARGEST_TUPLE, Name, Position, Step};
use ambigram_model::grammar::{Constraint, Container, Functor, Literal, Ty, Value, ValueKind};
use ambigram_model::sets::CollectVec;

fn type_of_literal(literal: &Literal) -> Ty {
    match literal {
        Literal::Text(_) => Ty::Text,
        Literal::Character(_) => Ty::Character,
        Literal::Number(digits) if digits.contains(['.', 'e']) => Ty::Float,
        Literal::Number(_) => Ty::Integer,
        Literal::Truth(_) => Ty::Truth,
    }
}

/// The container that a functor builds, if it is one.
fn container(functor: &Functor, arity: usize) -> Option<Container> {
    match functor {
        Functor::Nil | Functor::Cons => Some(Container::List),
        Functor::Tuple => Some(Container::Tuple(arity)),
        Functor::Named(name) if matches!((name.as_str(), arity), ("None", 0) | ("Some", 1)) => {
            Some(Container::Optional)
        }
        _ => None,
    }
}

impl<'a> Walk<'a> {
    /// Lets a value flow into `node`. Its constructors and parts are shared with all in `holder`.
    pub(super) fn put(
        &mut self,
        value: &'a Value,
        node: NodeId,
        holder: NodeId,
        position: Position,
    ) {
        let source = match &value.kind {
            ValueKind::Variable(name) => {
                let variable = self.variable(name);
                self.flow.link(variable, node);
                if position == Position::Feature && !self.bound.contains_key(name.as_str()) {
                    self.flow.link(node, variable);
                }
                return;
            }
            ValueKind::Any if position == Position::Feature => return,
            ValueKind::Literal(literal) => Source::Typed(type_of_literal(literal)),
            ValueKind::Compound(functor, parts) => {
                match self.construct(value, Holder::Node(holder), position) {
                    Some(place) => Source::Typed(Ty::Inferred(place)),
                    None => self.put_structure(functor, parts, node, holder, position),
                }
            }
            _ => {
                self.record(value);
                Source::Opaque
            }
        };
        let source = self.flow.add(node, source);
        if position == Position::Feature {
            self.in_features.insert(source);
        }
    }

    /// The source for a container, or for a constructor that is no Rust.
    fn put_structure(
        &mut self,
        functor: &Functor,
        parts: &'a [Value],
        node: NodeId,
        holder: NodeId,
        position: Position,
    ) -> Source {
        let (form, count) = match (container(functor, parts.len()), functor) {
            (Some(Container::Tuple(count)), _) => (Form::Container(Container::Tuple(count)), count),
            (Some(container), _) => (Form::Container(container), 1),
            (None, Functor::Named(name) | Functor::Fields(name, _)) => {
                if self.scope.imports.names(name) {
                    self.flow.add(node, Source::Doubtful(name.clone(), parts.len()));
                }
                (Form::Other(name.clone(), parts.len()), parts.len())
            }
            (None, _) => return Source::Opaque,
        };
        let is_new = !self.parts.contains_key(&(holder, form.clone()));
        let nodes = self.parts.entry((holder, form.clone()));
        let nodes =
            nodes.or_insert_with(|| (0..count).map(|_| self.flow.node()).collect_vec()).clone();
        // A feature may also take a structure apart, so the parts flow out of the holder too.
        if is_new && position == Position::Feature {
            for (index, &part) in nodes.iter().enumerate() {
                self.flow.link_part(holder, form.clone(), index, part);
            }
        }
        for (part, &part_node) in parts.iter().zip(&nodes) {
            self.put(part, part_node, part_node, position);
        }
        if let (Functor::Cons, [_, rest]) = (functor, parts) {
            self.put(rest, node, holder, position);
        }
        Source::Structure(form, nodes)
    }

    /// Notes that a value stands where a type is needed.
    pub(super) fn demand(&mut self, needed: Ty, value: &'a Value, position: Position) {
        let loc = value.loc;
        let fits = |given| Step::Known(Constraint::Fits { needed, given, loc });
        match &value.kind {
            ValueKind::Variable(name) => {
                let node = self.variable(name);
                let certain = self.bound.get(name.as_str()).cloned();
                // The feature may take a constructor apart, and so give the variable its value.
                if position == Position::Feature && certain.is_none() {
                    self.flow.add(node, Source::Opaque);
                }
                let certain = certain.unwrap_or_default();
                self.step(Step::Variable(Demand { needed, node, certain, position, loc }));
            }
            ValueKind::Literal(literal) => {
                self.step(fits(type_of_literal(literal)));
                if let Literal::Number(digits) = literal
                    && let Ok(number) = digits.parse()
                {
                    self.step(Step::Known(Constraint::Holds { needed, number, loc }));
                }
            }
            ValueKind::Compound(functor, parts) => match container(functor, parts.len()) {
                Some(container) => self.demand_container(needed, container, value, position),
                None => {
                    if self.construct(value, Holder::Needed(needed), position).is_none() {
                        self.in_fields.extend(Name::of(value));
                        let nowhere = self.flow.node();
                        self.put(value, nowhere, nowhere, Position::Feature);
                    }
                }
            },
            _ => self.record(value),
        }
    }

    fn demand_container(
        &mut self,
        needed: Ty,
        container: Container,
        value: &'a Value,
        position: Position,
    ) {
        let count = if let Container::Tuple(count) = container { count } else { 1 };
        let places = (0..count).map(|_| self.place()).collect_vec();
        if count <= LARGEST_TUPLE {
            let parts = places.clone();
            self.step(Step::Known(Constraint::Opens { needed, container, parts, loc: value.loc }));
        }
        let mut rest = value;
        while let ValueKind::Compound(Functor::Cons, parts) = &rest.kind {
            self.demand(Ty::Inferred(places[0]), &parts[0], position);
            rest = &parts[1];
        }
        match (&rest.kind, container) {
            (ValueKind::Compound(Functor::Nil, _), _) => {}
            (_, Container::List) => self.demand(needed, rest, position),
            _ => {
                for (part, place) in rest.parts().zip(places) {
                    self.demand(Ty::Inferred(place), part, position);
                }
            }
        }
    }
}
