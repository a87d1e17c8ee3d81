//! Rules that print the same words for the same value, where one may need brackets and another not.
//!
//! The generator compares such rules only in a grammar that may have them (see
//! `ambigram_runtime::generate`), so the test here errs towards yes.

use ambigram_model::grammar::{
    CategoryId, Functor, Grammar, MEANING, Pattern, PatternKind, Rule, RuleId, Shape, Symbol,
    TokenId, TokenKind, ValueKind, value_of,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use ambigram_model::sets::{self, FastMap};

fn words(rule: &Rule) -> Vec<TokenId> {
    let token = |symbol| if let Symbol::Token(token) = symbol { Some(token) } else { None };
    rule.symbols().filter_map(token).collect_vec()
}

/// The pattern of a rule, without its variables.
fn shape(rule: &Rule) -> Option<String> {
    Some(rule.pattern()?.show(&|_| "_".into()))
}

/// The constructor at the top of a pattern, if it has a name.
fn constructor(pattern: &Pattern) -> Option<&str> {
    match &pattern.kind {
        PatternKind::Node(
            Shape::Constant(path) | Shape::Positional(path) | Shape::Named(path, _),
            _,
        ) => Some(path.name()),
        _ => None,
    }
}

/// Whether one value may match two patterns, each given with its rule.
fn overlap(grammar: &Grammar, pair: [(&Rule, &Pattern); 2]) -> bool {
    let [(rule, own), (other_rule, other)] = pair;
    let both = |(own, other)| overlap(grammar, [(rule, own), (other_rule, other)]);
    match (&own.kind, &other.kind) {
        // A daughter that is a list has at least one item.
        (PatternKind::Variable(position), PatternKind::Node(Shape::List(_), parts)) => {
            !parts.is_empty() || !grammar.is_list(rule.daughters[*position].symbol)
        }
        (PatternKind::Variable(_), _) => true,
        (_, PatternKind::Variable(_)) => overlap(grammar, [pair[1], pair[0]]),
        (PatternKind::Node(shape, parts), PatternKind::Node(other_shape, others)) => {
            match (shape, other_shape) {
                _ if constructor(own) != constructor(other) => false,
                (Shape::Literal(own, _), Shape::Literal(other, _)) => own == other,
                (Shape::Flag(own), Shape::Flag(other)) => own == other,
                (Shape::List(Some(_)), _) | (_, Shape::List(Some(_))) => true,
                (Shape::Named(_, fields), Shape::Named(_, other_fields)) => {
                    fields.iter().zip(parts).all(|(field, part)| {
                        let position = other_fields.iter().position(|own| own.text == field.text);
                        position.is_none_or(|position| both((part, &others[position])))
                    })
                }
                _ => parts.len() == others.len() && parts.iter().zip(others).all(both),
            }
        }
    }
}

fn are_rivals(grammar: &Grammar, [rule, other]: [&Rule; 2]) -> bool {
    let (Some(pattern), Some(other_pattern)) = (rule.pattern(), other.pattern()) else {
        return false;
    };
    if !overlap(grammar, [(rule, pattern), (other, other_pattern)]) {
        return false;
    }
    let mut pair = [words(rule), words(other)];
    let source = |rule: &Rule| grammar.category(rule.mother).source;
    if source(rule) == source(other) && shape(rule) == shape(other) {
        return pair[0] == pair[1];
    }
    // The words that one rule lacks may come from its daughters, or from head rules round it.
    pair.merge_sort_by_key(Vec::len);
    let mut more = pair[1].iter();
    pair[0].iter().all(|word| more.any(|own| own == word))
}

/// Those `pivots` of one family, which are in source order, that may have a later rival.
pub(super) fn contested(grammar: &Grammar, pivots: &[RuleId]) -> Vec<RuleId> {
    // Past this many rules that may match alike, comparing each pair would be slow.
    const MOST_COMPARED: usize = 256;
    let rule = |id: &RuleId| &grammar.rules[id.index()];
    let name = |id: &RuleId| rule(id).pattern().and_then(constructor);
    let mut later: FastMap<_, Vec<RuleId>> = FastMap::default();
    let mut contested = Vec::new();
    for (index, id) in pivots.iter().enumerate().rev() {
        let of = |name| later.get(&name).map_or(&[][..], Vec::as_slice);
        let others = match name(id) {
            None => [&pivots[index + 1..], &[]],
            named => [of(named), of(None)],
        };
        if others.iter().any(|own| own.len() > MOST_COMPARED)
            || others
                .into_iter()
                .flatten()
                .any(|other| are_rivals(grammar, [rule(id), rule(other)]))
        {
            contested.push(*id);
        }
        later.entry(name(id)).or_default().push(*id);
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
/// words. `heads` has the head of each rule that is a link.
pub(super) fn is_dispensable(
    grammar: &Grammar,
    enclosure: &Rule,
    heads: &[Option<(usize, CategoryId)>],
) -> bool {
    let source = |category| grammar.category(category).source.index();
    let mut silent = vec![Vec::new(); grammar.categories.len()];
    for (rule, head) in grammar.rules.iter().zip(heads) {
        if let (Some((_, head)), 1) = (head, rule.daughters.len()) {
            silent[source(rule.mother)].push(source(*head) as u32);
        }
    }
    let pivots_under = |category| {
        let reached = sets::reachable(&silent, [source(category)]);
        let rules = grammar.rules.iter().zip(heads);
        rules
            .filter(move |(rule, head)| head.is_none() && reached.contains(source(rule.mother)))
            .map(|(rule, _)| (shape(rule), words(rule)))
    };
    let bare: FastMap<_, _> = pivots_under(enclosure.mother).map(|pivot| (pivot, ())).collect();
    let head = enclosure.daughters[1].symbol.category();
    head.is_some_and(|head| pivots_under(head).any(|pivot| bare.contains_key(&pivot)))
}

/// Where meanings are terms, whether a rule only puts its head in brackets.
pub(super) fn is_term_bracket(grammar: &Grammar, rule: &Rule) -> bool {
    rule.term_head == Some(1) && is_enclosure(grammar, rule)
}

/// Where meanings are terms, whether each rule can say all that any other variant of it can. It can
/// if each daughter is the only variant of its category, or can get out of its bans by a head rule
/// that prints.
pub(crate) fn lossless_rules(grammar: &Grammar) -> Vec<bool> {
    let mut variants = vec![0; grammar.categories.len()];
    grammar.categories.iter().for_each(|category| variants[category.source.index()] += 1);
    let mut up = vec![Vec::new(); grammar.categories.len()];
    let mut printing = Vec::new();
    for rule in &grammar.rules {
        let Some(head) = rule.term_head.and_then(|head| rule.daughters[head].symbol.category())
        else {
            continue;
        };
        up[head.index()].push(rule.mother.0);
        printing.extend((rule.daughters.len() > 1).then_some(rule.mother.index()));
    }
    let can_get_out = sets::reachable(&up, printing);
    let is_whole = |id: CategoryId| {
        variants[grammar.category(id).source.index()] == 1 || can_get_out.contains(id.index())
    };
    let is_lossless = |rule: &Rule| rule.symbols().filter_map(Symbol::category).all(is_whole);
    grammar.rules.iter().map(is_lossless).collect_vec()
}

/// Where meanings are terms, whether the first derivation may have a pair of brackets to spare:
/// a variant of a rule says less than another, two rules have the same constructor and words, or
/// brackets do not lead back to their category.
pub(super) fn has_term_rivals(grammar: &Grammar) -> bool {
    let brackets = || grammar.rules.iter().filter(|rule| is_term_bracket(grammar, rule));
    if brackets().next().is_none() {
        return false;
    } else if lossless_rules(grammar).contains(&false) {
        return true;
    }
    let source = |category| grammar.category(category).source;
    let head = |rule: &Rule| rule.daughters[rule.term_head?].symbol.category().map(source);
    let mut down = vec![Vec::new(); grammar.categories.len()];
    let mut sources: FastMap<(Option<&Functor>, _), _> = FastMap::default();
    for rule in &grammar.rules {
        down[source(rule.mother).index()].extend(head(rule).map(|head| head.0));
        let functor = match value_of(&rule.features, MEANING).map(|meaning| &meaning.kind) {
            _ if rule.term_head.is_some() => continue,
            Some(ValueKind::Compound(functor, _)) => Some(functor),
            Some(ValueKind::Literal(_)) => None,
            _ => continue,
        };
        if *sources.entry((functor, words(rule))).or_insert(rule.source) != rule.source {
            return true;
        }
    }
    let component = sets::components(&down).of;
    brackets().any(|rule| {
        head(rule)
            .is_some_and(|head| component[head.index()] != component[source(rule.mother).index()])
    })
}
