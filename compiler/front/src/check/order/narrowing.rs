//! Constraints on features that a free daughter gets from its words.
//!
//! Under `order np[pro: Yes] < np[pro: No];` a bare `np` may turn out to be of either class. So its
//! rule is written out once for each set of classes that it can be of, with the features narrowed to
//! suit. Each copy then has constraints that hold as it is written, and no engine need know more.

use super::domains::{Domains, constant};
use crate::check::checker::Checker;
use crate::check::classes::{Class, constants};
use ambigram_model::grammar::{
    Category, CategoryId, Daughter, Feature, Role, Rule, RuleId, Symbol, Value, ValueKind, value_of,
};
use ambigram_model::sets::{BitSet, CollectVec, MergeSort};
use ambigram_model::source::Name;

/// How many rules one may be written out as.
pub(super) const MOST_FORMS: usize = 4096;

/// A value that no rule writes. Only a phrase that leaves its feature open can have it.
const OTHER: &str = "$Other";

/// A daughter or a rule, narrowed so that it has parts of just these classes.
#[derive(Clone)]
pub(super) struct Narrowed<T> {
    form: T,
    /// Indices into [`Narrower::classes`].
    classes: BitSet,
}

/// Why a daughter cannot be narrowed.
pub(super) enum Obstacle {
    TooManyForms,
    /// The feature with this name may hold the meaning of a token, so its values cannot be listed.
    Unbounded(String),
}

/// What narrows one daughter.
pub(super) struct Narrower<'a, 'c> {
    pub checker: &'a mut Checker<'c>,
    pub by_mother: &'a mut Vec<Vec<RuleId>>,
    pub domains: &'a Domains,
    /// The classes that bear on its place.
    pub classes: Vec<&'a Class>,
}

/// Whether a part is of a class, or `None` if that depends on its words.
pub(super) fn is_member(part: &Daughter, class: &Class) -> Option<bool> {
    let mut verdict = Some(true);
    if part.symbol != class.symbol {
        return Some(false);
    }
    for (name, wanted) in &class.features {
        let value = value_of(&part.features, name);
        match value.and_then(constants) {
            Some(own) if own.iter().all(|own| wanted.contains(own)) => {}
            Some(own) if own.iter().any(|own| wanted.contains(own)) => verdict = None,
            None if part.symbol.category().is_some() && value.is_none_or(is_open) => verdict = None,
            _ => return Some(false),
        }
    }
    verdict
}

fn is_open(value: &Value) -> bool {
    match &value.kind {
        ValueKind::Shared(_, inner) => is_open(inner),
        kind => matches!(kind, ValueKind::Any | ValueKind::Variable(_)),
    }
}

/// Makes `value` no more than `narrow`, and keeps the variable that it has.
fn restrict(value: &mut Value, narrow: Value) {
    match &mut value.kind {
        ValueKind::Variable(name) => value.kind = ValueKind::Shared(name.clone(), Box::new(narrow)),
        ValueKind::Shared(_, inner) => restrict(inner, narrow),
        _ => *value = narrow,
    }
}

/// Each form of `first` with each of `second`, as `join` puts them together.
fn product<A: Clone, B>(
    first: Vec<A>,
    second: &[B],
    join: impl Fn(&mut A, &B),
) -> Result<Vec<A>, Obstacle> {
    if first.len() * second.len() > MOST_FORMS {
        return Err(Obstacle::TooManyForms);
    }
    let mut products = Vec::new();
    for own in &first {
        for other in second {
            let mut joined = own.clone();
            join(&mut joined, other);
            products.push(joined);
        }
    }
    Ok(products)
}

/// Each of `rules` with each of `daughters` at `position`.
pub(super) fn substitute(
    rules: Vec<Rule>,
    position: usize,
    daughters: &[Narrowed<Daughter>],
) -> Result<Vec<Rule>, Obstacle> {
    product(rules, daughters, |rule, own| rule.daughters[position] = own.form.clone())
}

impl Narrower<'_, '_> {
    /// The forms of a daughter. Together they read what it does.
    pub fn narrow(&mut self, daughter: &Daughter) -> Result<Vec<Narrowed<Daughter>>, Obstacle> {
        let is_helper = |&id: &CategoryId| {
            !matches!(self.checker.grammar.category(id).role, Role::Named | Role::Word)
        };
        let Some(helper) = daughter.symbol.category().filter(is_helper) else {
            return self.narrow_part(daughter);
        };
        let as_daughter = |variant: Narrowed<CategoryId>| Narrowed {
            form: Daughter { symbol: Symbol::Category(variant.form), ..daughter.clone() },
            classes: variant.classes,
        };
        Ok(self.narrow_helper(helper)?.into_iter().map(as_daughter).collect_vec())
    }

