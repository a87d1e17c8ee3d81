//! Which features each category and structure has. Each gets a slot, and slot 0 is the meaning.

use super::{Feature, Functor, Grammar, MEANING, Naming, Symbol, Value, ValueKind};
use crate::sets::FastMap;
use crate::source::Loc;

/// The name of the structures that have none.
pub const NAMELESS: &str = "Features";

/// The order of the features of each category, structure and constructor.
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
        let mut has_strays = false;
        for fields in &self.partial {
            if self.whole.iter().any(|whole| has_all(whole, fields)) {
                continue;
            }
            has_strays = true;
            for field in fields {
                if !rest.contains(field) {
                    rest.push(field.clone());
                }
            }
        }
        if has_strays {
            self.whole.push(rest);
        }
    }
}

fn add_missing_slots(slots: &mut Vec<String>, features: &[Feature]) {
    // Features mostly come in one order, so each is looked for from where the last was found.
    let mut from = 0;
    for feature in features {
        let name = &feature.name.text;
        let place = (from..slots.len()).chain(0..from).find(|&place| slots[place] == *name);
        if place.is_none() {
            slots.push(name.clone());
        }
        from = place.unwrap_or(slots.len() - 1) + 1;
    }
}

impl Slots {
    /// Gathers the features from all the places where they are written.
    pub fn new(grammar: &Grammar) -> Self {
        let mut slots = Self { records: FastMap::default(), constructors: FastMap::default() };
        for category in &grammar.categories {
            slots.add_record(category.sort(), &[]);
        }
        for rule in &grammar.rules {
            slots.add_record(grammar.category(rule.mother).sort(), &rule.features);
            for fact in &rule.facts {
                slots.add_value(fact, true);
            }
            for daughter in &rule.daughters {
                match daughter.symbol {
                    Symbol::Category(category) => {
                        slots.add_record(grammar.category(category).sort(), &daughter.features)
                    }
                    Symbol::Token(_) => {
                        for feature in &daughter.features {
                            slots.add_value(&feature.value, false);
                        }
                    }
                }
                for gap in &daughter.gaps {
                    slots.add_value(gap, false);
                }
            }
        }
        for gap in &grammar.gaps {
            slots.add_record(&gap.category.text, &gap.features);
        }
        for entry in &grammar.entries {
            slots.add_record(grammar.category(entry.category).sort(), &entry.features);
        }
        if let Some(marker) = &grammar.marker {
            slots.add_value(&marker.value, false);
        }
        for namesakes in slots.constructors.values_mut() {
            namesakes.close();
        }
        slots
    }

    fn add_record(&mut self, name: &str, features: &[Feature]) {
        if !self.records.contains_key(name) {
            self.records.insert(name.into(), vec![MEANING.into()]);
        }
        if let Some(slots) = self.records.get_mut(name) {
            add_missing_slots(slots, features);
        }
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
                for part in parts {
                    self.add_value(part, is_fact);
                }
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
        let Some(namesakes) = self.constructors.get(name) else { return (0, &[]) };
        let mut best: Option<(usize, &[String])> = None;
        for (index, fields) in namesakes.whole.iter().enumerate() {
            if has_all(fields, written) && best.is_none_or(|(_, known)| fields.len() < known.len())
            {
                best = Some((index, fields));
            }
        }
        best.unwrap_or_default()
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
    let mut shared = Vec::new();
    for slot in slots {
        let variable = format!("{prefix}{slot}");
        let bare = Feature::new(slot, Value::variable(&variable, loc));
        match features.iter_mut().find(|feature| feature.name.text == *slot) {
            Some(feature) => {
                feature.value =
                    Value::new(ValueKind::Shared(variable, Box::new(feature.value.clone())), loc)
            }
            None => features.push(bare.clone()),
        }
        shared.push(bare);
    }
    shared
}
