//! Naming the clashes of one tree, by unifying its rules again from the bottom.

use super::forgive::{Forgiver, Pair};
use super::{Clash, ClashSide};
use crate::forest::Forest;
use crate::packed::Step;
use crate::unify::Grammar;
use crate::unify::cell::{Cell, REFERENCE, STRUCTURE};
use crate::unify::store::Store;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::features::{Kind, Op};
use ambigram_format::forest::Showing;
use ambigram_format::index::RuleId;
use ambigram_terms::term::{self, Term};
use core::ops::Range;

/// A value with more parts than this is shown as `…`.
const LARGEST: usize = 1000;

/// A daughter that has been unified within itself.
#[derive(Clone)]
struct Phrase {
    term: Cell,
    span: Range<usize>,
}

/// A rule, or the start as a rule with one daughter.
struct Site<'a> {
    templates: Vec<Option<u32>>,
    daughters: &'a [Phrase],
    /// The nearest rule that the user wrote.
    written: Option<RuleId>,
}

struct Describer<'a> {
    grammar: &'a Grammar<'a>,
    input: &'a str,
    store: Store<'a>,
    forgiver: Forgiver,
    clashes: Vec<Clash>,
}

/// The clashes in the only tree of `forest`, unless that takes more than so many `steps`.
pub(super) fn clashes(
    grammar: &Grammar<'_>,
    forest: &Forest<'_, '_>,
    steps: usize,
) -> Option<Vec<Clash>> {
    let (Grammar { tables, rules, tokens, .. }, input) = (*grammar, forest.input());
    let (store, forgiver) = (Store::new(tables), Forgiver::default());
    let mut describer = Describer { grammar, input, store, forgiver, clashes: Vec::new() };
    let (mut open, mut phrases, mut last) = (Vec::new(), Vec::new(), None);
    for step in forest.derivation(0)? {
        let store = &mut describer.store;
        store.work += 4;
        (store.work / 4 <= steps).then_some(())?;
        match step {
            Step::Open(rule) => open.push(rule),
            Step::Token(token, span) => {
                let term = match rules.has_meaning(token.column()) {
                    true => store.import(tokens.read(token.0, &input[span.clone()]).ok()?.view()).0,
                    false => Cell::UNSET,
                };
                phrases.push(Phrase { term, span });
            }
            Step::Close(rule, span) => {
                let items = tables.items(rule);
                let daughters = phrases.split_off(phrases.len() - items.len());
                let templates = items.clone().map(|item| tables.templates.some(item)).collect();
                let written = open.iter().copied().rfind(|&at| rules.shows_as(at, Showing::Node));
                describer.apply(&Site { templates, daughters: &daughters, written })?;
                phrases.push(Phrase { term: describer.store.build_item(items.end)?, span });
                last = open.pop();
            }
        }
    }
    if phrases.len() == 1 && rules.mother(last?) == rules.entries.at(forest.entry()) {
        let templates = alloc::vec![Some(tables.entries.at(forest.entry()))];
        describer.apply(&Site { templates, daughters: &phrases, written: None })?;
    }
    Some(describer.clashes)
}

