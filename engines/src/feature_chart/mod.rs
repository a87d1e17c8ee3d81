//! The chart for grammars with features (Moore and Dowding, "Efficient Bottom-Up Parsing").
//!
//! Phrases are built bottom-up and from left to right. An active edge keeps only the variables that
//! the rest of its rule needs, and edges that are then equal are packed, so every tree is counted
//! once. Most pairs of edges are told apart by their signatures, without unifying. `prediction`
//! decides which phrases need a left context. Cost: cubic in the words, times the different sets of
//! features, of which there may be no end; the limit on work then stops it.

mod net;
mod prediction;

use crate::chart::waiting::{Waiter, Waiting};
use crate::engine::{Engine, Findings, Parser, Pass, Refusal, Sentence};
use crate::ground;
use crate::language::Features;
use crate::packed::{Builder, NodeId, PARTIAL, Step, readings};
use crate::plain::{Plain, Reach};
use crate::unify::cell::{Cell, REFERENCE};
use crate::unify::copy::Copy;
use crate::unify::store::{Mark, Store};
use crate::unify::{Grammar, Recent};
use crate::viable::Viable;
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_format::features::Signature;
use ambigram_format::hash::Interner;
use ambigram_format::index::{Column, TokenId};
use ambigram_format::table::{Memberships, NONE};
use ambigram_runtime::error::Failure;
use ambigram_runtime::options::{Options, Prediction};
use ambigram_terms::term::Term;
use prediction::Predictions;

/// A phrase or word that ends at the current position.
#[derive(Clone, Copy)]
struct Found {
    column: Column,
    start: u32,
    node: NodeId,
    term: Cell,
    signature: Signature,
}

/// What a waiting edge has besides its place: the address of its variables, and what it waits for.
#[derive(Clone, Copy)]
struct Bindings {
    address: u32,
    signature: Signature,
}

/// An edge made at the current position, to pack others with.
#[derive(Clone, Copy)]
struct Made {
    item: u32,
    start: u32,
    address: u32,
    node: NodeId,
}

pub(crate) struct Chart<'a, 't> {
    grammar: &'a Grammar<'a>,
    sentence: &'a Sentence<'a>,
    forest: &'a mut Builder<'t>,
    store: Store<'a>,
    hides: bool,
    predictions: Predictions<'a>,
    waiting: Waiting,
    bindings: Vec<Bindings>,
    position: u32,
    next: Memberships<'a>,
    /// The phrases and the word that end here. Those before `done` have met the edges to their left.
    found: Vec<Found>,
    done: usize,
    /// The edges before this have met the empty phrases that are done.
    met: usize,
    /// Rules that could start here with an empty phrase or with nothing, but are not yet predicted.
    blocked: Vec<(u32, Option<Found>)>,
    made: Interner<Made>,
    copy: Copy,
    recent: Recent,
}

