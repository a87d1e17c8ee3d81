//! Lookaheads, and splitting the states that LALR(1) merges too eagerly (Pager, "A Practical
//! General Method for Constructing LR(k) Parsers").
//!
//! Both work on a graph of [`Node`]s. With one node for each core, its lookaheads are those of
//! LALR(1). [`split`] makes a graph in which a core may have several nodes.

use super::cores::{Core, SHARED};
use super::predictions::SlottedItem;
use super::{Automaton, Ending, State, StateId, Transition, place_of};
use ambigram_model::sets::{self, BitSet, empty_lists};

/// How many edges the states may have in all while they are split.
const MOST_EDGES: usize = 40_000_000;

/// Splitting may give so many states for each core, and [`SPARE_STATES`] more.
const MOST_STATES_PER_CORE: usize = 16;
const SPARE_STATES: usize = 1000;

/// A state or a shared part of some: a core, and the node that each of its edges leads to.
pub(super) struct Node {
    core: usize,
    targets: Vec<u32>,
}

/// One node for each core.
pub(super) fn unsplit(cores: &[Core]) -> Vec<Node> {
    let mut graph = Vec::new();
    for core in cores {
        let mut targets = Vec::new();
        for edge in &core.edges {
            targets.push(edge.target as u32);
        }
        graph.push(Node { core: graph.len(), targets });
    }
    graph
}

/// For each node, a transition for each edge of its own core.
fn own_transitions(cores: &[Core], graph: &[Node]) -> Vec<Vec<Transition>> {
    // The shared nodes are left out when the states are numbered.
    let mut numbers = Vec::with_capacity(graph.len());
    let mut count = 0;
    for node in graph {
        numbers.push(StateId(count));
        count += u32::from(!cores[node.core].is_shared());
    }
    let mut all = Vec::new();
    for node in graph {
        let mut transitions = Vec::new();
        for (index, edge) in cores[node.core].edges.iter().enumerate() {
            let target = numbers[node.targets[index] as usize];
            transitions.push(Transition { column: edge.column, target });
        }
        all.push(transitions);
    }
    all
}

/// Merges two sorted lists. The `shared` one is mostly far longer, so it is copied in runs.
fn merge(own: &[Transition], mut shared: &[Transition]) -> Vec<Transition> {
    let mut all = Vec::with_capacity(own.len() + shared.len());
    for &transition in own {
        let (before, after) = shared.split_at(place_of(shared, transition.column));
        all.extend_from_slice(before);
        all.push(transition);
        shared = after;
    }
    all.extend_from_slice(shared);
    all
}

/// Computes the exact lookaheads of a graph of states.
pub(super) fn finish(cores: &[Core], graph: &[Node]) -> Automaton {
    // The slots of all nodes are numbered in one row, with those of each from its base on.
    let mut bases = Vec::new();
    let mut lookaheads = Vec::new();
    let mut inherits = Vec::new();
    for node in graph {
        let core = &cores[node.core];
        let base = lookaheads.len() as u32;
        bases.push(base);
        lookaheads.extend_from_slice(&core.spontaneous);
        for slots in &core.inherits {
            let mut sources = Vec::new();
            for slot in slots {
                sources.push(base + slot);
            }
            inherits.push(sources);
        }
    }
    for (node, &base) in graph.iter().zip(&bases) {
        for (index, edge) in cores[node.core].edges.iter().enumerate() {
            let inputs = &mut inherits[bases[node.targets[index] as usize] as usize..];
            for (input, source) in edge.sources.iter().enumerate() {
                inputs[input].push(base + source);
            }
        }
    }
    sets::close(&inherits, &mut lookaheads);

    let transitions = own_transitions(cores, graph);
    let mut states = Vec::new();
    for index in 0..graph.len() {
        let node = &graph[index];
        let core = &cores[node.core];
        if core.is_shared() {
            continue;
        }
        let slots = &lookaheads[bases[index] as usize..];
        let transitions = match &transitions[index][..] {
            [own @ .., Transition { column: SHARED, .. }] => {
                merge(own, &transitions[node.targets[own.len()] as usize])
            }
            own => own.to_vec(),
        };
        states.push(State {
            kernel: core.kernel.clone(),
            transitions,
            reductions: endings(&core.reductions, slots),
            #[cfg(feature = "general")]
            nulled: endings(&core.nulled, slots),
        });
    }
    Automaton { states }
}

fn endings(items: &[SlottedItem], slots: &[BitSet]) -> Vec<Ending> {
    let mut endings = Vec::new();
    for &SlottedItem { item, slot } in items {
        let lookaheads = slots[slot as usize].clone();
        endings.push(Ending { rule: item.rule, dot: item.dot, lookaheads });
    }
    endings
}

/// Pager's weak compatibility: merging gives no two items a lookahead in common, unless they had one.
fn are_compatible(old: &[BitSet], new: &[BitSet]) -> bool {
    for i in 0..old.len() {
        for j in 0..i {
            let would_share = old[i].intersects(&new[j]) || old[j].intersects(&new[i]);
            if would_share && !old[i].intersects(&old[j]) && !new[i].intersects(&new[j]) {
                return false;
            }
        }
    }
    true
}

