//! Adding the forms that a paradigm gives, and taking back those that a row overrides.

use super::rows::normalised;
use super::{Bundle, Collector, Word, features};
use ambigram_format::words::Sense;
use ambigram_model::grammar::{FeatureCell, Text};
use ambigram_model::sets::FastMap;
use ambigram_model::source::Name;

/// What is left of the features `regular` without those that also fit `irregular`, as sets of
/// features that do not overlap. A feature that either leaves open makes no difference.
fn subtract(regular: &[FeatureCell], irregular: &[FeatureCell]) -> Vec<Vec<FeatureCell>> {
    let mut remainders = Vec::new();
    let mut overlap = regular.to_vec();
    for (index, cell) in regular.iter().enumerate() {
        let Some(other) = irregular.iter().find(|other| other.feature == cell.feature) else {
            continue;
        };
        let mut remainder = overlap.clone();
        remainder[index].values.retain(|value| !other.values.contains(value));
        overlap[index].values.retain(|value| other.values.contains(value));
        if overlap[index].values.is_empty() {
            return vec![regular.to_vec()];
        } else if !remainder[index].values.is_empty() {
            remainders.push(remainder);
        }
    }
    remainders
}

impl<'s> Collector<'s, '_> {
    /// Adds the words of `lexicon category = paradigm "lemma" "lemma"`.
    pub(super) fn add_lemmas(&mut self, paradigm: &Name, lemmas: &[Text], common: &Bundle) {
        let bundle = Bundle { sense: Sense::Lemma, ..common.clone() };
        self.note_sense(&bundle);
        let bundle = self.bundles.intern(bundle);
        let Some(paradigm) = self.paradigm(&paradigm.text, paradigm.loc) else { return };
        for Text { value, loc } in lemmas {
            if value.trim().is_empty() || value.contains(char::is_control) {
                self.diagnostics.error(*loc, "a lemma is not empty, and has no control character");
                continue;
            }
            let form = normalised(value.clone().into());
            let key = form.clone();
            self.inflect(paradigm, &Word { form, key, bundle, is_regular: true, loc: *loc });
        }
    }

    /// Adds the forms of `lemma`, each with its features and those of its slot. It is `None` if the
    /// paradigm gives no form, which is reported.
    pub(super) fn inflect(&mut self, paradigm: usize, lemma: &Word<'s>) -> Option<()> {
        let earlier = self.words.len();
        for (index, slot) in self.paradigms[paradigm].slots.iter().enumerate() {
            let Some(form) = slot.form(&lemma.form).filter(|form| !form.trim().is_empty()) else {
                continue;
            };
            let bundle =
                *self.slot_bundles.entry((lemma.bundle, paradigm, index)).or_insert_with(|| {
                    let mut bundle = self.bundles.values[lemma.bundle as usize].clone();
                    restrict(&mut bundle.cells, &slot.cells).then(|| self.bundles.intern(bundle))
                });
            if let Some(bundle) = bundle {
                let form = normalised(form.into());
                self.words.push(Word { form, key: lemma.key.clone(), bundle, ..*lemma });
            }
        }
        if self.words.len() == earlier {
            let name = &self.paradigms[paradigm].name.text;
            let message = format!("the paradigm `{name}` gives no form of `{}`", lemma.form);
            self.diagnostics.error(lemma.loc, message).note("none of its patterns fits this word");
            return None;
        }
        let category = self.bundles.values[lemma.bundle as usize].category;
        self.note_model(category, Some(paradigm), &lemma.key);
        Some(())
    }

    /// Takes from each regular form the features for which a row gives its word another form.
    pub(super) fn override_regular_forms(&mut self) {
        if self.slot_bundles.is_empty() {
            return;
        }
        let mut irregular = FastMap::<String, Vec<u32>>::default();
        for word in &self.words {
            if !word.is_regular && !word.key.is_empty() {
                irregular.entry(word.key.to_string()).or_default().push(word.bundle);
            }
        }
        for word in std::mem::take(&mut self.words) {
            let Some(rivals) = irregular.get(&*word.key).filter(|_| word.is_regular) else {
                self.words.push(word);
                continue;
            };
            for bundle in self.remainders(word.bundle, rivals) {
                let bundle = self.bundles.intern(bundle);
                self.words.push(word.with_bundle(bundle));
            }
        }
    }

    /// What is left of a bundle without its `rivals`.
    fn remainders(&self, bundle: u32, rivals: &[u32]) -> Vec<Bundle> {
        let mut left = vec![self.bundles.values[bundle as usize].clone()];
        for &rival in rivals {
            let rival = &self.bundles.values[rival as usize];
            for part in std::mem::take(&mut left) {
                if part.category != rival.category {
                    left.push(part);
                    continue;
                }
                for cells in subtract(&part.cells, &rival.cells) {
                    left.push(Bundle { cells, ..part });
                }
            }
        }
        left
    }
}

/// Adds the cells of a slot to those of a lemma, and says whether the two agree. So a lemma that is
/// marked as plural gets no singular forms.
fn restrict(cells: &mut Vec<FeatureCell>, slot: &[FeatureCell]) -> bool {
    for cell in slot {
        let mut cell = cell.clone();
        if let Some(own) = cells.iter().find(|own| own.feature == cell.feature) {
            cell.values.retain(|value| own.values.contains(value));
        }
        if cell.values.is_empty() {
            return false;
        }
        features::set(cells, cell);
    }
    true
}
