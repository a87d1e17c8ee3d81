//! The weights and names of the rules (see `ambigram_engines::language::Tables`).

mod emptiness;

use super::TableWriter;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Grammar, Role, Rule, Symbol};
use ambigram_model::sets::{CollectVec, FastMap};
use ambigram_model::source::Loc;

/// The weight of each rule. The forms that a written rule has in one category share its weight, and
/// a rule that joins two levels of precedence has that of all the rules which it stands for.
fn weights(grammar: &Grammar, written: &[&Rule], origins: &[u32]) -> Vec<u32> {
    let mut weights = Vec::with_capacity(grammar.rules.len());
    let mut forms = vec![0_u32; written.len()];
    for (rule, &origin) in grammar.rules.iter().zip(origins) {
        weights.push(if rule.source.is_some() { rule.weight.unwrap_or(1.0) } else { 0.0 });
        if origin != NONE {
            forms[origin as usize] += 1;
        }
    }
    let shared = |index: &usize| origins[*index] != NONE && forms[origins[*index] as usize] > 1;
    let key = |index: usize| (grammar.rules[index].mother, origins[index]);
    let (shared, mut sums): (Vec<_>, FastMap<_, f64>) =
        ((0..weights.len()).filter(shared).collect_vec(), FastMap::default());
    shared.iter().for_each(|&index| *sums.entry(key(index)).or_default() += weights[index]);
    for index in shared {
        let whole = written[origins[index] as usize].weight.unwrap_or(1.0);
        weights[index] *= whole / sums[&key(index)].max(f64::MIN_POSITIVE);
    }

    let (mut totals, mut chains) = (vec![0.0; grammar.categories.len()], FastMap::default());
    for (index, rule) in grammar.rules.iter().enumerate() {
        totals[rule.mother.index()] += weights[index];
        if rule.source.is_none()
            && let Some(Symbol::Category(inner)) = rule.symbols().next()
        {
            chains.insert(rule.mother, (index, inner));
        }
    }
    for &(index, inner) in chains.values() {
        let levels = std::iter::successors(Some(inner), |level| Some(chains.get(level)?.1));
        weights[index] = levels.take(chains.len() + 1).map(|level| totals[level.index()]).sum();
    }
    weights.iter().map(|&weight| (weight as f32).min(f32::MAX).to_bits()).collect_vec()
}

/// What tells a written rule from others. The instances of a rule with parameters share a `Loc`.
fn place<'g>(grammar: &'g Grammar, rule: &Rule) -> (Loc, &'g str) {
    (rule.loc, grammar.category(rule.mother).sort())
}

/// `grammar` is the generator's, and was lowered from `checked`.
pub fn write(checked: &Grammar, grammar: &Grammar) -> Vec<u8> {
    let is_named = |grammar: &Grammar, category| {
        let category = grammar.category(category);
        category.role == Role::Named && !category.is_inline
    };
    let written = checked.rules.iter().filter(|rule| is_named(checked, rule.mother)).collect_vec();
    // Lowering keeps a rule's place in the source, and mostly the order of the rules too.
    let (mut by_place, mut next) = (FastMap::default(), 0);
    let (mut origins, mut doubles) = (Vec::new(), vec![NONE; written.len()]);
    for (index, rule) in (0..).zip(&grammar.rules) {
        let origin = if rule.source.is_none() || !is_named(grammar, rule.mother) {
            None
        } else if written
            .get(next)
            .is_some_and(|written| place(checked, written) == place(grammar, rule))
        {
            Some(next)
        } else {
            if by_place.is_empty() {
                by_place.extend(written.iter().map(|rule| place(checked, rule)).zip(0..));
            }
            by_place.get(&place(grammar, rule)).copied()
        };
        origins.push(origin.map_or(NONE, |origin| origin as u32));
        let Some(origin) = origin else { continue };
        next = origin + 1;
        let name = |grammar: &'_ Grammar, symbol| match symbol {
            Symbol::Token(token) => Err(token),
            Symbol::Category(category) => Ok(grammar.category(category).name.loc),
        };
        let (own, theirs) = (&rule.daughters, &written[origin].daughters);
        if own.len() == theirs.len()
            && (0..own.len())
                .all(|at| name(grammar, own[at].symbol) == name(checked, theirs[at].symbol))
        {
            doubles[origin] = index;
        }
    }
    let text = |(rule, &double): (&&Rule, &u32)| {
        if double == NONE { checked.show_rule(rule) } else { String::new() }
    };
    let texts = written.iter().zip(&doubles).map(text).collect_vec();
    let form = |rule: &Rule| rule.source.map_or(NONE, |source| source.0);
    let with_examples: Vec<u32> = (0..)
        .zip(&grammar.tokens)
        .filter_map(|(id, token)| token.example.as_ref().map(|_| id))
        .collect_vec();
    TableWriter::default()
        .u32s(&grammar.entries.iter().map(|entry| entry.category.0).collect_vec())
        .u32s(&grammar.categories.iter().map(|category| category.source.0).collect_vec())
        .u32s(&grammar.rules.iter().map(form).collect_vec())
        .u32s(&origins)
        .u32s(&weights(grammar, &written, &origins))
        .number(usize::from(grammar.has_weights()))
        .u32s(&doubles)
        .texts(&texts)
        .texts(&emptiness::reasons(checked, grammar))
        .u32s(&with_examples)
        .finish()
}
