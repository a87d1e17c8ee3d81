//! Naming the clashes of one tree, by unifying its rules again from the bottom.
//!
//! A clash belongs to the lowest rule at which two values meet. Going from the top, as the replay
//! of a correct tree does, would carry one of the values down to a word and blame that.

use super::explanation::{Clash, ClashSide, ShownRule};
use super::forgive::Forgiver;
use crate::forest::Forest;
use crate::packed::Step;
use crate::unify::Grammar;
use crate::unify::cell::Cell;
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

/// So many units of the store's work count as a step. Each step of the tree counts as one too.
const WORK_PER_STEP: usize = 4;

/// The compiler starts the names of its own categories and slots with this.
const ADDED: char = '$';

/// A daughter that has been unified within itself.
#[derive(Clone)]
struct Phrase {
    term: Cell,
    span: Range<usize>,
}

/// A rule, or the start as a rule with one daughter.
struct Site<'a> {
    /// Where the template of each daughter starts, if it has one.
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

/// A clash as one unification met it.
struct Seen {
    /// The slots that lead to it, innermost first.
    path: Vec<usize>,
    /// The names of those that have one, outermost first.
    labels: Vec<String>,
    /// What the template and the phrase have in the innermost slot with a name.
    wanted: Term,
    found: Term,
}

/// The clashes in the only tree of `forest`, unless that takes more than so many `steps`.
#[inline]
pub(super) fn clashes(
    grammar: &Grammar<'_>,
    forest: &Forest<'_, '_>,
    steps: usize,
) -> Option<Vec<Clash>> {
    let Grammar { tables, rules, .. } = *grammar;
    let input = forest.input();
    let store = Store::new(tables);
    let mut describer =
        Describer { grammar, input, store, forgiver: Forgiver::default(), clashes: Vec::new() };
    // The rules above the current node, and the finished daughters of all of them.
    let mut open = Vec::new();
    let mut phrases = Vec::new();
    let mut last_closed = None;
    for step in forest.derivation(0)? {
        describer.store.work += WORK_PER_STEP;
        if describer.store.work / WORK_PER_STEP > steps {
            return None;
        }
        match step {
            Step::Open(rule) => open.push(rule),
            Step::Token(token, span) => {
                let term =
                    grammar.import_token(&mut describer.store, token, &input[span.clone()]).ok()?;
                phrases.push(Phrase { term, span });
            }
            Step::Close(rule, span) => {
                let items = tables.items(rule);
                let daughters = phrases.split_off(phrases.len() - items.len());
                let templates = items.clone().map(|item| tables.templates.some(item)).collect();
                let written = open.iter().copied().rfind(|&at| rules.shows_as(at, Showing::Node));
                describer.apply(&Site { templates, daughters: &daughters, written })?;
                phrases.push(Phrase { term: describer.store.build_item(items.end)?, span });
                last_closed = open.pop();
            }
        }
    }
    // A whole sentence may also clash with the features that the start asks for.
    if phrases.len() == 1 && rules.mother(last_closed?) == rules.entries.at(forest.entry()) {
        let templates = alloc::vec![Some(tables.entries.at(forest.entry()))];
        describer.apply(&Site { templates, daughters: &phrases, written: None })?;
    }
    Some(describer.clashes)
}

