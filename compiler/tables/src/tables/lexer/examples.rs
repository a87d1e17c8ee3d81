//! Finding a text for each token, and texts that are skipped, for the generator and for messages.

use super::LexerTables;
use ambigram_format::lexer::{Lexer, SKIP};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, Text, TokenKind};

/// How many texts are tried at most for one state.
const MOST_TRIED: usize = 256;

impl LexerTables {
    /// Searches the DFA. No pattern matches more than `most_hosted` literals, so of one text more
    /// than that, one is read as the pattern's own token.
    pub(super) fn find_examples(&mut self, grammar: &Grammar, most_hosted: usize) {
        let lexer = Lexer::read(&self.table);
        let mut missing = 0;
        for token in &grammar.tokens {
            let is_literal = matches!(token.kind, TokenKind::Literal);
            self.examples.push(if is_literal { Some(token.name.text.clone()) } else { None });
            missing +=
                usize::from(matches!(token.kind, TokenKind::Pattern(_)) && token.scan.is_none());
        }
        for &text in &[" ", "\n", "\t"] {
            if lexer.classify(text) == Some(SKIP) {
                self.separators.push(text.into());
            }
        }
        if missing == 0 && !self.separators.is_empty() {
            return;
        }
        self.dfa.search(MOST_TRIED.min(most_hosted + 1), &mut |text, state| {
            let [accepted, _] = self.dfa.labels[state];
            if accepted == SKIP && self.separators.is_empty() {
                self.separators.push(text.into());
            } else if let Some(example @ None) = self.examples.get_mut(accepted as usize)
                && lexer.classify(text) == Some(accepted)
            {
                *example = Some(text.into());
                missing -= 1;
            }
            missing > 0 || self.separators.is_empty()
        });
    }

    /// Takes the examples that the user gave, where they are texts of their tokens.
    pub(super) fn take_examples(&mut self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        // The functions cannot be run here, so whatever follows an opening is taken on trust.
        let lexer = Lexer::read(&self.table).scanning(|_, text| Some(text.len()));
        for id in grammar.token_ids() {
            let token = grammar.token(id);
            let Some(Text { value, loc }) = &token.example else { continue };
            if lexer.classify(value) == Some(id.0) {
                self.examples[id.index()] = Some(value.clone());
            } else {
                diagnostics.error(*loc, format!("this text is not read as `{}`", token.name.text));
            }
        }
    }

    /// Warns of the patterns for which no example was found.
    pub(super) fn warn_of_unread(&self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        for id in grammar.token_ids() {
            let token = grammar.token(id);
            let TokenKind::Pattern(pattern) = &token.kind else { continue };
            let name = &token.name.text;
            if self.examples[id.index()].is_none() && token.scan.is_none() && !name.starts_with('_')
            {
                let message =
                    format!("no text is read as `{name}`: a literal takes all that it matches");
                diagnostics.warning(pattern.loc, message);
            }
        }
    }
}
