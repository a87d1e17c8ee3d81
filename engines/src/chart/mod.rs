//! The left-corner chart, over rules merged by prefix (Moore, "Improved Left-Corner Chart Parsing
//! for Large Context-Free Grammars").
//!
//! Phrases are built bottom-up, from left to right. An edge is kept only if the words before it
//! predict one of its mothers, by the left-corner closure, and if the next word can carry it on.
//! An empty daughter is stepped over at once. Cost: at worst cubic, and linear for right recursion
//! by the shortcuts in `leo`.

mod leo;
mod net;
mod tables;
pub(crate) mod waiting;

pub use tables::Tables;

use crate::engine::{Engine, Findings, Pass, Refusal, Sentence};
use crate::packed::{Builder, NodeId, PARTIAL, Word};
use ambigram_format::chart::{NULLABLE, TOKEN};
use ambigram_format::hash::Map;
use ambigram_format::index::{CategoryId, Column, RuleId, TokenId};
use ambigram_format::table::{Memberships, NONE};

use alloc::vec::Vec;
use waiting::{Waiter, Waiting};

/// A phrase or word that ends at the current position.
#[derive(Clone, Copy)]
struct Found {
    column: Column,
    start: u32,
    node: NodeId,
}

struct Chart<'a, 't> {
    tables: &'a Tables<'a>,
    forest: &'a mut Builder<'t>,
    goal: CategoryId,
    /// For each position, a bit for each category that is predicted there, in so many words.
    predicted: Vec<u32>,
    width: usize,
    waiting: Waiting,
    /// The current position, the word after it (or `None` for any), and the sets that that is in.
    position: u32,
    token: Option<TokenId>,
    next: Memberships<'a>,
    /// The nodes that end here, by start and label. A prefix that leads nowhere has none.
    made: Map<u64, NodeId>,
    agenda: Vec<Found>,
    /// Prefixes reached over an empty daughter, each with that daughter.
    skips: Vec<(Waiter, NodeId)>,
    links: Vec<leo::Link>,
}

/// Sets a category's label apart from a prefix's.
const CATEGORY: u32 = 1 << 31;

#[inline(always)]
fn key(position: u32, label: u32) -> u64 {
    u64::from(position) << 32 | u64::from(label)
}

impl<'a, 't> Chart<'a, 't> {
    #[inline(always)]
    fn new(
        tables: &'a Tables<'a>,
        forest: &'a mut Builder<'t>,
        entry: usize,
        positions: usize,
    ) -> Self {
        let width = forest.rules.category_count().div_ceil(32);
        Self {
            tables,
            goal: forest.rules.entries.at(entry),
            forest,
            predicted: Vec::with_capacity((width * positions).min(1 << 22)),
            width,
            waiting: Waiting::new(positions),
            position: 0,
            token: None,
            next: tables.token_sets.all(),
            made: Map::with_capacity(64),
            agenda: Vec::with_capacity(32),
            skips: Vec::new(),
            links: Vec::new(),
        }
    }

    #[inline(always)]
    fn is_predicted(&self, category: CategoryId, position: u32) -> bool {
        self.predicted[position as usize * self.width + category.index() / 32] >> (category.0 % 32)
            & 1
            != 0
    }

    /// Whether a mother of `prefix` is predicted at `start`.
    #[inline(always)]
    fn is_viable(&self, prefix: u32, start: u32) -> bool {
        let predicted = &self.predicted[start as usize * self.width..];
        self.tables
            .category_sets
            .at(self.tables.mothers.at(prefix as usize) as usize)
            .pairs()
            .any(|(index, bits)| predicted[index as usize] & bits != 0)
    }

    #[inline(always)]
    fn predict(&mut self, category: CategoryId) {
        if !self.is_predicted(category, self.position) {
            let predicted = &mut self.predicted[self.position as usize * self.width..];
            let corners =
                self.tables.category_sets.at(self.tables.corners.at(category.index()) as usize);
            corners.pairs().for_each(|(index, bits)| predicted[index as usize] |= bits);
        }
    }

    #[inline(always)]
    fn complete(
        &mut self,
        (rule, mother): (RuleId, CategoryId),
        start: u32,
        left: NodeId,
        right: NodeId,
    ) {
        if self.is_predicted(mother, start) && self.next.has(self.tables.follow.at(mother.index()))
        {
            match self
                .made
                .add(key(start, CATEGORY | mother.0), NodeId(self.forest.entries.len() as u32))
            {
                Some(node) => _ = self.forest.pack(node, rule, left, right),
                None => {
                    let node = self.forest.node(rule, left, right, self.position);
                    self.agenda.push(Found {
                        column: self.forest.rules.layout.column(mother),
                        start,
                        node,
                    });
                }
            }
        }
    }

