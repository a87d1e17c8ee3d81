//! Free daughters with features: one category, with a flag for each daughter that is past and a
//! slot for each variable that they share. So there is a rule for each daughter, and the chart finds
//! only those sets of them that the text has. `scattered` has the rules for a list whose items stand apart.

use super::scattered::Lists;
use super::{Optional, Spreader, replace};
use ambigram_format::order::PAST;
use ambigram_model::grammar::{
    CategoryId, Daughter, Feature, FreeRow, Functor, MEANING, Origin, Rule, RuleId, Symbol, Value,
};
use ambigram_model::source::Loc;

/// The slot in which the meaning of a daughter that is left out is bound.
const ABSENT_MEANING: &str = "$meaning";

fn add_variables<'v>(value: &'v Value, names: &mut Vec<&'v str>) {
    value.walk(&mut |part| {
        if let Some(name) = part.as_variable() {
            names.push(name);
        }
    });
}

/// A slot for each variable that one of the `free` daughters shares with anything else in `rule`.
fn shared_variables(rule: &Rule, free: &[Daughter]) -> Vec<Feature> {
    let mut everywhere = Vec::new();
    for value in rule.values() {
        add_variables(value, &mut everywhere);
    }
    let mut shared: Vec<Feature> = Vec::new();
    for daughter in free {
        let mut own = Vec::new();
        for feature in &daughter.features {
            // The meaning of a scattered list is passed on by `Lists`.
            if !daughter.is_scattered || feature.name.text != MEANING {
                add_variables(&feature.value, &mut own);
            }
        }
        for &name in &own {
            let count = |names: &[&str]| names.iter().filter(|other| **other == name).count();
            let is_known = shared.iter().any(|known| known.value.as_variable() == Some(name));
            if !is_known && count(&own) < count(&everywhere) {
                // A gap is handed on in a slot with the name of its variable.
                let slot = if name.starts_with("$/") { name.into() } else { format!("${name}") };
                shared.push(Feature::new(&slot, Value::variable(name, rule.loc)));
            }
        }
    }
    shared
}

/// The flags of so many free daughters, and then the `others`.
fn flags(
    count: usize,
    is_past: &dyn Fn(usize) -> Option<bool>,
    others: &[Feature],
    loc: Loc,
) -> Vec<Feature> {
    let mut features = Vec::new();
    for index in 0..count {
        features.push(flag(index, is_past(index), loc));
    }
    features.extend_from_slice(others);
    features
}

/// Whether a set of free daughters, which has a bit for each, has the one at `index`.
fn has(set: u32, index: usize) -> bool {
    set >> index & 1 != 0
}

/// The flag of the daughter at `index`. If it is not known, it is a variable.
pub(super) fn flag(index: usize, is_past: Option<bool>, loc: Loc) -> Feature {
    let name = format!("{PAST}{index}");
    let constant = |is_past| Functor::Named(if is_past { "$Past" } else { "$Ahead" }.into());
    let value = is_past.map_or_else(
        || Value::variable(&name, loc),
        |is_past| Value::compound(constant(is_past), Vec::new(), loc),
    );
    Feature::new(&name, value)
}

/// The chart packs phrases whatever they mean, so a meaning that may be left open needs another slot.
fn with_meaning_aside(features: &[Feature], flag: Feature) -> Vec<Feature> {
    let mut all = vec![flag];
    for feature in features {
        all.push(match feature.name.text.as_str() {
            MEANING => Feature::new(ABSENT_MEANING, feature.value.clone()),
            _ => feature.clone(),
        });
    }
    all
}

impl Spreader {
    /// A category whose slots are its own.
    fn add_sort(&mut self, name: String, loc: Loc) -> CategoryId {
        let id = self.add_category(name, loc);
        self.grammar.categories[id.index()].sort = Some(format!("$free{}", id.0));
        id
    }

