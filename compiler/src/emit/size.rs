//! When a grammar gets code that is quick to compile, in the place of code that is quick to run.
//!
//! `parser::methods` and `generator::offers` show that code.

use ambigram_model::grammar::Grammar;
use ambigram_model::sets::FastSet;

/// A grammar is large if it has more rules than this, before lowering copies them.
const MOST_INLINED: usize = 512;

/// How many rules of a large grammar share a function.
pub const GROUP: usize = 32;

/// Whether there is too much code for the rules to inline it all.
pub fn is_large(grammar: &Grammar) -> bool {
    if grammar.rules.len() <= MOST_INLINED || !grammar.has_meanings() {
        return false;
    }
    let mut sources = FastSet::default();
    for rule in &grammar.rules {
        sources.insert(rule.source);
    }
    sources.len() > MOST_INLINED
}
