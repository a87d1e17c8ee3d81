//! `ambigram complete`: what may come next.

use crate::answer::{Answer, Disconnected};
use crate::arguments::{Source, Style};
use crate::batch::{self, Task};
use crate::exit::{Exit, Stop};
use crate::grammar::Grammar;
use crate::message::Severity;
use ambigram_engines::complete::{Completer, Completion, Next};
use ambigram_interpreter::{Interpreter, Limits};
use clap::Args;
use std::ffi::OsString;

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram complete english.fcfg 'these'
  ambigram complete --json --word english.fcfg 'these do'")]
pub struct Complete {
    #[command(flatten)]
    source: Source,
    /// The start of a sentence. Without it, each line of standard input is one
    input: Option<OsString>,
    /// Take a word at the very end to be unfinished, even if it could stand as it is
    #[arg(long)]
    word: bool,
    /// Give up on an input after so many steps, of about 50 bytes each [default: 20000000, and 64 a
    /// token]
    #[arg(long, value_name = "STEPS")]
    work_limit: Option<usize>,
}

pub fn run(arguments: &Complete, style: Style) -> Result<Exit, Stop> {
    let limits = Limits { work: arguments.work_limit, nesting: None };
    let interpreter = Grammar::load(&arguments.source, None)?.interpreter(limits, style)?;
    let task = Completing { completer: completer(interpreter), is_unfinished: arguments.word };
    batch::run(task, arguments.input.as_deref(), style)
}

/// Like the grammar it is never freed, so that threads can borrow from it.
pub fn completer(interpreter: Interpreter<'static>) -> &'static Completer<'static> {
    Box::leak(Box::new(Box::leak(Box::new(interpreter)).completer()))
}

/// A literal, a word of a lexicon, or the name of a token with a pattern.
pub struct Offer {
    pub is_pattern: bool,
    pub text: String,
    pub is_tight: bool,
}

/// What may come next: the literals and the words of lexicons in order, and then the patterns.
pub fn offers(completion: &Completion<'_>) -> Vec<Offer> {
    let mut offers = Vec::new();
    for next in completion.tokens() {
        let is_tight = completion.is_tight(next);
        let words = completion.words(next);
        if words.is_empty() {
            let is_pattern = matches!(next, Next::Token(_));
            offers.push(Offer { is_pattern, text: next.as_str().into(), is_tight });
        }
        offers.extend(words.into_iter().map(|text| Offer { is_pattern: false, text, is_tight }));
    }
    offers.sort_by(|first, second| first.key().cmp(&second.key()));
    offers.dedup_by(|second, first| {
        first.is_pattern == second.is_pattern && first.text == second.text
    });
    offers
}

impl Offer {
    fn key(&self) -> (bool, &str, bool) {
        (self.is_pattern, &self.text, self.is_tight)
    }
}

pub struct Completing {
    pub completer: &'static Completer<'static>,
    pub is_unfinished: bool,
}

impl Task for Completing {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Disconnected> {
        let Some(prefix) = answer.input() else { return Ok(()) };
        let complete =
            if self.is_unfinished { Completer::complete_word } else { Completer::complete };
        let completion = match complete(self.completer, prefix) {
            Ok(completion) => completion,
            Err(error) => {
                answer.report(Severity::Error, error.into());
                return Ok(());
            }
        };
        let offers = offers(&completion);
        let tokens = offers.iter().map(|offer| offer.text.as_str());
        let span = completion.span();
        if !answer.is_json() {
            let tokens = tokens.map(|token| Ok(token.into()));
            return answer.results("tokens", tokens, None, |_| String::new());
        }
        let patterns = offers.iter().filter(|offer| offer.is_pattern);
        answer.member("tokens", tokens.collect::<Vec<_>>());
        answer.member("patterns", patterns.map(|offer| offer.text.as_str()).collect::<Vec<_>>());
        let tight = offers.iter().filter(|offer| offer.is_tight);
        let tight: Vec<_> = tight.map(|offer| offer.text.as_str()).collect();
        if !tight.is_empty() {
            answer.member("tight", tight);
        }
        answer.member("span", vec![span.start, span.end]);
        answer.member("sentence", completion.is_sentence());
        answer.member("exact", completion.is_exact());
        Ok(())
    }
}
