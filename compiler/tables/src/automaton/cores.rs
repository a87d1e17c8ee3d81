//! The LR(0) states, each with how lookaheads flow through it.
//!
//! A *core* is such a state, and its *kernel* is those of its items that have read something.
//! A *slot* holds a set of lookaheads. A core has one for each kernel item, and after them one for
//! each predicted category that it needs.
//!
//! Most edges of a large grammar move only predicted items: hundreds of states read the hundreds of
//! keywords that can be a name. States with the same such edges leave them to one *shared core*, which
//! is no state, and to which they pass the lookaheads of their seeds. (Aycock and Horspool, "Practical
//! Earley Parsing", split states in this way.) So the cost is in the different predictions, and not
//! in the states times their edges.

use super::Item;
use super::predictions::{Items, Moved, Prediction, SlottedItem};
use ambigram_model::grammar::{CategoryId, Grammar};
use ambigram_model::sets::{BitSet, Interner, MergeSort, empty_lists};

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
    /// The rules that end here.
    pub reductions: Vec<SlottedItem>,
    /// The unfinished items whose remaining daughters can all be empty.
    pub nulled: Vec<SlottedItem>,
}

impl Core {
    fn new(inputs: usize, no_tokens: &BitSet) -> Self {
        let spontaneous = vec![no_tokens.clone(); inputs];
        Self { inputs, spontaneous, inherits: empty_lists(inputs), ..Self::default() }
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
        while let Some(slot) = unlinked.pop() {
            let mut sources = Vec::new();
            for &source in &prediction.inherits[slot as usize] {
                sources.push(self.copy(source, &mut unlinked));
            }
            if (slot as usize) < prediction.seeds {
                sources.push(self.first_seed + slot);
            }
            let copy = self.copy(slot, &mut unlinked);
            self.core.inherits[copy as usize] = sources;
        }
        found
    }

