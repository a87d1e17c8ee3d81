//! Turning `!token` at the end of a rule into categories, as far as the next token is known.
//!
//! A daughter that can only be followed by tokens that a rule forbids cannot end in that rule. So
//! the context of a variant is the set of restrictions that are sure to be broken at its right edge.
//! The generator then plans its brackets as it does for any operator, and the chart, which cannot
//! heed a restriction, needs none. A restriction stays where it depends on the text that follows.

use super::splitter::{self, ANYWHERE, Forms, Pass, UNCHANGED, Variants};
use ambigram_model::grammar::{FirstSets, Grammar, Rule, RuleId, Shortest, Symbol, TokenId};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::{self, BitSet, FastMap, Interner};

/// What the daughters after one daughter say of the next token.
struct Rest {
    /// The restrictions that forbid every token that they can start with.
    broken: BitSet,
    can_be_empty: bool,
}

struct Banner<'g> {
    grammar: &'g Grammar,
    /// For each rule, its restriction if it has one. Rules that forbid the same tokens share one.
    restrictions: Vec<Option<usize>>,
    /// For each rule and each of its daughters that is a category.
    rests: Vec<Vec<Rest>>,
    /// The sets of broken restrictions, by their contexts.
    contexts: Interner<BitSet>,
}

/// The grammar with only those restrictions at the ends of rules that categories cannot stand for,
/// unless it has none or that takes too many categories.
pub(crate) fn ban_before_known_tokens(grammar: &Grammar) -> Option<Grammar> {
    if !grammar.has_restrictions() {
        return None;
    }
    let mut forbidden = Interner::default();
    let mut number = |rule: &Rule| {
        (!rule.not_before.is_empty()).then(|| forbidden.intern(rule.not_before.clone()) as usize)
    };
    let restrictions = grammar.rules.iter().map(&mut number).collect_vec();
    let rests = rests(grammar, &restrictions, &forbidden.values);
    let mut banner = Banner { grammar, restrictions, rests, contexts: Interner::default() };
    banner.contexts.intern(BitSet::new(forbidden.len()));
    let mut split = splitter::split(grammar, &mut banner)?;
    drop_needless(&mut split);
    if !split.has_features {
        super::variants::chain(&mut split);
    }
    Some(split)
}

fn rests(
    grammar: &Grammar,
    restrictions: &[Option<usize>],
    forbidden: &[Vec<TokenId>],
) -> Vec<Vec<Rest>> {
    let shortest = Shortest::new(grammar);
    let mut on_edge = vec![BitSet::new(forbidden.len()); grammar.categories.len()];
    let mut below = vec![Vec::new(); grammar.categories.len()];
    for (rule, restriction) in grammar.rules.iter().zip(restrictions) {
        restriction.iter().for_each(|&own| _ = on_edge[rule.mother.index()].insert(own));
        for symbol in rule.symbols().rev() {
            below[rule.mother.index()].extend(symbol.category().map(|category| category.0));
            if !shortest.is_nullable(symbol) {
                break;
            }
        }
    }
    sets::close(&below, &mut on_edge);

    // For each token, the restrictions that let it follow. These add up as first sets do.
    let mut admitting = vec![BitSet::new(forbidden.len()); grammar.tokens.len()];
    for (index, tokens) in forbidden.iter().enumerate() {
        admitting.iter_mut().for_each(|set| _ = set.insert(index));
        tokens.iter().for_each(|token| admitting[token.index()].remove(index));
    }
    let add = |set: &mut BitSet, token: usize| _ = set.union(&admitting[token]);
    let first = FirstSets::with(grammar, &shortest, forbidden.len(), &add);
    let rest = |rule: &Rule, position: usize| {
        let mut broken = on_edge[rule.daughters[position].symbol.category()?.index()].clone();
        let can_be_empty = rule.symbols().skip(position + 1).all(|symbol| {
            let admitting = match symbol {
                Symbol::Token(token) => &admitting[token.index()],
                Symbol::Category(category) => &first.0[category.index()],
            };
            broken.intersection(admitting).members().into_iter().for_each(|own| broken.remove(own));
            shortest.is_nullable(symbol)
        });
        Some(Rest { broken, can_be_empty })
    };
    let of_rule =
        |rule: &Rule| (0..rule.daughters.len()).filter_map(|at| rest(rule, at)).collect_vec();
    grammar.rules.iter().map(of_rule).collect_vec()
}

/// Drops each forbidden token that can no longer follow any variant of its rule. The variants must
/// keep the same tokens, since the generator has one piece of code for them all.
fn drop_needless(grammar: &mut Grammar) {
    let shortest = Shortest::new(grammar);
    let add = |set: &mut BitSet, token: usize| _ = set.insert(token);
    let follow = FirstSets::new(grammar, &shortest).follow(grammar, &shortest, None, &add, &mut []);
    let mut by_source = FastMap::default();
    for rule in grammar.rules.iter().filter(|rule| !rule.not_before.is_empty()) {
        let follow = &follow[rule.mother.index()];
        by_source.entry(rule.source).or_insert_with(|| follow.emptied()).union(follow);
    }
    for rule in &mut grammar.rules {
        rule.not_before.retain(|token| by_source[&rule.source].contains(token.index()));
    }
}

impl Pass for Banner<'_> {
    fn add_forms(&mut self, id: RuleId, context: u32, variants: &mut Variants, forms: &mut Forms) {
        let broken = self.contexts.values[context as usize].clone();
        if self.restrictions[id.index()].is_some_and(|own| broken.contains(own)) {
            return;
        }
        let categories = self.grammar.rules[id.index()].symbols().filter_map(Symbol::category);
        let mut daughters = Vec::new();
        for (category, rest) in categories.zip(&self.rests[id.index()]) {
            let inner = match rest.can_be_empty {
                true if context == ANYWHERE => ANYWHERE,
                true => self.contexts.intern(rest.broken.intersection(&broken)),
                false => self.contexts.intern(rest.broken.clone()),
            };
            daughters.push(variants.of(category, inner));
        }
        forms.add(id, UNCHANGED, &daughters);
    }

    fn edit(&self, _rule: &mut Rule, _tag: u32) {}
}
