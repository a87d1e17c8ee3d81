//! Printing the sentences of a command that has no input, as they come.

use crate::arguments::Style;
use crate::console::Console;
use crate::exit::{Exit, Stop};
use crate::message::{Message, by_severity};
use crate::progress::Progress;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use serde_json::Value;

/// Prints each text on a line, or as a JSON object, up to the first error.
pub fn print(
    texts: impl Iterator<Item = Result<String, GenerateError>>,
    style: Style,
) -> Result<Exit, Stop> {
    let mut console = Console::new(Progress::new(false));
    let mut exit = Exit::Success;
    for text in texts {
        let error = match text {
            Ok(text) if style.json => {
                console.print(&format!("{{\"text\":{}}}\n", Value::from(text)), "")?;
                continue;
            }
            Ok(text) => {
                console.print(&(text + "\n"), "")?;
                continue;
            }
            Err(error) => error,
        };
        let message = Message::error(&error);
        let message = match error.kind() {
            GenerateErrorKind::UnknownName | GenerateErrorKind::BadToken => {
                return Err(message.into());
            }
            GenerateErrorKind::Budget { .. } => message.help("`--work-limit` raises it"),
            GenerateErrorKind::NoExample => message.help("`--example TOKEN=TEXT` gives one"),
            _ => message,
        };
        if style.json {
            let mut object = by_severity(&[message]);
            object.insert("ok".into(), false.into());
            console.print(&format!("{}\n", Value::from(object)), "")?;
        } else {
            console.print("", &message.render())?;
        }
        exit = Exit::InputFailed;
    }
    console.flush()?;
    Ok(exit)
}
