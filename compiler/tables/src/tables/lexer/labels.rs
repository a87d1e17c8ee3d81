//! The table of display names (see `labels` in `ambigram_runtime::lexer`).

use crate::tables::TableWriter;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{
    CategoryId, Daughter, FirstSets, Grammar, Shortest, Symbol, TokenId,
};
use ambigram_model::sets::{Interner, MergeSort};

/// The variants of a category with a display name that start with the same tokens.
struct Phrase {
    /// The number of its name.
    label: u32,
    first_tokens: Vec<u32>,
    categories: Vec<CategoryId>,
}

impl Phrase {
    /// Whether its first tokens are expected only where it is, as far as the rules show at a glance.
    fn is_telling(&self, grammar: &Grammar, all: &[Self]) -> bool {
        if let [only] = self.first_tokens[..] {
            let is_only = |daughter: &Daughter| daughter.symbol == Symbol::Token(TokenId(only));
            let own = grammar.source_of(self.categories[0]);
            for rule in &grammar.rules {
                if grammar.source_of(rule.mother) != own && rule.daughters.iter().any(is_only) {
                    return false;
                }
            }
        }
        all.iter().all(|other| other.label == self.label || other.first_tokens != self.first_tokens)
    }
}

/// The phrases, those with the most first tokens first.
fn phrases(grammar: &Grammar, labels: &mut Interner<String>) -> Vec<Phrase> {
    let mut phrases: Vec<Phrase> = Vec::new();
    if grammar.categories.iter().all(|category| category.display.is_none()) {
        return phrases;
    }
    let first = FirstSets::new(grammar, &Shortest::new(grammar));
    let error_token = grammar.error_token();
    for id in grammar.category_ids() {
        let Some(text) = &grammar.category(id).display else { continue };
        let label = labels.intern(text.clone());
        let mut first_tokens = Vec::new();
        for token in first.0[id.index()].members() {
            if Some(TokenId::new(token)) != error_token {
                first_tokens.push(token as u32);
            }
        }
        match phrases
            .iter()
            .position(|known| known.label == label && known.first_tokens == first_tokens)
        {
            Some(known) => phrases[known].categories.push(id),
            None => phrases.push(Phrase { label, first_tokens, categories: vec![id] }),
        }
    }
    phrases.merge_sort_by(|one, other| other.first_tokens.len().cmp(&one.first_tokens.len()));
    phrases
}

pub(super) fn write(table: TableWriter, grammar: &Grammar) -> TableWriter {
    let mut labels = Interner::default();
    let mut token_labels = Vec::new();
    for token in &grammar.tokens {
        token_labels.push(match &token.display {
            Some(text) => labels.intern(text.clone()),
            None => NONE,
        });
    }
    if labels.values.is_empty() {
        token_labels.clear();
    }
    let phrases = phrases(grammar, &mut labels);
    let mut phrase_labels = Vec::new();
    let mut is_telling = Vec::new();
    let mut all_columns = Vec::new();
    let mut first_tokens = Vec::new();
    for phrase in &phrases {
        phrase_labels.push(phrase.label);
        is_telling.push(phrase.is_telling(grammar, &phrases));
        let mut columns = Vec::new();
        for &category in &phrase.categories {
            columns.push(grammar.column(Symbol::Category(category)) as u32);
        }
        all_columns.push(columns);
        first_tokens.push(phrase.first_tokens.clone());
    }
    table
        .texts(&labels.values)
        .u32s(&token_labels)
        .u32s(&phrase_labels)
        .flags(&is_telling)
        .lists(&all_columns)
        .lists(&first_tokens)
}
