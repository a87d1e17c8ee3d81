//! The ways in which a command ends.

use crate::message::Message;
use std::process::ExitCode;

/// The exit status.
#[derive(Clone, Copy)]
pub enum Exit {
    Success = 0,
    InputFailed = 1,
    /// The grammar or the call is bad.
    Refused = 2,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

/// Why a command ends early.
pub enum Stop {
    /// The grammar or the call is bad.
    Refused(Vec<Message<'static>>),
    /// Whoever read the output has had enough, which is no fault.
    OutputClosed,
    /// The output cannot be written, and so cannot carry the error either.
    OutputFailed(std::io::Error),
}

impl From<Message<'static>> for Stop {
    fn from(message: Message<'static>) -> Self {
        Self::Refused(vec![message])
    }
}
