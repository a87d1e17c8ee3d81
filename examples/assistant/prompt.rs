//! Tab completion for the line editor, from the grammar.

use crate::grammar::english;
use ambigram::{Completer, Next};
use rustyline::completion::Pair;
use rustyline::{Context, Helper, highlight::Highlighter, hint::Hinter, validate::Validator};

pub struct Completions(Completer<'static>);

impl Completions {
    pub fn new() -> Self {
        Self(english::command::completer())
    }

    /// Where the word at the end of `prefix` starts, and what it can become.
    pub fn of(&self, prefix: &str) -> (usize, Vec<Pair>) {
        let Ok(completion) = self.0.complete_word(prefix) else {
            return (prefix.len(), Vec::new());
        };
        let typed = &prefix[completion.span()];
        let pair = |next| match next {
            Next::Literal(word) => Pair { display: word.into(), replacement: format!("{word} ") },
            // A number or a name is shown, but is for the user to type.
            other => Pair { display: format!("<{}>", other.as_str()), replacement: typed.into() },
        };
        (completion.span().start, completion.tokens().map(pair).collect())
    }
}

impl rustyline::completion::Completer for Completions {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(self.of(&line[..end]))
    }
}

impl Hinter for Completions {
    type Hint = String;
}

impl Highlighter for Completions {}
impl Validator for Completions {}
impl Helper for Completions {}
