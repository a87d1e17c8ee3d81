//! What is worked out once for a grammar, and serves every input.

use super::guesses::Guesses;
use super::speller::{Speller, Spellings};
use crate::language::Language;
use crate::repair_chart::Setup;
use crate::repair_chart::closure::EmptyClosure;
use crate::repair_chart::labels::Labels;
use ambigram_format::budget::{Budget, Spent};

/// What every pass of the chart starts from. It holds labels, so it is valid only with the
/// [`Labels`] that it was made with.
pub(super) struct ChartTables {
    pub closure: EmptyClosure,
    pub guesses: Guesses,
}

/// All of a [`Repairer`](super::Repairer) that is the same for every type of meaning.
pub(super) struct Prepared<'t> {
    pub setup: Setup<'t>,
    spellings: Spellings<'t>,
    /// With features, or if these took too much work, each search makes its own.
    pub tables: Option<ChartTables>,
}

impl<'t> Prepared<'t> {
    #[inline]
    pub fn new(setup: Setup<'t>, language: Language<'_>) -> Self {
        let spellings = Spellings::new(setup.parser.lexer, language);
        let mut prepared = Self { setup, spellings, tables: None };
        if !prepared.setup.has_features() {
            let mut budget = Budget::new(prepared.setup.options.work(0));
            prepared.tables =
                prepared.make_tables(&mut Labels::without_features(), &mut budget).ok();
        }
        prepared
    }

    #[inline]
    pub fn make_tables(
        &self,
        labels: &mut Labels<'_>,
        budget: &mut Budget,
    ) -> Result<ChartTables, Spent> {
        let setup = &self.setup;
        let closure = EmptyClosure::new(setup.parser.rules, &setup.index, labels, budget)?;
        let guesses = Guesses::new(setup, &closure, &self.spellings.tokens, labels, budget)?;
        Ok(ChartTables { closure, guesses })
    }

    #[inline]
    pub fn speller(&self) -> Speller<'_> {
        Speller { setup: &self.setup, spellings: &self.spellings, words: Default::default() }
    }
}
