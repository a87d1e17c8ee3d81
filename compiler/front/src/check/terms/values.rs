//! Values, daughters and gaps that cannot be right. NLTK's files are taken as NLTK takes them.

use super::rules::CHOSEN_BY;
use crate::check::checker::Checker;
use crate::read::syntax::Features;
use ambigram_model::diagnostic::listed;
use ambigram_model::grammar::{
    Feature, Functor, Gap, MEANING, Naming, Rule, Symbol, Value, ValueKind, value_of,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::FastMap;
use ambigram_model::sets::MergeSort;
use ambigram_model::source::{Loc, Name};

/// How many kinds of gap a grammar may have. A category gets a variant for each set that it can hold.
const MOST_GAPS: usize = 8;

/// The constants that a value can be, if it is a constant or several.
fn constants(value: &Value) -> Option<Vec<(&str, Loc)>> {
    match &value.kind {
        ValueKind::Compound(Functor::Named(name), parts) if parts.is_empty() => {
            Some(vec![(name, value.loc)])
        }
        ValueKind::Either(names) => {
            Some(names.iter().map(|name| (name.text.as_str(), name.loc)).collect_vec())
        }
        _ => None,
    }
}

/// Whether two values could be unified, were each occurrence of a variable another variable.
fn may_unify(first: &Value, second: &Value) -> bool {
    use ValueKind::{Any, Compound, Literal, Record, Shared, Variable};
    match (&first.kind, &second.kind) {
        // Only Rust knows what a constant or an alias stands for.
        _ if [first, second].iter().any(|own| matches!(own.naming, Naming::Resolved(_))) => true,
        (Any | Variable(_) | Shared(..), _) | (_, Any | Variable(_) | Shared(..)) => true,
        (Literal(first), Literal(second)) => first == second,
        (Record(own, first), Record(other, second)) => {
            own.as_ref().map(|name| &name.text) == other.as_ref().map(|name| &name.text)
                && clash(first, second).is_none()
        }
        (Compound(Functor::Fields(own, _), _), Compound(Functor::Fields(other, _), _)) => {
            own == other
        }
        (Compound(own, first), Compound(other, second)) => {
            own == other
                && first.len() == second.len()
                && first.iter().zip(second).all(|(a, b)| may_unify(a, b))
        }
        _ => constants(first)
            .zip(constants(second))
            .is_some_and(|(first, second)| first.iter().any(|a| second.iter().any(|b| a.0 == b.0))),
    }
}

/// A feature of the first on which two sets of features cannot agree.
pub(super) fn clash<'f>(first: &'f [Feature], second: &[Feature]) -> Option<&'f Feature> {
    first.iter().find(|feature| {
        value_of(second, &feature.name.text).is_some_and(|other| !may_unify(&feature.value, other))
    })
}

/// Shows `visit` each set of features in a rule, with its category if it is that of a term.
fn each_record<'r>(rule: &'r Rule, visit: &mut dyn FnMut(Option<&'r Name>, &'r [Feature])) {
    let sets = [&rule.features]
        .into_iter()
        .chain(rule.daughters.iter().map(|daughter| &daughter.features));
    sets.clone().for_each(|features| visit(None, features));
    for value in sets
        .flatten()
        .map(|feature| &feature.value)
        .chain(rule.daughters.iter().flat_map(|daughter| &daughter.gaps))
        .chain(&rule.facts)
    {
        value.walk(&mut |part| {
            if let ValueKind::Record(name, features) = &part.kind {
                visit(name.as_ref(), features);
            }
        });
    }
}

