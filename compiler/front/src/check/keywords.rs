//! `keywords`: literals that ignore case, that are reserved, or that are names elsewhere.
//!
//! A token that keywords may stand for becomes a category, with a rule for the token and one for each
//! keyword. So every engine agrees on it, and a place where the word could be either is a conflict.

use super::Checker;
use crate::read::syntax::{Alternative, Daughter, Element, Item, Mention, Primary, Setting};
use ambigram_model::grammar::{CategoryId, Role, Symbol, Text, TokenId, TokenKind};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::FastMap;
use ambigram_model::sets::MergeSort;
use ambigram_model::source::{Loc, Name};

#[derive(Default)]
pub(super) struct Keywords {
    /// Whether all literals ignore case, and otherwise those that do, in lower case.
    all_ignore_case: bool,
    ignoring_case: FastMap<String, ()>,
    /// Each token that keywords may stand for, its category, and the keywords.
    soft: Vec<(TokenId, CategoryId, Vec<TokenId>)>,
}

impl Keywords {
    pub fn new(items: &[Item]) -> Self {
        let mut keywords = Self::default();
        for item in items {
            if let Item::Setting(Setting::Keywords(manner, words, _)) = item
                && matches!(&manner[..], [only] if only.text == "ignore_case")
            {
                keywords.all_ignore_case |= words.is_empty();
                keywords
                    .ignoring_case
                    .extend(words.iter().map(|word| (word.value.to_lowercase(), ())));
            }
        }
        keywords
    }

    /// A literal in lower case, if it is read in any.
    pub fn folded(&self, text: &str) -> Option<String> {
        if !self.all_ignore_case && self.ignoring_case.is_empty() {
            return None;
        }
        Some(text.to_lowercase()).filter(|lower| {
            *lower != text.to_uppercase()
                && (self.all_ignore_case || self.ignoring_case.contains_key(lower))
        })
    }

    /// Whether a mention is of a literal, and the text by which it is known.
    pub fn key(&self, mention: &Mention) -> (bool, String) {
        match mention {
            Mention::Name(name) => (false, name.text.clone()),
            Mention::Literal(text) => {
                (true, self.folded(&text.value).unwrap_or_else(|| text.value.clone()))
            }
        }
    }

    /// The token that a symbol is, or that it is the category of.
    pub fn token(&self, symbol: Symbol) -> Option<TokenId> {
        match symbol {
            Symbol::Token(token) => Some(token),
            Symbol::Category(id) => self.soft.iter().find(|soft| soft.1 == id).map(|soft| soft.0),
        }
    }
}

impl Checker<'_> {
    /// Enters the keywords, and gives the first rule of each category that it makes.
    pub(super) fn declare_keywords(&mut self) -> Vec<(CategoryId, Vec<Alternative>)> {
        let mut definitions = Vec::new();
        for setting in std::mem::take(&mut self.settings) {
            let Setting::Keywords(manner, words, loc) = setting else {
                self.settings.push(setting);
                continue;
            };
            let words = self.literals_of(words);
            match (&manner[..], words.is_empty()) {
                ([], false) => {}
                ([only], _) if only.text == "ignore_case" => {}
                ([word, name], false) if word.text == "as" => {
                    definitions.extend(self.soften(name, words));
                }
                _ => self.refuse_keywords(loc),
            }
        }
        definitions
    }

    fn literals_of(&mut self, words: Vec<Text>) -> Vec<TokenId> {
        let symbols =
            words.into_iter().map(|word| self.symbol(Mention::Literal(word))).collect_vec();
        symbols.into_iter().filter_map(|symbol| self.keywords.token(symbol)).collect_vec()
    }

    fn refuse_keywords(&mut self, loc: Loc) {
        let help = "write `keywords ignore_case;`, `keywords ignore_case \"word\";`, \
                    `keywords as token \"word\";` or `keywords \"reserved\";`";
        self.context.diagnostics.error(loc, "this is no form of `keywords`").help(help);
    }

    fn soften(
        &mut self,
        name: &Name,
        words: Vec<TokenId>,
    ) -> Option<(CategoryId, Vec<Alternative>)> {
        let symbol = self.symbol(Mention::Name(name.clone()));
        let Some(token) = self.keywords.token(symbol) else {
            let message =
                format!("keywords can stand for a token, but `{}` is a category", name.text);
            self.context.diagnostics.error(name.loc, message);
            return None;
        };
        if let Some(known) = self.keywords.soft.iter_mut().find(|soft| soft.0 == token) {
            known.2.extend(words);
            return None;
        } else if self.is_stand_in(symbol) {
            return None;
        }
        let category = self.add_category(name.clone(), Role::Named);
        self.keywords.soft.push((token, category, words));
        // No rule can spell this name.
        let hidden = Name { text: format!("token {}", name.text), loc: name.loc };
        self.names.insert(hidden.text.clone(), symbol);
        self.names.insert(name.text.clone(), Symbol::Category(category));
        let daughter = Daughter {
            name: None,
            head: false,
            primary: Primary::Symbol(Mention::Name(hidden)),
            features: Vec::new(),
            gaps: Vec::new(),
            repeat: None,
            loc: name.loc,
        };
        let rule = Alternative {
            attributes: Default::default(),
            features: Vec::new(),
            elements: vec![Element::Daughter(Box::new(daughter))],
            meaning: None,
            facts: Vec::new(),
            loc: name.loc,
        };
        Some((category, vec![rule]))
    }

    /// Gives each keyword the meaning of the token that it may stand for, and a rule like that token's.
    pub(super) fn add_soft_keywords(&mut self) {
        for (token, category, mut words) in self.keywords.soft.clone() {
            let Some(model) = self.grammar.rules.iter().position(|rule| rule.mother == category)
            else {
                continue;
            };
            self.grammar.categories[category.index()].role = Role::Word;
            let host = self.grammar.tokens[token.index()].clone();
            words.merge_sort();
            words.dedup();
            for word in words {
                let keyword = &mut self.grammar.tokens[word.index()];
                if keyword.ty.is_some()
                    && (keyword.ty != host.ty || keyword.with.or(host.with).is_some())
                {
                    let message = format!(
                        "{:?} stands for two tokens whose meanings differ",
                        keyword.name.text
                    );
                    self.context.diagnostics.error(keyword.name.loc, message);
                } else if matches!(keyword.kind, TokenKind::Literal) {
                    keyword.ty = host.ty;
                    keyword.with = host.with;
                    keyword.is_trusted = host.is_trusted;
                    let mut rule = self.grammar.rules[model].clone();
                    (rule.daughters[0].symbol, rule.loc) = (Symbol::Token(word), keyword.name.loc);
                    self.push_rule(rule, Default::default());
                }
            }
        }
    }
}
