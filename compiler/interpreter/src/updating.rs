//! Changing a text so that it has another meaning.

use crate::{InputError, InputErrorKind, Interpreter, Wanted};
use ambigram_runtime::generate;
use ambigram_runtime::update::{Reading, Request, Update};
use ambigram_terms::term::Term;

/// Why a text was not updated.
pub enum UpdateFailure {
    /// The text has no meaning, or several.
    Text(InputError),
    /// The grammar cannot say the new meaning.
    Meaning(InputError),
}

impl Interpreter<'_> {
    /// `input`, changed as little as possible so that it says `meaning`.
    pub fn update(&self, input: &str, meaning: &Term) -> Result<String, UpdateFailure> {
        let old = self.best_meaning(input).map_err(UpdateFailure::Text)?;
        if old == *meaning {
            return Ok(input.into());
        }
        let new = self.first_text(meaning).map_err(UpdateFailure::Meaning)?;
        let update = Update {
            text: input,
            old: self.first_text(&old).ok(),
            is_equal: &|| false,
            parser: self,
            syntax: |own, text| own.tree(text),
            read: &mut |text, request| match self.best_meaning(text) {
                Ok(own) if request == Request::Compare => Reading::Compared(own == *meaning),
                Ok(own) => Reading::Generated(self.first_text(&own).ok()),
                Err(_) => Reading::Failed,
            },
            tables: &generate::Tables::read(&self.compiled.generator.table),
            options: &self.printing,
        };
        update.to(new).map_err(|error| UpdateFailure::Text(error.into()))
    }

    fn first_text(&self, meaning: &Term) -> Result<String, InputError> {
        self.generate(meaning, Wanted::First, |texts| texts.next().expect("a text or an error"))
    }

    /// The one meaning of the best trees of `input`.
    fn best_meaning(&self, input: &str) -> Result<Term, InputError> {
        let refuse = |message: String| InputError::new(InputErrorKind::Invalid, message);
        if let Some(obstacle) = self.obstacle() {
            return Err(refuse(format!("{obstacle}, which only the macro can run")));
        }
        let readings = self.parse(input)?;
        if !self.start_has_meaning() {
            return Ok(Term::tuple([]));
        }
        let mut meanings = readings.meanings();
        let first = meanings.next().expect("a meaning or an error")?;
        let Some(second) = meanings.next().transpose()? else { return Ok(first) };
        // The syntax tree is refused unless one tree is the best.
        if self.tree(input).is_ok()
            && let Some(best) = readings.ranked().next()
        {
            return best?.value().meanings().next().expect("a meaning or an error");
        }
        Err(refuse(format!("the text is ambiguous: it means `{first}` or `{second}`")))
    }
}
