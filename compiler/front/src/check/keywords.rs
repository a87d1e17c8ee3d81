//! `keywords`: literals that are reserved, or that are names elsewhere (*soft* keywords).
//!
//! A token that keywords may stand for becomes a category, with a rule for the token and one for each
//! keyword. So every engine agrees on it, and a place where the word could be either is a conflict.

use super::checker::{Checker, Definition, RuleDraft, SoftKeywords};
use super::letter_case::is_ignore_case;
use crate::read::syntax::{Alternative, Daughter, Mention, Primary, Setting};
use ambigram_model::grammar::{Reservation, Role, Symbol, Token, TokenId, TokenKind};
use ambigram_model::sets::MergeSort;
use ambigram_model::source::Name;

impl Checker<'_> {
    /// Enters the keywords, and gives the first rule of each category that it makes.
    pub(super) fn declare_keywords(&mut self) -> Vec<Definition> {
        let mut definitions = Vec::new();
        let settings = std::mem::take(&mut self.settings);
        for setting in &settings {
            let Setting::Keywords(manner, words, loc) = setting else { continue };
            let mut tokens = Vec::new();
            for word in words {
                if let Symbol::Token(token) = self.literal(word) {
                    tokens.push(token);
                }
            }
            match &manner[..] {
                [] if !tokens.is_empty() => self.reserve(&tokens, None),
                [word, name] if word.text == "not" && !tokens.is_empty() => {
                    self.reserve_against(name, &tokens);
                }
                _ if is_ignore_case(manner) => {}
                [word, name] if word.text == "as" && !tokens.is_empty() => {
                    self.declare_soft(name, tokens, &mut definitions);
                }
                _ => {
                    self.error(*loc, "this is no form of `keywords`").help(
                        "write `keywords ignore_case;`, `keywords ignore_case \"word\";`, \
                         `keywords as token \"word\";`, `keywords not token \"word\";` or `keywords \"reserved\";`",
                    );
                }
            }
        }
        self.settings = settings;
        definitions
    }

    /// Without `contextual`, to be a token is all that it takes for a word to be reserved.
    fn reserve(&mut self, literals: &[TokenId], pattern: Option<TokenId>) {
        for &literal in literals {
            self.grammar.lexing.reserved.push(Reservation { literal, pattern });
        }
    }

    /// Keeps `literals` from being read as the token `name`, though they may be any other.
    fn reserve_against(&mut self, name: &Name, literals: &[TokenId]) {
        let symbol = self.named(name);
        if !self.grammar.is_contextual() {
            self.error(name.loc, "`keywords not` needs a contextual lexer")
                .note("without `contextual;`, no literal is read as any other token");
        } else if let Some(pattern) = self.token_of(symbol) {
            self.reserve(literals, Some(pattern));
        } else {
            self.error(name.loc, format!("`{}` is a category, not a token", name.text));
        }
    }

    /// Lets `words` stand for the token `name`, whose name goes to a new category.
    fn declare_soft(
        &mut self,
        name: &Name,
        mut words: Vec<TokenId>,
        definitions: &mut Vec<Definition>,
    ) {
        let symbol = self.named(name);
        let Some(token) = self.token_of(symbol) else {
            let message =
                format!("keywords can stand for a token, but `{}` is a category", name.text);
            self.error(name.loc, message);
            return;
        };
        if !self.grammar.token(token).computed.is_empty() {
            let message = format!("keywords cannot stand for `{}`, which has features", name.text);
            self.error(name.loc, message).help("add a rule for each such word, with its features");
            return;
        }
        if let Some(known) = self.soft_keywords.iter_mut().find(|soft| soft.token == token) {
            known.words.append(&mut words);
            return;
        }
        if self.is_stand_in(symbol) {
            return;
        }
        let category = self.add_category(name.clone(), Role::Named);
        self.soft_keywords.push(SoftKeywords { token, category, words });
        // The token itself gets a name that no rule can spell.
        let hidden = Name { text: format!("token {}", name.text), loc: name.loc };
        self.names.insert(hidden.text.clone(), symbol);
        self.names.insert(name.text.clone(), Symbol::Category(category));
        let daughter = Daughter::new(Primary::Symbol(Mention::Name(hidden)), name.loc);
        let alternatives = vec![Alternative::of_daughter(Box::new(daughter))];
        definitions.push(Definition { category, alternatives });
    }

    /// Gives each keyword the meaning of the token that it may stand for, and a rule like that token's.
    pub(super) fn add_soft_keywords(&mut self) {
        for index in 0..self.soft_keywords.len() {
            let SoftKeywords { token, category, mut words } = self.soft_keywords[index].clone();
            let rules = &self.grammar.rules;
            let Some(model) = rules.iter().position(|rule| rule.mother == category) else {
                continue;
            };
            self.grammar.categories[category.index()].role = Role::Word;
            words.merge_sort();
            let mut previous = None;
            for &word in &words {
                if previous != Some(word) {
                    self.add_soft_keyword(word, token, model);
                }
                previous = Some(word);
            }
        }
    }

    /// `model` is the index of the rule that reads the `host` token itself.
    fn add_soft_keyword(&mut self, word: TokenId, host: TokenId, model: usize) {
        let Token { ty, with, is_trusted, .. } = self.grammar.tokens[host.index()];
        let keyword = &mut self.grammar.tokens[word.index()];
        let loc = keyword.name.loc;
        if keyword.ty.is_some() && (keyword.ty != ty || keyword.with.is_some() || with.is_some()) {
            let message =
                format!("{:?} stands for two tokens whose meanings differ", keyword.name.text);
            self.error(loc, message);
        } else if matches!(keyword.kind, TokenKind::Literal) {
            keyword.ty = ty;
            keyword.with = with;
            keyword.is_trusted = is_trusted;
            let mut rule = self.grammar.rules[model].clone();
            rule.daughters[0].symbol = Symbol::Token(word);
            rule.loc = loc;
            self.push_rule(rule, RuleDraft::default());
        }
    }
}
