//! Whether a grammar is accepted, on which the command, the macro and rustc must agree.

use crate::command;
use crate::rustc::Message;
use crate::subject::Fault;
use crate::writer::Grammar;
use ambigram_compiler::diagnostic::Severity;
use ambigram_compiler::{Compilation, Package};

/// Parts of the messages that may refuse a grammar which has no deliberate mistake.
const FAIR_REFUSALS: [&str; 2] = ["can be read in two ways", "one token of lookahead"];

/// What the compiler says of a grammar.
#[derive(Debug, PartialEq)]
pub struct Verdict {
    /// The engine, if the grammar is accepted.
    pub engine: Option<String>,
    errors: Vec<String>,
    warnings: Vec<String>,
}

impl Verdict {
    pub fn of(compilation: &Compilation) -> Self {
        let messages = |severity| {
            let all = compilation.context.diagnostics.sorted().into_iter();
            all.filter(|one| one.severity == severity).map(|one| one.message.clone()).collect()
        };
        Self {
            engine: compilation.compiled.as_ref().map(|compiled| compiled.engine().to_string()),
            errors: messages(Severity::Error),
            warnings: messages(Severity::Warning),
        }
    }

    /// The verdict of the command is deserved, and is that of the macro of each package.
    pub fn check(&self, grammar: &Grammar) -> Result<(), Fault> {
        let is_fair = |error: &String| FAIR_REFUSALS.iter().any(|part| error.contains(part));
        if grammar.has_mistake() && self.engine.is_some() {
            return Err("the grammar has a mistake, but is accepted".into());
        } else if !grammar.has_mistake() && !self.errors.iter().all(is_fair) {
            return Err(format!("the grammar is sound, but is refused: {:?}", self.errors));
        }
        let of_macro = Self::of(&command::check_as_macro(grammar, Package::Full));
        if *self != of_macro {
            return Err(format!("the command says {self:?}, and the macro {of_macro:?}"));
        }
        let of_lite = Self::of(&command::check_as_macro(grammar, Package::Lite));
        let needs_more =
            matches!(&of_lite.errors[..], [only] if only.contains("needs the package"));
        if *self != of_lite && !needs_more && !grammar.has_mistake() {
            return Err(format!("the command says {self:?}, and `ambigram-lite` {of_lite:?}"));
        }
        Ok(())
    }

    /// rustc gives the errors of a refused grammar. Of an accepted one it gives only the warnings.
    pub fn check_messages(&self, messages: &[&Message]) -> Result<(), Fault> {
        let is_accepted = self.engine.is_some();
        let wanted = if is_accepted { &self.warnings } else { &self.errors };
        let is_given = |text: &&String| messages.iter().any(|one| one.text.contains(*text));
        let is_wanted = |one: &&&Message| wanted.iter().any(|text| one.text.contains(text));
        let mut others = messages.iter().filter(|one| !is_wanted(one));
        if let Some(other) = others.find(|other| is_accepted || other.is_error) {
            return Err(format!("rustc says what `check` does not:\n{}", other.rendered));
        }
        match wanted.iter().find(|text| !is_given(text)) {
            Some(missing) => Err(format!("rustc does not say what `check` does: {missing}")),
            None => Ok(()),
        }
    }
}
