//! What precedence levels say about a grammar. `crate::lower` turns the answers into plain rules.
//!
//! [`Contests`] are found from the rules alone, and [`Decisions`] in the states of an automaton.

mod contests;
mod dangling;
mod decisions;

pub(crate) use contests::Contests;
pub(crate) use dangling::starts_with;
pub(crate) use decisions::{Decisions, Scope, ending_level};

use ambigram_model::grammar::{Associativity, CategoryId, Level, Rule};

/// The index of a rule's left edge in a pair such as `Grammar::operand_levels` gives, and that of its right.
pub(crate) const LEFT: usize = 0;
pub(crate) const RIGHT: usize = 1;

/// Which of two operators takes the operand that stands between them.
#[derive(Clone, Copy, PartialEq)]
enum Winner {
    Earlier,
    Later,
    /// They have one level, which does not associate.
    Neither,
}

fn winner(earlier: Level, later: Level) -> Winner {
    match earlier.associativity {
        _ if earlier.rank > later.rank => Winner::Earlier,
        _ if earlier.rank < later.rank => Winner::Later,
        Associativity::Left => Winner::Earlier,
        Associativity::Right => Winner::Later,
        Associativity::None => Winner::Neither,
    }
}

/// The category at one edge of a rule, unless free daughters stand there.
fn edge_category(rule: &Rule, side: usize) -> Option<CategoryId> {
    let last = rule.daughters.len().checked_sub(1)?;
    let position = if side == LEFT { 0 } else { last };
    if rule.is_free(position) { None } else { rule.daughters[position].symbol.category() }
}
