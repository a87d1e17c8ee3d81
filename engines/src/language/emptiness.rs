//! Saying why a category has no sentence.
//!
//! The rules alone may derive nothing, and the compiler has then written the reason into the tables.
//! Otherwise each later stage of making a sentence is tried in turn, until one leaves nothing: the
//! texts of the tokens, the features, and last the parser.

use super::{Language, insert_sorted};
use crate::plain::measures::Measures;
use crate::plain::{Plain, Reach, Rule, Symbol};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use ambigram_format::budget::Budget;
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;
use ambigram_runtime::error::GenerateError;
use ambigram_runtime::options::Options;

/// How many rules or tokens a reason names.
const MOST_NAMED: usize = 3;

impl Language<'_> {
    /// The error for a category that is known to have no sentence.
    #[cold]
    #[inline]
    pub(crate) fn no_sentence(self, options: &Options) -> GenerateError {
        let backbone = Plain::of(self, self.category());
        let reason = match self.tables.empty_reasons.at(self.entry) {
            "" => (self.lacking_tokens(&backbone))
                .or_else(|| self.disagreeing_rules(&backbone, options))
                .unwrap_or_else(|| self.refusal().into()),
            reason => reason.into(),
        };
        GenerateError::of_empty_language(self.name(), reason)
    }

    /// The reason, if every sentence needs a token for which no text is known.
    #[inline]
    fn lacking_tokens(self, backbone: &Plain) -> Option<String> {
        let mut spellable = backbone.clone();
        spellable.drop_unspellable(self);
        let shortest = Measures::new(&spellable).shortest;
        let mut names = Vec::new();
        for rule in failed_rules(backbone, &|category| shortest[category] != NONE) {
            for &symbol in backbone.body(rule) {
                if let Symbol::Token(token) = symbol
                    && !self.can_spell(token)
                {
                    insert_sorted(&mut names, self.generator.lexer.name(token).into());
                }
            }
        }
        let tokens = listed(&names, " or ")?;
        Some(format!(
            "it needs the token {tokens}, for which no text is known (a scanned token needs an `#[example]`)"
        ))
    }

    /// The reason, if the features rule out every derivation of the `backbone`.
    #[inline]
    fn disagreeing_rules(self, backbone: &Plain, options: &Options) -> Option<String> {
        let mut budget = Budget::new(options.work(0));
        let mut ground = self.features?.ground(self.entry, backbone, Reach::ALL, &mut budget);
        ground.drop_unspellable(self);
        let shortest = Measures::new(&ground).shortest;
        if shortest[ground.root as usize] != NONE {
            return None;
        }
        let mut kinds_with_phrases = Map::default();
        for &kind in &ground.kinds {
            kinds_with_phrases.add(kind, ());
        }
        let has_phrase =
            |category: usize| kinds_with_phrases.get(backbone.kinds[category]).is_some();
        // A rule is at fault if it gives nothing although each of its daughters has phrases.
        let mut at_fault = Vec::new();
        for rule in failed_rules(backbone, &has_phrase) {
            if backbone.body(rule).iter().all(|symbol| symbol.category().is_none_or(has_phrase))
                && let Some(written) = self.written(rule.origin)
            {
                insert_sorted(&mut at_fault, self.show_rule(written));
            }
        }
        Some(match listed(&at_fault, " and in ") {
            Some(rules) if !ground.is_partial => format!("the features in {rules} never agree"),
            _ => "no phrase has the features that it needs".into(),
        })
    }

    /// The reason if there are derivations, but none of their texts is taken.
    #[inline]
    fn refusal(self) -> &'static str {
        if self.validates.is_some() {
            "each text that was tried is refused by a conversion or a condition, or has a duplicate"
        } else if self.restricted.is_some() {
            "each text that its rules give has a token where a `!` forbids it"
        } else if self.generator.lexer.is_unspaced() {
            "each text that its rules give has words in a row that may not adjoin"
        } else if self.generator.lexer.is_contextual() && self.features.is_none() {
            "each text that its rules give has a token that is read as another in its place"
        } else if self.features.is_some() {
            "each text that its rules give has features that disagree, or tokens that run together"
        } else {
            "each text that its rules give has two tokens that nothing keeps apart"
        }
    }
}

/// The rules of the root, unless it `succeeds`, and in turn those of each daughter that does not.
#[inline]
fn failed_rules<'p>(plain: &'p Plain, succeeds: &dyn Fn(usize) -> bool) -> Vec<&'p Rule> {
    let mut by_mother = vec![Vec::new(); plain.kinds.len()];
    for rule in &plain.rules {
        by_mother[rule.mother as usize].push(rule);
    }
    let mut failed = Vec::new();
    let mut open = vec![plain.root as usize];
    while let Some(category) = open.pop() {
        if succeeds(category) {
            continue;
        }
        // Taking the rules keeps a category from being visited twice.
        for rule in core::mem::take(&mut by_mother[category]) {
            for symbol in plain.body(rule) {
                if let Some(daughter) = symbol.category() {
                    open.push(daughter);
                }
            }
            failed.push(rule);
        }
    }
    failed
}

/// The first few `names` in backquotes, unless there are none.
#[inline]
fn listed(names: &[String], separator: &str) -> Option<String> {
    let mut shown = Vec::new();
    for name in names.iter().take(MOST_NAMED) {
        shown.push(format!("`{name}`"));
    }
    if names.len() > MOST_NAMED {
        shown.push(format!("{} more", names.len() - MOST_NAMED));
    }
    (!shown.is_empty()).then(|| shown.join(separator))
}
