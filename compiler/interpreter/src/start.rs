//! A compiled grammar as a set of sentences, in memory as emitted code has it in statics.

use crate::Tables;
use ambigram_compiler::{Compilation, Compiled};
use ambigram_engines::complete::Completer;
use ambigram_engines::engine::Parser;
use ambigram_engines::language::{self, Language};
use ambigram_engines::repair_chart::Setup;
use ambigram_engines::unify::{Grammar as Features, Tokens, Verbatim};
use ambigram_model::grammar::Grammar;
use ambigram_runtime::generate::Generator;
use ambigram_runtime::options::Options;

/// The first public category, to be listed, sampled or completed.
#[derive(Clone, Copy)]
pub struct Start<'t> {
    /// What listing and sampling take.
    pub language: Language<'t>,
    /// The parser.
    pub parser: Parser<'t>,
    features: Option<Features<'t>>,
}

impl<'t> Start<'t> {
    /// What repairs and fragments start from.
    pub fn setup(self, options: &Options) -> Setup<'t> {
        let Language { converts, entry, .. } = self.language;
        match self.features {
            Some(features) => Setup::with_features(self.parser, features, entry, options),
            None => Setup::plain(self.parser, converts, entry, options),
        }
    }

    /// What emitted code gives as `completer_with`.
    pub fn completer(self, options: &Options) -> Completer<'t> {
        let completer = Completer::new(self.parser, self.language.entry, options);
        match self.language.features {
            Some(_) => completer.with_features(),
            None => completer,
        }
    }
}

/// Lends `work` the first public category, unless the grammar has errors. Each token means its text.
pub fn with_start<T>(compilation: &Compilation, work: impl FnOnce(Start<'_>) -> T) -> Option<T> {
    let compiled = compilation.compiled.as_ref()?;
    Some(with_converted_start(compiled, &compilation.checked, &Verbatim, work))
}

/// [`with_start`] for the grammar that was `checked`, with these conversions of the tokens.
pub(crate) fn with_converted_start<T>(
    compiled: &Compiled,
    checked: &Grammar,
    tokens: &dyn Tokens,
    work: impl FnOnce(Start<'_>) -> T,
) -> T {
    let tables = Tables::new(compiled);
    let table = ambigram_tables::tables::language::write(checked, compiled.generator_grammar());
    let features = tables.features(tokens);
    let parser = features.as_ref().map_or_else(|| tables.parser(), |features| features.parser());
    let language = Language {
        generator: Generator {
            lexer: parser.lexer,
            tables: tables.generator(),
            entry: crate::ENTRY,
        },
        tables: &language::Tables::read(&table),
        entry: 0,
        converts: &|token, text| tokens.read(token, text).is_ok(),
        drop_recurses: false,
        features: features.as_ref().map(|features| features as _),
        restricted: compiled.grammar.has_restrictions().then_some(parser),
        validates: None,
    };
    work(Start { language, parser, features })
}
