//! The table of display names (see `labels` in `ambigram_runtime::lexer`).

use crate::tables::Blob;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{CategoryId, FirstSets, Grammar, Shortest, Symbol, TokenId};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::Interner;
use ambigram_model::sets::MergeSort;

/// The variants of a category with a display name that start with the same tokens.
struct Phrase {
    label: u32,
    firsts: Vec<u32>,
    categories: Vec<CategoryId>,
}

impl Phrase {
    /// Whether its first tokens are expected only where it is, as far as the rules show at a glance.
    fn is_telling(&self, grammar: &Grammar, all: &[Self]) -> bool {
        let source = |category| grammar.category(category).source;
        let is_used_elsewhere = |token| {
            let others = grammar
                .rules
                .iter()
                .filter(|rule| source(rule.mother) != source(self.categories[0]));
            others
                .flat_map(|rule| rule.symbols())
                .any(|symbol| symbol == Symbol::Token(TokenId(token)))
        };
        !matches!(self.firsts[..], [only] if is_used_elsewhere(only))
            && all.iter().all(|other| other.label == self.label || other.firsts != self.firsts)
    }
}

fn phrases<'g>(grammar: &'g Grammar, texts: &mut Interner<&'g str>) -> Vec<Phrase> {
    let (mut phrases, mut first) = (Vec::<Phrase>::new(), None);
    for id in grammar.category_ids() {
        let Some(text) = &grammar.category(id).display else { continue };
        let first = first.get_or_insert_with(|| FirstSets::new(grammar, &Shortest::new(grammar)));
        let tokens = first.0[id.index()].members().into_iter().map(TokenId::new);
        let firsts = tokens
            .filter(|&token| Some(token) != grammar.error_token())
            .map(|token| token.0)
            .collect_vec();
        let label = texts.intern(text);
        match phrases.iter_mut().find(|phrase| phrase.label == label && phrase.firsts == firsts) {
            Some(phrase) => phrase.categories.push(id),
            None => phrases.push(Phrase { label, firsts, categories: vec![id] }),
        }
    }
    phrases.merge_sort_by_key(|phrase| std::cmp::Reverse(phrase.firsts.len()));
    phrases
}

pub(super) fn write(blob: Blob, grammar: &Grammar) -> Blob {
    let mut texts = Interner::default();
    let of_tokens = grammar.tokens.iter().map(|token| token.display.as_deref());
    let mut of_tokens =
        of_tokens.map(|text| text.map_or(NONE, |text| texts.intern(text))).collect_vec();
    if texts.values.is_empty() {
        of_tokens.clear();
    }
    let phrases = phrases(grammar, &mut texts);
    let columns = |phrase: &Phrase| {
        phrase
            .categories
            .iter()
            .map(|&id| grammar.column(Symbol::Category(id)) as u32)
            .collect_vec()
    };
    let is_telling = phrases.iter().map(|phrase| u8::from(phrase.is_telling(grammar, &phrases)));
    blob.texts(texts.values)
        .u32s(&of_tokens)
        .u32s(&phrases.iter().map(|phrase| phrase.label).collect_vec())
        .bytes(&is_telling.collect_vec())
        .lists(&phrases.iter().map(columns).collect_vec())
        .lists(&phrases.into_iter().map(|phrase| phrase.firsts).collect_vec())
}
