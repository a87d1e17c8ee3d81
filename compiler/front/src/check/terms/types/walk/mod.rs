//! Walking the rules once, to note each constructor, each flow of a value and each demand for a type.
//!
//! A *place* is a type that rustc is left to infer. A name is *doubtful* if it is imported but stands
//! in a feature, where it may be Rust or just a name.

mod constructors;
mod values;

use super::flow::{Flow, Form, NodeId, Source, SourceId};
use super::scope::{Name, Position, Scope, Step};
use crate::check::terms::clashes::clash;
use crate::check::terms::rules::CHOSEN_BY;
use ambigram_model::grammar::{
    CategoryId, Container, Feature, Functor, Literal, MEANING, PlaceId, Role, Rule, Symbol, Ty,
    TypeId, Typing, Value, ValueKind, value_of,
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
    /// The checks that declared types ask for, which are made first.
    pub declared_steps: Vec<Step>,
    pub other_steps: Vec<Step>,
    /// The sources that are written out in features.
    pub in_features: FastSet<SourceId>,
    /// The doubtful names that stand right in a field.
    pub in_fields: FastSet<Name>,
    /// The index of the resolution of each constructor that needs one, by where it stands.
    pub resolved: FastMap<Loc, u32>,
    /// The same indices, by the spelling of the constructor.
    resolutions: FastMap<String, u32>,
    /// The node of each feature, by the names of its category and of itself.
    slots: FastMap<(&'a str, &'a str), NodeId>,
    /// The node of each category's meaning.
    meanings: Vec<NodeId>,
    /// The node of each rule's meaning.
    rule_meanings: Vec<NodeId>,
    /// The indices of each category's rules.
    rules_of: Vec<Vec<usize>>,
    /// The nodes for the parts of the structures of one form in one holder.
    parts: FastMap<(NodeId, Form), Vec<NodeId>>,
    /// The place for the constructors in one holder, by the path of their type.
    places: FastMap<(Holder, String), PlaceId>,
    /// The index of each construction, by its place and its spelling.
    constructions: FastMap<(PlaceId, String), usize>,
    /// The variables of the rule at hand.
    variables: FastMap<&'a str, NodeId>,
    /// Those of them that name a daughter, each with the meanings of the rules that it can surely be.
    bound: FastMap<&'a str, Vec<NodeId>>,
    /// Whether the rule at hand is of a category with a type.
    is_declared: bool,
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
            declared_steps: Vec::new(),
            other_steps: Vec::new(),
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
        for (index, rule) in grammar.rules.iter().enumerate() {
            walk.rule(index, rule);
        }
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

    fn step(&mut self, step: Step) {
        let steps = if self.is_declared { &mut self.declared_steps } else { &mut self.other_steps };
        steps.push(step);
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
                    if let Some(ty) = self.scope.grammar.tokens[token.index()].ty {
                        self.add_written(node, ty);
                    }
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
            if let Some(name) = part.as_variable() {
                let variable = self.variable(name);
                self.flow.add(variable, Source::Neutral);
            }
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
            _ if is_neutral => {
                self.flow.add(node, Source::Neutral);
            }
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
}
