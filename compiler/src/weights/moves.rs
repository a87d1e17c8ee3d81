//! The probabilities of LR moves, from how often each was made (see `ambigram_engines::rank::moves`).
//!
//! Each distribution is its counts and `smoothing` more, which are shared out by a coarser one: the
//! moves before a token by those of the whole state, and those and the next tokens evenly.

use super::file::{Count, Counts, Outcome, Piece, Written};
use super::network::canonical;
use super::{Automaton, Network, RETRAIN};
use ambigram_format::moves::{ACCEPT, GAP, NEXT, OTHER, SHIFT};
use ambigram_format::table::NONE;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{CategoryId, Grammar, MoveProbabilities, Role, Symbol, TokenId};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::FastMap;
use ambigram_model::sets::MergeSort;
use std::collections::BTreeMap;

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

/// The probabilities that the counts of a `file` give.
pub(super) fn probabilities(
    file: &Counts<'_>,
    network: &Network,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<MoveProbabilities> {
    let named = || grammar.category_ids().filter(|&it| grammar.category(it).role == Role::Named);
    let name = |category: CategoryId| &grammar.category(category).name.text;
    // It may have been trained from a start that is not public.
    let firsts = (file.states.iter().flat_map(|state| &state.items))
        .filter_map(|item| Some(canonical(item.strip_prefix('.')?)))
        .collect_vec();
    let is_start = |&category: &CategoryId| {
        grammar.entries.iter().any(|entry| entry.category == category)
            || firsts.contains(&canonical(name(category)))
    };
    let starts = named().filter(is_start).collect_vec();
    let automaton = Automaton::new(network, grammar, &starts)
        .map_err(|message| _ = diagnostics.error(file.loc, message))
        .ok()?;
    let counts = resolve(file, network, grammar, &automaton)
        .map_err(|(loc, message)| _ = diagnostics.error(loc, message).help(RETRAIN))
        .ok()?;

    let column = |symbol| grammar.column(symbol) as u32;
    let category = |category| {
        let start = starts.iter().position(|&start| start == category);
        let numbers = (column(Symbol::Category(category)), start.map_or(NONE, |it| it as u32));
        (name(category).clone(), numbers)
    };
    let transitions = automaton.states.iter().map(|state| {
        state.transitions.iter().map(|&(symbol, target)| (column(symbol), target)).unzip()
    });
    let (exits, targets) = transitions.unzip::<_, _, Vec<Vec<_>>, Vec<Vec<_>>>();
    let mut records = Vec::new();
    for (key, probability) in estimate(&counts, file.smoothing, &automaton, grammar) {
        records.extend(key.map(u32::to_be_bytes).as_flattened());
        records.extend(probability.ln().to_le_bytes());
    }
    Some(MoveProbabilities { categories: named().map(category).collect(), exits, targets, records })
}

/// Finds the states, tokens and rules that a file names.
fn resolve(
    file: &Counts<'_>,
    network: &Network,
    grammar: &Grammar,
    automaton: &Automaton<'_>,
) -> Outcome<Vec<(Move, f64)>> {
    fn sorted(items: impl Iterator<Item = impl AsRef<str>>) -> Vec<String> {
        let mut items = items.map(|item| canonical(item.as_ref())).collect_vec();
        items.merge_sort();
        items
    }
    let by_items: FastMap<_, _> =
        (0..automaton.states.len() as u32).map(|it| (sorted(automaton.items(it)), it)).collect();
    let tokens = (0..grammar.tokens.len()).map(TokenId::new);
    let tokens: FastMap<_, _> = tokens.map(|it| (canonical(network.token(it)), it)).collect();
    let lacks = |piece: Piece<'_>, what: &str| (piece.loc, format!("{what} `{}`", piece.text));

    let mut states = FastMap::default();
    for state in &file.states {
        let found = by_items.get(&sorted(state.items.iter()));
        let found =
            found.ok_or_else(|| lacks(state.name, "no state of the grammar has the items of"))?;
        if states.insert(state.name.text, *found).is_some() {
            return Err(lacks(state.name, "the file has another state"));
        }
    }
    let resolved = |state: u32, Count { times, token, action }: &Count<'_>| {
        let action = match *action {
            Written::Shift => Action::Shift,
            Written::Accept => Action::Accept,
            Written::Gap => Action::Gap,
            Written::Reduce { uncovered, key } => Action::Reduce {
                key: network.key(key.text).ok_or_else(|| lacks(key, "the grammar has no rule"))?
                    as u32,
                uncovered: *states
                    .get(uncovered.text)
                    .ok_or_else(|| lacks(uncovered, "the file has no state"))?,
            },
        };
        let found = tokens.get(&canonical(token.text));
        let token = *found.ok_or_else(|| lacks(*token, "the grammar has no token"))?;
        Ok((Move { state, token, action }, *times))
    };
    let counts = file.states.iter().flat_map(|state| {
        let number = states[state.name.text];
        state.moves.iter().map(move |count| resolved(number, count))
    });
    counts.collect()
}

/// The probabilities, by the keys that the runtime looks up.
fn estimate(
    counts: &[(Move, f64)],
    smoothing: f64,
    automaton: &Automaton<'_>,
    grammar: &Grammar,
) -> BTreeMap<[u32; 4], f64> {
    let mut sums = BTreeMap::<_, f64>::new();
    for &(Move { state, token: TokenId(token), action }, times) in counts {
        let (action, uncovered) = match action {
            Action::Shift => (SHIFT, OTHER),
            Action::Accept => (ACCEPT, OTHER),
            Action::Gap => (GAP, state),
            Action::Reduce { key, uncovered } => (key, uncovered),
        };
        let keys = [
            [state, token, action, uncovered],
            [state, token, OTHER, OTHER],
            [state, token, NEXT, OTHER],
            [state, OTHER, action, OTHER],
            [state, OTHER, OTHER, OTHER],
        ];
        keys.into_iter().for_each(|key| *sums.entry(key).or_default() += times);
    }
    let sum = |key: [u32; 4]| sums.get(&key).copied().unwrap_or(0.0);
    // Where nothing was seen, the coarser distribution holds alone.
    let mix = |seen: f64, all: f64, coarser: f64| match all > 0.0 {
        true => ((seen + smoothing * coarser) / (all + smoothing)).min(1.0),
        false => coarser,
    };
    let probability = |key @ [state, token, action, _]: [u32; 4]| {
        let (in_state, before_token) =
            (sum([state, OTHER, OTHER, OTHER]), sum([state, token, OTHER, OTHER]));
        let evenly = 1.0 / automaton.states[state as usize].moves.max(1) as f64;
        let share = |seen| mix(seen, in_state, evenly);
        match (token, action) {
            (_, NEXT) => mix(sum(key), in_state, 1.0 / grammar.tokens.len() as f64),
            (OTHER, OTHER) => share(0.0),
            (OTHER, _) => share(sum(key)),
            (_, OTHER) => mix(0.0, before_token, 1.0),
            _ => mix(sum(key), before_token, share(sum([state, OTHER, action, OTHER]))),
        }
    };
    let defaults = (0..automaton.states.len() as u32)
        .flat_map(|state| [NEXT, OTHER].map(|action| [state, OTHER, action, OTHER]));
    sums.keys().copied().chain(defaults).map(|key| (key, probability(key))).collect()
}
