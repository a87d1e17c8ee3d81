//! Writing groups, `?`, `*` and `#[inline]` categories out in the rules that use them.
//!
//! A helper with an empty rule makes an LR parser decide too early, and hides operators from
//! precedence. A rule is written out in at most [`MOST_FORMS`] forms; helpers past that stay.

use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    CategoryId, Grammar, Meaning, Pattern, Role, Rule, RuleId, Shape, StartRestriction,
};
use ambigram_model::sets::CollectVec;

const MOST_FORMS: usize = 64;

/// A group whose type is not known cannot stay a category, and nor may one that is marked
/// `#[inline]`, so they are written out up to here.
const MOST_FORCED_FORMS: usize = 4096;

struct Inliner<'g> {
    grammar: &'g Grammar,
    by_mother: Vec<Vec<RuleId>>,
    /// The forms of each helper's rules, once they are known.
    forms: Vec<Option<Vec<Rule>>>,
    diagnostics: &'g mut Diagnostics,
}

pub(super) fn inline(grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let mut inliner = Inliner {
        grammar,
        by_mother: grammar.rules_by_mother(),
        forms: vec![None; grammar.categories.len()],
        diagnostics,
    };
    grammar.rules = grammar.rules.iter().flat_map(|rule| inliner.forms_of_rule(rule)).collect_vec();
}

impl Inliner<'_> {
    fn forms_of_helper(&mut self, helper: CategoryId) -> Vec<Rule> {
        if self.forms[helper.index()].is_none() {
            let (grammar, rules) = (self.grammar, self.by_mother[helper.index()].clone());
            let forms = rules
                .iter()
                .flat_map(|rule| self.forms_of_rule(&grammar.rules[rule.index()]))
                .collect_vec();
            self.forms[helper.index()] = Some(forms);
        }
        self.forms[helper.index()].clone().unwrap_or_default()
    }

    fn forms_of_rule(&mut self, rule: &Rule) -> Vec<Rule> {
        let in_list = self.grammar.category(rule.mother).role == Role::List;
        let mut forms = vec![rule.clone()];
        for (position, daughter) in rule.daughters.iter().enumerate() {
            let is_helper = |id: &CategoryId| self.grammar.category(*id).is_written_out();
            let Some(helper) = daughter.symbol.category().filter(is_helper) else { continue };
            // The level is for the category as a whole.
            if daughter.above.is_some() {
                continue;
            }
            let after = rule.daughters.len() - position;
            let inner = self.forms_of_helper(helper);
            // A restriction is checked when a rule ends, so its group must end there too.
            if after > 1 && inner.iter().any(|form| !form.not_before.is_empty()) {
                continue;
            }
            let category = self.grammar.category(helper);
            let is_forced = category.is_inline
                || (category.ty.is_none() && inner.iter().any(|form| form.pattern().is_some()));
            if rule.is_free(position) {
                if category.ty.is_none() && inner.iter().any(|form| form.pattern().is_some()) {
                    let error = self
                        .diagnostics
                        .error(daughter.loc, "the type of this free daughter is not known");
                    error.help("make it a category with a name and a type");
                }
                continue;
            } else if category.role == Role::Named && loses_action(rule, position, &inner) {
                continue;
            }
            // A list keeps its two rules and its item, so only a fixed separator is written out.
            let most = match (in_list, is_forced) {
                (true, _) => usize::from(after > 1),
                (false, true) => MOST_FORCED_FORMS,
                (false, false) => MOST_FORMS.max(forms.len()),
            };
            if forms.len() * inner.len() <= most {
                forms = forms
                    .iter()
                    .flat_map(|form| {
                        inner
                            .iter()
                            .map(move |inner| splice(form, form.daughters.len() - after, inner))
                    })
                    .collect_vec();
            } else if is_forced && !in_list {
                let help = match category.role {
                    Role::Named => "remove `#[inline]` from this category",
                    _ => "make this a category with a name and a type",
                };
                self.diagnostics
                    .error(
                        daughter.loc,
                        format!("this rule has more than {MOST_FORCED_FORMS} forms"),
                    )
                    .help(help);
            }
        }
        forms
    }
}

/// Whether an action of `inner`, which may refuse a text, would go with a meaning that is not used.
fn loses_action(outer: &Rule, position: usize, inner: &[Rule]) -> bool {
    let used = outer.pattern().map(Pattern::variables).unwrap_or_default();
    used.iter().all(|variable| *variable.0 != position)
        && inner.iter().filter_map(Rule::pattern).any(|pattern| !pattern.is_reversible())
}

/// `outer` with the daughters of `inner` in place of the one at `position`.
fn splice(outer: &Rule, position: usize, inner: &Rule) -> Rule {
    let count = inner.daughters.len();
    let moved = |index: usize| if index > position { index + count - 1 } else { index };
    let mut rule = outer.clone();
    rule.level = outer.level.or(inner.level);
    rule.inlined.extend(inner.inlined.iter().chain([&inner.loc]));
    rule.absorb_weight(inner);
    rule.daughters.splice(position..=position, inner.daughters.iter().cloned());
    if let Some(&[(&sole, _)]) = inner.pattern().map(Pattern::variables).as_deref() {
        let daughter = &mut rule.daughters[position + sole];
        daughter.name = daughter.name.take().or_else(|| outer.daughters[position].name.clone());
    }

    let split = outer.layout.partition_point(|mark| mark.0 <= position);
    rule.layout.iter_mut().for_each(|mark| mark.0 = moved(mark.0));
    rule.layout
        .splice(split..split, inner.layout.iter().map(|&(index, mark)| (position + index, mark)));

    for StartRestriction { daughters, .. } in &mut rule.not_first {
        *daughters = moved(daughters.start)..moved(daughters.end);
    }
    rule.not_first.extend(inner.not_first.iter().map(|own| StartRestriction {
        daughters: position + own.daughters.start..position + own.daughters.end,
        token: own.token,
    }));
    rule.not_before.extend(&inner.not_before);

    if let Some(pattern) = outer.pattern() {
        let pattern = pattern.clone().with_places(&moved);
        let within = inner.pattern().map(|own| own.clone().with_places(&|joint| position + joint));
        rule.meaning = Meaning::Pattern(pattern.substitute(&mut |&index, loc| match &within {
            _ if index != position => Pattern::variable(moved(index), loc),
            // What was only understood is located at the variable, where a type error belongs.
            Some(pattern) if pattern.loc == inner.loc || inner.head().is_some() => Pattern {
                loc,
                ..pattern.substitute(&mut |&index, _| Pattern::variable(position + index, loc))
            },
            Some(pattern) => {
                pattern.substitute(&mut |&index, loc| Pattern::variable(position + index, loc))
            }
            None => Pattern::node(Shape::Wildcard, Vec::new(), loc),
        }));
    }
    rule
}
