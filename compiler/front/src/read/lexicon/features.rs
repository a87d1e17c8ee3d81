//! Spelling the cells of a table, and UniMorph's tags, as the grammar spells its features.

use crate::read::survey;
use crate::read::syntax::{Element, Features, Item};
use ambigram_model::diagnostic::{Diagnostics, listed};
use ambigram_model::grammar::{Feature, FeatureCell, Functor, Literal, Value, ValueKind};
use ambigram_model::sets::MergeSort;
use ambigram_model::source::{Loc, Name};

/// The names by which a grammar may call UniMorph's persons `1`, `2` and `3`, besides `P1`.
const PERSONS: [&str; 3] = ["first", "second", "third"];

/// A feature that the grammar declares or mentions.
struct Known {
    name: String,
    values: Vec<String>,
    /// Whether it is declared, so that it has no other values.
    is_closed: bool,
}

/// The features of a grammar, and their values.
#[derive(Default)]
pub(super) struct Vocabulary(Vec<Known>);

/// Whether two names differ only in case, and in signs such as the dot of `V.PTCP`.
fn are_alike(first: &str, second: &str) -> bool {
    let fold = |name: &str| name.to_lowercase().replace(['_', '.', ' '], "");
    fold(first) == fold(second)
}

/// Whether a tag is the number of a person that `value` names, as `P3` and `Third` do.
fn is_person(tag: &str, value: &str) -> bool {
    let Ok(number @ 1..=3) = tag.parse::<usize>() else { return false };
    are_alike(value, PERSONS[number - 1]) || value.trim_start_matches(char::is_alphabetic) == tag
}

/// The constants or the literal that a value is, as a cell spells them. It is `None` for any other.
fn spellings(value: &Value) -> Option<Vec<String>> {
    Some(match &value.kind {
        ValueKind::Compound(Functor::Named(name), parts) if parts.is_empty() => vec![name.clone()],
        ValueKind::Either(names) => names.iter().map(|name| name.text.clone()).collect(),
        ValueKind::Literal(Literal::Number(digits)) => vec![digits.clone()],
        ValueKind::Literal(Literal::Truth(truth)) => vec![truth.to_string()],
        ValueKind::Literal(Literal::Text(text)) => vec![format!("\"{text}\"")],
        _ => return None,
    })
}

/// The feature of a rule that a cell stands for.
pub(super) fn as_feature(cell: &FeatureCell, loc: Loc) -> Feature {
    let kind = match &cell.values[..] {
        [only] if only.starts_with('"') => {
            ValueKind::Literal(Literal::Text(only[1..only.len() - 1].into()))
        }
        [only] if only.parse::<i64>().is_ok() => ValueKind::Literal(Literal::Number(only.clone())),
        [only] => match only.parse() {
            Ok(truth) => ValueKind::Literal(Literal::Truth(truth)),
            Err(_) => ValueKind::Compound(Functor::Named(only.clone()), Vec::new()),
        },
        all => ValueKind::Either(all.iter().map(|text| Name { text: text.clone(), loc }).collect()),
    };
    Feature::new(&cell.feature, Value::new(kind, loc))
}

/// The sets of cells that rules can have in the place of `cells`. A rule has `|` only between names,
/// so a cell such as `1|2` needs a set for each of its values.
pub(super) fn as_alternatives(cells: &[FeatureCell]) -> Vec<Vec<FeatureCell>> {
    let mut all = vec![cells.to_vec()];
    for (index, cell) in cells.iter().enumerate() {
        if cell.values.iter().all(|value| value.starts_with(char::is_uppercase)) {
            continue;
        }
        for others in std::mem::take(&mut all) {
            for value in &cell.values {
                let mut chosen = others.clone();
                chosen[index].values = vec![value.clone()];
                all.push(chosen);
            }
        }
    }
    all
}

/// The cells for the features in the brackets of a `lexicon` or a `paradigm`.
pub(super) fn written_cells(
    features: &[Feature],
    diagnostics: &mut Diagnostics,
) -> Vec<FeatureCell> {
    let mut cells = Vec::new();
    for Feature { name, value } in features {
        match spellings(value) {
            Some(values) => set(&mut cells, FeatureCell { feature: name.text.clone(), values }),
            None => {
                diagnostics
                    .error(value.loc, "the feature of a word has a constant for its value")
                    .help("write a name such as `Sg`, or several as in `Nom | Acc`");
            }
        }
    }
    cells
}

/// Puts `cell` in the place of any other for its feature, and keeps the cells in order.
pub(super) fn set(cells: &mut Vec<FeatureCell>, mut cell: FeatureCell) {
    cell.values.merge_sort();
    cell.values.dedup();
    cells.retain(|own| own.feature != cell.feature);
    cells.push(cell);
    cells.merge_sort_by(|first, second| first.feature.cmp(&second.feature));
}

