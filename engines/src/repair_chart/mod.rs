//! The chart behind repairs and fragments, which serves every kind of grammar.
//!
//! It builds phrases bottom-up over the *places* of a lattice, which the caller opens and closes
//! from left to right. An arc between two places has a word of the input, or a guess that stands for
//! any word. As in the parser's own chart, an edge is kept only if the left context predicts one of
//! its mothers and the next word can carry it on. All that is empty comes from the `stock`, so
//! whatever starts at a place is built after that place is closed. Cost: at worst cubic in the places.

pub(crate) mod graph;
pub(crate) mod groups;
pub(crate) mod index;
pub(crate) mod labels;
pub(crate) mod outlook;
mod setup;
pub(crate) mod stock;
mod unifier;

pub use setup::Setup;

use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::index::{Column, TokenId};
use ambigram_format::table::NONE;
use graph::{Graph, Kind};
use index::Index;
use labels::Labels;
use outlook::Outlook;
use stock::Stock;

/// A word or a whole phrase, which ends at the current place.
#[derive(Clone, Copy)]
pub(crate) struct Phrase {
    pub column: Column,
    pub label: u32,
    pub start: u32,
    pub node: u32,
}

/// The daughters in `row`, which wait for the last one of `prefix`.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    prefix: u32,
    label: u32,
    start: u32,
    row: u32,
}

/// How a prefix can go on at one place.
#[derive(Clone, Copy, Default)]
struct Trial {
    place: u32,
    first: u32,
    end: u32,
    can_end: bool,
}

pub(crate) struct Chart<'a, 'l> {
    index: &'a Index,
    stock: &'a Stock,
    pub labels: &'a mut Labels<'l>,
    pub graph: Graph,
    /// How many places are closed, which is the number of the current one.
    place: u32,
    outlook: Outlook<'a>,
    /// For each place, a bit for each column that is predicted there, in so many words.
    predicted: Vec<u64>,
    width: usize,
    /// The edges, each with the one before it that waits at the same place for the same column.
    waiting: Vec<(Edge, u32)>,
    /// The last of those: for each closed place and column, and for each column at this place.
    closed: Map<u64, u32>,
    latest: Vec<u32>,
    awaited: Vec<Column>,
    /// Room for each column, while its corners are yet to be predicted.
    open: Vec<Column>,
    /// The nodes by start and label. Those below `first_node` end at an earlier place.
    made: Map<u64, u32>,
    first_node: u32,
    /// For each prefix, the last place at which it was tried, and there its stretch of `onward`.
    tried: Vec<Trial>,
    /// The longer prefixes that the next word allows, of which the first `allowed` count. Each is
    /// there at most once, so there is room for all.
    onward: Vec<u32>,
    allowed: u32,
    /// The phrases that end here. Those before `done` have met the edges to their left.
    pub phrases: Vec<Phrase>,
    done: usize,
    /// Edges that are to step over an empty phrase.
    skips: Vec<(Edge, Phrase)>,
    /// The steps that are not yet charged, in quarters.
    work: usize,
}

#[inline(always)]
fn key(place: u32, number: u32) -> u64 {
    u64::from(place) << 32 | u64::from(number)
}

impl<'a, 'l> Chart<'a, 'l> {
    /// A chart whose first place is open, with this `outlook`.
    pub fn new(
        index: &'a Index,
        stock: &'a Stock,
        labels: &'a mut Labels<'l>,
        outlook: Outlook<'a>,
    ) -> Self {
        // A larger grammar has more edges for each word.
        let room = index.prefixes.len().min(1 << 13).next_power_of_two();
        Self {
            index,
            stock,
            labels,
            graph: stock.graph.with_room(room),
            place: 0,
            outlook,
            predicted: Vec::new(),
            width: (index.columns as usize).div_ceil(64),
            waiting: Vec::with_capacity(room),
            closed: Map::with_capacity(room.div_ceil(8)),
            latest: vec![NONE; index.columns as usize],
            awaited: Vec::new(),
            open: vec![Column::NONE; index.columns as usize + 1],
            made: Map::with_capacity(room.div_ceil(8)),
            first_node: 0,
            tried: vec![Trial::default(); index.prefixes.len()],
            onward: vec![0; index.prefixes.len()],
            allowed: 0,
            phrases: Vec::new(),
            done: 0,
            skips: Vec::new(),
            work: 0,
        }
    }

    /// Opens the next place. If it `is_detour`, what has ended at the places since the last one that
    /// was not is of no use here.
    pub fn open(&mut self, outlook: Outlook<'a>, is_detour: bool) {
        if !is_detour {
            self.made.clear();
        }
        self.phrases.clear();
        self.allowed = 0;
        (self.outlook, self.first_node, self.done) = (outlook, self.graph.end(), 0);
    }

