//! Categories that have no rules, or that derive nothing.
//!
//! The general engines can run such a grammar, so an ambiguous one gets a warning. A deterministic
//! one gets an error, and is mended so that its conflicts can still be looked for.

use super::checker::Checker;
use ambigram_model::diagnostic::{Severity, listed};
use ambigram_model::grammar::{CategoryId, Daughter, Role, Rule, Shortest};
use ambigram_model::sets::{self, MergeSort};
use ambigram_model::source::Loc;

impl Checker<'_> {
    pub(super) fn check_derivations(&mut self) {
        if self.grammar.entries.is_empty() && self.maybe_defined.is_empty() {
            self.report_no_entry();
        } else if !self.has_errors() && !self.context.has_left_out {
            self.warn_of_unused();
        }
        self.check_defined();
        let shortest = self.check_productive();
        self.check_empty_trees(&shortest);
        // Features may end what would be a cycle without them.
        if !self.grammar.has_features {
            self.check_cycles(&shortest);
        }
    }

    /// How grave it is for a category to derive nothing, or to derive itself.
    pub(super) fn derivation_severity(&self) -> Severity {
        if self.grammar.is_ambiguous { Severity::Warning } else { Severity::Error }
    }

    fn report_no_entry(&mut self) {
        let (loc, example) = match (self.grammar.categories.first(), &self.grammar.module) {
            (Some(first), _) => (first.name.loc, first.name.text.as_str()),
            (None, Some(module)) => (module.name.loc, "name"),
            (None, None) => (Loc::default(), "name"),
        };
        let help = format!("write `pub {example} = …` for each category to parse or generate");
        self.error(loc, "the grammar has no `pub` category").help(help);
    }

    /// Reports the categories that have no rules, and marks them as faulty.
    fn check_defined(&mut self) {
        let categories = &self.grammar.categories;
        let mut is_defined = Vec::new();
        for draft in &self.categories {
            is_defined.push(draft.faulty);
        }
        for rule in &self.grammar.rules {
            is_defined[rule.mother.index()] = true;
        }
        let mut defined = Vec::new();
        for (index, category) in categories.iter().enumerate() {
            if is_defined[index] {
                defined.push(category.name.text.as_str());
            }
        }
        for (index, category) in categories.iter().enumerate() {
            let name = &category.name;
            self.categories[index].faulty |= !is_defined[index];
            if is_defined[index] || self.maybe_defined.contains(&name.text) {
                continue;
            }
            let (severity, message) = if self.is_public(CategoryId::new(index)) {
                (Severity::Error, format!("`{}` has no rules", name.text))
            } else {
                (Severity::Warning, format!("`{}` is used but never defined", name.text))
            };
            let diagnostic = self.context.diagnostics.add(severity, name.loc, message);
            diagnostic.suggest_among(&name.text, &defined);
        }
    }

    /// Reports the categories that derive nothing through no fault of another. Mending those may
    /// uncover more, so it goes on until there are none.
    fn check_productive(&mut self) -> Shortest {
        loop {
            let shortest = Shortest::new(&self.grammar);
            let is_unproductive = |category| shortest.rule(category).is_none();
            let count = self.grammar.categories.len();
            if !(0..count).any(|index| is_unproductive(CategoryId::new(index))) {
                return shortest;
            }
            let needs = self.uses_among(&is_unproductive);
            let components = sets::components(&needs);
            for members in &components.members {
                let own = components.of[members[0] as usize];
                let mut needs_others = false;
                for &member in members {
                    for &needed in &needs[member as usize] {
                        needs_others |= components.of[needed as usize] != own;
                    }
                }
                if !needs_others && is_unproductive(CategoryId(members[0])) {
                    self.report_unproductive(members);
                }
            }
            if self.grammar.is_ambiguous {
                return shortest;
            }
        }
    }

    /// Reports categories that all need one another, and gives one of them a rule if that is an error.
    fn report_unproductive(&mut self, members: &[u32]) {
        let mut sorted = members.to_vec();
        sorted.merge_sort();
        let mut first_named = None;
        let mut shown = Vec::new();
        let mut is_explained = false;
        for &member in &sorted {
            let category = CategoryId(member);
            if self.role(category) == Role::Named {
                first_named = first_named.or(Some(category));
                shown.push(format!("`{}`", self.grammar.category(category).name.text));
                is_explained |= self.categories[category.index()].faulty;
            }
        }
        let first = first_named.unwrap_or(CategoryId(members[0]));
        let name = self.grammar.category(first).name.clone();
        let loc = name.loc;
        if !is_explained {
            let severity = self.derivation_severity();
            let message = format!("`{}` derives nothing", name.text);
            let diagnostic = self.context.diagnostics.add(severity, loc, message);
            diagnostic.note(format!("each of its rules needs {} again", listed(shown, "or")));
            diagnostic.help("add a rule that ends the recursion");
        }
        if !self.grammar.is_ambiguous {
            let daughter = Daughter::new(self.add_stand_in(name), loc);
            self.grammar.rules.push(Rule::new(first, vec![daughter], loc));
        }
    }
}
