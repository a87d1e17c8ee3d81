//! The LR(0) automaton over the networks of the written rules.
//!
//! A state is a set of *items*, each a place in a rule just after a symbol. It is not the automaton
//! of any engine: it knows nothing of precedence or features, and so changes only with the rules.

use super::network::Network;
use ambigram_model::grammar::{CategoryId, Grammar, Symbol};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::Interner;
use ambigram_model::sets::MergeSort;
use std::collections::BTreeMap;

/// How many nodes the closures of all the states may have.
const MOST_NODES: usize = 4_000_000;

pub(super) struct State {
    /// By symbol, in order.
    pub transitions: Vec<(Symbol, u32)>,
    /// How many different moves it has, where all shifts are one.
    pub moves: usize,
}

/// The states that the trees of some categories pass through. Each of those has its own first state.
pub struct Automaton<'n> {
    network: &'n Network,
    /// The name of each category that is started from. Past the nodes of the network, each has an
    /// item before it and one after it.
    starts: Vec<String>,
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
        let (nodes, mut kernels) = (network.node_count() as u32, Interner::default());
        (0..starts.len() as u32).for_each(|start| _ = kernels.intern(vec![nodes + 2 * start]));
        let (mut states, mut budget) = (Vec::new(), MOST_NODES);
        // The last state whose closure has each node, and each category.
        let mut marks = vec![usize::MAX; network.node_count() + grammar.categories.len()];
        while let Some(kernel) = kernels.values.get(states.len()) {
            let mut is_new =
                |index: usize| std::mem::replace(&mut marks[index], states.len()) != states.len();
            let (mut open, mut exits) = (kernel.clone(), BTreeMap::<_, Vec<_>>::new());
            let mut moves = usize::from(!grammar.gaps.is_empty());
            while let Some(node) = open.pop() {
                budget = budget.checked_sub(1).ok_or_else(|| {
                    format!("this grammar is too large for probabilistic LR, whose states may have {MOST_NODES} items in all")
                })?;
                let start = node.checked_sub(nodes).map(|place| (place / 2, place % 2));
                let first = start.filter(|start| start.1 == 0).map(|(start, _)| super::Arc {
                    symbol: Some(Symbol::Category(starts[start as usize])),
                    key: None,
                    target: node + 1,
                });
                let arcs = if start.is_some() { first.as_slice() } else { network.arcs(node) };
                moves += usize::from(arcs.is_empty());
                for arc in arcs {
                    let Some(symbol) = arc.symbol else {
                        open.extend(is_new(arc.target as usize).then_some(arc.target));
                        continue;
                    };
                    exits.entry(symbol).or_default().push(arc.target);
                    if let Some(next) =
                        symbol.category().filter(|it| is_new(nodes as usize + it.index()))
                    {
                        open.extend(network.rules(next).iter().map(|rule| rule.target));
                    }
                }
            }
            moves += usize::from(exits.keys().any(|symbol| symbol.category().is_none()));
            let transition = |(symbol, mut kernel): (Symbol, Vec<u32>)| {
                kernel.merge_sort();
                (symbol, kernels.intern(kernel))
            };
            states.push(State {
                transitions: exits.into_iter().map(transition).collect_vec(),
                moves,
            });
        }
        let starts =
            starts.iter().map(|&start| grammar.category(start).name.text.clone()).collect_vec();
        Ok(Self { network, starts, kernels: kernels.values, states })
    }

    /// Where a symbol leads from a state.
    pub fn goto(&self, state: u32, symbol: Symbol) -> Option<u32> {
        let transitions = &self.states[state as usize].transitions;
        Some(transitions[transitions.binary_search_by_key(&symbol, |it| it.0).ok()?].1)
    }

    /// The items of a state, as a weights file names them.
    pub fn items(&self, state: u32) -> impl Iterator<Item = String> {
        self.kernels[state as usize].iter().map(|&node| {
            match (node as usize).checked_sub(self.network.node_count()) {
                Some(place) if place % 2 == 0 => format!(". {}", self.starts[place / 2]),
                Some(place) => format!("{} .", self.starts[place / 2]),
                None => self.network.item(node),
            }
        })
    }
}
