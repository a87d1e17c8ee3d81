//! A left-corner chart parser over a lattice (Moore, "Improved Left-Corner Chart Parsing for Large
//! Context-Free Grammars").
//!
//! As in the main [`chart`](crate::chart), an edge is kept only if the left context predicts one of
//! its mothers and the next word can carry it on. All that it builds has at least one word and ends
//! at the current vertex, since everything empty comes from the [`EmptyClosure`].
//!
//! It builds a [`packed`](crate::packed) forest, in which an entry's `end` is its vertex. The caller
//! numbers the leaves. Cost: at worst cubic in the vertices.

use super::closure::EmptyClosure;
use super::index::RuleIndex;
use super::items::{Edge, Guess, Phrase};
use super::labels::Labels;
use super::lookahead::Lookahead;
use super::prediction::Predictions;
use super::setup::Setup;
use crate::packed::{Builder, NodeId, PARTIAL};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::index::{Column, RuleId, TokenId};
use ambigram_format::table::NONE;

/// The most entries and edges that a new chart makes room for.
const MOST_ROOM: usize = 1 << 13;

/// A link in the list of the edges that wait at one vertex for one column.
#[derive(Clone, Copy)]
struct ActiveEdges {
    edge: Edge,
    /// The index of the link that was added before it, or `NONE`.
    earlier: u32,
}

/// How the next word lets the edges that have matched one prefix go on.
#[derive(Clone, Copy, Default)]
struct Continuations {
    /// The vertex for which this holds. Nothing ends at vertex 0, so the default holds for none.
    vertex: u32,
    /// Where the longer prefixes that it allows lie in [`BottomUpChart::allowed`].
    first: u32,
    end: u32,
    /// Whether it can follow the mother of a rule that the prefix is the whole of.
    can_end: bool,
}

/// The chart for one pass over a lattice.
pub(crate) struct BottomUpChart<'a, 'l> {
    index: &'a RuleIndex,
    closure: &'a EmptyClosure,
    pub labels: &'a mut Labels<'l>,
    pub forest: Builder<'a>,
    predictions: Predictions,
    /// The quarter steps of work that are not yet charged.
    work: usize,

    /// How many vertices are closed, which is the number of the current one.
    vertex: u32,
    lookahead: Lookahead<'a>,
    /// The phrases that end at the current vertex.
    pub phrases: Vec<Phrase>,
    /// The nodes by their start and label. One below `first_node` ends at an earlier vertex, and is
    /// here only to keep its like from being built again (see [`open`](Self::open)).
    nodes: Map<u64, u32>,
    first_node: u32,
    /// Edges that are yet to step over an empty phrase.
    skips: Vec<(Edge, Phrase)>,

    /// All the lists of waiting edges.
    waiting: Vec<ActiveEdges>,
    /// The head of the list for each closed vertex and column.
    closed_heads: Map<u64, u32>,
    /// The head of the list for each column at the current vertex, or `NONE`.
    heads: Vec<u32>,
    /// The columns that have such a list.
    awaited: Vec<Column>,

    /// For each prefix, its continuations at the last vertex where they were needed.
    continuations: Vec<Continuations>,
    /// The prefixes that the next word allows, of which the first `allowed_count` are in use. Each
    /// is there at most once, so there is room for all.
    allowed: Vec<u32>,
    allowed_count: u32,
}

/// The key in a map for a vertex and a label or column.
#[inline(always)]
fn key(vertex: u32, number: u32) -> u64 {
    u64::from(vertex) << 32 | u64::from(number)
}

impl<'a, 'l> BottomUpChart<'a, 'l> {
    /// A chart whose first vertex is open, with this `lookahead`.
    #[inline]
    pub fn new(
        setup: &'a Setup<'_>,
        closure: &'a EmptyClosure,
        labels: &'a mut Labels<'l>,
        lookahead: Lookahead<'a>,
    ) -> Self {
        let index = &setup.index;
        // A larger grammar has more edges for each word.
        let room = index.prefixes.len().min(MOST_ROOM).next_power_of_two();
        // The caller's budget limits the work, so the builder needs no limit of its own.
        let mut forest = Builder::new(setup.parser.rules, 0, 0);
        forest.entries.reserve_exact(closure.entries.len() + room);
        forest.entries.extend_from_slice(&closure.entries);
        Self {
            index,
            closure,
            labels,
            forest,
            predictions: Predictions::new(index),
            work: 0,
            vertex: 0,
            lookahead,
            phrases: Vec::new(),
            nodes: Map::with_capacity(room.div_ceil(8)),
            first_node: 0,
            skips: Vec::new(),
            waiting: Vec::with_capacity(room),
            closed_heads: Map::with_capacity(room.div_ceil(8)),
            heads: vec![NONE; index.columns as usize],
            awaited: Vec::new(),
            continuations: vec![Continuations::default(); index.prefixes.len()],
            allowed: vec![0; index.prefixes.len()],
            allowed_count: 0,
        }
    }