    /// Adds a word on the `arc` from `start` to here. Without a `text` it may have any meaning.
    pub fn read(&mut self, start: u32, arc: u32, token: TokenId, text: Option<&str>) {
        let label = self.labels.word(token, text);
        let node = self.graph.add(None, Kind::Word(arc), NONE, NONE);
        self.phrases.push(Phrase { column: token.column(), label, start, node });
    }

    /// Adds each of `guesses` on the `arc` from `start` to here, and gives those that are the goal.
    pub fn guess(
        &mut self,
        start: u32,
        arc: u32,
        guesses: &[Guess],
        budget: &mut Budget,
    ) -> Result<Vec<Phrase>, Spent> {
        let (index, mut goals) = (self.index, Vec::new());
        self.work += guesses.len();
        for (number, &Guess { column, label }) in (0..).zip(guesses) {
            let is_wanted = (self.outlook.follows(column)
                & (index.layout.is_token(column) | self.is_predicted(column, start)))
                && self.made.get(key(start, label)).is_none_or(|node| node >= self.first_node);
            if is_wanted {
                let node = self.graph.add(None, Kind::Guess(arc), number, NONE);
                let phrase = Phrase { column, label, start, node };
                goals.extend((column == index.goal).then_some(phrase));
                self.take(phrase, true, budget)?;
            }
        }
        Ok(goals)
    }

    /// Builds all that ends here, and predicts `goals` besides what is waited for. It gives the
    /// number of the place, unless nothing can start there.
    pub fn close(&mut self, goals: &[Column], budget: &mut Budget) -> Result<Option<u32>, Spent> {
        while let Some(&phrase) = self.phrases.get(self.done) {
            self.done += 1;
            self.take(phrase, false, budget)?;
        }
        let (place, is_live) = (self.place, !self.awaited.is_empty() || !goals.is_empty());
        for &column in &self.awaited {
            let latest = core::mem::replace(&mut self.latest[column.index()], NONE);
            self.closed.add(key(place, column.0), latest);
        }
        self.predict(goals);
        self.place += 1;
        budget.charge(1 + self.width / 4)?;
        Ok(is_live.then_some(place))
    }

    /// Predicts `goals` and what is waited for here, with their left corners.
    fn predict(&mut self, goals: &[Column]) {
        let (index, outlook, first) = (self.index, self.outlook, self.predicted.len());
        self.predicted.resize(first + self.width, 0);
        let (predicted, open) = (&mut self.predicted[first..], &mut self.open[..]);
        let mut add = |open: &mut [Column], mut count: usize, columns: &[Column]| {
            for &column in columns {
                let word = &mut predicted[column.index() / 64];
                let is_new = u64::from(outlook.starts(column)) & !(*word >> (column.0 % 64));
                (*word, open[count]) = (*word | is_new << (column.0 % 64), column);
                count += is_new as usize;
            }
            count
        };
        let mut count = add(open, 0, &self.awaited);
        count = add(open, count, goals);
        while let Some(last) = count.checked_sub(1) {
            let corners = index.corners.at(open[last]);
            self.work += corners.len() / 4;
            count = add(open, last, corners);
        }
        self.awaited.clear();
    }

    #[inline(always)]
    fn predicted_at(&self, place: u32) -> &[u64] {
        &self.predicted[place as usize * self.width..]
    }

    #[inline(always)]
    fn is_predicted(&self, column: Column, place: u32) -> bool {
        self.predicted[place as usize * self.width + column.index() / 64] >> (column.0 % 64) & 1
            != 0
    }

    /// Lets `phrase` meet the edges to its left, and start rules. A guess has been through those
    /// that have one daughter.
    fn take(&mut self, phrase: Phrase, is_guess: bool, budget: &mut Budget) -> Result<(), Spent> {
        let (index, before) = (self.index, self.graph.end() as usize + self.waiting.len());
        let mut next = self.closed.get(key(phrase.start, phrase.column.0)).unwrap_or(NONE);
        while let Some(&(edge, earlier)) = self.waiting.get(next as usize) {
            self.advance(edge, phrase, true);
            next = earlier;
        }
        for &edge in self.stock.beginnings.at(phrase.column) {
            if index.has_mother_in(edge.prefix, self.predicted_at(phrase.start)) {
                let may_end = !is_guess || edge.row != NONE;
                self.advance(Edge { start: phrase.start, ..edge }, phrase, may_end);
            }
        }
        while let Some((edge, empty)) = self.skips.pop() {
            self.advance(edge, empty, true);
            budget.charge(1 + self.labels.take_work())?;
        }
        let built = self.graph.end() as usize + self.waiting.len() - before;
        budget.charge(built + core::mem::take(&mut self.work) / 4 + self.labels.take_work())
    }

