//! Which daughters are fillers: the phrases that the gaps of their sisters stand for.
//!
//! The notation does not name a filler. It is the sister that gives a gap its meaning, as `x:np`
//! does in `x:np "," s/(x:np)`. Where the gap has no meaning, it is a sister of the gap's category.

use super::variant::Kinds;
use ambigram_model::grammar::{
    Daughter, Functor, Grammar, MEANING, Role, Rule, RuleId, Shortest, Symbol, Value, ValueKind,
    value_of,
};
use ambigram_model::sets::{self, BitSet, empty_lists};

pub(super) struct Fillers<'g> {
    grammar: &'g Grammar,
    by_mother: &'g [Vec<RuleId>],
    shortest: Shortest,
    /// For each kind of gap, its category and those that can [stand for](Self::stands_for) that.
    alike: Vec<BitSet>,
}

/// The variables in a value, and the constant that it is.
fn names(value: &Value) -> Vec<&str> {
    match &value.kind {
        ValueKind::Compound(Functor::Named(name), parts) if parts.is_empty() => vec![name],
        _ => variables(value),
    }
}

fn variables(value: &Value) -> Vec<&str> {
    let mut names = Vec::new();
    value.walk(&mut |part| {
        if let Some(name) = part.as_variable() {
            names.push(name);
        }
    });
    names
}

fn mentions(daughter: &Daughter, wanted: &[&str]) -> bool {
    let is_wanted = |name: &&str| wanted.contains(name);
    daughter.features.iter().any(|feature| variables(&feature.value).iter().any(is_wanted))
}

impl<'g> Fillers<'g> {
    pub fn new(grammar: &'g Grammar, by_mother: &'g [Vec<RuleId>]) -> Self {
        let shortest = Shortest::new(grammar);
        let mut fillers = Self { grammar, by_mother, shortest, alike: Vec::new() };
        let mut mothers = empty_lists(grammar.categories.len());
        for rule in &grammar.rules {
            for (position, daughter) in rule.daughters.iter().enumerate() {
                if let Some(category) = daughter.symbol.category()
                    && fillers.stands_for(rule, position)
                {
                    mothers[category.index()].push(rule.mother.0);
                }
            }
        }
        for gap in &grammar.gaps {
            let is_own = |&index: &usize| grammar.categories[index].name.text == gap.category.text;
            fillers.alike.push(sets::reachable(&mothers, (0..mothers.len()).filter(is_own)));
        }
        fillers
    }

    /// Whether a rule stands for its daughter at `position`: that is its head, or all that it needs.
    pub fn stands_for(&self, rule: &Rule, position: usize) -> bool {
        rule.term_head == Some(position)
            || (self.shortest.are_nullable(&rule.daughters[..position])
                && self.shortest.are_nullable(&rule.daughters[position + 1..]))
    }

    /// For each daughter of a rule, the kinds of gap that it fills.
    pub fn of_rule(&self, rule: &'g Rule) -> Vec<Kinds> {
        let mut kinds = vec![Kinds::NONE; rule.daughters.len()];
        for (position, slash) in self.slashes(rule) {
            if let Some((filler, kind)) = self.find(rule, position, slash) {
                kinds[filler].insert(kind);
            }
        }
        kinds
    }

    /// What stands after each `/` in a rule, with the position of its daughter. A group or a
    /// repetition has those of its own rules that find no filler there.
    fn slashes(&self, rule: &'g Rule) -> Vec<(usize, &'g Value)> {
        let mut slashes = Vec::new();
        for (position, daughter) in rule.daughters.iter().enumerate() {
            for slash in &daughter.gaps {
                slashes.push((position, slash));
            }
            let Symbol::Category(helper) = daughter.symbol else { continue };
            if helper == rule.mother || self.grammar.category(helper).role == Role::Named {
                continue;
            }
            for &id in &self.by_mother[helper.index()] {
                let inner = self.grammar.rule(id);
                for (holder, slash) in self.slashes(inner) {
                    if self.find(inner, holder, slash).is_none() {
                        slashes.push((position, slash));
                    }
                }
            }
        }
        slashes
    }

    /// The position of the filler for a `slash` of the daughter at `holder`, and the kind of its gap.
    fn find(&self, rule: &Rule, holder: usize, slash: &Value) -> Option<(usize, usize)> {
        let kind = self.grammar.gaps.iter().position(|gap| !gap.is_head && gap.is(slash))?;
        let ValueKind::Record(_, features) = &slash.kind else { return None };
        // Of several, the filler is the one at the edge of the phrase.
        let farthest = |is_wanted: &dyn Fn(&Daughter) -> bool| {
            let mut farthest = None;
            let mut distance = 1;
            for (position, sister) in rule.daughters.iter().enumerate() {
                if position.abs_diff(holder) >= distance && is_wanted(sister) {
                    farthest = Some(position);
                    distance = position.abs_diff(holder);
                }
            }
            farthest
        };
        let meaning = value_of(features, MEANING).map(names).unwrap_or_default();
        let filler = if meaning.is_empty() {
            let is_alike = |sister: &Daughter| {
                sister.symbol.category().is_some_and(|id| self.alike[kind].contains(id.index()))
            };
            let shared = variables(slash);
            farthest(&|sister| is_alike(sister) && mentions(sister, &shared))
                .or_else(|| farthest(&is_alike))
        } else {
            let means_it = |sister: &Daughter| {
                let own = value_of(&sister.features, MEANING).map(names).unwrap_or_default();
                own.iter().any(|name| meaning.contains(name))
            };
            farthest(&means_it).or_else(|| farthest(&|sister| mentions(sister, &meaning)))
        };
        Some((filler?, kind))
    }
}
