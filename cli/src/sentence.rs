//! Whether a text is a sentence, as `test` and `diff` judge it.

use ambigram_interpreter::{InputError, InputErrorKind, Interpreter, Readings};

/// The readings of a text that has a tree, and a meaning if the grammar gives it one.
pub fn read<'a>(
    interpreter: &'a Interpreter<'_>,
    text: &'a str,
) -> Result<Readings<'a>, InputError> {
    let readings = interpreter.parse(text)?;
    if interpreter.has_meanings() {
        readings.meanings().next().transpose()?;
    }
    Ok(readings)
}

/// Whether an error says that the text is no sentence. Passing a limit leaves that open.
pub fn is_refusal(error: &InputError) -> bool {
    !matches!(error.kind, InputErrorKind::Work | InputErrorKind::Nesting)
}
