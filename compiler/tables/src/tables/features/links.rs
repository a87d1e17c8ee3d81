//! The head link table: how the features of a goal bear on those of a head at any depth under it.
//!
//! A *way* keeps what a chain of head rules says of constants and of slots that are shared, and
//! forgets structures. There are finitely many ways, and where a pair of categories has more than
//! a few they are merged into what they have in common.

use super::Encoded;
use super::symbols::Template;
use ambigram_format::features::{Link, Op, Role};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{CategoryId, Grammar, Shortest};
use ambigram_model::sets::{FastMap, Interner, empty_lists};

/// How many ways a pair of categories may have before they are merged, and if they are not.
const MOST_WAYS: usize = 8;
const MOST_UNMERGED_WAYS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Atom(u32),
    Variable(u32),
}

/// The slots of a goal and then those of a head, with variables numbered as they come.
#[derive(PartialEq)]
pub(super) struct Way {
    slots: Vec<Slot>,
    /// How many are the goal's.
    above: usize,
}

/// Values for the variables of some slots.
#[derive(Default)]
struct Bindings(Vec<Option<Slot>>);

impl Bindings {
    fn resolve(&self, mut slot: Slot) -> Slot {
        while let Slot::Variable(number) = slot
            && let Some(&Some(value)) = self.0.get(number as usize)
        {
            slot = value;
        }
        slot
    }

    fn unify(&mut self, first: Slot, second: Slot) -> bool {
        match (self.resolve(first), self.resolve(second)) {
            (first, second) if first == second => true,
            (Slot::Variable(number), value) | (value, Slot::Variable(number)) => {
                while self.0.len() <= number as usize {
                    self.0.push(None);
                }
                self.0[number as usize] = Some(value);
                true
            }
            _ => false,
        }
    }

    /// Makes `slots` what `template` says of them, with its variables numbered from `offset`.
    fn impose(&mut self, slots: &[Slot], template: &Template, offset: u32) -> bool {
        for index in 1..slots.len() {
            for variable in template.top_variables(index) {
                if !self.unify(slots[index], Slot::Variable(offset + variable)) {
                    return false;
                }
            }
            if let Op::Atom(symbol) = template.top(index)
                && !self.unify(slots[index], Slot::Atom(symbol))
            {
                return false;
            }
        }
        true
    }
}

impl Way {
    /// The way from a category with so many slots to itself.
    fn empty(above: usize) -> Self {
        let mut slots = Vec::new();
        for index in 0..2 * above {
            slots.push(Slot::Variable((index % above) as u32));
        }
        Self { slots, above }
    }

    /// This way and then down to the head of `rule`, if its mother fits.
    fn then(&self, rule: &Encoded) -> Option<(CategoryId, Self)> {
        let (_, category, head) = rule.head()?;
        // The variables of this way come first, then the rule's, then one for each slot of the head.
        let offset = self.slots.len() as u32;
        let mut slots = self.slots[..self.above].to_vec();
        for slot in 0..head.starts.len() {
            slots.push(Slot::Variable(offset + (rule.variables + slot) as u32));
        }
        let mut bindings = Bindings::default();
        if !bindings.impose(&self.slots[self.above..], rule.mother().1, offset)
            || !bindings.impose(&slots[self.above..], head, offset)
        {
            return None;
        }
        let mut numbers = Interner::default();
        for slot in &mut slots {
            *slot = match bindings.resolve(*slot) {
                Slot::Variable(number) => Slot::Variable(numbers.intern(number)),
                atom => atom,
            };
        }
        Some((category, Self { slots, above: self.above }))
    }

    /// What two ways have in common (their anti-unification).
    fn common(&self, other: &Self) -> Self {
        let mut numbers = Interner::default();
        let mut slots = Vec::new();
        for &own in &self.slots {
            let theirs = other.slots[slots.len()];
            slots.push(match own {
                Slot::Atom(_) if own == theirs => own,
                _ => Slot::Variable(numbers.intern((own, theirs))),
            });
        }
        Self { slots, above: self.above }
    }

    /// Whether this way allows all that the `other` does.
    fn subsumes(&self, other: &Self) -> bool {
        self.common(other) == *self
    }

    /// Whether the head can be the goal itself, so that the way can be gone again and again.
    fn is_round(&self) -> bool {
        let mut bindings = Bindings::default();
        (0..self.above).all(|slot| bindings.unify(self.slots[slot], self.slots[self.above + slot]))
    }

