//! Scattered lists with features: the helper of a row takes one item at a time.
//!
//! The rules of a list are right-recursive, and so are the moves of an automaton, whose state the
//! list's flag holds. Its meaning is a difference list. The whole is the helper's own meaning, which
//! the chart hides, and a slot has its open tail.

use super::Spreader;
use super::flags::flag;
use ambigram_model::grammar::{
    CategoryId, Daughter, Feature, Functor, MEANING, Role, Rule, Value, ValueKind, value_of,
};
use ambigram_model::sets::{CollectVec, MergeSort};
use ambigram_model::source::Loc;

/// The scattered lists of a row whose meanings are used, each with its index and its meaning.
pub(super) struct Lists {
    meanings: Vec<(usize, Value)>,
    loc: Loc,
}

/// The slot for the items of the list at `index` that are still to come.
fn tail(index: usize) -> String {
    format!("$tail{index}")
}

/// Gives a feature another value, if it is there.
fn set(features: &mut [Feature], name: &str, value: Value) {
    if let Some(feature) = features.iter_mut().find(|feature| feature.name.text == name) {
        feature.value = value;
    }
}

impl Lists {
    pub fn new(free: &[Daughter], loc: Loc) -> Self {
        let mut meanings = Vec::new();
        for (index, daughter) in free.iter().enumerate() {
            if daughter.is_scattered
                && let Some(meaning) = value_of(&daughter.features, MEANING)
            {
                meanings.push((index, meaning.clone()));
            }
        }
        Self { meanings, loc }
    }

    fn tails(&self) -> Vec<Feature> {
        let mut tails = Vec::new();
        for &(index, _) in &self.meanings {
            tails.push(Feature::new(&tail(index), Value::variable(tail(index), self.loc)));
        }
        tails
    }

    /// The helper's meaning, given that of each list. It has none if there is no list.
    fn whole(&self, mut lists: Vec<Value>) -> Option<Feature> {
        let whole = match lists.len() {
            0 | 1 => lists.pop()?,
            _ => Value::compound(Functor::Tuple, lists, self.loc),
        };
        Some(Feature::new(MEANING, whole))
    }

    /// The features of the helper before any daughter: each list is all tail.
    pub fn at_start(&self) -> Vec<Feature> {
        let mut features = self.tails();
        let lists = features.iter().map(|tail| tail.value.clone()).collect_vec();
        if let Some(whole) = self.whole(lists) {
            features.push(whole);
        }
        features
    }

    /// The features that the helper passes on from one daughter to the next.
    pub fn passed_on(&self) -> Vec<Feature> {
        let mut features = self.tails();
        if !features.is_empty() {
            features.push(Feature::new(MEANING, Value::variable("$lists", self.loc)));
        }
        features
    }

    /// Gives the lists to their rule, of which `helper` is a daughter.
    pub fn bind(&self, helper: &mut Daughter) {
        let passed_on = self.passed_on();
        helper.features.retain(|own| value_of(&passed_on, &own.name.text).is_none());
        let lists = self.meanings.iter().map(|(_, meaning)| meaning.clone()).collect_vec();
        if let Some(whole) = self.whole(lists) {
            helper.features.push(whole);
        }
    }
}

impl Spreader {
    /// Adds the rules that take one item, for a `step` that would take the whole list at `index`.
    pub(super) fn add_item_steps(&mut self, step: &Rule, index: usize) {
        let Some(list) = step.daughters[1].symbol.category() else { return };
        let mut first = step.clone();
        let mut start = list;
        if self.grammar.category(list).role != Role::List {
            // It is an `x*` that is there, whose rule has an `x+`.
            let Some(present) = self.rules_of(list).pop() else { return };
            let Some(inner) = present.daughters[0].symbol.category() else { return };
            first.absorb_weight(&present);
            start = inner;
        }
        // The lists that the rest may be. Gaps make several of one.
        let mut rests = Vec::new();
        self.add_moves(&first, index, start, &mut rests);
        let mut done = 0;
        while let Some(&rest) = rests.get(done) {
            let mut next = step.clone();
            let Feature { name, value } = state(index, rest, step.loc);
            set(&mut next.daughters[0].features, &name.text, value);
            self.add_moves(&next, index, rest, &mut rests);
            done += 1;
        }
    }

    /// Adds a form of `step` for each rule of `list`, and notes the `rests` that they lead to.
    fn add_moves(
        &mut self,
        step: &Rule,
        index: usize,
        list: CategoryId,
        rests: &mut Vec<CategoryId>,
    ) {
        for mut rule in self.rules_of(list) {
            set_meanings_apart(&mut rule);
            let meaning = |features: &[Feature]| {
                value_of(features, MEANING).cloned().unwrap_or(Value::new(ValueKind::Any, step.loc))
            };
            let mut form = step.clone();
            form.absorb_weight(&rule);
            form.daughters[1] = rule.daughters[0].clone();
            // The marks round the item go with it.
            for &(boundary, mark) in &rule.layout {
                if boundary < 2 && !mark.is_order() {
                    form.layout.push((1 + boundary, mark));
                }
            }
            form.layout.merge_sort_by_key(|&(boundary, _)| boundary);
            set(&mut form.daughters[0].features, &tail(index), meaning(&rule.features));
            let rest = rule.daughters.get(1);
            set(&mut form.features, &tail(index), meaning(rest.map_or(&[], |rest| &rest.features)));
            if let Some(rest) = rest.and_then(|rest| rest.symbol.category()) {
                let Feature { name, value } = state(index, rest, step.loc);
                set(&mut form.features, &name.text, value);
                if !rests.contains(&rest) {
                    rests.push(rest);
                }
            }
            self.add_rule(form);
        }
    }
}

/// The flag of the list at `index` while its `rest` is still to come.
fn state(index: usize, rest: CategoryId, loc: Loc) -> Feature {
    let value = Value::compound(Functor::Named(format!("$Awaits{}", rest.0)), Vec::new(), loc);
    Feature { value, ..flag(index, None, loc) }
}

/// Renames the variables for the meanings of a list's daughters, which the row's rule may also use.
fn set_meanings_apart(rule: &mut Rule) {
    for position in 0..rule.daughters.len() {
        let features = &mut rule.daughters[position].features;
        let Some(old) = value_of(features, MEANING).and_then(Value::as_variable).map(String::from)
        else {
            continue;
        };
        let new = Value::variable(format!("$item{position}"), rule.loc);
        set(features, MEANING, new.clone());
        for feature in &mut rule.features {
            feature.value.replace(&old, &new);
        }
    }
}
