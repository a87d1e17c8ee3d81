//! Writing groups, `?` and `*` out in the rules that use them.
//!
//! A helper with an empty rule makes an LR parser decide too early, and hides operators from
//! precedence. A rule is written out in at most [`MOST_FORMS`] forms; helpers past that stay.

use crate::diagnostic::Diagnostics;
use crate::grammar::{CategoryId, Grammar, Meaning, Pattern, Role, Rule, RuleId, Shape};

const MOST_FORMS: usize = 64;

/// A group whose type is not known cannot stay a category, so it is written out up to here.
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
    grammar.rules = grammar.rules.iter().flat_map(|rule| inliner.forms_of_rule(rule)).collect();
}

impl Inliner<'_> {
    fn forms_of_helper(&mut self, helper: CategoryId) -> Vec<Rule> {
        if self.forms[helper.index()].is_none() {
            let (grammar, rules) = (self.grammar, self.by_mother[helper.index()].clone());
            let forms = rules
                .iter()
                .flat_map(|rule| self.forms_of_rule(&grammar.rules[rule.index()]))
                .collect();
            self.forms[helper.index()] = Some(forms);
        }
        self.forms[helper.index()].clone().unwrap_or_default()
    }

    fn forms_of_rule(&mut self, rule: &Rule) -> Vec<Rule> {
        let in_list = self.grammar.category(rule.mother).role == Role::List;
        let mut forms = vec![rule.clone()];
        for (position, daughter) in rule.daughters.iter().enumerate() {
            let is_helper = |category: &CategoryId| {
                matches!(
                    self.grammar.category(*category).role,
                    Role::Group | Role::Optional | Role::Star
                )
            };
            let Some(helper) = daughter.symbol.category().filter(is_helper) else { continue };
            let after = rule.daughters.len() - position;
            let inner = self.forms_of_helper(helper);
            let is_untyped = self.grammar.category(helper).ty.is_none()
                && inner.iter().any(|form| form.pattern().is_some());
            // A list keeps its two rules and its item, so only a fixed separator is written out.
            let most = match (in_list, is_untyped) {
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
                    .collect();
            } else if is_untyped && !in_list {
                let help = "make this a category with a name and a type";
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

/// `outer` with the daughters of `inner` in place of the one at `position`.
fn splice(outer: &Rule, position: usize, inner: &Rule) -> Rule {
    let count = inner.daughters.len();
    let moved = |index: usize| if index > position { index + count - 1 } else { index };
    let mut rule = outer.clone();
    rule.level = outer.level.or(inner.level);
    rule.weight = outer.weight.into_iter().chain(inner.weight).reduce(|outer, inner| outer * inner);
    rule.daughters.splice(position..=position, inner.daughters.iter().cloned());
    if let Some(&[(&sole, _)]) = inner.pattern().map(Pattern::variables).as_deref() {
        let daughter = &mut rule.daughters[position + sole];
        daughter.name = daughter.name.take().or_else(|| outer.daughters[position].name.clone());
    }

    let split = outer.layout.partition_point(|mark| mark.0 <= position);
    rule.layout.iter_mut().for_each(|mark| mark.0 = moved(mark.0));
    rule.layout
        .splice(split..split, inner.layout.iter().map(|&(index, mark)| (position + index, mark)));

    if let Some(pattern) = outer.pattern() {
        rule.meaning =
            Meaning::Pattern(pattern.substitute(&mut |&index, loc| match inner.pattern() {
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
