//! Turning `%capital`, `#[before]` and `#[not_before]` into tokens, so that no engine knows of them.
//!
//! `pending` carries each guard to the next token (see `ambigram_format::lexer::guards`). The
//! conditions on a literal are decided here, and the forms that fail them are dropped. Any other token
//! is replaced by a guarded one. The generator's grammar is lowered too, so it chooses an article as it
//! chooses any rule, and no choice has to be taken back when the next word is known.

use super::pending::{self, Marks, Pending};
use super::prune;
use super::tight::has_text;
use crate::tables::lexer::guards::Examples;
use ambigram_format::lexer::capitals::Cases;
use ambigram_format::lexer::guards::Guard;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    Daughter, Grammar, Guarded, Layout, Meaning, Pattern, Role, Rule, RuleId, Symbol, Token,
    TokenId, TokenKind,
};
use ambigram_model::sets::{FastMap, empty_lists};

struct Guarder<'g> {
    /// A grammar with the written tokens, and no rules.
    written: &'g Grammar,
    examples: Examples<'g>,
    /// The guarded tokens, which are numbered after the written ones.
    guarded: Vec<Token>,
    numbers: FastMap<(TokenId, Guard), TokenId>,
}

/// Lowers the guards of several `grammars` that have the same tokens, and leaves them so.
pub(crate) fn lower<'g>(
    grammars: &mut [&mut Grammar],
    written: &'g Grammar,
    examples: Examples<'g>,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    let mut pass = Guarder { written, examples, guarded: Vec::new(), numbers: FastMap::default() };
    for grammar in grammars.iter_mut() {
        let mut lowered = pending::carry(grammar, &mut pass, diagnostics)?.grammar;
        refuse_lost_entries(grammar, &lowered, diagnostics)?;
        // The slots of free daughters name rules by their places.
        if !lowered.rules.iter().any(|rule| matches!(rule.meaning, Meaning::Gathering(_))) {
            prune::sort_rules(&mut lowered);
            prune::prune(&mut lowered);
        }
        **grammar = lowered;
    }
    pass.examples.refuse_borrowed_capitals(&pass.guarded, diagnostics)?;

    let mut by_base: Vec<Vec<TokenId>> = empty_lists(written.tokens.len());
    for (&(base, _), &token) in pass.numbers.iter() {
        by_base[base.index()].push(token);
    }
    let ties = pass.ties(&by_base);
    for grammar in grammars {
        grammar.tokens.extend_from_slice(&pass.guarded);
        grammar.lexing.guarded_ties.clone_from(&ties);
        for rule in &mut grammar.rules {
            rule.layout.retain(|(_, mark)| !matches!(mark, Layout::Guard(_)));
            for index in 0..rule.not_before.len() {
                rule.not_before.extend_from_slice(&by_base[rule.not_before[index].index()]);
            }
        }
    }
    Some(())
}

/// Reports a start symbol whose conditions leave it no sentence.
fn refuse_lost_entries(
    written: &Grammar,
    lowered: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    let has_rules = |grammar: &Grammar, entry: usize| {
        grammar.rules.iter().any(|rule| rule.mother == grammar.entries[entry].category)
    };
    for entry in 0..written.entries.len() {
        if has_rules(written, entry) && !has_rules(lowered, entry) {
            let name = &written.category(written.entries[entry].category).name;
            let message = format!("no text of `{}` meets the conditions of its rules", name.text);
            diagnostics
                .error(name.loc, message)
                .note("`#[before]` is about the word after its rule, and does not hold at the end of the text");
            return None;
        }
    }
    Some(())
}

impl Guarder<'_> {
    /// Whether guards look at the text of `token`. A function finds that of a scanned one too late.
    fn is_word(&self, token: TokenId) -> bool {
        has_text(self.written, token) && self.written.token(token).scan.is_none()
    }

    fn add_token(&mut self, base: TokenId, guard: Guard) -> TokenId {
        let mut token = self.written.token(base).clone();
        let example = self.examples.find(base, guard);
        if let TokenKind::Literal = token.kind {
            token.name.text =
                Cases::UNICODE.capitalise(&token.name.text).unwrap_or(token.name.text);
        } else if guard.has_conditions() {
            token.display = Some(self.describe(&token, guard));
        }
        token.example = None;
        token.guarded = Some(Guarded { base, guard, example });
        self.guarded.push(token);
        TokenId::new(self.written.tokens.len() + self.guarded.len() - 1)
    }

    /// What a message calls a token with conditions, since its name alone would not say what is wrong.
    fn describe(&self, token: &Token, guard: Guard) -> String {
        let mut clauses = Vec::new();
        for (index, pattern) in self.written.lexing.conditions.iter().flatten().enumerate() {
            if guard.wanted >> index & 1 != 0 {
                clauses.push(format!("starts with `{}`", pattern.value));
            } else if guard.unwanted >> index & 1 != 0 {
                clauses.push(format!("does not start with `{}`", pattern.value));
            }
        }
        let name = token.display.as_ref().unwrap_or(&token.name.text);
        format!("{name} that {}", clauses.join(" and "))
    }

    /// The pairs of tokens that have one base and a text in common.
    fn ties(&mut self, by_base: &[Vec<TokenId>]) -> Vec<[TokenId; 2]> {
        let mut ties = Vec::new();
        for base in self.written.token_ids() {
            let tokens = &by_base[base.index()];
            for (index, &later) in tokens.iter().enumerate() {
                ties.push([base, later]);
                for &earlier in &tokens[..index] {
                    let both = self.guard_of(earlier).and(self.guard_of(later));
                    if self.examples.can_meet(base, both) {
                        ties.push([earlier, later]);
                    }
                }
            }
        }
        ties
    }

    fn guard_of(&self, token: TokenId) -> Guard {
        let token = &self.guarded[token.index() - self.written.tokens.len()];
        token.guarded.as_ref().map(|own| own.guard).unwrap_or_default()
    }
}

