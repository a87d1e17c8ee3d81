//! Saying daughters whose meanings are not used, and so may be any text that the parser accepts.

use crate::tables::lexer::Lexicon;
use ambigram_format::script::Piece;
use ambigram_model::grammar::{Grammar, Rule, RuleId, Symbol, Token, TokenKind, Types};
use ambigram_model::sets;
use ambigram_model::sets::CollectVec;

/// A filler that would take more tokens than this cannot be said.
const LONGEST: u32 = 1 << 20;

pub(super) struct Fillers {
    words: Vec<bool>,
    /// For each category, the rules that can say it: first the earliest that needs no cycle.
    pub rules: Vec<Vec<RuleId>>,
}

/// For each token, whether it can be printed without a value.
pub(crate) fn tokens_with_text(grammar: &Grammar, types: &Types, lexicon: &Lexicon) -> Vec<bool> {
    // An example may not convert to the token's type, unless that type is any text.
    let takes_any = |token: &Token| token.ty.is_none() || token.means_text(types);
    let has_text = |(token, example): (&Token, &Option<String>)| {
        example.is_some() && (matches!(token.kind, TokenKind::Literal) || takes_any(token))
    };
    grammar.tokens.iter().zip(&lexicon.examples).map(has_text).collect_vec()
}

impl Fillers {
    pub fn new(grammar: &Grammar, types: &Types, lexicon: &Lexicon) -> Self {
        let words = tokens_with_text(grammar, types, lexicon);
        let mut lengths = vec![None; grammar.categories.len()];
        let length = |lengths: &[Option<u32>], rule: &Rule| {
            let mut total = 1;
            for daughter in &rule.daughters {
                total += match daughter.symbol {
                    Symbol::Token(token) => words[token.index()].then_some(1)?,
                    Symbol::Category(category) => lengths[category.index()]?,
                };
                total = total.min(LONGEST);
            }
            (total < LONGEST && rule.pattern().is_none_or(|pattern| pattern.is_reversible()))
                .then_some(total)
        };
        let mut rules = grammar.rules_by_mother();
        for members in sets::components(&grammar.uses_graph()).members {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for member in members.iter().rev().map(|&member| member as usize) {
                    let sayable = |(index, rule): (usize, &RuleId)| {
                        Some((index, length(&lengths, &grammar.rules[rule.index()])?))
                    };
                    if lengths[member].is_none()
                        && let Some((index, total)) =
                            rules[member].iter().enumerate().find_map(sayable)
                    {
                        rules[member][..=index].rotate_right(1);
                        (lengths[member], changed) = (Some(total), members.len() > 1);
                    }
                }
            }
        }
        rules.iter_mut().for_each(|rules| {
            rules.retain(|rule| length(&lengths, &grammar.rules[rule.index()]).is_some())
        });
        Self { words, rules }
    }

    /// Whether a piece can be said, as far as that does not depend on the value.
    pub fn can_say(&self, piece: Piece) -> bool {
        match piece {
            Piece::Word(token) => self.words[token as usize],
            Piece::Filler(category) => !self.rules[category as usize].is_empty(),
            _ => true,
        }
    }
}
