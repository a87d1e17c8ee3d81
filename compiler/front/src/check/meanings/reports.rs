//! The errors and warnings about meanings that are missing or that nothing uses.

use super::implicit::Meaningful;
use crate::check::checker::Checker;
use ambigram_model::grammar::{CategoryId, Daughter, Role, Rule, Symbol};
use ambigram_model::sets::BitSet;

impl Checker<'_> {
    /// Reports a rule that has no meaning, in a category that must have one.
    pub(super) fn report_meaningless(&mut self, index: usize, meaningful: &Meaningful) {
        if self.is_tainted(index) {
            return;
        }
        let rule = &self.grammar.rules[index];
        let category = self.grammar.category(rule.mother);
        let has = match category.ty {
            Some(ty) if self.untyped.is_none() => {
                format!("means `{}`", self.context.types.text(ty))
            }
            _ => "has one in its other rules".into(),
        };
        let message = format!("this rule has no meaning, but `{}` {has}", category.name.text);
        let mut loc = rule.loc;
        let help = match (self.rules[index].head, self.sources(index, meaningful).len()) {
            (Some(head), _) => {
                loc = rule.daughters[head].loc;
                let shown = self.grammar.show(rule.daughters[head].symbol);
                format!("its head `{shown}` has none; write `<=> pattern` instead")
            }
            (None, 0) => "add `<=> pattern`".into(),
            (None, count) => format!(
                "{count} of its daughters have one: mark the head with `^`, or add `<=> pattern`"
            ),
        };
        self.error(loc, message).help(help);
        self.rules[index].faulty = true;
    }

    /// Reports variables that name nothing, or that no meaning uses.
    pub(super) fn check_variables(&mut self, meaningful: &Meaningful) {
        for index in 0..self.rules.len() {
            let rule = &self.grammar.rules[index];
            if rule.daughters.iter().all(|daughter| daughter.name.is_none())
                || self.is_tainted(index)
            {
                continue;
            }
            let mut is_used = vec![false; rule.daughters.len()];
            if let Some(pattern) = rule.pattern() {
                for &(&position, _) in &pattern.variables() {
                    is_used[position] = true;
                }
            }
            for (position, daughter) in rule.daughters.clone().iter().enumerate() {
                let Some(name) = &daughter.name else { continue };
                if !is_used[position] {
                    self.unused(name);
                } else if !self.has_meaning(daughter.symbol, &meaningful.categories) {
                    self.report_empty_variable(daughter, meaningful);
                    self.rules[index].faulty = true;
                }
            }
        }
    }

    fn report_empty_variable(&mut self, daughter: &Daughter, meaningful: &Meaningful) {
        let shown = self.grammar.show(daughter.symbol);
        let help = match daughter.symbol {
            Symbol::Token(_) if shown.starts_with('"') => {
                format!("give it one in a group, as in `({shown} <=> pattern)`")
            }
            Symbol::Token(_) => format!("give it a type, as in `token {shown}: String = …`"),
            Symbol::Category(category) => match meaningful.blockers[category.index()] {
                Some(blocker) => {
                    let rule = self.grammar.show_rule(&self.grammar.rules[blocker.index()]);
                    format!("give it a type, and `{rule}` a pattern")
                }
                None => "give its rules meanings with `<=> pattern`".into(),
            },
        };
        self.error(daughter.loc, format!("`{shown}` has no meaning for this variable to name"))
            .help(help);
    }

    /// Warns where `parse` gives `()` only because a rule has several meanings to choose from. It
    /// searches down from the public categories, through those that are not `meaningful`.
    pub(in crate::check) fn warn_of_lost_meanings(&mut self, meaningful: &BitSet) {
        if self.has_errors() || self.grammar.has_facts() {
            return;
        }
        let by_mother = self.grammar.rules_by_mother();
        let mut seen = BitSet::new(self.grammar.categories.len());
        let mut open = Vec::new();
        for entry in &self.grammar.entries {
            open.push(entry.category);
        }
        'search: while let Some(category) = open.pop() {
            let index = category.index();
            if meaningful.contains(index)
                || self.categories[index].typed_at.is_some()
                || !seen.insert(index)
            {
                continue;
            }
            let mut below = Vec::new();
            for id in &by_mother[index] {
                let rule = &self.grammar.rules[id.index()];
                let count = self.count_unnamed_meanings(rule, meaningful);
                if count > 1 && self.role(category) == Role::Named && !self.is_nltk(rule.loc) {
                    let name = &self.grammar.category(category).name.text;
                    let message = format!(
                        "`{name}` means `()`, since {count} daughters of this rule have a meaning"
                    );
                    self.context.diagnostics.warning(rule.loc, message).help(format!(
                        "put them in `( … )` for a tuple, mark one with `^`, or add `<=> pattern`; \
                         if `()` is meant, write `{name}: ()`"
                    ));
                    continue 'search;
                }
                // A rule with one category in it would have passed that one's meaning up.
                if count == 0
                    && let Some(only) = only_category(rule)
                {
                    below.push(only);
                }
            }
            open.append(&mut below);
        }
    }

    fn count_unnamed_meanings(&self, rule: &Rule, meaningful: &BitSet) -> usize {
        let mut count = 0;
        for daughter in &rule.daughters {
            count += usize::from(
                daughter.name.is_none() && self.has_meaning(daughter.symbol, meaningful),
            );
        }
        count
    }
}

/// The category among the daughters of a rule, if there is just one.
fn only_category(rule: &Rule) -> Option<CategoryId> {
    let mut only = None;
    for daughter in &rule.daughters {
        match daughter.symbol {
            Symbol::Category(_) if only.is_some() => return None,
            Symbol::Category(category) => only = Some(category),
            Symbol::Token(_) => {}
        }
    }
    only
}
