//! Saying a token whose features are computed from its value. Its goal is a pair of the value and
//! the [class](crate::unify::classes) that the rule asks for.

use super::goal::Goal;
use super::node::Node;
use super::search::Search;
use crate::unify::cell::Cell;
use crate::unify::classes::split;
use crate::unify::store::Store;
use alloc::string::String;
use ambigram_format::index::TokenId;

impl Search<'_> {
    /// Prints the value, and says whether it is read back with the class.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn say_in_class(&mut self, goal: Goal) -> bool {
        let pair = self.store.resolve(goal.term);
        let Some(text) = self.text_in_class(TokenId(goal.target.column().0), pair) else {
            return false;
        };
        let node = Node::of_token(&mut self.store, self.texts.len(), pair);
        self.texts.push(text);
        self.store.unify(goal.node, node.constant())
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn text_in_class(&mut self, token: TokenId, pair: Cell) -> Option<String> {
        let grammar = self.grammar;
        let exported = self.store.export(pair, Store::MOST_WORK)?;
        let (term, class) = split(exported.view());
        let value = self.store.resolve(pair.part(0));
        if value.is_reference() {
            // Any value will do, and the one that is taken is then fixed.
            let text =
                grammar.example_in(token, class?, self.generator.tables.spelling(token.0))?;
            let taken = grammar.import_token(&mut self.store, token, &text).ok()?;
            return self.store.unify(pair, taken).then_some(text);
        }
        let text = grammar.spell(token, term, class, self.may_respell);
        // A value of another class is no fault of the token, so then the category keeps the blame.
        if text.is_some() || grammar.spell(token, term, None, self.may_respell).is_none() {
            self.note_attempt(value, token.column(), text.is_some());
        }
        text
    }
}