    /// Works out how the next word lets an edge at `number` end or go on.
    fn try_prefix(&mut self, number: u32) -> Trial {
        let (index, outlook, first) = (self.index, self.outlook, self.allowed);
        let prefix = &index.prefixes[number as usize];
        let columns = &index.last[prefix.longer.start as usize..prefix.longer.end as usize];
        // Which ones are kept cannot be foreseen, so the loops have no branch on that.
        let (onward, mut end) = (&mut self.onward[..], first);
        for (longer, &column) in (prefix.longer.start..).zip(columns) {
            onward[end as usize] = longer;
            end += u32::from(
                outlook.starts(column) | (prefix.can_skip && index.is_nullable[column.index()]),
            );
        }
        (self.allowed, self.work) = (end, self.work + columns.len() / 4);
        let can_end =
            index.wholes(prefix).iter().fold(false, |any, whole| any | outlook.follows(whole.1));
        let trial = Trial { place: self.place, first, end, can_end };
        self.tried[number as usize] = trial;
        trial
    }

    /// Adds a reading to the node with this start and label. It gives the node if that is new.
    #[inline(always)]
    fn pack(&mut self, start: u32, label: u32, kind: Kind, left: u32, right: u32) -> Option<u32> {
        match self.made.add(key(start, label), self.graph.end()) {
            Some(node) if node < self.first_node => None,
            known => Some(self.graph.add(known, kind, left, right)).filter(|_| known.is_none()),
        }
    }

    #[inline(always)]
    fn complete(&mut self, Edge { prefix, label, start, row }: Edge, last: u32) {
        for &(rule, column) in self.index.wholes(&self.index.prefixes[prefix as usize]) {
            if self.outlook.follows(column) && self.is_predicted(column, start) {
                let label = self.labels.phrase(column, label);
                if let Some(node) = self.pack(start, label, Kind::Rule(rule), row, last) {
                    self.phrases.push(Phrase { column, label, start, node });
                }
            }
        }
    }

    /// Carries `edge` on by `daughter`. It does not end a rule unless it `may_end` one.
    #[inline(always)]
    fn advance(&mut self, edge: Edge, daughter: Phrase, may_end: bool) {
        self.work += 1;
        let known = self.tried[edge.prefix as usize];
        let trial = if known.place == self.place { known } else { self.try_prefix(edge.prefix) };
        let (ends, goes_on) = (may_end && trial.can_end, trial.first < trial.end);
        if !ends && !goes_on {
            return;
        }
        let Some(label) = self.labels.step(self.index, edge.prefix, edge.label, daughter.label)
        else {
            return;
        };
        let (edge, is_merged) = (Edge { label, ..edge }, goes_on && edge.row != NONE);
        if ends && !is_merged {
            self.complete(edge, daughter.node);
        }
        if goes_on
            && let Some(row) = self.pack(edge.start, label, Kind::Row, edge.row, daughter.node)
        {
            if ends && is_merged {
                self.complete(Edge { row, ..edge }, NONE);
            }
            self.wait(Edge { row, ..edge }, trial);
        }
    }

    /// Makes the new `edge` wait for each daughter that could come next.
    fn wait(&mut self, edge: Edge, Trial { first, end, .. }: Trial) {
        let (index, predicted) = (self.index, &self.predicted[edge.start as usize * self.width..]);
        let can_skip = index.prefixes[edge.prefix as usize].can_skip;
        self.work += (end - first) as usize / 2;
        for &prefix in &self.onward[first as usize..end as usize] {
            if !index.has_mother_in(prefix, predicted) {
                continue;
            }
            let (edge, column) = (Edge { prefix, ..edge }, index.last[prefix as usize]);
            if can_skip {
                self.skips.extend(self.stock.empties.at(column).iter().map(|&empty| (edge, empty)));
            }
            if !can_skip || self.outlook.starts(column) {
                let earlier =
                    core::mem::replace(&mut self.latest[column.index()], self.waiting.len() as u32);
                if earlier == NONE {
                    self.awaited.push(column);
                }
                self.waiting.push((edge, earlier));
            }
        }
    }
}

/// A token, or a phrase that rules with one daughter make of one.
#[derive(Clone, Copy)]
pub(crate) struct Guess {
    pub column: Column,
    pub label: u32,
}
