//! Finding the tokens that `layout` gives marks to, once the rules have named their literals.

use super::Checker;
use crate::read::syntax::{Mention, Spacing};
use ambigram_model::grammar::Symbol;

impl Checker<'_> {
    pub(super) fn declare_spacing(&mut self) {
        for Spacing { token, marks } in std::mem::take(&mut self.spacing) {
            let (loc, is_sound) = (token.loc(), self.context.diagnostics.error_count() == 0);
            let (_, key) = self.keywords.key(&token);
            let symbol = match token {
                Mention::Literal(text) if !self.literals.contains_key(&key) => {
                    if is_sound && !self.context.has_left_out {
                        let message = format!("no rule uses the token {:?}", text.value);
                        self.context.diagnostics.warning(loc, message);
                    }
                    continue;
                }
                mention => self.symbol(mention),
            };
            let symbol = self.keywords.token(symbol).map_or(symbol, Symbol::Token);
            let shown = self.grammar.show(symbol);
            match symbol {
                Symbol::Category(_) => {
                    let message = format!("`layout` is for tokens, and `{shown}` is a category");
                    self.context.diagnostics.error(loc, message).help("put the marks in its rules");
                }
                Symbol::Token(token) if self.grammar.spacing.iter().any(|old| old.0 == token) => {
                    let message = format!("`{shown}` is given a layout twice");
                    let help =
                        format!("write the marks of both sides at once, as in `~ {shown} ~`");
                    self.context.diagnostics.error(loc, message).help(help);
                }
                Symbol::Token(token) => self.grammar.spacing.push((token, marks)),
            }
        }
    }
}
