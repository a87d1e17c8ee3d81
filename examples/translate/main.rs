//! Translates between English and German, by parsing in one and generating in the other.
//!
//! ```text
//! cargo run --example translate -- "Ann knows that the children call the man up."
//! cargo run --example translate -- "hilft die Frau den Kindern?"
//! ```
//!
//! Only names and German nouns have capitals, even at the start of a sentence.

mod english;
mod german;
mod meaning;

use english::grammar::sentence as en;
use german::grammar::sentence as de;
use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

const SAMPLES: [&str; 3] = [
    "the children call the man up.",
    "Ann knows that the children call the man up.",
    "hilft die Frau den Kindern?",
];

fn main() -> ExitCode {
    let arguments = std::env::args_os().skip(1);
    let mut texts: Vec<String> = arguments.map(|text| text.to_string_lossy().into()).collect();
    if texts.is_empty() {
        texts.extend(SAMPLES.map(String::from));
    }
    let mut status = ExitCode::SUCCESS;
    for text in &texts {
        let shown = translate(text).and_then(|to| Ok(writeln!(io::stdout(), "{text} = {to}")?));
        if let Err(error) = shown {
            eprintln!("error: {text}: {error}");
            status = ExitCode::FAILURE;
        }
    }
    status
}

fn translate(text: &str) -> Result<String, Box<dyn Error>> {
    match (en::parse(text), de::parse(text)) {
        (Ok(meaning), _) => Ok(de::generate(&meaning)?),
        (_, Ok(meaning)) => Ok(en::generate(&meaning)?),
        (Err(en), Err(de)) => Err(format!("as English, {en}; as German, {de}").into()),
    }
}
