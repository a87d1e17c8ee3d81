//! *Rivals* are rules that print the same words for the same value, where one may need brackets and another not.
//!
//! The generator compares such rules only in a grammar that may have them (see
//! `ambigram_runtime::generate`), so the test here errs towards yes.

use super::families::constructor;
use ambigram_model::grammar::{
    CategoryId, Grammar, Pattern, PatternKind, Rule, RuleId, Shape, Symbol, TokenId, TokenKind,
};
use ambigram_model::sets::{self, FastMap, FastSet, empty_lists};
use ambigram_model::source::Name;

/// Past this many rules that may match alike, comparing each pair would be slow.
const MOST_COMPARED: usize = 256;

/// The tokens of a rule.
pub(super) fn words(rule: &Rule) -> Vec<TokenId> {
    let mut words = Vec::new();
    for daughter in &rule.daughters {
        if let Symbol::Token(token) = daughter.symbol {
            words.push(token);
        }
    }
    words
}

/// The pattern of a rule, without its variables.
pub(crate) fn outline(rule: &Rule) -> Option<String> {
    Some(rule.pattern()?.show(&|_| "_".into()))
}

fn constructor_name(pattern: &Pattern) -> Option<&str> {
    Some(constructor(pattern)?.name())
}

/// Whether one value may match `own`, which is in `rule`, and `other`, which is in `other_rule`.
fn overlap(
    grammar: &Grammar,
    rule: &Rule,
    own: &Pattern,
    other_rule: &Rule,
    other: &Pattern,
) -> bool {
    match (&own.kind, &other.kind) {
        // Only running a hook could tell which values it takes.
        (PatternKind::Node(Shape::Hook(_), _), _) | (_, PatternKind::Node(Shape::Hook(_), _)) => {
            true
        }
        // A daughter that is a list has at least one item.
        (PatternKind::Variable(position), PatternKind::Node(Shape::List(_), parts)) => {
            !parts.is_empty() || !grammar.is_list(rule.daughters[*position].symbol)
        }
        (PatternKind::Variable(_), _) => true,
        (_, PatternKind::Variable(_)) => overlap(grammar, other_rule, other, rule, own),
        (PatternKind::Node(shape, parts), PatternKind::Node(other_shape, others)) => {
            let parts_overlap = |index: usize, other_index: usize| {
                overlap(grammar, rule, &parts[index], other_rule, &others[other_index])
            };
            match (shape, other_shape) {
                _ if constructor_name(own) != constructor_name(other) => false,
                (Shape::Literal(own, _), Shape::Literal(other, _)) => own == other,
                (Shape::Flag(own), Shape::Flag(other)) => own == other,
                (Shape::List(Some(_)), _) | (_, Shape::List(Some(_))) => true,
                (Shape::Named(_, fields), Shape::Named(_, other_fields)) => {
                    (0..fields.len().min(parts.len())).all(|index| {
                        let is_same = |field: &Name| field.text == fields[index].text;
                        let other_index = other_fields.iter().position(is_same);
                        other_index.is_none_or(|other_index| parts_overlap(index, other_index))
                    })
                }
                _ => {
                    parts.len() == others.len()
                        && (0..parts.len()).all(|index| parts_overlap(index, index))
                }
            }
        }
    }
}

/// Whether `longer` has all of `shorter`, in the same order.
fn is_subsequence(mut shorter: &[TokenId], longer: &[TokenId]) -> bool {
    for word in longer {
        if shorter.first() == Some(word) {
            shorter = &shorter[1..];
        }
    }
    shorter.is_empty()
}

fn are_rivals(grammar: &Grammar, rule: &Rule, other: &Rule) -> bool {
    let Some(pattern) = rule.pattern() else { return false };
    let Some(other_pattern) = other.pattern() else { return false };
    if !overlap(grammar, rule, pattern, other, other_pattern) {
        return false;
    }
    let own_words = words(rule);
    let other_words = words(other);
    if grammar.source_of(rule.mother) == grammar.source_of(other.mother)
        && outline(rule) == outline(other)
    {
        return own_words == other_words;
    }
    // The words that one rule lacks may come from its daughters, or from head rules round it.
    is_subsequence(&own_words, &other_words) || is_subsequence(&other_words, &own_words)
}

/// Those `pivots` of one family, which are in source order, that may have a later rival.
pub(super) fn contested(grammar: &Grammar, pivots: &[RuleId]) -> Vec<RuleId> {
    // The later pivots, by the names of their constructors. One without a name may match anything.
    let mut named: FastMap<&str, Vec<RuleId>> = FastMap::default();
    let mut nameless = Vec::new();
    let mut contested = Vec::new();
    for index in (0..pivots.len()).rev() {
        let id = pivots[index];
        let rule = grammar.rule(id);
        let has_rival = |others: &[RuleId]| {
            others.len() > MOST_COMPARED
                || others.iter().any(|&other| are_rivals(grammar, rule, grammar.rule(other)))
        };
        let is_contested;
        if let Some(name) = rule.pattern().and_then(constructor_name) {
            let namesakes = named.entry(name).or_default();
            is_contested = has_rival(namesakes) || has_rival(&nameless);
            namesakes.push(id);
        } else {
            is_contested = has_rival(&pivots[index + 1..]);
            nameless.push(id);
        }
        if is_contested {
            contested.push(id);
        }
    }
    contested
}

/// Whether a rule is one daughter in round, square or curly brackets.
pub(super) fn is_enclosure(grammar: &Grammar, rule: &Rule) -> bool {
    let literal = |symbol| {
        let Symbol::Token(id) = symbol else { return None };
        let token = &grammar.tokens[id.index()];
        matches!(token.kind, TokenKind::Literal).then_some(token.name.text.as_str())
    };
    let [open, _, close] = &rule.daughters[..] else { return false };
    let pair = literal(open.symbol).zip(literal(close.symbol));
    matches!(pair, Some(("(", ")") | ("[", "]") | ("{", "}")))
}

/// Whether the mother of `enclosure` can say without it something that its head can, in the same
/// words. `heads` has the head of each head rule.
pub(super) fn is_dispensable(
    grammar: &Grammar,
    enclosure: &Rule,
    heads: &[Option<CategoryId>],
) -> bool {
    let Symbol::Category(inner) = enclosure.daughters[1].symbol else { return false };
    // The head rules that print nothing.
    let mut silent = empty_lists(grammar.categories.len());
    for (index, rule) in grammar.rules.iter().enumerate() {
        if let Some(head) = heads[index]
            && rule.daughters.len() == 1
        {
            silent[grammar.source_of(rule.mother).index()].push(grammar.source_of(head).0);
        }
    }
    let pivots_under = |category: CategoryId| {
        let reached = sets::reachable(&silent, vec![grammar.source_of(category).index()]);
        let mut pivots = FastSet::default();
        for (index, rule) in grammar.rules.iter().enumerate() {
            if heads[index].is_none() && reached.contains(grammar.source_of(rule.mother).index()) {
                pivots.insert((outline(rule), words(rule)));
            }
        }
        pivots
    };
    let bare = pivots_under(enclosure.mother);
    for pivot in pivots_under(inner).iter() {
        if bare.contains(pivot) {
            return true;
        }
    }
    false
}

/// Where meanings are terms, whether a rule only puts its head in brackets.
pub(super) fn is_term_bracket(grammar: &Grammar, rule: &Rule) -> bool {
    rule.term_head == Some(1) && is_enclosure(grammar, rule)
}
