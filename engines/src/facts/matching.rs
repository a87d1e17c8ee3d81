//! From facts to the chart's first edges: each rule, for each way in which the facts that it says
//! are among those given, and each word that a rule could use.

use super::bag::{Bag, Node, Seed, usable_rules};
use super::labels::Labels;
use super::terms::{Terms, as_index, index_cell};
use crate::unify::cell::{Cell, STRUCTURE};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::features::Op;
use ambigram_format::index::{RuleId, TokenId};
use ambigram_runtime::generate::Tables;
use ambigram_terms::term::{Term, TermKind, TermRef};

/// The facts that are to be said.
pub(super) struct Given {
    pub bag: Bag,
    /// Each piece in the store.
    pub cells: Vec<Cell>,
    /// The name of each index.
    pub indices: Vec<String>,
    /// The pieces by their constructors, and all of them.
    by_symbol: BTreeMap<usize, Vec<u32>>,
    all: Vec<u32>,
}

impl Given {
    /// Puts the facts in the store, with an index for each name of a variable.
    pub fn new(facts: &[Term], terms: &mut Terms<'_>) -> Self {
        let (bag, cells, by_symbol, all) = Default::default();
        let mut given = Self { bag, cells, indices: Vec::new(), by_symbol, all };
        let (mut pieces, mut numbers) = (BTreeMap::new(), BTreeMap::new());
        for fact in facts {
            let piece = *pieces.entry(fact).or_insert_with(|| {
                let (mut variables, mut indices) = (Vec::new(), Vec::new());
                let note = &mut |name, variable| variables.push((name, variable));
                let cell = terms.store.import_noting(fact.view(), note).0;
                for (name, variable) in variables {
                    let fresh = numbers.len() as u32;
                    let index = *numbers.entry(name).or_insert(fresh);
                    given.indices.extend((index == fresh).then(|| name.into()));
                    terms.store.set(variable, index_cell(index));
                    indices.push(index);
                }
                let piece = given.bag.add(fact.to_string(), indices);
                if let Some(symbol) = terms.store.symbol(terms.store.resolve(cell)) {
                    given.by_symbol.entry(symbol).or_default().push(piece);
                }
                given.cells.push(cell);
                given.all.push(piece);
                piece
            });
            given.bag.counts[piece as usize] += 1;
        }
        given
    }

    /// Some pieces, among which are all that `pattern` can now be unified with.
    fn candidates(&self, terms: &Terms<'_>, pattern: Cell) -> &[u32] {
        let pattern = terms.store.resolve(pattern);
        let alike = match terms.store.symbol(pattern) {
            Some(symbol) => self.by_symbol.get(&symbol).map_or(&[][..], Vec::as_slice),
            None => &self.all,
        };
        let parts = (pattern.tag() == STRUCTURE).then(|| terms.parts(pattern)).into_iter();
        let about = parts.flatten().filter_map(|(_, part)| as_index(part));
        about
            .map(|index| &self.bag.about[index as usize][..])
            .fold(alike, |best, other| if other.len() < best.len() { other } else { best })
    }

    /// Whether each constructor at the top of a rule's facts is that of a given one.
    fn may_match(&self, terms: &Terms<'_>, rule: RuleId) -> bool {
        terms.grammar.facts_of(rule).all(|start| {
            match Op::decode(terms.grammar.tables.code.at(start as usize)) {
                Op::Atom(symbol) | Op::Structure(symbol) => {
                    self.by_symbol.contains_key(&(symbol as usize))
                }
                _ => true,
            }
        })
    }

