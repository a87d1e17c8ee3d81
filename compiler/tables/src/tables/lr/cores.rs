//! The LR(0) states, each with how lookaheads flow through it.
//!
//! A *slot* holds a set of lookaheads. A core has one for each kernel item, and after them one for
//! each predicted category that it needs.
//!
//! Most edges of a large grammar move only predicted items: hundreds of states read the hundreds of
//! keywords that can be a name. States with the same such edges leave them to one *shared core*, which
//! is no state, and to which they pass the lookaheads of their seeds. (Aycock and Horspool, "Practical
//! Earley Parsing", split states in this way.) So the cost is in the different predictions, and not
//! in the states times their edges.

use super::Item;
use super::predictions::{Items, Moved, Prediction};
use ambigram_model::grammar::{CategoryId, Grammar, RuleId};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use ambigram_model::sets::{BitSet, FastMap, Interner};

/// How many steps building the cores may take. A step is a kernel item, an item of a new prediction,
/// an item moved by a shared core, or 256 tokens of a slot. Each keeps about 100 bytes.
pub(crate) const MOST_STEPS: usize = 4_000_000;

/// The column of the edge to a shared core.
pub(super) const SHARED: u32 = u32::MAX;

pub(super) struct Edge {
    pub column: u32,
    pub target: usize,
    /// For each input of the target, the slot here that it comes from.
    pub sources: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Core {
    /// It is empty in a shared core.
    pub kernel: Vec<Item>,
    /// How many of the first slots are filled by edges: those of the kernel, or of a shared core's seeds.
    pub inputs: usize,
    /// For each slot, the lookaheads that arise in this state, and the slots whose own it takes too.
    pub spontaneous: Vec<BitSet>,
    pub inherits: Vec<Vec<u32>>,
    /// By column, in order.
    pub edges: Vec<Edge>,
    /// The rules that end here, each with its slot.
    pub reductions: Vec<(RuleId, u32)>,
    /// The unfinished items whose remaining daughters can all be empty, likewise.
    pub nulled: Vec<(Item, u32)>,
}

impl Core {
    fn new(inputs: usize, no_tokens: &BitSet) -> Self {
        let spontaneous = vec![no_tokens.clone(); inputs];
        Self { inputs, spontaneous, inherits: vec![Vec::new(); inputs], ..Self::default() }
    }

    pub fn is_shared(&self) -> bool {
        self.kernel.is_empty()
    }

    fn add_slot(&mut self, spontaneous: BitSet) -> u32 {
        self.spontaneous.push(spontaneous);
        self.inherits.push(Vec::new());
        self.inherits.len() as u32 - 1
    }
}

/// A core that is being built, which copies the slots of a prediction as it needs them.
struct Draft<'a> {
    core: Core,
    prediction: &'a Prediction,
    /// Where the slots start that hold what the kernel passes to each seed.
    first_seed: u32,
    /// For each slot of the prediction, its copy.
    copies: Vec<Option<u32>>,
}

impl<'a> Draft<'a> {
    fn new(core: Core, prediction: &'a Prediction) -> Self {
        let first_seed = (core.inherits.len() - prediction.seeds) as u32;
        Self { core, prediction, first_seed, copies: vec![None; prediction.inherits.len()] }
    }

    /// The core's copy of a slot of the prediction. It comes with all those that it inherits from.
    fn slot(&mut self, wanted: u32) -> u32 {
        if let Some(copy) = self.copies[wanted as usize] {
            return copy;
        }
        let prediction = self.prediction;
        let mut unlinked = Vec::new();
        let found = self.copy(wanted, &mut unlinked);
        while let Some((slot, copy)) = unlinked.pop() {
            let sources = prediction.inherits[slot as usize].iter();
            let mut sources = sources.map(|&own| self.copy(own, &mut unlinked)).collect_vec();
            if (slot as usize) < prediction.seeds {
                sources.push(self.first_seed + slot);
            }
            self.core.inherits[copy as usize] = sources;
        }
        found
    }

