//! The rules and categories that the generator can never use.
//!
//! A rule is out if it has a one-way action, or a daughter that its meaning does not use and that
//! has no text of its own. A token with a type has none, since its value would have to be made up.

use super::{Direction, Unusable, derivable};
use crate::tables::lexer::Lexicon;
use crate::tables::speech;
use ambigram_model::context::Context;
use ambigram_model::grammar::{
    CategoryId, Daughter, Grammar, Meaning, Role, Rule, RuleId, Symbol, TokenKind,
};
use ambigram_model::sets::BitSet;
use ambigram_model::sets::CollectVec;

struct Analysis<'g> {
    grammar: &'g Grammar,
    rules_of: Vec<Vec<RuleId>>,
    /// For each token, whether it can be printed without a value.
    has_text: Vec<bool>,
    /// The categories that can be printed without a value.
    fillers: BitSet,
}

/// What keeps a rule from being generated.
enum Cause<'g> {
    Action(&'g Rule),
    /// A token for which the meaning holds no value.
    Token(&'g Daughter),
}

fn is_reversible(rule: &Rule) -> bool {
    rule.pattern().is_none_or(|pattern| pattern.is_reversible())
}

/// The daughters of `rule`, each with whether its meaning is a part of the rule's.
fn daughters(rule: &Rule) -> impl Iterator<Item = (&Daughter, bool)> {
    let bound = speech::bound(rule);
    let daughters = rule.daughters.iter().enumerate();
    daughters.map(move |(position, daughter)| (daughter, bound.contains(&position)))
}

pub(super) fn find(grammar: &Grammar, lexicon: &Lexicon, context: &mut Context) -> Vec<Unusable> {
    let has_text = speech::tokens_with_text(grammar, &context.types, lexicon);
    if grammar.actions.is_empty() && has_text.iter().skip(1).all(|&has_text| has_text) {
        return Vec::new();
    }
    let fillers = derivable(grammar, |rule| {
        let lacks_text = |symbol| matches!(symbol, Symbol::Token(id) if !has_text[id.index()]);
        (is_reversible(rule) && !rule.symbols().any(lacks_text))
            .then(|| rule.symbols().filter_map(Symbol::category).collect_vec())
    });
    let analysis = Analysis { grammar, rules_of: grammar.rules_by_mother(), has_text, fillers };
    let sayable = derivable(grammar, |rule| {
        let parts = daughters(rule).filter(|&(_, is_bound)| is_bound);
        analysis
            .is_usable(rule)
            .then(|| parts.filter_map(|own| own.0.symbol.category()).collect_vec())
    });
    analysis.warn_of_lost_rules(&sayable, context);
    let entries = grammar.entries.iter().map(|entry| entry.category);
    entries.filter_map(|category| analysis.unusable(category, &sayable)).collect_vec()
}

impl<'g> Analysis<'g> {
    fn rules(&self, category: CategoryId) -> impl Iterator<Item = &'g Rule> {
        let grammar = self.grammar;
        self.rules_of[category.index()].iter().map(move |rule| &grammar.rules[rule.index()])
    }

    fn is_filler(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(token) => self.has_text[token.index()],
            Symbol::Category(category) => self.fillers.contains(category.index()),
        }
    }

    /// Whether `rule` can be generated, provided that the parts of its meaning can.
    fn is_usable(&self, rule: &Rule) -> bool {
        is_reversible(rule)
            && daughters(rule).all(|(own, is_bound)| is_bound || self.is_filler(own.symbol))
    }

    /// The first action or token at fault, on the way down from some `rules` that cannot be
    /// generated. They are `as_fillers` if no value comes with them.
    fn cause(&self, rules: Vec<&'g Rule>, as_fillers: bool, sayable: &BitSet) -> Option<Cause<'g>> {
        let mut open: std::collections::VecDeque<_> =
            rules.into_iter().map(|rule| (rule, as_fillers)).collect();
        let mut seen = BitSet::new(2 * self.grammar.categories.len());
        while let Some((rule, as_filler)) = open.pop_front() {
            if !is_reversible(rule) {
                return Some(Cause::Action(rule));
            }
            for (daughter, is_bound) in daughters(rule) {
                let has_value = is_bound && !as_filler;
                let category = match daughter.symbol {
                    _ if !has_value && self.is_filler(daughter.symbol) => continue,
                    Symbol::Token(_) if has_value => continue,
                    Symbol::Token(_) => return Some(Cause::Token(daughter)),
                    Symbol::Category(own) if has_value && sayable.contains(own.index()) => continue,
                    Symbol::Category(category) => category,
                };
                if seen.insert(2 * category.index() + usize::from(has_value)) {
                    open.extend(self.rules(category).map(|rule| (rule, !has_value)));
                }
            }
        }
        None
    }

    fn unusable(&self, category: CategoryId, sayable: &BitSet) -> Option<Unusable> {
        let has_meaning = self.grammar.category(category).ty.is_some();
        if (if has_meaning { sayable } else { &self.fillers }).contains(category.index()) {
            return None;
        }
        let (reason, loc) =
            match self.cause(self.rules(category).collect_vec(), !has_meaning, sayable)? {
                Cause::Action(rule) => {
                    let rule_text = self.grammar.show_rule(rule);
                    (format!("a one-way action, such as that of `{rule_text}`"), rule.loc)
                }
                Cause::Token(daughter) => {
                    let token = self.grammar.show(daughter.symbol);
                    (
                        format!("a token such as `{token}`, whose text no meaning holds"),
                        daughter.loc,
                    )
                }
            };
        let name = &self.grammar.category(category).name.text;
        let message = format!("`{name}` can never be generated: each of its texts needs {reason}");
        Some(Unusable { category, direction: Direction::Generate, message, loc })
    }

    /// Warns of each rule with a pattern that drops the value of a token, unless another rule
    /// says its meanings instead or a name with `_` shows that this is meant.
    fn warn_of_lost_rules(&self, sayable: &BitSet, context: &mut Context) {
        let grammar = self.grammar;
        let shape = |rule: &Rule| rule.pattern().map(|pattern| pattern.show(&|_| "_".into()));
        for rule in &grammar.rules {
            let is_written =
                matches!(grammar.category(rule.mother).role, Role::Named | Role::Group);
            if !is_written || !matches!(rule.meaning, Meaning::Pattern(_)) || !is_reversible(rule) {
                continue;
            }
            let is_dropped = |&(own, is_bound): &(&Daughter, bool)| {
                !is_bound && own.name.is_none() && !self.is_filler(own.symbol)
            };
            let Some((dropped, _)) = daughters(rule).find(is_dropped) else { continue };
            let says_the_same = |other: &Rule| self.is_usable(other) && shape(other) == shape(rule);
            let is_spare = self.rules(rule.mother).any(says_the_same)
                || (rule.head().is_some() && sayable.contains(rule.mother.index()));
            let token = match dropped.symbol {
                Symbol::Token(_) => dropped,
                Symbol::Category(own) => {
                    match self.cause(self.rules(own).collect_vec(), true, sayable) {
                        Some(Cause::Token(token)) => token,
                        _ => continue,
                    }
                }
            };
            // An `error` rule is for parsing alone.
            let is_error = matches!(token.symbol, Symbol::Token(id)
                if matches!(grammar.tokens[id.index()].kind, TokenKind::Error));
            if is_spare || is_error {
                continue;
            }
            let dropped_text = grammar.show(dropped.symbol);
            let token_text = grammar.show(token.symbol);
            let message = "this rule can never be generated";
            let warning = context.diagnostics.warning(dropped.loc, message);
            warning.note(format!("its meaning does not hold the text of `{token_text}`"));
            warning.help(format!(
                "name `{dropped_text}` and use it in a pattern, or write `_unused:{dropped_text}` \
                 if the rule is only for parsing"
            ));
        }
    }
}
