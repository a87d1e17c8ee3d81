//! The variables of a rule with features: which occur only once, and which a group or a repetition
//! shares with the rest of its rule.

use crate::check::checker::Checker;
use crate::read::survey::add_nested;
use crate::read::syntax::{Alternative, Daughter, Element, Meaning, Primary};
use ambigram_model::grammar::{Feature, Value};
use ambigram_model::sets::FastMap;
use ambigram_model::source::Loc;

/// One occurrence of a variable.
#[derive(Clone, PartialEq)]
struct Occurrence {
    name: String,
    loc: Loc,
    /// Whether it stands before the `:` of a daughter.
    names_daughter: bool,
}

fn add_use(name: &str, loc: Loc, found: &mut Vec<Occurrence>) {
    found.push(Occurrence { name: name.into(), loc, names_daughter: false });
}

fn add_of_value(value: &Value, found: &mut Vec<Occurrence>) {
    value.walk(&mut |part| {
        if let Some(name) = part.as_variable() {
            add_use(name, part.loc, found);
        }
    });
}

fn add_of_daughter(daughter: &Daughter, found: &mut Vec<Occurrence>) {
    // With a capital letter, the name is a constant that the daughter must mean.
    if let Some(name) = &daughter.name
        && !name.text.starts_with(char::is_uppercase)
    {
        let occurrence =
            Occurrence { name: name.text.clone(), loc: name.loc, names_daughter: true };
        // A head's variable is also the rule's meaning.
        if daughter.head {
            found.push(occurrence.clone());
        }
        found.push(occurrence);
    }
    for feature in &daughter.features {
        add_of_value(&feature.value, found);
    }
    for gap in &daughter.gaps {
        add_of_value(gap, found);
    }
    if let Primary::Variable(name) = &daughter.primary {
        add_use(&name.text, name.loc, found);
    }
}

/// Adds the occurrences in a rule itself, outside its groups.
fn add_own(rule: &Alternative, found: &mut Vec<Occurrence>) {
    for feature in &rule.features {
        add_of_value(&feature.value, found);
    }
    for fact in &rule.facts {
        add_of_value(fact, found);
    }
    if let Some(Meaning::Pattern(pattern)) = &rule.meaning {
        for &(name, loc) in &pattern.variables() {
            add_use(&name.text, loc, found);
        }
    }
    for element in &rule.elements {
        if let Element::Daughter(daughter) = element {
            add_of_daughter(daughter, found);
        }
    }
}

/// The occurrences in a rule and in its groups.
fn occurrences(rule: &Alternative) -> Vec<Occurrence> {
    let mut nested = Vec::new();
    add_nested(rule, &mut nested);
    let mut found = Vec::new();
    for inner in &nested {
        add_own(inner, &mut found);
    }
    found
}

fn count(occurrences: &[Occurrence], name: &str) -> usize {
    occurrences.iter().filter(|occurrence| occurrence.name == name).count()
}

/// The variables of a whole rule.
#[derive(Default)]
pub(super) struct RuleVariables {
    all: Vec<Occurrence>,
    /// Those outside all groups.
    outermost: Vec<Occurrence>,
}

impl RuleVariables {
    pub fn of(rule: &Alternative) -> Self {
        let mut outermost = Vec::new();
        add_own(rule, &mut outermost);
        Self { all: occurrences(rule), outermost }
    }

    /// The variables that a daughter shares with the rest of the rule, as features for its helpers.
    pub fn shared_with(&self, daughter: &Daughter) -> Vec<Feature> {
        let unnamed = Daughter { name: None, ..daughter.clone() };
        let inside = occurrences(&Alternative::of_daughter(Box::new(unnamed)));
        let mut shared: Vec<Feature> = Vec::new();
        for Occurrence { name, loc, .. } in &inside {
            // Two groups may each name a daughter alike, and mean nothing by it.
            let names_daughter =
                inside.iter().any(|other| other.name == *name && other.names_daughter);
            let is_local = names_daughter && count(&self.outermost, name) == 0;
            let occurs_outside = count(&inside, name) < count(&self.all, name);
            let is_new = shared.iter().all(|known| known.value.as_variable() != Some(name));
            if occurs_outside && !is_local && is_new {
                shared.push(Feature::new(&format!("${name}"), Value::variable(name, *loc)));
            }
        }
        shared
    }
}

impl Checker<'_> {
    /// Reports the variables that occur only once in their rule, which are likely to be misspelt.
    /// One on a left side that several `rules` share needs a partner in only one of them.
    pub(super) fn report_singletons(&mut self, rules: &[Alternative]) {
        let mut has_partner = FastMap::default();
        for rule in rules {
            if self.is_nltk(rule.loc) {
                continue;
            }
            let all = occurrences(rule);
            for Occurrence { name, loc, .. } in &all {
                *has_partner.entry((*loc, name.clone())).or_insert(false) |= count(&all, name) > 1;
            }
        }
        for ((loc, name), has_partner) in &has_partner.into_sorted() {
            if *has_partner || name.starts_with('_') {
                continue;
            }
            let mut letters = name.chars();
            let Some(first) = letters.next() else { continue };
            let constant = format!("{}{}", first.to_uppercase(), letters.as_str());
            self.error(*loc, format!("the variable `{name}` occurs only once in its rule"))
                .help(format!("write `{constant}` for a constant, or `_` for anything"));
        }
    }
}
