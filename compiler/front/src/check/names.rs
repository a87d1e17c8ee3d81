//! Finding the tokens, categories and levels that rules mention.

use super::checker::Checker;
use super::letter_case::SymbolKey;
use crate::read::syntax::Mention;
use ambigram_model::grammar::{Grammar, Level, Role, Symbol, Text, TokenKind};
use ambigram_model::sets::MergeSort;
use ambigram_model::source::{Loc, Name};

/// The words that start an item which could also be a row of daughters. After a missing `;`, the
/// parser takes such an item for the end of the rule before it.
const ITEM_WORDS: [&str; 9] = [
    "left",
    "right",
    "nonassoc",
    "skip",
    "include",
    "ambiguous",
    "keywords",
    "layout",
    "contextual",
];

/// The names of the categories that the user has named.
pub(super) fn category_names(grammar: &Grammar) -> Vec<&str> {
    let mut names = Vec::new();
    for category in &grammar.categories {
        if category.role == Role::Named {
            names.push(category.name.text.as_str());
        }
    }
    names
}

impl Checker<'_> {
    /// The level that was declared for a symbol or a name, which counts as a use of it.
    pub(super) fn use_level(&mut self, key: &SymbolKey) -> Option<Level> {
        let declared = self.levels.get_mut(key)?;
        declared.used = true;
        Some(declared.level)
    }

    /// The level that `#[prec]` or `#[above]` names. If there is none, that is reported.
    pub(super) fn level(&mut self, mention: &Mention) -> Option<Level> {
        let key = self.letter_case.key(mention);
        let level = self.use_level(&key);
        if level.is_none() && !self.maybe_defined.contains(&key.text) {
            self.report_unknown_level(&key.text, mention.loc());
        }
        level
    }

    fn report_unknown_level(&mut self, text: &str, loc: Loc) {
        let error = self.context.diagnostics.error(loc, format!("`{text}` has no precedence"));
        error.help("declare it with `left`, `right` or `nonassoc`");
        // Any two signs are one edit apart, so only a word can be taken for a misspelling.
        if !text.contains(char::is_alphanumeric) {
            return;
        }
        let mut spellings = Vec::new();
        for (key, _) in self.levels.iter() {
            spellings.push(if key.is_literal {
                format!("{:?}", key.text)
            } else {
                key.text.clone()
            });
        }
        let mut known = Vec::new();
        for spelling in &spellings {
            known.push(spelling.as_str());
        }
        known.merge_sort();
        error.suggest_among(&format!("{text:?}"), &known).suggest_among(text, &known);
    }

    /// The symbol of a mention. A literal is declared by its first mention.
    pub(super) fn symbol(&mut self, mention: &Mention) -> Symbol {
        match mention {
            Mention::Literal(text) => self.literal(text),
            Mention::Name(name) => self.named(name),
        }
    }

    pub(super) fn literal(&mut self, text: &Text) -> Symbol {
        let folded = self.letter_case.folded(&text.value);
        let spelling = folded.as_ref().unwrap_or(&text.value);
        if let Some(&token) = self.literals.get(spelling) {
            return Symbol::Token(token);
        }
        let name = Name { text: text.value.clone(), loc: text.loc };
        if name.text.is_empty() {
            self.error(name.loc, "a token cannot be empty")
                .help("write `()` for a rule with no daughters");
            return self.add_stand_in(name);
        }
        let key = SymbolKey { is_literal: true, text: spelling.clone() };
        let token = self.grammar.add_token(name, TokenKind::Literal);
        self.grammar.tokens[token.index()].ignores_case = folded.is_some();
        self.grammar.tokens[token.index()].level = self.use_level(&key);
        self.literals.insert(key.text, token);
        Symbol::Token(token)
    }

    /// The symbol with this name. An unknown name is entered, so that it is reported only once.
    pub(super) fn named(&mut self, name: &Name) -> Symbol {
        if let Some(&symbol) = self.names.get(&name.text) {
            return symbol;
        }
        let symbol = if self.maybe_defined.contains(&name.text) {
            self.add_stand_in(name.clone())
        } else if self.is_nltk(name.loc) {
            // NLTK allows a category with no rules.
            Symbol::Category(self.add_category(name.clone(), Role::Named))
        } else if name.text == "error" {
            Symbol::Token(self.grammar.add_token(name.clone(), TokenKind::Error))
        } else {
            self.report_unknown(name);
            self.add_stand_in(name.clone())
        };
        self.names.insert(name.text.clone(), symbol);
        symbol
    }

    fn report_unknown(&mut self, Name { text, loc }: &Name) {
        let error = self.context.diagnostics.error(*loc, format!("unknown category `{text}`"));
        if ITEM_WORDS.contains(&text.as_str()) {
            error.help("a `;` may be missing at the end of the item before");
            return;
        }
        let mut known = category_names(&self.grammar);
        for token in &self.grammar.tokens {
            if matches!(token.kind, TokenKind::Pattern(_)) {
                known.push(&token.name.text);
            }
        }
        error.help(format!(
            "give it a rule, declare it as a `token`, or write \"{text}\" for the word itself"
        ));
        error.suggest_among(text, &known);
    }
}