impl Describer<'_> {
    /// Starts the rule afresh, and unifies its first so many `sisters` and then the daughter at
    /// `position`. The forgiver is left with the clashes of that daughter.
    #[inline]
    fn unify(&mut self, site: &Site<'_>, sisters: usize, position: usize) -> Option<()> {
        self.unify_first(site, sisters)?;
        self.unify_daughter(site, position)
    }

    #[inline]
    fn unify_first(&mut self, site: &Site<'_>, count: usize) -> Option<()> {
        self.store.start_rule();
        for position in 0..count {
            self.unify_daughter(site, position)?;
        }
        Some(())
    }

    #[inline]
    fn unify_daughter(&mut self, site: &Site<'_>, position: usize) -> Option<()> {
        self.forgiver.clashes.clear();
        if let Some(template) = site.templates[position] {
            let phrase = site.daughters[position].term;
            self.forgiver.unify(&mut self.store, template, phrase, u32::MAX)?;
        }
        Some(())
    }

    /// Notes the clashes of a rule, and leaves its variables bound.
    #[inline]
    fn apply(&mut self, site: &Site<'_>) -> Option<()> {
        let mark = self.store.mark();
        for position in 0..site.daughters.len() {
            self.unify(site, position, position)?;
            // The values must be read before the bindings are undone.
            let mut observed = Vec::new();
            for &pair in &self.forgiver.clashes {
                observed.push(self.observe(pair));
            }
            self.store.undo(mark);
            for seen in observed {
                let clash = self.blame(site, position, seen)?;
                self.clashes.push(clash);
            }
        }
        self.unify_first(site, site.daughters.len())
    }

    /// The name of a slot, if it is one of a category or structure.
    #[inline]
    fn label(&self, symbol: usize, slot: usize) -> Option<&str> {
        let is = |kind| self.store.is_kind(symbol, kind);
        match slot {
            0 if is(Kind::Record) && !self.grammar.lexer.splits_on_space() => Some("meaning"),
            _ => (is(Kind::Record) || is(Kind::Fields)).then(|| self.store.label(symbol, slot)),
        }
    }

    #[inline]
    fn value(&self, term: Cell) -> Term {
        let term = self.store.export(term, LARGEST).and_then(|term| term::reduce(term).ok());
        term.unwrap_or_else(|| Term::constant("…"))
    }

    /// What the last unification knows of a clash.
    #[inline]
    fn observe(&self, clash: usize) -> Seen {
        let path = self.forgiver.path(clash);
        let mut seen =
            Seen { path, labels: Vec::new(), wanted: Term::tuple([]), found: Term::tuple([]) };
        for pair in self.forgiver.outwards(clash) {
            if let Some(within) = pair.within
                && let Some(label) = self.label(within.symbol, within.slot)
            {
                if seen.labels.is_empty() {
                    seen.wanted = self.value(pair.wanted);
                    seen.found = self.value(pair.found);
                }
                seen.labels.push(label.into());
            }
        }
        seen.labels.reverse();
        seen
    }

    /// Describes a clash of the daughter at `position`, with the sister or the rule that causes it.
    #[inline]
    fn blame(&mut self, site: &Site<'_>, position: usize, seen: Seen) -> Option<Clash> {
        // The sisters are added one by one until the clash shows, and the last one is to blame.
        let mark = self.store.mark();
        let mut sisters = 0;
        while sisters < position {
            self.unify(site, sisters, position)?;
            self.store.undo(mark);
            if self.forgiver.clashes.iter().any(|&pair| self.forgiver.path(pair) == seen.path) {
                break;
            }
            sisters += 1;
        }
        let feature = self.feature(site, position, &seen);
        let own = self.side(seen.found, &site.daughters[position]);
        let sides = match sisters.checked_sub(1) {
            Some(sister) => [self.side(seen.wanted, &site.daughters[sister]), own],
            None => [own, ClashSide::of_rule(seen.wanted)],
        };
        let rule = site.written.map(|rule| ShownRule { index: rule.0, text: self.show(rule) });
        Some(Clash::new(feature, sides, rule))
    }

    #[inline]
    fn side(&self, value: Term, phrase: &Phrase) -> ClashSide {
        let category = match self.store.symbol(phrase.term) {
            Some(symbol) if phrase.term.is_structure() => self.store.name(symbol),
            _ => "",
        };
        let category = if category.starts_with(ADDED) { "" } else { category };
        ClashSide::of_phrase(value, category, self.input, phrase.span.clone())
    }

    /// The feature's name, without the slots that the compiler added for gaps. A group has such a
    /// slot for each variable that it shares, which is named as the rule's daughters name it.
    #[inline]
    fn feature(&mut self, site: &Site<'_>, position: usize, seen: &Seen) -> String {
        let mut written = Vec::new();
        for label in &seen.labels {
            if !label.starts_with(ADDED) {
                written.push(label.as_str());
            }
        }
        if !written.is_empty() {
            return written.join(".");
        }
        let mark = self.store.mark();
        self.store.start_rule();
        let mut terms = Vec::new();
        for template in &site.templates {
            terms.push(template.and_then(|start| self.store.build(start)));
        }
        let mut name =
            seen.labels.last().map_or("meaning", |label| label.trim_start_matches(ADDED));
        if let (Some(term), Some(&slot)) = (terms[position], seen.path.last()) {
            let value = self.store.resolve(term.part(slot));
            if value.is_reference() {
                name = terms.iter().find_map(|&term| self.name_of(value, term?)).unwrap_or(name);
            }
        }
        let name = name.into();
        self.store.undo(mark);
        name
    }

    /// The first feature that the user wrote in `daughter` whose value is `variable`.
    #[inline]
    fn name_of(&self, variable: Cell, daughter: Cell) -> Option<&str> {
        let symbol = self.store.symbol(daughter).filter(|_| daughter.is_structure())?;
        for slot in 0..self.store.arity(symbol) {
            if self.store.resolve(daughter.part(slot)) == variable
                && let Some(label) = self.label(symbol, slot)
                && !label.starts_with(ADDED)
            {
                return Some(label);
            }
        }
        None
    }

    /// A rule as it was written, without the gaps that were threaded through it.
    #[inline]
    fn show(&self, rule: RuleId) -> String {
        let Grammar { tables, rules, .. } = *self.grammar;
        self.grammar.show_as(rule, |item, category| {
            match tables.op(tables.templates.at(item) as usize) {
                Op::Structure(symbol) if !self.store.name(symbol as usize).starts_with(ADDED) => {
                    self.store.name(symbol as usize)
                }
                _ => rules.name(category),
            }
        })
    }
}
