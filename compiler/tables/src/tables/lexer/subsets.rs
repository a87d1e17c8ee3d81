//! The subset construction: a state of the DFA is a set of states of the NFA.

use super::alphabet::Alphabet;
use super::dfa::{Accepts, Dfa};
use super::nfa::{Nfa, State};
use ambigram_format::lexer::DEAD;
use ambigram_format::table::NONE;
use ambigram_model::sets::{Interner, MergeSort, empty_lists};

/// How many NFA states the subsets may have in all, for each DFA state that is allowed.
const MOST_WORK_PER_STATE: usize = 200;

/// A DFA that accepts nothing yet, since the winners of ties are still to be chosen.
pub(super) struct Matcher {
    pub dfa: Dfa,
    /// For each state, the patterns that have matched there.
    pub matches: Vec<Vec<u32>>,
}

struct Closure<'n> {
    nfa: &'n Nfa,
    /// For each state, the latest round in which it was seen. That saves clearing a set each time.
    seen: Vec<u32>,
    round: u32,
}

impl Closure<'_> {
    /// The states that `open` leads to without reading, less the forks, in order.
    fn of(&mut self, mut open: Vec<u32>) -> Vec<u32> {
        let mut subset = Vec::new();
        self.round += 1;
        while let Some(state) = open.pop() {
            if std::mem::replace(&mut self.seen[state as usize], self.round) == self.round {
                continue;
            }
            match &self.nfa.states[state as usize] {
                State::Fork(choices) => open.extend_from_slice(choices),
                _ => subset.push(state),
            }
        }
        subset.merge_sort();
        subset
    }
}

impl Matcher {
    /// A DFA with a *root* for each list of patterns: a state from which it looks for just those. The
    /// roots are the states from `START` on. There is none if it would have over `most` states.
    pub fn new(nfa: &Nfa, roots: &[Vec<u32>], most: usize) -> Option<Self> {
        let (alphabet, classes_of_set) = Alphabet::new(&nfa.sets.values);
        let mut closure = Closure { nfa, seen: vec![0; nfa.states.len()], round: 0 };
        let mut subsets = Interner::default();
        // The dead state comes first. A root is not interned, so that no text leads back to it.
        subsets.intern(Vec::new());
        for patterns in roots {
            let mut starts = Vec::new();
            for &pattern in patterns {
                starts.push(nfa.starts[pattern as usize]);
            }
            subsets.values.push(closure.of(starts));
        }

        let mut next = Vec::new();
        let mut matches = Vec::new();
        // For the state at hand: where each class leads in the NFA, and the classes that lead anywhere.
        let mut moves: Vec<Vec<u32>> = empty_lists(alphabet.size);
        let mut classes = Vec::new();
        let mut work = 0;
        while let Some(subset) = subsets.values.get(matches.len()) {
            let mut matched = Vec::new();
            for &state in subset {
                match nfa.states[state as usize] {
                    State::Read { set, next } => {
                        for &class in &classes_of_set[set as usize] {
                            let targets = &mut moves[class as usize];
                            if targets.is_empty() {
                                classes.push(class as usize);
                            }
                            targets.push(next);
                        }
                    }
                    State::Accept(pattern) => matched.push(pattern),
                    State::Fork(_) => {}
                }
            }
            matches.push(matched);
            let row = next.len();
            next.resize(row + alphabet.size, DEAD);
            for &class in &classes {
                let subset = closure.of(std::mem::take(&mut moves[class]));
                work += subset.len();
                next[row + class] = subsets.intern(subset) as u16;
            }
            classes.clear();
            if subsets.len() > most || work > MOST_WORK_PER_STATE * most {
                return None;
            }
        }
        let labels = vec![[NONE; 2]; matches.len()];
        Some(Self { dfa: Dfa { alphabet, next, labels, roots: roots.len() }, matches })
    }

    /// The one for no patterns, which stands in for one that is too large.
    pub fn empty(roots: usize) -> Self {
        let matcher = Self::new(&Nfa::default(), &empty_lists(roots), roots + 1);
        matcher.expect("an empty lexer has only the dead state and its roots")
    }

    /// The least DFA in which each state accepts the `winners` of the patterns that match there.
    pub fn into_dfa(self, winners: &dyn Fn(&[u32]) -> Accepts) -> Dfa {
        let Self { mut dfa, matches } = self;
        // A `skip` may match nothing, which is not a match. So the roots accept nothing.
        for state in dfa.roots + 1..matches.len() {
            dfa.labels[state] = winners(&matches[state]);
        }
        dfa.minimise();
        dfa
    }
}
