//! Turning `!token` at the end of a rule into categories, as far as the next token is known.
//!
//! A daughter that can only be followed by tokens that a rule forbids cannot end in that rule. So
//! the context of a variant is the set of restrictions that are sure to be broken at its right edge.
//! The generator then plans its brackets as it does for any operator, and the chart, which cannot
//! heed a restriction, needs none. A restriction stays where it depends on the text that follows.

use super::splitter::{self, ANYWHERE, Forms, Pass, UNCHANGED, Variants};
use ambigram_model::grammar::{FirstSets, Grammar, Rule, RuleId, Shortest, Symbol, TokenId};
use ambigram_model::sets::{self, BitSet, Interner, empty_lists};

/// What the daughters after one daughter say of the next token.
struct Rest {
    /// The restrictions that forbid every token that they can start with.
    broken: BitSet,
    can_be_empty: bool,
}

struct FollowPass<'g> {
    grammar: &'g Grammar,
    /// For each rule, its restriction if it has one. Rules that forbid the same tokens share one.
    restrictions: Vec<Option<u32>>,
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
    let mut restrictions = Vec::new();
    for rule in &grammar.rules {
        restrictions.push(match rule.not_before[..] {
            [] => None,
            _ => Some(forbidden.intern(rule.not_before.clone())),
        });
    }
    let rests = rests(grammar, &restrictions, &forbidden.values);
    let mut pass = FollowPass { grammar, restrictions, rests, contexts: Interner::default() };
    pass.contexts.intern(BitSet::new(forbidden.len()));
    let mut split = splitter::split(grammar, &mut pass)?;
    drop_needless(&mut split);
    if !split.has_features {
        super::variants::chain(&mut split);
    }
    Some(split)
}

/// For each category, the restrictions of the rules that can end it, at any depth.
fn on_right_edge(
    grammar: &Grammar,
    shortest: &Shortest,
    restrictions: &[Option<u32>],
    count: usize,
) -> Vec<BitSet> {
    let mut on_edge = vec![BitSet::new(count); grammar.categories.len()];
    let mut below = empty_lists(grammar.categories.len());
    for (index, rule) in grammar.rules.iter().enumerate() {
        if let Some(restriction) = restrictions[index] {
            on_edge[rule.mother.index()].insert(restriction as usize);
        }
        let mut rest = &rule.daughters[..];
        while let [earlier @ .., last] = rest {
            if let Symbol::Category(category) = last.symbol {
                below[rule.mother.index()].push(category.0);
            }
            rest = if shortest.is_nullable(last.symbol) { earlier } else { &[] };
        }
    }
    sets::close(&below, &mut on_edge);
    on_edge
}

/// For each rule and each daughter that is a category. `forbidden` has the tokens of each restriction.
fn rests(
    grammar: &Grammar,
    restrictions: &[Option<u32>],
    forbidden: &[Vec<TokenId>],
) -> Vec<Vec<Rest>> {
    let shortest = Shortest::new(grammar);
    let on_edge = on_right_edge(grammar, &shortest, restrictions, forbidden.len());

    // For each token, the restrictions that let it follow. These add up as first sets do.
    let mut admitting = vec![BitSet::new(forbidden.len()); grammar.tokens.len()];
    for restriction in 0..forbidden.len() {
        for set in &mut admitting {
            set.insert(restriction);
        }
        for token in &forbidden[restriction] {
            admitting[token.index()].remove(restriction);
        }
    }
    let add = |set: &mut BitSet, token: TokenId| {
        set.union(&admitting[token.index()]);
    };
    let first = FirstSets::with(grammar, &shortest, forbidden.len(), &add);

    let mut all = Vec::new();
    for rule in &grammar.rules {
        let mut rests = Vec::new();
        for (position, daughter) in rule.daughters.iter().enumerate() {
            let Symbol::Category(category) = daughter.symbol else { continue };
            let later = &rule.daughters[position + 1..];
            let mut broken = on_edge[category.index()].clone();
            for next in shortest.left_corners(later) {
                broken.subtract(match next.symbol {
                    Symbol::Token(token) => &admitting[token.index()],
                    Symbol::Category(category) => &first.0[category.index()],
                });
            }
            rests.push(Rest { broken, can_be_empty: shortest.are_nullable(later) });
        }
        all.push(rests);
    }
    all
}

/// Drops each forbidden token that can no longer follow any variant of its rule. The variants must
/// keep the same tokens, since the generator has one piece of code for them all.
fn drop_needless(grammar: &mut Grammar) {
    let shortest = Shortest::new(grammar);
    let add = |set: &mut BitSet, token: TokenId| {
        set.insert(token.index());
    };
    let follow =
        FirstSets::new(grammar, &shortest).follow_with(grammar, &shortest, None, &add, &mut []);
    // A rule with a restriction has a source, which is the first of its variants.
    let source = |rule: &Rule| rule.source.map_or(0, RuleId::index);
    let mut by_source = vec![BitSet::default(); grammar.rules.len()];
    for rule in &grammar.rules {
        if !rule.not_before.is_empty() {
            let mut tokens = follow[rule.mother.index()].clone();
            tokens.union(&by_source[source(rule)]);
            by_source[source(rule)] = tokens;
        }
    }
    for rule in &mut grammar.rules {
        for token in std::mem::take(&mut rule.not_before) {
            if by_source[source(rule)].contains(token.index()) {
                rule.not_before.push(token);
            }
        }
    }
}

impl Pass for FollowPass<'_> {
    fn add_forms(&mut self, id: RuleId, context: u32, variants: &mut Variants, forms: &mut Forms) {
        let broken = self.contexts.values[context as usize].clone();
        if self.restrictions[id.index()].is_some_and(|own| broken.contains(own as usize)) {
            return;
        }
        let mut daughters = Vec::new();
        for category in self.grammar.rule(id).categories() {
            let rest = &self.rests[id.index()][daughters.len()];
            // If nothing need follow in this rule, what follows its mother must break it too.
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
