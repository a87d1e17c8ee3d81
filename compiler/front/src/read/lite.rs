//! Refusing what `ambigram-lite` has no engine for.
//!
//! That package is built without the passes for such grammars, so this is decided before any check.
//! Only the first such thing is reported, since one change of package allows them all.

use super::survey;
use super::syntax::{self, Arrangement, Features, Item};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::source::Loc;

/// Something that needs the full package.
pub(crate) struct Need {
    /// What the message calls it.
    pub what: &'static str,
    pub loc: Loc,
}

impl Need {
    /// Reports it, and keeps the rules among `items` from being checked. It reports nothing if they
    /// are kept from that already, by an earlier refusal or by a file that could not be read.
    pub fn refuse(self, items: &mut Vec<Item>, diagnostics: &mut Diagnostics) {
        if !syntax::is_whole(items) {
            return;
        }
        diagnostics
            .error(self.loc, format!("{} needs the package `ambigram`", self.what))
            .note("`ambigram-lite` has only the deterministic parser and its generator")
            .help("depend on `ambigram`, and call `ambigram::grammar!`");
        items.push(Item::Unread);
    }
}

/// The first declaration that needs the full package, or else the first part of a rule that does.
pub(super) fn first_need(items: &[Item]) -> Option<Need> {
    for item in items {
        let (what, loc) = match item {
            Item::Ambiguous(_, loc) => ("`ambiguous`", *loc),
            Item::Lexicon(declared) => ("`lexicon`", declared.category.loc),
            Item::Features(Features::Gap(_), loc) => ("`gap`", *loc),
            Item::Features(_, loc) => ("a grammar with features", *loc),
            Item::Token(token) if !token.computed.is_empty() => {
                ("a token with features", token.name.loc)
            }
            Item::Arrangement(Arrangement::Order(_), loc) => ("`order`", *loc),
            Item::Arrangement(_, loc) => ("unspaced text", *loc),
            Item::Weights(file) => ("a weights file", Loc::new(Some(*file), 0, 0)),
            _ => continue,
        };
        return Some(Need { what, loc });
    }
    let rules = survey::all_rules(items);
    if let Some(loc) = survey::first_feature(&rules) {
        return Some(Need { what: "a grammar with features", loc });
    }
    let free = rules.iter().find(|rule| rule.attributes.is_free)?;
    Some(Need { what: "`#[free]`", loc: free.loc })
}
