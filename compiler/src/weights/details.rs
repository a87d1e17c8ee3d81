//! What tells apart the rules of a category that have the same symbols: their features, meanings
//! and facts. It is taken from the items, which are the same for the macro and the command line.

use super::network::quoted;
use crate::grammar::{Feature, Functor, Literal, Value, ValueKind};
use crate::read::syntax::{Alternative, Element, Item, Meaning};
use crate::sets::FastMap;
use crate::source::Loc;

/// By the place of each rule that has any.
pub(super) struct Details(FastMap<Loc, String>);

impl Details {
    pub fn new(items: &[Item]) -> Self {
        let rules = items.iter().flat_map(|item| match item {
            Item::Rules(rules) => &rules.alternatives[..],
            _ => &[],
        });
        Self(rules.map(|rule| (rule.loc, describe(rule))).filter(|it| !it.1.is_empty()).collect())
    }

    /// What follows the symbols in the key of the rule at `loc`.
    pub fn of(&self, loc: Loc) -> &str {
        self.0.get(&loc).map_or("", String::as_str)
    }
}

/// ` with [mother] = [daughter] [daughter] <=> meaning says fact`, less the parts that it lacks.
fn describe(rule: &Alternative) -> String {
    let daughters = rule.elements.iter().filter_map(|element| match element {
        Element::Daughter(daughter) => Some(daughter),
        _ => None,
    });
    let mut text = String::new();
    if !rule.features.is_empty()
        || daughters.clone().any(|it| !it.features.is_empty() || !it.gaps.is_empty())
    {
        text = format!(" with {} =", features(&rule.features));
        for daughter in daughters {
            text += &format!(" {}", features(&daughter.features));
            text.extend(daughter.gaps.iter().map(|gap| format!("/{}", value(gap))));
        }
    }
    if let Some(Meaning::Pattern(pattern)) = &rule.meaning {
        text += &format!(" <=> {}", pattern.show(&|name| name.text.clone()));
    }
    if !rule.facts.is_empty() {
        text += &format!(" says {}", values(&rule.facts));
    }
    text
}

fn features(features: &[Feature]) -> String {
    let show = |feature: &Feature| format!("{}: {}", feature.name.text, value(&feature.value));
    let mut shown: Vec<_> = features.iter().map(show).collect();
    shown.sort_unstable();
    format!("[{}]", shown.join(", "))
}

fn values(values: &[Value]) -> String {
    values.iter().map(value).collect::<Vec<_>>().join(", ")
}

fn value(whole: &Value) -> String {
    match &whole.kind {
        ValueKind::Any => "_".into(),
        ValueKind::Variable(name) => name.clone(),
        ValueKind::Literal(Literal::Text(text)) => quoted(text),
        ValueKind::Literal(literal) => literal.to_string(),
        ValueKind::Either(names) => {
            names.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(" | ")
        }
        ValueKind::Record(name, inner) => {
            format!("{}{}", name.as_ref().map_or("", |name| &name.text), features(inner))
        }
        ValueKind::Shared(_, inner) => value(inner),
        ValueKind::Compound(functor, parts) => match functor {
            Functor::Named(name) if parts.is_empty() => name.clone(),
            Functor::Named(name) | Functor::Fields(name, _) => format!("{name}({})", values(parts)),
            Functor::Tuple => format!("({})", values(parts)),
            Functor::Nil => "[]".into(),
            Functor::Cons => format!("[{}, ..{}]", value(&parts[0]), value(&parts[1])),
        },
    }
}
