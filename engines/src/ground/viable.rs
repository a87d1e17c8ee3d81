//! Compiling features away to the greatest depth that is affordable, for errors and completion.

use super::grounder::ground;
use crate::plain::{Plain, Reach};
use crate::unify::Grammar;
use crate::viable::Viable;
use ambigram_format::budget::Budget;
use ambigram_runtime::options::Options;
use core::sync::atomic::Ordering::Relaxed;

/// The share of the work limit that may go into compiling features away.
const GROUNDING_SHARE: usize = 16;

/// How deep into features it goes. Each is tried if the one before takes too much.
const DEPTHS: [u32; 3] = [Reach::ALL.depth, 2, 0];

/// A recogniser of the tokens that can come next, with the features taken into account. It is
/// `None` if even the constants of the features take too much work.
pub(crate) fn viable(grammar: &Grammar<'_>, entry: usize, options: &Options) -> Option<Viable> {
    let backbone = Plain::of_parser(grammar.rules, entry);
    // A depth that fails takes its whole budget, which need not be spent again on each error.
    let is_usual = options.work(0) == Options::WORK_LIMIT;
    let failed = grammar.tables.failed_depths.get(entry).filter(|_| is_usual);
    let first = failed.map_or(0, |failed| failed.load(Relaxed));
    for attempt in first..DEPTHS.len() as u8 {
        let depth = DEPTHS[usize::from(attempt)];
        let budget = &mut Budget::new(options.work(0) / GROUNDING_SHARE);
        let plain = ground(grammar, entry, &backbone, Reach { depth, ..Reach::ALL }, budget);
        if !plain.is_partial {
            let classes =
                plain.rules.iter().map(|rule| grammar.class_of_rule(rule.origin)).collect();
            return Some(Viable::new(plain, classes, grammar.lexer.token_count()));
        }
        if let Some(failed) = failed {
            failed.store(attempt + 1, Relaxed);
        }
    }
    None
}
