//! The modules of the tokens that hold text. A quote inside quotes is doubled, and nothing else is
//! special, as in standard SQL.

use std::fmt;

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
    /// Words that a database keeps for itself, though this grammar has no use for them.
    const RESERVED: &str = "any array asymmetric both check collate column constraint create \
        current_catalog current_date current_role current_schema current_time current_timestamp \
        current_user default delete do drop fetch for foreign grant ilike insert into isnull \
        lateral leading localtime localtimestamp natural notnull only primary references returning \
        session_user set similar some symmetric system_user table to trailing unique update user \
        values window";

    fn is_reserved(name: &str) -> bool {
        RESERVED.split(' ').any(|word| word == name)
    }

    pub fn parse(token: &str) -> Result<String, &'static str> {
        let name = token.to_ascii_lowercase();
        if is_reserved(&name) {
            Err("it is reserved; a name can be put in quotes")
        } else {
            Ok(name)
        }
    }

    pub fn print(name: &str, out: &mut String) -> std::fmt::Result {
        if is_reserved(name) || name.contains(char::is_uppercase) {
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
