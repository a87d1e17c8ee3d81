//! The states of the lexer's DFA that are nearest its start, as a control-flow graph over bytes.
//!
//! The nodes are numbered in reverse postorder. So an edge to a higher number is a *forward* edge,
//! any other closes a cycle, and a node's dominator has a lower number than the node.

use super::source::Source;
use ambigram_format::lexer::DEAD;
use ambigram_format::table::NONE;

/// How many states are written as code, and up to how many bytes into a token.
const MOST_STATES: usize = 400;
const DEEPEST: usize = 32;

/// A node has an outcome for each ASCII byte, then one for all other bytes, and last one for the
/// end of the text. These are the indices of those two.
pub(super) const NOT_ASCII: usize = 128;
pub(super) const END: usize = 129;

/// What a node does with the next byte.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    /// Take the byte and go to this node.
    Go(usize),
    /// Stop before the byte with this token, or with `SKIP`.
    Stop(u32),
}

/// Leaves the token to the tables.
pub(super) const UNSURE: Outcome = Outcome::Stop(NONE);

pub(super) struct Node {
    pub outcomes: Vec<Outcome>,
    /// Its immediate dominator.
    pub dominator: usize,
    /// How many nodes have a forward edge to it.
    pub entries: usize,
}

/// The graph, whose node 0 is the start.
pub(super) struct FlowGraph {
    pub nodes: Vec<Node>,
}

impl FlowGraph {
    pub fn new(source: &Source<'_>) -> Self {
        let mut graph = Self { nodes: in_reverse_postorder(Explorer::explore(source)) };
        // With only forward edges counted the graph is acyclic, so one pass finds the dominators.
        for node in 0..graph.nodes.len() {
            for &outcome in &distinct(&graph.nodes[node].outcomes) {
                if let Outcome::Go(next) = outcome
                    && next > node
                {
                    graph.add_entry(node, next);
                }
            }
        }
        graph
    }

    fn add_entry(&mut self, from: usize, to: usize) {
        self.nodes[to].dominator = match self.nodes[to].entries {
            0 => from,
            _ => self.common_dominator(from, self.nodes[to].dominator),
        };
        self.nodes[to].entries += 1;
    }

    /// The nearest node that dominates both.
    pub fn common_dominator(&self, mut first: usize, mut second: usize) -> usize {
        while first != second {
            if first > second {
                first = self.nodes[first].dominator;
            } else {
                second = self.nodes[second].dominator;
            }
        }
        first
    }
}

/// Each of the `outcomes` once, in order.
pub(super) fn distinct(outcomes: &[Outcome]) -> Vec<Outcome> {
    let mut found = Vec::new();
    let mut previous = None;
    for &outcome in outcomes {
        // Most outcomes are those of the byte before, and need no search.
        if previous != Some(outcome) && !found.contains(&outcome) {
            found.push(outcome);
        }
        previous = Some(outcome);
    }
    found
}

/// The nodes that have these `rows` of outcomes, renumbered.
fn in_reverse_postorder(mut rows: Vec<Vec<Outcome>>) -> Vec<Node> {
    let mut order = Vec::new();
    add_in_postorder(&rows, 0, &mut vec![false; rows.len()], &mut order);
    order.reverse();
    let mut new_number = vec![0; rows.len()];
    for (new, &old) in order.iter().enumerate() {
        new_number[old] = new;
    }
    let mut nodes = Vec::new();
    for &old in &order {
        let mut outcomes = std::mem::take(&mut rows[old]);
        for outcome in &mut outcomes {
            if let Outcome::Go(next) = outcome {
                *next = new_number[*next];
            }
        }
        nodes.push(Node { outcomes, dominator: 0, entries: 0 });
    }
    nodes
}

fn add_in_postorder(rows: &[Vec<Outcome>], node: usize, seen: &mut [bool], order: &mut Vec<usize>) {
    seen[node] = true;
    let mut outcomes = distinct(&rows[node]);
    while let Some(outcome) = outcomes.pop() {
        if let Outcome::Go(next) = outcome
            && !seen[next]
        {
            add_in_postorder(rows, next, seen, order);
        }
    }
    order.push(node);
}

