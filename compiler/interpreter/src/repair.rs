//! Repairs and fragments, with the conversions of tokens that need no Rust code.

use crate::{ENTRY, InputError, Interpreter, Machinery, Readings};
use ambigram_engines::fragments::{Fragment, Fragments};
use ambigram_engines::repair::Repairer;
use ambigram_engines::repair_chart::Setup;
use ambigram_runtime::options::Options;

/// Finds the fragments of any number of inputs. Threads can share it.
pub struct Fragmenter<'a> {
    interpreter: &'a Interpreter<'a>,
    setup: Setup<'a>,
}

impl<'a> Fragmenter<'a> {
    /// The phrases of `input`, and their best cover.
    pub fn fragments(&self, input: &'a str) -> Result<Fragments<'a, 'a, ()>, InputError> {
        Ok(Fragments::new(&self.setup, input, ())?)
    }

    /// The best tree of one fragment, and whether its category has a meaning.
    pub fn best_reading(
        &self,
        fragment: Fragment<'_, 'a, 'a, ()>,
    ) -> Result<(Readings<'a>, bool), InputError> {
        let forest = fragment.forest();
        let interpreter = self.interpreter;
        let category = &interpreter.compiled.grammar.categories[forest.category() as usize];
        let means = match &interpreter.machinery {
            Machinery::Plain(_) => category.ty.is_some(),
            Machinery::Features(_) => category.means,
        };
        let best =
            Readings { forest, interpreter }.ranked().next().expect("a phrase has a tree")?;
        Ok((best.into_value(), means))
    }
}

impl Interpreter<'_> {
    /// What finds fragments.
    pub fn fragmenter(&self) -> Fragmenter<'_> {
        Fragmenter { interpreter: self, setup: self.setup(&self.limits.options()) }
    }

    fn setup(&self, options: &Options) -> Setup<'_> {
        match &self.machinery {
            Machinery::Plain(plain) => {
                let conversions = &plain.semantics.conversions;
                let converts = |token, text: &str| conversions[token as usize].read(text).is_ok();
                Setup::plain(plain.tables.parser(), converts, ENTRY, options)
            }
            Machinery::Features(features) => {
                Setup::with_features(features.parser(), features.grammar(), ENTRY, options)
            }
        }
    }

    /// What repairs inputs with at most so many edits, if not the default. Threads can share it.
    pub fn repairer(&self, max_edits: Option<usize>) -> Repairer<'_, ()> {
        let mut options = self.limits.options();
        if let Some(max_edits) = max_edits {
            options = options.max_edits(max_edits);
        }
        let setup = self.setup(&options);
        self.with_language(|language, _| Repairer::without_meanings(setup, language))
    }
}
