//! The tokens that an unfinished word can become.

use alloc::vec::Vec;
use ambigram_runtime::lexer::Lexer;

/// The first characters of a token.
pub(super) struct Unfinished<'a> {
    lexer: &'a Lexer<'a>,
    front: &'a str,
    /// For each token with a pattern, whether some text of it starts with `front`.
    is_ahead: Vec<bool>,
}

impl<'a> Unfinished<'a> {
    /// It is `None` if `front` is empty, or if the lexer's automaton cannot read it.
    #[inline]
    pub fn new(lexer: &'a Lexer<'a>, front: &'a str) -> Option<Self> {
        if front.is_empty() {
            return None;
        }
        let state = lexer.state_after(front)?;
        let mut is_ahead = alloc::vec![false; lexer.token_count()];
        // A state that accepts no token gives a number outside the list.
        let mut note = |token: u32| {
            if let Some(is_ahead) = is_ahead.get_mut(token as usize) {
                *is_ahead = true;
            }
        };
        // The front itself counts only as the token that it is read as, which may be a keyword.
        if let Some(token) = lexer.classify(front) {
            note(token);
        }
        each_token_ahead(lexer, state, &mut note);
        Some(Self { lexer, front, is_ahead })
    }

    /// Whether some text of `token` starts with these characters.
    #[inline]
    pub fn can_become(&self, token: u32) -> bool {
        if self.lexer.is_literal(token) {
            self.lexer.literal_starts_with(token, self.front)
        } else {
            self.is_ahead[token as usize]
        }
    }
}

/// Shows `visit` what is accepted at each state that one or more characters lead to from `state`.
#[inline]
pub(super) fn each_token_ahead(lexer: &Lexer<'_>, state: u16, visit: &mut dyn FnMut(u32)) {
    let mut is_seen = alloc::vec![false; lexer.state_count()];
    let mut to_visit = alloc::vec![state];
    while let Some(state) = to_visit.pop() {
        for next in lexer.onward(state) {
            if !core::mem::replace(&mut is_seen[usize::from(next)], true) {
                to_visit.push(next);
                visit(lexer.accepted(next));
            }
        }
    }
}
