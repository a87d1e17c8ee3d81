//! The plural category of a number, by the rules of Unicode's CLDR. Depend on `ambigram` with its
//! feature `plurals`, not on this crate.
//!
//! A *plural category* stands for the numbers that take the same form of a word in one language, as
//! `Few` does for 2, 3, 4, 22 and so on in Russian. The compiler asks which categories a locale has,
//! and a parser asks which of them a token is in.

#![no_std]

extern crate alloc;

mod written;

use alloc::vec::Vec;
use ambigram_terms::term::TermRef;
use icu_locale_core::Locale;
use icu_plurals::provider::{Baked, PluralsCardinalV1};
use icu_plurals::{PluralCategory, PluralRules, PluralRulesPreferences};
use icu_provider::prelude::*;

/// The languages whose cardinals are all `Other`. ICU's data leaves them out, as equal to the root.
#[rustfmt::skip]
const WITHOUT_PLURALS: [&str; 32] = [
    "bm", "bo", "dz", "hnj", "id", "ig", "ii", "ja", "jbo", "jv", "kde", "kea", "km", "ko", "lkt", "lo",
    "ms", "my", "nqo", "osa", "sah", "ses", "sg", "su", "th", "to", "tpi", "vi", "wo", "yo", "yue", "zh",
];

/// What a number is used for.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// To count, as in "2 files".
    Cardinal,
    /// To rank, as in "2nd".
    Ordinal,
}

/// The rules of one kind for one locale.
#[derive(Debug)]
pub struct Plurals(PluralRules);

impl Plurals {
    /// The rules for a `locale` such as `en` or `pt-PT`, unless its language is unknown.
    pub fn new(kind: Kind, locale: &str) -> Option<Self> {
        let preferences = Locale::try_from_str(locale).ok()?.into();
        if !is_known(preferences) {
            return None;
        }
        let rules = match kind {
            Kind::Cardinal => PluralRules::try_new_cardinal(preferences),
            Kind::Ordinal => PluralRules::try_new_ordinal(preferences),
        };
        rules.ok().map(Self)
    }

    /// The names of the locale's categories. The last is always `Other`.
    pub fn categories(&self) -> Vec<&'static str> {
        self.0.categories().map(name).collect()
    }

    /// The index among the [`categories`](Self::categories) of a token with this `meaning` and
    /// `text`. What is no number is `Other`.
    pub fn index_of(&self, meaning: TermRef<'_>, text: &str) -> u32 {
        let category = match written::number(meaning, text) {
            Some(number) => self.0.category_for(&number),
            None => PluralCategory::Other,
        };
        self.0.categories().take_while(|&other| other != category).count() as u32
    }
}

/// [`Plurals::index_of`] for emitted code.
///
/// # Panics
///
/// If the `locale` is unknown, which the compiler has ruled out.
pub fn index_of(kind: Kind, locale: &str, meaning: TermRef<'_>, text: &str) -> u32 {
    Plurals::new(kind, locale).expect("the compiler knew the locale").index_of(meaning, text)
}

/// Whether ICU has the right rules for the language. For any other it falls back, without an error,
/// to those of the root locale, in which every number is `Other`.
fn is_known(preferences: PluralRulesPreferences) -> bool {
    let locale = PluralsCardinalV1::make_locale(preferences.locale_preferences);
    if WITHOUT_PLURALS.contains(&locale.language.as_str()) {
        return true;
    }
    let id = DataIdentifierBorrowed::for_locale(&locale);
    let request = DataRequest { id, ..DataRequest::default() };
    let Ok(response) = DataProvider::<PluralsCardinalV1>::load(&Baked, request) else {
        return false;
    };
    !response.metadata.locale.unwrap_or(locale).language.is_unknown()
}

fn name(category: PluralCategory) -> &'static str {
    match category {
        PluralCategory::Zero => "Zero",
        PluralCategory::One => "One",
        PluralCategory::Two => "Two",
        PluralCategory::Few => "Few",
        PluralCategory::Many => "Many",
        PluralCategory::Other => "Other",
    }
}
