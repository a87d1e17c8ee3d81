//! Completion where a prefix can be cut into words in many ways.

use super::unfinished::Unfinished;
use super::{Completer, Completion, LastWord};
use crate::parse::{Cuts, Expectation};
use alloc::vec::Vec;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::lexer::END;

impl<'t> Completer<'t> {
    #[inline]
    pub(super) fn run_unspaced(
        &self,
        prefix: &str,
        last_word: LastWord,
    ) -> Result<Completion<'t>, ParseError> {
        let viable = self.viable.as_deref();
        let choose = |frontier| self.choose(prefix, last_word, frontier);
        let cuts = Cuts::of_text(self.parser.lexer, prefix, &self.options)?;
        self.parser.choose_at_frontier(self.entry, cuts, viable, &self.options, choose)
    }

    /// The tokens after the whole prefix, or else those that its shortest unfinished word can become.
    /// The `frontier` has the furthest place first.
    #[inline]
    fn choose(
        &self,
        prefix: &str,
        last_word: LastWord,
        frontier: Vec<Expectation>,
    ) -> Option<Completion<'t>> {
        let lexer = self.parser.lexer;
        // Several places are at the end if only skipped text comes after them.
        let mut allowed = alloc::vec![false; lexer.token_count()];
        for expectation in &frontier {
            if expectation.start == prefix.len() {
                for (known, is_allowed) in allowed.iter_mut().zip(&expectation.allowed) {
                    *known |= is_allowed;
                }
            }
        }
        let is_sentence = allowed[END as usize];

        let mut start = prefix.len();
        if last_word == LastWord::IsUnfinished || !allowed.contains(&true) {
            for mut expectation in frontier {
                let front = &prefix[expectation.start..];
                if !front.is_empty() && self.keep_starting_with(front, &mut expectation.allowed) {
                    start = expectation.start;
                    allowed = expectation.allowed;
                    break;
                }
            }
        }
        if !allowed.contains(&true) {
            return None;
        }
        allowed[END as usize] = false;
        lexer.drop_twins(&mut allowed);
        let is_exact = !self.has_features && !lexer.adjacency.forbids_any();
        Some(Completion::new(lexer, allowed, start..prefix.len(), is_sentence, is_exact))
    }

    /// Keeps in `allowed` the tokens that can start with `front`, and says whether any is left.
    #[inline]
    fn keep_starting_with(&self, front: &str, allowed: &mut [bool]) -> bool {
        let lexer = self.parser.lexer;
        let unfinished = Unfinished::new(lexer, front);
        for (token, is_allowed) in (0..).zip(&mut *allowed) {
            *is_allowed = *is_allowed
                && match &unfinished {
                    Some(unfinished) => unfinished.can_become(token),
                    // A literal may start so even where the automaton cannot read the front.
                    None => lexer.is_literal(token) && lexer.literal_starts_with(token, front),
                };
        }
        allowed.contains(&true)
    }
}
