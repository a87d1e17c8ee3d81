//! The edges of the chart, and how all those that end at one position are built.
//!
//! A driver calls `open`, `add_word` and `build` for each position in turn. Active edges stay,
//! since later phrases carry them on. Complete ones are needed only at the position where they end.

use super::prediction::Predictions;
use crate::chart::waiting::{ActiveEdge, ActiveEdges};
use crate::engine::{Refusal, Sentence};
use crate::packed::{Builder, NodeId, PARTIAL, readings};
use crate::unify::cell::Cell;
use crate::unify::edges::{EdgeKey, EdgeKind, EdgeTable, Interned};
use crate::unify::store::{Mark, Store};
use crate::unify::{Grammar, Recent};
use alloc::vec::Vec;
use ambigram_format::features::Signature;
use ambigram_format::index::{Column, TokenId};
use ambigram_format::table::{Memberships, NONE};
use ambigram_runtime::error::Failure;
use ambigram_runtime::options::Prediction;

/// So many units of the store's work, each about one word visited, count as a step of the limit.
const WORK_PER_STEP: usize = 4;

/// The work that is counted for loading an edge and running a template, which count none
/// themselves.
const ADVANCE_WORK: usize = 8;

/// A phrase or word that ends at the current position.
#[derive(Clone, Copy)]
struct Found {
    column: Column,
    start: u32,
    node: NodeId,
    term: Cell,
    signature: Signature,
}

/// The features of an active edge.
#[derive(Clone, Copy)]
struct Bindings {
    /// Where its variables are.
    address: u32,
    /// That of the daughter which it waits for.
    signature: Signature,
}

/// A rule that could start at the current position, but has not been predicted there so far.
#[derive(Clone, Copy)]
struct Blocked {
    item: u32,
    /// The empty phrase that is its first daughter, unless the rule has no daughters.
    first: Option<Found>,
}

pub(super) struct FeatureChart<'a, 't> {
    pub grammar: &'a Grammar<'a>,
    pub sentence: &'a Sentence<'a>,
    forest: &'a mut Builder<'t>,
    pub store: Store<'a>,
    /// Whether edges hide their meanings.
    hides: bool,
    pub predictions: Predictions<'a>,
    /// The active edges, and under the same indices their features.
    pub waiting: ActiveEdges,
    bindings: Vec<Bindings>,
    position: u32,
    /// The sets that the next token is in.
    next: Memberships<'a>,
    /// The phrases and the word that end here. Those before `done` have met the edges to their
    /// left.
    found: Vec<Found>,
    done: usize,
    /// The active edges before this have met the empty phrases that are done.
    met: usize,
    blocked: Vec<Blocked>,
    /// The edges that end here, numbered by their nodes.
    made: EdgeTable,
    recent: Recent,
}

impl<'a, 't> FeatureChart<'a, 't> {
    pub fn new(
        grammar: &'a Grammar<'a>,
        sentence: &'a Sentence<'a>,
        forest: &'a mut Builder<'t>,
        mode: Prediction,
        hides: bool,
    ) -> Self {
        forest.start_again();
        Self {
            grammar,
            sentence,
            forest,
            store: Store::new(grammar.tables),
            hides,
            predictions: Predictions::new(grammar.tables, mode),
            waiting: ActiveEdges::new(sentence.words.len()),
            bindings: Vec::with_capacity(256),
            position: 0,
            next: grammar.tables.token_sets.all(),
            found: Vec::with_capacity(64),
            done: 0,
            met: 0,
            blocked: Vec::new(),
            made: EdgeTable::with_capacity(128),
            recent: Recent::default(),
        }
    }

    /// Whether the next word leaves an edge at `item` a chance.
    #[inline(always)]
    fn passes_lookahead(&self, item: usize) -> bool {
        self.grammar.tables.can_come_at(item, self.next) || !self.predictions.heeds_next_word(item)
    }

    /// Carries on the edge at `item` by a daughter. `row` is the node of its daughters so far, and
    /// `address` has its variables.
    #[inline(always)]
    fn advance(&mut self, item: usize, start: u32, row: NodeId, address: usize, daughter: &Found) {
        if !self.passes_lookahead(item + 1) {
            return;
        }
        let mark = self.store.mark();
        self.store.work += ADVANCE_WORK;
        if self.store.advance(item, address, daughter.term) {
            self.add(item + 1, start, row, daughter.node, mark);
        } else {
            self.store.undo(mark);
        }
    }

