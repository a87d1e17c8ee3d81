//! Running a compiled batch, and calling the functions of its grammars.

use crate::linked::{Function, Layout};
use crate::subject::{Fault, Results, Subject, text_of};
use crate::writer::Grammar;
use ambigram::{Meaning, Term, TermKind, TermRef};
use std::cell::RefCell;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// A call that takes this long is taken to hang. It is far more than any limit on work allows.
const PATIENCE: Duration = Duration::from_secs(300);

/// A compiled batch. It is started again if a call has killed it.
pub struct Program {
    path: PathBuf,
    process: RefCell<Option<Process>>,
}

struct Process {
    child: Child,
    replies: Receiver<String>,
}

impl Process {
    fn start(path: &PathBuf) -> Self {
        let mut command = Command::new(path);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().expect("the batch can be run");
        let lines = BufReader::new(child.stdout.take().expect("it is piped")).lines();
        let (sender, replies) = channel();
        std::thread::spawn(move || {
            lines.map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Self { child, replies }
    }

    fn ask(&mut self, request: &Term) -> Option<String> {
        self.child.stdin.as_mut()?.write_all(format!("{request}\n").as_bytes()).ok()?;
        self.replies.recv_timeout(PATIENCE).ok()
    }

    /// Stops it, and gives what it has said of a panic.
    fn last_words(mut self) -> String {
        let _ = self.child.kill();
        let mut words = String::new();
        let _ = self.child.stderr.take().expect("it is piped").read_to_string(&mut words);
        words
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // This first closes its input, which ends it.
        let _ = self.child.wait();
    }
}

impl Program {
    pub fn new(path: PathBuf) -> Self {
        Self { path, process: RefCell::default() }
    }

    fn ask(&self, request: &Term) -> Result<String, Fault> {
        let mut process = self.process.take().unwrap_or_else(|| Process::start(&self.path));
        let Some(reply) = process.ask(request) else {
            return Err(format!("{request} crashes or hangs: {}", process.last_words()));
        };
        self.process.replace(Some(process));
        Ok(reply)
    }
}

/// A grammar as the macro has compiled it.
pub struct Emitted<'a> {
    pub program: &'a Program,
    pub grammar: &'a Grammar,
}

impl Subject for Emitted<'_> {
    fn grammar(&self) -> &Grammar {
        self.grammar
    }

    fn call(&self, function: Function, argument: &Term, layout: Layout) -> Result<Results, Fault> {
        let request = (self.grammar.name(), function, layout, argument.clone());
        let reply = self.program.ask(&request.to_term().expect("a request is shallow"))?;
        let reply: Term = reply.parse().map_err(|error| format!("{reply} is no term: {error}"))?;
        Ok(reply.view().parts().map(result).collect())
    }
}

fn result(term: TermRef<'_>) -> Result<Term, String> {
    let inside = term.parts().next().expect("a result has a part").to_term();
    if term.kind() == TermKind::Compound("Ok") { Ok(inside) } else { Err(text_of(&inside).into()) }
}
