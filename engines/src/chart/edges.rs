//! The inner loop of the chart parser: combining edges with the phrases that they wait for.

use super::tables::{EMPTY_PREFIX, Gate, WholeRule};
use super::waiting::ActiveEdge;
use super::{Found, LeftCornerChart};
use crate::packed::{Label, NodeId, PARTIAL};
use ambigram_format::budget::Spent;
use ambigram_format::index::{CategoryId, Id, TokenId};
use ambigram_format::table::NONE;
use core::ops::Range;

/// With more continuations of a prefix than this, the next token is found by binary search.
const MOST_FOR_LINEAR_SEARCH: usize = 16;

impl LeftCornerChart<'_, '_> {
    /// Builds all that ends with the words on the agenda, and closes the current position. Returns
    /// whether any of the words could be used.
    pub(super) fn run_agenda(&mut self) -> Result<bool, Spent> {
        let tables = self.tables;
        let mut is_used = false;
        self.forest.spend(self.predictions.steps_per_position())?;
        while let Some(found) = self.agenda.pop() {
            let edges_before = self.waiting.edges.len();
            let mut advanced = 0;
            if !self.take_shortcut(found) {
                // The phrase carries on each edge that waits for it.
                let mut waiter = self.waiting.first(found.start, found.column);
                while let Some(&edge) = self.waiting.edges.get(waiter as usize) {
                    self.advance(edge, found.node);
                    waiter = edge.next;
                    is_used = true;
                    advanced += 1;
                }
                // It also starts each predicted rule of which it is the left corner.
                for prefix in tables.begins.at(found.column.index()).iter() {
                    if self.is_viable(prefix, found.start) {
                        let edge = self.first_edge(prefix, found.start);
                        self.advance(edge, found.node);
                        is_used = true;
                    }
                }
            }
            while let Some((edge, empty)) = self.skips.pop() {
                self.advance(edge, empty);
            }
            self.forest.spend(advanced + (self.waiting.edges.len() - edges_before))?;
        }
        self.waiting.close(tables.last);
        Ok(is_used)
    }

    /// Whether the mother of some rule that starts with `prefix` is predicted at `start`.
    #[inline(always)]
    pub(super) fn is_viable(&self, prefix: u32, start: u32) -> bool {
        self.predictions.has_any(self.tables.mothers_of(prefix), start)
    }

    /// Predicts `category` and all its left corners at the current position.
    #[inline(always)]
    pub(super) fn predict(&mut self, category: CategoryId) {
        // The sets of left corners are closed, so a predicted category has its corners already.
        if !self.predictions.has(category, self.position) {
            self.predictions.add_all(self.tables.left_corners(category), self.position);
        }
    }

    /// The edge at `start` that waits for the last daughter of `prefix`, with all the daughters
    /// before that one empty. Such edges are not stored, but made when their daughter is found.
    #[inline(always)]
    pub(super) fn first_edge(&mut self, prefix: u32, start: u32) -> ActiveEdge {
        let mut row = NodeId::NONE;
        let mut shorter = self.tables.shorter.at(prefix as usize);
        while shorter != EMPTY_PREFIX {
            let empty = self.empty_last_daughter(shorter);
            row = self.forest.join(empty, row, NONE);
            shorter = self.tables.shorter.at(shorter as usize);
        }
        ActiveEdge::new(prefix, start, row)
    }

    /// The empty node for the last daughter of `prefix`, which must be nullable.
    #[inline(always)]
    fn empty_last_daughter(&mut self, prefix: u32) -> NodeId {
        let column = self.tables.last.at(prefix as usize);
        self.forest.empty(self.forest.rules.layout.known_category(column))
    }

    /// Carries `edge` on by the `daughter` that it waits for.
    #[inline(always)]
    fn advance(&mut self, edge: ActiveEdge, daughter: NodeId) {
        let ActiveEdge { prefix, start, row, .. } = edge;
        if self.tables.longer(prefix).is_empty() {
            // No rule goes on from here, so the row needs no partial node.
            for whole in self.tables.whole_rules(prefix) {
                self.complete(whole, start, row, daughter);
            }
        } else if row == NodeId::NONE {
            self.extend(prefix, start, daughter);
        } else {
            self.advance_by_partial_node(edge, daughter);
        }
    }

