//! Listing, sampling and completion, with the conversions of tokens that need no Rust code.

use crate::start::{Start, with_converted_start};
use crate::tokens::Conversion;
use crate::{ENTRY, Interpreter, Machinery};
use ambigram_engines::complete::Completer;
use ambigram_engines::language::Language;
use ambigram_engines::unify::Tokens;
use ambigram_runtime::error::Failure;
use ambigram_runtime::options::Options;
use ambigram_terms::term::{Term, TermRef};

/// The conversions of a grammar without features. Listing only needs them to read tokens.
struct Conversions<'a>(&'a [Conversion<'a>]);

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
        let tokens: &dyn Tokens = match &self.machinery {
            Machinery::Plain(plain) => &Conversions(&plain.semantics.conversions),
            Machinery::Features(features) => features,
        };
        let options = self.limits.options();
        let work = |start: Start<'_>| work(start.language, &options);
        with_converted_start(self.compiled, self.checked, tokens, work)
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