    /// Opens the next vertex.
    ///
    /// A vertex `is_dominated` if it only offers a costlier way to where the vertex before it is, as
    /// when it has passed the same words with more edits. It then leaves out every phrase and edge
    /// with the start and label of one that ended at a vertex which dominates it. That is safe when
    /// only the cheapest sentences are wanted, since the earlier phrase would make a cheaper one.
    #[inline]
    pub fn open(&mut self, lookahead: Lookahead<'a>, is_dominated: bool) {
        if !is_dominated {
            self.nodes.clear();
        }
        self.phrases.clear();
        self.allowed_count = 0;
        self.lookahead = lookahead;
        self.first_node = self.forest.entries.len() as u32;
    }

    /// Adds a word from `start` to here, as `leaf`. Without a `text` it may have any meaning.
    #[inline]
    pub fn read(&mut self, start: u32, leaf: NodeId, token: TokenId, text: Option<&str>) {
        let label = self.labels.word(token, text);
        self.phrases.push(Phrase { column: token.column(), label, start, node: leaf });
    }

    /// Adds those `guesses` from `start` to here that fit their context. `new_leaf` gives a leaf for
    /// the guess with an index. Guesses are not kept in `phrases`, so any that is the goal is added
    /// to `goals`.
    pub fn guess(
        &mut self,
        start: u32,
        guesses: &[Guess],
        mut new_leaf: impl FnMut(u32) -> NodeId,
        goals: &mut Vec<Phrase>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let index = self.index;
        self.work += guesses.len();
        for (number, &Guess { column, label }) in guesses.iter().enumerate() {
            // `&` and `|` make these tests one branch, which is mostly not taken.
            let is_wanted = index.layout.is_token(column) | self.predictions.has(start, column);
            let fits = self.lookahead.can_follow(column) & is_wanted;
            if fits && self.nodes.get(key(start, label)).is_none_or(|node| node >= self.first_node)
            {
                let phrase = Phrase { column, label, start, node: new_leaf(number as u32) };
                if column == index.goal {
                    goals.push(phrase);
                }
                self.combine(phrase, true, budget)?;
            }
        }
        Ok(())
    }

    /// Builds all that ends here, and predicts `goals` besides what edges wait for. It gives the
    /// number of the vertex, unless nothing can start there.
    #[inline]
    pub fn close(&mut self, goals: &[Column], budget: &mut Budget) -> Result<Option<u32>, Spent> {
        let mut done = 0;
        while let Some(&phrase) = self.phrases.get(done) {
            self.combine(phrase, false, budget)?;
            done += 1;
        }
        let vertex = self.vertex;
        let is_live = !self.awaited.is_empty() || !goals.is_empty();
        for &column in &self.awaited {
            let head = core::mem::replace(&mut self.heads[column.index()], NONE);
            self.closed_heads.add(key(vertex, column.0), head);
        }
        self.work += self.predictions.add_vertex(self.index, self.lookahead, &self.awaited, goals);
        self.awaited.clear();
        self.vertex += 1;
        budget.charge(1 + self.predictions.width / 4)?;
        Ok(is_live.then_some(vertex))
    }

    /// Lets `phrase` carry on the edges that wait for it, and start rules.
    #[inline]
    fn combine(
        &mut self,
        phrase: Phrase,
        is_guess: bool,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let index = self.index;
        let size_before = self.forest.entries.len() + self.waiting.len();

        let mut link = self.closed_heads.get(key(phrase.start, phrase.column.0)).unwrap_or(NONE);
        while let Some(&ActiveEdges { edge, earlier }) = self.waiting.get(link as usize) {
            self.advance(edge, phrase, true);
            link = earlier;
        }
        for &edge in self.closure.initial_edges.at(phrase.column) {
            if index.has_mother_in(edge.prefix, self.predictions.at(phrase.start)) {
                // What a unary rule makes of a guess is a guess of its own, and is not built here.
                let may_end = !is_guess || edge.row != NodeId::NONE;
                self.advance(Edge { start: phrase.start, ..edge }, phrase, may_end);
            }
        }
        while let Some((edge, empty)) = self.skips.pop() {
            self.advance(edge, empty, true);
            budget.charge(1 + self.labels.take_work())?;
        }

        let built = self.forest.entries.len() + self.waiting.len() - size_before;
        budget.charge(built + core::mem::take(&mut self.work) / 4 + self.labels.take_work())
    }

