//! The moves of the LR automaton, and finding those that a file counts.

use super::file::{Count, Counts, Outcome, WrittenAction};
use super::network::{Network, canonical};
use super::states::Automaton;
use ambigram_model::grammar::{Grammar, TokenId};
use ambigram_model::sets::{FastMap, MergeSort};

/// What an LR parser does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    /// It passes the token.
    Shift,
    /// It ends a rule.
    Reduce {
        /// The key of the rule.
        key: u32,
        /// The state in which the rule began.
        uncovered: u32,
    },
    /// It finds a category to be missing.
    Gap,
    /// It ends the parse.
    Accept,
}

/// An action in its context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    /// The state.
    pub state: u32,
    /// The next token.
    pub token: TokenId,
    /// The action.
    pub action: Action,
}

/// How many `times` a move was made.
pub(super) struct MoveCount {
    pub made: Move,
    pub times: f64,
}

/// Finds the states, tokens and rules that a `file` names.
pub(super) fn resolve(
    file: &Counts<'_>,
    network: &Network,
    grammar: &Grammar,
    automaton: &Automaton<'_>,
) -> Outcome<Vec<MoveCount>> {
    let mut tokens = FastMap::default();
    for token in 0..grammar.tokens.len() as u32 {
        tokens.insert(canonical(network.token(TokenId(token))), token);
    }
    let names = Names { network, tokens, states: find_states(file, automaton)? };
    let mut counts = Vec::new();
    for written in &file.states {
        let state = names.states[written.name.text];
        for count in &written.moves {
            counts.push(MoveCount { made: names.resolve(state, count)?, times: count.times });
        }
    }
    Ok(counts)
}

/// The state of the automaton for each name in the `file`, which is the one with the same items.
fn find_states(file: &Counts<'_>, automaton: &Automaton<'_>) -> Outcome<FastMap<String, u32>> {
    // A canonical text has no line end, so one can join the items of a state.
    let as_one_text = |mut items: Vec<String>| {
        items.merge_sort();
        items.join("\n")
    };
    let mut by_items = FastMap::default();
    for state in 0..automaton.states.len() as u32 {
        let mut items = Vec::new();
        for item in automaton.items(state) {
            items.push(canonical(&item));
        }
        by_items.insert(as_one_text(items), state);
    }
    let mut by_name = FastMap::default();
    for written in &file.states {
        let mut items = Vec::new();
        for item in &written.items {
            items.push(canonical(item));
        }
        let Some(&state) = by_items.get(&as_one_text(items)) else {
            return Err(written.name.mistake("no state of the grammar has the items of"));
        };
        if by_name.insert(written.name.text.to_owned(), state).is_some() {
            return Err(written.name.mistake("the file has another state"));
        }
    }
    Ok(by_name)
}

/// What the names in a file stand for.
struct Names<'n> {
    network: &'n Network,
    tokens: FastMap<String, u32>,
    states: FastMap<String, u32>,
}

impl Names<'_> {
    fn resolve(&self, state: u32, count: &Count<'_>) -> Outcome<Move> {
        let action = match count.action {
            WrittenAction::Shift => Action::Shift,
            WrittenAction::Accept => Action::Accept,
            WrittenAction::Gap => Action::Gap,
            WrittenAction::Reduce { uncovered, key } => {
                let Some(key) = self.network.key(key.text) else {
                    return Err(key.mistake("the grammar has no rule"));
                };
                let Some(&uncovered) = self.states.get(uncovered.text) else {
                    return Err(uncovered.mistake("the file has no state"));
                };
                Action::Reduce { key: key as u32, uncovered }
            }
        };
        let Some(&token) = self.tokens.get(&canonical(count.token.text)) else {
            return Err(count.token.mistake("the grammar has no token"));
        };
        Ok(Move { state, token: TokenId(token), action })
    }
}
