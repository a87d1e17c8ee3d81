//! Splitting categories by their context, for the passes that rule trees out.
//!
//! A *variant* is a category in a context, and a context is a number whose sense is the pass's own.
//! For each variant that is used, the pass lists its *forms*: the rules that it keeps, each with
//! the variants of its daughters. A large grammar has thousands of variants that come out alike, so
//! these are merged as rows of numbers, before any rule is copied (by refining a partition, as in
//! Moore, "Gedanken-experiments on Sequential Machines").

use super::{prune, variants};
use ambigram_model::grammar::{CategoryId, Grammar, Rule, RuleId, Symbol};
use ambigram_model::sets::{CollectVec, Interner, MergeSort};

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
    rules: Vec<RuleId>,
    tags: Vec<u32>,
    /// The variants of the daughters that are categories, for all forms in a row.
    daughters: Vec<u32>,
}

impl Forms {
    pub fn add(&mut self, rule: RuleId, tag: u32, daughters: &[u32]) {
        self.rules.push(rule);
        self.tags.push(tag);
        self.daughters.extend_from_slice(daughters);
    }

    /// Adds `rule` as it is, asking nothing of its daughters.
    pub fn add_unchanged(&mut self, id: RuleId, rule: &Rule, variants: &mut Variants) {
        self.add(id, UNCHANGED, &[]);
        for daughter in &rule.daughters {
            if let Symbol::Category(category) = daughter.symbol {
                self.daughters.push(variants.of(category, ANYWHERE));
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    category: CategoryId,
    context: u32,
}

/// The variants that have been asked for.
#[derive(Default)]
pub(super) struct Variants(Interner<Variant>);

impl Variants {
    /// The number of the variant of `category` for `context`.
    pub fn of(&mut self, category: CategoryId, context: u32) -> u32 {
        self.0.intern(Variant { category, context })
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
    let mut starts = Vec::new();
    for entry in &grammar.entries {
        starts.push(variants.of(entry.category, pass.start(starts.len())));
    }
    let mut all_forms = Vec::new();
    while let Some(&Variant { category, context }) = variants.0.values.get(all_forms.len()) {
        if all_forms.len() == most {
            return None;
        }
        let mut forms = Forms::default();
        for &rule in &by_mother[category.index()] {
            pass.add_forms(rule, context, &mut variants, &mut forms);
        }
        all_forms.push(forms);
    }

    // Each class of variants becomes a category, with the forms of its first member.
    let variants = &variants.0.values;
    let classes = classes(variants, &all_forms);
    let mut split = grammar.without_rules();
    for entry in 0..starts.len() {
        split.entries[entry].category = CategoryId(classes[starts[entry] as usize]);
    }
    let mut first_variant = vec![None; grammar.categories.len()];
    let mut tags = Vec::new();
    for variant in 0..variants.len() {
        let mother = CategoryId(classes[variant]);
        if mother.index() < split.categories.len() {
            continue;
        }
        let mut category = grammar.category(variants[variant].category).clone();
        category.source = *first_variant[category.source.index()].get_or_insert(mother);
        split.categories.push(category);
        let forms = &all_forms[variant];
        let mut next_daughter = 0;
        for (form, &id) in forms.rules.iter().enumerate() {
            let mut rule = grammar.rule(id).clone();
            rule.mother = mother;
            for daughter in &mut rule.daughters {
                if let Symbol::Category(category) = &mut daughter.symbol {
                    *category = CategoryId(classes[forms.daughters[next_daughter] as usize]);
                    next_daughter += 1;
                }
            }
            pass.edit(&mut rule, forms.tags[form]);
            split.rules.push(rule);
        }
        tags.extend_from_slice(&forms.tags);
    }
    renumber_sources(&mut split, &tags);
    prune::sort_rules(&mut split);
    variants::merge(&mut split);
    Some(split)
}

/// Numbers the variants so that two have one number if their forms are alike at every depth. The
/// numbers first occur in rising order.
fn classes(variants: &[Variant], all_forms: &[Forms]) -> Vec<u32> {
    // At first only the rules and their tags count.
    let mut shapes = Interner::default();
    let mut classes = Vec::with_capacity(variants.len());
    for forms in all_forms {
        let mut shape = forms.tags.clone();
        for rule in &forms.rules {
            shape.push(rule.0);
        }
        shape.push(variants[classes.len()].category.0);
        classes.push(shapes.intern(shape));
    }
    // Each round looks one level deeper. A round that splits no class is the last.
    loop {
        let count = shapes.len();
        shapes = Interner::default();
        let mut refined = Vec::with_capacity(variants.len());
        for forms in all_forms {
            let mut shape = forms.daughters.clone();
            for daughter in &mut shape {
                *daughter = classes[*daughter as usize];
            }
            shape.push(classes[refined.len()]);
            refined.push(shapes.intern(shape));
        }
        if shapes.len() == count {
            return refined;
        }
        classes = refined;
    }
}

/// Gives the rules a `source` for each pair of a former one and a tag, in the order of the former.
fn renumber_sources(grammar: &mut Grammar, tags: &[u32]) {
    // The form with an empty daughter has the higher tag. It comes first, since the generator leaves
    // out what it can.
    let key = |rule: &Rule, tag: u32| {
        let source = rule.source.map_or(0, |source| source.0 + 1);
        u64::from(source) << 32 | u64::from(u32::MAX - tag)
    };
    let mut keys = Vec::new();
    for rule in &grammar.rules {
        keys.push(key(rule, tags[keys.len()]));
    }
    let mut order = (0..keys.len()).collect_vec();
    order.merge_sort_by(|&first, &second| keys[first].cmp(&keys[second]));
    let mut source = 0;
    for place in 0..order.len() {
        if place > 0 && keys[order[place]] != keys[order[place - 1]] {
            source += 1;
        }
        grammar.rules[order[place]].source = Some(RuleId(source));
    }
}