    /// The copy of `slot`. If that is new, it is yet to be told what it inherits.
    fn copy(&mut self, slot: u32, unlinked: &mut Vec<(u32, u32)>) -> u32 {
        *self.copies[slot as usize].get_or_insert_with(|| {
            let copy = self.core.add_slot(self.prediction.spontaneous[slot as usize].clone());
            unlinked.push((slot, copy));
            copy
        })
    }

    /// Adds the edge for `column`, which moves some items of the kernel and some of the prediction.
    fn add_edge(
        &mut self,
        column: u32,
        mut moved: Vec<Moved>,
        predicted: &[Moved],
        kernels: &mut Interner<Vec<u32>>,
    ) {
        for &Moved { item, slot } in predicted {
            moved.push(Moved { item, slot: self.slot(slot) });
        }
        moved.merge_sort();
        let mut kernel = Vec::with_capacity(moved.len());
        let mut sources = Vec::with_capacity(moved.len());
        for Moved { item, slot } in moved {
            kernel.push(item);
            sources.push(slot);
        }
        self.core.edges.push(Edge { column, target: kernels.intern(kernel) as usize, sources });
    }
}

/// What the items of a kernel do next.
#[derive(Default)]
struct Kernel {
    seeds: Vec<CategoryId>,
    /// The items after each column that one of them can read, in the order of the columns.
    moves: Vec<(u32, Vec<Moved>)>,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    items: Items,
    no_tokens: BitSet,
    kernels: Interner<Vec<u32>>,
    /// The different lists of seeds, and the prediction of each.
    seeds: Interner<Vec<CategoryId>>,
    predictions: Vec<Prediction>,
    /// The shared cores, each known by its prediction and the columns of that which it leaves out.
    shared_keys: Interner<(u32, Vec<u32>)>,
    shared: Vec<Core>,
    /// How many items the closures have had, and how many steps were taken.
    closure_items: usize,
    steps: usize,
}