impl Describer<'_> {
    /// Starts the rule afresh, and unifies the daughters at some positions.
    fn unify(&mut self, site: &Site<'_>, positions: impl Iterator<Item = usize>) -> Option<()> {
        self.store.start_rule();
        for position in positions {
            self.forgiver.clashes.clear();
            if let Some(template) = site.templates[position] {
                let phrase = site.daughters[position].term;
                self.forgiver.unify(&mut self.store, template, phrase, u32::MAX)?;
            }
        }
        Some(())
    }

    /// Notes the clashes of a rule, and leaves its variables bound.
    fn apply(&mut self, site: &Site<'_>) -> Option<()> {
        let mark = self.store.mark();
        for position in 0..site.daughters.len() {
            self.unify(site, 0..=position)?;
            let clashes = self.forgiver.clashes.iter();
            let seen: Vec<_> = clashes.map(|&pair| self.observe(pair)).collect();
            self.store.undo(mark);
            for seen in seen {
                let clash = self.blame(site, position, seen)?;
                self.clashes.push(clash);
            }
        }
        self.unify(site, 0..site.daughters.len())
    }

    /// The name of a slot, if it is one of a category or structure.
    fn label(&self, symbol: usize, slot: usize) -> Option<&str> {
        let is = |kind| self.store.is_kind(symbol, kind);
        match slot {
            0 if is(Kind::Record) && !self.grammar.lexer.splits_on_space() => Some("meaning"),
            _ => (is(Kind::Record) || is(Kind::Fields)).then(|| self.store.label(symbol, slot)),
        }
    }

    /// What the last unification knows of a clash. The values are those of the innermost feature.
    fn observe(&self, clash: usize) -> Seen {
        let label = |pair: Pair| pair.within.and_then(|(_, symbol, slot)| self.label(symbol, slot));
        let mut labels: Vec<_> = self.forgiver.outwards(clash).filter_map(label).collect();
        labels.reverse();
        let value = |cell| {
            let term = self.store.export(cell, LARGEST).and_then(|term| term::reduce(term).ok());
            term.unwrap_or_else(|| Term::constant("…"))
        };
        let feature = self.forgiver.outwards(clash).find(|&pair| label(pair).is_some());
        Seen {
            path: self.forgiver.path(clash),
            labels: labels.into_iter().map(String::from).collect(),
            values: feature
                .map_or([Cell::UNSET; 2], |pair| [pair.wanted, pair.found])
                .map(|cell| if cell == Cell::UNSET { Term::tuple([]) } else { value(cell) }),
        }
    }

    /// Finds the sister, if any, that the daughter at `position` clashes with.
    fn blame(&mut self, site: &Site<'_>, position: usize, seen: Seen) -> Option<Clash> {
        let (mark, mut sisters) = (self.store.mark(), 0);
        while sisters < position {
            self.unify(site, (0..sisters).chain([position]))?;
            self.store.undo(mark);
            if self.forgiver.clashes.iter().any(|&pair| self.forgiver.path(pair) == seen.path) {
                break;
            }
            sisters += 1;
        }
        let feature = self.feature(site, position, &seen)?;
        let [wanted, found] = seen.values;
        let side = |value, phrase: &Phrase| {
            let category =
                self.store.symbol(phrase.term).filter(|_| phrase.term.tag() == STRUCTURE);
            let category = category.map(|symbol| self.store.name(symbol));
            let category = category.filter(|name| !name.starts_with('$')).unwrap_or_default();
            ClashSide::of_phrase(value, category, self.input, phrase.span.clone())
        };
        let own = side(found, &site.daughters[position]);
        let sides = match sisters.checked_sub(1) {
            Some(sister) => [side(wanted, &site.daughters[sister]), own],
            None => [own, ClashSide::of_rule(wanted)],
        };
        let rule = site.written.map(|rule| (rule.0, self.show(rule)));
        Some(Clash::new(feature, sides, rule))
    }

    /// The feature's name, without the slots that the compiler added for gaps. A group has such a
    /// slot for each variable that it shares, which is named as the rule's daughters name it.
    fn feature(&mut self, site: &Site<'_>, position: usize, seen: &Seen) -> Option<String> {
        let written = |label: &&str| !label.starts_with('$');
        let labels: Vec<_> = seen.labels.iter().map(String::as_str).filter(written).collect();
        if !labels.is_empty() {
            return Some(labels.join("."));
        }
        let mark = self.store.mark();
        self.store.start_rule();
        let terms: Vec<_> = site.templates.iter().map(|&at| self.store.build(at?)).collect();
        let variable = terms[position].zip(seen.path.last()).map(|(term, &slot)| term.part(slot));
        let variable = variable.map(|variable| self.store.resolve(variable));
        let name =
            terms.iter().flatten().filter(|term| term.tag() == STRUCTURE).find_map(|&term| {
                let symbol = self.store.symbol(term)?;
                let holds = |&slot: &usize| {
                    variable.filter(|cell| cell.tag() == REFERENCE)
                        == Some(self.store.resolve(term.part(slot)))
                };
                let slots = (0..self.store.arity(symbol)).filter(holds);
                slots.filter_map(|slot| self.label(symbol, slot)).find(written)
            });
        let own = seen.labels.last().map_or("meaning", |label| label.trim_start_matches('$'));
        let name = name.unwrap_or(own).into();
        self.store.undo(mark);
        Some(name)
    }

    /// A rule as it was written, without the gaps that were threaded through it.
    fn show(&self, rule: RuleId) -> String {
        let Grammar { tables, rules, .. } = *self.grammar;
        self.grammar.show_as(rule, |item, category| {
            match Op::decode(tables.code.at(tables.templates.at(item) as usize)) {
                Op::Structure(symbol) if !self.store.name(symbol as usize).starts_with('$') => {
                    self.store.name(symbol as usize)
                }
                _ => rules.name(category),
            }
        })
    }
}

/// A clash as one unification met it.
struct Seen {
    path: Vec<usize>,
    /// The names of the slots around it, outermost first.
    labels: Vec<String>,
    /// What the template and the phrase have.
    values: [Term; 2],
}
