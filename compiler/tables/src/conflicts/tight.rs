//! Reporting the conflicts of a grammar with `%tight` in terms of the rules that were written.

use crate::automaton::{Automaton, DEMANDED_ITEMS};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::Grammar;

/// The automaton of `grammar`, if it has conflicts.
fn conflicting(grammar: &Grammar) -> Option<Automaton> {
    let automaton = Automaton::new(grammar, DEMANDED_ITEMS)?;
    (automaton.conflict_count(grammar) > 0).then_some(automaton)
}

/// The `lowered` grammar has been refused. If it had conflicts while its `%tight`s were only `marked`,
/// those replace all but the `earlier` diagnostics, which are about copies of rules and tokens.
pub(crate) fn report_as_written(
    marked: &Grammar,
    lowered: &Grammar,
    examples: &[Option<String>],
    earlier: usize,
    diagnostics: &mut Diagnostics,
) {
    let Some(automaton) = conflicting(marked) else { return };
    diagnostics.split_off(earlier);
    super::report(None, marked, &automaton, examples, diagnostics);
    // Only the marks tell the readings apart, so the writer has probably relied on them.
    if conflicting(lowered).is_none() {
        let mut reported = diagnostics.split_off(earlier);
        for conflict in &mut reported {
            conflict.note(
                "`%tight` does not tell the two apart, since a rule without it also reads tokens \
                 that touch; give the tight place a token of its own, and `prefer` that",
            );
        }
        diagnostics.extend(reported);
    }
}
