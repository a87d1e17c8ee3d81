//! The weights and names of the rules (see `ambigram_engines::language::Tables`).

mod emptiness;

use super::TableWriter;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Daughter, Grammar, Role, Rule, Symbol};
use ambigram_model::sets::FastMap;
use ambigram_model::source::Loc;

/// Which written rule each lowered one comes from.
struct Origins<'g> {
    /// The written rules of the named categories.
    written: Vec<&'g Rule>,
    /// For each lowered rule, its index among those, or `NONE`.
    of_rules: Vec<u32>,
    /// For each written rule, a lowered one with the same daughters, or `NONE`. The runtime can show
    /// the written rule by that one, so its text need not be stored.
    doubles: Vec<u32>,
}

fn is_named(grammar: &Grammar, rule: &Rule) -> bool {
    let category = grammar.category(rule.mother);
    category.role == Role::Named && !category.is_inline
}

/// What tells a written rule from others. The instances of a rule with parameters share a `Loc`.
fn place<'g>(grammar: &'g Grammar, rule: &Rule) -> (Loc, &'g str) {
    (rule.loc, grammar.category(rule.mother).sort())
}

fn has_same_daughters(checked: &Grammar, written: &Rule, lowered: &Grammar, rule: &Rule) -> bool {
    let is_same = |position: usize| match (
        written.daughters[position].symbol,
        rule.daughters[position].symbol,
    ) {
        (Symbol::Category(theirs), Symbol::Category(own)) => {
            checked.category(theirs).name.loc == lowered.category(own).name.loc
        }
        (theirs, own) => theirs == own,
    };
    written.daughters.len() == rule.daughters.len() && (0..rule.daughters.len()).all(is_same)
}

impl<'g> Origins<'g> {
    fn new(checked: &'g Grammar, lowered: &'g Grammar) -> Self {
        let mut written = Vec::new();
        for rule in &checked.rules {
            if is_named(checked, rule) {
                written.push(rule);
            }
        }
        let mut of_rules = vec![NONE; lowered.rules.len()];
        let mut doubles = vec![NONE; written.len()];
        // Lowering keeps a rule's place in the source, and mostly the order of the rules too. So the
        // next written rule is tried first, and the map is made only when that fails.
        let mut next = 0;
        let mut by_place = FastMap::default();
        for (index, rule) in lowered.rules.iter().enumerate() {
            if rule.source.is_none() || !is_named(lowered, rule) {
                continue;
            }
            let own_place = place(lowered, rule);
            let mut origin = next;
            if written.get(next).is_none_or(|written| place(checked, written) != own_place) {
                if by_place.is_empty() {
                    for number in 0..written.len() {
                        by_place.insert(place(checked, written[number]), number);
                    }
                }
                let Some(&found) = by_place.get(&own_place) else { continue };
                origin = found;
            }
            of_rules[index] = origin as u32;
            next = origin + 1;
            if has_same_daughters(checked, written[origin], lowered, rule) {
                doubles[origin] = index as u32;
            }
        }
        Self { written, of_rules, doubles }
    }

    /// Makes the forms that a written rule has in one category share its weight.
    fn share_weights(&self, grammar: &Grammar, weights: &mut [f64]) {
        let mut forms = vec![0_u32; self.written.len()];
        for &origin in &self.of_rules {
            if origin != NONE {
                forms[origin as usize] += 1;
            }
        }
        let key = |rule: usize| (grammar.rules[rule].mother, self.of_rules[rule]);
        let mut sharing = Vec::new();
        let mut sums: FastMap<_, f64> = FastMap::default();
        for (rule, &origin) in self.of_rules.iter().enumerate() {
            if origin != NONE && forms[origin as usize] > 1 {
                sharing.push(rule);
                *sums.entry(key(rule)).or_insert(0.0) += weights[rule];
            }
        }
        for rule in sharing {
            let whole = weight(grammar, self.written[self.of_rules[rule] as usize]);
            weights[rule] *= whole / sums[&key(rule)].max(f64::MIN_POSITIVE);
        }
    }
}

/// The weight of a rule. That of a class of words stands for a rule for each word.
fn weight(grammar: &Grammar, rule: &Rule) -> f64 {
    let class = match rule.daughters[..] {
        [Daughter { symbol: Symbol::Token(token), .. }] => grammar.word_class(token),
        _ => None,
    };
    rule.weight.unwrap_or(class.map_or(1, |class| class.count.max(1)) as f64)
}

/// The weight of each rule. One that joins two levels of precedence has that of all the rules which
/// it stands for.
fn weights(grammar: &Grammar, origins: &Origins<'_>) -> Vec<f64> {
    let mut weights = Vec::with_capacity(grammar.rules.len());
    for rule in &grammar.rules {
        weights.push(if rule.source.is_some() { weight(grammar, rule) } else { 0.0 });
    }
    origins.share_weights(grammar, &mut weights);

    let mut totals = vec![0.0; grammar.categories.len()];
    // For each category, the next level down, and the rules that lead to one.
    let mut next_level = vec![None; grammar.categories.len()];
    let mut joining = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        totals[rule.mother.index()] += weights[index];
        if rule.source.is_none()
            && let Some(Daughter { symbol: Symbol::Category(inner), .. }) = rule.daughters.first()
        {
            next_level[rule.mother.index()] = Some(*inner);
            joining.push(index);
        }
    }
    for &index in &joining {
        let mut level = grammar.rules[index].mother;
        for _ in 0..joining.len() + 1 {
            let Some(inner) = next_level[level.index()] else { break };
            weights[index] += totals[inner.index()];
            level = inner;
        }
    }
    weights
}

/// The table. `grammar` is the generator's, and was lowered from `checked`.
pub fn write(checked: &Grammar, grammar: &Grammar) -> Vec<u8> {
    let origins = Origins::new(checked, grammar);
    let weights = weights(grammar, &origins);
    let mut texts = Vec::new();
    for rule in &origins.written {
        let has_double = origins.doubles[texts.len()] != NONE;
        texts.push(if has_double { String::new() } else { checked.show_rule(rule) });
    }
    let mut with_examples = Vec::new();
    for id in grammar.token_ids() {
        if grammar.token(id).example.is_some() {
            with_examples.push(id.0);
        }
    }
    TableWriter::default()
        .u32s_by(grammar.entries.len(), &|entry| grammar.entries[entry].category.0)
        .u32s_by(grammar.categories.len(), &|category| grammar.categories[category].source.0)
        .u32s_by(grammar.rules.len(), &|rule| grammar.rules[rule].source.map_or(NONE, |id| id.0))
        .u32s(&origins.of_rules)
        .u32s_by(weights.len(), &|rule| (weights[rule] as f32).min(f32::MAX).to_bits())
        .flag(grammar.has_weights())
        .u32s(&origins.doubles)
        .texts(&texts)
        .texts(&emptiness::reasons(checked, grammar))
        .u32s(&with_examples)
        .finish()
}
