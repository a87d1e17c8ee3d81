//! Refusing what `ambigram-lite` has no engine for.
//!
//! That package is built without the passes for such grammars, so this is decided before any check.

use super::survey;
use super::syntax::{Arrangement, Features, Item};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::source::Loc;

/// Reports that `what` needs the full package.
pub(crate) fn refuse(what: &str, loc: Loc, diagnostics: &mut Diagnostics) {
    diagnostics
        .error(loc, format!("{what} needs the package `ambigram`"))
        .note("`ambigram-lite` has only the deterministic parser and its generator")
        .help("depend on `ambigram`, and call `ambigram::grammar!`");
}

/// Reports the first thing in `items` that needs the full package, and keeps them from being checked.
pub(super) fn check(items: &mut Vec<Item>, diagnostics: &mut Diagnostics) {
    if items.iter().any(|item| matches!(item, Item::Unread)) {
        return;
    }
    let in_rules = || {
        let feature = survey::first_feature(items).map(|loc| ("a grammar with features", loc));
        feature.or(first_free_rule(items).map(|loc| ("`#[free]`", loc)))
    };
    if let Some((what, loc)) = items.iter().find_map(need_of).or_else(in_rules) {
        refuse(what, loc, diagnostics);
        items.push(Item::Unread);
    }
}

/// What a declaration is called and where it stands, if it needs the full package.
fn need_of(item: &Item) -> Option<(&'static str, Loc)> {
    Some(match item {
        Item::Ambiguous(_, loc) => ("`ambiguous`", *loc),
        Item::Features(Features::Gap(_), loc) => ("`gap`", *loc),
        Item::Features(_, loc) => ("a grammar with features", *loc),
        Item::Arrangement(Arrangement::Order(_), loc) => ("`order`", *loc),
        Item::Arrangement(_, loc) => ("unspaced text", *loc),
        Item::Weights(file) => ("a weights file", Loc::new(Some(*file), 0, 0)),
        _ => return None,
    })
}

fn first_free_rule(items: &[Item]) -> Option<Loc> {
    let mut first = None;
    survey::each_rule(items, &mut |rule| {
        first = first.or(rule.attributes.is_free.then_some(rule.loc));
    });
    first
}