/// A state of the DFA, and the length of the shortest text that leads to it.
#[derive(Clone, Copy)]
struct Reached {
    state: u16,
    depth: usize,
}

/// A breadth-first search of the DFA, which numbers the states as it meets them.
struct Explorer<'a> {
    source: &'a Source<'a>,
    /// The class of each ASCII character.
    ascii_classes: Vec<usize>,
    /// The classes that have other characters, each once.
    other_classes: Vec<usize>,
    reached: Vec<Reached>,
    /// For each state, its index in `reached`.
    node_of: Vec<Option<usize>>,
}

impl<'a> Explorer<'a> {
    /// The outcomes of each state that is within the budgets.
    fn explore(source: &'a Source<'a>) -> Vec<Vec<Outcome>> {
        let alphabet = &source.dfa.alphabet;
        let mut explorer = Self {
            source,
            ascii_classes: Vec::new(),
            other_classes: Vec::new(),
            reached: vec![Reached { state: source.root, depth: 0 }],
            node_of: vec![None; source.dfa.labels.len()],
        };
        explorer.node_of[usize::from(source.root)] = Some(0);
        for byte in 0..NOT_ASCII {
            explorer.ascii_classes.push(alphabet.class(char::from(byte as u8)));
        }
        for &(_, class) in &alphabet.wide() {
            if !explorer.other_classes.contains(&(class as usize)) {
                explorer.other_classes.push(class as usize);
            }
        }
        let mut rows = Vec::new();
        while let Some(&reached) = explorer.reached.get(rows.len()) {
            rows.push(explorer.outcomes(reached));
        }
        rows
    }

    fn outcomes(&mut self, Reached { state, depth }: Reached) -> Vec<Outcome> {
        let source = self.source;
        let row = source.dfa.row(state);
        // What the state accepts may differ before a letter or digit.
        let [plain, before_word] = source.dfa.labels[usize::from(state)];
        let starts_listed_literal = |byte: usize| {
            state == source.root && source.listed_initials.is_some_and(|set| set.contains(byte))
        };
        let mut outcomes = Vec::with_capacity(END + 1);
        for byte in 0..NOT_ASCII {
            outcomes.push(match row[self.ascii_classes[byte]] {
                _ if starts_listed_literal(byte) => UNSURE,
                DEAD if (byte as u8).is_ascii_alphanumeric() => Outcome::Stop(before_word),
                DEAD => Outcome::Stop(plain),
                next => self.go(next, depth),
            });
        }
        outcomes.push(match self.after_any_other(state) {
            // In that set, the last ASCII character stands for all that are not ASCII.
            _ if starts_listed_literal(0x7F) => UNSURE,
            Some(DEAD) if plain == before_word => Outcome::Stop(plain),
            // One byte of a character can be taken only where the rest of it will be.
            Some(next) if next != DEAD && self.after_any_other(next) == Some(next) => {
                self.go(next, depth)
            }
            _ => UNSURE,
        });
        outcomes.push(Outcome::Stop(plain));
        outcomes
    }

    /// The outcome that leads to `state` from a state at `depth`, if the budgets allow it.
    fn go(&mut self, state: u16, depth: usize) -> Outcome {
        let node = &mut self.node_of[usize::from(state)];
        if node.is_none() && self.reached.len() < MOST_STATES && depth < DEEPEST {
            *node = Some(self.reached.len());
            self.reached.push(Reached { state, depth: depth + 1 });
        }
        node.map_or(UNSURE, Outcome::Go)
    }

    /// Where the characters that are not ASCII lead from `state`, if they all lead to one state.
    fn after_any_other(&self, state: u16) -> Option<u16> {
        let row = self.source.dfa.row(state);
        let next = row[self.other_classes[0]];
        self.other_classes.iter().all(|&class| row[class] == next).then_some(next)
    }
}
