//! Warnings for the values of a `.fcfg` file that would give other results in NLTK.
//!
//! NLTK unifies only structures and lists. It compares two tuples, sets or formulas for equality,
//! where we unify their parts. And it renames the free variables of a formula each time that a rule
//! is used, where we keep their names.

use super::daughters::{Label, daughters};
use crate::read::syntax::{Alternative, Item};
use ambigram_model::diagnostic::{Diagnostics, listed};
use ambigram_model::grammar::{Feature, Functor, Value, ValueKind};
use ambigram_model::sets::{FastSet, MergeSort};
use ambigram_terms::term::logic;

pub(super) fn check(items: &[Item], diagnostics: &mut Diagnostics) {
    let mut rules = Vec::new();
    // The features of every daughter, and of a start that is not also the left side of a rule.
    let mut sought: Vec<&Feature> = Vec::new();
    let mut used_categories = FastSet::default();
    for item in items {
        match item {
            Item::Nltk { features, is_declared: true, .. } => sought.extend(features),
            Item::Rules(line) => {
                rules.extend(line.alternatives.iter().map(|rule| (&*line.name.text, rule)));
            }
            _ => {}
        }
    }
    for daughter in rules.iter().flat_map(|(_, rule)| daughters(rule)) {
        if let Label::Category(name) = daughter.label {
            used_categories.insert(name);
        }
        sought.extend(daughter.features);
    }
    for feature in &sought {
        warn_of_unified_parts(&feature.value, &FastSet::default(), diagnostics);
    }
    let compared = compared_features(&rules, &sought);
    for (_, rule) in rules.iter().filter(|(mother, _)| used_categories.contains(mother)) {
        let bound = variables(daughter_features(rule).map(|feature| &feature.value));
        let bound = FastSet::from_iter(bound);
        for feature in &rule.features {
            warn_of_free_variables(&feature.value, diagnostics);
            if compared.contains(&*feature.name.text) {
                warn_of_unified_parts(&feature.value, &bound, diagnostics);
            }
        }
    }
}

fn daughter_features(rule: &Alternative) -> impl Iterator<Item = &Feature> {
    daughters(rule).flat_map(|daughter| daughter.features)
}

/// Each occurrence of a variable within `values`.
fn variables<'v>(values: impl IntoIterator<Item = &'v Value>) -> Vec<&'v str> {
    let mut found = Vec::new();
    for value in values {
        value.walk(&mut |part| found.extend(part.as_variable()));
    }
    found
}

/// The names of the features whose value may have to agree with another value, and is not just
/// passed up. Features of different categories are not told apart, so there may be too many.
fn compared_features<'r>(
    rules: &[(&str, &'r Alternative)],
    sought: &[&'r Feature],
) -> FastSet<&'r str> {
    let is_given = |feature: &&&Feature| !matches!(feature.value.kind, ValueKind::Variable(_));
    let mut compared: FastSet<&str> =
        sought.iter().filter(is_given).map(|feature| &*feature.name.text).collect();
    loop {
        let known = compared.len();
        for (_, rule) in rules {
            let above = rule.features.iter().filter(|own| compared.contains(&*own.name.text));
            let below = daughter_features(rule);
            let occurrences = variables(above.chain(below).map(|feature| &feature.value));
            for feature in daughter_features(rule) {
                let Some(variable) = feature.value.as_variable() else { continue };
                if occurrences.iter().filter(|&&other| other == variable).count() > 1 {
                    compared.insert(&feature.name.text);
                }
            }
        }
        if compared.len() == known {
            return compared;
        }
    }
}

/// What the user calls a value that NLTK compares as a whole.
fn compared_as_whole(value: &Value) -> Option<&'static str> {
    match &value.kind {
        ValueKind::Compound(Functor::Tuple, _) => Some("tuple"),
        ValueKind::Compound(Functor::Named(name), _) => match name.as_str() {
            logic::CONCATENATION => Some("tuple"),
            logic::SET | logic::UNION => Some("set"),
            _ => name.starts_with('<').then_some("formula"),
        },
        _ => None,
    }
}

/// Warns of each tuple, set or formula within `value` that has a part which unification could fill
/// in: a structure, or a variable that is not among those `bound` by then.
fn warn_of_unified_parts(value: &Value, bound: &FastSet<&str>, diagnostics: &mut Diagnostics) {
    let Some(whole) = compared_as_whole(value) else {
        for part in value.parts() {
            warn_of_unified_parts(part, bound, diagnostics);
        }
        return;
    };
    let mut open_part = None;
    value.walk(&mut |part| match &part.kind {
        ValueKind::Record(..) => open_part = Some("a structure"),
        ValueKind::Variable(name) if !bound.contains(&**name) => open_part = Some("a variable"),
        _ => {}
    });
    let Some(open_part) = open_part else { return };
    let message = format!("this {whole} holds {open_part}, so it may match more than in NLTK");
    diagnostics
        .warning(value.loc, message)
        .note(format!("here the parts of two {whole}s are unified; NLTK needs them to be equal"))
        .help("to unify the parts in both, put them in a list such as `[?x, b]`");
}

fn warn_of_free_variables(value: &Value, diagnostics: &mut Diagnostics) {
    if compared_as_whole(value) != Some("formula") {
        for part in value.parts() {
            warn_of_free_variables(part, diagnostics);
        }
        return;
    }
    let mut names = Vec::new();
    free_variables(value, &mut names);
    names.merge_sort();
    names.dedup();
    let Some(first) = names.first() else { return };
    let all = listed(names.iter().map(|name| format!("`{name}`")), "and");
    diagnostics
        .warning(value.loc, format!("nothing in this formula binds {all}"))
        .note(format!(
            "here `{first}` is the same in every rule; NLTK makes it a new variable each time that this rule is used"
        ))
        .help(format!(
            "write `@{first}` for a new variable, or a name of two or more letters for a constant"
        ));
}

fn free_variables<'v>(formula: &'v Value, names: &mut Vec<&'v str>) {
    let free_variable = |value: &'v Value| match &value.kind {
        ValueKind::Compound(Functor::Named(constructor), _) => logic::free_variable(constructor),
        _ => None,
    };
    names.extend(free_variable(formula));
    let ValueKind::Compound(Functor::Named(constructor), parts) = &formula.kind else { return };
    // NLTK refuses `f(x)` outright, so its author took `f` for a constant.
    let applies_constant = constructor == logic::APPLICATION
        && free_variable(&parts[0]).is_some_and(|name| name.starts_with(char::is_lowercase));
    let arguments = if applies_constant { &parts[1..] } else { parts };
    for part in arguments {
        free_variables(part, names);
    }
}
