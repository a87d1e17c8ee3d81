//! Compiling the grammars of some seeds as one crate, and running every check on them.

use crate::agreement::Pair;
use crate::census::Census;
use crate::command::{self, Interpreted};
use crate::inputs::Inputs;
use crate::program::{Emitted, Program};
use crate::rustc::{Message, Rustc};
use crate::subject::Fault;
use crate::verdict::Verdict;
use crate::writer::Grammar;
use crate::{laws, source};
use ambigram_compiler::Compilation;
use std::fs;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

/// How many seeds make a batch. Batches start at the multiples of this.
pub const SEEDS: u64 = 20;

/// A grammar, and what `ambigram check` makes of it.
struct Checked {
    grammar: Grammar,
    compilation: Compilation,
    verdict: Verdict,
}

pub struct Batch<'r> {
    rustc: &'r Rustc,
    seeds: Range<u64>,
    folder: PathBuf,
    pub census: Census,
    /// How many faults have been printed.
    pub findings: usize,
}

impl<'r> Batch<'r> {
    /// Checks the grammars of `seeds`. Their files are kept if there is a finding.
    pub fn run(rustc: &'r Rustc, seeds: Range<u64>) -> Self {
        let folder = rustc.folder.join(seeds.start.to_string());
        fs::create_dir_all(&folder).expect("the folder can be made");
        let mut batch = Self { rustc, seeds, folder, census: Census::default(), findings: 0 };
        let grammars = batch.seeds.clone().flat_map(Grammar::with_twin);
        let checked = grammars.filter_map(|grammar| batch.judge(grammar));
        let (accepted, refused): (Vec<_>, Vec<_>) =
            checked.partition(|checked| checked.verdict.engine.is_some());
        batch.compile_refused(&refused);
        let compiled = batch.compile_accepted(&accepted);
        let program = Program::new(batch.folder.join("main"));
        for checked in &compiled {
            let is_twin = |other: &&&Checked| other.grammar.seed == checked.grammar.seed;
            let twin = compiled.iter().filter(is_twin).find(|other| !other.grammar.is_typed);
            let twin = twin.filter(|_| checked.grammar.is_typed).map(|twin| &twin.grammar);
            batch.attempt(&checked.grammar, |census| try_out(&program, checked, twin, census));
        }
        drop(program);
        if batch.findings == 0 {
            fs::remove_dir_all(&batch.folder).expect("the folder can be removed");
        }
        batch
    }

    /// Runs a check, and prints its fault or its panic as a finding.
    fn attempt<T>(
        &mut self,
        grammar: &Grammar,
        check: impl FnOnce(&mut Census) -> Result<T, Fault>,
    ) -> Option<T> {
        let outcome = catch_unwind(AssertUnwindSafe(|| check(&mut self.census)));
        let fault = match outcome {
            Ok(Ok(passed)) => return Some(passed),
            Ok(Err(fault)) => fault,
            Err(_) => "the compiler or the interpreter panics".into(),
        };
        self.findings += 1;
        let file = self.write(grammar, "");
        println!(
            "FINDING with the seed {}, in {}\n{}{fault}\n",
            grammar.seed,
            file.display(),
            grammar.text
        );
        None
    }

    fn judge(&mut self, grammar: Grammar) -> Option<Checked> {
        let (compilation, verdict) = self.attempt(&grammar, |census| {
            let compilation = command::check(&grammar);
            let verdict = Verdict::of(&compilation);
            census.count_grammar(&grammar, verdict.engine.as_deref());
            verdict.check(&grammar).map(|()| (compilation, verdict))
        })?;
        Some(Checked { grammar, compilation, verdict })
    }

    fn write(&self, grammar: &Grammar, functions: &str) -> PathBuf {
        let file = self.folder.join(grammar.name()).with_extension("rs");
        fs::write(&file, source::definitions(grammar) + functions).expect("a file can be written");
        file
    }

    fn compile_refused(&mut self, refused: &[Checked]) {
        let grammars: Vec<_> = refused.iter().map(|checked| &checked.grammar).collect();
        grammars.iter().for_each(|grammar| _ = self.write(grammar, ""));
        fs::write(self.folder.join("lib.rs"), source::library(&grammars)).expect("it is written");
        let messages = self.rustc.check(&self.folder);
        for Checked { grammar, verdict, .. } in refused {
            self.attempt(grammar, |_| verdict.check_messages(&about(grammar, &messages)));
        }
    }

    /// Builds the program, without the grammars that rustc objects to, and gives those that it has.
    fn compile_accepted<'c>(&mut self, accepted: &'c [Checked]) -> Vec<&'c Checked> {
        let mut left: Vec<_> = accepted.iter().collect();
        // The law must also hold in release builds.
        let has_debug_assertions = (self.seeds.start / SEEDS).is_multiple_of(2);
        loop {
            let grammars: Vec<_> = left.iter().map(|checked| &checked.grammar).collect();
            grammars.iter().for_each(|grammar| _ = self.write(grammar, &source::answer(grammar)));
            let main = source::program(&grammars);
            fs::write(self.folder.join("main.rs"), main).expect("a file can be written");
            let messages = self.rustc.build(&self.folder, has_debug_assertions);
            let error = messages.iter().find(|message| message.is_error);
            left.retain(|Checked { grammar, verdict, .. }| {
                let own = about(grammar, &messages);
                // An error may keep rustc from giving the warnings of the other grammars.
                let must_wait = error.is_some() && !own.iter().any(|message| message.is_error);
                must_wait || self.attempt(grammar, |_| verdict.check_messages(&own)).is_some()
            });
            let Some(error) = error else { return left };
            assert!(left.len() < grammars.len(), "no grammar is to blame:\n{}", error.rendered);
        }
    }
}

/// The messages that point into the file of `grammar`.
fn about<'m>(grammar: &Grammar, messages: &'m [Message]) -> Vec<&'m Message> {
    let file = format!(" {}.rs:", grammar.name());
    messages.iter().filter(|message| message.rendered.contains(&file)).collect()
}

/// Runs the checks that need compiled code.
fn try_out(
    program: &Program,
    Checked { grammar, compilation, .. }: &Checked,
    twin: Option<&Grammar>,
    census: &mut Census,
) -> Result<(), Fault> {
    let emitted = Emitted { program, grammar };
    let command = Interpreted::new(grammar, compilation);
    let inputs = Inputs::new(&emitted, &command)?;
    laws::check(&emitted, &inputs, census)?;
    let pair = Pair { subjects: [&emitted, &command], names: ["the macro", "the command"] };
    // The command keeps every list as a list, and runs no function.
    let needs_rust = ["scanned_token", "list_as_map", "list_as_string", "conversion", "condition"];
    if command.has_meanings() && !needs_rust.iter().any(|form| grammar.has(form)) {
        census.count("grammars compared with the command in full");
        pair.agree(&inputs)?;
    } else {
        census.count("grammars compared with the command on syntax");
        pair.agree_on_syntax(&inputs)?;
    }
    if let Some(grammar) = twin {
        census.count("grammars compared with their twins");
        let twin = Emitted { program, grammar };
        Pair { subjects: [&emitted, &twin], names: ["typed", "untyped"] }.agree(&inputs)?;
    }
    Ok(())
}
