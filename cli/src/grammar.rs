//! Reading and compiling the grammar that a call names.

use crate::arguments::{Engine, Source, Style};
use crate::exit::Stop;
use crate::message::{Message, Severity, counted};
use ambigram_compiler::interpret::{Interpreter, Limits};
use ambigram_compiler::source::Sources;
use ambigram_compiler::{Compilation, Settings, diagnostic, grammar};
use std::path::{Path, PathBuf};

/// Past so many, errors mostly repeat one mistake.
const MOST_ERRORS: usize = 50;

/// How many warnings a command other than `check` shows.
const WARNINGS_IN_PASSING: usize = 3;

/// A compiled grammar. It is never freed, so threads can borrow from it until the process ends.
#[derive(Clone, Copy)]
pub struct Grammar(pub &'static Compilation);

impl Grammar {
    /// This fails only if the file cannot be read. The grammar may have errors.
    pub fn load(source: &Source, engine: Option<Engine>) -> Result<Self, Stop> {
        let path = &source.grammar;
        let text = ambigram_compiler::load(path).map_err(|error| {
            Message::error(format!("cannot read `{}`: {error}", path.display()))
        })?;
        let engine = engine.map(|engine| match engine {
            Engine::Glr => grammar::Engine::Glr,
            Engine::Chart => grammar::Engine::Chart,
        });
        let settings = Settings {
            engine,
            start: source.start.clone(),
            module: source.module.clone(),
            cfg: source.cfg.clone(),
        };
        Ok(Self(Box::leak(Box::new(Compilation::of_file(path, text, &base(path), &settings)))))
    }

    pub fn sources(self) -> &'static Sources {
        &self.0.context.sources
    }

    /// The errors and warnings in source order, and a note on any that are left out.
    pub fn messages(self, most_warnings: usize) -> Vec<Message<'static>> {
        let (mut errors, mut warnings, mut messages) = (0, 0, Vec::new());
        for diagnostic in self.0.context.diagnostics.sorted() {
            let (count, most) = match diagnostic.severity {
                diagnostic::Severity::Error => (&mut errors, MOST_ERRORS),
                diagnostic::Severity::Warning => (&mut warnings, most_warnings),
            };
            *count += 1;
            if *count <= most {
                messages.push(Message::of_diagnostic(diagnostic, self.sources()));
            }
        }
        let left_out = |count, noun| {
            Message::new(Severity::Note, format!("the grammar has {}", counted(count, noun)))
        };
        if errors > MOST_ERRORS {
            messages.push(left_out(errors - MOST_ERRORS, "more error"));
        }
        if warnings > most_warnings && most_warnings > 0 {
            let help = "`ambigram check --all-warnings` shows all, and `--quiet` none";
            messages.push(left_out(warnings - most_warnings, "more warning").help(help));
        }
        messages
    }

    /// Prints the first warnings, or stops with the errors.
    pub fn interpreter(self, limits: Limits, style: Style) -> Result<Interpreter<'static>, Stop> {
        let messages = self.messages(if style.quiet { 0 } else { WARNINGS_IN_PASSING });
        let Some(interpreter) = Interpreter::new(self.0, limits) else {
            return Err(Stop::Refused(messages));
        };
        crate::console::tell(&messages, style.json);
        Ok(interpreter)
    }
}

/// The folder that included paths start from. For Rust source it is the crate's, as in the macro.
fn base(grammar: &Path) -> PathBuf {
    let full = grammar.canonicalize().unwrap_or_else(|_| grammar.into());
    let folder = full.parent().unwrap_or(&full);
    let is_rust = full.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"));
    let manifest = folder.ancestors().find(|above| is_rust && above.join("Cargo.toml").is_file());
    manifest.unwrap_or(folder).into()
}
