//! Formatting a Lua file, whose first line may be for the shell.

use super::file::split_shebang;
use super::grammar::lua::chunk;
use ambigram::{Options, ParseError};

const EMPTY_COMMENT: &str = "--";

/// The formatted text of a file.
pub fn format(text: &str, options: &Options) -> Result<String, ParseError> {
    let shebang = split_shebang(text).0.trim_end_matches('\r');
    if shebang.is_empty() {
        return chunk::format_with(text, options);
    }
    // A comment stands in for that line, so that its line end and a blank line after it are kept.
    let program = [EMPTY_COMMENT, &text[shebang.len()..]].concat();
    Ok(chunk::format_with(&program, options)?.replacen(EMPTY_COMMENT, shebang, 1))
}
