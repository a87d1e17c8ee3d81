//! Finding the constraints among the daughters of one row, and sorting the daughters by them.
//!
//! A row is short, so a set of its daughters is a `u32` with a bit for each place in the row.

use super::narrowing::is_member;
use super::precedence::Precedence;
use crate::check::checker::Checker;
use ambigram_format::order::Order;
use ambigram_format::script::Mark;
use ambigram_model::diagnostic::listed;
use ambigram_model::grammar::{
    Daughter, FreeRow, Layout, MEANING, Meaning, Pattern, Role, Rule, RuleId, Symbol, Value,
    ValueKind, value_of,
};
use ambigram_model::sets::MergeSort;

/// The set that has only the daughter at `place`.
pub(super) fn only(place: usize) -> u32 {
    1 << place
}

pub(super) fn has(set: u32, place: usize) -> bool {
    set & only(place) != 0
}

/// A row in the first order that its constraints permit.
pub(super) struct Sorted {
    /// The constraints, in terms of the new places.
    pub order: Order,
    /// For each new place, the old one.
    pub places: Vec<usize>,
}

/// Adds to `out` a text for a value, which leaves out its place in the source.
fn spell(value: &Value, out: &mut String) {
    value.walk(&mut |part| {
        *out += &match &part.kind {
            ValueKind::Any => "_".into(),
            ValueKind::Variable(name) | ValueKind::Shared(name, _) => name.clone(),
            ValueKind::Compound(functor, parts) => format!("{functor:?}/{}", parts.len()),
            ValueKind::Literal(literal) => literal.to_string(),
            ValueKind::Either(names) => listed(names.iter().map(|name| &name.text), "|"),
            ValueKind::Record(name, features) => {
                let names = name.iter().chain(features.iter().map(|feature| &feature.name));
                listed(names.map(|name| &name.text), ":")
            }
        };
        out.push(' ');
    });
}

/// Puts the daughters of `row`, with their marks, in the order of their old `places`.
pub(super) fn rearrange(rule: &mut Rule, row: &FreeRow, places: &[usize]) {
    let start = row.daughters.start;
    let old_daughters = rule.daughters[row.daughters.clone()].to_vec();
    let marks = row.marks_by_daughter(rule);
    // The marks that open and close the row stay where they are.
    let mut layout = rule.layout[..row.marks.start + 1].to_vec();
    for (new, &old) in places.iter().enumerate() {
        rule.daughters[start + new] = old_daughters[old].clone();
        if new > 0 {
            layout.push((start + new, Layout::Mark(Mark::NextFree)));
        }
        for &(side, mark) in &marks[old] {
            layout.push((start + new + side, mark));
        }
    }
    layout.extend_from_slice(&rule.layout[row.marks.end - 1..]);
    rule.layout = layout;

    let moved = |position: usize| match places.iter().position(|&old| start + old == position) {
        Some(new) => start + new,
        None => position,
    };
    rule.term_head = rule.term_head.map(moved);
    if let Meaning::Pattern(pattern) = &mut rule.meaning {
        *pattern =
            pattern.substitute(&mut |&position, loc| Pattern::variable(moved(position), loc));
    }
}

/// Notes that the `earlier` daughters come `before` each of the `later`. None comes before itself.
fn put_before(before: &mut [u32], earlier: u32, later: u32) {
    for (place, own) in before.iter_mut().enumerate() {
        if has(later, place) {
            *own |= earlier & !only(place);
        }
    }
}

/// The topological order that takes the first daughter that it can at each step. It makes `before`
/// transitive. If there is no such order, the error has the daughters that hold others up.
fn sort(before: &mut [u32]) -> Result<Vec<usize>, Vec<usize>> {
    let count = before.len();
    let mut places: Vec<usize> = Vec::new();
    let mut placed = 0;
    while let Some(next) = (0..count).find(|&at| !has(placed, at) && before[at] & !placed == 0) {
        let direct = before[next];
        for &earlier in &places {
            if has(direct, earlier) {
                before[next] |= before[earlier];
            }
        }
        places.push(next);
        placed |= only(next);
    }
    if places.len() == count {
        return Ok(places);
    }
    let mut stuck = Vec::new();
    for place in 0..count {
        if !has(placed, place) && before.iter().any(|&set| has(set, place)) {
            stuck.push(place);
        }
    }
    Err(stuck)
}

/// A set of old places, in terms of the new ones.
fn renumber(set: u32, places: &[usize]) -> u32 {
    let mut renumbered = 0;
    for (new, &old) in places.iter().enumerate() {
        if has(set, old) {
            renumbered |= only(new);
        }
    }
    renumbered
}

/// Whether the meaning of a rule makes no use of the daughter at `position`.
fn is_ignored(rule: &Rule, position: usize) -> bool {
    let variables = rule.pattern().map(Pattern::variables).unwrap_or_default();
    variables.iter().all(|&(&used, _)| used != position)
        && value_of(&rule.daughters[position].features, MEANING).is_none()
}

