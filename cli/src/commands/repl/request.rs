//! What a line at the prompt asks for.

use crate::message::Message;
use ambigram_runtime::error::Quoted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    Parse,
    Trees,
    Count,
    Generate,
    All,
    Complete,
    Repair,
    Sample,
    Sentences,
    Start,
    Reload,
    Help,
    Quit,
}

/// Each verb with its name, what follows it, and what it does.
pub const VERBS: [(Verb, &str, &str, &str); 13] = [
    (Verb::Parse, "parse", "TEXT", "its meanings, as for a line without a command"),
    (Verb::Trees, "trees", "TEXT", "its trees"),
    (Verb::Count, "count", "TEXT", "how many trees it has"),
    (Verb::Generate, "generate", "MEANING", "its text"),
    (Verb::All, "all", "MEANING", "each of its texts"),
    (Verb::Complete, "complete", "TEXT", "what may come next, as Tab shows it"),
    (Verb::Repair, "repair", "TEXT", "the nearest sentence, after the number of edits"),
    (Verb::Sample, "sample", "[N]", "random sentences"),
    (Verb::Sentences, "sentences", "[N]", "the shortest sentences"),
    (Verb::Start, "start", "[CATEGORY]", "starts from that category, or the first again"),
    (Verb::Reload, "reload", "", "reads the grammar again, as any edit of it does"),
    (Verb::Help, "help", "", "this list"),
    (Verb::Quit, "quit", "", "ends, as Ctrl-D does"),
];

pub fn help() -> String {
    let line =
        |(_, name, operand, effect)| format!("{:20}{effect}\n", format!(":{name} {operand}"));
    VERBS.map(line).concat() + "A command may be cut short, as in `:g`.\n"
}

/// The verb of a line, and the rest of the line after it.
pub fn read(line: &str) -> Result<(Verb, &str), Box<Message<'static>>> {
    let Some(command) = line.strip_prefix(':') else { return Ok((Verb::Parse, line)) };
    let (name, rest) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
    let fitting: Vec<_> = VERBS.iter().filter(|verb| verb.1.starts_with(name)).collect();
    let shown = Quoted(&line[..1 + name.len()]);
    let error = match fitting[..] {
        [only] => return Ok((only.0, rest.trim_start())),
        // `:r` and `:re` are short for `:reload`, which scripts rely on.
        [_, _] if "re".starts_with(name) => return Ok((Verb::Reload, rest.trim_start())),
        [first, second] => format!("{shown} may be `:{}` or `:{}`", first.1, second.1),
        [first, second, third] => {
            format!("{shown} may be `:{}`, `:{}` or `:{}`", first.1, second.1, third.1)
        }
        _ => format!("unknown command {shown}"),
    };
    let help = "`:help` lists the commands, and `:parse` takes a text that starts with `:`";
    Err(Box::new(Message::error(error).help(help)))
}
