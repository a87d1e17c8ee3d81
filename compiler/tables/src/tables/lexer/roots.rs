//! Choosing the roots of the lexer's DFA, which are the states where a token can start.
//!
//! Most grammars have one, `START`. A contextual grammar has these, in this order:
//!
//! 1. the plain lexer, with every token that is not *broad*;
//! 2. the plain `skip`s;
//! 3. all that is skipped, and the line end of `indentation`;
//! 4. each token that is not in the dictionary, by itself.
//!
//! A broad pattern is one such as `[^"]+`, which can start with almost anything. It would swallow
//! the text that the plain lexer is asked about, and multiply the states of every other pattern.

use super::dictionary::Dictionary;
use super::patterns::{Patterns, Rank};
use super::preferences::Preferences;
use ambigram_format::lexer::{DEAD, SKIP, START};
use ambigram_model::grammar::{Grammar, TokenId, TokenKind};
use ambigram_model::sets::{BitSet, CollectVec};

/// A pattern that can start with a letter and with over so many of the 32 signs of ASCII is broad.
const MOST_SIGNS: usize = 12;

/// The root of the plain `skip`s.
pub(super) const SKIP_ROOT: u16 = START + 1;
/// The root of all that is no token of a rule.
pub(super) const BLANK_ROOT: u16 = START + 2;

pub(super) struct RootPlan<'g> {
    /// For each root, the indices of its candidates.
    pub roots: Vec<Vec<u32>>,
    /// In a contextual grammar, the literals that need no root.
    pub dictionary: Option<Dictionary<'g>>,
}

/// Where a contextual lexer finds each token.
pub(crate) struct Roots {
    /// For each written token its root, or [`DEAD`] if it has none.
    pub(super) of_tokens: Vec<u16>,
    /// The tokens that the plain lexer leaves out.
    pub(super) broad: BitSet,
    /// Pairs of a token that is preferred and one that gives way to it.
    pub(super) preferences: Preferences,
}

fn is_broad(patterns: &Patterns, index: usize) -> bool {
    if patterns.candidates[index].rank != Rank::Pattern || !patterns.nfa.can_start(index, b'a') {
        return false;
    }
    let mut signs = 0;
    for character in b'!'..b'~' + 1 {
        signs += usize::from(
            character.is_ascii_punctuation() && patterns.nfa.can_start(index, character),
        );
    }
    signs > MOST_SIGNS
}

/// The literals as they were written.
pub(super) fn literals(grammar: &Grammar) -> Vec<TokenId> {
    let mut literals = Vec::new();
    for index in 0..grammar.written_tokens() {
        let token = &grammar.tokens[index];
        if matches!(token.kind, TokenKind::Literal) && token.guarded.is_none() {
            literals.push(TokenId::new(index));
        }
    }
    literals
}

/// Whether a candidate's token is skipped text of any kind, or a line end.
pub(super) fn is_blank(grammar: &Grammar, token: u32) -> bool {
    token == SKIP
        || matches!(grammar.token(TokenId(token)).kind, TokenKind::Skipped(_) | TokenKind::Line)
}

impl<'g> RootPlan<'g> {
    /// It adds to `patterns` the literals that need a root.
    pub fn new(grammar: &'g Grammar, patterns: &mut Patterns) -> Self {
        let count = patterns.candidates.len();
        if !grammar.is_contextual() {
            return Self { roots: vec![(0..count as u32).collect_vec()], dictionary: None };
        }
        let mut unlisted = literals(grammar);
        let dictionary = Some(Dictionary::take_all(&mut unlisted, grammar));
        for &literal in &unlisted {
            patterns.add_literal(literal, grammar.token(literal));
        }

        let mut plain = Vec::new();
        let mut skips = Vec::new();
        let mut blanks = Vec::new();
        let mut singles = Vec::new();
        for index in 0..patterns.candidates.len() {
            let token = patterns.candidates[index].token;
            if index < count && !is_broad(patterns, index) {
                plain.push(index as u32);
            }
            if is_blank(grammar, token) {
                blanks.push(index as u32);
            }
            if token == SKIP { skips.push(index as u32) } else { singles.push(vec![index as u32]) }
        }
        let mut roots = vec![plain, skips, blanks];
        roots.append(&mut singles);
        Self { roots, dictionary }
    }

    pub fn contextual_roots(&self, grammar: &Grammar, patterns: &Patterns) -> Option<Roots> {
        self.dictionary.as_ref()?;
        let mut of_tokens = vec![DEAD; grammar.written_tokens()];
        let mut broad = BitSet::new(grammar.tokens.len());
        for root in BLANK_ROOT + 1..START + self.roots.len() as u16 {
            let index = self.roots[usize::from(root - START)][0] as usize;
            let token = patterns.candidates[index].token as usize;
            of_tokens[token] = root;
            if is_broad(patterns, index) {
                broad.insert(token);
            }
        }
        Some(Roots { of_tokens, broad, preferences: patterns.preferences.clone() })
    }
}
