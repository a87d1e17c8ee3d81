//! The probabilities of LR moves, from how often each was made (see
//! `ambigram_engines::rank::moves`).
//!
//! A distribution has its own counts, and `smoothing` more that are shared out by a coarser one.
//! The moves before a token are smoothed by the moves of the whole state. Those, and the next
//! tokens, are smoothed evenly.

use super::file::{Counts, Mistake, RETRAIN};
use super::moves::{self, Action, Move, MoveCount};
use super::network::{Network, canonical};
use super::states::Automaton;
use ambigram_format::moves::{ACCEPT, GAP, NEXT, OTHER, SHIFT};
use ambigram_format::table::NONE;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{CategoryId, Grammar, MoveProbabilities, Role, Symbol, TokenId};
use ambigram_model::sets::{FastMap, MergeSort};

/// The probabilities that the counts of a `file` give, unless it does not match the grammar.
pub(super) fn probabilities(
    file: &Counts<'_>,
    network: &Network,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<MoveProbabilities> {
    let starts = starts(file, grammar);
    let automaton = match Automaton::new(network, grammar, &starts) {
        Ok(automaton) => automaton,
        Err(message) => {
            diagnostics.error(file.loc, message);
            return None;
        }
    };
    let counts = match moves::resolve(file, network, grammar, &automaton) {
        Ok(counts) => counts,
        Err(Mistake { loc, message }) => {
            diagnostics.error(loc, message).help(RETRAIN);
            return None;
        }
    };

    let mut categories = FastMap::default();
    for id in grammar.category_ids() {
        let category = grammar.category(id);
        if category.role == Role::Named {
            let column = grammar.column(Symbol::Category(id)) as u32;
            let start = starts.iter().position(|&start| start == id);
            let first_state = start.map_or(NONE, |state| state as u32);
            categories.insert(category.name.text.clone(), (column, first_state));
        }
    }
    let mut exits = vec![Vec::new(); automaton.states.len()];
    let mut targets = exits.clone();
    for (index, state) in automaton.states.iter().enumerate() {
        for transition in &state.transitions {
            exits[index].push(grammar.column(transition.symbol) as u32);
            targets[index].push(transition.target);
        }
    }
    let mut estimator = Estimator {
        automaton: &automaton,
        token_count: grammar.tokens.len(),
        smoothing: file.smoothing,
        sums: FastMap::default(),
    };
    for count in &counts {
        estimator.add(count);
    }
    Some(MoveProbabilities { categories, exits, targets, records: estimator.records() })
}

/// The categories that the automaton starts from: the public ones, and any other that the `file`
/// was trained from. Such a one has an item that starts with the dot.
fn starts(file: &Counts<'_>, grammar: &Grammar) -> Vec<CategoryId> {
    let mut trained_from = Vec::new();
    for state in &file.states {
        for item in &state.items {
            if let Some(name) = item.strip_prefix('.') {
                trained_from.push(canonical(name));
            }
        }
    }
    let mut starts = Vec::new();
    for id in grammar.category_ids() {
        let category = grammar.category(id);
        let is_public = grammar.entries.iter().any(|entry| entry.category == id);
        if category.role == Role::Named
            && (is_public || trained_from.contains(&canonical(&category.name.text)))
        {
            starts.push(id);
        }
    }
    starts
}

/// What the runtime looks a probability up by. The records are in the order of these fields.
///
/// In a sum, `OTHER` stands for any token or action. In a record it stands for one that has no
/// record of its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Event {
    state: u32,
    token: u32,
    /// The key of a rule, a constant for another action, or `NEXT` for the token's coming next.
    action: u32,
    uncovered: u32,
}

impl Event {
    fn new(state: u32, token: u32, action: u32) -> Self {
        Self { state, token, action, uncovered: OTHER }
    }
}

struct Estimator<'a> {
    automaton: &'a Automaton<'a>,
    token_count: usize,
    smoothing: f64,
    /// How often each event was seen.
    sums: FastMap<Event, f64>,
}

impl Estimator<'_> {
    fn add(&mut self, count: &MoveCount) {
        let Move { state, token: TokenId(token), action } = count.made;
        let (action, uncovered) = match action {
            Action::Shift => (SHIFT, OTHER),
            Action::Accept => (ACCEPT, OTHER),
            Action::Gap => (GAP, state),
            Action::Reduce { key, uncovered } => (key, uncovered),
        };
        for &event in &[
            Event { state, token, action, uncovered },
            Event::new(state, token, OTHER),
            Event::new(state, token, NEXT),
            Event::new(state, OTHER, action),
            Event::new(state, OTHER, OTHER),
        ] {
            *self.sums.entry(event).or_insert(0.0) += count.times;
        }
    }

    /// The events in order, each with the logarithm of its probability.
    fn records(&self) -> Vec<u8> {
        let mut events = Vec::new();
        for &event in self.sums.keys() {
            events.push(event);
        }
        // Every state has records for what was never seen in it.
        for state in 0..self.automaton.states.len() as u32 {
            for &event in &[Event::new(state, OTHER, NEXT), Event::new(state, OTHER, OTHER)] {
                if !self.sums.contains_key(&event) {
                    events.push(event);
                }
            }
        }
        events.merge_sort();
        let mut records = Vec::new();
        for &event in &events {
            // With the high byte first, the bytes sort as the events do.
            for field in &[event.state, event.token, event.action, event.uncovered] {
                records.extend_from_slice(&field.to_be_bytes());
            }
            records.extend_from_slice(&self.probability(event).ln().to_le_bytes());
        }
        records
    }

    fn probability(&self, event: Event) -> f64 {
        let Event { state, token, action, .. } = event;
        let seen = self.sum(event);
        let in_state = self.sum(Event::new(state, OTHER, OTHER));
        let before_token = self.sum(Event::new(state, token, OTHER));
        let move_count = self.automaton.states[state as usize].moves.max(1);
        let share_in_state = |seen| self.smoothed(seen, in_state, 1.0 / move_count as f64);
        match (token, action) {
            (_, NEXT) => self.smoothed(seen, in_state, 1.0 / self.token_count as f64),
            (OTHER, OTHER) => share_in_state(0.0),
            (OTHER, _) => share_in_state(seen),
            // This is the share that is left to the moves that were never seen before the token.
            (_, OTHER) => self.smoothed(0.0, before_token, 1.0),
            _ => {
                let coarser = share_in_state(self.sum(Event::new(state, OTHER, action)));
                self.smoothed(seen, before_token, coarser)
            }
        }
    }

    fn sum(&self, event: Event) -> f64 {
        self.sums.get(&event).copied().unwrap_or(0.0)
    }

    /// The probability of what was `seen` so often out of `all`, and has the probability `coarser`
    /// in the coarser distribution. Where nothing at all was seen, that distribution holds alone.
    fn smoothed(&self, seen: f64, all: f64, coarser: f64) -> f64 {
        if all > 0.0 {
            ((seen + self.smoothing * coarser) / (all + self.smoothing)).min(1.0)
        } else {
            coarser
        }
    }
}