    /// Carries `edge` on by `daughter`. It does not end a rule unless it `may_end` one.
    #[inline(always)]
    fn advance(&mut self, edge: Edge, daughter: Phrase, may_end: bool) {
        self.work += 1;
        let known = self.continuations[edge.prefix as usize];
        let next =
            if known.vertex == self.vertex { known } else { self.find_continuations(edge.prefix) };
        let ends = may_end && next.can_end;
        let goes_on = next.first < next.end;
        // Unification is dear, so it comes after the lookahead has had its say.
        if !ends && !goes_on {
            return;
        }
        let Some(label) = self.labels.step(self.index, edge.prefix, edge.label, daughter.label)
        else {
            return;
        };
        let edge = Edge { label, ..edge };
        // Where a node is made for a row of several daughters anyway, rules are completed from
        // that node, and so only once for all the ways to divide the words among them.
        let ends_by_row = goes_on && edge.row != NodeId::NONE;
        if ends && !ends_by_row {
            self.complete(edge, daughter.node);
        }
        if goes_on && let Some(row) = self.pack(edge.start, label, PARTIAL, edge.row, daughter.node)
        {
            if ends && ends_by_row {
                self.complete(Edge { row, ..edge }, NodeId::NONE);
            }
            self.wait(Edge { row, ..edge }, next);
        }
    }

    /// Works out, and remembers for this vertex, how an edge can go on after the `matched` prefix.
    #[inline]
    fn find_continuations(&mut self, matched: u32) -> Continuations {
        let index = self.index;
        let lookahead = self.lookahead;
        let prefix = &index.prefixes[matched as usize];
        let daughters =
            &index.last_daughters[prefix.longer.start as usize..prefix.longer.end as usize];

        // Which prefixes are kept cannot be foreseen, so the loops have no branch on that.
        let allowed = &mut self.allowed[..];
        let first = self.allowed_count;
        let mut end = first;
        for (longer, &daughter) in (prefix.longer.start..).zip(daughters) {
            let is_nullable = prefix.can_skip && index.is_nullable[daughter.index()];
            allowed[end as usize] = longer;
            end += u32::from(lookahead.can_start(daughter) | is_nullable);
        }
        self.allowed_count = end;
        self.work += daughters.len() / 4;
        let mut can_end = false;
        for whole in index.whole_rules(matched) {
            can_end |= lookahead.can_follow(whole.mother);
        }

        let found = Continuations { vertex: self.vertex, first, end, can_end };
        self.continuations[matched as usize] = found;
        found
    }

    /// Adds a reading to the node with this start and label. It gives the node if that is new.
    #[inline(always)]
    fn pack(
        &mut self,
        start: u32,
        label: u32,
        rule: RuleId,
        left: NodeId,
        right: NodeId,
    ) -> Option<NodeId> {
        match self.nodes.add(key(start, label), self.forest.entries.len() as u32) {
            None => Some(self.forest.node(rule, left, right, self.vertex)),
            Some(dominating) if dominating < self.first_node => None,
            Some(known) => {
                self.forest.pack(NodeId(known), rule, left, right);
                None
            }
        }
    }

    /// Builds the phrases of the rules whose daughters are the row of `edge` and then `last`.
    #[inline(always)]
    fn complete(&mut self, edge: Edge, last: NodeId) {
        let start = edge.start;
        for &whole in self.index.whole_rules(edge.prefix) {
            let column = whole.mother;
            if self.lookahead.can_follow(column) && self.predictions.has(start, column) {
                let label = self.labels.phrase(column, edge.label);
                if let Some(node) = self.pack(start, label, whole.rule, edge.row, last) {
                    self.phrases.push(Phrase { column, label, start, node });
                }
            }
        }
    }

    /// Adds an edge for each daughter that can come after one that has just `matched` its prefix.
    #[inline]
    fn wait(&mut self, matched: Edge, Continuations { first, end, .. }: Continuations) {
        let index = self.index;
        let predicted = self.predictions.at(matched.start);
        let can_skip = index.prefixes[matched.prefix as usize].can_skip;
        self.work += (end - first) as usize / 2;
        for &prefix in &self.allowed[first as usize..end as usize] {
            if !index.has_mother_in(prefix, predicted) {
                continue;
            }
            let edge = Edge { prefix, ..matched };
            let column = index.last_daughters[prefix as usize];
            if can_skip {
                for &empty in self.closure.empty_phrases.at(column) {
                    self.skips.push((edge, empty));
                }
            }
            // A daughter may have been allowed only for being nullable, and is then not awaited.
            if !can_skip || self.lookahead.can_start(column) {
                let link = self.waiting.len() as u32;
                let earlier = core::mem::replace(&mut self.heads[column.index()], link);
                if earlier == NONE {
                    self.awaited.push(column);
                }
                self.waiting.push(ActiveEdges { edge, earlier });
            }
        }
    }
}