impl Builder<'_> {
    /// A core with the slots of its kernel and its seeds, and the rules that end in the kernel.
    fn start(&self, state: usize) -> (Core, Kernel) {
        let items = &self.kernels.values[state];
        let mut core = Core::new(items.len(), &self.no_tokens);
        let mut kernel = Kernel::default();
        let mut seed_slots = FastMap::default();
        let mut moves = Vec::new();
        for (slot, &item) in (0..).zip(items) {
            let facts = &self.items.facts[item as usize];
            core.kernel.push(facts.item);
            match facts.column {
                Some(column) => moves.push((column, Moved { item: item + 1, slot })),
                None if facts.item.rule.index() < self.grammar.rules.len() => {
                    core.reductions.push((facts.item.rule, slot));
                }
                None => {}
            }
            let Some(awaited) = &facts.awaited else { continue };
            let seed = *seed_slots.entry(awaited.category).or_insert_with(|| {
                kernel.seeds.push(awaited.category);
                core.add_slot(self.no_tokens.clone()) as usize
            });
            core.spontaneous[seed].union(&awaited.follow);
            if awaited.is_last {
                core.inherits[seed].push(slot);
            }
            if awaited.is_nulled {
                core.nulled.push((facts.item, slot));
            }
        }
        moves.merge_sort_by_key(|own| own.0);
        for alike in moves.chunk_by(|own, next| own.0 == next.0) {
            kernel.moves.push((alike[0].0, alike.iter().map(|own| own.1).collect_vec()));
        }
        (core, kernel)
    }

    /// The number of the prediction for `seeds`.
    fn predict(&mut self, seeds: Vec<CategoryId>) -> u32 {
        let number = self.seeds.intern(seeds);
        if number as usize == self.predictions.len() {
            let prediction = self.items.predict(&self.seeds.values[number as usize]);
            self.steps += prediction.size + self.slot_steps(prediction.inherits.len());
            self.predictions.push(prediction);
        }
        number
    }

    fn slot_steps(&self, slots: usize) -> usize {
        slots * self.grammar.tokens.len().div_ceil(256)
    }

    /// The core of `state`. The target of its edge to a shared core counts among those alone.
    fn core(&mut self, state: usize) -> Core {
        let (core, Kernel { seeds, moves }) = self.start(state);
        let number = self.predict(seeds);
        let prediction = &self.predictions[number as usize];
        self.closure_items += core.inputs + prediction.size;
        let mut own = Draft::new(core, prediction);
        for &(rule, slot) in &prediction.reductions {
            let slot = own.slot(slot);
            own.core.reductions.push((rule, slot));
        }
        for &(item, slot) in &prediction.nulled {
            let slot = own.slot(slot);
            own.core.nulled.push((item, slot));
        }

        let is_predicted = |column: &u32| prediction.columns.binary_search(column).is_ok();
        let left_out = moves.iter().map(|own| own.0).filter(is_predicted).collect_vec();
        let has_shared = left_out.len() < prediction.columns.len();
        let target = has_shared.then(|| self.shared_keys.intern((number, left_out)) as usize);
        let mut new_shared = (target == Some(self.shared.len()))
            .then(|| Draft::new(Core::new(prediction.seeds, &self.no_tokens), prediction));

        // The edges of both are made in the order of their columns, in which states are numbered.
        let mut done = 0;
        for (column, moved) in moves.into_iter().chain([(SHARED, Vec::new())]) {
            let place = prediction.columns.partition_point(|&other| other < column);
            if let Some(shared) = &mut new_shared {
                for index in done..place {
                    let predicted = &prediction.moves[index];
                    let column = prediction.columns[index];
                    shared.add_edge(column, Vec::new(), predicted, &mut self.kernels);
                    self.steps += predicted.len();
                }
            }
            done = place + usize::from(prediction.columns.get(place) == Some(&column));
            if column != SHARED {
                let predicted = prediction.moves[place..done].first().map_or(&[][..], |own| own);
                own.add_edge(column, moved, predicted, &mut self.kernels);
                self.steps += predicted.len();
            }
        }
        if let Some(target) = target {
            let sources = (own.first_seed..).take(prediction.seeds).collect_vec();
            own.core.edges.push(Edge { column: SHARED, target, sources });
        }
        let core = own.core;
        if let Some(Draft { core: shared, .. }) = new_shared {
            self.steps += self.slot_steps(shared.inherits.len());
            self.shared.push(shared);
        }
        self.steps += core.inputs + self.slot_steps(core.inherits.len());
        core
    }
}

/// The cores of the states and then the shared ones, unless the closures have over `most_items` in
/// all, or it takes over [`MOST_STEPS`].
pub(super) fn build(grammar: &Grammar, most_items: usize) -> Option<Vec<Core>> {
    let mut builder = Builder {
        grammar,
        items: Items::new(grammar),
        no_tokens: BitSet::new(grammar.tokens.len()),
        kernels: Interner::default(),
        seeds: Interner::default(),
        predictions: Vec::new(),
        shared_keys: Interner::default(),
        shared: Vec::new(),
        closure_items: 0,
        steps: 0,
    };
    for &item in &builder.items.of_entries {
        builder.kernels.intern(vec![item]);
    }
    let mut cores = Vec::new();
    while cores.len() < builder.kernels.len() {
        cores.push(builder.core(cores.len()));
        if builder.closure_items > most_items || builder.steps > MOST_STEPS {
            return None;
        }
    }
    let states = cores.len();
    for core in &mut cores {
        if let Some(edge) = core.edges.last_mut().filter(|edge| edge.column == SHARED) {
            edge.target += states;
        }
    }
    cores.append(&mut builder.shared);
    Some(cores)
}
