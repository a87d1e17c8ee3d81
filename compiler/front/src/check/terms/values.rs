//! Values and daughters that cannot be right. NLTK's files are taken as NLTK takes them.

use super::clashes::{clash, constants};
use super::rules::CHOSEN_BY;
use crate::check::checker::Checker;
use crate::read::syntax::Features;
use ambigram_model::diagnostic::listed;
use ambigram_model::grammar::{Feature, MEANING, Rule, Symbol, Value, ValueKind, value_of};
use ambigram_model::sets::{FastMap, MergeSort};
use ambigram_model::source::{Loc, Name};

/// The values that each `feature` line allows, by the name of the feature.
type Declared = FastMap<String, Vec<Name>>;

/// The rules of each category, by its name.
type RulesByName<'r> = FastMap<String, Vec<&'r Rule>>;

/// A set of features in a rule.
struct Record<'r> {
    /// Its category, if it is that of a term such as `np[num: Sg]`.
    category: Option<&'r Name>,
    features: &'r [Feature],
}

/// The features of a rule's mother and daughters, and then those of the terms in it.
fn records(rule: &Rule) -> Vec<Record<'_>> {
    let mut records = vec![Record { category: None, features: &rule.features }];
    for daughter in &rule.daughters {
        records.push(Record { category: None, features: &daughter.features });
    }
    for index in 0..records.len() {
        for feature in records[index].features {
            add_records(&feature.value, &mut records);
        }
    }
    for daughter in &rule.daughters {
        for gap in &daughter.gaps {
            add_records(gap, &mut records);
        }
    }
    for fact in &rule.facts {
        add_records(fact, &mut records);
    }
    records
}

fn add_records<'r>(value: &'r Value, records: &mut Vec<Record<'r>>) {
    value.walk(&mut |part| {
        if let ValueKind::Record(name, features) = &part.kind {
            records.push(Record { category: name.as_ref(), features });
        }
    });
}

/// Whether a feature was written by the user, and not made by checking.
fn is_written(name: &str) -> bool {
    name != MEANING && name != CHOSEN_BY && !name.starts_with('$')
}

