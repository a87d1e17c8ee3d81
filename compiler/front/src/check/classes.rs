//! The classes that `order`, `unspaced`, `adjoin` and `never` name: a token, or a category with
//! perhaps some of its features.

use super::checker::Checker;
use crate::read::syntax::{self, Mention};
use ambigram_model::grammar::{Feature, Functor, Symbol, Value, ValueKind, value_of};
use ambigram_model::sets::{CollectVec, MergeSort};
use ambigram_model::source::Loc;

/// A class with its name resolved.
#[derive(Clone, PartialEq)]
pub(super) struct Class {
    pub symbol: Symbol,
    /// The names of features, in order, each with the values that it may have.
    pub features: Vec<(String, Vec<String>)>,
}

/// The constants that a value may be, unless it may be something else.
pub(super) fn constants(value: &Value) -> Option<Vec<String>> {
    match &value.kind {
        ValueKind::Compound(Functor::Named(name), parts) if parts.is_empty() => {
            Some(vec![name.clone()])
        }
        ValueKind::Literal(literal) => Some(vec![literal.to_string()]),
        ValueKind::Either(names) => Some(names.iter().map(|name| name.text.clone()).collect_vec()),
        ValueKind::Shared(_, value) => constants(value),
        _ => None,
    }
}

/// Whether `features`, as they are written, give `name` one of the `values`.
pub(super) fn has_value(features: &[Feature], (name, values): &(String, Vec<String>)) -> bool {
    let own = value_of(features, name).and_then(constants);
    own.is_some_and(|own| own.iter().all(|value| values.contains(value)))
}

impl Checker<'_> {
    /// It is `None` for a class that has no name or that is in error, which is then reported.
    pub(super) fn class(&mut self, class: &syntax::Class) -> Option<Class> {
        let mention = class.mention.as_ref()?;
        if let Mention::Literal(text) = mention
            && !self.literals.contains_key(&self.letter_case.key(mention).text)
        {
            if !self.has_errors() {
                self.warning(text.loc, format!("no rule uses the token {:?}", text.value));
            }
            return None;
        }
        let symbol = self.symbol(mention);
        if self.is_stand_in(symbol) {
            return None;
        }
        let mut features = Vec::new();
        for Feature { name, value } in &class.features {
            let Some(values) = constants(value) else {
                let error =
                    self.context.diagnostics.error(value.loc, "a class is narrowed by constants");
                error.help(format!("write `{}: Value`, or leave the feature out", name.text));
                return None;
            };
            features.push((name.text.clone(), values));
        }
        features.merge_sort();
        Some(Class { symbol, features })
    }

    /// A class as it would be written.
    pub(super) fn show_class(&self, class: &Class) -> String {
        let features = class
            .features
            .iter()
            .map(|(name, values)| format!("{name}: {}", values.join(" | ")))
            .collect_vec();
        let name = self.grammar.show(class.symbol);
        if features.is_empty() { name } else { format!("{name}[{}]", features.join(", ")) }
    }

    /// Warns of a declaration that has no effect, unless an error may be why.
    pub(super) fn warn_if_sound(&mut self, loc: Loc, message: String, help: &str) {
        if self.context.diagnostics.error_count() == 0 {
            self.context.diagnostics.warning(loc, message).help(help);
        }
    }
}
