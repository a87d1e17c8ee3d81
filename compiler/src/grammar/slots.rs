//! Which features each category and structure has. Each gets a slot, and slot 0 is the meaning.

use super::{Feature, Functor, Grammar, MEANING, Rule, Symbol, Value, ValueKind};
use crate::sets::FastMap;
use crate::source::Loc;

/// The name of the structures that have none.
pub(crate) const NAMELESS: &str = "Features";

pub(crate) struct Slots {
    /// By the name of a category or structure.
    records: FastMap<String, Vec<String>>,
    /// By the name of a constructor with named fields.
    fields: FastMap<String, Vec<String>>,
}

fn add<'n>(
    map: &mut FastMap<String, Vec<String>>,
    key: &str,
    first: &[&str],
    names: impl Iterator<Item = &'n String>,
) {
    if !map.contains_key(key) {
        map.insert(key.into(), first.iter().map(|&name| name.into()).collect());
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
        let mut slots = Self { records: FastMap::default(), fields: FastMap::default() };
        for category in &grammar.categories {
            slots.add_record(category.sort(), &[]);
        }
        for rule in &grammar.rules {
            slots.add_record(grammar.category(rule.mother).sort(), &rule.features);
            rule.facts.iter().for_each(|fact| slots.add_value(fact));
            for daughter in &rule.daughters {
                match daughter.symbol {
                    Symbol::Category(category) => {
                        slots.add_record(grammar.category(category).sort(), &daughter.features)
                    }
                    Symbol::Token(_) => {
                        daughter.features.iter().for_each(|feature| slots.add_value(&feature.value))
                    }
                }
                daughter.gaps.iter().for_each(|gap| slots.add_value(gap));
            }
        }
        grammar.gaps.iter().for_each(|gap| slots.add_record(&gap.category.text, &gap.features));
        grammar.entries.iter().for_each(|entry| {
            slots.add_record(grammar.category(entry.category).sort(), &entry.features)
        });
        grammar.marker.iter().for_each(|marker| slots.add_value(&marker.value));
        slots
    }

    fn add_record(&mut self, name: &str, features: &[Feature]) {
        add(&mut self.records, name, &[MEANING], features.iter().map(|feature| &feature.name.text));
        for feature in features {
            self.add_value(&feature.value);
        }
    }

    fn add_value(&mut self, value: &Value) {
        match &value.kind {
            ValueKind::Record(name, features) => {
                self.add_record(name.as_ref().map_or(NAMELESS, |name| &name.text), features)
            }
            ValueKind::Shared(_, value) => self.add_value(value),
            ValueKind::Compound(functor, parts) => {
                if let Functor::Fields(name, fields) = functor {
                    add(&mut self.fields, name, &[], fields.iter());
                }
                parts.iter().for_each(|part| self.add_value(part));
            }
            _ => {}
        }
    }

    /// The slots of a category or structure.
    pub fn of(&self, name: &str) -> &[String] {
        self.records.get(name).map_or(&[], Vec::as_slice)
    }

    /// The fields of a constructor, in the order in which they were first written.
    pub fn fields(&self, name: &str) -> &[String] {
        self.fields.get(name).map_or(&[], Vec::as_slice)
    }
}

/// Makes a variable, named by `prefix` and the slot, stand for each of the `slots` in `features`.
/// It gives the features that have just those variables.
pub(crate) fn share_all(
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
    slots.iter().map(share).collect()
}

impl Rule {
    /// The values of the features of its mother and daughters, and its facts.
    pub(crate) fn values(&self) -> impl Iterator<Item = &Value> {
        self.features
            .iter()
            .chain(self.daughters.iter().flat_map(|daughter| &daughter.features))
            .map(|feature| &feature.value)
            .chain(&self.facts)
    }
}
