//! `!token`: a rule does not end before that token (the follow restrictions of Salomon and Cormack,
//! "Scannerless NSLR(1) Parsing of Programming Languages").

use super::{Automaton, Ending};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, Rule, Shortest, Symbol, TokenId};
use ambigram_model::sets::BitSet;

/// The tokens that some rule may not end before.
fn forbidden_tokens(grammar: &Grammar) -> BitSet {
    let mut tokens = BitSet::new(grammar.tokens.len());
    for rule in &grammar.rules {
        for token in &rule.not_before {
            tokens.insert(token.index());
        }
    }
    tokens
}

/// What can end before one token.
struct Before<'g> {
    grammar: &'g Grammar,
    token: TokenId,
    /// The categories that can be empty there.
    empty: BitSet,
}

impl<'g> Before<'g> {
    fn new(grammar: &'g Grammar, token: TokenId) -> Self {
        let mut before = Self { grammar, token, empty: BitSet::new(grammar.categories.len()) };
        let mut grew = true;
        while grew {
            grew = false;
            for rule in &grammar.rules {
                if before.can_end(rule, 0) {
                    grew |= before.empty.insert(rule.mother.index());
                }
            }
        }
        before
    }

    /// Whether `rule` can end here, when its daughters from `dot` on are empty.
    fn can_end(&self, rule: &Rule, dot: usize) -> bool {
        for daughter in &rule.daughters[dot..] {
            match daughter.symbol {
                Symbol::Category(category) if self.empty.contains(category.index()) => {}
                _ => return false,
            }
        }
        !rule.not_before.contains(&self.token)
    }

    fn restrict(&self, endings: &mut [Ending]) {
        for ending in endings {
            if let Some(rule) = self.grammar.rules.get(ending.rule.index())
                && !self.can_end(rule, ending.dot)
            {
                ending.lookaheads.remove(self.token.index());
            }
        }
    }
}

/// The categories that can be empty before `token`.
#[cfg(feature = "general")]
pub(crate) fn nullable_before(grammar: &Grammar, token: TokenId) -> BitSet {
    Before::new(grammar, token).empty
}

/// Reports a category whose way of being empty depends on the next token. A forest has one node for
/// all the ways of each.
pub(crate) fn check_empty(grammar: &Grammar, shortest: &Shortest, diagnostics: &mut Diagnostics) {
    for token in forbidden_tokens(grammar).members() {
        let before = Before::new(grammar, TokenId::new(token));
        for rule in &grammar.rules {
            if before.empty.contains(rule.mother.index())
                && shortest.are_nullable(&rule.daughters)
                && !before.can_end(rule, 0)
            {
                let name = &grammar.category(rule.mother).name.text;
                let message =
                    format!("`{name}` can be empty in several ways, and `!` rules out only some");
                diagnostics.error(rule.loc, message).help("leave it one way of being empty");
                break;
            }
        }
    }
}

/// Takes the forbidden tokens out of the lookaheads.
pub(super) fn apply(grammar: &Grammar, automaton: &mut Automaton) {
    for token in forbidden_tokens(grammar).members() {
        let before = Before::new(grammar, TokenId::new(token));
        for state in &mut automaton.states {
            before.restrict(&mut state.reductions);
            #[cfg(feature = "general")]
            before.restrict(&mut state.nulled);
        }
    }
}
