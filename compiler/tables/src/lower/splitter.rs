//! Splitting categories by their context, for the passes that rule trees out.
//!
//! A *variant* is a category in a context, and a context is a number whose sense is the pass's own.
//! For each variant that is used, the pass lists its *forms*: the rules that it keeps, each with
//! the variants of its daughters. A large grammar has thousands of variants that come out alike, so
//! these are merged as rows of numbers, before any rule is copied (by refining a partition, as in
//! Moore, "Gedanken-experiments on Sequential Machines").

use super::{prune, variants};
use ambigram_model::grammar::{Category, CategoryId, Grammar, Rule, RuleId, Symbol};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use ambigram_model::sets::{FastMap, Interner};
use std::cmp::Reverse;

/// The context in which a pass asks nothing of a category.
pub(super) const ANYWHERE: u32 = 0;

/// The tag of a rule that is copied as it is.
pub(super) const UNCHANGED: u32 = 0;

/// How many variants sets of tokens may give, besides [`MOST_PER_CATEGORY`] for each category.
/// Restrictions within restrictions can double their number at every step.
pub(super) const MOST_VARIANTS: usize = 20_000;
const MOST_PER_CATEGORY: usize = 16;

/// The forms of one variant.
#[derive(Default)]
pub(super) struct Forms {
    /// The rule of each, and a tag. Copies of a rule with different tags become different rules to
    /// the generator, which has one plan for each rule in a category.
    rules: Vec<(RuleId, u32)>,
    /// The variants of the daughters that are categories, for all forms in a row.
    daughters: Vec<u32>,
}

impl Forms {
    pub fn add(&mut self, rule: RuleId, tag: u32, daughters: &[u32]) {
        self.rules.push((rule, tag));
        self.daughters.extend_from_slice(daughters);
    }
}

/// The variants that have been asked for.
#[derive(Default)]
pub(super) struct Variants(Interner<(CategoryId, u32)>);

impl Variants {
    /// The number of the variant of `category` for `context`.
    pub fn of(&mut self, category: CategoryId, context: u32) -> u32 {
        self.0.intern((category, context))
    }
}

/// A way to split categories.
pub(super) trait Pass {
    /// The context of the public category at this index.
    fn start(&mut self, _entry: usize) -> u32 {
        ANYWHERE
    }

    /// The most variants that it may ask for, in a grammar with so many categories.
    fn most_variants(&self, categories: usize) -> usize {
        MOST_VARIANTS + MOST_PER_CATEGORY * categories
    }

    /// Adds the forms that `rule` has where its mother stands in `context`.
    fn add_forms(&mut self, rule: RuleId, context: u32, variants: &mut Variants, forms: &mut Forms);

    /// Makes a copy of a rule what its tag says.
    fn edit(&self, rule: &mut Rule, tag: u32);
}

/// The grammar with a category for each variant that derives trees of its own, unless the pass
/// asks for too many.
pub(super) fn split(grammar: &Grammar, pass: &mut dyn Pass) -> Option<Grammar> {
    let most = pass.most_variants(grammar.categories.len());
    let by_mother = grammar.rules_by_mother();
    let mut variants = Variants::default();
    let entries = grammar.entries.iter().enumerate();
    let starts =
        entries.map(|(index, entry)| variants.of(entry.category, pass.start(index))).collect_vec();
    let mut all = Vec::new();
    while let Some(&(category, context)) = variants.0.values.get(all.len()) {
        if all.len() == most {
            return None;
        }
        let mut forms = Forms::default();
        for &rule in &by_mother[category.index()] {
            pass.add_forms(rule, context, &mut variants, &mut forms);
        }
        all.push((category, forms));
    }

    let classes = classes(&all);
    let mut split = Grammar { categories: Vec::new(), rules: Vec::new(), ..grammar.clone() };
    for (entry, start) in split.entries.iter_mut().zip(starts) {
        entry.category = CategoryId(classes[start as usize]);
    }
    let mut first_variant = vec![None; grammar.categories.len()];
    let mut tagged = Vec::new();
    for ((category, forms), &class) in all.iter().zip(&classes) {
        if (class as usize) < split.categories.len() {
            continue;
        }
        let mother = CategoryId(class);
        let category = grammar.category(*category);
        let source = *first_variant[category.source.index()].get_or_insert(mother);
        split.categories.push(Category { source, ..category.clone() });
        let mut daughters = forms.daughters.iter();
        for &(id, tag) in &forms.rules {
            let mut rule = Rule { mother, ..grammar.rules[id.index()].clone() };
            let categories =
                rule.daughters.iter_mut().filter(|own| own.symbol.category().is_some());
            for (daughter, &variant) in categories.zip(&mut daughters) {
                daughter.symbol = Symbol::Category(CategoryId(classes[variant as usize]));
            }
            pass.edit(&mut rule, tag);
            tagged.push((rule, tag));
        }
    }
    split.rules = numbered(tagged);
    prune::prune(&mut split);
    variants::merge(&mut split);
    prune::prune(&mut split);
    Some(split)
}

/// Numbers the variants so that two have one number if their forms are alike at every depth. The
/// numbers first occur in rising order.
fn classes(variants: &[(CategoryId, Forms)]) -> Vec<u32> {
    let mut shapes = FastMap::default();
    let mut classes = Vec::with_capacity(variants.len());
    for (category, forms) in variants {
        let mut shape = vec![category.0];
        for (rule, tag) in &forms.rules {
            shape.push(rule.0);
            shape.push(*tag);
        }
        let fresh = shapes.len() as u32;
        classes.push(*shapes.entry(shape).or_insert(fresh));
    }
    let mut count = shapes.len();
    loop {
        shapes.clear();
        let mut refined = Vec::with_capacity(variants.len());
        for ((_, forms), &class) in variants.iter().zip(&classes) {
            let mut shape = forms.daughters.clone();
            for daughter in &mut shape {
                *daughter = classes[*daughter as usize];
            }
            shape.push(class);
            let fresh = shapes.len() as u32;
            refined.push(*shapes.entry(shape).or_insert(fresh));
        }
        if shapes.len() == count {
            return refined;
        }
        count = shapes.len();
        classes = refined;
    }
}

/// The rules in source order, with a `source` for each pair of a former one and a tag.
fn numbered(mut tagged: Vec<(Rule, u32)>) -> Vec<Rule> {
    // The form with an empty daughter comes first, since the generator leaves out what it can.
    tagged.merge_sort_by_key(|(rule, tag)| (rule.source, Reverse(*tag)));
    let mut sources = Interner::default();
    let renumber = |(mut rule, tag): (Rule, u32)| {
        rule.source = Some(RuleId(sources.intern((rule.source, tag))));
        rule
    };
    tagged.into_iter().map(renumber).collect_vec()
}
