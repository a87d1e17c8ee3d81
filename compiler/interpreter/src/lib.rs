//! Running a grammar without Rust code: the same tables and engines as the macro's, with terms for
//! meanings.
//!
//! | Module | Does what emitted code does in |
//! |---|---|
//! | `tokens` | the conversions of tokens |
//! | `building` | `emit::parser` and `emit::parser::drafts` |
//! | `saying` | `emit::generator` |
//! | `features` | `emit::general::terms` |
//! | `keeping` | `emit::functions::keeping` |
//! | `updating` | `emit::functions::updating` |
//! | `language` | `emit::general::language` |
//! | `order` | `emit::general::gathering` |
//! | `facts` | `emit::general::facts` |
//! | `repair` | `emit::general::repair` |

mod advice;
mod building;
mod error;
mod explain;
mod facts;
mod features;
mod keeping;
mod language;
mod obstacle;
mod order;
mod outline;
mod readings;
mod repair;
mod saying;
mod start;
mod tables;
mod texts;
mod tokens;
mod updating;

pub use error::{InputError, InputErrorKind};
pub use facts::Facts;
pub use obstacle::Obstacle;
pub use outline::{Outline, Part};
pub use readings::Readings;
pub use repair::Fragmenter;
pub use start::{Start, with_start};
pub use tables::Tables;
pub use texts::{Texts, Wanted};
pub use updating::UpdateFailure;

use ambigram_compiler::{Compilation, Compiled};
use ambigram_engines::engine::Parser;
use ambigram_engines::lattice::Lattice;
use ambigram_model::grammar::{Category, Grammar, Rule, Template, templates};
use ambigram_runtime::error::ParseError;
use ambigram_runtime::options::{Options, Prediction};
use ambigram_runtime::{lr, syntax};
use ambigram_tables::tables::lr::steps::LrTables;
use building::Semantics;
use features::Features;
use tokens::Conversion;

/// Limits for each input.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// See [`Options::work_limit`], whose default holds without it.
    pub work: Option<usize>,
    /// See [`Options::nesting_limit`]. A term is safe at any depth, so there is none without it.
    pub nesting: Option<usize>,
}

impl Limits {
    /// Options with these limits, which generate each text on one line.
    fn options(self) -> Options {
        self.added_to(Options::new().one_line())
    }

    /// The same `options` with these limits.
    fn added_to(self, mut options: Options) -> Options {
        if let Some(work) = self.work {
            options = options.work_limit(work);
        }
        options.nesting_limit(self.nesting.unwrap_or(usize::MAX))
    }
}

/// Parses and generates the first public category of a grammar. Threads can share it.
pub struct Interpreter<'c> {
    /// The grammar as it was written, before lowering.
    checked: &'c Grammar,
    compiled: &'c Compiled,
    machinery: Machinery<'c>,
    syntax: syntax::Tables<'c>,
    /// The Rust code that the meaning of the start symbol needs.
    obstacles: Vec<Obstacle>,
    limits: Limits,
    /// The limits, with the layout for [`generate`](Self::generate).
    printing: Options,
    prediction: Option<Prediction>,
}

/// The tables and conversions that run a grammar, which differ if it has features.
enum Machinery<'c> {
    Plain(Plain<'c>),
    Features(Features<'c>),
}

/// A grammar without features.
struct Plain<'c> {
    tables: Tables<'c>,
    semantics: Semantics<'c>,
    /// The templates of the generator's grammar.
    generator_templates: Vec<Template<'c>>,
}

/// The index of the start symbol among the public categories. Whoever compiles the grammar puts the
/// one that is wanted first.
const ENTRY: usize = 0;

