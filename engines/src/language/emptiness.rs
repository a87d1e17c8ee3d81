//! Saying why a category has no sentence.
//!
//! The rules alone may derive nothing, and the compiler has then written the reason into the tables.
//! Otherwise each later stage of making a sentence is tried in turn, until one leaves nothing: the
//! texts of the tokens, the features, and last the parser.

use super::Language;
use crate::plain::measures::Measures;
use crate::plain::{Plain, Reach, Rule, Symbol};
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use ambigram_format::budget::Budget;
use ambigram_format::table::NONE;
use ambigram_runtime::error::GenerateError;
use ambigram_runtime::options::Options;

/// How many rules or tokens a reason names.
const MOST_NAMED: usize = 3;

impl Language<'_> {
    /// The error for a category that is known to have no sentence.
    #[cold]
    pub(crate) fn no_sentence(self, options: &Options) -> GenerateError {
        let backbone = Plain::of(self, self.category());
        let reason = match self.tables.empty_reasons.at(self.entry) {
            "" => (self.lacking_tokens(&backbone))
                .or_else(|| self.disagreeing_rules(&backbone, options))
                .unwrap_or_else(|| self.refusal().into()),
            reason => reason.into(),
        };
        let name = self.generator.tables.names.at(self.category() as usize);
        GenerateError::of_empty_language(name, reason)
    }

    /// The reason, if every sentence needs a token for which no text is known.
    fn lacking_tokens(self, backbone: &Plain) -> Option<String> {
        let mut spellable = backbone.clone();
        spellable.drop_unspellable(self);
        let shortest = Measures::new(&spellable).shortest;
        let failed = failed_rules(backbone, &|category| shortest[category] != NONE);
        let symbols = failed.into_iter().flat_map(|rule| backbone.body(rule));
        let spellings = self.generator.tables.spellings;
        let tokens = symbols.filter_map(|symbol| match *symbol {
            Symbol::Token(token) if spellings.bytes(token as usize).is_empty() => {
                Some(self.generator.lexer.name(token).into())
            }
            _ => None,
        });
        let tokens = listed(tokens.collect(), " or ")?;
        Some(format!(
            "it needs the token {tokens}, for which no text is known (a scanned token needs an `#[example]`)"
        ))
    }

    /// The reason, if the features rule out every derivation of the `backbone`.
    fn disagreeing_rules(self, backbone: &Plain, options: &Options) -> Option<String> {
        let mut budget = Budget::new(options.work(0));
        let mut ground = self.features?.ground(self.entry, backbone, Reach::ALL, &mut budget);
        ground.drop_unspellable(self);
        let shortest = Measures::new(&ground).shortest;
        if shortest[ground.root as usize] != NONE {
            return None;
        }
        let kinds_with_phrases = BTreeSet::from_iter(&ground.kinds);
        let has_phrase = |category: usize| kinds_with_phrases.contains(&backbone.kinds[category]);
        // A rule is at fault if it gives nothing although each of its daughters has phrases.
        let at_fault = failed_rules(backbone, &has_phrase).into_iter().filter(|rule| {
            backbone.body(rule).iter().filter_map(|symbol| symbol.category()).all(has_phrase)
        });
        let written = at_fault.filter_map(|rule| Some(self.show_rule(self.written(rule.origin)?)));
        Some(match listed(written.collect(), " and in ").filter(|_| !ground.is_partial) {
            Some(rules) => format!("the features in {rules} never agree"),
            None => "no phrase has the features that it needs".into(),
        })
    }

    /// The reason if there are derivations, but none of their texts is taken.
    fn refusal(self) -> &'static str {
        if self.restricted.is_some() {
            "each text that its rules give has a token where a `!` forbids it"
        } else if self.generator.lexer.is_unspaced() {
            "each text that its rules give has words in a row that may not adjoin"
        } else if self.features.is_some() {
            "each text that its rules give has features that disagree, or tokens that run together"
        } else {
            "each text that its rules give has two tokens that nothing keeps apart"
        }
    }
}

/// The rules of the root, unless it `succeeds`, and in turn those of each daughter that does not.
fn failed_rules<'p>(plain: &'p Plain, succeeds: &dyn Fn(usize) -> bool) -> Vec<&'p Rule> {
    let mut by_mother = vec![Vec::new(); plain.kinds.len()];
    plain.rules.iter().for_each(|rule| by_mother[rule.mother as usize].push(rule));
    let mut failed = Vec::new();
    let mut open = vec![plain.root as usize];
    while let Some(category) = open.pop() {
        if succeeds(category) {
            continue;
        }
        // Taking the rules keeps a category from being visited twice.
        for rule in core::mem::take(&mut by_mother[category]) {
            open.extend(plain.body(rule).iter().filter_map(|symbol| symbol.category()));
            failed.push(rule);
        }
    }
    failed
}

/// The first few `names` in backquotes, unless there are none.
fn listed(names: BTreeSet<String>, separator: &str) -> Option<String> {
    let mut shown: Vec<_> = names.iter().take(MOST_NAMED).map(|name| format!("`{name}`")).collect();
    if names.len() > MOST_NAMED {
        shown.push(format!("{} more", names.len() - MOST_NAMED));
    }
    (!shown.is_empty()).then(|| shown.join(separator))
}
