//! The subset construction, and Moore's minimisation.

use super::alphabet::Alphabet;
use super::nfa::{Nfa, State};
use ambigram_format::lexer::{DEAD, START};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::Interner;
use ambigram_model::sets::MergeSort;
use std::collections::VecDeque;
use std::hash::Hash;

/// A DFA whose states bear labels of type `L`.
#[derive(Clone)]
pub struct Dfa<L> {
    pub alphabet: Alphabet,
    /// A row for each state, with a column for each class.
    pub next: Vec<u16>,
    pub labels: Vec<L>,
}

impl Dfa<Vec<u32>> {
    /// The DFA whose labels list the patterns that have matched, unless it has over `most` states.
    pub(super) fn new(nfa: &Nfa, most: usize) -> Option<Self> {
        let (alphabet, members) = Alphabet::new(&nfa.sets.values);
        let (mut seen, mut round) = (vec![0; nfa.states.len()], 0);
        let mut closure = |mut open: Vec<u32>| {
            let mut subset = Vec::new();
            round += 1;
            while let Some(state) = open.pop() {
                if std::mem::replace(&mut seen[state as usize], round) != round {
                    match &nfa.states[state as usize] {
                        State::Fork(choices) => open.extend_from_slice(choices),
                        _ => subset.push(state),
                    }
                }
            }
            subset.merge_sort();
            subset
        };
        let mut subsets = Interner::default();
        subsets.intern(Vec::new());
        subsets.values.push(closure(nfa.starts.clone()));
        let mut dfa = Self { next: Vec::new(), labels: Vec::new(), alphabet };
        let (mut moves, mut classes, mut work) =
            (vec![Vec::new(); dfa.alphabet.size], Vec::new(), 0);
        while let Some(subset) = subsets.values.get(dfa.labels.len()) {
            let (row, mut accepted) = (dfa.next.len(), Vec::new());
            for &state in subset {
                match nfa.states[state as usize] {
                    State::Read(set, next) => members[set as usize].iter().for_each(|&class| {
                        classes.extend(moves[class as usize].is_empty().then_some(class as usize));
                        moves[class as usize].push(next);
                    }),
                    State::Accept(pattern) => accepted.push(pattern),
                    State::Fork(_) => {}
                }
            }
            dfa.next.resize(row + dfa.alphabet.size, DEAD);
            dfa.labels.push(accepted);
            for class in classes.drain(..) {
                let subset = closure(std::mem::take(&mut moves[class]));
                work += subset.len();
                dfa.next[row + class] = subsets.intern(subset) as u16;
            }
            if subsets.len() > most || work > 200 * most {
                return None;
            }
        }
        Some(dfa)
    }
}

impl<L> Dfa<L> {
    pub fn row(&self, state: u16) -> &[u16] {
        &self.next[usize::from(state) * self.alphabet.size..][..self.alphabet.size]
    }

    /// For each state, those that lead to it.
    pub fn backwards(&self) -> Vec<Vec<u32>> {
        let mut backwards = vec![Vec::new(); self.labels.len()];
        for state in 0..self.labels.len() as u16 {
            let live = self.row(state).iter().filter(|&&next| next != DEAD);
            live.for_each(|&next| backwards[usize::from(next)].push(state.into()));
        }
        backwards
    }

    /// The state that `text` leads to.
    pub fn run(&self, text: &str) -> u16 {
        text.chars().fold(START, |state, character| self.row(state)[self.alphabet.class(character)])
    }

    /// Shows `visit` texts that are not empty and the labels that they lead to, shortest first and
    /// up to `each` for a state, for as long as it asks for more.
    pub fn search(&self, each: usize, mut visit: impl FnMut(&str, &L) -> bool) {
        let (samples, mut visits) = (self.alphabet.samples(), vec![0; self.labels.len()]);
        let mut queue = VecDeque::from([(START, String::new())]);
        while let Some((state, text)) = queue.pop_front() {
            let row = self.row(state);
            for &(character, class) in &samples {
                let next = usize::from(row[class]);
                if row[class] != DEAD && visits[next] < each {
                    visits[next] += 1;
                    let longer = format!("{text}{character}");
                    if !visit(&longer, &self.labels[next]) {
                        return;
                    }
                    queue.push_back((row[class], longer));
                }
            }
        }
    }

    /// The smallest DFA that gives each text the label that `relabel` makes of its present one.
    pub fn minimise<M: Clone + Eq + Hash>(&self, relabel: impl Fn(&L) -> M) -> Dfa<M> {
        let labels: Vec<M> = self.labels.iter().map(relabel).collect_vec();
        let live = |state: usize| {
            self.row(state as u16)
                .iter()
                .enumerate()
                .filter(|edge| *edge.1 != DEAD)
                .map(|(class, &next)| (class as u32, usize::from(next)))
        };
        let edges: Vec<Vec<_>> =
            (0..labels.len()).map(|state| live(state).collect_vec()).collect_vec();
        let mut kinds = Interner::default();
        // The dead and start states keep their numbers by being like no other.
        let mut blocks: Vec<u32> = labels
            .iter()
            .enumerate()
            .map(|(state, label)| kinds.intern((state.min(2), label.clone())))
            .collect_vec();
        let mut count = kinds.len();
        for round in 0.. {
            let mut signatures = Interner::default();
            let signature = |state: usize| {
                (
                    blocks[state],
                    edges[state].iter().map(|&(class, next)| (class, blocks[next])).collect_vec(),
                )
            };
            blocks =
                (0..labels.len()).map(|state| signatures.intern(signature(state))).collect_vec();
            if std::mem::replace(&mut count, signatures.len()) == signatures.len() {
                break;
            } else if round * labels.len() > 200_000 {
                // A long chain splits one state a round, and has nothing to merge.
                return Dfa { alphabet: self.alphabet.clone(), next: self.next.clone(), labels };
            }
        }
        let mut small = Dfa {
            alphabet: self.alphabet.clone(),
            next: vec![DEAD; count * self.alphabet.size],
            labels: Vec::new(),
        };
        for (state, label) in labels.into_iter().enumerate() {
            if blocks[state] as usize == small.labels.len() {
                for &(class, next) in &edges[state] {
                    small.next[small.labels.len() * self.alphabet.size + class as usize] =
                        blocks[next] as u16;
                }
                small.labels.push(label);
            }
        }
        small
    }
}
