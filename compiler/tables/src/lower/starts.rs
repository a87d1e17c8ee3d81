//! Turning `!token` at the start of a rule into categories.
//!
//! The context of a variant is the set of tokens that its text may start with, which its rules pass
//! down to their first daughters. Where that daughter can be empty the rule has two forms, and the
//! one in which it is empty passes the set on to the next. The generator then finds no rule for a
//! value that would start wrongly, but through brackets.

use super::splitter::{self, ANYWHERE, Forms, MOST_VARIANTS, Pass, Variants};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    CategoryId, Daughter, Grammar, Rule, RuleId, Shortest, Symbol, TokenId,
};
use ambigram_model::sets::{self, BitSet, Interner, empty_lists};
use std::ops::Range;

/// In a set of starts, the end of the input stands for an empty text.
const EMPTY: usize = TokenId::END.0 as usize;

/// How categories are split.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Starts {
    /// Only where a restriction asks for it, which gives the fewest rules.
    Overlapping,
    /// Every first daughter, into variants that share no text. An LR parser needs this where a
    /// category may start at one place both with and without a restriction.
    Disjoint,
}

/// What the text up to the daughter at `end` may start with.
#[derive(Clone)]
struct Demand {
    end: usize,
    allowed: BitSet,
}

/// A form of a rule, up to the daughter at `position`.
#[derive(Clone)]
struct PartialForm {
    position: usize,
    /// Those that no token has met yet.
    demands: Vec<Demand>,
    /// The variants of the daughters so far that are categories.
    daughters: Vec<u32>,
    /// The positions of the daughters that are empty in this form alone.
    emptied: Vec<u32>,
}

struct StartPass<'g> {
    grammar: &'g Grammar,
    shortest: Shortest,
    /// What each category can start with.
    first: Vec<BitSet>,
    /// The sets of starts by their contexts. The first has them all.
    contexts: Interner<BitSet>,
    /// For [`Starts::Disjoint`], the sets of starts that no restriction tells apart.
    classes: Vec<BitSet>,
    /// The lists of emptied daughters, by their tags.
    tags: Interner<Vec<u32>>,
    diagnostics: &'g mut Diagnostics,
}

/// The grammar without start restrictions, if it has any and they can be removed.
pub(super) fn restrict(
    grammar: &Grammar,
    starts: Starts,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    let restricted = grammar.rules.iter().find(|rule| !rule.not_first.is_empty())?;
    let mut all = BitSet::new(grammar.tokens.len());
    for token in 0..grammar.tokens.len() {
        all.insert(token);
    }
    let shortest = Shortest::new(grammar);
    let mut pass = StartPass {
        grammar,
        first: first_sets(grammar, &shortest),
        shortest,
        contexts: Interner::default(),
        classes: if starts == Starts::Disjoint { classes(grammar, &all) } else { Vec::new() },
        tags: Interner::default(),
        diagnostics,
    };
    pass.contexts.intern(all);
    pass.tags.intern(Vec::new());
    let split = splitter::split(grammar, &mut pass);
    if split.is_none() {
        let message = format!(
            "keeping to the `!` at the starts of rules takes over {MOST_VARIANTS} more categories"
        );
        diagnostics
            .error(restricted.loc, message)
            .help("let fewer rules with a `!` start with one another");
    }
    split
}

/// Those of some daughters of a rule that can give their first token, in any free order.
fn corners<'r>(rule: &'r Rule, daughters: Range<usize>, shortest: &Shortest) -> &'r [Daughter] {
    for position in daughters.clone() {
        let can_swap = rule.is_free(position) && rule.is_free(position + 1);
        if !can_swap && !shortest.is_nullable(rule.daughters[position].symbol) {
            return &rule.daughters[daughters.start..position + 1];
        }
    }
    &rule.daughters[daughters]
}

fn first_sets(grammar: &Grammar, shortest: &Shortest) -> Vec<BitSet> {
    let mut first = vec![BitSet::new(grammar.tokens.len()); grammar.categories.len()];
    let mut below = empty_lists(grammar.categories.len());
    for rule in &grammar.rules {
        for corner in corners(rule, 0..rule.daughters.len(), shortest) {
            match corner.symbol {
                Symbol::Token(token) => {
                    first[rule.mother.index()].insert(token.index());
                }
                Symbol::Category(category) => below[rule.mother.index()].push(category.0),
            }
        }
    }
    sets::close(&below, &mut first);
    for category in grammar.category_ids() {
        if shortest.is_nullable(Symbol::Category(category)) {
            first[category.index()].insert(EMPTY);
        }
    }
    first
}

/// A set for the empty text, one for each restricted token, and one for all other tokens.
fn classes(grammar: &Grammar, all: &BitSet) -> Vec<BitSet> {
    let mut starts = Vec::new();
    for rule in &grammar.rules {
        for restriction in &rule.not_first {
            starts.push(restriction.token.index());
        }
    }
    starts.push(EMPTY);
    let mut others = all.clone();
    let mut classes = Vec::new();
    for start in starts {
        if others.contains(start) {
            others.remove(start);
            classes.push(only(start, all));
        }
    }
    classes.push(others);
    classes
}