impl<'a, 't> Chart<'a, 't> {
    fn new(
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
            waiting: Waiting::new(sentence.words.len()),
            bindings: Vec::with_capacity(256),
            position: 0,
            next: grammar.tables.token_sets.all(),
            found: Vec::with_capacity(64),
            done: 0,
            met: 0,
            blocked: Vec::new(),
            made: Interner::with_capacity(128),
            copy: Copy::default(),
            recent: Recent::default(),
        }
    }

    /// Carries on the edge at `item` by a daughter. `address` has its variables.
    #[inline(always)]
    fn advance(&mut self, item: usize, start: u32, row: NodeId, address: usize, daughter: &Found) {
        let tables = self.grammar.tables;
        if !self.next.has(tables.gates.at(item + 1)) && self.predictions.heeds_next_word(item + 1) {
            return;
        }
        let mark = self.store.mark();
        self.store.start_rule();
        for (index, variable) in tables.live.at(item).iter().enumerate() {
            self.store.variables[variable as usize] = Cell::new(REFERENCE, address + index);
        }
        self.store.work += 8;
        if !self.store.has_template(item) || self.store.unify_item(item, daughter.term) {
            self.add(item + 1, start, (row, daughter.node), mark);
        } else {
            self.store.undo(mark);
        }
    }

    /// Adds the edge that has reached `item` with the variables at hand, and undoes the store to `mark`.
    fn add(&mut self, item: usize, start: u32, (left, right): (NodeId, NodeId), mark: Mark) {
        let tables = self.grammar.tables;
        let rule = tables.rules.at(item);
        let (is_whole, column) = (tables.items(rule).end == item, tables.columns.at(item));
        self.copy.cells.clear();
        if is_whole {
            let mother = self.store.build_item(item).filter(|&mother| {
                self.predictions.allows_phrase(
                    &self.store,
                    tables.layout.known_category(column),
                    mother,
                    start,
                )
            });
            let Some(mother) = mother else { return self.store.undo(mark) };
            self.copy.cells.push(mother);
        } else {
            self.copy.cells.extend(
                tables.live.at(item).iter().map(|variable| self.store.variables[variable as usize]),
            );
        }
        // The mother's word is followed by her symbol, and then by her meaning.
        self.store.copy(&mut self.copy, self.hides, if is_whole { 2 } else { usize::MAX });
        self.store.undo(mark);
        self.recent.note(rule);

        let (label, kind) = if is_whole { (!column.0, rule) } else { (item as u32, PARTIAL) };
        let hash = self.copy.hash(u64::from(label) << 32 | u64::from(start));
        let fresh = Made {
            item: label,
            start,
            address: self.store.heap.len() as u32,
            node: NodeId(self.forest.entries.len() as u32),
        };
        let is_same = |known: Made| {
            (known.item, known.start) == (label, start)
                && self.store.has_kept(&self.copy, known.address as usize)
        };
        if let Some(known) = self.made.intern(hash, fresh, is_same) {
            self.forest.pack(known.node, kind, left, right);
            return;
        }
        let node = self.forest.node(
            kind,
            left,
            right,
            if start == self.position { NONE } else { self.position },
        );
        let address = self.store.keep(&self.copy);
        if is_whole {
            let (term, mut signature) = (self.store.heap[address], Signature::default());
            for (slot, field) in
                tables.fields.at(tables.layout.known_category(column).index()).pairs()
            {
                self.store.sign(&mut signature, field, term.part(slot as usize));
            }
            self.found.push(Found { column, start, node, term, signature });
        } else {
            let mut signature = tables.signature(item);
            for (index, field) in tables.open_fields.at(item).pairs() {
                self.store.sign(
                    &mut signature,
                    field,
                    Cell::new(REFERENCE, address + index as usize),
                );
            }
            self.waiting.edges.push(Waiter::new(item as u32, start, node));
            self.bindings.push(Bindings { address: address as u32, signature });
            self.predictions.predict(&self.store, item, address);
        }
    }

    #[inline(always)]
    fn meet(&mut self, index: usize, found: &Found) {
        let (edge, Bindings { address, signature }) =
            (self.waiting.edges[index], self.bindings[index]);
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
        let is_allowed = self.predictions.allows_rule(item, start);
        match found {
            _ if !is_allowed => {}
            Some(found) => self.advance(item, start, NodeId::NONE, 0, found),
            None if self.next.has(self.grammar.tables.gates.at(item))
                || !self.predictions.heeds_next_word(item) =>
            {
                self.store.start_rule();
                self.add(item, start, (NodeId::NONE, NodeId::NONE), self.store.mark());
            }
            None => {}
        }
        is_allowed
    }

    fn take(&mut self, found: &Found) {
        let tables = self.grammar.tables;
        if found.start == self.position {
            for index in self.waiting.closed()..self.met {
                if tables.columns.at(self.waiting.edges[index].prefix as usize) == found.column {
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
            if !tables.signature(item as usize).clashes(found.signature)
                && !self.begin(item as usize, Some(found))
                && found.start == self.position
            {
                self.blocked.push((item, Some(*found)));
            }
        }
    }

    /// Moves on to `position`, after which comes a token of the sets `next`.
    #[inline]
    fn open(&mut self, position: usize, next: Memberships<'a>) {
        let tables = self.grammar.tables;
        (self.position, self.next) = (position as u32, next);
        self.predictions.open(position, self.grammar.rules.entries.at(self.sentence.entry));
        self.made.clear();
        self.found.clear();
        self.blocked.clear();
        self.blocked
            .extend(tables.begins.at(tables.begins.count() - 1).iter().map(|item| (item, None)));
        (self.done, self.met) = (0, self.waiting.edges.len());
    }

    /// Enters the word with this index, which starts at the position `start` and ends here.
    #[inline]
    fn add_word(&mut self, index: usize, start: u32) -> Result<(), Failure> {
        let (word, mut term) = (self.sentence.words[index], Cell::UNSET);
        if self.grammar.rules.has_meaning(word.token.column()) {
            let text = &self.sentence.input[word.lexeme().span()];
            term = self.store.import(self.grammar.tokens.read(word.token.0, text)?.view()).0;
        }
        let (node, signature) = (NodeId::of_word(index), Signature::default());
        self.found.push(Found { column: word.token.column(), start, node, term, signature });
        Ok(())
    }

    /// Builds all that ends at `position`, where `token` is next, or any if it is `None`.
    fn close(&mut self, position: usize, token: Option<TokenId>) -> Result<(), Refusal> {
        let sets = self.grammar.tables.token_sets;
        self.open(position, token.map_or(sets.all(), |token| sets.of(token.0)));
        if let Some(last) = position.checked_sub(1) {
            self.add_word(last, last as u32).map_err(|failure| Refusal::Invalid(last, failure))?;
        }
        self.build()
    }

    /// Builds all that ends with the words that were entered.
    fn build(&mut self) -> Result<(), Refusal> {
        let (tables, position) = (self.grammar.tables, self.position as usize);
        let mut empties: Vec<Found> = Vec::new();
        while !self.store.met_hidden {
            if !self.forest.charge(core::mem::take(&mut self.store.work) / 4) {
                return Err(Refusal::Circling(position, self.recent.show(self.grammar)));
            } else if self.met < self.waiting.edges.len() {
                let column = tables.columns.at(self.waiting.edges[self.met].prefix as usize);
                empties
                    .iter()
                    .filter(|empty| empty.column == column)
                    .for_each(|empty| self.meet(self.met, empty));
                self.met += 1;
            } else if let Some(&found) = self.found.get(self.done) {
                self.done += 1;
                empties.extend((found.start == self.position).then_some(found));
                self.take(&found);
            } else {
                let (mut blocked, before) =
                    (core::mem::take(&mut self.blocked), self.forest.entries.len());
                blocked.retain(|(item, found)| !self.begin(*item as usize, found.as_ref()));
                self.blocked = blocked;
                if self.forest.entries.len() == before {
                    break;
                }
            }
        }
        self.waiting.close(tables.columns);
        Ok(())
    }

    /// One node with the readings of every phrase for all the words so far.
    fn root(&mut self) -> Option<NodeId> {
        let (tables, mut root) = (self.grammar.tables, None);
        let column = self.grammar.rules.entry_column(self.sentence.entry);
        for found in self.found.iter().filter(|found| found.start == 0 && found.column == column) {
            let mark = self.store.mark();
            self.store.start_rule();
            let fits = self
                .store
                .build(tables.entries.at(self.sentence.entry))
                .is_some_and(|start| self.store.unify(start, found.term));
            self.store.undo(mark);
            for entry in readings(&self.forest.entries, found.node.0 as usize)
                .filter(|_| fits)
                .copied()
                .collect::<Vec<_>>()
            {
                root = Some(match root {
                    None => self.forest.node(entry.rule, entry.left, entry.right, entry.end),
                    Some(root) => self.forest.pack(root, entry.rule, entry.left, entry.right),
                });
            }
        }
        root
    }

    /// Parses the words before `end`, and gives how many were read before no edge was left waiting.
    /// If `is_open`, any word may follow them.
    fn run(&mut self, end: usize, is_open: bool) -> Result<usize, Refusal> {
        for position in 0..=end {
            let before = self.waiting.edges.len();
            self.close(
                position,
                Some(self.sentence.words[position].token).filter(|_| !is_open || position < end),
            )?;
            if self.store.met_hidden
                || (position > 0
                    && self.predictions.is_full()
                    && self.waiting.edges.len() == before)
            {
                return Ok(position);
            }
        }
        Ok(end)
    }

    /// The tokens that the edges at the current position wait for, whatever their features.
    fn expected(&mut self) -> Vec<bool> {
        let tables = self.grammar.tables;
        let mut items: Vec<_> = self.waiting.last_closed().iter().map(|edge| edge.prefix).collect();
        if self.position == 0 {
            let own =
                tables.rules_of.at(self.grammar.rules.entries.at(self.sentence.entry).index());
            items.extend(own.iter().map(|rule| tables.items(rule).start as u32));
        }
        let is_allowed = |token: TokenId| {
            items
                .iter()
                .any(|&item| tables.token_sets.of(token.0).has(tables.gates.at(item as usize)))
        };
        let mut allowed: Vec<_> = (0..tables.layout.tokens).map(TokenId).map(is_allowed).collect();
        allowed[TokenId::END.index()] = self.root().is_some();
        allowed
    }
}

impl Grammar<'_> {
    fn prediction(&self, sentence: &Sentence<'_>) -> Prediction {
        let usual = if self.tables.has_dependents { Prediction::Limited } else { Prediction::Full };
        sentence.options.chosen_prediction().unwrap_or(usual)
    }

    /// Runs a chart over the words before `end`, again without hiding meanings if that is needed.
    fn with_chart<T>(
        &self,
        sentence: &Sentence<'_>,
        forest: &mut Builder<'_>,
        mode: Prediction,
        (end, is_open): (usize, bool),
        then: impl Fn(&mut Chart<'_, '_>, usize) -> T,
    ) -> Result<T, Refusal> {
        let mut hides = true;
        loop {
            let mut chart = Chart::new(self, sentence, forest, mode, hides);
            let read = chart.run(end, is_open)?;
            let outcome = then(&mut chart, read);
            if !chart.store.met_hidden {
                return Ok(outcome);
            }
            hides = false;
        }
    }
}

