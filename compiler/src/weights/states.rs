//! The LR(0) automaton over the networks of the written rules.
//!
//! A state is a set of *items*, each a place in a rule just after a symbol. It is not the automaton
//! of any engine: it knows nothing of precedence or features, and so changes only with the rules.

use super::network::{Arc, Network};
use ambigram_model::grammar::{CategoryId, Grammar, Symbol};
use ambigram_model::sets::{FastMap, Interner, MergeSort};

/// How many nodes the closures of all the states may have.
const MOST_NODES: usize = 4_000_000;

pub(super) struct State {
    /// They are in the order of their symbols.
    pub transitions: Vec<Transition>,
    /// How many different moves it has, where all shifts count as one.
    pub moves: usize,
}

pub(super) struct Transition {
    pub symbol: Symbol,
    pub target: u32,
}

/// What the number of an item stands for. After the nodes of the network, each start has two.
enum ItemKind {
    Node,
    /// The place before the category that is started from with this index.
    BeforeStart(usize),
    /// The place after it.
    AfterStart(usize),
}

impl ItemKind {
    fn of(item: u32, network: &Network) -> Self {
        match (item as usize).checked_sub(network.node_count()) {
            None => Self::Node,
            Some(place) if place % 2 == 0 => Self::BeforeStart(place / 2),
            Some(place) => Self::AfterStart(place / 2),
        }
    }
}

/// The states that the trees of some categories pass through. Each of those has its own first
/// state.
pub struct Automaton<'n> {
    network: &'n Network,
    /// The name of each category that is started from.
    starts: Vec<String>,
    /// The items of each state, in order.
    kernels: Vec<Vec<u32>>,
    pub(super) states: Vec<State>,
}

impl<'n> Automaton<'n> {
    /// The state for the start at an index has that index. The error says why there is none.
    pub fn new(
        network: &'n Network,
        grammar: &Grammar,
        starts: &[CategoryId],
    ) -> Result<Self, String> {
        let unspaced = grammar.adjacency.as_ref().map(|_| "unspaced text");
        if let Some(obstacle) = Network::blind_spot(grammar).or(unspaced) {
            return Err(format!("probabilistic LR cannot rank a grammar with {obstacle}"));
        }
        let mut builder = Builder {
            network,
            starts,
            has_gaps: !grammar.gaps.is_empty(),
            kernels: Interner::default(),
            node_marks: vec![usize::MAX; network.node_count()],
            category_marks: vec![usize::MAX; grammar.categories.len()],
            budget: MOST_NODES,
        };
        let mut names = Vec::new();
        for (index, &start) in starts.iter().enumerate() {
            builder.kernels.intern(vec![(network.node_count() + 2 * index) as u32]);
            names.push(grammar.category(start).name.text.clone());
        }
        let mut states = Vec::new();
        while states.len() < builder.kernels.len() {
            let Some(state) = builder.state(states.len()) else {
                return Err(format!(
                    "this grammar is too large for probabilistic LR, whose states may have \
                     {MOST_NODES} items in all"
                ));
            };
            states.push(state);
        }
        Ok(Self { network, starts: names, kernels: builder.kernels.values, states })
    }

    /// Where a symbol leads from a state.
    pub fn goto(&self, state: u32, symbol: Symbol) -> Option<u32> {
        let transitions = &self.states[state as usize].transitions;
        let index = transitions.binary_search_by(|own| own.symbol.cmp(&symbol)).ok()?;
        Some(transitions[index].target)
    }

    /// The items of a state, as a weights file names them.
    pub fn items(&self, state: u32) -> impl Iterator<Item = String> {
        self.kernels[state as usize].iter().map(|&item| match ItemKind::of(item, self.network) {
            ItemKind::Node => self.network.item(item),
            ItemKind::BeforeStart(start) => format!(". {}", self.starts[start]),
            ItemKind::AfterStart(start) => format!("{} .", self.starts[start]),
        })
    }
}

struct Builder<'a> {
    network: &'a Network,
    starts: &'a [CategoryId],
    /// Whether every state has a move that finds a gap.
    has_gaps: bool,
    kernels: Interner<Vec<u32>>,
    /// For each node and each category, the last state whose closure has it.
    node_marks: Vec<usize>,
    category_marks: Vec<usize>,
    /// How many more nodes may be visited.
    budget: usize,
}

impl Builder<'_> {
    /// Closes the kernel of a `state`, and interns the kernels that it leads to. It is `None` if
    /// the budget runs out.
    fn state(&mut self, state: usize) -> Option<State> {
        let mut open = self.kernels.values[state].clone();
        let mut next_kernels = FastMap::<Symbol, Vec<u32>>::default();
        let mut endings = 0;
        while let Some(item) = open.pop() {
            self.budget = self.budget.checked_sub(1)?;
            let arcs: &[Arc] = match ItemKind::of(item, self.network) {
                ItemKind::Node => self.network.arcs(item),
                ItemKind::BeforeStart(start) => {
                    let symbol = Some(Symbol::Category(self.starts[start]));
                    &[Arc { symbol, key: None, target: item + 1 }]
                }
                ItemKind::AfterStart(_) => &[],
            };
            // An item without arcs ends a rule, or the parse.
            if arcs.is_empty() {
                endings += 1;
            }
            for arc in arcs {
                if let Some(symbol) = arc.symbol {
                    next_kernels.entry(symbol).or_default().push(arc.target);
                }
                self.add_to_closure(arc, state, &mut open);
            }
        }
        let mut transitions = Vec::new();
        let mut shifts = false;
        for (symbol, mut kernel) in next_kernels.into_sorted() {
            shifts |= symbol.category().is_none();
            kernel.merge_sort();
            transitions.push(Transition { symbol, target: self.kernels.intern(kernel) });
        }
        Some(State {
            transitions,
            moves: endings + usize::from(shifts) + usize::from(self.has_gaps),
        })
    }

    /// Adds to `open` the nodes that an `arc` brings into the closure of `state` for the first
    /// time.
    fn add_to_closure(&mut self, arc: &Arc, state: usize, open: &mut Vec<u32>) {
        match arc.symbol {
            None if self.node_marks[arc.target as usize] != state => {
                self.node_marks[arc.target as usize] = state;
                open.push(arc.target);
            }
            Some(Symbol::Category(category)) if self.category_marks[category.index()] != state => {
                self.category_marks[category.index()] = state;
                for rule in self.network.rules(category) {
                    open.push(rule.target);
                }
            }
            _ => {}
        }
    }
}