    /// Joins the row of `edge` and `daughter` in a partial node, and goes on from it if it is new.
    #[inline(always)]
    fn advance_by_partial_node(&mut self, edge: ActiveEdge, daughter: NodeId) {
        let ActiveEdge { prefix, start, row, .. } = edge;
        let key = Label::partial(prefix).starting_at(start);
        let fresh = self.forest.next_node();
        match self.made.add(key, fresh) {
            Some(NodeId::NONE) => {}
            Some(node) => {
                self.forest.pack(node, PARTIAL, row, daughter);
            }
            None => {
                self.forest.node(PARTIAL, row, daughter, self.position);
                let is_waiting = self.extend(prefix, start, fresh);
                // If no edge waits and no rule was completed, nothing refers to the node. It is
                // taken back, and its other readings are not built.
                if !is_waiting && self.forest.entries.len() == fresh.0 as usize + 1 {
                    self.forest.entries.pop();
                    self.made.set(key, NodeId::NONE);
                }
            }
        }
    }

    /// Adds a reading of a phrase that ends here, if the filters allow the phrase. A new phrase goes
    /// on the agenda.
    #[inline(always)]
    pub(super) fn complete(&mut self, whole: WholeRule, start: u32, left: NodeId, right: NodeId) {
        let WholeRule { rule, mother } = whole;
        if !self.predictions.has(mother, start)
            || !self.next.has(self.tables.follow.at(mother.index()))
        {
            return;
        }
        let key = Label::category(mother).starting_at(start);
        if let Some(node) = self.made.add(key, self.forest.next_node()) {
            self.forest.pack(node, rule, left, right);
        } else {
            let node = self.forest.node(rule, left, right, self.position);
            let column = self.forest.rules.layout.column(mother);
            self.agenda.push(Found { column, start, node });
        }
    }

    /// Goes on from a `prefix` that has been found as `row`. It completes the rules that end there,
    /// and adds an edge for each daughter that could come next. Returns whether it added any.
    fn extend(&mut self, prefix: u32, start: u32, row: NodeId) -> bool {
        let tables = self.tables;
        let edges_before = self.waiting.edges.len() + self.skips.len();
        for whole in tables.whole_rules(prefix) {
            self.complete(whole, start, row, NodeId::NONE);
        }
        let mut continuations = tables.longer(prefix);
        if let Some(token) = self.token
            && continuations.len() > MOST_FOR_LINEAR_SEARCH
        {
            continuations = self.wait_for_token(token, continuations, start, row);
        }
        let gates = tables.gates.numbers().slice(continuations.clone());
        for (longer, gate) in (continuations.start as u32..).zip(gates.iter()) {
            let gate = Gate::of(gate);
            if gate.admits(self.token, self.next) {
                self.wait(longer, start, row);
            }
            if gate.is_nullable() && self.is_viable(longer, start) {
                let empty = self.empty_last_daughter(longer);
                self.skips.push((ActiveEdge::new(longer, start, row), empty));
            }
        }
        self.waiting.edges.len() + self.skips.len() > edges_before
    }

    /// Adds the edge for the one of the `continuations` that ends in `token`, if there is one.
    /// Returns those that end in a category, which are sorted after all that end in a token.
    #[inline(always)]
    fn wait_for_token(
        &mut self,
        token: TokenId,
        continuations: Range<usize>,
        start: u32,
        row: NodeId,
    ) -> Range<usize> {
        let columns = self.tables.last.numbers().slice(continuations.clone());
        if let Some(index) = columns.count_up_to(token.0).checked_sub(1) {
            let candidate = continuations.start + index;
            if self.tables.gates.at(candidate) == Gate::of_token(token) {
                self.wait(candidate as u32, start, row);
            }
        }
        let last_token = self.forest.rules.layout.tokens - 1;
        continuations.start + columns.count_up_to(last_token)..continuations.end
    }

    /// Adds an edge that waits for the last daughter of `prefix`, and predicts that daughter.
    #[inline(always)]
    fn wait(&mut self, prefix: u32, start: u32, row: NodeId) {
        if self.is_viable(prefix, start) {
            let column = self.tables.last.at(prefix as usize);
            self.waiting.edges.push(ActiveEdge::new(prefix, start, row));
            if let Some(category) = self.forest.rules.layout.category(column) {
                self.predict(category);
            }
        }
    }
}
