//! Finding a text for each token, and texts that are skipped, for the generator and for messages.

use super::LexerTables;
use super::roots::SKIP_ROOT;
use ambigram_format::lexer::{Lexer, SKIP, START};
use ambigram_format::table::NONE;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, Text, TokenKind};

/// How many texts are tried at most for one state.
const MOST_TRIED: usize = 256;
const MOST_TRIED_IN_CONTEXT: usize = 32;

/// The skipped texts that the generator likes best.
const BLANKS: [&str; 3] = [" ", "\n", "\t"];

/// What stands for `newline`, `indent` and `dedent` in the examples that messages show.
const LINE_SIGNS: [&str; 3] = ["⏎", "→", "←"];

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
        if grammar.is_contextual() {
            return self.find_examples_in_context(grammar);
        }
        for &text in &BLANKS {
            if lexer.classify(text) == Some(SKIP) {
                self.separators.push(text.into());
            }
        }
        if missing == 0 && !self.separators.is_empty() {
            return;
        }
        self.dfa.search(START, MOST_TRIED.min(most_hosted + 1), &mut |text, state| {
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

    fn find_examples_in_context(&mut self, grammar: &Grammar) {
        for &text in &BLANKS {
            if self.is_skipped_in_context(text) {
                self.separators.push(text.into());
            }
        }
        if self.separators.is_empty() {
            self.dfa.search(SKIP_ROOT, 1, &mut |text, state| {
                if self.dfa.labels[state][0] != NONE {
                    self.separators.push(text.into());
                }
                self.separators.is_empty()
            });
        }
        for id in grammar.token_ids() {
            let token = grammar.token(id);
            if let Some(guarded) = &token.guarded {
                if !matches!(token.kind, TokenKind::Literal) {
                    self.examples[id.index()].clone_from(&guarded.example);
                }
            } else if matches!(token.kind, TokenKind::Pattern(_)) && token.scan.is_none() {
                self.examples[id.index()] = self.example_in_context(grammar.written_token(id).0);
            } else if let Some(class) = grammar.word_class(id) {
                self.examples[id.index()].clone_from(&class.example);
            }
        }
        if let Some(indentation) = &grammar.lexing.indentation {
            for (index, &sign) in LINE_SIGNS.iter().enumerate() {
                self.examples[indentation.newline.index() + index] = Some(sign.into());
            }
        }
    }

    /// A short text of a pattern. If it can be, it is one that no literal or preferred token has, so
    /// that it is read as `token` whatever else is allowed.
    fn example_in_context(&self, token: u32) -> Option<String> {
        let lexer = Lexer::read(&self.table);
        let mut example: Option<String> = None;
        self.dfa.search(lexer.root(token), MOST_TRIED_IN_CONTEXT, &mut |text, state| {
            if self.dfa.labels[state][0] == NONE || !lexer.is_text_of(token, text) {
                return true;
            }
            let mut is_contested = false;
            lexer.literals_at(text.as_bytes(), 0, &mut |_, end| is_contested |= end == text.len());
            for rival in lexer.contextual.patterns.iter() {
                is_contested |=
                    lexer.contextual.prefers(rival, token) && lexer.is_text_of(rival, text);
            }
            if example.is_none() || !is_contested {
                example = Some(text.into());
            }
            is_contested
        });
        example
    }

    /// Takes the examples that the user gave, where they are texts of their tokens.
    pub(super) fn take_examples(&mut self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        // The functions cannot be run here, so whatever follows an opening is taken on trust.
        let lexer = Lexer::read(&self.table).scanning(|_, text| Some(text.len()));
        for id in grammar.token_ids() {
            let token = grammar.token(id);
            let Some(Text { value, loc }) = &token.example else { continue };
            if lexer.is_text_of(id.0, value) {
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
                let is_beaten = grammar.lexing.preferences.iter().any(|own| own.loser == Some(id));
                let rival = if is_beaten { "a preferred token" } else { "a literal" };
                let message =
                    format!("no text is read as `{name}`: {rival} takes all that it matches");
                let warning = diagnostics.warning(pattern.loc, message);
                if !grammar.is_contextual() && grammar.lexing.preferences.is_empty() {
                    warning.help(
                        "add `contextual;`, so that a literal is read only where a rule has it",
                    );
                }
            }
        }
    }
}
