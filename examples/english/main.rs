//! Prints the meanings of English sentences about air travel, and every way to say each.
//!
//! ```text
//! cargo run --example english -- "What flights does United call off"
//! ```

mod grammar;
mod meaning;

use grammar::english::sentence;
use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

const SAMPLES: [&str; 3] = [
    "What cities does American fly to from Boston",
    "The pilots that United expects to fly to Denver call flight 12 off",
    "Does the airline that serves Boston pick up the pilots",
];

fn main() -> ExitCode {
    let arguments = std::env::args_os().skip(1);
    let mut texts: Vec<String> = arguments.map(|text| text.to_string_lossy().into()).collect();
    if texts.is_empty() {
        texts.extend(SAMPLES.map(String::from));
    }
    let mut status = ExitCode::SUCCESS;
    for text in &texts {
        if let Err(error) = paraphrase(text, &mut io::stdout()) {
            eprintln!("error: {text}: {error}");
            status = ExitCode::FAILURE;
        }
    }
    status
}

fn paraphrase(text: &str, out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    for meaning in sentence::parse_all(text) {
        let meaning = meaning?;
        writeln!(out, "{meaning:?}")?;
        for paraphrase in sentence::generate_all(&meaning) {
            writeln!(out, "    {}", paraphrase?)?;
        }
    }
    Ok(())
}
