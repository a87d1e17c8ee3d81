//! Warnings of the categories, tokens and levels that nothing uses. A name that starts with `_` is
//! exempt, as in Rust.

use super::checker::Checker;
use ambigram_model::diagnostic::listed;
use ambigram_model::grammar::{Role, TokenId, TokenKind};
use ambigram_model::sets::BitSet;
use ambigram_model::source::Name;

impl Checker<'_> {
    pub(super) fn warn_of_unused(&mut self) {
        let reachable = self.grammar.reachable();
        self.warn_of_guessed_starts(&reachable);
        self.warn_of_unreachable(&reachable);
        self.warn_of_unused_tokens();
        for (key, declared) in self.levels.iter() {
            if !declared.used {
                let message = format!(
                    "the precedence of `{}` is not used: no token or `#[prec]` has that name",
                    key.text
                );
                self.context.diagnostics.warning(declared.loc, message);
            }
        }
    }

    /// In an NLTK file, unreachable rules are worth a warning only if no `%start` chose that.
    fn warn_of_guessed_starts(&mut self, reachable: &BitSet) {
        for start in &self.nltk_starts {
            let mut lost = Vec::new();
            for (index, category) in self.grammar.categories.iter().enumerate() {
                if category.name.loc.file == start.name.loc.file && !reachable.contains(index) {
                    lost.push(format!("`{}`", category.name.text));
                }
            }
            if !start.is_declared && !lost.is_empty() {
                let message = format!(
                    "the first rule makes `{}` the start, which leaves the rules of {} unreachable",
                    start.name.text,
                    listed(lost, "and")
                );
                let warning = self.context.diagnostics.warning(start.name.loc, message);
                warning.help("name the start with `%start`");
            }
        }
    }

    fn warn_of_unreachable(&mut self, reachable: &BitSet) {
        for (index, category) in self.grammar.categories.iter().enumerate() {
            let Name { text, loc } = &category.name;
            if category.role == Role::Named
                && !reachable.contains(index)
                && !self.is_nltk(*loc)
                && !text.starts_with('_')
            {
                let message =
                    format!("the rules of `{text}` are unreachable: no `pub` category uses it");
                self.context.diagnostics.warning(*loc, message);
            }
        }
    }

    fn warn_of_unused_tokens(&mut self) {
        let mut is_used = self.tokens_in_rules();
        let mut forbidden = Vec::new();
        for rule in &self.grammar.rules {
            for restriction in &rule.not_first {
                forbidden.push(restriction.token);
            }
            for &token in &rule.not_before {
                forbidden.push(token);
            }
        }
        // A literal is declared by its first mention, so a misspelt one after `!` is a new token.
        for &token in &forbidden {
            let index = token.index();
            if matches!(self.grammar.tokens[index].kind, TokenKind::Literal) && !is_used[index] {
                self.warn_of_idle_restriction(token, &is_used);
                is_used[index] = true;
            }
        }
        for (index, token) in self.grammar.tokens.iter().enumerate() {
            let Name { text, loc } = &token.name;
            if matches!(token.kind, TokenKind::Pattern(_))
                && !is_used[index]
                && !text.starts_with('_')
            {
                self.context.diagnostics.warning(*loc, format!("no rule uses the token `{text}`"));
            }
        }
    }

    fn warn_of_idle_restriction(&mut self, token: TokenId, is_used: &[bool]) {
        let Name { text, loc } = &self.grammar.tokens[token.index()].name;
        let message = format!("no rule reads `{text:?}`, so its `!` has no effect");
        let warning = self.context.diagnostics.warning(*loc, message);
        // Any two signs are one edit apart, so only a word can be taken for a misspelling.
        if text.contains(char::is_alphanumeric) {
            let mut known = Vec::new();
            for (index, other) in self.grammar.tokens.iter().enumerate() {
                if is_used[index] {
                    known.push(other.name.text.as_str());
                }
            }
            warning.suggest_among(text, &known);
        }
    }
}
