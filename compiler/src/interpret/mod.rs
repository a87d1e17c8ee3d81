//! Running a grammar without Rust code: the same tables and engines as the macro's, with terms for
//! meanings.
//!
//! | Module | Does what emitted code does in |
//! |---|---|
//! | `tokens` | the conversions of tokens |
//! | `building` | `emit::parser` and `emit::building` |
//! | `matching` | `emit::matching` |
//! | `saying` | `emit::generator` |

mod building;
mod error;
mod matching;
mod obstacle;
mod readings;
mod saying;
mod template;
mod texts;
mod tokens;

pub use error::{InputError, InputErrorKind};
pub use obstacle::Obstacle;
pub use readings::Readings;
pub use texts::{Texts, Wanted};

use crate::compilation::{Compilation, Compiled, Tables};
use crate::grammar::Category;
use ambigram_runtime::options::Options;
use building::Semantics;
use template::{Template, templates};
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
    fn options(self) -> Options {
        let options = self.work.map_or(Options::new(), |steps| Options::new().work_limit(steps));
        options.nesting_limit(self.nesting.unwrap_or(usize::MAX))
    }
}

/// Parses and generates the first public category of a grammar. Threads can share it.
pub struct Interpreter<'c> {
    compiled: &'c Compiled,
    tables: Tables<'c>,
    semantics: Semantics<'c>,
    /// The templates of the generator's grammar.
    spoken: Vec<Template<'c>>,
    obstacles: Vec<Obstacle>,
    limits: Limits,
}

/// The index of the start among the public categories.
const ENTRY: usize = 0;

impl<'c> Interpreter<'c> {
    /// It is `None` if the grammar has errors.
    pub fn new(compilation: &'c Compilation, limits: Limits) -> Option<Self> {
        let compiled = compilation.compiled.as_ref()?;
        let (grammar, types) = (&compiled.grammar, &compilation.context.types);
        let conversions = grammar.tokens.iter().map(|token| Conversion::of(token, types)).collect();
        Some(Self {
            compiled,
            tables: compiled.tables(),
            semantics: Semantics {
                rules: &grammar.rules,
                templates: templates(grammar),
                conversions,
            },
            spoken: templates(compiled.spoken()),
            obstacles: Obstacle::all(grammar, grammar.entries.get(ENTRY)?.category),
            limits,
        })
    }

    fn start(&self) -> &'c Category {
        let grammar = &self.compiled.grammar;
        grammar.category(grammar.entries[ENTRY].category)
    }

    /// Whether [`Readings::meanings`] is of use: the start has a meaning that needs no Rust code.
    pub fn has_meanings(&self) -> bool {
        self.start().ty.is_some() && self.obstacles.is_empty()
    }

    /// The first piece of Rust code that the meaning of the start needs, if it needs any.
    pub fn obstacle(&self) -> Option<&Obstacle> {
        self.obstacles.first()
    }

    /// The readings of `input`.
    pub fn parse<'a>(&'a self, input: &'a str) -> Result<Readings<'a>, InputError> {
        let forest = self.tables.parser().forest(ENTRY, input, &self.limits.options())?;
        Ok(Readings { forest, semantics: &self.semantics, limits: self.limits })
    }
}