impl Vocabulary {
    pub fn of(items: &[Item]) -> Self {
        let mut vocabulary = Self::default();
        for item in items {
            if let Item::Features(Features::Values(name, values), _) = item {
                let values = values.iter().map(|value| value.text.clone()).collect();
                vocabulary.0.push(Known { name: name.text.clone(), values, is_closed: true });
            }
        }
        for item in items {
            match item {
                Item::Lexicon(declared) => vocabulary.note(&declared.features),
                Item::Paradigm(_, forms) => {
                    forms.iter().for_each(|form| vocabulary.note(&form.features))
                }
                _ => {}
            }
        }
        for rule in survey::all_rules(items) {
            vocabulary.note(&rule.features);
            for element in &rule.elements {
                if let Element::Daughter(daughter) = element {
                    vocabulary.note(&daughter.features);
                }
            }
        }
        vocabulary
    }

    fn note(&mut self, features: &[Feature]) {
        for Feature { name, value } in features {
            let index =
                self.0.iter().position(|known| known.name == name.text).unwrap_or_else(|| {
                    self.0.push(Known {
                        name: name.text.clone(),
                        values: Vec::new(),
                        is_closed: false,
                    });
                    self.0.len() - 1
                });
            let known = &mut self.0[index];
            for spelling in spellings(value).unwrap_or_default() {
                if !known.is_closed && !known.values.contains(&spelling) {
                    known.values.push(spelling);
                }
            }
            value.walk(&mut |part| {
                if let ValueKind::Record(_, inner) = &part.kind {
                    self.note(inner);
                }
            });
        }
    }

    fn known(&self, feature: &str) -> Option<&Known> {
        let exact = self.0.iter().find(|known| known.name == feature);
        exact.or_else(|| self.0.iter().find(|known| are_alike(&known.name, feature)))
    }

    /// The feature that the name of a column stands for.
    pub fn feature(&self, column: &str) -> Option<&str> {
        Some(&self.known(column)?.name)
    }

    pub fn feature_names(&self) -> Vec<&str> {
        self.0.iter().map(|known| known.name.as_str()).collect()
    }

    /// The values of a feature, if it is declared.
    pub fn declared_values(&self, feature: &str) -> Option<&[String]> {
        Some(&self.known(feature).filter(|known| known.is_closed)?.values)
    }

    /// The feature and the value that a tag of UniMorph's names.
    pub fn tag(&self, tag: &str) -> Option<(&str, &str)> {
        for known in &self.0 {
            for value in &known.values {
                if are_alike(value, tag) || is_person(tag, value) {
                    return Some((&known.name, value));
                }
            }
        }
        None
    }

    /// The cell that `text` is in the column of `feature`, unless it is wrong, which is reported.
    pub fn cell(
        &self,
        feature: &str,
        text: &str,
        loc: Loc,
        diagnostics: &mut Diagnostics,
    ) -> Option<FeatureCell> {
        let known = self.known(feature)?;
        let mut values = Vec::new();
        for written in text.split('|') {
            let written = written.trim();
            let Some(value) = known.value(written) else {
                known.refuse(written, loc, diagnostics);
                return None;
            };
            values.push(value);
        }
        Some(FeatureCell { feature: feature.into(), values })
    }
}

impl Known {
    /// How the grammar spells a value that a cell has.
    fn value(&self, written: &str) -> Option<String> {
        let exact = self.values.iter().find(|value| *value == written);
        let alike = || self.values.iter().find(|value| are_alike(value.trim_matches('"'), written));
        if let Some(value) = exact.or_else(alike) {
            return Some(value.clone());
        } else if self.is_closed || written.is_empty() {
            return None;
        }
        let lower = written.to_lowercase();
        let is_name = written.starts_with(char::is_uppercase)
            && written.chars().all(unicode_ident::is_xid_continue);
        Some(if lower.parse::<bool>().is_ok() || lower.parse::<i64>().is_ok() {
            lower
        } else if is_name {
            written.into()
        } else {
            format!("\"{}\"", written.trim_matches('"'))
        })
    }

    fn refuse(&self, written: &str, loc: Loc, diagnostics: &mut Diagnostics) {
        if written.is_empty() {
            diagnostics.error(loc, "a value is missing beside a `|` in this cell");
            return;
        }
        let known: Vec<&str> = self.values.iter().map(String::as_str).collect();
        let shown = known.iter().map(|value| format!("`{value}`"));
        diagnostics
            .error(loc, format!("`{written}` is not a value of `{}`", self.name))
            .note(format!("its values are {}", listed(shown, "and")))
            .suggest_among(written, &known);
    }
}
