//! The declarations of gaps, and the *slashes* that say which is missing from a daughter, as in `s/np`.

use crate::check::checker::Checker;
use ambigram_model::grammar::{Daughter, Gap, Rule, Symbol, Value, ValueKind};
use ambigram_model::source::Name;

/// How many kinds of gap a grammar may have. A category gets a variant for each set that it can hold.
const MOST_GAPS: usize = 8;

impl Checker<'_> {
    /// Says whether `name` is a category, and reports it if not.
    pub(super) fn is_category(&mut self, name: &Name) -> bool {
        let symbol = self.named(name);
        if symbol.category().is_none() && !self.is_stand_in(symbol) {
            let message = format!("`{}` is a token, and only a category can stand here", name.text);
            self.error(name.loc, message);
        }
        symbol.category().is_some()
    }

    pub(super) fn declare_gap(&mut self, gap: Gap) {
        let Name { text, loc } = &gap.category;
        if self.grammar.gaps.iter().any(|known| known.category.text == *text) {
            self.error(*loc, format!("`{text}` is declared a gap twice"));
        } else if self.grammar.gaps.len() == MOST_GAPS {
            self.error(*loc, format!("a grammar has at most {MOST_GAPS} kinds of gap"));
        } else if self.is_category(&gap.category) {
            self.grammar.gaps.push(gap);
        }
    }

    pub(super) fn check_slashes(&mut self, rule: &Rule) {
        for daughter in &rule.daughters {
            for index in 0..daughter.gaps.len() {
                self.check_slash(rule, daughter, index);
            }
        }
    }

    fn check_slash(&mut self, rule: &Rule, daughter: &Daughter, index: usize) {
        let slash = &daughter.gaps[index];
        let ValueKind::Record(Some(Name { text, loc }), _) = &slash.kind else { return };
        // A name that is no category has been reported.
        let Some(&missing @ Symbol::Category(_)) = self.names.get(text) else { return };
        if daughter.symbol.category().is_none() {
            self.error(daughter.loc, "only a category with a name can have a gap");
            return;
        }
        let Some(gap) = self.grammar.gaps.iter().find(|gap| gap.is(slash)) else {
            self.error(*loc, format!("`{text}` is not declared as a gap"))
                .help(format!("add `gap {text};`"));
            return;
        };
        let is_antecedent = |other: &Daughter| other.gaps.is_empty() && other.symbol == missing;
        if has_slash(&daughter.gaps[..index], gap) {
            self.error(*loc, format!("a phrase has at most one `{text}` missing"));
        } else if gap.is_head && !rule.daughters.iter().any(is_antecedent) {
            self.error(
                *loc,
                format!("nothing fills this gap: a moved `{text}` needs its antecedent"),
            )
            .help(format!("give the rule a `{text}` daughter"));
        }
    }

    /// Reports the gaps that none of `rules` has a slash for.
    pub(super) fn check_gaps_filled(&mut self, rules: &[Rule]) {
        // The slash may be in an item with a syntax error.
        if !self.maybe_defined.is_empty() {
            return;
        }
        for gap in &self.grammar.gaps {
            let fills = |rule: &Rule| rule.daughters.iter().any(|own| has_slash(&own.gaps, gap));
            if !rules.iter().any(fills) {
                let Name { text, loc } = &gap.category;
                let error =
                    self.context.diagnostics.error(*loc, format!("nothing fills the gap `{text}`"));
                error.help(format!(
                    "license it in a rule that has its filler, as in `x:{text} ^s/(x:{text}[])`"
                ));
            }
        }
    }
}

fn has_slash(slashes: &[Value], gap: &Gap) -> bool {
    slashes.iter().any(|slash| gap.is(slash))
}
