//! Lowering `lexicon` and `paradigm` to tokens and rules (see `ambigram_format::words`).
//!
//! The table with the rows `dog, dog, Sg` and `dogs, dog, Pl` gives a token for each class of words,
//! the rules `noun[num: Sg] = ^class1` and `noun[num: Pl] = ^class2`, and an automaton. So the number
//! of rules depends on how the words differ in their features, and not on how many there are.
//!
//! | Module | Does |
//! |---|---|
//! | `sheet` | cuts a file into rows and cells |
//! | `header` | finds the header, and what each column holds |
//! | `rows` | makes words of the rows |
//! | `features` | spells the cells and UniMorph's tags as the grammar spells its features |
//! | `paradigm`, `inflect` | compute the forms of a lemma |
//! | `classes`, `open` | sort the words into classes, and add empty ones for words to come |
//! | `table`, `automaton` | write the table |

mod automaton;
mod classes;
mod features;
mod header;
mod inflect;
mod open;
mod paradigm;
mod rows;
mod sheet;
mod table;

use super::syntax::{
    Alternative, Daughter, Item, LexiconSource, Lexing, Mention, Primary, Rules, is_whole,
};
use ambigram_format::words::Sense;
use ambigram_model::context::Context;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{FeatureCell, Lexicon, ModelWord, WordClass};
use ambigram_model::sets::{FastMap, Interner, empty_lists};
use ambigram_model::source::{Loc, Name};
use features::Vocabulary;
use paradigm::Paradigm;
use std::borrow::Cow;
use std::sync::Arc;
use unicode_normalization::UnicodeNormalization;

/// What the words of a class have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Bundle {
    /// The index of the category in [`Collector::categories`].
    category: usize,
    sense: Sense,
    /// In the order of the names of their features.
    cells: Vec<FeatureCell>,
}

/// One form with its key and features.
struct Word<'s> {
    form: Cow<'s, str>,
    key: Cow<'s, str>,
    /// The number of its [`Bundle`].
    bundle: u32,
    /// Whether a paradigm has given it, so that a row overrides it.
    is_regular: bool,
    loc: Loc,
}

impl Word<'_> {
    /// The same form with other features.
    fn with_bundle(&self, bundle: u32) -> Self {
        Self { form: self.form.clone(), key: self.key.clone(), bundle, ..*self }
    }
}

/// A category that some `lexicon` declares.
struct Category {
    name: Name,
    is_open: bool,
    /// What its first table or list says that its words mean.
    sense: Sense,
    /// The features that its tables have columns for.
    columns: Vec<String>,
}

/// Gathers the words of all declarations.
struct Collector<'s, 'd> {
    vocabulary: Vocabulary,
    paradigms: Vec<Paradigm>,
    categories: Vec<Category>,
    bundles: Interner<Bundle>,
    /// For the bundle of a lemma, a paradigm and one of its slots: the bundle of that form, if the
    /// lemma has it.
    slot_bundles: FastMap<(u32, usize, usize), Option<u32>>,
    words: Vec<Word<'s>>,
    models: Vec<ModelWord>,
    diagnostics: &'d mut Diagnostics,
}

