//! The grammar that a prompt works with, kept in step with its files.

use crate::arguments::{Source, Style};
use crate::commands::repair::Repairing;
use crate::exit::Stop;
use crate::grammar::Grammar;
use crate::message::{Message, Severity};
use ambigram_engines::complete::Completer;
use ambigram_interpreter::{Interpreter, Limits};
use std::cell::OnceCell;
use std::path::PathBuf;

/// How many of a grammar's warnings are shown when it is read.
const WARNINGS: usize = 3;

pub struct Session {
    source: Source,
    limits: Limits,
    style: Style,
    /// The last version that had no errors.
    pub grammar: Grammar,
    completer: OnceCell<&'static Completer<'static>>,
    repairing: OnceCell<Repairing>,
    /// Each file as it was last read. Times of change are too coarse to go by.
    files: Vec<(PathBuf, Option<String>)>,
    /// What is yet to be said of reloading. It waits if a line is being typed.
    pub news: Vec<Message<'static>>,
}

impl Session {
    pub fn new(source: &Source, limits: Limits, style: Style) -> Result<Self, Stop> {
        let grammar = Grammar::load(source, None)?;
        grammar.interpreter(limits, style)?;
        let (completer, repairing, files, news) = Default::default();
        let mut session = Self {
            source: source.clone(),
            limits,
            style,
            grammar,
            completer,
            repairing,
            files,
            news,
        };
        session.watch(grammar);
        Ok(session)
    }

    fn watch(&mut self, grammar: Grammar) {
        // The path as it was given, since a link may come to lead elsewhere.
        let mut files = grammar.sources().files().iter();
        let first = files.next().map(|file| (self.source.grammar.clone(), Some(file.text.clone())));
        let included = files.map(|file| (file.path.clone(), Some(file.text.clone())));
        let before =
            std::mem::replace(&mut self.files, first.into_iter().chain(included).collect());
        if grammar.0.compiled.is_none() {
            // An included file that could not be read may come back.
            let lost = before.into_iter().filter(|old| self.files.iter().all(|new| new.0 != old.0));
            self.files.extend(lost.collect::<Vec<_>>());
        }
    }

    pub fn interpreter(&self) -> Interpreter<'static> {
        Interpreter::new(self.grammar.0, self.limits).expect("the grammar has no errors")
    }

    pub fn completer(&self) -> &'static Completer<'static> {
        self.completer.get_or_init(|| crate::commands::complete::completer(self.interpreter()))
    }

    pub fn repairing(&self) -> Repairing {
        let advice = "`ambigram parse --repair --max-edits N` allows more";
        *self.repairing.get_or_init(|| Repairing::new(self.interpreter(), None, advice))
    }

    pub fn start(&self) -> &'static str {
        let checked = &self.grammar.0.checked;
        checked.entries.first().map_or("", |entry| &checked.category(entry.category).name.text)
    }

    /// The start that was asked for, if any was.
    pub fn chosen_start(&self) -> Option<String> {
        self.source.start.clone()
    }

    /// Reloads the grammar if any of its files has changed.
    pub fn refresh(&mut self) {
        let mut has_changed = false;
        for (path, known) in &mut self.files {
            let text = ambigram_compiler::load(path).ok();
            has_changed |= std::mem::replace(known, text) != *known;
        }
        if has_changed {
            self.reload(self.chosen_start());
        }
    }

    /// Reads the grammar again with this start, and says whether it is now the one in use.
    pub fn reload(&mut self, start: Option<String>) -> bool {
        let source = Source { start, ..self.source.clone() };
        let quiet = self.style.quiet;
        let is_edit = source.start == self.source.start;
        let loaded = Grammar::load(&source, None);
        if let Ok(grammar) = loaded {
            self.watch(grammar);
            self.news.extend(grammar.messages(if quiet { 0 } else { WARNINGS }));
        }
        match loaded {
            Ok(grammar) if grammar.0.compiled.is_some() => {
                let note = Message::new(
                    Severity::Note,
                    format!("reloaded `{}`", source.grammar.display()),
                );
                if is_edit && !quiet {
                    self.news.push(note);
                }
                self.source = source;
                self.grammar = grammar;
                self.completer = OnceCell::new();
                self.repairing = OnceCell::new();
                return true;
            }
            Err(Stop::Refused(messages)) => self.news.extend(messages),
            _ => {}
        }
        let warning =
            Message::new(Severity::Warning, "the last grammar without errors stays in use");
        if is_edit {
            self.news.push(warning);
        }
        false
    }
}
