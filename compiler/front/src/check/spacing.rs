//! Finding the tokens that `layout` gives marks to, once the rules have named their literals.

use super::checker::Checker;
use crate::read::syntax::{Mention, Spacing};
use ambigram_model::grammar::Symbol;

impl Checker<'_> {
    pub(super) fn declare_spacing(&mut self) {
        for spacing in &std::mem::take(&mut self.spacing) {
            self.add_spacing(spacing);
        }
    }

    fn add_spacing(&mut self, Spacing { token: mention, marks }: &Spacing) {
        let loc = mention.loc();
        if let Mention::Literal(text) = mention
            && !self.literals.contains_key(&self.letter_case.key(mention).text)
        {
            if !self.has_errors() && !self.context.has_left_out {
                self.warning(loc, format!("no rule uses the token {:?}", text.value));
            }
            return;
        }
        let symbol = self.symbol(mention);
        let Some(token) = self.token_of(symbol) else {
            let shown = self.grammar.show(symbol);
            self.error(loc, format!("`layout` is for tokens, and `{shown}` is a category"))
                .help("put the marks in its rules");
            return;
        };
        if self.grammar.spacing.iter().any(|(earlier, _)| *earlier == token) {
            let shown = self.grammar.show(Symbol::Token(token));
            self.error(loc, format!("`{shown}` is given a layout twice"))
                .help(format!("write the marks of both sides at once, as in `~ {shown} ~`"));
        } else {
            let [before, after] = marks;
            self.grammar.spacing.push((token, [before.clone(), after.clone()]));
        }
    }
}