impl Checker<'_> {
    pub(super) fn check_values(&mut self) {
        let mut declared: Vec<(Name, Vec<Name>)> = Vec::new();
        for declaration in std::mem::take(&mut self.declarations) {
            match declaration {
                Features::Values(name, _)
                    if declared.iter().any(|known| known.0.text == name.text) =>
                {
                    self.context
                        .diagnostics
                        .error(name.loc, format!("the feature `{}` is declared twice", name.text));
                }
                Features::Values(name, values) => declared.push((name, values)),
                Features::Gap(gap) => self.declare_gap(gap),
                Features::Islands(names) => {
                    let islands = names
                        .iter()
                        .filter(|name| self.is_category(name))
                        .map(|name| name.text.clone())
                        .collect_vec();
                    self.grammar.islands.extend(islands);
                }
                Features::Dependent(categories, marks) => {
                    self.declare_dependent(&categories, marks)
                }
            }
        }
        let rules = std::mem::take(&mut self.grammar.rules);
        let mut uses = FastMap::<&str, Vec<Loc>>::default();
        let mut by_mother = FastMap::<String, Vec<&Rule>>::default();
        let own = rules.iter().filter(|rule| !self.is_nltk(rule.loc)).collect_vec();
        for rule in rules.iter().filter(|_| !own.is_empty()) {
            by_mother
                .entry(self.grammar.category(rule.mother).name.text.clone())
                .or_default()
                .push(rule);
            each_record(rule, &mut |_, features| {
                features.iter().for_each(|feature| {
                    uses.entry(&feature.name.text).or_default().push(feature.name.loc)
                })
            });
        }
        for rule in own {
            let errors = self.context.diagnostics.len();
            each_record(rule, &mut |category, features| {
                category.into_iter().for_each(|name| _ = self.is_category(name));
                features.iter().for_each(|feature| self.check_declared(feature, &declared));
            });
            if self.context.diagnostics.len() == errors {
                self.check_matches(rule, &by_mother);
            }
            self.check_slashes(rule);
        }
        let is_written =
            |name: &str| name != MEANING && name != CHOSEN_BY && !name.starts_with('$');
        let mut known = uses
            .keys()
            .copied()
            .filter(|name| is_written(name))
            .chain(declared.iter().map(|known| known.0.text.as_str()))
            .collect_vec();
        known.merge_sort();
        for (&name, places) in uses.iter().filter(|(name, places)| {
            is_written(name)
                && places.iter().all(|loc| *loc == places[0])
                && !self.nltk_starts.iter().any(|start| start.name.loc.file == places[0].file)
        }) {
            if declared.iter().all(|known| known.0.text != name)
                && self.grammar.gaps.iter().all(|gap| value_of(&gap.features, name).is_none())
            {
                let warning = self.context.diagnostics.warning(
                    places[0],
                    format!("the feature `{name}` occurs only once, so it constrains nothing"),
                );
                warning.suggest(name, known.iter().copied().filter(|other| *other != name));
            }
        }
        for gap in &self.grammar.gaps {
            let is_filled = rules
                .iter()
                .flat_map(|rule| &rule.daughters)
                .flat_map(|daughter| &daughter.gaps)
                .any(|slash| gap.is(slash));
            if !is_filled && self.maybe_defined.is_empty() {
                let error = self.context.diagnostics.error(
                    gap.category.loc,
                    format!("nothing fills the gap `{}`", gap.category.text),
                );
                error.help(format!(
                    "license it in a rule that has its filler, as in `x:{0} ^s/(x:{0}[])`",
                    gap.category.text
                ));
            }
        }
        self.grammar.rules = rules;
    }

    /// Says whether `name` is a category, and reports it if not.
    fn is_category(&mut self, name: &Name) -> bool {
        let symbol = self.named(name);
        if symbol.category().is_none() && !self.is_stand_in(symbol) {
            self.context.diagnostics.error(
                name.loc,
                format!("`{}` is a token, and only a category can stand here", name.text),
            );
        }
        symbol.category().is_some()
    }

    fn declare_gap(&mut self, gap: Gap) {
        if self.grammar.gaps.iter().any(|known| known.category.text == gap.category.text) {
            self.context.diagnostics.error(
                gap.category.loc,
                format!("`{}` is declared a gap twice", gap.category.text),
            );
        } else if self.grammar.gaps.len() == MOST_GAPS {
            self.context
                .diagnostics
                .error(gap.category.loc, format!("a grammar has at most {MOST_GAPS} kinds of gap"));
        } else if self.is_category(&gap.category) {
            self.grammar.gaps.push(gap);
        }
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
                self.context.diagnostics.error(
                    first.name.loc,
                    "only one feature can mark the categories that are dependent",
                );
            }
        }
    }

    fn check_declared(&mut self, feature: &Feature, declared: &[(Name, Vec<Name>)]) {
        let Some((name, values)) = declared.iter().find(|known| known.0.text == feature.name.text)
        else {
            return;
        };
        let is_open = matches!(feature.value.kind, ValueKind::Any | ValueKind::Variable(_));
        let given = constants(&feature.value)
            .unwrap_or_else(|| if is_open { Vec::new() } else { vec![("", feature.value.loc)] });
        for (given, loc) in
            given.into_iter().filter(|given| values.iter().all(|value| value.text != given.0))
        {
            let subject = if given.is_empty() { "this".into() } else { format!("`{given}`") };
            let error = self
                .context
                .diagnostics
                .error(loc, format!("{subject} is not a value of `{}`", name.text));
            error.note(format!(
                "its values are {}",
                listed(values.iter().map(|value| format!("`{}`", value.text)), "and")
            ));
            error.suggest(given, values.iter().map(|value| value.text.as_str()));
        }
    }

    fn check_matches(&mut self, rule: &Rule, by_mother: &FastMap<String, Vec<&Rule>>) {
        let mut wanted: Vec<(&str, &[Feature], Loc)> = Vec::new();
        for daughter in &rule.daughters {
            wanted.extend(daughter.symbol.category().map(|category| {
                (
                    self.grammar.category(category).name.text.as_str(),
                    &daughter.features[..],
                    daughter.loc,
                )
            }));
        }
        each_record(rule, &mut |category, features| {
            wanted.extend(category.map(|name| (name.text.as_str(), features, name.loc)))
        });
        // A category that can be a gap need not match any rule.
        wanted.retain(|&(name, ..)| self.grammar.gaps.iter().all(|gap| gap.category.text != name));
        for (category, features, loc) in wanted {
            let clashes: Option<Vec<_>> = by_mother
                .get(category)
                .into_iter()
                .flatten()
                .map(|other| clash(features, &other.features))
                .collect();
            let Some(clashes @ [_, ..]) = clashes.as_deref() else { continue };
            let mut names = clashes
                .iter()
                .map(|feature| {
                    if feature.name.text == MEANING {
                        "its meaning".into()
                    } else {
                        format!("`{}`", feature.name.text)
                    }
                })
                .collect_vec();
            names.merge_sort();
            names.dedup();
            let error = self
                .context
                .diagnostics
                .error(loc, format!("no rule of `{category}` can ever match this"));
            error.note(format!("each of them differs in {}", listed(names, "or")));
        }
    }

    fn check_slashes(&mut self, rule: &Rule) {
        for daughter in &rule.daughters {
            for (index, slash) in daughter.gaps.iter().enumerate() {
                let ValueKind::Record(Some(name), _) = &slash.kind else { continue };
                let diagnostics = &mut self.context.diagnostics;
                let is_antecedent = |other: &ambigram_model::grammar::Daughter| {
                    other.gaps.is_empty() && self.names.get(&name.text) == Some(&other.symbol)
                };
                match self.grammar.gaps.iter().find(|gap| gap.is(slash)) {
                    _ if self
                        .names
                        .get(&name.text)
                        .is_none_or(|symbol| symbol.category().is_none()) => {}
                    _ if daughter.symbol.category().is_none() => {
                        _ = diagnostics
                            .error(daughter.loc, "only a category with a name can have a gap")
                    }
                    None => {
                        _ = diagnostics
                            .error(name.loc, format!("`{}` is not declared as a gap", name.text))
                            .help(format!("add `gap {};`", name.text))
                    }
                    Some(gap) if daughter.gaps[..index].iter().any(|other| gap.is(other)) => {
                        _ = diagnostics.error(
                            name.loc,
                            format!("a phrase has at most one `{}` missing", name.text),
                        )
                    }
                    Some(gap) if gap.is_head && !rule.daughters.iter().any(is_antecedent) => {
                        let error = diagnostics.error(
                            name.loc,
                            format!(
                                "nothing fills this gap: a moved `{}` needs its antecedent",
                                name.text
                            ),
                        );
                        error.help(format!("give the rule a `{}` daughter", name.text));
                    }
                    Some(_) => {}
                }
            }
        }
    }
}