fn only(start: usize, like: &BitSet) -> BitSet {
    let mut set = like.emptied();
    set.insert(start);
    set
}

impl StartPass<'_> {
    fn all(&self) -> &BitSet {
        &self.contexts.values[ANYWHERE as usize]
    }

    /// Whether the daughters from `position` on meet a demand whatever they are.
    fn is_sure(&self, rule: &Rule, position: usize, demand: &Demand) -> bool {
        let rest = position..demand.end;
        let mut starts = demand.allowed.emptied();
        for corner in corners(rule, rest.clone(), &self.shortest) {
            match corner.symbol {
                Symbol::Token(token) => starts.insert(token.index()),
                Symbol::Category(category) => starts.union(&self.first[category.index()]),
            };
        }
        if self.shortest.are_nullable(&rule.daughters[rest]) {
            starts.insert(EMPTY);
        } else {
            starts.remove(EMPTY);
        }
        starts.intersection(&demand.allowed) == starts
    }

    /// The variant of a category with these starts, unless it has none of them.
    fn variant(
        &mut self,
        variants: &mut Variants,
        category: CategoryId,
        allowed: &BitSet,
    ) -> Option<u32> {
        let first = &self.first[category.index()];
        let starts = first.intersection(allowed);
        if starts == *first {
            return Some(variants.of(category, ANYWHERE));
        }
        if starts.is_empty() {
            return None;
        }
        Some(variants.of(category, self.contexts.intern(starts)))
    }

    /// Takes a form past its next daughter in each way that its demands allow.
    fn step(
        &mut self,
        rule: &Rule,
        mut form: PartialForm,
        variants: &mut Variants,
    ) -> Vec<PartialForm> {
        let symbol = rule.daughters[form.position].symbol;
        let mut allowed = self.all().clone();
        for demand in &form.demands {
            allowed = allowed.intersection(&demand.allowed);
        }
        form.position += 1;
        let mut next = Vec::new();
        let category = match symbol {
            Symbol::Category(category) => category,
            Symbol::Token(token) => {
                form.demands.clear();
                if allowed.contains(token.index()) {
                    next.push(form);
                }
                return next;
            }
        };
        // The daughter may be empty only if the later ones then meet the demands. Unless they are
        // sure to, that case is a form of its restriction.
        if form.demands.iter().all(|demand| self.is_sure(rule, form.position, demand)) {
            allowed.insert(EMPTY);
        } else {
            allowed.remove(EMPTY);
            let nothing = only(EMPTY, &allowed);
            if let Some(variant) = self.variant(variants, category, &nothing) {
                let mut emptied = form.clone();
                emptied.daughters.push(variant);
                emptied.emptied.push(form.position as u32 - 1);
                next.push(emptied);
            }
        }
        if let Some(variant) = self.variant(variants, category, &allowed) {
            form.demands.clear();
            form.daughters.push(variant);
            next.push(form);
        }
        next
    }

    /// Adds the forms of a rule that start as `allowed` says, and keep to its own restrictions.
    fn add(&mut self, id: RuleId, allowed: BitSet, variants: &mut Variants, forms: &mut Forms) {
        let rule = self.grammar.rule(id);
        let demands = vec![Demand { end: rule.daughters.len(), allowed }];
        let mut open =
            vec![PartialForm { position: 0, demands, daughters: Vec::new(), emptied: Vec::new() }];
        while let Some(mut form) = open.pop() {
            let position = form.position;
            for restriction in &rule.not_first {
                if restriction.daughters.start != position {
                    continue;
                }
                let mut allowed = self.all().clone();
                allowed.remove(restriction.token.index());
                form.demands.push(Demand { end: restriction.daughters.end, allowed });
            }
            form.demands.retain(|demand| !self.is_sure(rule, position, demand));
            // A demand that is still open at its end has not been met.
            if form.demands.iter().any(|demand| demand.end == position) {
                continue;
            } else if position == rule.daughters.len() {
                forms.add(id, self.tags.intern(form.emptied), &form.daughters);
                continue;
            } else if rule.is_free(position) && !form.demands.is_empty() {
                let message = "a `!` at the start of a rule cannot reach into free daughters";
                self.diagnostics
                    .error(rule.loc, message)
                    .note("one of these could put the forbidden token first")
                    .help("write this rule without `#[free]`, or put a token before the daughters");
                form.demands.clear();
            }
            open.append(&mut self.step(rule, form, variants));
        }
    }
}

impl Pass for StartPass<'_> {
    fn add_forms(&mut self, id: RuleId, context: u32, variants: &mut Variants, forms: &mut Forms) {
        let rule = self.grammar.rule(id);
        if context == ANYWHERE && rule.not_first.is_empty() && self.classes.is_empty() {
            return forms.add_unchanged(id, rule, variants);
        }
        let allowed = self.contexts.values[context as usize].clone();
        if self.classes.is_empty() {
            return self.add(id, allowed, variants, forms);
        }
        for class in 0..self.classes.len() {
            let starts = self.classes[class].intersection(&allowed);
            if !starts.is_empty() {
                self.add(id, starts, variants, forms);
            }
        }
    }

    fn edit(&self, rule: &mut Rule, _tag: u32) {
        rule.not_first.clear();
    }
}