    fn narrow_part(&self, part: &Daughter) -> Result<Vec<Narrowed<Daughter>>, Obstacle> {
        let undecided = self.classes.iter().filter(|class| is_member(part, class).is_none());
        let tests = undecided.flat_map(|class| &class.features).collect_vec();
        let mut names = tests.iter().map(|(name, _)| name).collect_vec();
        names.merge_sort();
        names.dedup();
        let mut forms = vec![part.clone()];
        for name in names {
            let wanted =
                tests.iter().filter(|test| test.0 == *name).map(|test| &test.1[..]).collect_vec();
            forms = product(forms, &self.cells(part, name, &wanted)?, |form, cell| {
                match form.features.iter_mut().find(|feature| feature.name.text == *name) {
                    Some(feature) => restrict(&mut feature.value, cell.clone()),
                    None => form.features.push(Feature::new(name, cell.clone())),
                }
            })?;
        }
        let classified = |form: Daughter| {
            let mut classes = BitSet::new(self.classes.len());
            for (index, class) in self.classes.iter().enumerate() {
                if is_member(&form, class) == Some(true) {
                    classes.insert(index);
                }
            }
            Narrowed { form, classes }
        };
        Ok(forms.into_iter().map(classified).collect_vec())
    }

    /// The values that a feature of `part` may have, in as few cells as lie within or outside each
    /// of the `wanted` sets.
    fn cells(
        &self,
        part: &Daughter,
        name: &str,
        wanted: &[&[String]],
    ) -> Result<Vec<Value>, Obstacle> {
        let loc = part.loc;
        let written = value_of(&part.features, name).and_then(constants);
        let domain = self.domains.of(name).ok_or_else(|| Obstacle::Unbounded(name.into()))?;
        let mut cells = Vec::new();
        // The names that pass the same tests are one cell.
        let mut alike = Vec::<(Vec<bool>, Vec<Name>)>::new();
        for value in domain {
            let own = constants(value).and_then(|mut texts| texts.pop());
            if written
                .as_ref()
                .is_some_and(|written| own.as_ref().is_none_or(|own| !written.contains(own)))
            {
                continue;
            }
            let (ValueKind::Compound(..), Some(text)) = (&value.kind, own) else {
                cells.push(value.clone());
                continue;
            };
            let verdicts = wanted.iter().map(|set| set.contains(&text)).collect_vec();
            match alike.iter_mut().find(|cell| cell.0 == verdicts) {
                Some(cell) => cell.1.push(Name { text, loc }),
                None => alike.push((verdicts, vec![Name { text, loc }])),
            }
        }
        cells.extend(alike.into_iter().map(|(_, names)| Value::new(ValueKind::Either(names), loc)));
        // Otherwise a word that lacks the feature would be forced into the only class that is named.
        if cells.len() < 2 && written.is_none() {
            cells.push(constant(OTHER, loc));
        }
        Ok(cells)
    }

    /// A copy of a group or repetition for each set of classes that its parts can be of together.
    fn narrow_helper(&mut self, helper: CategoryId) -> Result<Vec<Narrowed<CategoryId>>, Obstacle> {
        let rules = self.by_mother[helper.index()].iter();
        let rules = rules.map(|id| self.checker.grammar.rules[id.index()].clone()).collect_vec();
        let mut variants = Vec::new();
        // The forms of the rule by which a list goes on, each with the position of the rest.
        let mut recursive = Vec::new();
        for rule in rules {
            let rest = rule.symbols().position(|symbol| symbol == Symbol::Category(helper));
            let mut forms =
                vec![Narrowed { form: rule.clone(), classes: BitSet::new(self.classes.len()) }];
            for position in (0..rule.daughters.len()).filter(|&position| Some(position) != rest) {
                forms = product(forms, &self.narrow(&rule.daughters[position])?, |rule, own| {
                    rule.form.daughters[position] = own.form.clone();
                    rule.classes.union(&own.classes);
                })?;
            }
            for form in forms {
                match rest {
                    Some(position) => recursive.push((form, position)),
                    None => self.add_to_variant(helper, &mut variants, form),
                }
            }
        }
        // A longer list has the classes of its rest and of its next item, which may be a new set.
        let mut done = 0;
        while let Some(rest) = variants.get(done).cloned() {
            if variants.len() * recursive.len() > MOST_FORMS {
                return Err(Obstacle::TooManyForms);
            }
            for (mut rule, position) in recursive.iter().cloned() {
                rule.form.daughters[position].symbol = Symbol::Category(rest.form);
                rule.classes.union(&rest.classes);
                self.add_to_variant(helper, &mut variants, rule);
            }
            done += 1;
        }
        Ok(variants)
    }

    /// Gives a rule to the variant of `helper` that has its classes, which is made if need be.
    fn add_to_variant(
        &mut self,
        helper: CategoryId,
        variants: &mut Vec<Narrowed<CategoryId>>,
        rule: Narrowed<Rule>,
    ) {
        let known = variants.iter().find(|variant| variant.classes == rule.classes);
        let mother = known.map(|variant| variant.form).unwrap_or_else(|| {
            let original = self.checker.grammar.category(helper).clone();
            let copy = self.checker.add_category(original.name.clone(), original.role);
            self.checker.grammar.categories[copy.index()] = Category { source: copy, ..original };
            self.by_mother.push(Vec::new());
            variants.push(Narrowed { form: copy, classes: rule.classes });
            copy
        });
        let rules = &mut self.checker.grammar.rules;
        self.by_mother[mother.index()].push(RuleId::new(rules.len()));
        rules.push(Rule { mother, ..rule.form });
    }
}
