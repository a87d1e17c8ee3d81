//! Walking the rules once, to note each constructor, each flow of a value and each demand for a type.

use super::flow::{Flow, Form, NodeId, Source, SourceId};
use super::imports::Referent;
use super::scope::{Demand, LARGEST_TUPLE, Name, Position, Scope, Step};
use crate::check::terms::clashes::clash;
use crate::check::terms::rules::CHOSEN_BY;
use ambigram_model::grammar::{
    CategoryId, Constraint, Construction, Container, Feature, Functor, Literal, MEANING, PlaceId,
    Resolution, Role, Rule, Shape, Symbol, Ty, TypeId, Typing, Value, ValueKind, value_of,
};
use ambigram_model::sets::{CollectVec, FastMap, FastSet};
use ambigram_model::source::Loc;

/// What a constructor is put in. Those of one enum in one holder share a place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Node(NodeId),
    Needed(Ty),
    Fact,
}

pub(super) struct Walk<'a> {
    scope: &'a Scope<'a>,
    /// The doubtful names that are taken as Rust.
    promoted: &'a FastSet<Name>,
    pub flow: Flow,
    pub typing: Typing,
    /// The checks that declared types ask for, and then the others.
    pub steps: [Vec<Step>; 2],
    /// The sources that are written out in features.
    pub in_features: FastSet<SourceId>,
    /// The doubtful names that stand right in a field.
    pub in_fields: FastSet<Name>,
    /// The index of the resolution of each constructor that needs one, by where it stands.
    pub resolved: FastMap<Loc, u32>,
    resolutions: FastMap<String, u32>,
    slots: FastMap<(&'a str, &'a str), NodeId>,
    /// The node of each category's meaning and of each rule's, and the rules of each category.
    meanings: Vec<NodeId>,
    rule_meanings: Vec<NodeId>,
    rules_of: Vec<Vec<usize>>,
    parts: FastMap<(NodeId, Form), Vec<NodeId>>,
    places: FastMap<(Holder, String), PlaceId>,
    constructions: FastMap<(PlaceId, String), usize>,
    /// Of the rule at hand: its variables, those that name a daughter, and whether it is of a
    /// category with a type.
    variables: FastMap<&'a str, NodeId>,
    bound: FastMap<&'a str, Vec<NodeId>>,
    is_declared: bool,
}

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

fn has_variables(features: &[Feature]) -> bool {
    let mut found = false;
    for feature in features.iter().filter(|feature| feature.name.text != MEANING) {
        feature.value.walk(&mut |part| found |= part.as_variable().is_some());
    }
    found
}

impl<'a> Walk<'a> {
    pub fn new(scope: &'a Scope<'a>, promoted: &'a FastSet<Name>) -> Self {
        let grammar = scope.grammar;
        let mut flow = Flow::default();
        let mut rules_of = vec![Vec::new(); grammar.categories.len()];
        for (index, rule) in grammar.rules.iter().enumerate() {
            rules_of[rule.mother.index()].push(index);
        }
        let mut walk = Self {
            scope,
            promoted,
            meanings: grammar.categories.iter().map(|_| flow.node()).collect_vec(),
            rule_meanings: grammar.rules.iter().map(|_| flow.node()).collect_vec(),
            flow,
            rules_of,
            typing: Typing::default(),
            steps: Default::default(),
            in_features: FastSet::default(),
            in_fields: FastSet::default(),
            resolved: FastMap::default(),
            resolutions: FastMap::default(),
            slots: FastMap::default(),
            parts: FastMap::default(),
            places: FastMap::default(),
            constructions: FastMap::default(),
            variables: FastMap::default(),
            bound: FastMap::default(),
            is_declared: false,
        };
        for category in grammar.category_ids() {
            if let Some(ty) = walk.declared(category) {
                walk.add_written(walk.meanings[category.index()], ty);
            }
        }
        grammar.rules.iter().enumerate().for_each(|(index, rule)| walk.rule(index, rule));
        for gap in &scope.gaps {
            walk.variables.clear();
            walk.bound.clear();
            walk.features(&gap.category.text, &gap.features);
        }
        walk.flow.spread();
        walk
    }

    fn declared(&self, category: CategoryId) -> Option<TypeId> {
        self.scope.grammar.category(category).ty.filter(|&ty| !self.scope.types.is_unit(ty))
    }

    pub fn place(&mut self) -> PlaceId {
        self.typing.places += 1;
        PlaceId::new(self.typing.places - 1)
    }

    fn variable(&mut self, name: &'a str) -> NodeId {
        *self.variables.entry(name).or_insert_with(|| self.flow.node())
    }

    /// Adds the values of a written type to a node, taken apart as far as its spelling allows.
    fn add_written(&mut self, node: NodeId, ty: TypeId) {
        let types = self.scope.types;
        let inside = |wrapper| types.inside(ty, wrapper);
        if let Some(target) = ["Box", "Rc", "Arc"].into_iter().find_map(inside) {
            return self.add_written(node, target);
        }
        let list = inside("Vec").map(|item| (Container::List, item));
        let source = match list.or(inside("Option").map(|inner| (Container::Optional, inner))) {
            Some((container, inner)) => {
                let part = self.flow.node();
                self.add_written(part, inner);
                Source::Structure(Form::Container(container), vec![part])
            }
            None => Source::Typed(Ty::Written(ty)),
        };
        self.flow.add(node, source);
    }

