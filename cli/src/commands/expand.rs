//! `ambigram expand`: the Rust that the macro emits.

use crate::arguments::{Source, Style};
use crate::console::{tell, write_output};
use crate::exit::{Exit, Stop};
use crate::grammar::{self, Grammar};
use crate::message::{Message, Severity};
use ambigram_compiler::Settings;
use clap::Args;
use std::io::Write;
use std::process::{Command, Stdio};

#[derive(Args)]
#[command(after_help = "\
The code is laid out by `rustfmt`, or by the program that RUSTFMT names.

Examples:
  ambigram expand src/calc.rs
  ambigram expand english.cfg > src/english.rs")]
pub struct Expand {
    #[command(flatten)]
    source: Source,
}

pub fn run(arguments: &Expand, style: Style) -> Result<Exit, Stop> {
    let compilation = grammar::compile(&arguments.source, Settings::default())?;
    if compilation.compiled.is_none() {
        return Err(Stop::Refused(Grammar::keep(compilation).messages(0)));
    }
    let name = arguments.source.grammar.file_stem().unwrap_or_default().to_string_lossy();
    let raw = compilation.into_rust_source(&name.to_lowercase());
    let rust = formatted(&raw).unwrap_or_else(|| {
        let note =
            Message::new(Severity::Note, "the code is not laid out, since `rustfmt` did not run");
        let note = note.help("`rustup component add rustfmt` installs it");
        tell(&Vec::from_iter((!style.quiet).then_some(note)), style.json);
        raw + "\n"
    });
    if style.json {
        write_output(&format!("{}\n", serde_json::json!({ "rust": rust, "ok": true })))
    } else {
        write_output(&rust)
    }?;
    Ok(Exit::Success)
}

fn formatted(rust: &str) -> Option<String> {
    let mut command = Command::new(std::env::var_os("RUSTFMT").unwrap_or_else(|| "rustfmt".into()));
    // It leaves alone any statement with a path or string that does not fit its width.
    command.args(["--edition=2024", "--config=max_width=140,normalize_doc_attributes=true"]);
    let streams = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = streams.spawn().ok()?;
    let mut input = child.stdin.take()?;
    let output = std::thread::scope(|scope| {
        scope.spawn(move || input.write_all(rust.as_bytes()));
        child.wait_with_output().ok()
    })?;
    String::from_utf8(output.stdout).ok().filter(|text| output.status.success() && !text.is_empty())
}
