//! `ambigram completions`: the script that lets a shell complete this command.

use crate::arguments::{Arguments, Style};
use crate::console::write_output;
use crate::exit::{Exit, Stop};
use clap::{Args, CommandFactory};
use clap_complete::Shell;

#[derive(Args)]
#[command(after_help = "\
Examples:
  ambigram completions bash > ~/.local/share/bash-completion/completions/ambigram
  ambigram completions zsh > ~/.zfunc/_ambigram
  ambigram completions fish > ~/.config/fish/completions/ambigram.fish")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

pub fn run(arguments: &Completions, style: Style) -> Result<Exit, Stop> {
    let mut bytes = Vec::new();
    clap_complete::generate(arguments.shell, &mut Arguments::command(), "ambigram", &mut bytes);
    let script = String::from_utf8_lossy(&bytes);
    if style.json {
        write_output(&format!("{}\n", serde_json::json!({ "script": script, "ok": true })))
    } else {
        write_output(&script)
    }?;
    Ok(Exit::Success)
}
