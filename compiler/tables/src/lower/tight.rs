//! Turning `%tight` into tokens, so that no engine knows of it.
//!
//! The token after a `%tight` is replaced by its *tight copy*, which the lexer gives only where it
//! has skipped nothing. `pending` finds that token. The rules keep their marks, for the generator.

use super::pending::{self, Carried, Marks, Pending};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    Copies, Daughter, Grammar, Layout, Rule, Symbol, TokenId, TokenKind,
};
use ambigram_model::sets::BitSet;

struct Tightener<'g> {
    written: &'g Grammar,
    /// The tokens with their copies, and in the end the rules too.
    lowered: Grammar,
}

/// The grammar with tight copies in the place of `%tight`, unless that takes too many rules.
pub(crate) fn tighten(written: &Grammar, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    let mut pass = Tightener { written, lowered: written.without_rules() };
    pass.lowered.lexing.copies = vec![Copies::default(); written.tokens.len()];
    let Carried { grammar, plain_endings } = pending::carry(written, &mut pass, diagnostics)?;
    pass.lowered = Grammar { tokens: pass.lowered.tokens, lexing: pass.lowered.lexing, ..grammar };
    pass.add_joint_copies(plain_endings.is_some());
    pass.lowered.lexing.loose_endings = plain_endings.unwrap_or_default();
    pass.restrict_copies();
    Some(pass.lowered)
}

impl Marks for Tightener<'_> {
    fn name(&self) -> &'static str {
        "`%tight`"
    }

    fn add(&self, pending: Pending, mark: Layout) -> Pending {
        Pending { is_tight: pending.is_tight || mark == Layout::TIGHT, ..pending }
    }

    fn takes(&mut self, _token: TokenId, _pending: Pending) -> bool {
        true
    }

    fn copy(&mut self, token: TokenId, _pending: Pending) -> TokenId {
        // A token that has no text is next to nothing.
        if !has_text(self.written, token) {
            return token;
        }
        let known = self.lowered.copies(token).tight;
        let copy = known.unwrap_or_else(|| self.add_copy(token));
        self.lowered.lexing.copies[token.index()].tight = Some(copy);
        copy
    }
}

impl Tightener<'_> {
    fn add_copy(&mut self, written: TokenId) -> TokenId {
        let mut copy = self.written.token(written).clone();
        copy.copy_of = Some(written);
        self.lowered.tokens.push(copy);
        TokenId::new(self.lowered.tokens.len() - 1)
    }

    /// Gives a joint copy to each token that the rules have in both forms, and perhaps to the end.
    fn add_joint_copies(&mut self, can_end_tight: bool) {
        let mut is_used = BitSet::new(self.lowered.tokens.len());
        for rule in &self.lowered.rules {
            for daughter in &rule.daughters {
                if let Symbol::Token(token) = daughter.symbol {
                    is_used.insert(token.index());
                }
            }
        }
        for token in self.written.token_ids() {
            let has_both =
                is_used.contains(token.index()) && self.lowered.copies(token).tight.is_some();
            if has_both || (token == TokenId::END && can_end_tight) {
                self.lowered.lexing.copies[token.index()].joint = Some(self.add_copy(token));
            }
        }
    }

    /// Makes each `!token` forbid the copies of that token too.
    fn restrict_copies(&mut self) {
        for rule in &mut self.lowered.rules {
            for index in 0..rule.not_before.len() {
                let copies = self.lowered.lexing.copies[rule.not_before[index].index()];
                rule.not_before.extend_from_slice(copies.tight.as_slice());
                rule.not_before.extend_from_slice(copies.joint.as_slice());
            }
        }
    }
}

pub(super) fn has_text(grammar: &Grammar, token: TokenId) -> bool {
    matches!(
        grammar.token(token).kind,
        TokenKind::Literal | TokenKind::Pattern(_) | TokenKind::WordClass(_)
    )
}

/// The rules that tell a guide where the text may end after skipped text. Each is one that ends a
/// sentence with no `%tight`, and then has the joint copy of the end.
pub(crate) fn loose_end_rules(grammar: &Grammar) -> Vec<Rule> {
    let mut rules = Vec::new();
    let Some(loose_end) = grammar.copies(TokenId::END).joint else { return rules };
    for &id in &grammar.lexing.loose_endings {
        let Rule { mother, daughters, loc, .. } = grammar.rule(id);
        let mut rule = Rule::new(*mother, daughters.clone(), *loc);
        rule.daughters.push(Daughter::new(Symbol::Token(loose_end), *loc));
        rules.push(rule);
    }
    rules
}
