//! `!token`: a rule does not end before that token (the follow restrictions of Salomon and Cormack,
//! "Scannerless NSLR(1) Parsing of Programming Languages").

use super::Automaton;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, Rule, Shortest, TokenId};
use ambigram_model::sets::BitSet;
use std::collections::BTreeSet;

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

/// Reports a category whose way of being empty depends on the next token. A forest has one node for
/// all the ways of each.
pub(crate) fn check_empty(grammar: &Grammar, shortest: &Shortest, diagnostics: &mut Diagnostics) {
    for token in restricted(grammar) {
        let empty = empty_before(grammar, token);
        let is_lost = |rule: &&Rule| {
            empty.contains(rule.mother.index())
                && rule.symbols().all(|symbol| shortest.is_nullable(symbol))
                && !can_end(rule, 0, token, &empty)
        };
        if let Some(rule) = grammar.rules.iter().find(is_lost) {
            let name = &grammar.category(rule.mother).name.text;
            diagnostics
                .error(
                    rule.loc,
                    format!("`{name}` can be empty in several ways, and `!` rules out only some"),
                )
                .help("leave it one way of being empty");
        }
    }
}

fn restricted(grammar: &Grammar) -> BTreeSet<TokenId> {
    grammar.rules.iter().flat_map(|rule| rule.not_before.iter().copied()).collect()
}

/// Takes the forbidden tokens out of the lookaheads.
pub(super) fn apply(grammar: &Grammar, mut automaton: Automaton) -> Automaton {
    for token in restricted(grammar) {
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
