//! `!token`: a rule does not end before that token (the follow restrictions of Salomon and Cormack,
//! "Scannerless NSLR(1) Parsing of Programming Languages").

use super::Automaton;
use crate::grammar::{Grammar, Rule, TokenId};
use crate::sets::BitSet;

/// The categories that can be empty before `token`.
fn empty_before(grammar: &Grammar, token: TokenId) -> BitSet {
    let (mut empty, mut grew) = (BitSet::new(grammar.categories.len()), true);
    while std::mem::take(&mut grew) {
        for rule in &grammar.rules {
            grew |= can_end(rule, 0, token, &empty) && empty.insert(rule.mother.index());
        }
    }
    empty
}

/// Whether `rule` can end before `token` with no more than `read` daughters.
fn can_end(rule: &Rule, read: usize, token: TokenId, empty: &BitSet) -> bool {
    let mut rest = rule.symbols().skip(read);
    !rule.not_before.contains(&token)
        && rest.all(|symbol| symbol.category().is_some_and(|id| empty.contains(id.index())))
}

/// Takes the forbidden tokens out of the lookaheads.
pub(super) fn apply(grammar: &Grammar, mut automaton: Automaton) -> Automaton {
    let mut tokens: Vec<_> = grammar.rules.iter().flat_map(|rule| &rule.not_before).collect();
    tokens.sort_unstable();
    tokens.dedup();
    for &token in tokens {
        let empty = empty_before(grammar, token);
        for state in &mut automaton.states {
            let whole =
                state.reductions.iter_mut().map(|(rule, follow)| (*rule, usize::MAX, follow));
            let nulled =
                state.nulled.iter_mut().map(|(item, follow)| (item.rule, item.dot, follow));
            for (rule, read, follow) in whole.chain(nulled) {
                let rule = grammar.rules.get(rule.index());
                if rule.is_some_and(|rule| !can_end(rule, read, token, &empty)) {
                    follow.remove(token.index());
                }
            }
        }
    }
    automaton
}
