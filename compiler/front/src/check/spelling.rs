//! How words are spelt: the guards of a grammar, and the literals that have several spellings.
//!
//! `ambigram_format::lexer::guards` defines guards and conditions.

use super::letter_case::LetterCase;
use crate::read::syntax::{Alternative, Condition, Element, Item, Lexing, Mention, Primary};
use ambigram_format::lexer::guards::Guard;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, Layout, Text, TokenKind};
use ambigram_model::sets::{FastMap, FastSet};

/// Shows `visit` every rule, with those of groups and separators.
fn each_rule(items: &mut [Item], visit: &mut dyn FnMut(&mut Alternative)) {
    for item in items {
        if let Item::Rules(rules) = item {
            each_rule_among(&mut rules.alternatives, visit);
        }
    }
}

fn each_rule_among(rules: &mut [Alternative], visit: &mut dyn FnMut(&mut Alternative)) {
    for rule in rules {
        visit(rule);
        for element in &mut rule.elements {
            let Element::Daughter(daughter) = element else { continue };
            if let Primary::Group(inner, _) = &mut daughter.primary {
                each_rule_among(inner, visit);
            }
            if let Some(Primary::Group(inner, _)) = daughter.separator_mut() {
                each_rule_among(inner, visit);
            }
        }
    }
}

fn is_guard(mark: &Layout) -> bool {
    matches!(mark, Layout::Guard(_))
}

/// Puts a guard at the end of each rule that has a condition. A grammar with guards is contextual.
pub(super) fn mark_conditions(items: &mut Vec<Item>, diagnostics: &mut Diagnostics) {
    let mut patterns = Vec::new();
    let mut first_guard = None;
    each_rule(items, &mut |rule| {
        for condition in &std::mem::take(&mut rule.attributes.conditions) {
            let guard = guard_of(condition, &mut patterns, diagnostics);
            rule.elements.push(Element::Layout(Layout::Guard(guard)));
        }
        if rule.elements.iter().any(|own| matches!(own, Element::Layout(mark) if is_guard(mark))) {
            first_guard.get_or_insert(rule.loc);
        }
    });
    let mut is_contextual = false;
    for item in &*items {
        match item {
            Item::Lexing(Lexing::Contextual, _) => is_contextual = true,
            Item::Layout(spacings) => {
                for spacing in spacings {
                    if spacing.marks.concat().iter().any(is_guard) {
                        first_guard.get_or_insert(spacing.token.loc());
                    }
                }
            }
            _ => {}
        }
    }
    let Some(loc) = first_guard else { return };
    if !is_contextual {
        items.push(Item::Lexing(Lexing::Contextual, loc));
    }
    items.push(Item::Lexing(Lexing::Guards(patterns), loc));
}

/// The guard for a condition, whose pattern is added to `patterns` if it is new.
fn guard_of(
    Condition { pattern, is_wanted }: &Condition,
    patterns: &mut Vec<Text>,
    diagnostics: &mut Diagnostics,
) -> Guard {
    let known = patterns.iter().position(|known| known.value == pattern.value);
    let index = known.unwrap_or(patterns.len());
    if index == Guard::MOST_CONDITIONS {
        let message =
            format!("`#[before]` and `#[not_before]` may have {index} different patterns");
        diagnostics.error(pattern.loc, message).help("join some of them with `|`");
        return Guard::default();
    } else if known.is_none() {
        patterns.push(pattern.clone());
    }
    match is_wanted {
        true => Guard { wanted: 1 << index, ..Guard::default() },
        false => Guard { unwanted: 1 << index, ..Guard::default() },
    }
}

/// Lets each word of a contextual grammar that has an apostrophe be read with either kind. A literal
/// without letters is a quotation mark, and two that differ only so are meant to be told apart.
pub(super) fn match_apostrophes(grammar: &mut Grammar) {
    if !grammar.is_contextual() {
        return;
    }
    let mut first_with_text = FastMap::default();
    for index in 0..grammar.tokens.len() {
        let token = &grammar.tokens[index];
        let text = &token.name.text;
        if matches!(token.kind, TokenKind::Literal)
            && (text.contains('\'') || text.contains('’'))
            && text.chars().any(char::is_alphabetic)
        {
            let first = *first_with_text.entry(text.replace('’', "'")).or_insert(index);
            grammar.tokens[first].takes_any_apostrophe = first == index;
        }
    }
}

/// Warns where the rules spell a literal in two ways that `ignore_case` makes one token.
pub(super) fn warn_of_merged_literals(items: &mut [Item], diagnostics: &mut Diagnostics) {
    let letter_case = LetterCase::new(items);
    let mut first_spellings = FastMap::default();
    let mut reported = FastSet::default();
    let mut check = |primary: &Primary| {
        let Primary::Symbol(Mention::Literal(Text { value, loc })) = primary else { return };
        let Some(folded) = letter_case.folded(value) else { return };
        let first: &String = first_spellings.entry(folded).or_insert_with(|| value.clone());
        if first != value && reported.insert(value.clone()) {
            diagnostics
                .warning(*loc, format!("`ignore_case` makes {value:?} the same token as {first:?}"))
                .help(
                    "spell both alike, or list after `keywords ignore_case` only the words that \
                     are read in any case",
                );
        }
    };
    each_rule(items, &mut |rule| {
        for element in &mut rule.elements {
            let Element::Daughter(daughter) = element else { continue };
            check(&daughter.primary);
            if let Some(separator) = daughter.separator_mut() {
                check(separator);
            }
        }
    });
}
