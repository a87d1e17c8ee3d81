//! Default texts, for the daughters whose meanings are not used. Any text that the parser accepts will
//! do for one. The runtime calls such a category a *filler*.

use crate::tables::lexer::LexerTables;
use ambigram_format::script::Piece;
use ambigram_model::grammar::{CategoryId, Grammar, Rule, RuleId, Symbol, TokenKind, Types};
use ambigram_model::sets;

/// A default text with this many tokens and rules cannot be printed.
const LONGEST: u32 = 1 << 20;

pub(super) struct Defaults {
    /// For each token, whether it has a default text.
    has_text: Vec<bool>,
    /// For each category, the size of its default text, once it is known to have one.
    sizes: Vec<Option<u32>>,
    /// For each category, the rules that can print it: first the earliest that needs no cycle.
    pub rules: Vec<Vec<RuleId>>,
}

/// For each token, whether it can be printed without a value.
pub(crate) fn tokens_with_text(grammar: &Grammar, types: &Types, lexer: &LexerTables) -> Vec<bool> {
    let mut has_text = Vec::new();
    for token in &grammar.tokens {
        // An example may not convert to the token's type, unless that type is any text.
        let takes_example = matches!(token.kind, TokenKind::Literal)
            || token.ty.is_none()
            || token.is_word_class()
            || token.means_text(types);
        has_text.push(takes_example && lexer.examples[has_text.len()].is_some());
    }
    has_text
}

impl Defaults {
    pub fn new(grammar: &Grammar, types: &Types, lexer: &LexerTables) -> Self {
        let mut defaults = Self {
            has_text: tokens_with_text(grammar, types, lexer),
            sizes: vec![None; grammar.categories.len()],
            rules: grammar.rules_by_mother(),
        };
        // A component comes after those that it uses, so only its own members need several rounds.
        for members in &sets::components(&grammar.uses_graph()).members {
            let mut changed = true;
            while changed {
                changed = false;
                for &member in members.iter().rev() {
                    changed |=
                        defaults.choose_rule(grammar, CategoryId(member)) && members.len() > 1;
                }
            }
        }
        for category in 0..grammar.categories.len() {
            for &id in &std::mem::take(&mut defaults.rules[category]) {
                if defaults.size(grammar.rule(id)).is_some() {
                    defaults.rules[category].push(id);
                }
            }
        }
        defaults
    }

    /// Gives a category its first rule that has a text so far, and says whether it lacked one before.
    fn choose_rule(&mut self, grammar: &Grammar, category: CategoryId) -> bool {
        if self.sizes[category.index()].is_some() {
            return false;
        }
        for index in 0..self.rules[category.index()].len() {
            let id = self.rules[category.index()][index];
            if let Some(size) = self.size(grammar.rule(id)) {
                self.sizes[category.index()] = Some(size);
                self.rules[category.index()].remove(index);
                self.rules[category.index()].insert(0, id);
                return true;
            }
        }
        false
    }

    /// How many tokens and rules the default text of a rule takes, if it has one.
    fn size(&self, rule: &Rule) -> Option<u32> {
        let mut total = 1;
        for daughter in &rule.daughters {
            total += match daughter.symbol {
                Symbol::Token(token) if self.has_text[token.index()] => 1,
                Symbol::Token(_) => return None,
                Symbol::Category(category) => self.sizes[category.index()]?,
            };
            if total >= LONGEST {
                return None;
            }
        }
        if rule.runs_rust() { None } else { Some(total) }
    }

    /// Whether a piece can be printed, as far as that does not depend on the value.
    pub fn can_print(&self, piece: Piece) -> bool {
        match piece {
            Piece::Word(token) => self.has_text[token as usize],
            Piece::Filler(category) => !self.rules[category as usize].is_empty(),
            _ => true,
        }
    }
}
