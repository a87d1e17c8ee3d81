//! What one grammar has that another lacks. It only guides the search, which parses all it finds.

use crate::grammar::Grammar;
use ambigram_compiler::grammar::{Role, Rule, TokenKind};
use std::collections::{BTreeSet, HashSet};

/// A listing takes time for each rule that it is told to use, so past this it is told of none.
const MOST_RULES: usize = 256;

pub struct Edit {
    /// The rules that are new or have other features, named as a listing takes them.
    pub rules: BTreeSet<String>,
    /// The names of the pattern tokens.
    pub patterns: Vec<&'static str>,
    /// Whether a pattern or its type is new.
    pub has_new_patterns: bool,
    /// The literals that only the other grammar has, and that a pattern of this one may take.
    pub keywords: Vec<&'static str>,
}

/// Each named rule, with what was written of its features.
fn rules(grammar: Grammar) -> impl Iterator<Item = (String, Vec<&'static str>)> {
    let checked = &grammar.0.checked;
    let files = grammar.files();
    let is_named = |rule: &&Rule| checked.category(rule.mother).role == Role::Named;
    checked.rules.iter().filter(is_named).map(move |rule| {
        let features = rule.features.iter().flat_map(|it| [it.name.loc, it.value.loc]);
        let places = features.chain([rule.loc]).filter_map(|loc| files.place(loc));
        let written = places.filter(|_| checked.has_features);
        (checked.show_rule(rule), written.flat_map(|it| it.text().split_whitespace()).collect())
    })
}

/// The name and the declaration of each pattern token.
fn patterns(grammar: Grammar) -> Vec<(&'static str, &'static str)> {
    let files = grammar.files();
    let tokens = grammar.0.checked.tokens.iter().filter_map(|token| {
        let TokenKind::Pattern(pattern) = &token.kind else { return None };
        let whole = files.place(token.name.loc)?.joined(&files.place(pattern.loc)?);
        Some((token.name.text.as_str(), whole.text()))
    });
    tokens.collect()
}

fn literals(grammar: Grammar) -> BTreeSet<&'static str> {
    let tokens = grammar.0.checked.tokens.iter();
    tokens.filter(|it| matches!(it.kind, TokenKind::Literal)).map(|it| &*it.name.text).collect()
}

impl Edit {
    pub fn between(own: Grammar, other: Grammar) -> Self {
        let known: HashSet<_> = rules(other).collect();
        let new: BTreeSet<_> = rules(own).filter(|it| !known.contains(it)).map(|it| it.0).collect();
        let ours = patterns(own);
        let theirs = patterns(other);
        Self {
            rules: if new.len() <= MOST_RULES { new } else { BTreeSet::new() },
            has_new_patterns: ours.iter().any(|pattern| !theirs.contains(pattern)),
            patterns: ours.into_iter().map(|pattern| pattern.0).collect(),
            keywords: literals(other).difference(&literals(own)).copied().collect(),
        }
    }
}
