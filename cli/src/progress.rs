//! The progress bar, which shows only at a terminal and only once a run has proved to be long.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_millis(700);

pub struct Progress {
    /// When the bar is to appear, if ever.
    due: Option<Instant>,
    started: Instant,
    bar: Option<ProgressBar>,
    reads_lines: bool,
    /// Whether the terminal holds an unfinished line of output, which a bar would overwrite.
    pub is_mid_line: bool,
    lines: u64,
    bytes: u64,
    /// How many items there are and what one is called, if they are not lines.
    items: Option<(u64, &'static str)>,
}

impl Progress {
    pub fn new(reads_lines: bool) -> Self {
        let is_typed = reads_lines && io::stdin().is_terminal();
        let started = Instant::now();
        let due = (io::stderr().is_terminal() && !is_typed).then_some(started + DELAY);
        Self {
            due,
            started,
            bar: None,
            reads_lines,
            is_mid_line: false,
            lines: 0,
            bytes: 0,
            items: None,
        }
    }

    /// For so many items, of which [`advance`](Self::advance) is given the number that are done.
    pub fn counting(items: usize, noun: &'static str) -> Self {
        Self { items: Some((items as u64, noun)), ..Self::new(false) }
    }

    /// Notes that one more line is done, which ends at this byte of the input.
    pub fn advance(&mut self, offset: u64) {
        self.lines += 1;
        self.bytes = offset;
    }

    pub fn draw(&mut self) {
        if self.is_mid_line || self.due.is_none_or(|due| Instant::now() < due) {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let length = input_length().filter(|_| self.reads_lines);
            let length = self.items.map(|items| items.0).or(length);
            let template = match (length, self.reads_lines) {
                (Some(_), _) => "{wide_bar} {percent:>3}%, {msg}, {elapsed}",
                (None, true) => "{spinner} {msg}, {elapsed}",
                (None, false) => "{spinner} working, {elapsed}",
            };
            let style = ProgressStyle::with_template(template);
            length
                .map_or_else(ProgressBar::no_length, ProgressBar::new)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
                .with_elapsed(self.started.elapsed())
                .with_finish(ProgressFinish::AndClear)
        });
        let noun = self.items.map_or("line", |items| items.1);
        bar.set_message(format!("{} done", crate::message::counted(self.lines as usize, noun)));
        bar.set_position(self.bytes);
    }

    /// Takes the bar off the terminal until it is next drawn.
    pub fn clear(&mut self) {
        self.bar = None;
    }
}

/// How many bytes standard input has, if it is a file.
#[cfg(unix)]
fn input_length() -> Option<u64> {
    use std::os::fd::AsFd;
    let file = std::fs::File::from(io::stdin().as_fd().try_clone_to_owned().ok()?);
    file.metadata().ok().filter(std::fs::Metadata::is_file).map(|metadata| metadata.len())
}

#[cfg(not(unix))]
fn input_length() -> Option<u64> {
    None
}
