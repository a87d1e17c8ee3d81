//! Answering many inputs in parallel, in order, and in bounded memory.
//!
//! One thread reads, and starts a job for each run of lines. Each job has a short queue for its
//! answers, and those queues wait in another, which this thread prints from. Jobs start in order,
//! so the one that is being printed never waits for a later one.

use crate::answer::{Answer, Disconnected, Piece};
use crate::arguments::Style;
use crate::console::Console;
use crate::exit::{Exit, Stop};
use crate::lattices;
use crate::lines::{Line, Lines};
use crate::message::Message;
use crate::progress::Progress;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::ffi::OsStr;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

/// The most lines of one job, and the most pieces that it may be ahead of the printing.
const LONGEST_RUN: usize = 64;

/// How many jobs may wait for each thread.
const JOBS_AHEAD: usize = 8;

/// How long output is held back, in case more follows at once.
const PATIENCE: Duration = Duration::from_millis(5);

/// How often the progress bar is drawn while nothing comes.
const TICK: Duration = Duration::from_millis(100);

/// What a command does with one input.
pub trait Task: Send + Sync + 'static {
    fn answer(&self, answer: &mut Answer<'_>) -> Result<(), Disconnected>;
}

/// The queue of the answers to one run of lines, or the error in reading them.
type Job = io::Result<Receiver<Piece>>;

/// What is to be answered: an argument, or whole files, or else standard input.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub argument: Option<&'a OsStr>,
    pub files: &'a [PathBuf],
    pub are_lattices: bool,
}

impl<'a> From<Option<&'a OsStr>> for Inputs<'a> {
    fn from(argument: Option<&'a OsStr>) -> Self {
        Self { argument, files: &[], are_lattices: false }
    }
}

/// Answers the argument, or each file, or else each line or lattice of standard input.
pub fn run<'a>(task: impl Task, inputs: impl Into<Inputs<'a>>, style: Style) -> Result<Exit, Stop> {
    let Inputs { argument: input, files, are_lattices } = inputs.into();
    let no_thread = |error: &dyn std::error::Error| {
        Stop::from(Message::error(format!("cannot start a thread: {error}")))
    };
    // Zero leaves it to rayon, which takes one for each processor.
    let threads = usize::from(input.is_some());
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|error| no_thread(&error))?;
    let (sender, jobs) = sync_channel(JOBS_AHEAD * pool.current_num_threads());
    let dispatcher = Dispatcher { task: Arc::new(task), style, pool, sender };
    let argument = input.map(Line::argument);
    let progress = match files.len() {
        0 => Progress::new(input.is_none()),
        count => Progress::counting(count, "file"),
    };
    let files = files.to_vec();
    // It is never joined: when the output is closed, it may be waiting for a line that never comes.
    let reader = std::thread::Builder::new().spawn(move || match argument {
        Some(line) => dispatcher.dispatch_one(line, are_lattices),
        None if !files.is_empty() => files.iter().zip(1..).try_for_each(|(path, number)| {
            dispatcher.dispatch_one(Line::file(path, number), are_lattices)
        }),
        None if are_lattices => lattices::gather(Lines::new(io::stdin().lock()))
            .try_for_each(|lines| dispatcher.dispatch(lines)),
        None => Lines::new(io::stdin().lock()).try_for_each(|lines| dispatcher.dispatch(lines)),
    });
    reader.map_err(|error| no_thread(&error))?;
    print(&jobs, &mut Console::new(progress))
}

/// Turns lines into jobs, on the thread that reads them.
struct Dispatcher<T> {
    task: Arc<T>,
    style: Style,
    pool: ThreadPool,
    sender: SyncSender<Job>,
}

impl<T: Task> Dispatcher<T> {
    fn dispatch_one(&self, line: Line, is_lattice: bool) -> Result<(), Disconnected> {
        self.dispatch(Ok(vec![if is_lattice { lattices::read(line) } else { line }]))
    }

    /// Shares out lines that came together. Few lines make short runs, so that all threads get some.
    fn dispatch(&self, lines: io::Result<Vec<Line>>) -> Result<(), Disconnected> {
        let mut lines = match lines {
            Ok(lines) => lines.into_iter(),
            Err(error) => return self.sender.send(Err(error)).or(Err(Disconnected)),
        };
        let runs = JOBS_AHEAD * self.pool.current_num_threads();
        let length = (lines.len() / runs).clamp(1, LONGEST_RUN);
        while lines.len() > 0 {
            let run: Vec<_> = lines.by_ref().take(length).collect();
            let (sender, pieces) = sync_channel(LONGEST_RUN);
            self.sender.send(Ok(pieces)).or(Err(Disconnected))?;
            let task = Arc::clone(&self.task);
            let style = self.style;
            self.pool.spawn_fifo(move || {
                // An error only says that the command is ending.
                let _ = run.iter().try_for_each(|line| {
                    let mut answer = Answer::new(line, style, &sender);
                    task.answer(&mut answer)?;
                    answer.finish()
                });
            });
        }
        Ok(())
    }
}

/// Prints the answers of all the `jobs`, in order.
fn print(jobs: &Receiver<Job>, console: &mut Console) -> Result<Exit, Stop> {
    let mut exit = Exit::Success;
    while let Some(job) = receive(jobs, console)? {
        let pieces = match job {
            Ok(pieces) => pieces,
            Err(error) => {
                console.flush()?;
                return Err(Message::error(format!("cannot read standard input: {error}")).into());
            }
        };
        while let Some(piece) = receive(&pieces, console)? {
            console.print(&piece.output, &piece.messages)?;
            if let Some(end) = piece.end {
                console.progress.advance(end.offset);
                if end.failed {
                    exit = Exit::InputFailed;
                }
            }
        }
    }
    console.flush()?;
    Ok(exit)
}

/// The next item of a queue. If it is slow to come, all that is known so far is printed first.
fn receive<T>(queue: &Receiver<T>, console: &mut Console) -> Result<Option<T>, Stop> {
    let mut wait = PATIENCE;
    loop {
        match queue.recv_timeout(wait) {
            Ok(item) => return Ok(Some(item)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => console.flush()?,
        }
        wait = TICK;
    }
}
