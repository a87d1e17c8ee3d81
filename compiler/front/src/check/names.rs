//! Finding the tokens, categories and levels that rules mention.

use super::Checker;
use crate::read::syntax::Mention;
use ambigram_model::grammar::{Role, Symbol, TokenKind};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use ambigram_model::source::Name;

impl Checker<'_> {
    pub(super) fn is_stand_in(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Token(token) if matches!(self.grammar.tokens[token.index()].kind, TokenKind::StandIn))
    }

    pub(super) fn level(&mut self, mention: &Mention) -> Option<ambigram_model::grammar::Level> {
        let key = self.keywords.key(mention);
        if let Some(declared) = self.levels.get_mut(&key) {
            declared.used = true;
            return Some(declared.level);
        } else if !self.maybe_defined.contains(&key.1) {
            let mut known = self
                .levels
                .keys()
                .map(
                    |(is_literal, text)| {
                        if *is_literal { format!("{text:?}") } else { text.clone() }
                    },
                )
                .collect_vec();
            known.merge_sort();
            let error = self
                .context
                .diagnostics
                .error(mention.loc(), format!("`{}` has no precedence", key.1));
            error.help("declare it with `left`, `right` or `nonassoc`");
            // Any two signs are one edit apart, so only a word can be taken for a misspelling.
            if key.1.contains(char::is_alphanumeric) {
                error
                    .suggest(&format!("{:?}", key.1), known.iter().map(String::as_str))
                    .suggest(&key.1, known.iter().map(String::as_str));
            }
        }
        None
    }

    pub(super) fn symbol(&mut self, mention: Mention) -> Symbol {
        match mention {
            Mention::Literal(text) => {
                let folded = self.keywords.folded(&text.value);
                if let Some(&token) = self.literals.get(folded.as_ref().unwrap_or(&text.value)) {
                    return Symbol::Token(token);
                }
                let name = Name { text: text.value, loc: text.loc };
                if name.text.is_empty() {
                    self.context
                        .diagnostics
                        .error(name.loc, "a token cannot be empty")
                        .help("write `()` for a rule with no daughters");
                    return Symbol::Token(self.grammar.add_token(name, TokenKind::StandIn));
                }
                let token = self.grammar.add_token(name.clone(), TokenKind::Literal);
                self.grammar.tokens[token.index()].ignores_case = folded.is_some();
                let key = (true, folded.unwrap_or(name.text));
                self.grammar.tokens[token.index()].level =
                    self.levels.get_mut(&key).map(|declared| {
                        declared.used = true;
                        declared.level
                    });
                self.literals.insert(key.1, token);
                Symbol::Token(token)
            }
            Mention::Name(name) => {
                self.names.get(&name.text).copied().unwrap_or_else(|| self.unknown(name))
            }
        }
    }

    pub(super) fn unknown(&mut self, name: Name) -> Symbol {
        if self.is_nltk(name.loc) && !self.maybe_defined.contains(&name.text) {
            let category = Symbol::Category(self.add_category(name.clone(), Role::Named));
            self.names.insert(name.text, category);
            return category;
        } else if name.text == "error" && !self.maybe_defined.contains(&name.text) {
            let token = Symbol::Token(self.grammar.add_token(name.clone(), TokenKind::Error));
            self.names.insert(name.text, token);
            return token;
        }
        if !self.maybe_defined.contains(&name.text) {
            let categories =
                self.grammar.categories.iter().filter(|category| category.role == Role::Named);
            let tokens = self
                .grammar
                .tokens
                .iter()
                .filter(|token| matches!(token.kind, TokenKind::Pattern(_)));
            let known =
                categories.map(|category| &category.name).chain(tokens.map(|token| &token.name));
            let error = self
                .context
                .diagnostics
                .error(name.loc, format!("unknown category `{}`", name.text));
            error.help(format!(
                "give it a rule, declare it as a `token`, or write \"{}\" for the word itself",
                name.text
            ));
            error.suggest(&name.text, known.map(|name| name.text.as_str()));
            // These items are also rows of daughters, so the reader cannot tell that one starts.
            if ["left", "right", "nonassoc", "skip", "include", "ambiguous", "keywords", "layout"]
                .contains(&name.text.as_str())
            {
                error.help("a `;` may be missing at the end of the item before");
            }
        }
        let token = Symbol::Token(self.grammar.add_token(name.clone(), TokenKind::StandIn));
        self.names.insert(name.text, token);
        token
    }
}
