//! Completion where a prefix can be cut into words in many ways.

use super::{Completer, Completion, starting_with};
use crate::parse::Next;
use alloc::vec::Vec;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::lexer::END;

impl<'t> Completer<'t> {
    /// The tokens after the whole prefix, or else those that its shortest unfinished word can become.
    pub(super) fn unspaced(
        &self,
        prefix: &str,
        is_unfinished: bool,
    ) -> Result<Completion<'t>, ParseError> {
        let lexer = self.parser.lexer;
        let choose = |outlook: Vec<Next>| {
            let (at_end, before): (Vec<_>, Vec<_>) =
                outlook.into_iter().partition(|next| next.start == prefix.len());
            let whole = at_end.into_iter().reduce(|mut all, next| {
                all.allowed.iter_mut().zip(next.allowed).for_each(|(known, is)| *known |= is);
                all
            });
            let is_sentence = whole.as_ref().is_some_and(|next| next.allowed[END as usize]);
            let goes_on = whole.as_ref().is_some_and(|next| next.allowed.contains(&true));
            let unfinished = |mut next: Next| {
                let front = &prefix[next.start..];
                let fits = starting_with(lexer, front);
                for (token, is) in (0..).zip(&mut next.allowed).filter(|token| *token.1) {
                    *is = match lexer.is_literal(token) {
                        true => lexer.literal_starts_with(token, front),
                        false => fits.as_ref().is_some_and(|fits| fits(token)),
                    };
                }
                next.allowed.contains(&true).then_some(next)
            };
            let within =
                before.into_iter().filter(|_| is_unfinished || !goes_on).find_map(unfinished);
            let Next { start, mut allowed, .. } = within.or(whole.filter(|_| goes_on))?;
            allowed[END as usize] = false;
            lexer.drop_twins(&mut allowed);
            let is_exact = !self.has_features && !lexer.adjacency.forbids_any();
            Some(Completion { lexer, allowed, span: start..prefix.len(), is_sentence, is_exact })
        };
        let viable = self.viable.as_deref();
        self.parser.unspaced_outlook(self.entry, prefix, viable, &self.options, choose)
    }
}