    fn rule(&mut self, index: usize, rule: &'a Rule) {
        let grammar = self.scope.grammar;
        self.variables.clear();
        self.bound.clear();
        self.is_declared = self.declared(rule.mother).is_some();
        self.bind_variables(rule);
        if let Some(meaning) = value_of(&rule.features, MEANING) {
            self.meaning(index, rule, meaning);
        }
        self.features(&grammar.category(rule.mother).name.text, &rule.features);
        for daughter in &rule.daughters {
            if let Symbol::Category(category) = daughter.symbol {
                self.category(category, &daughter.features);
            }
            for gap in &daughter.gaps {
                self.record(gap);
            }
        }
        for fact in &rule.facts {
            self.construct(fact, Holder::Fact, Position::Fact);
        }
    }

    /// Gives each variable that names a daughter, or a category in a feature, the meanings of that.
    fn bind_variables(&mut self, rule: &'a Rule) {
        let mut phrases = rule
            .daughters
            .iter()
            .map(|daughter| (daughter.symbol, &daughter.features))
            .collect_vec();
        for value in rule.values().chain(rule.daughters.iter().flat_map(|daughter| &daughter.gaps))
        {
            value.walk(&mut |part| {
                if let ValueKind::Record(Some(name), features) = &part.kind {
                    phrases.extend(self.scope.names.get(&name.text).map(|&it| (it, features)));
                }
            });
        }
        for (position, (symbol, features)) in phrases.into_iter().enumerate() {
            let Some(meaning) = value_of(features, MEANING) else { continue };
            let Some(name) = meaning.as_variable() else { continue };
            // A filler gives its meaning to the gap, which needs one of its category's type.
            if position >= rule.daughters.len()
                && self.bound.contains_key(name)
                && let Some(ty) = symbol.category().and_then(|category| self.declared(category))
            {
                self.demand(Ty::Written(ty), meaning, Position::Meaning);
                continue;
            }
            let node = self.variable(name);
            let mut certain = Vec::new();
            match symbol {
                _ if value_of(features, CHOSEN_BY).is_some() => {
                    self.flow.add(node, Source::Opaque);
                }
                Symbol::Token(token) => {
                    let ty = self.scope.grammar.tokens[token.index()].ty;
                    ty.into_iter().for_each(|ty| self.add_written(node, ty));
                }
                Symbol::Category(category) if self.declared(category).is_some() => {
                    self.flow.link(self.meanings[category.index()], node);
                }
                Symbol::Category(category) => {
                    let rules = self.matching_rules(category, features);
                    if rules.len() == self.rules_of[category.index()].len() {
                        self.flow.link(self.meanings[category.index()], node);
                    } else {
                        for &from in &rules {
                            self.flow.link(from, node);
                        }
                    }
                    // With no variable to narrow them further, each of those rules can stand here.
                    if position < rule.daughters.len() && !has_variables(features) {
                        certain = rules;
                    }
                }
            }
            self.flow.add(node, Source::Neutral);
            self.bound.entry(name).or_default().extend(certain);
        }
    }

    /// The meanings of the rules of `category` that the constants in `features` allow.
    fn matching_rules(&self, category: CategoryId, features: &[Feature]) -> Vec<NodeId> {
        let rules = self.rules_of[category.index()].iter().copied();
        let allowed =
            |&rule: &usize| clash(features, &self.scope.grammar.rules[rule].features).is_none();
        rules.filter(allowed).map(|rule| self.rule_meanings[rule]).collect_vec()
    }

    fn meaning(&mut self, index: usize, rule: &'a Rule, meaning: &'a Value) {
        let grammar = self.scope.grammar;
        let node = self.rule_meanings[index];
        let role = grammar.category(rule.mother).role;
        let is_implied = meaning.loc == rule.loc;
        let is_unit =
            matches!(&meaning.kind, ValueKind::Compound(Functor::Tuple, parts) if parts.is_empty());
        // A rule without a meaning is harmless if features keep it from where a meaning is needed.
        let is_always_used = || {
            rule.features.len() == 1 && grammar.entries.iter().any(|it| it.category == rule.mother)
        };
        let is_neutral = is_implied && is_unit && role == Role::Named;
        meaning.walk(&mut |part| {
            // Such a variable may get its value from above, so it is no index.
            let variable = part.as_variable().map(|name| self.variable(name));
            variable.into_iter().for_each(|variable| _ = self.flow.add(variable, Source::Neutral));
        });
        if let Some(ty) = self.declared(rule.mother) {
            if !is_neutral || is_always_used() {
                self.demand(Ty::Written(ty), meaning, Position::Meaning);
            }
            return;
        }
        let whole = self.meanings[rule.mother.index()];
        self.flow.link(node, whole);
        match meaning.kind {
            _ if is_neutral => _ = self.flow.add(node, Source::Neutral),
            ValueKind::Literal(Literal::Truth(_)) if role == Role::Optional => {
                self.flow.add(node, Source::Presence(rule.mother));
            }
            _ => self.put(meaning, node, whole, Position::Meaning),
        }
    }

