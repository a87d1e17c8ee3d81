//! Listing, sampling and completion, with the conversions of tokens that need no Rust code.

use crate::Start;
use crate::tokens::Conversion;
use crate::{ENTRY, Interpreter, Machinery};
use ambigram_engines::complete::Completer;
use ambigram_engines::language::Language;
use ambigram_engines::unify::Tokens;
use ambigram_runtime::error::Failure;
use ambigram_runtime::options::Options;
use ambigram_terms::term::{Term, TermRef};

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
            Machinery::Plain(plain) => crate::start::with_converted_start(
                self.compiled,
                checked,
                &Conversions(&plain.semantics.conversions),
                work,
            ),
            Machinery::Features(features) => {
                crate::start::with_converted_start(self.compiled, checked, features, work)
            }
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
