//! Which of the written rules the trees of a suite use.

use crate::grammar::Grammar;
use ambigram_compiler::grammar::{Role, Symbol};
use ambigram_compiler::source::Loc;
use std::collections::{BTreeMap, BTreeSet};

/// The places of the rules that were used. Lowering keeps them, and so does another start.
#[derive(Default)]
pub struct Coverage(BTreeSet<Loc>);

/// A written rule that no tree uses.
pub struct Unused {
    pub rule: String,
    pub file: &'static str,
    pub line: usize,
}

impl Coverage {
    /// Notes some lowered rules of a grammar, and those that were written out in them.
    pub fn add(&mut self, grammar: Grammar, rules: BTreeSet<u32>) {
        let Some(compiled) = &grammar.0.compiled else { return };
        let rules = rules.into_iter().map(|rule| &compiled.grammar.rules[rule as usize]);
        for rule in rules.filter(|rule| rule.source.is_some()) {
            self.0.insert(rule.loc);
            self.0.extend(&rule.inlined);
        }
    }

    /// How many rules were written, and those that were never used, in source order.
    pub fn report(&self, grammar: Grammar) -> (usize, Vec<Unused>) {
        let checked = &grammar.0.checked;
        let mut written = BTreeMap::new();
        // No text that parses can use a rule for recovering from errors.
        let error = checked.error_token().map(Symbol::Token);
        for rule in checked.rules.iter().filter(|rule| rule.symbols().all(|it| Some(it) != error)) {
            let mother = checked.category(rule.mother);
            if mother.role == Role::Named || mother.is_inline {
                written.entry(rule.loc).or_insert(rule);
            }
        }
        let mut unused = Vec::new();
        // The places rise, so lines are counted on from the last one, which keeps this linear.
        let mut counted_to = Loc::default();
        let mut line = 1;
        for (&loc, rule) in written.iter().filter(|(loc, _)| !self.0.contains(loc)) {
            let Some(file) = loc.file.map(|id| &grammar.sources().files()[id.index()]) else {
                continue;
            };
            let mut from = counted_to.start;
            if counted_to.file != loc.file {
                from = 0;
                line = 1;
            }
            line += file.text[from as usize..loc.start as usize].matches('\n').count();
            let mut shown = checked.show_rule(rule);
            if checked.category(rule.mother).role != Role::Named {
                let body: Vec<_> = rule.symbols().map(|symbol| checked.show(symbol)).collect();
                shown +=
                    &format!(" = {}", if body.is_empty() { "()".into() } else { body.join(" ") });
            }
            unused.push(Unused { rule: shown, file: &file.name, line });
            counted_to = loc;
        }
        (written.len(), unused)
    }
}
