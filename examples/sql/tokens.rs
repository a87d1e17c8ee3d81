//! Comments, and the modules of the tokens that hold text. A quote inside quotes is doubled, and
//! nothing else is special, as with PostgreSQL's default of `standard_conforming_strings`.

use std::fmt;

/// The length of the comment that `text` starts with, if it ends. Comments nest.
pub fn comment(text: &str) -> Option<usize> {
    let mut depth = 1;
    let mut length = "/*".len();
    while depth > 0 {
        match text.as_bytes().get(length..length + 2)? {
            b"/*" => depth += 1,
            b"*/" => depth -= 1,
            _ => {
                length += 1;
                continue;
            }
        }
        length += 2;
    }
    Some(length)
}

fn unquote(token: &str, quote: &str) -> String {
    token[1..token.len() - 1].replace(&quote.repeat(2), quote)
}

fn quote(text: &str, quote: &str, out: &mut String) -> fmt::Result {
    out.extend([quote, &text.replace(quote, &quote.repeat(2)), quote]);
    Ok(())
}

/// `'It''s'`.
pub mod string {
    pub fn parse(token: &str) -> Result<String, std::convert::Infallible> {
        Ok(super::unquote(token, "'"))
    }

    pub fn print(text: &str, out: &mut String) -> std::fmt::Result {
        super::quote(text, "'", out)
    }
}

/// `"Any name"`.
pub mod quoted {
    pub fn parse(token: &str) -> Result<String, std::convert::Infallible> {
        Ok(super::unquote(token, "\""))
    }

    pub fn print(name: &str, out: &mut String) -> std::fmt::Result {
        super::quote(name, "\"", out)
    }
}

/// A name without quotes, which stands for its lower case.
///
/// If `print` refuses a name, or the lexer would read it as anything else, such as a keyword, the
/// generator goes on to the rule with quotes.
pub mod bare {
    pub fn parse(token: &str) -> Result<String, std::convert::Infallible> {
        Ok(token.to_ascii_lowercase())
    }

    pub fn print(name: &str, out: &mut String) -> std::fmt::Result {
        if name.contains(|letter: char| letter.is_ascii_uppercase()) {
            return Err(std::fmt::Error);
        }
        out.push_str(name);
        Ok(())
    }
}

/// `:name`.
pub mod parameter {
    pub fn parse(token: &str) -> Result<String, std::convert::Infallible> {
        Ok(token[1..].into())
    }

    pub fn print(name: &str, out: &mut String) -> std::fmt::Result {
        out.extend([":", name]);
        Ok(())
    }
}
