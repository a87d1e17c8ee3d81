//! From a term to its texts, with the reasons that are peculiar to running without Rust.

use crate::error::{InputError, InputErrorKind};
use crate::saying::TermSource;
use crate::{ENTRY, Interpreter, Machinery, Obstacle, Plain};
use ambigram_runtime::error::{GenerateError, GenerateErrorKind, Quoted};
use ambigram_runtime::generate::Generator;
use ambigram_terms::template::Subject;
use ambigram_terms::term::{Term, TermKind, logic};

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
        let features = match &self.machinery {
            Machinery::Plain(plain) => return self.generate_plainly(plain, meaning, wanted, take),
            Machinery::Features(features) => features,
        };
        let encoded = logic::expand(meaning.view());
        let (grammar, spacing) = features.generator();
        let texts = grammar.say(spacing, ENTRY, encoded.view(), &self.printing);
        let texts = texts.take(if wanted == Wanted::First { 1 } else { usize::MAX });
        let explain = |error: GenerateError| match error.kind() {
            GenerateErrorKind::NoRule | GenerateErrorKind::Disagreement if encoded != *meaning => {
                unsaid_formula(&error, meaning)
            }
            _ => self.explain(&error),
        };
        take(&mut texts.map(|text| text.map_err(explain)))
    }

    fn generate_plainly<T>(
        &self,
        plain: &Plain<'_>,
        meaning: &Term,
        wanted: Wanted,
        take: impl FnOnce(&mut Texts<'_>) -> T,
    ) -> T {
        let compiled = self.compiled;
        let options = &self.printing;
        let generator = Generator {
            lexer: plain.tables.parser().lexer,
            tables: plain.tables.generator(),
            entry: ENTRY,
        };
        let source = TermSource {
            generator: &compiled.generator,
            examples: &compiled.lexer.examples,
            conversions: &plain.semantics.conversions,
            templates: &plain.generator_templates,
            value: Subject::new(meaning.view()),
        };
        let start = compiled.generator_grammar().entries[ENTRY].category.0;
        let whole = source.whole(start);
        let texts: &mut dyn Iterator<Item = _> = match (self.start_has_meaning(), wanted) {
            (true, Wanted::First) => &mut [generator.generate(whole, start, options)].into_iter(),
            (true, Wanted::All) => &mut generator.generate_all(whole, start, options),
            (false, Wanted::First) => &mut [generator.generate((), start, options)].into_iter(),
            (false, Wanted::All) => &mut generator.generate_all((), start, options),
        };
        take(&mut texts.map(|text| text.map_err(|error| self.explain(&error))))
    }

    /// Refuses a term that no Rust value of the start symbol could stand for.
    fn admit(&self, meaning: &Term) -> Result<(), InputError> {
        let start = self.start();
        let variable =
            meaning.view().walk().find(|part| matches!(part.kind(), TermKind::Variable(_)));
        let (message, note) = match variable {
            _ if !self.start_has_meaning() && *meaning == Term::tuple([]) => return Ok(()),
            _ if !self.start_has_meaning() => (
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

    /// Words an error of the generator, and names the Rust code that is to blame, if any is.
    fn explain(&self, error: &GenerateError) -> InputError {
        let is_to_blame = |obstacle: &&Obstacle| match (obstacle, error.kind()) {
            (Obstacle::Module { token, .. }, GenerateErrorKind::BadToken) => {
                token == error.wanted()
            }
            (Obstacle::Action { .. } | Obstacle::Hook { .. }, GenerateErrorKind::NoRule) => true,
            _ => false,
        };
        let kind = match error.kind() {
            GenerateErrorKind::TooDeep { .. } => InputErrorKind::Nesting,
            GenerateErrorKind::Irreversible { .. } => InputErrorKind::Irreversible,
            _ => InputErrorKind::Invalid,
        };
        match self.obstacles.iter().find(is_to_blame) {
            Some(module @ Obstacle::Module { .. }) => {
                let part = Quoted(error.part().unwrap_or_default());
                let message = format!("cannot say {part}: {module}, which only the macro can run");
                InputError::new(kind, message)
            }
            Some(hook @ Obstacle::Hook { .. }) => {
                let note = Some(format!("{hook}, which only the macro can run"));
                InputError { note, ..InputError::new(kind, error) }
            }
            action => {
                let note = action.map(|action| format!("{action}, which generation never uses"));
                InputError { note, ..InputError::new(kind, error) }
            }
        }
    }
}

/// Names the part at fault as a formula, and not by its encoding.
fn unsaid_formula(error: &GenerateError, whole: &Term) -> InputError {
    let part = error.part().and_then(|part| logic::reduce(part.parse().ok()?).ok());
    let part = part.as_ref().unwrap_or(whole).to_string();
    let message = format!("cannot say {}: no rule gives it in that place", Quoted(&part));
    InputError::new(InputErrorKind::Invalid, message)
}
