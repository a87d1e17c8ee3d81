//! The tables of a grammar in memory, as emitted code has them in statics.

use ambigram_engines::packed::Rules;
use ambigram_engines::{chart, engine, glr, unify};
use ambigram_model::grammar::Engine;
use ambigram_runtime::generate;
use ambigram_runtime::lexer::Lexer;
use ambigram_tables::Compiled;

/// The tables of the engine that builds forests.
enum General<'t> {
    Glr(glr::Tables<'t>),
    Chart(Box<chart::Tables<'t>>),
    Features(Box<unify::Tables<'t>>),
}

/// The tables of a grammar in memory, as emitted code has them in statics.
pub struct Tables<'t> {
    lexer: Lexer<'t>,
    rules: Rules<'t>,
    general: General<'t>,
    generator: generate::Tables<'t>,
}

impl<'t> Tables<'t> {
    /// Reads the tables of a grammar.
    pub fn new(compiled: &'t Compiled) -> Self {
        let table = &compiled.parsing.general;
        let general = match compiled.engine() {
            _ if compiled.grammar.has_features => {
                General::Features(Box::new(unify::Tables::read(table)))
            }
            Engine::Chart => General::Chart(Box::new(chart::Tables::read(table))),
            Engine::Lr | Engine::Glr => General::Glr(glr::Tables::read(table)),
        };
        Self {
            lexer: compiled.read_lexer(),
            rules: Rules::read(&compiled.parsing.rules),
            generator: generate::Tables::read(&compiled.generator.table),
            general,
        }
    }

    /// The tables that generate from meanings, where they are not those of [`new`](Self::new).
    pub fn of_generator(compiled: &'t Compiled) -> Option<Self> {
        compiled.feature_generator.as_ref().map(|own| Self {
            lexer: compiled.read_lexer(),
            rules: Rules::read(&own.rules),
            generator: generate::Tables::read(&own.generator),
            general: General::Features(Box::new(unify::Tables::read(&own.features))),
        })
    }

    /// The parser that builds forests.
    ///
    /// # Panics
    ///
    /// If the grammar has features. Its parser is that of [`features`](Self::features).
    pub fn parser(&self) -> engine::Parser<'_> {
        let engine: &dyn engine::Engine = match &self.general {
            General::Glr(tables) => tables,
            General::Chart(tables) => &**tables,
            General::Features(_) => {
                panic!("a grammar with features needs the conversions of its tokens")
            }
        };
        engine::Parser { lexer: &self.lexer, rules: &self.rules, engine }
    }

    /// The grammar with these conversions of its tokens, if it has features.
    pub fn features<'a>(&'a self, tokens: &'a dyn unify::Tokens) -> Option<unify::Grammar<'a>> {
        let General::Features(tables) = &self.general else { return None };
        Some(unify::Grammar { lexer: &self.lexer, rules: &self.rules, tables, tokens })
    }

    /// The generator's tables, of which a grammar with features needs the spacing.
    pub fn generator(&self) -> &generate::Tables<'_> {
        &self.generator
    }
}