/// `text` in NFC.
fn composed(text: Cow<'_, str>) -> Cow<'_, str> {
    // Any text is in NFC whose characters are all below U+0300, which starts with this byte.
    const FIRST_MARK: u8 = 0xCC;
    let bytes = text.as_bytes();
    let mut at = 0;
    while at < bytes.len() && bytes[at] < FIRST_MARK {
        at += 1;
    }
    if at == bytes.len() || unicode_normalization::is_nfc(&text) {
        text
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// Replaces the declarations of lexicons and paradigms among `items` by what they are lowered to.
pub(super) fn lower(items: &mut Vec<Item>, context: &mut Context) {
    let first = items.iter().find_map(|item| match item {
        Item::Lexicon(declared) => Some(declared.category.loc),
        _ => None,
    });
    let Some(loc) = first.filter(|_| is_whole(items)) else { return };
    let errors = context.diagnostics.error_count();
    let mut collector = Collector::new(items, &mut context.diagnostics);
    for item in &*items {
        let Item::Lexicon(declared) = item else { continue };
        let common = collector.declare(declared);
        match &declared.source {
            LexiconSource::Table(file) => {
                collector.read_table(*file, &context.sources.files()[file.index()].text, &common);
            }
            LexiconSource::Lemmas(paradigm, lemmas) => {
                collector.add_lemmas(paradigm, lemmas, &common);
            }
            LexiconSource::Path(_) => {}
        }
    }
    let (lexicon, places) = collector.finish();
    if context.diagnostics.error_count() > errors {
        return items.push(Item::Unread);
    }
    add_rules(items, &lexicon, &places);
    // The tokens of the classes must be the first.
    items.insert(0, Item::Words(Arc::new(lexicon)));
    if !items.iter().any(|item| matches!(item, Item::Lexing(Lexing::Contextual, _))) {
        items.push(Item::Lexing(Lexing::Contextual, loc));
    }
    items.push(Item::Ambiguous(None, loc));
}

/// Puts the rules of each category in the place of its first `lexicon`, since the generator prefers
/// earlier rules. `places` says where the first word of each class stands.
fn add_rules(items: &mut [Item], lexicon: &Lexicon, places: &[Loc]) {
    let mut done = Vec::new();
    for item in items {
        let Item::Lexicon(declared) = item else { continue };
        let name = declared.category.clone();
        if done.contains(&name.text) {
            continue;
        }
        done.push(name.text.clone());
        let mut alternatives = Vec::new();
        for (index, class) in lexicon.classes.iter().enumerate() {
            if class.category.text != name.text {
                continue;
            }
            let token = Mention::Name(Name { text: WordClass::token_name(index), loc: name.loc });
            let mut daughter = Daughter::new(Primary::Symbol(token), name.loc);
            daughter.head = class.sense != Sense::Nothing;
            let mut rule = Alternative::of_daughter(Box::new(daughter));
            for cell in &class.cells {
                rule.features.push(features::as_feature(cell, places[index]));
            }
            alternatives.push(rule);
        }
        let mut rules = Rules::new(name, alternatives);
        rules.docs = declared.docs.clone();
        rules.visibility = declared.visibility;
        rules.ty = declared.ty;
        *item = Item::Rules(rules);
    }
}

impl<'s, 'd> Collector<'s, 'd> {
    fn new(items: &[Item], diagnostics: &'d mut Diagnostics) -> Self {
        let mut collector = Self {
            vocabulary: Vocabulary::of(items),
            paradigms: Vec::new(),
            categories: Vec::new(),
            bundles: Interner::default(),
            slot_bundles: FastMap::default(),
            words: Vec::new(),
            models: Vec::new(),
            diagnostics,
        };
        for item in items {
            if let Item::Paradigm(name, inflections) = item {
                collector.declare_paradigm(name, inflections);
            }
        }
        collector
    }

    /// Enters the category of a `lexicon`, and gives what all its words have in common.
    fn declare(&mut self, declared: &super::syntax::Lexicon) -> Bundle {
        let name = &declared.category;
        let known = self.categories.iter().position(|own| own.name.text == name.text);
        let category = known.unwrap_or(self.categories.len());
        if known.is_none() {
            let sense = Sense::Nothing;
            let name = name.clone();
            self.categories.push(Category { name, is_open: false, sense, columns: Vec::new() });
        }
        self.categories[category].is_open |= declared.is_open;
        let cells = features::written_cells(&declared.features, self.diagnostics);
        Bundle { category, sense: Sense::Nothing, cells }
    }

    /// Notes what the words of a table or a list mean.
    fn note_sense(&mut self, bundle: &Bundle) {
        let category = &mut self.categories[bundle.category];
        if category.sense == Sense::Nothing {
            category.sense = bundle.sense;
        }
    }

    /// Keeps `key` for the documentation, if it is the first word of its paradigm in its category.
    fn note_model(&mut self, category: usize, paradigm: Option<usize>, key: &str) {
        let category = &self.categories[category].name.text;
        let paradigm = paradigm.map(|index| &self.paradigms[index].name.text);
        for model in &self.models {
            if model.category == *category && model.paradigm.as_ref() == paradigm {
                return;
            }
        }
        let paradigm = paradigm.cloned();
        self.models.push(ModelWord { category: category.clone(), paradigm, key: key.into() });
    }

    /// Takes the words, with a copy for each set of cells that a rule can have in the place of theirs.
    fn words_for_rules(&mut self) -> Vec<Word<'s>> {
        let mut alternatives = empty_lists(self.bundles.len());
        for (index, numbers) in alternatives.iter_mut().enumerate() {
            let bundle = self.bundles.values[index].clone();
            for cells in features::as_alternatives(&bundle.cells) {
                numbers.push(self.bundles.intern(Bundle { cells, ..bundle }));
            }
        }
        let mut words = Vec::with_capacity(self.words.len());
        for word in std::mem::take(&mut self.words) {
            let [others @ .., last] = &alternatives[word.bundle as usize][..] else { continue };
            for &bundle in others {
                words.push(word.with_bundle(bundle));
            }
            words.push(Word { bundle: *last, ..word });
        }
        words
    }

    /// The lexicon, and the place of each class.
    fn finish(mut self) -> (Lexicon, Vec<Loc>) {
        self.override_regular_forms();
        let words = self.words_for_rules();
        let mut classes = classes::Classes::default();
        let entries = classes.sort(&words, self.bundles.len(), self.diagnostics);
        let open = self.add_empty_classes(&mut classes);
        let mut lexicon = Lexicon { open, models: self.models, ..Lexicon::default() };
        let mut places = Vec::new();
        for class in classes.all {
            let Bundle { category, sense, cells } =
                self.bundles.values[class.bundle as usize].clone();
            let category = self.categories[category].name.clone();
            let classes::Class { count, example, .. } = class;
            lexicon.classes.push(WordClass { category, sense, cells, count, example });
            places.push(class.loc);
        }
        lexicon.table.0 = table::write(&entries, &lexicon);
        (lexicon, places)
    }
}
