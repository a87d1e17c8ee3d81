//! The rules and categories that the generator can never use.
//!
//! A rule is out if it has a one-way action, or a daughter that its meaning does not use and that
//! has no text of its own. A token with a type has none, since its value would have to be made up.

use super::derivable::derivable;
use super::{Direction, Unusable};
use crate::tables::generator;
use crate::tables::lexer::LexerTables;
use ambigram_model::context::Context;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{CategoryId, Daughter, Grammar, Role, Rule, RuleId, Symbol};
use ambigram_model::sets::{BitSet, Interner};

struct Analysis<'g> {
    grammar: &'g Grammar,
    rules_of: Vec<Vec<RuleId>>,
    /// For each token, whether it can be printed without a value.
    has_text: Vec<bool>,
    /// The categories that can be printed without a value.
    has_default: BitSet,
    /// The categories that can print some value.
    printable: BitSet,
}

/// What keeps a rule from being generated.
enum Cause<'g> {
    Action(&'g Rule),
    /// A conversion or a condition, for which the meaning holds no value.
    Hook(&'g Rule),
    /// A token for which the meaning holds no value.
    Token(&'g Daughter),
}

pub(super) fn find(grammar: &Grammar, lexer: &LexerTables, context: &mut Context) -> Vec<Unusable> {
    let mut found = Vec::new();
    let has_text = generator::tokens_with_text(grammar, &context.types, lexer);
    // The first token is the end of the text, which no rule has.
    if grammar.actions.is_empty() && grammar.hooks.is_empty() && !has_text[1..].contains(&false) {
        return found;
    }
    let analysis = Analysis::new(grammar, has_text);
    for rule in &grammar.rules {
        analysis.warn_if_lost(rule, &mut context.diagnostics);
    }
    for entry in &grammar.entries {
        if let Some(unusable) = analysis.unusable(entry.category) {
            found.push(unusable);
        }
    }
    found
}

impl<'g> Analysis<'g> {
    fn new(grammar: &'g Grammar, has_text: Vec<bool>) -> Self {
        let has_default = derivable(grammar, &|rule| {
            let lacks_text = |daughter: &Daughter| matches!(daughter.symbol, Symbol::Token(id) if !has_text[id.index()]);
            if rule.runs_rust() || rule.daughters.iter().any(lacks_text) {
                return None;
            }
            Some(rule.categories())
        });
        let rules_of = grammar.rules_by_mother();
        let mut analysis =
            Self { grammar, rules_of, has_text, has_default, printable: BitSet::default() };
        analysis.printable = derivable(grammar, &|rule| {
            if !analysis.is_usable(rule) {
                return None;
            }
            let mut parts = Vec::new();
            for position in generator::bound(rule) {
                if let Symbol::Category(category) = rule.daughters[position].symbol {
                    parts.push(category);
                }
            }
            Some(parts)
        });
        analysis
    }

    fn has_default(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(token) => self.has_text[token.index()],
            Symbol::Category(category) => self.has_default.contains(category.index()),
        }
    }

    /// The daughters of `rule` that get no part of its value, and have no text without one.
    fn unprintable(&self, rule: &'g Rule) -> Vec<&'g Daughter> {
        let bound = generator::bound(rule);
        let mut daughters = Vec::new();
        for (position, daughter) in rule.daughters.iter().enumerate() {
            if !bound.contains(&position) && !self.has_default(daughter.symbol) {
                daughters.push(daughter);
            }
        }
        daughters
    }

    /// Whether `rule` can be generated, provided that the parts of its meaning can.
    fn is_usable(&self, rule: &Rule) -> bool {
        rule.is_reversible() && self.unprintable(rule).is_empty()
    }

    /// The nearest action or token at fault, under a category that cannot be generated with a value,
    /// or without one.
    fn cause(&self, category: CategoryId, has_value: bool) -> Option<Cause<'g>> {
        // The queue of a breadth-first search, which also keeps a pair from being met twice.
        let mut open = Interner::default();
        open.intern((category, has_value));
        let mut done = 0;
        while let Some(&(category, mother_has_value)) = open.values.get(done) {
            done += 1;
            for &id in &self.rules_of[category.index()] {
                let rule = self.grammar.rule(id);
                if !rule.is_reversible() {
                    return Some(Cause::Action(rule));
                }
                if !mother_has_value && rule.has_hook() {
                    return Some(Cause::Hook(rule));
                }
                let bound = generator::bound(rule);
                for (position, daughter) in rule.daughters.iter().enumerate() {
                    let has_value = mother_has_value && bound.contains(&position);
                    match daughter.symbol {
                        _ if !has_value && self.has_default(daughter.symbol) => {}
                        Symbol::Token(_) if has_value => {}
                        Symbol::Token(_) => return Some(Cause::Token(daughter)),
                        Symbol::Category(own)
                            if has_value && self.printable.contains(own.index()) => {}
                        Symbol::Category(own) => {
                            open.intern((own, has_value));
                        }
                    }
                }
            }
        }
        None
    }

    fn unusable(&self, category: CategoryId) -> Option<Unusable> {
        let has_meaning = self.grammar.category(category).ty.is_some();
        let usable = if has_meaning { &self.printable } else { &self.has_default };
        if usable.contains(category.index()) {
            return None;
        }
        let (reason, loc) = match self.cause(category, has_meaning)? {
            Cause::Action(rule) => {
                let rule_text = self.grammar.show_rule(rule);
                (format!("a one-way action, such as that of `{rule_text}`"), rule.loc)
            }
            Cause::Hook(rule) => {
                let name = &self.grammar.category(rule.mother).name.text;
                (
                    format!("a value that no meaning holds, for a `with` or `if` of `{name}`"),
                    rule.loc,
                )
            }
            Cause::Token(daughter) => {
                let token = self.grammar.show(daughter.symbol);
                (format!("a token such as `{token}`, whose text no meaning holds"), daughter.loc)
            }
        };
        let name = &self.grammar.category(category).name.text;
        let message = format!("`{name}` can never be generated: each of its texts needs {reason}");
        Some(Unusable { category, direction: Direction::Generate, message, loc })
    }

    /// Whether the meanings of `rule` are printed by another.
    fn is_spare(&self, rule: &Rule) -> bool {
        let prints_the_same = |&id: &RuleId| {
            let other = self.grammar.rule(id);
            self.is_usable(other) && generator::outline(other) == generator::outline(rule)
        };
        self.rules_of[rule.mother.index()].iter().any(prints_the_same)
            || (rule.head().is_some() && self.printable.contains(rule.mother.index()))
    }

    /// Warns of a rule with a pattern that drops the value of a token, unless another rule prints
    /// its meanings instead or a name with `_` shows that this is meant.
    fn warn_if_lost(&self, rule: &'g Rule, diagnostics: &mut Diagnostics) {
        let grammar = self.grammar;
        let is_written = matches!(grammar.category(rule.mother).role, Role::Named | Role::Group);
        if !is_written || rule.pattern().is_none() || !rule.is_reversible() {
            return;
        }
        let unprintable = self.unprintable(rule);
        let Some(&dropped) = unprintable.iter().find(|daughter| daughter.name.is_none()) else {
            return;
        };
        let token = match dropped.symbol {
            Symbol::Token(_) => dropped,
            Symbol::Category(category) => match self.cause(category, false) {
                Some(Cause::Token(token)) => token,
                _ => return,
            },
        };
        // An `error` rule is for parsing alone.
        let is_error =
            matches!(token.symbol, Symbol::Token(id) if Some(id) == grammar.error_token());
        if is_error || self.is_spare(rule) {
            return;
        }
        let dropped_text = grammar.show(dropped.symbol);
        let token_text = grammar.show(token.symbol);
        let warning = diagnostics.warning(dropped.loc, "this rule can never be generated");
        warning.note(format!("its meaning does not hold the text of `{token_text}`"));
        warning.help(format!(
            "name `{dropped_text}` and use it in a pattern, or write `_unused:{dropped_text}` \
             if the rule is only for parsing"
        ));
    }
}