    /// Each way to choose a piece for each of the `patterns`. The store is left as it was.
    fn matches(
        &self,
        terms: &mut Terms<'_>,
        patterns: &[Cell],
        budget: &mut Budget,
    ) -> Result<Vec<Vec<u32>>, Spent> {
        let Some(&first) = patterns.first() else { return Ok(alloc::vec![Vec::new()]) };
        let (mut matches, mut chosen) = (Vec::new(), Vec::new());
        let mut choices = alloc::vec![(self.candidates(terms, first).iter(), terms.store.mark())];
        while let Some(depth) = choices.len().checked_sub(1) {
            let (candidates, mark) = &mut choices[depth];
            terms.store.undo(*mark);
            chosen.truncate(depth);
            let Some(&piece) = candidates.next() else {
                choices.pop();
                continue;
            };
            budget.charge(1 + depth / 8 + terms.take_work())?;
            let used = chosen.iter().filter(|&&other| other == piece).count();
            if used < self.bag.counts[piece as usize] as usize
                && terms.store.unify(patterns[depth], self.cells[piece as usize])
            {
                chosen.push(piece);
                match patterns.get(depth + 1) {
                    Some(&next) => {
                        choices.push((self.candidates(terms, next).iter(), terms.store.mark()))
                    }
                    None => matches.push(chosen.clone()),
                }
            }
        }
        Ok(matches)
    }

    fn add_rule(
        &self,
        terms: &mut Terms<'_>,
        rule: RuleId,
        seeds: &mut Vec<Seed>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let (grammar, mark) = (terms.grammar, terms.store.mark());
        let patterns = |terms: &mut Terms<'_>| {
            terms.store.start_rule();
            grammar.facts_of(rule).map(|start| terms.store.build(start)).collect::<Option<Vec<_>>>()
        };
        let matches = match patterns(terms) {
            Some(patterns) => self.matches(terms, &patterns, budget)?,
            None => Vec::new(),
        };
        terms.store.undo(mark);
        // A label stays on the heap, so it cannot be made while a choice may still be undone.
        for pieces in matches {
            let mark = terms.store.mark();
            for (pattern, &piece) in patterns(terms).into_iter().flatten().zip(&pieces) {
                terms.store.unify(pattern, self.cells[piece as usize]);
            }
            let label = terms.reach(grammar.tables.items(rule).start, mark);
            seeds.extend(label.map(|label| Seed { label, node: Node::Rule(rule), pieces }));
            budget.charge(1 + terms.take_work())?;
        }
        Ok(())
    }

    /// All the first edges.
    pub fn seeds(
        &self,
        facts: &[Term],
        terms: &mut Terms<'_>,
        spacing: &Tables<'_>,
        budget: &mut Budget,
    ) -> Result<Vec<Seed>, Spent> {
        let (rules, mut seeds, mut tokens) = (terms.grammar.rules, Vec::new(), BTreeSet::new());
        for rule in usable_rules(rules, terms.entry, |_| true) {
            if self.may_match(terms, rule) {
                self.add_rule(terms, rule, &mut seeds, budget)?;
                tokens.extend(
                    rules.daughters(rule).iter().filter_map(|column| rules.layout.token(column)),
                );
            }
        }
        for token in tokens {
            for (text, meaning) in words(terms, token, facts, spacing, budget)? {
                let label = terms.word(token, meaning.as_ref().map(Term::view));
                seeds.push(Seed { label, node: Node::Word(token, text), pieces: Vec::new() });
            }
        }
        Ok(seeds)
    }
}

/// The texts that a token may have, with their meanings. One with a type can say any part of a fact
/// that it reads back. Its example is for where no fact cares.
fn words(
    terms: &Terms<'_>,
    token: TokenId,
    facts: &[Term],
    spacing: &Tables<'_>,
    budget: &mut Budget,
) -> Result<BTreeMap<String, Option<Term>>, Spent> {
    let (grammar, example, mut words) = (terms.grammar, spacing.spelling(token.0), BTreeMap::new());
    if !grammar.rules.has_meaning(token.column()) {
        return Ok(BTreeMap::from([(example.into(), None)]));
    } else if let Ok(meaning) = grammar.tokens.read(token.0, example) {
        words.insert(example.into(), Some(meaning));
    }
    let is_index = |part: &TermRef<'_>| matches!(part.kind(), TermKind::Variable(_));
    for part in facts.iter().flat_map(|fact| fact.view().walk()).filter(|part| !is_index(part)) {
        budget.charge(1 + part.walk().len() / 16)?;
        if let Some(text) = grammar.spell(token, part, true) {
            words.insert(text, Some(part.to_term()));
        }
    }
    Ok(words)
}
