//! Reading and compiling the grammar that a call names.

use crate::arguments::{Engine, Source, Style};
use crate::exit::Stop;
use crate::message::{Message, Severity, counted};
use crate::place::Files;
use ambigram_compiler::source::Sources;
use ambigram_compiler::weights::Weights;
use ambigram_compiler::{Compilation, Settings, diagnostic, grammar};
use ambigram_interpreter::{Interpreter, Limits};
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
        let engine = engine.map(|engine| match engine {
            Engine::Glr => grammar::Engine::Glr,
            Engine::Chart => grammar::Engine::Chart,
        });
        compile(source, Settings { engine, ..Settings::default() }).map(Self::keep)
    }

    pub fn keep(compilation: Compilation) -> Self {
        Self(Box::leak(Box::new(compilation)))
    }

    /// The texts of its files, for threads to share.
    pub fn files(self) -> Files {
        Files::of(self.sources())
    }

    pub fn sources(self) -> &'static Sources {
        &self.0.context.sources
    }

    /// The errors and warnings in source order, and a note on any that are left out.
    pub fn messages(self, most_warnings: usize) -> Vec<Message<'static>> {
        let mut errors = 0;
        let mut warnings = 0;
        let mut messages = Vec::new();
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
        if let Some(message) = loose_accents(self) {
            warnings += 1;
            if warnings <= most_warnings {
                messages.push(message);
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

/// Compiles with `settings`, but for those that `source` gives.
pub fn compile(source: &Source, settings: Settings) -> Result<Compilation, Stop> {
    let settings = Settings {
        start: source.start.clone(),
        module: source.module.clone(),
        cfg: source.cfg.clone(),
        lexicons: source.lexicon.clone(),
        weights: match (settings.weights, &source.weights) {
            (Weights::Included, Some(file)) => Weights::File(file.clone()),
            (weights, _) => weights,
        },
        ..settings
    };
    let path = &source.grammar;
    let text = ambigram_compiler::load(path).map_err(|reason| unread(path, &reason))?;
    Ok(Compilation::of_file(path, text, &base(path), &settings))
}

pub fn unread(path: &Path, reason: &str) -> Stop {
    Message::error(format!("cannot read `{}`: {reason}", path.display())).into()
}

/// A warning for the first token that was saved with decomposed accents, which few texts have.
fn loose_accents(grammar: Grammar) -> Option<Message<'static>> {
    let checked = &grammar.0.checked;
    let files = grammar.files();
    let tokens = checked.tokens.iter().filter(|_| !checked.splits_on_space);
    let mut places = tokens.filter_map(|token| match &token.kind {
        grammar::TokenKind::Pattern(pattern) => files.place(pattern.loc),
        _ => files.place(token.name.loc),
    });
    let place = places.find(|place| !unicode_normalization::is_nfc(place.text()))?;
    let text = "an accent here is a character of its own (NFD), so the token does not match composed letters";
    let help = "save the grammar in NFC, or write the accent as an escape such as `\\u{301}`";
    Some(Message::new(Severity::Warning, text).at(Some(place)).help(help))
}

/// The folder that included paths start from. For Rust source it is the crate's, as in the macro.
fn base(grammar: &Path) -> PathBuf {
    let full = grammar.canonicalize().unwrap_or_else(|_| grammar.into());
    let folder = full.parent().unwrap_or(&full);
    let is_rust = full.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"));
    let manifest = folder.ancestors().find(|above| is_rust && above.join("Cargo.toml").is_file());
    manifest.unwrap_or(folder).into()
}
