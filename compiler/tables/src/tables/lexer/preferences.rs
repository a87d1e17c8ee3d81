//! What `prefer` says of each pair of tokens, directly or by way of others.

use ambigram_format::lexer::SKIP;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, Symbol, TokenId};

/// Pairs of a token that is preferred and one that gives way to it. Either may be [`SKIP`].
#[derive(Clone, Default)]
pub(super) struct Preferences(pub Vec<[u32; 2]>);

impl Preferences {
    /// Reports a `prefer` that goes against the others.
    pub fn new(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Self {
        let number = |token: Option<TokenId>| token.map_or(SKIP, |token| token.0);
        let mut all = Self::default();
        for preference in &grammar.lexing.preferences {
            let winner = number(preference.winner);
            let loser = number(preference.loser);
            if winner == loser || all.prefers(loser, winner) {
                let message = format!("this makes `{}` preferred to itself", show(grammar, loser));
                diagnostics
                    .error(preference.loc, message)
                    .help("keep to one order in every `prefer`");
            } else {
                all.add(winner, loser);
            }
        }
        all
    }

    /// Puts `winner` and all that are preferred to it before `loser` and all that give way to that.
    fn add(&mut self, winner: u32, loser: u32) {
        let mut winners = vec![winner];
        let mut losers = vec![loser];
        for &[first, second] in &self.0 {
            if second == winner {
                winners.push(first);
            } else if first == loser {
                losers.push(second);
            }
        }
        for &first in &winners {
            for &second in &losers {
                if !self.prefers(first, second) {
                    self.0.push([first, second]);
                }
            }
        }
    }

    pub fn prefers(&self, winner: u32, loser: u32) -> bool {
        self.0.contains(&[winner, loser])
    }

    /// Whether any `prefer` names `token`.
    pub fn mentions(&self, token: u32) -> bool {
        self.0.as_flattened().contains(&token)
    }
}

/// A token or [`SKIP`], as `prefer` would name it.
pub(super) fn show(grammar: &Grammar, token: u32) -> String {
    if token == SKIP { "skip".into() } else { grammar.show(Symbol::Token(TokenId(token))) }
}