impl<'c> Interpreter<'c> {
    /// It is `None` if the grammar has errors.
    pub fn new(compilation: &'c Compilation, limits: Limits) -> Option<Self> {
        let compiled = compilation.compiled.as_ref()?;
        let grammar = &compiled.grammar;
        let start = grammar.entries.get(ENTRY)?.category;
        let types = &compilation.context.types;
        let conversions = Conversion::all(compiled, types);
        let tables = Tables::new(compiled);
        let machinery;
        let obstacles;
        if grammar.has_features {
            let generator_tables = Tables::of_generator(compiled);
            machinery = Machinery::Features(Features::new(
                tables,
                generator_tables,
                &grammar.tokens,
                conversions,
            ));
            obstacles = Obstacle::among_terms(grammar, start);
        } else {
            let semantics = Semantics {
                rules: &grammar.rules,
                templates: templates(grammar),
                conversions,
                has_places: grammar.rules.iter().any(Rule::has_places),
            };
            let generated = compiled.generator_grammar();
            let generator_templates = templates(generated);
            machinery = Machinery::Plain(Plain { tables, semantics, generator_templates });
            obstacles = Obstacle::all(generated, generated.entries[ENTRY].category);
        }
        Some(Self {
            checked: &compilation.checked,
            compiled,
            machinery,
            syntax: syntax::Tables::read(&compiled.syntax),
            obstacles,
            limits,
            printing: limits.options(),
            prediction: None,
        })
    }

    /// Overrules how a grammar with features is parsed. It has no effect on any other.
    #[must_use]
    pub fn predicting(self, prediction: Option<Prediction>) -> Self {
        Self { prediction, ..self }
    }

    /// Makes [`generate`](Self::generate) lay its texts out as `layout` says, and not on one line.
    #[must_use]
    pub fn laying_out(self, layout: Options) -> Self {
        Self { printing: self.limits.added_to(layout), ..self }
    }

    /// Makes every span in a meaning empty, so that those of different texts can be compared.
    #[must_use]
    pub fn without_places(mut self) -> Self {
        if let Machinery::Plain(plain) = &mut self.machinery {
            plain.semantics.has_places = false;
        }
        self
    }

    fn start(&self) -> &'c Category {
        let grammar = &self.compiled.grammar;
        grammar.category(grammar.entries[ENTRY].category)
    }

    /// Whether the start symbol has a meaning.
    fn start_has_meaning(&self) -> bool {
        match &self.machinery {
            Machinery::Plain(_) => self.start().ty.is_some(),
            Machinery::Features(features) => features.grammar().has_meaning(ENTRY),
        }
    }

    /// Whether [`Readings::meanings`] is of use: the start has a meaning that needs no Rust code.
    pub fn has_meanings(&self) -> bool {
        self.start_has_meaning() && self.obstacles.is_empty()
    }

    /// The first piece of Rust code that the meaning of the start needs, if it needs any.
    pub fn obstacle(&self) -> Option<&Obstacle> {
        self.obstacles.first()
    }

    fn parser(&self) -> Parser<'_> {
        match &self.machinery {
            Machinery::Plain(plain) => plain.tables.parser(),
            Machinery::Features(features) => features.parser(),
        }
    }

    fn parse_options(&self) -> Options {
        let options = self.limits.options();
        match self.prediction {
            Some(prediction) => options.prediction(prediction),
            None => options,
        }
    }

    /// The readings of `input`.
    pub fn parse<'a>(&'a self, input: &'a str) -> Result<Readings<'a>, InputError> {
        let forest = self.parser().forest(ENTRY, input, &self.parse_options());
        let forest = forest.map_err(|error| {
            let error = self.reword_by_lr(error, input);
            InputError { help: self.lexical_advice(&error, input).map(Into::into), ..error.into() }
        })?;
        Ok(Readings { forest, interpreter: self })
    }

    /// The same error as the macro's parser would give.
    ///
    /// The interpreter always builds a forest. But the macro parses a deterministic grammar by LR,
    /// which knows better than GLR which display names fit a syntax error.
    fn reword_by_lr(&self, error: ParseError, input: &str) -> ParseError {
        let Some(table) = self.compiled.lr_table() else { return error };
        let tables = lr::Tables::read(table);
        let own = lr::recognise(self.parser().lexer, &tables, LrTables::start(ENTRY), input).err();
        own.filter(|own| own.kind() == error.kind()).unwrap_or(error)
    }

    /// The readings of all the paths of `lattice`.
    pub fn parse_lattice<'a>(&'a self, lattice: &'a Lattice) -> Result<Readings<'a>, InputError> {
        let forest = self.parser().lattice_forest(ENTRY, lattice, &self.parse_options())?;
        Ok(Readings { forest, interpreter: self })
    }
}
