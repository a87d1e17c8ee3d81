//! Threading gaps, by giving a category a variant for each set of gaps that it can hold.
//!
//! A rule of a variant hands each gap to one daughter, in a slot that holds the missing category.
//! A category that is its own gap is empty. So what holds a gap is known from the category alone.

use crate::grammar::{
    Category, CategoryId, Feature, Gap, Grammar, Rule, RuleId, Slots, Symbol, Value, ValueKind,
    share_all,
};
use crate::sets::Interner;
use crate::source::Loc;

/// The slot of a moved head in which the generator finds its words.
const VOICE: &str = "$voice";

/// How many rules, daughters and features all variants may have together.
pub(super) const MOST_PARTS: usize = 2_000_000;

/// A category, the gaps in it as bits, and whether it can only be the gap itself.
type Variant = (CategoryId, u8, bool);

struct Threader<'g> {
    grammar: &'g Grammar,
    slots: Slots,
    variants: Interner<Variant>,
}

fn slot(gap: &Gap) -> String {
    format!("$/{}", gap.category.text)
}

fn parts(rule: &Rule) -> usize {
    let daughters = rule.daughters.iter().map(|daughter| 1 + daughter.features.len());
    1 + rule.features.len() + daughters.sum::<usize>()
}

/// The grammar with its gaps threaded, unless that takes too many parts.
pub(super) fn thread(grammar: &Grammar) -> Option<Grammar> {
    let mut threader =
        Threader { grammar, slots: Slots::new(grammar), variants: Interner::default() };
    // A category without gaps keeps its number.
    grammar.category_ids().for_each(|category| _ = threader.variants.intern((category, 0, false)));
    let (mut threaded, by_mother) = (
        Grammar { categories: Vec::new(), rules: Vec::new(), ..grammar.clone() },
        grammar.rules_by_mother(),
    );
    let mut room = MOST_PARTS;
    while let Some(&(base, gaps, is_bare)) = threader.variants.values.get(threaded.categories.len())
    {
        let (mother, mut category) =
            (CategoryId::new(threaded.categories.len()), grammar.category(base).clone());
        let held: Vec<_> =
            grammar.gaps.iter().enumerate().filter(|(kind, _)| gaps >> kind & 1 != 0).collect();
        for &id in by_mother[base.index()].iter().filter(|_| !is_bare) {
            let rule = threader.fill(Rule {
                mother,
                source: Some(id),
                ..grammar.rules[id.index()].clone()
            });
            // Each form with how many of the gaps it has handed on, depth first to keep them few.
            let mut forms = vec![(rule, 0)];
            while let Some((form, handed)) = forms.pop() {
                let Some(&(kind, gap)) = held.get(handed) else {
                    threaded.rules.push(threader.finish(form));
                    continue;
                };
                let next = threader.hand_on(&form, kind, gap, &mut room)?;
                forms.extend(next.into_iter().rev().map(|form| (form, handed + 1)));
            }
        }
        if let [(_, gap)] = held[..]
            && gap.category.text == category.name.text
        {
            threaded.rules.push(threader.empty_rule(mother, gap));
        }
        if gaps != 0 {
            category.sort = Some(category.name.text.clone());
            category.name.text.extend(held.iter().flat_map(|(_, gap)| ["/", &gap.category.text]));
        }
        threaded.categories.push(Category {
            source: mother,
            depends: category.depends || gaps != 0,
            ..category
        });
    }
    threaded.rules.sort_by_key(|rule| rule.source);
    Some(threaded)
}

/// A rule whose daughters are yet to be given their variants: the gaps of each, and whether it is bare.
#[derive(Clone)]
struct Form {
    rule: Rule,
    gaps: Vec<(u8, bool)>,
}

