//! Classes without words: those that an `#[open]` category fills at run time.

use super::classes::Classes;
use super::{Bundle, Collector};
use ambigram_format::words::Sense;
use ambigram_model::grammar::{FeatureCell, OpenCategory, TokenId};
use ambigram_model::sets::MergeSort;

/// How many added words with the same features may share a form or a meaning.
const LAYERS: u32 = 4;

/// In how many ways the features of an open category may combine.
const MOST_COMBINATIONS: usize = 256;

/// Every way to choose one value of each feature. The last feature changes fastest.
fn combinations(features: &[FeatureCell]) -> Vec<Vec<FeatureCell>> {
    let mut all = vec![Vec::new()];
    for FeatureCell { feature, values } in features {
        for shorter in std::mem::take(&mut all) {
            for value in values {
                let mut cells = shorter.clone();
                cells.push(FeatureCell { feature: feature.clone(), values: vec![value.clone()] });
                all.push(cells);
            }
        }
    }
    all
}

impl Collector<'_, '_> {
    /// Adds the classes of the open categories, and one for any other category that has no word.
    pub(super) fn add_empty_classes(&mut self, classes: &mut Classes) -> Vec<OpenCategory> {
        let mut open = Vec::new();
        for category in 0..self.categories.len() {
            let own = &self.categories[category];
            let bundles = &self.bundles.values;
            if own.is_open {
                open.extend(self.open_category(category, classes));
            } else if !classes
                .all
                .iter()
                .any(|class| bundles[class.bundle as usize].category == category)
            {
                if self.diagnostics.error_count() == 0 {
                    let message = format!("`{}` has no words", own.name.text);
                    let help =
                        "add rows, or mark the `lexicon` as `#[open]` to add words at run time";
                    self.diagnostics.warning(own.name.loc, message).help(help);
                }
                let bundle =
                    self.bundles.intern(Bundle { category, sense: own.sense, cells: Vec::new() });
                classes.add(bundle, None, own.name.loc);
            }
        }
        open
    }

    fn open_category(&mut self, category: usize, classes: &mut Classes) -> Option<OpenCategory> {
        let name = self.categories[category].name.clone();
        let sense = self.categories[category].sense;
        if sense == Sense::Nothing {
            self.diagnostics
                .error(name.loc, "the words of an open lexicon need meanings")
                .help("give its table a column `lemma` or `meaning`");
            return None;
        }
        let features = self.open_features(category)?;
        let mut count = 1_usize;
        for feature in &features {
            count = count.saturating_mul(feature.values.len());
        }
        if count > MOST_COMBINATIONS {
            let message = format!("the features of `{}` combine in {count} ways", name.text);
            let note = format!("an open lexicon allows {MOST_COMBINATIONS}");
            self.diagnostics.error(name.loc, message).note(note);
            return None;
        }
        let first_token = TokenId::new(classes.all.len() + 1);
        for _ in 0..LAYERS {
            for cells in combinations(&features) {
                classes.add(self.bundles.intern(Bundle { category, sense, cells }), None, name.loc);
            }
        }
        Some(OpenCategory { name, features, first_token, layers: LAYERS })
    }

    /// The features that the columns or the words of a category have, each with all its values.
    fn open_features(&mut self, category: usize) -> Option<Vec<FeatureCell>> {
        let own = &self.categories[category];
        let mut names = own.columns.clone();
        for bundle in &self.bundles.values {
            for cell in bundle.cells.iter().filter(|_| bundle.category == category) {
                names.push(cell.feature.clone());
            }
        }
        names.merge_sort();
        names.dedup();
        let mut features = Vec::new();
        for feature in names {
            let Some(values) = self.vocabulary.declared_values(&feature) else {
                let message = format!("an open lexicon needs to know the values of `{feature}`");
                let help = format!("declare them, as in `feature {feature}: A | B;`");
                self.diagnostics.error(own.name.loc, message).help(help);
                return None;
            };
            features.push(FeatureCell { values: values.to_vec(), feature });
        }
        Some(features)
    }
}