impl Checker<'_> {
    pub(super) fn check_values(&mut self) {
        let declared = self.declare_features();
        // The checks may add stand-ins to the grammar while they look at its rules.
        let rules = std::mem::take(&mut self.grammar.rules);
        if !rules.iter().all(|rule| self.is_nltk(rule.loc)) {
            self.check_rule_values(&rules, &declared);
            self.warn_of_lone_features(&rules, &declared);
        }
        self.check_gaps_filled(&rules);
        self.grammar.rules = rules;
    }

    fn declare_features(&mut self) -> Declared {
        let mut declared = Declared::default();
        for declaration in std::mem::take(&mut self.declarations) {
            match declaration {
                Features::Values(name, _) if declared.contains_key(&name.text) => {
                    self.error(name.loc, format!("the feature `{}` is declared twice", name.text));
                }
                Features::Values(name, values) => {
                    declared.insert(name.text, values);
                }
                Features::Gap(gap) => self.declare_gap(gap),
                Features::Islands(names) => {
                    for name in &names {
                        if self.is_category(name) {
                            self.grammar.islands.push(name.text.clone());
                        }
                    }
                }
                Features::Dependent(categories, marks) => {
                    self.declare_dependent(&categories, marks)
                }
            }
        }
        declared
    }

    fn declare_dependent(&mut self, categories: &[Value], marks: Vec<Feature>) {
        for value in categories {
            if let ValueKind::Record(Some(name), _) = &value.kind
                && self.is_category(name)
                && let Symbol::Category(category) = self.names[&name.text]
            {
                self.grammar.categories[category.index()].depends = true;
            }
        }
        for mark in marks {
            if let Some(first) = self.grammar.marker.replace(mark) {
                self.error(
                    first.name.loc,
                    "only one feature can mark the categories that are dependent",
                );
            }
        }
    }

    fn check_rule_values(&mut self, rules: &[Rule], declared: &Declared) {
        let mut by_name = RulesByName::default();
        for rule in rules {
            let name = self.grammar.category(rule.mother).name.text.clone();
            by_name.entry(name).or_default().push(rule);
        }
        for rule in rules {
            if self.is_nltk(rule.loc) {
                continue;
            }
            let earlier = self.context.diagnostics.len();
            let records = records(rule);
            for record in &records {
                if let Some(name) = record.category {
                    self.is_category(name);
                }
                for feature in record.features {
                    self.check_declared(feature, declared);
                }
            }
            // A misspelt value matches no rule either, which need not be said too.
            if self.context.diagnostics.len() == earlier {
                self.check_matches(rule, &records, &by_name);
            }
            self.check_slashes(rule);
        }
    }

    /// Warns of the features that are written in only one place, and so are likely to be misspelt.
    fn warn_of_lone_features(&mut self, rules: &[Rule], declared: &Declared) {
        // The only place of each feature, or `None` if it has several. Rules may share one place.
        let mut only_places = FastMap::<&str, Option<Loc>>::default();
        for rule in rules {
            for record in &records(rule) {
                for Feature { name, .. } in record.features {
                    if !is_written(&name.text) {
                        continue;
                    }
                    let only = only_places.entry(&name.text).or_insert(Some(name.loc));
                    if *only != Some(name.loc) {
                        *only = None;
                    }
                }
            }
        }
        let mut known: Vec<&str> = Vec::new();
        for name in only_places.keys() {
            known.push(name);
        }
        for name in declared.keys() {
            known.push(name);
        }
        known.merge_sort();
        for (&name, &only) in only_places.iter() {
            let Some(loc) = only else { continue };
            let is_of_gap =
                self.grammar.gaps.iter().any(|gap| value_of(&gap.features, name).is_some());
            let is_declared = declared.contains_key(name) || self.maybe_defined.contains(name);
            if !self.is_nltk(loc) && !is_declared && !is_of_gap {
                let message =
                    format!("the feature `{name}` occurs only once, so it constrains nothing");
                let others = known.iter().copied().filter(|other| *other != name);
                self.warning(loc, message).suggest(name, others);
            }
        }
    }

    /// Reports a value that the declaration of its feature does not allow.
    fn check_declared(&mut self, feature: &Feature, declared: &Declared) {
        let Some(allowed) = declared.get(&feature.name.text) else { return };
        if matches!(feature.value.kind, ValueKind::Any | ValueKind::Variable(_)) {
            return;
        }
        // What is no constant has no name to show.
        let nameless = Name { text: String::new(), loc: feature.value.loc };
        for Name { text, loc } in &constants(&feature.value).unwrap_or(vec![nameless]) {
            if allowed.iter().any(|value| value.text == *text) {
                continue;
            }
            let mut known = Vec::new();
            let mut shown = Vec::new();
            for value in allowed {
                known.push(value.text.as_str());
                shown.push(format!("`{}`", value.text));
            }
            let subject = if text.is_empty() { "this".into() } else { format!("`{text}`") };
            self.error(*loc, format!("{subject} is not a value of `{}`", feature.name.text))
                .note(format!("its values are {}", listed(shown, "and")))
                .suggest_among(text, &known);
        }
    }

    /// Reports the daughters and terms of a rule that no rule of their category can match.
    fn check_matches(&mut self, rule: &Rule, records: &[Record<'_>], by_name: &RulesByName<'_>) {
        for daughter in &rule.daughters {
            if let Symbol::Category(category) = daughter.symbol {
                let text = self.grammar.category(category).name.text.clone();
                self.check_match(&Name { text, loc: daughter.loc }, &daughter.features, by_name);
            }
        }
        for record in records {
            if let Some(category) = record.category {
                self.check_match(category, record.features, by_name);
            }
        }
    }

    fn check_match(&mut self, category: &Name, features: &[Feature], by_name: &RulesByName<'_>) {
        // A category that can be a gap need not match any rule.
        if self.grammar.gaps.iter().any(|gap| gap.category.text == category.text) {
            return;
        }
        let Some(rules) = by_name.get(&category.text) else { return };
        let mut differences = Vec::new();
        for rule in rules {
            let Some(feature) = clash(features, &rule.features) else { return };
            let shown = match feature.name.text.as_str() {
                MEANING => "its meaning".into(),
                name => format!("`{name}`"),
            };
            if !differences.contains(&shown) {
                differences.push(shown);
            }
        }
        differences.merge_sort();
        self.error(category.loc, format!("no rule of `{}` can ever match this", category.text))
            .note(format!("each of them differs in {}", listed(differences, "or")));
    }
}
