//! Listing, sampling and completion, with the conversions of tokens that need no Rust code.

use super::tokens::Conversion;
use super::{ENTRY, Interpreter, Machinery};
use crate::language::Start;
use ambigram_runtime::complete::Completer;
use ambigram_runtime::error::Failure;
use ambigram_runtime::language::Language;
use ambigram_runtime::options::Options;
use ambigram_runtime::term::{Term, TermRef};
use ambigram_runtime::unify::Tokens;

struct Conversions<'a>(&'a [Conversion]);

impl Tokens for Conversions<'_> {
    fn read(&self, token: u32, text: &str) -> Result<Term, Failure> {
        Ok(self.0[token as usize].read(text)?.unwrap_or_else(|| Term::text(text)))
    }

    fn print(&self, _token: u32, _meaning: TermRef<'_>, _out: &mut String) -> bool {
        false
    }
}

impl Interpreter<'_> {
    /// Lends `work` what listing and sampling take.
    pub fn with_language<T>(&self, work: impl FnOnce(Language<'_>, &Options) -> T) -> T {
        let (checked, options) = (self.checked, self.limits.options());
        let work = |start: Start<'_>| work(start.language, &options);
        match &self.machinery {
            Machinery::Plain(plain) => {
                self.compiled.with_start(checked, &Conversions(&plain.semantics.conversions), work)
            }
            Machinery::Features(features) => self.compiled.with_start(checked, features, work),
        }
    }

    /// What completes prefixes. Threads can share it.
    pub fn completer(&self) -> Completer<'_> {
        let options = self.limits.options();
        match &self.machinery {
            Machinery::Plain(plain) => Completer::new(plain.tables.parser(), ENTRY, &options),
            Machinery::Features(features) => {
                Completer::new(features.parser(), ENTRY, &options).with_features()
            }
        }
    }
}