    /// Adds the edge that the current rule is at `item`, whose node has the children `left` and
    /// `right`. The store is undone to `mark`.
    fn add(&mut self, item: usize, start: u32, left: NodeId, right: NodeId, mark: Mark) {
        let tables = self.grammar.tables;
        let rule = tables.rules.at(item);
        let captured =
            self.made.capture_if(&mut self.store, item, self.hides, mark, |store, copy, label| {
                let EdgeKind::Complete(column) = label.kind() else { return true };
                let category = tables.layout.known_category(column);
                self.predictions.allows_phrase(store, category, copy.cells[0], start)
            });
        let Some(label) = captured else { return };
        self.recent.note(rule);

        let made_by = if label.is_complete() { rule } else { PARTIAL };
        let next_node = self.forest.entries.len() as u32;
        let address = match self.made.intern(&mut self.store, EdgeKey { label, start }, next_node) {
            Interned::Known(node) => {
                self.forest.pack(NodeId(node), made_by, left, right);
                return;
            }
            Interned::New(address) => address,
        };
        let end = if start == self.position { NONE } else { self.position };
        let node = self.forest.node(made_by, left, right, end);
        debug_assert_eq!(node, NodeId(next_node));
        let signature = self.store.signature(label, address);
        if let EdgeKind::Complete(column) = label.kind() {
            let term = self.store.heap[address];
            self.found.push(Found { column, start, node, term, signature });
        } else {
            self.waiting.edges.push(ActiveEdge::new(item as u32, start, node));
            self.bindings.push(Bindings { address: address as u32, signature });
            self.predictions.predict(&self.store, item, address);
        }
    }

    /// Tries `found` as the next daughter of the active edge with this `index`.
    #[inline(always)]
    fn meet(&mut self, index: usize, found: &Found) {
        let edge = self.waiting.edges[index];
        let Bindings { address, signature } = self.bindings[index];
        self.store.work += 1;
        if !signature.clashes(found.signature) {
            self.advance(edge.prefix as usize, edge.start, edge.row, address as usize, found);
        }
    }

    /// Starts the rule at `item` with `found`, or with nothing if it is empty. It says whether the
    /// rule was predicted.
    #[inline(always)]
    fn begin(&mut self, item: usize, found: Option<&Found>) -> bool {
        let start = found.map_or(self.position, |found| found.start);
        if !self.predictions.allows_rule(item, start) {
            return false;
        }
        if let Some(found) = found {
            // No variable is live before the first daughter, so any address will do.
            self.advance(item, start, NodeId::NONE, 0, found);
        } else if self.passes_lookahead(item) {
            self.store.start_rule();
            self.add(item, start, NodeId::NONE, NodeId::NONE, self.store.mark());
        }
        true
    }

    /// The column that the active edge with this `index` waits for.
    #[inline(always)]
    fn wanted_by(&self, index: usize) -> Column {
        self.grammar.tables.columns.at(self.waiting.edges[index].prefix as usize)
    }

    /// Offers `found` to the edges that wait for it, and to the rules that start with it.
    fn complete(&mut self, found: &Found) {
        let tables = self.grammar.tables;
        let is_empty = found.start == self.position;
        if is_empty {
            // The edges here are not filed by column yet. Those from `met` on get it from `build`.
            for index in self.waiting.closed()..self.met {
                if self.wanted_by(index) == found.column {
                    self.meet(index, found);
                }
            }
        } else {
            let mut index = self.waiting.first(found.start, found.column);
            while index != NONE {
                self.meet(index as usize, found);
                index = self.waiting.edges[index as usize].next;
            }
        }
        for item in tables.begins.at(found.column.index()).iter() {
            if tables.signature(item as usize).clashes(found.signature) {
                continue;
            }
            let was_predicted = self.begin(item as usize, Some(found));
            // Only at the current position can more be predicted.
            if !was_predicted && is_empty {
                self.blocked.push(Blocked { item, first: Some(*found) });
            }
        }
    }