impl Threader<'_> {
    /// Puts what stands after each `/` in its slot, and ties a moved head to its antecedent.
    fn fill(&self, mut rule: Rule) -> Form {
        let mut gaps = vec![(0, false); rule.daughters.len()];
        for (position, own) in gaps.iter_mut().enumerate() {
            for mut slash in std::mem::take(&mut rule.daughters[position].gaps) {
                let Some((kind, gap)) =
                    self.grammar.gaps.iter().enumerate().find(|(_, gap)| gap.is(&slash))
                else {
                    continue;
                };
                let is_antecedent = |&other: &usize| {
                    other != position
                        && self.grammar.show(rule.daughters[other].symbol) == gap.category.text
                };
                let antecedent = (0..rule.daughters.len())
                    .filter(is_antecedent)
                    .min_by_key(|other| other.abs_diff(position));
                if let (Some(antecedent), true, ValueKind::Record(_, features)) =
                    (antecedent, gap.is_head, &mut slash.kind)
                {
                    let (prefix, slots) =
                        (format!("$moved{antecedent}."), self.slots.of(&gap.category.text));
                    share_all(features, slots, &prefix, slash.loc);
                    share_all(&mut rule.daughters[antecedent].features, slots, &prefix, slash.loc);
                    features.push(Feature::new(VOICE, Value::variable(&prefix, slash.loc)));
                    rule.daughters[antecedent].voice = Some(prefix);
                }
                rule.daughters[position].features.push(Feature::new(&slot(gap), slash));
                own.0 |= 1 << kind;
            }
        }
        Form { rule, gaps }
    }

    /// Each way for a rule to hand a gap of its mother's on to a daughter, if there is `room`.
    fn hand_on(&self, form: &Form, kind: usize, gap: &Gap, room: &mut usize) -> Option<Vec<Form>> {
        let categories: Vec<_> = form
            .rule
            .symbols()
            .enumerate()
            .filter_map(|(position, symbol)| Some((position, symbol.category()?)))
            .collect();
        let head = form.rule.term_head.or(if let [(only, _)] = categories[..] {
            Some(only)
        } else {
            None
        });
        let mut forms = Vec::new();
        for &(position, category) in &categories {
            let (name, (held, is_bare)) =
                (&self.grammar.category(category).name.text, form.gaps[position]);
            let is_island = self.grammar.islands.contains(name);
            let is_barred = is_bare
                || held >> kind & 1 != 0
                || form.rule.daughters[position].voice.is_some()
                || (gap.is_head && head != Some(position));
            if !is_barred && (!is_island || (*name == gap.category.text && held == 0)) {
                let (mut next, feature) = (
                    form.clone(),
                    Feature::new(&slot(gap), Value::variable(slot(gap), form.rule.loc)),
                );
                next.gaps[position] = (held | 1 << kind, is_island);
                next.rule.features.push(feature.clone());
                next.rule.daughters[position].features.push(feature);
                *room = room.checked_sub(parts(&next.rule))?;
                forms.push(next);
            }
        }
        Some(forms)
    }

    fn finish(&mut self, Form { mut rule, gaps }: Form) -> Rule {
        for (daughter, (gaps, is_bare)) in rule.daughters.iter_mut().zip(gaps) {
            if let Symbol::Category(category) = &mut daughter.symbol {
                *category = CategoryId(self.variants.intern((*category, gaps, is_bare)));
            }
        }
        rule
    }

    /// The rule by which a category is missing, and is what its slot holds.
    fn empty_rule(&self, mother: CategoryId, gap: &Gap) -> Rule {
        let loc: Loc = gap.category.loc;
        let mut features = gap.features.clone();
        let mut missing =
            share_all(&mut features, self.slots.of(&gap.category.text), "$missing.", loc);
        missing.extend(gap.is_head.then(|| Feature::new(VOICE, Value::variable(VOICE, loc))));
        features.push(Feature::new(
            &slot(gap),
            Value::new(ValueKind::Record(Some(gap.category.clone()), missing), loc),
        ));
        let source = Some(RuleId::new(self.grammar.rules.len()));
        Rule {
            features,
            source,
            voice: gap.is_head.then(|| VOICE.into()),
            ..Rule::new(mother, Vec::new(), loc)
        }
    }
}
