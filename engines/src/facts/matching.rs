//! From facts to the chart's first edges: each rule, for each way in which the facts that it says
//! are among those given, and each word that a rule could use.

use super::bag::{Bag, Node, Seed, usable_rules};
use super::features::{FeatureLabels, as_index, index_cell, resolved_parts};
use super::labels::Labels;
use crate::unify::cell::Cell;
use crate::unify::list_set::ListSet;
use crate::unify::store::{Mark, Store};
use crate::unify::{self, Grammar};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::features::Op;
use ambigram_format::hash::{self, Interner, Map};
use ambigram_format::index::{RuleId, TokenId};
use ambigram_runtime::generate::Tables;
use ambigram_terms::term::{Term, TermKind};

/// Each candidate is compared with the pieces chosen so far. So many of those count as a step.
const CHOSEN_PER_STEP: usize = 8;

/// So many parts of a term that is offered to a token's printer count as a step.
const PARTS_PER_STEP: usize = 16;

/// The facts that are to be said.
#[derive(Default)]
pub(super) struct Given {
    pub bag: Bag,
    /// Each piece in the store.
    pub cells: Vec<Cell>,
    /// The name of each index.
    pub indices: Vec<String>,
    /// The pieces by their constructors, and for each constructor the index of its list.
    alike: Vec<Vec<u32>>,
    by_symbol: Map<usize, usize>,
    all: Vec<u32>,
}

/// The pieces that are yet to be tried for one of a rule's facts, and the state to try them in.
struct Choice<'g> {
    candidates: core::slice::Iter<'g, u32>,
    mark: Mark,
}

impl Given {
    /// Puts the facts in the store, with an index for each name of a variable.
    #[inline]
    pub fn new(facts: &[Term], store: &mut Store<'_>) -> Self {
        let mut given = Self::default();
        let mut index_names = ListSet::default();
        // Equal facts are copies of one piece. `firsts` has the first copy of each.
        let mut pieces = Interner::default();
        let mut firsts: Vec<&Term> = Vec::new();
        for fact in facts {
            let name = fact.to_string();
            let hash = u64::from(hash::of_bytes(name.as_bytes()));
            let fresh = firsts.len() as u32;
            let piece =
                pieces.intern(hash, fresh, |piece| firsts[piece as usize] == fact).unwrap_or(fresh);
            if piece == fresh {
                firsts.push(fact);
                given.add_piece(fact, name, store, &mut index_names);
            }
            given.bag.counts[piece as usize] += 1;
        }
        given
    }

    #[inline]
    fn add_piece(
        &mut self,
        fact: &Term,
        name: String,
        store: &mut Store<'_>,
        index_names: &mut ListSet<u8>,
    ) {
        let mut variables = Vec::new();
        let cell = store
            .import_noting(fact.view(), &mut |name, variable| variables.push((name, variable)))
            .term;
        let mut indices = Vec::new();
        for (name, variable) in variables {
            let index = index_names.number(name.as_bytes());
            if index as usize == self.indices.len() {
                self.indices.push(name.into());
            }
            store.overwrite(variable, index_cell(index));
            indices.push(index);
        }
        let piece = self.bag.add(name, indices);
        if let Some(symbol) = store.symbol(store.resolve(cell)) {
            match self.by_symbol.add(symbol, self.alike.len()) {
                Some(list) => self.alike[list].push(piece),
                None => self.alike.push(alloc::vec![piece]),
            }
        }
        self.cells.push(cell);
        self.all.push(piece);
    }

