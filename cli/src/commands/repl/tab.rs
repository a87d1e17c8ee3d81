//! What Tab offers at the prompt.

use super::request::{self, VERBS, Verb};
use super::session::Session;
use crate::commands::complete::{Offer, offers};
use ambigram_compiler::grammar::Role;
use rustyline::completion::{Completer, Pair};
use rustyline::{Context, Helper, highlight::Highlighter, hint::Hinter, validate::Validator};
use std::cell::RefCell;

pub struct Tab<'s>(pub &'s RefCell<Session>);

fn word(text: &str) -> Pair {
    Pair { display: crate::picture::escape::visible(text), replacement: format!("{text} ") }
}

/// Where the words that are offered start in `text`, and those words.
fn continuations(session: &Session, text: &str) -> Option<(usize, Vec<Pair>)> {
    let completion = session.completer().complete_word(text).ok()?;
    let start = completion.span().start;
    let typed = &text[completion.span()];
    let has_tight = session.grammar.0.checked.has_tight();
    let pair = |Offer { text, is_pattern, .. }: &Offer| match is_pattern {
        // A `%tight` may forbid a space after the word.
        false if has_tight => Pair { replacement: text.clone(), ..word(text) },
        false => word(text),
        // There is no one text to put for a pattern, so it is only shown.
        true => Pair { display: format!("<{text}>"), replacement: typed.into() },
    };
    let next = offers(&completion);
    let mut offers: Vec<_> = next.iter().map(pair).collect();
    if let [Offer { is_pattern: true, .. }] = next[..] {
        // A lone offer would be put in without being shown.
        offers.push(Pair { display: String::new(), replacement: typed.into() });
    }
    Some((start, offers))
}

impl Completer for Tab<'_> {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let line = &line[..end];
        let mut session = self.0.borrow_mut();
        if let Some(name) =
            line.strip_prefix(':').filter(|name| !name.contains(char::is_whitespace))
        {
            let verbs = VERBS.iter().filter(|verb| verb.1.starts_with(name));
            return Ok((1, verbs.map(|verb| word(verb.1)).collect()));
        }
        session.refresh();
        let offers = match request::read(line) {
            Ok((Verb::Parse | Verb::Trees | Verb::Count | Verb::Complete, text)) => {
                continuations(&session, text).map(|(start, all)| (end - text.len() + start, all))
            }
            Ok((Verb::Start, typed)) => {
                let categories = session.grammar.0.checked.categories.iter();
                let named = categories
                    .filter(|it| it.role == Role::Named && it.name.text.starts_with(typed));
                Some((end - typed.len(), named.map(|category| word(&category.name.text)).collect()))
            }
            _ => None,
        };
        Ok(offers.unwrap_or((end, Vec::new())))
    }
}

impl Hinter for Tab<'_> {
    type Hint = String;
}

impl Highlighter for Tab<'_> {}

impl Validator for Tab<'_> {}

impl Helper for Tab<'_> {}
