//! What NLTK takes a structure to say that it does not write.
//!
//! A structure without a slash has none, where any other feature left out is unconstrained. And its
//! name is a feature like the rest, which shows once it may be a variable or left out.

use super::category::{SLASH, TYPE, Usage};
use crate::read::syntax::{Element, Item, Mention, Primary};
use ambigram_model::grammar::{Feature, Literal, Value, ValueKind};
use ambigram_model::source::{Loc, Name};

pub(super) fn fill(items: &mut [Item], usage: &Usage) {
    if !(usage.slash || usage.nested_slash || usage.needs_names_as_features()) {
        return;
    }
    let category = |features: &mut Vec<Feature>, loc| {
        for feature in features.iter_mut() {
            within(&mut feature.value, usage);
        }
        if usage.slash {
            deny_slash(features, loc);
        }
    };
    for item in items {
        match item {
            Item::Nltk { start, features, .. } => category(features, start.loc),
            Item::Rules(rules) => {
                for alternative in &mut rules.alternatives {
                    category(&mut alternative.features, rules.name.loc);
                    for element in &mut alternative.elements {
                        if let Element::Daughter(daughter) = element
                            && let Primary::Symbol(Mention::Name(_)) = daughter.primary
                        {
                            category(&mut daughter.features, daughter.loc);
                        }
                    }
                }
            }
            _ => {}
        }
    }
}

fn within(value: &mut Value, usage: &Usage) {
    match &mut value.kind {
        ValueKind::Compound(_, parts) => parts.iter_mut().for_each(|part| within(part, usage)),
        ValueKind::Shared(_, shared) => within(shared, usage),
        ValueKind::Record(name, features) => {
            for feature in features.iter_mut() {
                within(&mut feature.value, usage);
            }
            if let Some(Name { text, loc }) = name.take_if(|_| usage.needs_names_as_features()) {
                features.insert(0, feature(TYPE, Literal::Text(text), loc));
            }
            if usage.nested_slash {
                deny_slash(features, value.loc);
            }
        }
        _ => {}
    }
}

fn deny_slash(features: &mut Vec<Feature>, loc: Loc) {
    if features.last().is_none_or(|last| last.name.text != SLASH) {
        features.push(feature(SLASH, Literal::Truth(false), loc));
    }
}

fn feature(name: &str, literal: Literal, loc: Loc) -> Feature {
    let value = Value::new(ValueKind::Literal(literal), loc);
    Feature { name: Name { text: name.into(), loc }, value }
}
