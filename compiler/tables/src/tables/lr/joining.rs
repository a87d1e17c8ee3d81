//! The LR automaton of a grammar with `%tight`.
//!
//! Where nothing was skipped, a text is both a token and its tight copy. If a state allows both,
//! the parser has to follow both. So the lexer gives it the *joint copy* there, and each rule with
//! either of the two gets a second form with that. The forms differ only to the automaton: it ends
//! them as the rule that they came from.

use crate::automaton::{Automaton, DEMANDED_ITEMS};
use crate::conflicts;
use crate::lower::tight::loose_end_rules;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Copies, Grammar, RuleId, Symbol};
use ambigram_model::sets::{BitSet, CollectVec};

/// How many forms the rules may have in all, for each rule and besides.
const MOST_FORMS_PER_RULE: usize = 16;
const SPARE_FORMS: usize = 4096;

/// Adds to `joined` the written tokens that some state allows in both forms, and says whether any is new.
fn find_joined(grammar: &Grammar, automaton: &Automaton, joined: &mut BitSet) -> bool {
    let mut grew = false;
    for (written, copies) in grammar.lexing.copies.iter().enumerate() {
        let Copies { tight: Some(tight), joint: Some(_) } = copies else { continue };
        if automaton
            .states
            .iter()
            .any(|state| state.has_move(written) && state.has_move(tight.index()))
        {
            grew |= joined.insert(written);
        }
    }
    grew
}

/// The grammar with the forms for the `joined` tokens, and the rule that each form comes from. The
/// rules that only probe for the end of the text come last, and from none.
fn with_forms(grammar: &Grammar, joined: &BitSet) -> Option<(Grammar, Vec<RuleId>)> {
    let mut wide = grammar.clone();
    let mut origins = grammar.rule_ids().collect_vec();
    let most = SPARE_FORMS + MOST_FORMS_PER_RULE * grammar.rules.len();
    for id in grammar.rule_ids() {
        let mut forms = vec![id.index()];
        for (position, daughter) in grammar.rule(id).daughters.iter().enumerate() {
            let Symbol::Token(token) = daughter.symbol else { continue };
            let written = grammar.written_token(token);
            let Some(joint) = grammar.copies(written).joint else { continue };
            if !joined.contains(written.index()) {
                continue;
            }
            for index in 0..forms.len() {
                let mut form = wide.rules[forms[index]].clone();
                form.daughters[position].symbol = Symbol::Token(joint);
                forms.push(wide.rules.len());
                wide.rules.push(form);
                origins.push(id);
            }
            if wide.rules.len() > most {
                return None;
            }
        }
        if grammar.lexing.loose_endings.contains(&id) {
            for &form in &forms[1..] {
                wide.lexing.loose_endings.push(RuleId::new(form));
            }
        }
    }
    let mut probes = loose_end_rules(&wide);
    wide.rules.append(&mut probes);
    Some((wide, origins))
}

/// The automaton that has joint copies where `automaton` needs them. There is none if it would be
/// too large, or if it has conflicts, which are reported.
pub(crate) fn join(
    grammar: &Grammar,
    mut automaton: Automaton,
    examples: &[Option<String>],
    diagnostics: &mut Diagnostics,
) -> Option<Automaton> {
    let mut joined = BitSet::new(grammar.tokens.len());
    if !find_joined(grammar, &automaton, &mut joined) && grammar.lexing.loose_endings.is_empty() {
        return Some(automaton);
    }
    // A state that follows two rules at once may allow both forms of another token.
    let (wide, origins) = loop {
        let (wide, origins) = with_forms(grammar, &joined)?;
        automaton = Automaton::new(&wide, DEMANDED_ITEMS)?;
        if !find_joined(grammar, &automaton, &mut joined) {
            break (wide, origins);
        }
    };
    if automaton.conflict_count(&wide) > 0 {
        conflicts::report(None, &wide, &automaton, examples, diagnostics);
        return None;
    }
    for state in &mut automaton.states {
        for item in &mut state.kernel {
            item.rule =
                origins.get(item.rule.index()).copied().unwrap_or(RuleId::new(origins.len()));
        }
        for mut ending in std::mem::take(&mut state.reductions) {
            let Some(&origin) = origins.get(ending.rule.index()) else { continue };
            ending.rule = origin;
            state.reductions.push(ending);
        }
    }
    Some(automaton)
}
