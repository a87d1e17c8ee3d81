//! Writing groups, `?`, `*` and `#[inline]` categories out in the rules that use them.
//!
//! A helper with an empty rule makes an LR parser decide too early, and hides operators from
//! precedence. A rule is written out in at most [`MOST_FORMS`] forms; helpers past that stay.

use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    CategoryId, Grammar, Meaning, Pattern, Role, Rule, RuleId, Shape, StartRestriction, Symbol,
};
use ambigram_model::sets::{BitSet, empty_lists};
use ambigram_model::source::Loc;

/// A *form* is a rule with some of its helpers written out, each by one of the helper's rules.
const MOST_FORMS: usize = 64;

/// A group whose type is not known cannot stay a category, and nor may one that is marked
/// `#[inline]`, so they are written out up to here.
const MOST_FORCED_FORMS: usize = 4096;

struct Inliner<'g> {
    grammar: &'g Grammar,
    by_mother: Vec<Vec<RuleId>>,
    /// The forms of each helper's rules, and the helpers for which those are known yet.
    forms: Vec<Vec<Rule>>,
    known: BitSet,
    diagnostics: &'g mut Diagnostics,
}

pub(super) fn inline(grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let mut inliner = Inliner {
        grammar,
        by_mother: grammar.rules_by_mother(),
        forms: empty_lists(grammar.categories.len()),
        known: BitSet::new(grammar.categories.len()),
        diagnostics,
    };
    let mut rules = Vec::new();
    for rule in &grammar.rules {
        rules.append(&mut inliner.forms_of_rule(rule));
    }
    grammar.rules = rules;
}

impl Inliner<'_> {
    fn forms_of_helper(&mut self, helper: CategoryId) -> Vec<Rule> {
        if self.known.insert(helper.index()) {
            let mut forms = Vec::new();
            for &id in &self.by_mother[helper.index()].clone() {
                forms.append(&mut self.forms_of_rule(self.grammar.rule(id)));
            }
            self.forms[helper.index()] = forms;
        }
        self.forms[helper.index()].clone()
    }

    fn forms_of_rule(&mut self, rule: &Rule) -> Vec<Rule> {
        let mut forms = vec![rule.clone()];
        for (position, daughter) in rule.daughters.iter().enumerate() {
            let Symbol::Category(helper) = daughter.symbol else { continue };
            // The level of an `#[above]` is for the category as a whole.
            if !self.grammar.category(helper).is_written_out() || daughter.above.is_some() {
                continue;
            }
            let inner_forms = self.forms_of_helper(helper);
            if !self.can_write_out(rule, position, helper, &inner_forms, forms.len()) {
                continue;
            }
            // The forms differ in what comes before this daughter, but not in what comes after.
            let from_end = rule.daughters.len() - position;
            for form in &std::mem::take(&mut forms) {
                for inner in &inner_forms {
                    forms.push(splice(form, form.daughters.len() - from_end, inner));
                }
            }
        }
        forms
    }

    /// Whether the `helper` at `position`, which has the `inner` forms, can be written out in a rule
    /// that has so many `forms` already. It reports a helper that must be, and cannot.
    fn can_write_out(
        &mut self,
        rule: &Rule,
        position: usize,
        helper: CategoryId,
        inner: &[Rule],
        forms: usize,
    ) -> bool {
        let category = self.grammar.category(helper);
        let loc = rule.daughters[position].loc;
        let is_last = position + 1 == rule.daughters.len();
        // A restriction is checked when a rule ends, so its group must end there too.
        if !is_last && inner.iter().any(|form| !form.not_before.is_empty()) {
            return false;
        }
        let lacks_type = category.ty.is_none() && inner.iter().any(|form| form.pattern().is_some());
        if rule.is_free(position) {
            if lacks_type {
                let error =
                    self.diagnostics.error(loc, "the type of this free daughter is not known");
                error.help("make it a category with a name and a type");
            }
            return false;
        }
        let must_run = if category.role == Role::Named { Rule::runs_rust } else { Rule::has_hook };
        if inner.iter().any(must_run) && is_unused(rule, position) {
            return false;
        }
        let count = forms * inner.len();
        if self.grammar.category(rule.mother).role == Role::List {
            // A list keeps its two rules and its item, so only a fixed separator is written out.
            return count <= usize::from(!is_last);
        }
        if !category.is_inline && !lacks_type {
            return count <= MOST_FORMS.max(forms);
        }
        if count > MOST_FORCED_FORMS {
            let message = format!("this rule has more than {MOST_FORCED_FORMS} forms");
            self.diagnostics.error(loc, message).help(match category.role {
                Role::Named => "remove `#[inline]` from this category",
                _ => "make this a category with a name and a type",
            });
        }
        count <= MOST_FORCED_FORMS
    }
}