    /// Pairs of sides that are equal, as the runtime reads them.
    pub fn equations(&self) -> Vec<u32> {
        let side = |index: usize| match index.checked_sub(self.above) {
            Some(slot) => Link::Head(slot as u32).encode(),
            None => Link::Goal(index as u32).encode(),
        };
        let mut equations = Vec::new();
        for index in 0..self.slots.len() {
            let slot = self.slots[index];
            // The meaning of a head is always that of its goal.
            if index == self.above {
                continue;
            }
            if let Slot::Atom(symbol) = slot {
                equations.extend_from_slice(&[side(index), Link::Atom(symbol).encode()]);
            } else if let Some(first) = self.slots[..index].iter().position(|own| *own == slot) {
                equations.extend_from_slice(&[side(first), side(index)]);
            }
        }
        equations
    }
}

/// For each category that is reached, the ways to it, of which none subsumes another.
type Ways = FastMap<CategoryId, Vec<Way>>;

/// The ways down from `start` through the head rules that `below` gives for each category. Ways
/// are merged only if `merges`; otherwise those past a bound are dropped.
fn descend(start: (CategoryId, Way), below: &[Vec<&Encoded>], merges: bool) -> Ways {
    let mut found = Ways::default();
    let mut open = vec![start];
    while let Some((category, mut way)) = open.pop() {
        let known = found.entry(category).or_default();
        if known.iter().any(|other| other.subsumes(&way))
            || (!merges && known.len() > MOST_UNMERGED_WAYS)
        {
            continue;
        }
        known.retain(|other| other.common(&way) != way);
        if merges && known.len() == MOST_WAYS {
            for other in &std::mem::take(known) {
                way = way.common(other);
            }
        }
        for rule in &below[category.index()] {
            if let Some(next) = way.then(rule) {
                open.push(next);
            }
        }
        known.push(way);
    }
    found
}

/// For each category, its rules that have a head.
pub(super) fn head_rules<'r>(grammar: &Grammar, rules: &'r [Encoded]) -> Vec<Vec<&'r Encoded>> {
    let mut below = empty_lists(grammar.categories.len());
    for rule in rules {
        if rule.head().is_some() {
            below[rule.mother().0.index()].push(rule);
        }
    }
    below
}

/// The ways from a `goal`, which has so many `slots`, to itself and to each of its heads.
pub(super) fn ways_to_heads(goal: CategoryId, slots: usize, head_rules: &[Vec<&Encoded>]) -> Ways {
    descend((goal, Way::empty(slots)), head_rules, true)
}

/// Whether a rule leads to its head without reading a word, and without taking a structure apart.
fn is_silent(rule: &Encoded, shortest: &Shortest) -> bool {
    let Some((head_position, _, head)) = rule.head() else { return false };
    for slot in 1..head.starts.len() {
        if let Op::Structure(_) | Op::Set(_) | Op::Resolved(_) = head.top(slot) {
            return false;
        }
    }
    for (position, daughter) in rule.daughters().iter().enumerate() {
        let Some((_, template)) = daughter.category() else { return false };
        let is_unconstrained = template.ops[1..].iter().all(|op| *op == Op::Any);
        if position != head_position && !(is_unconstrained && shortest.is_nullable(daughter.symbol))
        {
            return false;
        }
    }
    true
}

/// Reports [silent](is_silent) head rules that lead back to their own category.
pub(super) fn check_cycles(
    grammar: &Grammar,
    rules: &[Encoded],
    shortest: &Shortest,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    if grammar.splits_on_space {
        return Some(());
    }
    let mut silent = Vec::new();
    for id in grammar.rule_ids() {
        let Some(position) = grammar.rule(id).term_head else { continue };
        // A head with no meaning is none to the generator, but the parser would go round it all the same.
        let mut rule = rules[id.index()].clone();
        rule.items[position].role = Role::Head;
        if is_silent(&rule, shortest) {
            silent.push(rule);
        }
    }
    let below = head_rules(grammar, &silent);
    // The sorts of the cycles that have been reported, and of all below them.
    let mut reported = Vec::new();
    for rules in &below {
        for rule in rules {
            let (mother, template) = rule.mother();
            let sort = grammar.category(mother).sort();
            let Some(start) = Way::empty(template.starts.len()).then(rule) else { continue };
            let found = descend(start, &below, false);
            if reported.contains(&sort)
                || !found.get(&mother).is_some_and(|ways| ways.iter().any(Way::is_round))
            {
                continue;
            }
            for &category in found.keys() {
                reported.push(grammar.category(category).sort());
            }
            let message = format!("`{sort}` is its own head without reading a word");
            diagnostics
                .error(grammar.rule(rule.source).loc, message)
                .note("parsing and generating would both go round for ever")
                .help("make a rule of the cycle read a word, or change a feature so that it ends");
        }
    }
    if reported.is_empty() { Some(()) } else { None }
}