    /// Carries an edge on by `daughter`, to its `prefix`.
    #[inline(always)]
    fn advance(&mut self, Waiter { prefix, start, row, .. }: Waiter, daughter: NodeId) {
        if self.tables.longer(prefix).is_empty() {
            self.tables
                .whole_rules(prefix)
                .for_each(|whole| self.complete(whole, start, row, daughter));
        } else if row == NodeId::NONE {
            self.extend(prefix, start, daughter);
        } else {
            let fresh = NodeId(self.forest.entries.len() as u32);
            match self.made.add(key(start, prefix), fresh) {
                Some(NodeId::NONE) => {}
                Some(node) => _ = self.forest.pack(node, PARTIAL, row, daughter),
                None => {
                    self.forest.node(PARTIAL, row, daughter, self.position);
                    if !self.extend(prefix, start, fresh)
                        && self.forest.entries.len() == fresh.0 as usize + 1
                    {
                        self.forest.entries.pop();
                        self.made.set(key(start, prefix), NodeId::NONE);
                    }
                }
            }
        }
    }

    /// Ends the rules that a new edge is the whole of, and makes it wait for each daughter that
    /// could come next. It says whether the edge waits for any.
    fn extend(&mut self, prefix: u32, start: u32, row: NodeId) -> bool {
        let (tables, before) = (self.tables, self.waiting.edges.len() + self.skips.len());
        tables.whole_rules(prefix).for_each(|whole| self.complete(whole, start, row, NodeId::NONE));
        let mut longer = tables.longer(prefix);
        if let Some(token) = self.token.filter(|_| longer.len() > 16) {
            let columns = tables.last.numbers().slice(longer.clone());
            let found =
                columns.count_up_to(token.0).checked_sub(1).map(|index| longer.start + index);
            found
                .filter(|&found| tables.gate.at(found) == TOKEN | token.0)
                .into_iter()
                .for_each(|found| self.wait(found as u32, start, row));
            longer.start += columns.count_up_to(self.forest.rules.layout.tokens - 1);
        }
        for (longer, gate) in (longer.start as u32..).zip(tables.gate.slice(longer.clone()).iter())
        {
            let is_open = if gate >= TOKEN {
                self.token.is_none_or(|token| gate == TOKEN | token.0)
            } else {
                self.next.has(gate & !NULLABLE)
            };
            if is_open {
                self.wait(longer, start, row);
            }
            if gate & NULLABLE != 0 && self.is_viable(longer, start) {
                let empty = self.forest.empty(
                    self.forest.rules.layout.known_category(tables.last.at(longer as usize)),
                );
                self.skips.push((Waiter::new(longer, start, row), empty));
            }
        }
        self.waiting.edges.len() + self.skips.len() > before
    }

    #[inline(always)]
    fn wait(&mut self, prefix: u32, start: u32, row: NodeId) {
        if self.is_viable(prefix, start) {
            let column = self.tables.last.at(prefix as usize);
            self.waiting.edges.push(Waiter::new(prefix, start, row));
            if let Some(category) = self.forest.rules.layout.category(column) {
                self.predict(category);
            }
        }
    }

    /// The edge that starts at `start` with daughters that are all empty, and leads to `prefix`.
    #[inline(always)]
    fn beginning(&mut self, prefix: u32, start: u32) -> Waiter {
        let tables = self.tables;
        let (mut shorter, mut row) = (tables.shorter.at(prefix as usize) as usize, NodeId::NONE);
        while shorter != 0 {
            let empty =
                self.forest.empty(self.forest.rules.layout.known_category(tables.last.at(shorter)));
            (row, shorter) =
                (self.forest.join(empty, row, NONE), tables.shorter.at(shorter) as usize);
        }
        Waiter::new(prefix, start, row)
    }

    /// Moves on to `position`, after which comes `token`, or any of the sets `next` if it is `None`.
    #[inline(always)]
    fn open(&mut self, position: usize, token: Option<TokenId>, next: Memberships<'a>) {
        (self.position, self.token, self.next) = (position as u32, token, next);
        self.made.clear();
        self.predicted.resize((position + 1) * self.width, 0);
        if position == 0 {
            self.predict(self.goal);
        }
    }

