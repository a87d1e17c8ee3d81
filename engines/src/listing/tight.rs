//! Putting tight copies of tokens in the place of `%tight`, as the compiler does for the parser.
//!
//! A row with a `%tight` is another sentence than the same words without it, and either may be the
//! only one that can be printed. So the sets of rows must tell them apart, which the copies do. Each
//! category gets four *variants*, by whether a `%tight` is pending at its start and at its end.

use crate::plain::{Plain, Symbol};
use ambigram_format::index::RuleId;
use ambigram_format::table::NONE;
use ambigram_runtime::lexer::Lexer;

const VARIANTS: u32 = 4;

#[inline]
fn variant(category: u32, before: bool, after: bool) -> u32 {
    VARIANTS * category + 2 * u32::from(before) + u32::from(after)
}

/// What stands for `symbol` if a `%tight` is pending `before` and `after` it, where that can be.
#[inline]
fn between(symbol: Symbol, before: bool, after: bool, lexer: &Lexer<'_>) -> Option<Symbol> {
    match symbol {
        Symbol::Glue => (before == after).then_some(symbol),
        Symbol::Tight => after.then_some(symbol),
        Symbol::Category(category) => Some(Symbol::Category(variant(category, before, after))),
        Symbol::Token(_) if after => None,
        Symbol::Token(token) => {
            let tight = lexer.contextual.tight_copy(lexer.contextual.written(token));
            Some(Symbol::Token(tight.filter(|_| before).unwrap_or(token)))
        }
    }
}

/// The grammar with those variants. The rules of `binary` have at most two symbols.
#[inline]
pub(super) fn tighten(binary: &Plain, lexer: &Lexer<'_>) -> Plain {
    let mut tight = binary.emptied();
    tight.kinds.resize(VARIANTS as usize * binary.kinds.len(), NONE);
    for rule in &binary.rules {
        let body = binary.body(rule);
        // Each form has a bit for each boundary in the rule, which is set if a `%tight` is pending.
        for form in 0..2_u32 << body.len() {
            let is_pending = |boundary: usize| form >> boundary & 1 != 0;
            let start = tight.symbols.len();
            for (place, &symbol) in body.iter().enumerate() {
                tight.symbols.extend(between(
                    symbol,
                    is_pending(place),
                    is_pending(place + 1),
                    lexer,
                ));
            }
            if tight.symbols.len() - start == body.len() {
                let mother = variant(rule.mother, is_pending(0), is_pending(body.len()));
                tight.end_rule(mother, rule.origin, rule.weight);
            } else {
                tight.symbols.truncate(start);
            }
        }
    }
    tight.root = tight.add_category(NONE);
    for ends_tight in [false, true] {
        tight.symbols.push(Symbol::Category(variant(binary.root, false, ends_tight)));
        tight.end_rule(tight.root, RuleId::NONE, 1.0);
    }
    tight
}
