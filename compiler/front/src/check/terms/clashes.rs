//! Telling from their spelling alone that two values can never unify.

use ambigram_model::grammar::{Feature, Functor, Naming, Value, ValueKind, value_of};
use ambigram_model::source::Name;

/// The constants that a value can be, if it is a constant or several.
pub(super) fn constants(value: &Value) -> Option<Vec<Name>> {
    match &value.kind {
        ValueKind::Compound(Functor::Named(text), parts) if parts.is_empty() => {
            Some(vec![Name { text: text.clone(), loc: value.loc }])
        }
        ValueKind::Either(names) => Some(names.clone()),
        _ => None,
    }
}

/// Whether two values could be unified, were each occurrence of a variable another variable.
fn may_unify(first: &Value, second: &Value) -> bool {
    use ValueKind::{Any, Compound, Literal, Record, Shared, Variable};
    // Only Rust knows what a constant or an alias stands for.
    if matches!(first.naming, Naming::Resolved(_)) || matches!(second.naming, Naming::Resolved(_)) {
        return true;
    }
    match (&first.kind, &second.kind) {
        (Any | Variable(_) | Shared(..), _) | (_, Any | Variable(_) | Shared(..)) => true,
        (Literal(first), Literal(second)) => first == second,
        (Record(None, first), Record(None, second)) => clash(first, second).is_none(),
        (Record(Some(own), first), Record(Some(other), second)) => {
            own.text == other.text && clash(first, second).is_none()
        }
        (Compound(Functor::Fields(own, _), _), Compound(Functor::Fields(other, _), _)) => {
            own == other
        }
        (Compound(own, first), Compound(other, second)) => {
            own == other
                && first.len() == second.len()
                && (0..first.len()).all(|index| may_unify(&first[index], &second[index]))
        }
        _ => match (constants(first), constants(second)) {
            (Some(first), Some(second)) => {
                first.iter().any(|own| second.iter().any(|other| own.text == other.text))
            }
            _ => false,
        },
    }
}

/// A feature of the first on which two sets of features cannot agree.
pub(super) fn clash<'f>(first: &'f [Feature], second: &[Feature]) -> Option<&'f Feature> {
    first.iter().find(|feature| match value_of(second, &feature.name.text) {
        Some(other) => !may_unify(&feature.value, other),
        None => false,
    })
}