    /// Builds all that ends with the word before `position`, and says whether that word was of use.
    /// It gives `None` past the limit on work.
    fn close(&mut self, words: &[Word], position: usize, token: Option<TokenId>) -> Option<bool> {
        let sets = self.tables.token_sets;
        self.open(position, token, token.map_or(sets.all(), |token| sets.of(token.0)));
        if let Some(last) = position.checked_sub(1) {
            let node = NodeId::of_word(last);
            self.agenda.push(Found {
                column: words[last].token.column(),
                start: last as u32,
                node,
            });
        }
        Some(self.build()? || position == 0)
    }

    /// Builds all that ends with the words on the agenda, and says whether any was of use.
    fn build(&mut self) -> Option<bool> {
        let (tables, mut is_used) = (self.tables, false);
        self.forest.charge(self.width / 12).then_some(())?;
        while let Some(found) = self.agenda.pop() {
            let mut steps = self.waiting.edges.len();
            if !self.take_shortcut(found) {
                let mut waiter = self.waiting.first(found.start, found.column);
                while let Some(&edge) = self.waiting.edges.get(waiter as usize) {
                    self.advance(edge, found.node);
                    (waiter, is_used, steps) = (edge.next, true, steps.wrapping_sub(1));
                }
                for prefix in tables.begins.at(found.column.index()).iter() {
                    if self.is_viable(prefix, found.start) {
                        let edge = self.beginning(prefix, found.start);
                        self.advance(edge, found.node);
                        is_used = true;
                    }
                }
            }
            while let Some((edge, empty)) = self.skips.pop() {
                self.advance(edge, empty);
            }
            self.forest.charge(self.waiting.edges.len().wrapping_sub(steps)).then_some(())?;
        }
        self.waiting.close(tables.last);
        Some(is_used)
    }

    /// The phrase for all the words so far.
    fn root(&mut self) -> Option<NodeId> {
        match self.position {
            0 => (!self.forest.rules.empty_rules.at(self.goal.index()).is_empty())
                .then(|| self.forest.empty(self.goal)),
            _ => self.made.get(key(0, CATEGORY | self.goal.0)),
        }
    }

    /// The error at `position`. What ends there is built again, now whatever the next word is.
    fn refuse(&mut self, words: &[Word], position: usize) -> Refusal {
        match self.close(words, position, None) {
            Some(_) => Refusal::Syntax(position, self.expected()),
            None => Refusal::Work(position),
        }
    }

    /// For each token, whether it could come after the position that was built last.
    fn expected(&mut self) -> Vec<bool> {
        let (tables, position) = (self.tables, self.position);
        let waiters = self.waiting.last_closed().iter();
        let gates = waiters.map(|waiter| tables.gate.at(waiter.prefix as usize) & !NULLABLE);
        let mut allowed = alloc::vec![false; self.forest.rules.layout.tokens as usize];
        let mut sets = alloc::vec![0; allowed.len().div_ceil(32)];
        for gate in gates.chain((position == 0).then(|| tables.first.at(self.goal.index()))) {
            if gate >= TOKEN {
                allowed[(gate - TOKEN) as usize] = true;
            } else {
                let tokens = tables.first_tokens.at(gate as usize).pairs();
                tokens.for_each(|(index, bits)| sets[index as usize] |= bits);
            }
        }
        for (allowed, mut bits) in allowed.chunks_mut(32).zip(sets) {
            while bits != 0 {
                allowed[u32::trailing_zeros(bits) as usize] = true;
                bits &= bits - 1;
            }
        }
        allowed[TokenId::END.index()] = self.root().is_some();
        allowed
    }
}

impl Engine for Tables<'_> {
    fn parse(
        &self,
        &Sentence { words, entry, .. }: &Sentence<'_>,
        forest: &mut Builder<'_>,
    ) -> Result<NodeId, Refusal> {
        let mut chart = Chart::new(self, forest, entry, words.len());
        for (position, word) in words.iter().enumerate() {
            if !chart.close(words, position, Some(word.token)).ok_or(Refusal::Work(position))? {
                return Err(chart.refuse(words, position - 1));
            }
        }
        let last = words.len() - 1;
        let root = chart
            .root()
            .filter(|_| words[last].token == TokenId::END)
            .ok_or_else(|| chart.refuse(words, last))?;
        chart.unfold_shortcuts(root).ok_or(Refusal::Work(last))
    }

    fn parse_net(
        &self,
        pass: &Pass<'_>,
        findings: &mut Findings,
        forest: &mut Builder<'_>,
    ) -> Result<(), Refusal> {
        net::parse(self, pass, findings, forest)
    }
}
