//! What tells apart the rules of a category that have the same symbols: their features, meanings
//! and facts. It is taken from the items, which are the same for the macro and the command line.

use super::network::{evenly_spaced, quoted};
use ambigram_front::read::TYPE;
use ambigram_front::read::syntax::{Alternative, Element, Item, Meaning};
use ambigram_model::grammar::{Feature, Functor, Literal, Value, ValueKind, value_of};
use ambigram_model::sets::{FastMap, MergeSort};
use ambigram_model::source::{Loc, Sources};

/// The details of each rule, as text, by the place where the rule is written.
pub(super) struct Details(FastMap<Loc, String>);

impl Details {
    pub fn new(items: &[Item], sources: &Sources) -> Self {
        let mut details = FastMap::default();
        for item in items {
            let Item::Rules(rules) = item else { continue };
            for rule in &rules.alternatives {
                let text = Writer { sources }.describe(rule);
                if !text.is_empty() {
                    details.insert(rule.loc, text);
                }
            }
        }
        Self(details)
    }

    /// What follows the symbols in the key of the rule at `loc`.
    pub fn of(&self, loc: Loc) -> &str {
        self.0.get(&loc).map_or("", String::as_str)
    }
}

/// What spells details. Its spellings are part of the format of weights files.
#[derive(Clone, Copy)]
struct Writer<'s> {
    sources: &'s Sources,
}

impl Writer<'_> {
    /// ` with [mother] = [daughter] [daughter] <=> meaning says fact`, less the parts that it
    /// lacks.
    fn describe(self, rule: &Alternative) -> String {
        let mut text = format!(" with {} =", self.features(&rule.features));
        let mut has_features = !rule.features.is_empty();
        for element in &rule.elements {
            let Element::Daughter(daughter) = element else { continue };
            has_features |= !daughter.features.is_empty() || !daughter.gaps.is_empty();
            text += &format!(" {}", self.features(&daughter.features));
            for gap in &daughter.gaps {
                text += &format!("/{}", self.value(gap));
            }
        }
        if !has_features {
            text.clear();
        }
        if let Some(Meaning::Pattern(pattern)) = &rule.meaning {
            text += &format!(" <=> {}", pattern.show(&|name| name.text.clone()));
        }
        if !rule.facts.is_empty() {
            text += &format!(" says {}", self.values(&rule.facts));
        }
        text
    }

    /// The features are sorted, so that their order in the grammar does not matter.
    fn features(self, features: &[Feature]) -> String {
        let mut shown = Vec::new();
        for Feature { name, value } in features {
            // The reader gives the slash `false` to each category of an NLTK file that has none.
            let is_no_slash =
                name.text == "/" && matches!(value.kind, ValueKind::Literal(Literal::Truth(false)));
            if !is_no_slash && name.text != TYPE {
                shown.push(format!("{}: {}", name.text, self.value(value)));
            }
        }
        shown.merge_sort();
        format!("[{}]", shown.join(", "))
    }

    fn values(self, values: &[Value]) -> String {
        let mut shown = Vec::new();
        for value in values {
            shown.push(self.value(value));
        }
        shown.join(", ")
    }

    fn value(self, whole: &Value) -> String {
        match &whole.kind {
            ValueKind::Any => "_".into(),
            ValueKind::Variable(name) => name.clone(),
            ValueKind::Literal(Literal::Text(text)) => quoted(text),
            ValueKind::Literal(literal) => literal.to_string(),
            ValueKind::Either(names) => {
                let mut shown = Vec::new();
                for name in names {
                    shown.push(name.text.clone());
                }
                shown.join(" | ")
            }
            ValueKind::Record(name, inner) => {
                let name = match value_of(inner, TYPE) {
                    Some(Value { kind: ValueKind::Literal(Literal::Text(name)), .. }) => {
                        name.clone()
                    }
                    Some(variable) => format!("?{}", self.value(variable)),
                    None => name.as_ref().map(|name| name.text.clone()).unwrap_or_default(),
                };
                name + &self.features(inner)
            }
            ValueKind::Shared(_, inner) => self.value(inner),
            ValueKind::Compound(functor, parts) => match functor {
                // A formula, a set or a concatenation, whose encoding is no part of the format.
                Functor::Named(name) if name.starts_with('<') => self.written(whole.loc),
                Functor::Named(name) if parts.is_empty() => name.clone(),
                Functor::Named(name) | Functor::Fields(name, _) => {
                    format!("{name}({})", self.values(parts))
                }
                Functor::Tuple => format!("({})", self.values(parts)),
                Functor::Nil => "[]".into(),
                Functor::Cons => {
                    format!("[{}, ..{}]", self.value(&parts[0]), self.value(&parts[1]))
                }
            },
        }
    }

    /// The text at a place in a file.
    fn written(self, Loc { file, start, end }: Loc) -> String {
        let Some(file) = file else { return String::new() };
        let whole = &self.sources.files()[file.index()].text;
        evenly_spaced(whole.get(start as usize..end as usize).unwrap_or_default())
    }
}