    /// An empty daughter that is as `absent` makes the one at `index`, unless that is past.
    fn unless_past(&mut self, index: usize, daughter: &Daughter, absent: RuleId) -> Daughter {
        let loc = daughter.loc;
        let absent = self.grammar.rule(absent).clone();
        let mother = self.add_sort(String::new(), loc);
        let features = with_meaning_aside(&absent.features, flag(index, Some(false), loc));
        self.add_rule(Rule { mother, features, source: None, origin: Origin::None, ..absent });
        let features = vec![flag(index, Some(true), loc)];
        self.add_rule(Rule { features, ..Rule::new(mother, Vec::new(), loc) });
        let features = with_meaning_aside(&daughter.features, flag(index, None, loc));
        Daughter { features, ..Daughter::new(Symbol::Category(mother), loc) }
    }

    /// Replaces a `row` of `rule` by a left-recursive helper, with a rule for taking each daughter.
    pub(super) fn spread_by_flags(&mut self, rule: &mut Rule, row: &FreeRow) {
        let loc = rule.loc;
        let order = self.grammar.orders[row.order].clone();
        let free = &rule.daughters[row.daughters.clone()];
        let marks = row.marks_by_daughter(rule);
        let mut optionals = Vec::new();
        let mut names = Vec::new();
        let mut required = 0_u32;
        for (index, daughter) in free.iter().enumerate() {
            optionals.push(self.split_optional(daughter.symbol));
            names.push(self.grammar.show(daughter.symbol));
            required |= u32::from(optionals[index].is_none()) << index;
        }
        let helper = self.add_sort(format!("(#[free] {})", names.join(" ")), loc);
        self.grammar.categories[helper.index()].depends =
            self.grammar.category(rule.mother).depends;
        let lists = Lists::new(free, loc);
        let mut shared = shared_variables(rule, free);
        shared.append(&mut lists.passed_on());
        let state = |is_past: &dyn Fn(usize) -> Option<bool>| {
            let features = flags(free.len(), is_past, &shared, loc);
            Daughter { features, ..Daughter::new(Symbol::Category(helper), loc) }
        };

        // At the start no daughter is past, and at the end all the required ones are.
        let features = flags(free.len(), &|_| Some(false), &lists.at_start(), loc);
        let origin = Origin::Row(None);
        self.add_rule(Rule { features, origin, ..Rule::new(helper, Vec::new(), loc) });
        let mut daughters = vec![state(&|other| has(required, other).then_some(true))];
        lists.bind(&mut daughters[0]);
        for (index, daughter) in free.iter().enumerate() {
            let mut symbol = daughter.symbol;
            if let Some(Optional { present, absent }) = optionals[index] {
                daughters.push(self.unless_past(index, daughter, absent));
                let Some(present) = present else { continue };
                symbol = present;
            }
            // It can be taken once those that it needs are past, and none that must come after it.
            let needed = (order.before[index] & required) | (order.needs[index] & !required);
            let before = |other: usize| {
                if other == index || has(order.before[other], index) {
                    Some(false)
                } else {
                    has(needed, other).then_some(true)
                }
            };
            let after = |other: usize| if other == index { Some(true) } else { before(other) };
            let taken = Daughter { symbol, ..daughter.clone() };
            let mut step = Rule::new(helper, vec![state(&before), taken], loc);
            step.origin = Origin::Row(Some(index));
            step.features = state(&after).features;
            for &(side, mark) in &marks[index] {
                step.layout.push((1 + side, mark));
            }
            if daughter.is_scattered {
                self.add_item_steps(&step, index);
            } else {
                self.add_rule(step);
            }
        }
        // Two rows of one rule have flags of their own.
        for daughter in &mut daughters {
            for Feature { name, value } in &mut daughter.features {
                if name.text.starts_with(PAST) && value.as_variable().is_some() {
                    *value = Value::variable(format!("{}.{}", name.text, helper.0), loc);
                }
            }
        }
        rule.term_head = match rule.term_head {
            Some(head) if head >= row.daughters.end => {
                Some(head + daughters.len() - row.daughters.len())
            }
            Some(head) if head >= row.daughters.start => None,
            earlier => earlier,
        };
        replace(rule, row, daughters);
    }
}