    /// Moves on to `position`, after which comes a token of the sets `next`.
    #[inline]
    pub fn open(&mut self, position: usize, next: Memberships<'a>) {
        let begins = self.grammar.tables.begins;
        self.position = position as u32;
        self.next = next;
        self.predictions.open(position, self.grammar.rules.entries.at(self.sentence.entry));
        self.made.clear();
        self.found.clear();
        self.done = 0;
        self.met = self.waiting.edges.len();
        self.blocked.clear();
        let empty_rules = begins.at(begins.count() - 1);
        self.blocked.extend(empty_rules.iter().map(|item| Blocked { item, first: None }));
    }

    /// Enters the word with this index, which starts at the position `start` and ends here.
    #[inline]
    pub fn add_word(&mut self, index: usize, start: u32) -> Result<(), Failure> {
        let word = self.sentence.words[index];
        let column = word.token.column();
        let mut term = Cell::UNSET;
        if self.grammar.rules.has_meaning(column) {
            let text = &self.sentence.input[word.lexeme().span()];
            term = self.grammar.import_token(&mut self.store, word.token, text)?;
        }
        let node = NodeId::of_word(index);
        self.found.push(Found { column, start, node, term, signature: Signature::default() });
        Ok(())
    }

    /// Builds all that ends with the words that were entered.
    ///
    /// An empty phrase and an active edge that both end here must meet exactly once, or trees would
    /// be lost or counted twice. Whichever of the two is taken up later meets the other.
    pub fn build(&mut self) -> Result<(), Refusal> {
        let mut empties: Vec<Found> = Vec::new();
        while !self.store.met_hidden {
            if !self.forest.charge(self.store.take_work() / WORK_PER_STEP) {
                let circling = self.recent.show(self.grammar);
                return Err(Refusal::WorkInRules(self.position as usize, circling));
            }
            if self.met < self.waiting.edges.len() {
                let column = self.wanted_by(self.met);
                for empty in &empties {
                    if empty.column == column {
                        self.meet(self.met, empty);
                    }
                }
                self.met += 1;
            } else if let Some(&found) = self.found.get(self.done) {
                self.done += 1;
                if found.start == self.position {
                    empties.push(found);
                }
                self.complete(&found);
            } else if !self.retry_blocked() {
                break;
            }
        }
        self.waiting.close(self.grammar.tables.columns);
        Ok(())
    }

    /// Starts the blocked rules that have been predicted since, and says whether that built
    /// anything.
    #[inline(always)]
    fn retry_blocked(&mut self) -> bool {
        let before = self.forest.entries.len();
        let mut blocked = core::mem::take(&mut self.blocked);
        blocked.retain(|rule| !self.begin(rule.item as usize, rule.first.as_ref()));
        self.blocked = blocked;
        self.forest.entries.len() > before
    }

    /// One node with the readings of every phrase for all the words so far that fits the entry.
    /// Those phrases differ in their features, so the chart has not packed them.
    pub fn root(&mut self) -> Option<NodeId> {
        let entry = self.sentence.entry;
        let column = self.grammar.rules.entry_column(entry);
        let mut root = None;
        for found in &self.found {
            if found.start != 0
                || found.column != column
                || !self.store.fits_entry(entry, found.term)
            {
                continue;
            }
            let own: Vec<_> =
                readings(&self.forest.entries, found.node.0 as usize).copied().collect();
            for reading in own {
                root = Some(match root {
                    None => {
                        self.forest.node(reading.rule, reading.left, reading.right, reading.end)
                    }
                    Some(root) => self.forest.pack(root, reading.rule, reading.left, reading.right),
                });
            }
        }
        root
    }

    /// For each token, whether an edge at the current position waits for it, whatever its features.
    pub fn expected(&mut self) -> Vec<bool> {
        let tables = self.grammar.tables;
        let mut items = Vec::new();
        for edge in self.waiting.last_closed() {
            items.push(edge.prefix as usize);
        }
        // A bottom-up chart has no edges for the rules that have yet to start.
        if self.position == 0 {
            let category = self.grammar.rules.entries.at(self.sentence.entry);
            for rule in tables.rules_of.at(category.index()).iter() {
                items.push(tables.items(rule).start);
            }
        }
        let mut allowed = Vec::new();
        for token in 0..tables.layout.tokens {
            let sets = tables.token_sets.of(token);
            allowed.push(items.iter().any(|&item| tables.can_come_at(item, sets)));
        }
        allowed[TokenId::END.index()] = self.root().is_some();
        allowed
    }
}
