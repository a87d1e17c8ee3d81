//! Which features each category and structure has. Each gets a slot, and slot 0 is the meaning.

use super::{Feature, Functor, Grammar, MEANING, Naming, Rule, Symbol, Value, ValueKind};
use crate::sets::CollectVec;
use crate::sets::FastMap;
use crate::source::Loc;

/// The name of the structures that have none.
pub const NAMELESS: &str = "Features";

pub struct Slots {
    /// By the name of a category or structure.
    records: FastMap<String, Vec<String>>,
    /// By the name of a constructor with named fields.
    constructors: FastMap<String, Namesakes>,
}

/// The constructors that have one name, such as `Cmd::Move` and `Event::Move`. They are told apart
/// by their fields, each list in the order in which it was first written.
#[derive(Default)]
struct Namesakes {
    /// The lists that are known to be whole.
    whole: Vec<Vec<String>>,
    /// The lists in features, which may name only the fields that a rule cares about.
    partial: Vec<Vec<String>>,
}

fn has_all(fields: &[String], wanted: &[String]) -> bool {
    wanted.iter().all(|field| fields.contains(field))
}

impl Namesakes {
    fn add(&mut self, fields: &[String], is_whole: bool) {
        let lists = if is_whole { &mut self.whole } else { &mut self.partial };
        if !lists.iter().any(|known| known.len() == fields.len() && has_all(known, fields)) {
            lists.push(fields.to_vec());
        }
    }

    /// Makes one more constructor of the partial lists that belong to no whole one.
    fn close(&mut self) {
        let mut rest = Vec::new();
        let is_stray = |fields: &&Vec<String>| !self.whole.iter().any(|it| has_all(it, fields));
        let mut strays = self.partial.iter().filter(is_stray).peekable();
        if strays.peek().is_some() {
            for field in strays.flatten() {
                rest.extend((!rest.contains(field)).then(|| field.clone()));
            }
            self.whole.push(rest);
        }
    }
}

fn add<'n>(
    map: &mut FastMap<String, Vec<String>>,
    key: &str,
    names: impl Iterator<Item = &'n String>,
) {
    if !map.contains_key(key) {
        map.insert(key.into(), vec![MEANING.into()]);
    }
    let Some(known) = map.get_mut(key) else { return };
    // Features mostly come in one order, so each is looked for from where the last was found.
    let mut from = 0;
    for name in names {
        let found = known[from..].iter().position(|known| known == name).map(|index| from + index);
        from = 1 + found
            .or_else(|| known[..from].iter().position(|known| known == name))
            .unwrap_or_else(|| {
                known.push(name.clone());
                known.len() - 1
            });
    }
}

impl Slots {
    pub fn new(grammar: &Grammar) -> Self {
        let mut slots = Self { records: FastMap::default(), constructors: FastMap::default() };
        for category in &grammar.categories {
            slots.add_record(category.sort(), &[]);
        }
        for rule in &grammar.rules {
            slots.add_record(grammar.category(rule.mother).sort(), &rule.features);
            rule.facts.iter().for_each(|fact| slots.add_value(fact, true));
            for daughter in &rule.daughters {
                match daughter.symbol {
                    Symbol::Category(category) => {
                        slots.add_record(grammar.category(category).sort(), &daughter.features)
                    }
                    Symbol::Token(_) => daughter
                        .features
                        .iter()
                        .for_each(|feature| slots.add_value(&feature.value, false)),
                }
                daughter.gaps.iter().for_each(|gap| slots.add_value(gap, false));
            }
        }
        grammar.gaps.iter().for_each(|gap| slots.add_record(&gap.category.text, &gap.features));
        grammar.entries.iter().for_each(|entry| {
            slots.add_record(grammar.category(entry.category).sort(), &entry.features)
        });
        grammar.marker.iter().for_each(|marker| slots.add_value(&marker.value, false));
        slots.constructors.values_mut().for_each(Namesakes::close);
        slots
    }

    fn add_record(&mut self, name: &str, features: &[Feature]) {
        add(&mut self.records, name, features.iter().map(|feature| &feature.name.text));
        for feature in features {
            self.add_value(&feature.value, false);
        }
    }

    fn add_value(&mut self, value: &Value, is_fact: bool) {
        match &value.kind {
            ValueKind::Record(name, features) => {
                self.add_record(name.as_ref().map_or(NAMELESS, |name| &name.text), features)
            }
            ValueKind::Shared(_, value) => self.add_value(value, is_fact),
            ValueKind::Compound(functor, parts) => {
                if let Functor::Fields(name, fields) = functor {
                    let is_whole = is_fact || value.naming != Naming::Loose;
                    self.constructors.entry(name.clone()).or_default().add(fields, is_whole);
                }
                parts.iter().for_each(|part| self.add_value(part, is_fact));
            }
            _ => {}
        }
    }

    /// The slots of a category or structure.
    pub fn of(&self, name: &str) -> &[String] {
        self.records.get(name).map_or(&[], Vec::as_slice)
    }

    /// The constructor that a `name` with the `written` fields is: its index among those with that
    /// name, and all its fields. It is the one with the fewest others.
    pub fn constructor(&self, name: &str, written: &[String]) -> (usize, &[String]) {
        let lists = self.constructors.get(name).into_iter().flat_map(|own| &own.whole);
        let fitting = lists.map(Vec::as_slice).enumerate().filter(|own| has_all(own.1, written));
        fitting.min_by_key(|own| own.1.len()).unwrap_or_default()
    }
}

/// Makes a variable, named by `prefix` and the slot, stand for each of the `slots` in `features`.
/// It gives the features that have just those variables.
pub fn share_all(
    features: &mut Vec<Feature>,
    slots: &[String],
    prefix: &str,
    loc: Loc,
) -> Vec<Feature> {
    let share = |slot: &String| {
        let variable = format!("{prefix}{slot}");
        let bare = Feature::new(slot, Value::variable(&variable, loc));
        match features.iter_mut().find(|feature| feature.name.text == *slot) {
            Some(feature) => {
                feature.value =
                    Value::new(ValueKind::Shared(variable, Box::new(feature.value.clone())), loc)
            }
            None => features.push(bare.clone()),
        }
        bare
    };
    slots.iter().map(share).collect_vec()
}

impl Rule {
    /// The values of the features of its mother and daughters, and its facts.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.features
            .iter()
            .chain(self.daughters.iter().flat_map(|daughter| &daughter.features))
            .map(|feature| &feature.value)
            .chain(&self.facts)
    }
}
