//! The lexer's automaton, and Moore's minimisation.

use super::alphabet::Alphabet;
use super::characters;
use ambigram_format::lexer::{DEAD, START};
use ambigram_model::grammar::TokenId;
use ambigram_model::sets::{BitSet, Interner, empty_lists};

/// What a state accepts, and what it accepts before a letter or digit: a token, `SKIP` or `NONE`.
pub(crate) type Accepts = [u32; 2];

/// Minimising is given up when its rounds have looked at so many states in all.
const MOST_REFINING: usize = 200_000;

/// A DFA over classes of characters.
pub struct Dfa {
    /// The classes.
    pub alphabet: Alphabet,
    /// A row for each state, with a column for each class.
    pub next: Vec<u16>,
    /// What each state accepts, and what it accepts before a letter or digit.
    pub labels: Vec<Accepts>,
    /// How many of the states from `START` on are roots, where a token can start.
    pub(super) roots: usize,
}

impl Dfa {
    /// Where each class leads from `state`.
    pub fn row(&self, state: u16) -> &[u16] {
        let start = usize::from(state) * self.alphabet.size;
        &self.next[start..start + self.alphabet.size]
    }

    pub(crate) fn step(&self, state: u16, character: char) -> u16 {
        self.next[usize::from(state) * self.alphabet.size + self.alphabet.class(character)]
    }

    /// The state that `text` leads to.
    pub(crate) fn run(&self, text: &str) -> u16 {
        let mut state = START;
        for character in text.chars() {
            state = self.step(state, character);
        }
        state
    }

    /// For each state, those that lead to it.
    pub(crate) fn backwards(&self) -> Vec<Vec<u32>> {
        let mut backwards = empty_lists(self.labels.len());
        for state in 0..self.labels.len() {
            for &next in self.row(state as u16) {
                if next != DEAD {
                    backwards[usize::from(next)].push(state as u32);
                }
            }
        }
        backwards
    }

    /// The states that accept `token`.
    pub(crate) fn accepting(&self, token: TokenId) -> Vec<usize> {
        let mut states = Vec::new();
        for state in 0..self.labels.len() {
            let [accepted, before_word] = self.labels[state];
            if accepted == token.0 || before_word == token.0 {
                states.push(state);
            }
        }
        states
    }

    /// The [`characters`] that lead from `state` to one of which `is_wanted` holds.
    pub(crate) fn onward(&self, state: u16, is_wanted: &dyn Fn(u16) -> bool) -> BitSet {
        let Alphabet { starts, classes, .. } = &self.alphabet;
        let row = self.row(state);
        let mut set = characters::none();
        for (range, &class) in classes.iter().enumerate() {
            if !is_wanted(row[class as usize]) {
                continue;
            }
            let start = starts[range] as usize;
            if start >= characters::COUNT {
                set.insert(characters::NOT_ASCII);
                break;
            }
            // A range starts just after ASCII, so this one ends there at the latest.
            for code in start..starts[range + 1] as usize {
                set.insert(code);
            }
        }
        set
    }

    /// Shows `visit` texts that are not empty and where they lead from `root`, shortest first and
    /// up to `each` for a state, for as long as it asks for more.
    pub(super) fn search(
        &self,
        root: u16,
        each: usize,
        visit: &mut dyn FnMut(&str, usize) -> bool,
    ) {
        let samples = self.alphabet.samples();
        let mut classes = Vec::new();
        for &sample in &samples {
            classes.push(self.alphabet.class(sample));
        }
        let mut visits = vec![0; self.labels.len()];
        // The queue of the breadth-first search.
        let mut states = vec![root];
        let mut texts = vec![String::new()];
        let mut done = 0;
        while done < states.len() {
            let row = self.row(states[done]);
            let text = std::mem::take(&mut texts[done]);
            done += 1;
            for (sample, &class) in classes.iter().enumerate() {
                let next = row[class];
                if next == DEAD || visits[usize::from(next)] == each {
                    continue;
                }
                visits[usize::from(next)] += 1;
                let longer = format!("{text}{}", samples[sample]);
                if !visit(&longer, next.into()) {
                    return;
                }
                states.push(next);
                texts.push(longer);
            }
        }
    }

    /// For each state, pairs of a class and the state that it leads to, unless that is the dead one.
    fn live_edges(&self) -> Vec<Vec<(u32, u32)>> {
        let mut all = Vec::new();
        for state in 0..self.labels.len() {
            let row = self.row(state as u16);
            let mut edges = Vec::new();
            let mut class = 0;
            while class < row.len() {
                if row[class] != DEAD {
                    edges.push((class as u32, row[class] as u32));
                }
                class += 1;
            }
            all.push(edges);
        }
        all
    }

    /// Merges the states that no text tells apart. It starts with a block of states for each label,
    /// and splits the blocks until each class leads from all members of one to the same block.
    pub(super) fn minimise(&mut self) {
        let edges = self.live_edges();
        let mut signatures = Interner::default();
        let mut blocks = Vec::new();
        for &[accepted, before_word] in &self.labels {
            // The dead state and the roots keep their numbers by being like no other.
            let kind = blocks.len().min(self.roots + 1) as u32;
            blocks.push(signatures.intern(vec![kind, accepted, before_word]));
        }
        let mut work = 0;
        loop {
            let count = signatures.len();
            signatures = Interner::default();
            let mut refined = Vec::new();
            for state_edges in &edges {
                let mut signature = Vec::with_capacity(2 * state_edges.len() + 1);
                signature.push(blocks[refined.len()]);
                for &(class, next) in state_edges {
                    signature.push(class);
                    signature.push(blocks[next as usize]);
                }
                refined.push(signatures.intern(signature));
            }
            blocks = refined;
            if signatures.len() == count {
                break;
            }
            // A long chain splits one state a round, and has nothing to merge.
            if work > MOST_REFINING {
                return;
            }
            work += edges.len();
        }

        let width = self.alphabet.size;
        self.next = vec![DEAD; signatures.len() * width];
        let labels = std::mem::take(&mut self.labels);
        for state in 0..labels.len() {
            let block = blocks[state] as usize;
            // Blocks are numbered as they first occur, and the first member stands for all.
            if block == self.labels.len() {
                for &(class, next) in &edges[state] {
                    self.next[block * width + class as usize] = blocks[next as usize] as u16;
                }
                self.labels.push(labels[state]);
            }
        }
    }
}