    /// Starts the choice of a piece for `pattern`. Its candidates are the shortest list that is
    /// sure to have all that fit: those with its constructor, or those with one of its indices.
    #[inline]
    fn choice(&self, store: &Store<'_>, pattern: Cell) -> Choice<'_> {
        let pattern = store.resolve(pattern);
        let mut best = match store.symbol(pattern) {
            Some(symbol) => self.by_symbol.get(symbol).map_or(&[][..], |list| &self.alike[list]),
            None => &self.all,
        };
        if pattern.is_structure() {
            for part in resolved_parts(store, pattern) {
                if let Some(index) = as_index(part)
                    && self.bag.about[index as usize].len() < best.len()
                {
                    best = &self.bag.about[index as usize];
                }
            }
        }
        Choice { candidates: best.iter(), mark: store.mark() }
    }

    /// Whether each constructor at the top of a rule's facts is that of a given one.
    #[inline]
    fn may_match(&self, tables: &unify::Tables<'_>, rule: RuleId) -> bool {
        tables.facts_of(rule).iter().all(|start| match tables.op(start as usize) {
            Op::Atom(symbol) | Op::Structure(symbol) => {
                self.by_symbol.get(symbol as usize).is_some()
            }
            _ => true,
        })
    }

    /// Each way to choose a piece for each of the `patterns`. The store is left as it was.
    #[inline]
    fn matches(
        &self,
        labels: &mut FeatureLabels<'_>,
        patterns: &[Cell],
        budget: &mut Budget,
    ) -> Result<Vec<Vec<u32>>, Spent> {
        let Some(&first) = patterns.first() else { return Ok(alloc::vec![Vec::new()]) };
        let mut matches = Vec::new();
        let mut chosen = Vec::new();
        let mut choices = alloc::vec![self.choice(&labels.store, first)];
        while let Some(depth) = choices.len().checked_sub(1) {
            let choice = &mut choices[depth];
            labels.store.undo(choice.mark);
            chosen.truncate(depth);
            let Some(&piece) = choice.candidates.next() else {
                choices.pop();
                continue;
            };
            budget.charge(1 + depth / CHOSEN_PER_STEP + labels.take_work())?;
            let used = chosen.iter().filter(|&&other| other == piece).count();
            if used < self.bag.counts[piece as usize] as usize
                && labels.store.unify(patterns[depth], self.cells[piece as usize])
            {
                chosen.push(piece);
                match patterns.get(depth + 1) {
                    Some(&next) => choices.push(self.choice(&labels.store, next)),
                    None => matches.push(chosen.clone()),
                }
            }
        }
        Ok(matches)
    }

    /// Adds a seed for each way in which a rule's facts are among the given ones.
    #[inline]
    fn add_rule(
        &self,
        labels: &mut FeatureLabels<'_>,
        rule: RuleId,
        seeds: &mut Vec<Seed>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let mark = labels.store.mark();
        let matches = match patterns(&mut labels.store, rule) {
            Some(patterns) => self.matches(labels, &patterns, budget)?,
            None => Vec::new(),
        };
        labels.store.undo(mark);
        // A label stays on the heap, so it cannot be made while a choice may still be undone.
        for pieces in matches {
            let mark = labels.store.mark();
            for (index, pattern) in
                patterns(&mut labels.store, rule).unwrap_or_default().into_iter().enumerate()
            {
                labels.store.unify(pattern, self.cells[pieces[index] as usize]);
            }
            if let Some(label) = labels.reach(labels.grammar.tables.items(rule).start, mark) {
                seeds.push(Seed { label, node: Node::Rule(rule), pieces });
            }
            budget.charge(1 + labels.take_work())?;
        }
        Ok(())
    }

    /// All the first edges.
    #[inline]
    pub fn seeds(
        &self,
        facts: &[Term],
        labels: &mut FeatureLabels<'_>,
        spacing: &Tables<'_>,
        budget: &mut Budget,
    ) -> Result<Vec<Seed>, Spent> {
        let grammar = labels.grammar;
        let rules = grammar.rules;
        let mut seeds = Vec::new();
        let mut is_needed = alloc::vec![false; rules.layout.tokens as usize];
        for rule in usable_rules(rules, labels.entry, &|_| true) {
            if self.may_match(grammar.tables, rule) {
                self.add_rule(labels, rule, &mut seeds, budget)?;
                for column in rules.daughters(rule).iter() {
                    if let Some(token) = rules.layout.token(column) {
                        is_needed[token.index()] = true;
                    }
                }
            }
        }
        for token in (0..rules.layout.tokens).map(TokenId).filter(|token| is_needed[token.index()])
        {
            for Word { text, meaning } in words(&grammar, token, facts, spacing, budget)? {
                let label = labels.word(token, meaning.as_ref().map(Term::view));
                seeds.push(Seed { label, node: Node::Word(token, text), pieces: Vec::new() });
            }
        }
        Ok(seeds)
    }
}

/// Starts `rule`, and builds its facts.
#[inline]
fn patterns(store: &mut Store<'_>, rule: RuleId) -> Option<Vec<Cell>> {
    store.start_rule();
    let mut patterns = Vec::new();
    for start in store.tables.facts_of(rule).iter() {
        patterns.push(store.build(start)?);
    }
    Some(patterns)
}

struct Word {
    text: String,
    meaning: Option<Term>,
}

/// The different texts that a token may have, in order. One with a type can say any part of a fact
/// that it reads back. Its examples are for where no fact cares.
#[inline]
fn words(
    grammar: &Grammar<'_>,
    token: TokenId,
    facts: &[Term],
    spacing: &Tables<'_>,
    budget: &mut Budget,
) -> Result<Vec<Word>, Spent> {
    let example = spacing.spelling(token.0);
    if !grammar.rules.has_meaning(token.column()) {
        return Ok(alloc::vec![Word { text: example.into(), meaning: None }]);
    }
    let mut words = Vec::new();
    let mut texts = ListSet::default();
    let mut add = |text: String| {
        if let Ok(meaning) = grammar.tokens.read(token.0, &text)
            && texts.insert(text.as_bytes())
        {
            words.push(Word { text, meaning: Some(meaning) });
        }
    };
    add(example.into());
    for class in 0..grammar.class_count(token.0) {
        if let Some(text) = grammar.example_in(token, class, example) {
            add(text);
        }
    }
    for fact in facts {
        for part in fact.view().walk() {
            if matches!(part.kind(), TermKind::Variable(_)) {
                continue;
            }
            budget.charge(1 + part.walk().len() / PARTS_PER_STEP)?;
            if let Some(text) = grammar.spell(token, part, None, true) {
                add(text);
            }
        }
    }
    words.sort_unstable_by(|first, second| first.text.cmp(&second.text));
    Ok(words)
}
