//! Counting what a run has tried, so that one which tries little does not pass unnoticed.

use crate::writer::{Grammar, all_forms};
use std::collections::BTreeMap;
use std::fmt;

#[derive(Default)]
pub struct Census {
    events: BTreeMap<String, usize>,
    /// How many grammars have each form. Only accepted ones count, unless the form is a mistake.
    forms: BTreeMap<&'static str, usize>,
}

impl Census {
    pub fn count(&mut self, event: &str) {
        *self.events.entry(event.into()).or_default() += 1;
    }

    pub fn count_forms(&mut self, forms: impl Iterator<Item = &'static str>) {
        forms.for_each(|form| *self.forms.entry(form).or_default() += 1);
    }

    /// Counts a grammar that `engine` parses, or that is refused.
    pub fn count_grammar(&mut self, grammar: &Grammar, engine: Option<&str>) {
        let Some(engine) = engine else {
            self.count("grammars refused");
            return self.count_forms(grammar.mistakes());
        };
        let kind = if grammar.is_typed { "typed" } else { "untyped" };
        self.count("grammars accepted");
        self.count(&format!("grammars accepted: {kind}, {engine}"));
        self.count_forms(grammar.forms.iter().copied());
    }

    pub fn add(&mut self, other: Self) {
        for (event, count) in other.events {
            *self.events.entry(event).or_default() += count;
        }
        for (form, count) in other.forms {
            *self.forms.entry(form).or_default() += count;
        }
    }

    pub fn of(&self, event: &str) -> usize {
        self.events.get(event).copied().unwrap_or(0)
    }

    pub fn missing_forms(&self) -> Vec<&'static str> {
        all_forms().filter(|form| !self.forms.contains_key(form)).collect()
    }
}

impl fmt::Display for Census {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Grammars with each form:")?;
        for form in all_forms() {
            writeln!(f, "{:8} {form}", self.forms.get(form).unwrap_or(&0))?;
        }
        writeln!(f, "In all:")?;
        self.events.iter().try_for_each(|(event, count)| writeln!(f, "{count:8} {event}"))
    }
}