impl Checker<'_> {
    /// Shows `visit` a daughter, or if it is a group or a repetition, each that it is made of.
    pub(super) fn each_part(
        &self,
        daughter: &Daughter,
        by_mother: &[Vec<RuleId>],
        visit: &mut dyn FnMut(&Daughter),
    ) {
        let Symbol::Category(category) = daughter.symbol else { return visit(daughter) };
        if matches!(self.role(category), Role::Named | Role::Word) {
            return visit(daughter);
        }
        for id in &by_mother[category.index()] {
            for inner in &self.grammar.rules[id.index()].daughters {
                // A list is a daughter of its own rule.
                if inner.symbol != daughter.symbol {
                    self.each_part(inner, by_mother, visit);
                }
            }
        }
    }

    fn role_of(&self, daughter: &Daughter) -> Option<Role> {
        Some(self.role(daughter.symbol.category()?))
    }

    /// A text that two daughters share if they read the same, when both are there.
    pub(super) fn reading(&self, daughter: &Daughter, by_mother: &[Vec<RuleId>]) -> String {
        let mut text = self.grammar.show(daughter.symbol);
        if self.role_of(daughter) == Some(Role::Optional) {
            // This drops the `?`.
            text.pop();
        }
        self.each_part(daughter, by_mother, &mut |part| {
            let mut features = Vec::new();
            for feature in &part.features {
                if feature.name.text != MEANING || feature.value.as_variable().is_none() {
                    features.push(feature);
                }
            }
            features.merge_sort_by_key(|feature| &feature.name.text);
            for feature in &features {
                text += &format!(" {}: ", feature.name.text);
                spell(&feature.value, &mut text);
            }
            for gap in &part.gaps {
                spell(gap, &mut text);
            }
            text.push(',');
        });
        text
    }

    /// For each of `daughters`, the set of those that are declared to come before it.
    fn constrain(
        &self,
        daughters: &[Daughter],
        precedence: &Precedence,
        by_mother: &[Vec<RuleId>],
    ) -> Vec<u32> {
        // For each class, the set of its daughters.
        let mut members = vec![0; precedence.classes.len()];
        let mut every = 0;
        for (place, daughter) in daughters.iter().enumerate() {
            every |= only(place);
            self.each_part(daughter, by_mother, &mut |part| {
                for (index, ordered) in precedence.classes.iter().enumerate() {
                    if is_member(part, &ordered.class) == Some(true) {
                        members[index] |= only(place);
                    }
                }
            });
        }
        let mut before = vec![0; daughters.len()];
        let mut first = 0;
        let mut last = 0;
        for (class, later) in precedence.later.iter().enumerate() {
            for &other in &later.members() {
                put_before(&mut before, members[class], members[other]);
            }
            if precedence.is_first(class) {
                first |= members[class];
            }
            if precedence.is_last(class) {
                last |= members[class];
            }
        }
        // `_` is the daughters that are not at the same end themselves.
        put_before(&mut before, first, every & !first);
        put_before(&mut before, every & !last, last);
        before
    }

    /// Sorts a row, given the [`reading`](Self::reading) of each daughter. If no order suits its
    /// constraints, the error has the places of the daughters that are in a cycle.
    pub(super) fn order_row(
        &self,
        rule: &Rule,
        row: &FreeRow,
        readings: &[String],
        precedence: &Precedence,
        by_mother: &[Vec<RuleId>],
    ) -> Result<Sorted, Vec<usize>> {
        let daughters = &rule.daughters[row.daughters.clone()];
        let mut optional = 0;
        let mut scattered = 0;
        // The optional daughters whose presence the meaning does not record.
        let mut idle = 0;
        for (place, daughter) in daughters.iter().enumerate() {
            if matches!(self.role_of(daughter), Some(Role::Optional | Role::Star)) {
                optional |= only(place);
                if is_ignored(rule, row.daughters.start + place) {
                    idle |= only(place);
                }
            }
            if daughter.is_scattered {
                scattered |= only(place);
            }
        }

        // Daughters that read the same keep their order. Of two idle ones, the later is there only
        // if the earlier is, or one word would have two trees with the same meaning.
        let mut before = self.constrain(daughters, precedence, by_mother);
        let mut needs = vec![0; daughters.len()];
        for later in 0..daughters.len() {
            for earlier in 0..later {
                if readings[earlier] == readings[later] {
                    before[later] |= only(earlier);
                    if has(idle, earlier) && has(idle, later) {
                        needs[later] |= only(earlier);
                    }
                }
            }
        }

        let places = sort(&mut before)?;
        let mut order = Order {
            optional: renumber(optional, &places),
            scattered: renumber(scattered, &places),
            before: Vec::new(),
            needs: Vec::new(),
        };
        for &old in &places {
            order.before.push(renumber(before[old], &places));
            order.needs.push(renumber(needs[old], &places));
        }
        Ok(Sorted { order, places })
    }
}