impl Marks for Guarder<'_> {
    fn name(&self) -> &'static str {
        "`#[before]`"
    }

    fn add(&self, pending: Pending, mark: Layout) -> Pending {
        let Layout::Guard(guard) = mark else { return pending };
        Pending { guard: pending.guard.and(guard), ..pending }
    }

    fn takes(&mut self, token: TokenId, Pending { guard, .. }: Pending) -> bool {
        if self.is_word(token) { self.examples.can_meet(token, guard) } else { guard.wanted == 0 }
    }

    fn copy(&mut self, base: TokenId, Pending { guard, .. }: Pending) -> TokenId {
        if !self.is_word(base) {
            return base;
        }
        let guard = self.examples.undecided(base, guard);
        if guard == Guard::default() {
            return base;
        } else if let Some(&known) = self.numbers.get(&(base, guard)) {
            return known;
        }
        let token = self.add_token(base, guard);
        self.numbers.insert((base, guard), token);
        token
    }
}

/// Makes one phrase of each separator of a list and the item after it, where the separator may have a
/// condition. The generator has one script for all the separators of a list, but chooses anew for each item.
pub(crate) fn join_separators(grammar: &mut Grammar) {
    for id in grammar.rule_ids() {
        let rule = grammar.rule(id);
        let [_, separator @ .., item] = &rule.daughters[..] else { continue };
        let is_category = |daughter: &Daughter| daughter.symbol.category().is_some();
        let may_have_condition = separator.iter().any(is_category)
            || rule
                .layout
                .iter()
                .any(|(_, mark)| matches!(mark, Layout::Guard(own) if own.has_conditions()));
        if !matches!(rule.meaning, Meaning::NextItem)
            || !may_have_condition
            || rule.layout.iter().any(|(_, mark)| mark.is_order())
        {
            continue;
        }
        if let Symbol::Token(_) = item.symbol {
            wrap_items(grammar, id);
        }
        let rule = &mut grammar.rules[id.index()];
        let daughters = rule.daughters.split_off(1);
        let mut layout = std::mem::take(&mut rule.layout);
        for (boundary, _) in &mut layout {
            *boundary = boundary.saturating_sub(1);
        }
        let joined = add_group(grammar, daughters, layout);
        grammar.rules[id.index()].daughters.push(joined);
    }
}

/// Puts a category in the place of the token that is the item of a list's rule, in all the rules of that list.
fn wrap_items(grammar: &mut Grammar, next_item: RuleId) {
    let Rule { mother, daughters, .. } = grammar.rule(next_item);
    let list = grammar.source_of(*mother);
    let item = daughters[daughters.len() - 1].clone();
    let group = add_group(grammar, vec![item], Vec::new());
    for id in grammar.rule_ids() {
        if grammar.source_of(grammar.rule(id).mother) == list
            && let Some(item) = grammar.rules[id.index()].daughters.last_mut()
        {
            item.symbol = group.symbol;
        }
    }
}

/// Adds a group that means what the last of its `daughters` does, and gives a daughter that stands for it.
fn add_group(
    grammar: &mut Grammar,
    daughters: Vec<Daughter>,
    layout: Vec<(usize, Layout)>,
) -> Daughter {
    let head = daughters.len() - 1;
    let Daughter { symbol, loc, .. } = daughters[head];
    let name = match symbol {
        Symbol::Token(token) => &grammar.token(token).name,
        Symbol::Category(category) => &grammar.category(category).name,
    };
    let group = grammar.add_category(name.clone(), Role::Group);
    grammar.categories[group.index()].ty = grammar.type_of(symbol);
    grammar.rules.push(Rule {
        layout,
        meaning: Meaning::Pattern(Pattern::variable(head, loc)),
        source: Some(RuleId::new(grammar.rules.len())),
        ..Rule::new(group, daughters, loc)
    });
    Daughter::new(Symbol::Category(group), loc)
}