impl Engine for Grammar<'_> {
    fn parse(&self, sentence: &Sentence<'_>, forest: &mut Builder<'_>) -> Result<NodeId, Refusal> {
        let last = sentence.words.len() - 1;
        let mode = self.prediction(sentence);
        let root = |chart: &mut Chart<'_, '_>, read| {
            (
                read,
                chart.root().filter(|_| read == last && sentence.words[last].token == TokenId::END),
            )
        };
        let (mut position, found) = self.with_chart(sentence, forest, mode, (last, false), root)?;
        if let Some(root) = found {
            return Ok(root);
        } else if mode != Prediction::Full {
            position = self.with_chart(sentence, forest, Prediction::Full, (last, false), root)?.0;
        }
        // The error is at the last word before which anything at all could have come.
        loop {
            let expected = |chart: &mut Chart<'_, '_>, read| {
                Some(chart.expected()).filter(|_| read == position)
            };
            match self.with_chart(sentence, forest, Prediction::Full, (position, true), expected)? {
                Some(mut allowed) if position == 0 || allowed.contains(&true) => {
                    allowed
                        .get_mut(sentence.words[position].token.index())
                        .into_iter()
                        .for_each(|found| *found = false);
                    return Err(Refusal::Syntax(position, allowed));
                }
                _ => position -= 1,
            }
        }
    }

    fn parse_net(
        &self,
        pass: &Pass<'_>,
        findings: &mut Findings,
        forest: &mut Builder<'_>,
    ) -> Result<(), Refusal> {
        net::parse(self, pass, findings, forest)
    }

    fn features(
        &self,
        input: &str,
        entry: usize,
        steps: &mut dyn Iterator<Item = Step>,
    ) -> Vec<Vec<(String, Term)>> {
        self.final_features(input, entry, steps)
    }

    fn viable(&self, entry: usize, options: &Options) -> Option<Cow<'_, Viable>> {
        ground::viable(self, entry, options).map(Cow::Owned)
    }
}

impl<'t> Grammar<'t> {
    /// The parser that builds forests.
    pub fn parser(&'t self) -> Parser<'t> {
        Parser { lexer: self.lexer, rules: self.rules, engine: self }
    }
}

impl Features for Grammar<'_> {
    fn ground(&self, entry: usize, backbone: &Plain, reach: Reach, budget: &mut Budget) -> Plain {
        ground::ground(self, entry, backbone, reach, budget)
    }

    fn parser(&self) -> Parser<'_> {
        Grammar::parser(self)
    }
}