    /// Walks the features of a daughter, or of a category in a feature.
    fn category(&mut self, category: CategoryId, features: &'a [Feature]) {
        self.features(&self.scope.grammar.category(category).name.text, features);
        let meaning = value_of(features, MEANING).filter(|value| value.as_variable().is_none());
        let whole = self.meanings[category.index()];
        match (meaning, self.declared(category)) {
            (Some(meaning), Some(ty)) => self.demand(Ty::Written(ty), meaning, Position::Feature),
            (Some(meaning), None) => self.put(meaning, whole, whole, Position::Feature),
            (None, _) => {}
        }
    }

    fn record(&mut self, value: &'a Value) {
        let ValueKind::Record(name, features) = &value.kind else { return };
        match name.as_ref().and_then(|name| self.scope.names.get(&name.text)?.category()) {
            Some(category) => self.category(category, features),
            None => self.features("", features),
        }
    }

    fn features(&mut self, category: &'a str, features: &'a [Feature]) {
        for Feature { name, value } in features.iter().filter(|it| it.name.text != MEANING) {
            let slot =
                *self.slots.entry((category, &name.text)).or_insert_with(|| self.flow.node());
            // The values of a declared feature are bits in a set, known by their names alone.
            if value.as_variable().is_none() && self.scope.declared_features.contains(&name.text) {
                self.flow.add(slot, Source::Opaque);
            } else {
                self.put(value, slot, slot, Position::Feature);
            }
        }
    }

    /// Lets a value flow into `node`. Its constructors and parts are shared with all in `holder`.
    fn put(&mut self, value: &'a Value, node: NodeId, holder: NodeId, position: Position) {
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
                    None => self.put_structure(functor, parts, [node, holder], position),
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
        [node, holder]: [NodeId; 2],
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
        for (index, &part) in nodes.iter().enumerate().filter(|_| is_new) {
            if position == Position::Feature {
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

    fn step(&mut self, step: Step) {
        self.steps[usize::from(!self.is_declared)].push(step);
    }

    /// Notes that a value stands where a type is needed.
    fn demand(&mut self, needed: Ty, value: &'a Value, position: Position) {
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

    /// Notes a constant or constructor and the demands of its fields, if it is Rust. It gives the
    /// place that has its type.
    fn construct(
        &mut self,
        value: &'a Value,
        holder: Holder,
        position: Position,
    ) -> Option<PlaceId> {
        let shape = self.scope.shape(value, position == Position::Fact, self.promoted)?;
        let (Shape::Constant(path) | Shape::Positional(path) | Shape::Named(path, _)) = &shape
        else {
            return None;
        };
        let ValueKind::Compound(functor, parts) = &value.kind else { return None };
        let is_constant = matches!(shape, Shape::Constant(_));
        let referent = self.scope.imports.referent(path, !is_constant);
        let written = path.segments.join("::");
        let owner = match &referent {
            Referent::Variant { owner: Some(owner) } | Referent::Renamed { owner, .. } => owner,
            _ => &written,
        };

        let fresh = PlaceId::new(self.typing.places);
        let place = *self.places.entry((holder, owner.clone())).or_insert(fresh);
        if place == fresh {
            self.place();
            if let Holder::Needed(needed) = holder {
                let given = Ty::Inferred(place);
                self.step(Step::Known(Constraint::Fits { needed, given, loc: value.loc }));
            }
        }

        let spelling = format!("{written} {functor:?} {}", parts.len());
        let fresh = self.typing.constructions.len();
        let index = *self.constructions.entry((place, spelling.clone())).or_insert(fresh);
        if index == fresh {
            let fields = parts.iter().map(|part| (self.place(), part.loc)).collect_vec();
            let is_variant =
                path.segments.len() > 1 && matches!(referent, Referent::Variant { .. });
            let shape = shape.clone();
            let loc = value.loc;
            self.typing.constructions.push(Construction { place, shape, fields, is_variant, loc });
        }
        self.typing.covered.push(value.loc);

        let resolution = match referent {
            // The term of `Name {}` is a constant, like that of `Name`.
            Referent::Variant { .. }
                if matches!(functor, Functor::Fields(..)) && parts.is_empty() =>
            {
                Some(Resolution::Renamed(path.name().into()))
            }
            Referent::Variant { .. } => None,
            Referent::Renamed { name, .. } => Some(Resolution::Renamed(name)),
            Referent::Unknown => Some(Resolution::Construction(index)),
        };
        if let Some(resolution) = resolution {
            let fresh = self.typing.resolutions.len() as u32;
            let number = *self.resolutions.entry(spelling).or_insert(fresh);
            self.typing.resolutions.extend((number == fresh).then_some(resolution));
            self.resolved.insert(value.loc, number);
        }

        for (part, (field, _)) in parts.iter().zip(self.typing.constructions[index].fields.clone())
        {
            self.demand(Ty::Inferred(field), part, position);
        }
        Some(place)
    }
}
