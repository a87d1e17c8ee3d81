//! What tells apart the rules of a category that have the same symbols: their features, meanings
//! and facts. It is taken from the items, which are the same for the macro and the command line.

use super::network::quoted;
use ambigram_front::read::TYPE;
use ambigram_front::read::syntax::{Alternative, Element, Item, Meaning};
use ambigram_model::grammar::{Feature, Functor, Literal, Value, ValueKind, value_of};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::FastMap;
use ambigram_model::sets::MergeSort;
use ambigram_model::source::{Loc, Sources};

/// By the place of each rule that has any.
pub(super) struct Details(FastMap<Loc, String>);

impl Details {
    pub fn new(items: &[Item], sources: &Sources) -> Self {
        let rules = items.iter().flat_map(|item| match item {
            Item::Rules(rules) => &rules.alternatives[..],
            _ => &[],
        });
        Self(
            rules
                .map(|rule| (rule.loc, Writer(sources).describe(rule)))
                .filter(|it| !it.1.is_empty())
                .collect(),
        )
    }

    /// What follows the symbols in the key of the rule at `loc`.
    pub fn of(&self, loc: Loc) -> &str {
        self.0.get(&loc).map_or("", String::as_str)
    }
}

#[derive(Clone, Copy)]
struct Writer<'s>(&'s Sources);

impl Writer<'_> {
    /// ` with [mother] = [daughter] [daughter] <=> meaning says fact`, less the parts that it lacks.
    fn describe(self, rule: &Alternative) -> String {
        let daughters = rule.elements.iter().filter_map(|element| match element {
            Element::Daughter(daughter) => Some(daughter),
            _ => None,
        });
        let mut text = String::new();
        if !rule.features.is_empty()
            || daughters.clone().any(|it| !it.features.is_empty() || !it.gaps.is_empty())
        {
            text = format!(" with {} =", self.features(&rule.features));
            for daughter in daughters {
                text += &format!(" {}", self.features(&daughter.features));
                text.extend(daughter.gaps.iter().map(|gap| format!("/{}", self.value(gap))));
            }
        }
        if let Some(Meaning::Pattern(pattern)) = &rule.meaning {
            text += &format!(" <=> {}", pattern.show(&|name| name.text.clone()));
        }
        if !rule.facts.is_empty() {
            text += &format!(" says {}", self.values(&rule.facts));
        }
        text
    }

    fn features(self, features: &[Feature]) -> String {
        // The reader gives the slash `false` to each category of an NLTK file that has none.
        let is_written = |feature: &&Feature| match (&*feature.name.text, &feature.value.kind) {
            ("/", ValueKind::Literal(Literal::Truth(false))) => false,
            (name, _) => name != TYPE,
        };
        let show =
            |feature: &Feature| format!("{}: {}", feature.name.text, self.value(&feature.value));
        let mut shown = features.iter().filter(is_written).map(show).collect_vec();
        shown.merge_sort();
        format!("[{}]", shown.join(", "))
    }

    fn values(self, values: &[Value]) -> String {
        values.iter().map(|value| self.value(value)).collect_vec().join(", ")
    }

    fn value(self, whole: &Value) -> String {
        match &whole.kind {
            ValueKind::Any => "_".into(),
            ValueKind::Variable(name) => name.clone(),
            ValueKind::Literal(Literal::Text(text)) => quoted(text),
            ValueKind::Literal(literal) => literal.to_string(),
            ValueKind::Either(names) => {
                names.iter().map(|name| name.text.as_str()).collect_vec().join(" | ")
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

    fn written(self, Loc { file, start, end }: Loc) -> String {
        let text = file
            .and_then(|file| self.0.files()[file.index()].text.get(start as usize..end as usize));
        text.unwrap_or_default().split_whitespace().collect_vec().join(" ")
    }
}