/// Whether the meaning of the daughter at `position` is not used. Writing it out would then lose the
/// code that builds that meaning, which may refuse a text.
fn is_unused(rule: &Rule, position: usize) -> bool {
    let used = rule.pattern().map(Pattern::variables).unwrap_or_default();
    used.iter().all(|&(&variable, _)| variable != position)
}

/// `outer` with the daughters of `inner` in place of the one at `position`.
fn splice(outer: &Rule, position: usize, inner: &Rule) -> Rule {
    let count = inner.daughters.len();
    let moved = |index: usize| if index > position { index + count - 1 } else { index };
    let mut rule = outer.clone();
    rule.level = outer.level.or(inner.level);
    rule.inlined.extend_from_slice(&inner.inlined);
    rule.inlined.push(inner.loc);
    rule.absorb_weight(inner);

    let mut later = rule.daughters.split_off(position + 1);
    rule.daughters.truncate(position);
    rule.daughters.append(&mut inner.daughters.clone());
    rule.daughters.append(&mut later);
    // A daughter that gives the helper's meaning alone takes over its variable, for messages.
    if let Some(&[(&sole, _)]) = inner.pattern().map(Pattern::variables).as_deref()
        && rule.daughters[position + sole].name.is_none()
    {
        rule.daughters[position + sole].name = outer.daughters[position].name.clone();
    }

    let mut marks_before = 0;
    for (boundary, _) in &mut rule.layout {
        marks_before += usize::from(*boundary <= position);
        *boundary = moved(*boundary);
    }
    for &(boundary, mark) in &inner.layout {
        rule.layout.insert(marks_before, (position + boundary, mark));
        marks_before += 1;
    }

    for StartRestriction { daughters, .. } in &mut rule.not_first {
        *daughters = moved(daughters.start)..moved(daughters.end);
    }
    for &StartRestriction { ref daughters, token } in &inner.not_first {
        let daughters = position + daughters.start..position + daughters.end;
        rule.not_first.push(StartRestriction { daughters, token });
    }
    rule.not_before.extend_from_slice(&inner.not_before);

    if let Some(pattern) = outer.pattern() {
        let mut replace = |&index: &usize, loc: Loc| {
            if index == position {
                inner_meaning(inner, position, loc)
            } else {
                Pattern::variable(moved(index), loc)
            }
        };
        rule.meaning =
            Meaning::Pattern(pattern.clone().with_places(&moved).substitute(&mut replace));
    }
    rule
}

/// The meaning of a rule that is written out at `position`, in place of a variable at `variable_loc`.
fn inner_meaning(inner: &Rule, position: usize, variable_loc: Loc) -> Pattern {
    let Some(pattern) = inner.pattern() else {
        return Pattern::node(Shape::Wildcard, Vec::new(), variable_loc);
    };
    // A pattern that the user did not write is located at the variable, where a type error belongs.
    let is_implied = pattern.loc == inner.loc || inner.head().is_some();
    let located = |loc: Loc| if is_implied { variable_loc } else { loc };
    let shifted = pattern.clone().with_places(&|boundary| position + boundary);
    let mut meaning =
        shifted.substitute(&mut |&index, loc| Pattern::variable(position + index, located(loc)));
    meaning.loc = located(meaning.loc);
    meaning
}
