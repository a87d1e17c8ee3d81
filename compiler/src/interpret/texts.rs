//! From a term to its texts, with the reasons that are peculiar to running without Rust.

use super::error::{InputError, InputErrorKind};
use super::matching::Value;
use super::saying::Saying;
use super::{ENTRY, Interpreter, Obstacle};
use ambigram_runtime::error::{GenerateError, GenerateErrorKind, Quoted};
use ambigram_runtime::generate::{Generator, Tables};
use ambigram_runtime::term::{Term, TermKind};

/// Texts, of which an error is the last.
pub type Texts<'a> = dyn Iterator<Item = Result<String, InputError>> + 'a;

/// Which texts are asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// That of the first rules that can say the meaning.
    First,
    /// Every different one.
    All,
}

impl Interpreter<'_> {
    /// Gives `take` the texts that say `meaning`, which are worked out as it asks for them.
    pub fn generate<T>(
        &self,
        meaning: &Term,
        wanted: Wanted,
        take: impl FnOnce(&mut Texts<'_>) -> T,
    ) -> T {
        if let Err(error) = self.admit(meaning) {
            return take(&mut std::iter::once(Err(error)));
        }
        let (compiled, options) = (self.compiled, self.limits.options());
        let tables = Tables::read(&compiled.speech.table);
        let generator = Generator { lexer: self.tables.parser().lexer, tables: &tables };
        let saying = Saying {
            speech: &compiled.speech,
            examples: &compiled.lexicon.examples,
            conversions: &self.semantics.conversions,
            templates: &self.spoken,
            value: Value::new(meaning.view()),
        };
        let start = compiled.spoken().entries[ENTRY].category.0;
        let whole = saying.whole(start);
        let texts: &mut dyn Iterator<Item = _> = match (self.start().ty.is_some(), wanted) {
            (true, Wanted::First) => &mut [generator.generate(whole, start, &options)].into_iter(),
            (true, Wanted::All) => &mut generator.generate_all(whole, start, &options),
            (false, Wanted::First) => &mut [generator.generate((), start, &options)].into_iter(),
            (false, Wanted::All) => &mut generator.generate_all((), start, &options),
        };
        take(&mut texts.map(|text| text.map_err(|error| self.explain(&error))))
    }

    /// Refuses what no Rust value could be.
    fn admit(&self, meaning: &Term) -> Result<(), InputError> {
        let start = self.start();
        let variable =
            meaning.view().walk().find(|part| matches!(part.kind(), TermKind::Variable(_)));
        let (message, note) = match variable {
            _ if start.ty.is_none() && *meaning == Term::tuple([]) => return Ok(()),
            _ if start.ty.is_none() => (
                format!(
                    "cannot say {}: `{}` has no meaning",
                    Quoted(&meaning.to_string()),
                    start.name.text
                ),
                "`()` stands for no meaning, and gives a sentence of it",
            ),
            Some(variable) => (
                format!("cannot say the variable {}", Quoted(&variable.to_string())),
                "a constant starts with a capital letter, and a string has double quotes",
            ),
            None => return Ok(()),
        };
        Err(InputError {
            note: Some(note.into()),
            ..InputError::new(InputErrorKind::Invalid, message)
        })
    }

    fn explain(&self, error: &GenerateError) -> InputError {
        let is_to_blame = |obstacle: &&Obstacle| match (obstacle, error.kind()) {
            (Obstacle::Module { token, .. }, GenerateErrorKind::BadToken) => {
                token == error.wanted()
            }
            (Obstacle::Action { .. }, GenerateErrorKind::NoRule) => true,
            _ => false,
        };
        let kind = match error.kind() {
            GenerateErrorKind::TooDeep { .. } => InputErrorKind::Nesting,
            _ => InputErrorKind::Invalid,
        };
        match self.obstacles.iter().find(is_to_blame) {
            Some(module @ Obstacle::Module { .. }) => {
                let part = Quoted(error.part().unwrap_or_default());
                let message = format!("cannot say {part}: {module}, which only the macro can run");
                InputError::new(kind, message)
            }
            action => {
                let note = action.map(|action| format!("{action}, which generation never uses"));
                InputError { note, ..InputError::new(kind, error) }
            }
        }
    }
}
