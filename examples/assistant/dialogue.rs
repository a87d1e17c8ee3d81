//! The assistant's answer to each line.

use crate::grammar::english;
use crate::home::Home;
use crate::meaning::{Command, Length, Room, Task, Time};
use ambigram::{ByTerm, Edit, Fragment, Options, Repair, Repairer};

/// How many repairs are offered at once.
const OFFERS: usize = 3;

pub const HELP: &str = "\
Try one of these. Tab completes a word, and `quit` ends.
  set a timer for 5 minutes
  turn on the kitchen lights
  remind me to call Ann at 6 pm
  status";

pub struct Assistant {
    home: Home,
    repairer: Repairer<'static, Command>,
    /// What the last answer asked the user to choose from.
    choices: Vec<Command>,
}

fn say(command: &Command) -> String {
    english::command::generate(command).expect("the grammar can say what it has read")
}

/// Each command once, in order.
fn different(commands: impl Iterator<Item = Command>) -> Vec<Command> {
    commands.fold(Vec::new(), |mut known, command| {
        known.extend((!known.contains(&command)).then_some(command));
        known
    })
}

/// The different meanings of `text`, which are none if it is no command.
fn readings(text: &str) -> Vec<Command> {
    different(english::command::parse_all(text).flatten())
}

impl Assistant {
    pub fn new() -> Self {
        let repairer = english::command::repairer_with(&Options::new().max_edits(2));
        Self { home: Home::default(), repairer, choices: Vec::new() }
    }

    pub fn answer(&mut self, line: &str) -> String {
        let (line, choices) =
            (line.trim().trim_end_matches(['.', '!']), std::mem::take(&mut self.choices));
        let chosen = match (&*line.to_lowercase(), line.parse::<usize>()) {
            ("help" | "?", _) => return HELP.into(),
            _ if choices.is_empty() => return self.interpret(line),
            ("no" | "n" | "neither" | "none", _) => return "All right, nothing done.".into(),
            ("yes" | "y", _) => choices.first().filter(|_| choices.len() == 1),
            (_, Ok(number)) => choices.get(number.wrapping_sub(1)),
            _ => return self.interpret(line),
        };
        match chosen {
            Some(command) => self.obey(command),
            None => self.ask("Please pick a number, or say no.", choices),
        }
    }

    fn interpret(&mut self, line: &str) -> String {
        let readings = readings(line);
        match &readings[..] {
            [] => self.suggest(line),
            [command] => self.obey(command),
            _ => self.ask("Which do you mean?", readings),
        }
    }

    fn obey(&mut self, command: &Command) -> String {
        match self.home.apply(command) {
            Err(reason) => reason,
            Ok(()) if *command == Command::Report => {
                let lines: String =
                    self.home.in_force().map(|own| format!("\n  {}", say(&own))).collect();
                if lines.is_empty() {
                    "Nothing is on or pending.".into()
                } else {
                    format!("In force:{lines}")
                }
            }
            Ok(()) => format!("OK: {}.", say(command)),
        }
    }

    fn ask(&mut self, question: &str, choices: Vec<Command>) -> String {
        self.choices = choices;
        let option = |(number, command)| format!("\n  {number}. {}", say(command));
        match &self.choices[..] {
            [only] => format!("Did you mean \"{}\"? (yes or no)", say(only)),
            choices => question.to_owned() + &(1..).zip(choices).map(option).collect::<String>(),
        }
    }

    /// Offers the nearest commands, unless those have to make up a value or most of the line.
    fn suggest(&mut self, line: &str) -> String {
        let words = line.split_whitespace().count();
        let is_near = |repair: &Repair<_>| 2 * repair.edits().len() <= words || is_slip(repair);
        let repairs = self.repairer.repair_all(line).map_while(Result::ok).filter(is_near);
        let mut repairs: Vec<_> = repairs.take(OFFERS).collect();
        let Some(best) = repairs.first() else { return heard(line) };
        if let Some(token) = best.edits().iter().find_map(|edit| edit.placeholder()) {
            return format!("That needs a {token}, as in \"{}\".", best.text());
        }
        repairs.truncate(if is_slip(best) { 1 } else { OFFERS });
        repairs.retain(|repair| repair.edits().iter().all(|edit| edit.placeholder().is_none()));
        self.ask(
            "Did you mean one of these?",
            different(repairs.iter().flat_map(|repair| readings(repair.text()))),
        )
    }
}

/// Whether a repair only mends the spelling of words, and so leaves no doubt.
fn is_slip(repair: &Repair<Command>) -> bool {
    repair.edits().iter().all(Edit::is_respelling)
}

/// A phrase in the assistant's own words, if it is worth repeating.
fn repeat(phrase: Fragment<'_, '_, '_, ByTerm>) -> Option<String> {
    let said = match phrase.name() {
        "command" => english::command::generate(&phrase.meaning().ok()??),
        "length" => english::length::generate(&phrase.meaning::<Length>().ok()??),
        "room" | "lights" => english::room::generate(&phrase.meaning::<Room>().ok()??),
        "task" => english::task::generate(&phrase.meaning::<Task>().ok()??),
        "time" => english::time::generate(&phrase.meaning::<Time>().ok()??),
        _ => return None,
    };
    Some(format!("\"{}\"", said.ok()?))
}

/// What can be made out in a line that is nowhere near a command.
fn heard(line: &str) -> String {
    let fragments = english::command::fragments(line);
    let phrases: Vec<_> = fragments.iter().flat_map(|all| all.cover()).filter_map(repeat).collect();
    match phrases.is_empty() {
        true => "I did not understand that. `help` gives examples.".into(),
        false => format!("I understood only {}. `help` gives examples.", phrases.join(" and ")),
    }
}