    /// The copy of `slot`. If that is new, the slot is added to `unlinked`, since its copy is yet to
    /// be told what it inherits.
    fn copy(&mut self, slot: u32, unlinked: &mut Vec<u32>) -> u32 {
        if let Some(copy) = self.copies[slot as usize] {
            return copy;
        }
        let copy = self.core.add_slot(self.prediction.spontaneous[slot as usize].clone());
        self.copies[slot as usize] = Some(copy);
        unlinked.push(slot);
        copy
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
        // Sorted, the same items are the same kernel, in whatever order they were found.
        moved.merge_sort_by(|first, second| first.item.cmp(&second.item));
        let mut kernel = Vec::with_capacity(moved.len());
        let mut sources = Vec::with_capacity(moved.len());
        for &Moved { item, slot } in &moved {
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
    /// The columns that they can read, in order, and for each the items after it.
    columns: Vec<u32>,
    moves: Vec<Vec<Moved>>,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    items: Items,
    no_tokens: BitSet,
    kernels: Interner<Vec<u32>>,
    /// The different lists of seeds, and the prediction of each.
    seeds: Interner<Vec<CategoryId>>,
    predictions: Vec<Prediction>,
    /// Room for [`start`](Self::start), which leaves it empty: the slot of each seed.
    seed_slots: Vec<Option<u32>>,
    /// The shared cores, each known by the columns that it leaves out of its prediction, and then
    /// the number of that prediction.
    shared_keys: Interner<Vec<u32>>,
    shared: Vec<Core>,
    /// How many items the closures have had, and how many steps were taken.
    closure_items: usize,
    steps: usize,
}

impl Builder<'_> {
    /// A core with the slots of its kernel and its seeds, and the rules that end in the kernel.
    fn start(&mut self, state: usize) -> (Core, Kernel) {
        let items = &self.kernels.values[state];
        let mut core = Core::new(items.len(), &self.no_tokens);
        let mut kernel = Kernel::default();
        let mut moves = Vec::new();
        for (slot, &item) in items.iter().enumerate() {
            let slot = slot as u32;
            let facts = &self.items.facts[item as usize];
            core.kernel.push(facts.item);
            match facts.column {
                Some(_) => moves.push(Moved { item: item + 1, slot }),
                // The rule that starts an entry is never reduced: shifting the end accepts.
                None if facts.item.rule.index() < self.grammar.rules.len() => {
                    core.reductions.push(SlottedItem { item: facts.item, slot });
                }
                None => {}
            }
            let Some(awaited) = &facts.awaited else { continue };
            let seed = *self.seed_slots[awaited.category.index()].get_or_insert_with(|| {
                kernel.seeds.push(awaited.category);
                core.add_slot(self.no_tokens.clone())
            }) as usize;
            core.spontaneous[seed].union(&awaited.follow);
            if awaited.is_last {
                core.inherits[seed].push(slot);
            }
            if awaited.is_nulled {
                core.nulled.push(SlottedItem { item: facts.item, slot });
            }
        }
        for seed in &kernel.seeds {
            self.seed_slots[seed.index()] = None;
        }
        // The item before a moved one says which column was read.
        let facts = &self.items.facts[..];
        let column_of = |moved: &Moved| facts[moved.item as usize - 1].column.unwrap_or(SHARED);
        moves.merge_sort_by_key(column_of);
        for moved in &moves {
            let column = column_of(moved);
            if kernel.columns.last() != Some(&column) {
                kernel.columns.push(column);
                kernel.moves.push(Vec::new());
            }
            kernel.moves[kernel.columns.len() - 1].push(*moved);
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
        let (core, Kernel { seeds, columns, mut moves }) = self.start(state);
        let number = self.predict(seeds);
        let prediction = &self.predictions[number as usize];
        self.closure_items += core.inputs + prediction.size;
        let mut own = Draft::new(core, prediction);
        for &SlottedItem { item, slot } in &prediction.reductions {
            let slot = own.slot(slot);
            own.core.reductions.push(SlottedItem { item, slot });
        }
        for &SlottedItem { item, slot } in &prediction.nulled {
            let slot = own.slot(slot);
            own.core.nulled.push(SlottedItem { item, slot });
        }

        // A column that the kernel reads too is left out of the shared core.
        let mut key = Vec::new();
        for column in &columns {
            if prediction.columns.binary_search(column).is_ok() {
                key.push(*column);
            }
        }
        let mut target = None;
        let mut new_shared = None;
        if key.len() < prediction.columns.len() {
            key.push(number);
            target = Some(self.shared_keys.intern(key) as usize);
        }
        if target == Some(self.shared.len()) {
            new_shared = Some(Draft::new(Core::new(prediction.seeds, &self.no_tokens), prediction));
        }

        // The edges of both are made in the order of their columns, in which states are numbered.
        // `done` counts the columns of the prediction that are past.
        let mut done = 0;
        for index in 0..columns.len() + 1 {
            let column = columns.get(index).copied().unwrap_or(SHARED);
            let found = prediction.columns.binary_search(&column);
            let (Ok(place) | Err(place)) = found;
            if let Some(shared) = &mut new_shared {
                for earlier in done..place {
                    let predicted = &prediction.moves[earlier];
                    let column = prediction.columns[earlier];
                    shared.add_edge(column, Vec::new(), predicted, &mut self.kernels);
                    self.steps += predicted.len();
                }
            }
            done = place + usize::from(found.is_ok());
            if let Some(moved) = moves.get_mut(index) {
                let predicted = if found.is_ok() { &prediction.moves[place][..] } else { &[] };
                own.add_edge(column, std::mem::take(moved), predicted, &mut self.kernels);
                self.steps += predicted.len();
            }
        }
        if let Some(target) = target {
            let mut sources = Vec::new();
            for seed in 0..prediction.seeds {
                sources.push(own.first_seed + seed as u32);
            }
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
        seed_slots: vec![None; grammar.categories.len()],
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
    // The shared cores come after the states, whose number is known only now.
    let states = cores.len();
    for core in &mut cores {
        if let Some(edge) = core.edges.last_mut()
            && edge.column == SHARED
        {
            edge.target += states;
        }
    }
    cores.append(&mut builder.shared);
    Some(cores)
}
