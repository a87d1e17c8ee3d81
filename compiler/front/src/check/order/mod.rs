//! Applying the `order` declarations to each row of free daughters, and putting it in the first
//! order that they permit.
//!
//! Constraints are transitive, whether or not a rule has the daughter between. Daughters that read
//! the same keep their written order, so that no text has two trees which only swap them.
//!
//! `rows` goes through the rules. Where a constraint names a feature that a daughter gets from its
//! words, `narrowing` first writes the rule out for the values that `domains` finds.

mod domains;
mod narrowing;
mod rows;

use super::classes::Class;
use crate::check::checker::Checker;
use crate::read::syntax::Arrangement;
use ambigram_format::order::Order;
use ambigram_format::script::Mark;
use ambigram_model::diagnostic::listed;
use ambigram_model::grammar::{
    Daughter, FreeRow, Layout, MEANING, Meaning, Pattern, PatternKind, Role, Rule, RuleId, Shape,
    Value, ValueKind,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use ambigram_model::sets::{self, BitSet};
use ambigram_model::source::Loc;
use narrowing::is_member;

/// What all the `order` declarations say together.
#[derive(Default)]
struct Precedence {
    /// Each class, where it was first named, and whether any free daughter is of it.
    classes: Vec<(Class, Loc, bool)>,
    /// For each class, all that come after it.
    later: Vec<BitSet>,
    /// The classes that come before `_`, and those that come after.
    first: Vec<usize>,
    last: Vec<usize>,
}

impl Precedence {
    fn are_ordered(&self, class: usize, other: usize) -> bool {
        self.later[class].contains(other) || self.later[other].contains(class)
    }

    /// Whether a class comes before `_`.
    fn is_first(&self, class: usize) -> bool {
        self.first.iter().any(|&end| class == end || self.later[class].contains(end))
    }

    /// Whether a class comes after `_`.
    fn is_last(&self, class: usize) -> bool {
        self.last.iter().any(|&end| class == end || self.later[end].contains(class))
    }
}

/// A value without its place in the source.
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
fn rearrange(rule: &mut Rule, row: &FreeRow, places: &[usize]) {
    let start = row.daughters.start;
    let moved = |position: usize| {
        places
            .iter()
            .position(|&place| start + place == position)
            .map_or(position, |new| start + new)
    };
    let daughters = places.iter().map(|&place| rule.daughters[start + place].clone()).collect_vec();
    rule.daughters.splice(row.daughters.clone(), daughters);
    let (marks, mut layout) = (row.marks_by_daughter(rule), Vec::new());
    for (new, &place) in places.iter().enumerate() {
        layout.extend((new > 0).then_some((start + new, Layout::Mark(Mark::NextFree))));
        layout.extend(marks[place].iter().map(|&(side, mark)| (start + new + side, mark)));
    }
    rule.layout.splice(row.marks.start + 1..row.marks.end - 1, layout);
    rule.term_head = rule.term_head.map(moved);
    if let Meaning::Pattern(pattern) = &mut rule.meaning {
        *pattern =
            pattern.substitute(&mut |&position, loc| Pattern::variable(moved(position), loc));
    }
}

impl Checker<'_> {
    fn precedence(&mut self, declared: &[Arrangement]) -> Precedence {
        let (mut all, mut edges) = (Precedence::default(), Vec::<Vec<u32>>::new());
        for item in declared {
            let Arrangement::Order(steps) = item else { continue };
            // `None` stands for `_`.
            let (mut earlier, mut named) = (Vec::<Option<usize>>::new(), Vec::new());
            for step in steps {
                let mut own = Vec::new();
                for written in step {
                    let Some(class) = self.class(written) else {
                        own.extend(written.mention.is_none().then_some(None));
                        continue;
                    };
                    own.push(Some(
                        all.classes.iter().position(|known| known.0 == class).unwrap_or_else(
                            || {
                                all.classes.push((class, written.loc, false));
                                edges.push(Vec::new());
                                edges.len() - 1
                            },
                        ),
                    ));
                }
                for &class in own.iter().flatten() {
                    named.iter().for_each(|&before: &usize| edges[before].push(class as u32));
                    all.last.extend(earlier.contains(&None).then_some(class));
                }
                all.first.extend(named.iter().filter(|_| own.contains(&None)));
                named.extend(own.iter().flatten());
                earlier.append(&mut own);
            }
        }
        let components = sets::components(&edges);
        for members in &components.members {
            if components.is_cyclic(&edges, members[0] as usize) {
                let classes =
                    members.iter().map(|&member| &all.classes[member as usize]).collect_vec();
                let mut names = classes
                    .iter()
                    .map(|class| format!("`{}`", self.show_class(&class.0)))
                    .collect_vec();
                names.merge_sort();
                let loc = classes.iter().map(|class| class.1).max().unwrap_or_default();
                let verdict = if names.len() == 1 { "before itself" } else { "before one another" };
                self.context
                    .diagnostics
                    .error(
                        loc,
                        format!(
                            "the constraints on order are cyclic: they put {} {verdict}",
                            listed(names, "and")
                        ),
                    )
                    .help("remove one of them");
                members.iter().for_each(|&member| edges[member as usize].clear());
            }
        }
        all.later = vec![BitSet::new(edges.len()); edges.len()];
        for (later, edges) in all.later.iter_mut().zip(&edges) {
            edges.iter().for_each(|&class| _ = later.insert(class as usize));
        }
        sets::close(&edges, &mut all.later);
        all
    }

    /// Shows `visit` a daughter, or if it is a group or a repetition, each that it is made of.
    fn each_part(
        &self,
        daughter: &Daughter,
        by_mother: &[Vec<RuleId>],
        visit: &mut dyn FnMut(&Daughter),
    ) {
        match daughter
            .symbol
            .category()
            .filter(|&id| !matches!(self.grammar.category(id).role, Role::Named | Role::Word))
        {
            None => visit(daughter),
            Some(helper) => {
                let rules =
                    by_mother[helper.index()].iter().map(|id| &self.grammar.rules[id.index()]);
                for inner in rules.flat_map(|rule| &rule.daughters) {
                    if inner.symbol != daughter.symbol {
                        self.each_part(inner, by_mother, visit);
                    }
                }
            }
        }
    }

    fn role_of(&self, daughter: &Daughter) -> Option<Role> {
        daughter.symbol.category().map(|category| self.grammar.category(category).role)
    }

    /// A text that two daughters share if they read the same, when both are there.
    fn reading(&self, daughter: &Daughter, by_mother: &[Vec<RuleId>]) -> String {
        let mut text = self.grammar.show(daughter.symbol);
        text.truncate(text.len() - usize::from(self.role_of(daughter) == Some(Role::Optional)));
        self.each_part(daughter, by_mother, &mut |part| {
            let mut features = part.features.iter().collect_vec();
            features.retain(|own| own.name.text != MEANING || own.value.as_variable().is_none());
            features.merge_sort_by_key(|feature| &feature.name.text);
            for feature in features {
                text += &format!(" {}: ", feature.name.text);
                spell(&feature.value, &mut text);
            }
            part.gaps.iter().for_each(|gap| spell(gap, &mut text));
            text.push(',');
        });
        text
    }

    /// For each of `daughters`, the set of those that are declared to come before it.
    fn constrain(
        &self,
        daughters: &[Daughter],
        all: &Precedence,
        by_mother: &[Vec<RuleId>],
    ) -> Vec<u32> {
        let mut members = vec![0_u32; all.classes.len()];
        for (index, daughter) in daughters.iter().enumerate() {
            self.each_part(daughter, by_mother, &mut |part| {
                for ((class, ..), members) in all.classes.iter().zip(&mut members) {
                    *members |= u32::from(is_member(part, class) == Some(true)) << index;
                }
            });
        }
        let mut before = vec![0; daughters.len()];
        let put = |before: &mut [u32], earlier: u32, later: u32| {
            for (index, own) in before.iter_mut().enumerate().filter(|own| later >> own.0 & 1 != 0)
            {
                *own |= earlier & !(1 << index);
            }
        };
        for (class, later) in all.later.iter().enumerate() {
            later
                .members()
                .into_iter()
                .for_each(|later| put(&mut before, members[class], members[later]));
        }
        // `_` is the daughters that are not at the same end themselves.
        let every = ((1_u64 << daughters.len()) - 1) as u32;
        let at_end = |is_there: &dyn Fn(usize) -> bool| {
            (0..members.len())
                .filter(|&class| is_there(class))
                .fold(0, |set, class| set | members[class])
        };
        let first = at_end(&|class| all.is_first(class));
        let last = at_end(&|class| all.is_last(class));
        put(&mut before, first, every & !first);
        put(&mut before, every & !last, last);
        before
    }

    /// The constraints on a row and the first order that they permit. If there is none, the error has
    /// the daughters that are in a cycle. `readings` has the [`reading`](Self::reading) of each.
    fn order_row(
        &self,
        rule: &Rule,
        row: &FreeRow,
        readings: &[String],
        all: &Precedence,
        by_mother: &[Vec<RuleId>],
    ) -> Result<(Order, Vec<usize>), Vec<usize>> {
        let daughters = &rule.daughters[row.daughters.clone()];
        let count = daughters.len();
        let mut before = self.constrain(daughters, all, by_mother);
        let is_optional =
            |at: usize| matches!(self.role_of(&daughters[at]), Some(Role::Optional | Role::Star));
        let variables = rule.pattern().map(Pattern::variables).unwrap_or_default();
        let is_idle = |at: usize| {
            is_optional(at)
                && variables.iter().all(|variable| *variable.0 != row.daughters.start + at)
                && daughters[at].features.iter().all(|feature| feature.name.text != MEANING)
        };
        let mut needs = vec![0_u32; count];
        for (later, earlier) in
            (0..count).flat_map(|later| (0..later).map(move |earlier| (later, earlier)))
        {
            if readings[earlier] == readings[later] {
                before[later] |= 1 << earlier;
                needs[later] |= u32::from(is_idle(earlier) && is_idle(later)) << earlier;
            }
        }
        let (mut places, mut placed) = (Vec::new(), 0_u32);
        while let Some(next) =
            (0..count).find(|&at| placed >> at & 1 == 0 && before[at] & !placed == 0)
        {
            before[next] = places
                .iter()
                .filter(|&&at| before[next] >> at & 1 != 0)
                .fold(before[next], |set, &at: &usize| set | before[at]);
            places.push(next);
            placed |= 1 << next;
        }
        if places.len() < count {
            let is_stuck =
                |&at: &usize| placed >> at & 1 == 0 && before.iter().any(|set| set >> at & 1 != 0);
            return Err((0..count).filter(is_stuck).collect_vec());
        }
        let renumber = |set: u32| (0..count).fold(0, |new, at| new | (set >> places[at] & 1) << at);
        let sets = |sets: &[u32]| places.iter().map(|&place| renumber(sets[place])).collect_vec();
        let set_of = |is_in: &dyn Fn(usize) -> bool| {
            renumber((0..count).fold(0, |set, at| set | u32::from(is_in(at)) << at))
        };
        let optional = set_of(&is_optional);
        let scattered = set_of(&|at| daughters[at].is_scattered);
        Ok((Order { optional, scattered, before: sets(&before), needs: sets(&needs) }, places))
    }

    /// Reports each `@start` and `@end` that stands between two free daughters.
    fn refuse_inner_places(&mut self, index: usize, row: &FreeRow) {
        let (inside, diagnostics) =
            (row.daughters.start + 1..row.daughters.end, &mut self.context.diagnostics);
        let Some(pattern) = self.grammar.rules[index].pattern() else { return };
        pattern.walk(&mut |part| {
            if let PatternKind::Node(Shape::Place(_, daughters), _) = &part.kind
                && (inside.contains(&daughters.start) || inside.contains(&daughters.end))
            {
                let error =
                    diagnostics.error(part.loc, "there is no fixed place between free daughters");
                error.help("put it before or after them all, or in a daughter's own rule");
            }
        });
    }
}