/// Pager's construction. A node is visited again whenever its lookaheads have grown.
struct Splitter<'c> {
    cores: &'c [Core],
    /// The cores that lead to a clash. Any other needs only one node.
    may_split: BitSet,
    graph: Vec<Node>,
    /// For each node, the lookaheads of its input slots so far.
    inputs: Vec<Vec<BitSet>>,
    /// For each core, the nodes that edges have made for it.
    nodes_of: Vec<Vec<u32>>,
    /// The nodes in the order of their visits, and for each node whether a visit is still to come.
    queue: Vec<u32>,
    is_queued: Vec<bool>,
    /// How many states and edges there are.
    states: usize,
    edges: usize,
}

impl Splitter<'_> {
    fn add_node(&mut self, core: usize, inputs: Vec<BitSet>) -> u32 {
        let node = self.graph.len() as u32;
        self.graph.push(Node { core, targets: Vec::new() });
        self.inputs.push(inputs);
        self.is_queued.push(true);
        self.queue.push(node);
        self.states += usize::from(!self.cores[core].is_shared());
        node
    }

    /// Chooses the target of each edge of `node` afresh.
    fn visit(&mut self, node: usize) {
        self.is_queued[node] = false;
        let core = &self.cores[self.graph[node].core];
        let mut slots = core.spontaneous.clone();
        slots[..core.inputs].clone_from_slice(&self.inputs[node]);
        sets::close(&core.inherits, &mut slots);

        let former_targets = std::mem::take(&mut self.graph[node].targets);
        for (index, edge) in core.edges.iter().enumerate() {
            if let [only] = self.nodes_of[edge.target][..]
                && !self.may_split.contains(edge.target)
            {
                self.graph[node].targets.push(only);
                continue;
            }
            let mut incoming = Vec::new();
            for &slot in &edge.sources {
                incoming.push(slots[slot as usize].clone());
            }
            let former = former_targets.get(index).copied();
            // Only states are put to Pager's test, so each has a shared core to itself here.
            let found = match edge.column {
                SHARED => former,
                _ => self.compatible_node(edge.target, former, &incoming),
            };
            let target = match found {
                Some(target) => {
                    self.add_inputs(target as usize, &incoming);
                    target
                }
                None => {
                    let target = self.add_node(edge.target, incoming);
                    self.nodes_of[edge.target].push(target);
                    self.edges += self.cores[edge.target].edges.len();
                    target
                }
            };
            self.graph[node].targets.push(target);
        }
    }

    /// A node of `core` that can take the `incoming` lookaheads: the `former` one, if it can.
    fn compatible_node(
        &self,
        core: usize,
        former: Option<u32>,
        incoming: &[BitSet],
    ) -> Option<u32> {
        let fits = |node: &u32| are_compatible(&self.inputs[*node as usize], incoming);
        former.filter(fits).or_else(|| self.nodes_of[core].iter().copied().find(fits))
    }

    fn add_inputs(&mut self, node: usize, incoming: &[BitSet]) {
        let mut grew = false;
        for slot in 0..incoming.len() {
            grew |= self.inputs[node][slot].union(&incoming[slot]);
        }
        if grew && !self.is_queued[node] {
            self.is_queued[node] = true;
            self.queue.push(node as u32);
        }
    }
}

/// Splits the cores that lead to a `clashing` one. It gives up if the grammar needs very many states.
pub(super) fn split(cores: &[Core], entries: usize, clashing: Vec<usize>) -> Option<Vec<Node>> {
    let mut backwards = empty_lists(cores.len());
    let mut most_states = SPARE_STATES;
    for index in 0..cores.len() {
        for edge in &cores[index].edges {
            backwards[edge.target].push(index as u32);
        }
        if !cores[index].is_shared() {
            most_states += MOST_STATES_PER_CORE;
        }
    }
    let mut splitter = Splitter {
        cores,
        may_split: sets::reachable(&backwards, clashing),
        graph: Vec::new(),
        inputs: Vec::new(),
        nodes_of: empty_lists(cores.len()),
        queue: Vec::new(),
        is_queued: Vec::new(),
        states: 0,
        edges: 0,
    };
    for entry in 0..entries {
        splitter.add_node(entry, cores[entry].spontaneous[..1].to_vec());
    }
    let mut visits = 0;
    while let Some(&node) = splitter.queue.get(visits) {
        visits += 1;
        splitter.visit(node as usize);
        if splitter.states > most_states || splitter.edges > MOST_EDGES {
            return None;
        }
    }
    Some(without_unreachable(&splitter.graph, entries))
}

/// Drops the nodes that were left behind when an edge got another target.
fn without_unreachable(graph: &[Node], entries: usize) -> Vec<Node> {
    let mut edges = Vec::new();
    for node in graph {
        edges.push(node.targets.clone());
    }
    let live = sets::reachable(&edges, 0..entries).members();
    let mut numbers = vec![0; graph.len()];
    for number in 0..live.len() {
        numbers[live[number]] = number as u32;
    }
    let mut kept = Vec::new();
    for node in live {
        let mut targets = std::mem::take(&mut edges[node]);
        for target in &mut targets {
            *target = numbers[*target as usize];
        }
        kept.push(Node { core: graph[node].core, targets });
    }
    kept
}
