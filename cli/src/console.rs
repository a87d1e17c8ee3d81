//! Standard output and standard error, kept in step with each other and clear of the progress bar.

use crate::exit::Stop;
use crate::message::{Message, by_severity};
use crate::progress::Progress;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::time::{Duration, Instant};

/// Output is written once there is this much of it, or it is this old.
const HELD_BYTES: usize = 64 << 10;
const HELD_TIME: Duration = Duration::from_millis(100);

pub struct Console {
    pub progress: Progress,
    held: String,
    flushed_at: Instant,
}

impl Console {
    pub fn new(progress: Progress) -> Self {
        Self { progress, held: String::new(), flushed_at: Instant::now() }
    }

    /// Prints `output`, perhaps a moment later, and then `messages`.
    pub fn print(&mut self, output: &str, messages: &str) -> Result<(), Stop> {
        self.held.push_str(output);
        if !messages.is_empty() {
            self.flush()?;
            self.progress.clear();
            write_messages(messages);
        } else if self.held.len() >= HELD_BYTES || self.flushed_at.elapsed() >= HELD_TIME {
            self.flush()?;
        }
        Ok(())
    }

    /// Prints `output`, which is in any encoding, at once.
    pub fn print_bytes(&mut self, output: &[u8]) -> Result<(), Stop> {
        self.flush()?;
        if !output.is_empty() && io::stdout().is_terminal() {
            self.progress.clear();
            self.progress.is_mid_line = !output.ends_with(b"\n");
        }
        write_bytes(output)
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        if !self.held.is_empty() && io::stdout().is_terminal() {
            self.progress.clear();
            self.progress.is_mid_line = !self.held.ends_with('\n');
        }
        write_output(&self.held)?;
        self.held.clear();
        self.flushed_at = Instant::now();
        self.progress.draw();
        Ok(())
    }
}

pub fn write_output(text: &str) -> Result<(), Stop> {
    write_bytes(text.as_bytes())
}

pub fn write_bytes(bytes: &[u8]) -> Result<(), Stop> {
    let mut output = io::stdout().lock();
    output.write_all(bytes).and_then(|()| output.flush()).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Stop::OutputClosed,
        _ => Stop::OutputFailed(error),
    })
}

/// Writes to standard error, with colours only if it is a terminal.
pub fn write_messages(text: &str) {
    let mut bytes =
        anstream::AutoStream::new(Vec::new(), anstream::AutoStream::choice(&io::stderr()));
    // There is nowhere left to report a failure, and the results may still be wanted.
    let _ = bytes.write_all(text.as_bytes());
    let _ = io::stderr().write_all(&bytes.into_inner());
}

/// Writes messages that belong to no input to standard error.
pub fn tell(messages: &[Message<'_>], json: bool) {
    if !json {
        for message in messages {
            write_messages(&message.render());
        }
    } else if !messages.is_empty() {
        write_messages(&format!("{}\n", serde_json::Value::from(by_severity(messages))));
    }
}
