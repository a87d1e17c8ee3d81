//! Whole dialogues, in which the user's lines start with `> `.

use crate::dialogue::Assistant;
use crate::grammar::english;
use crate::prompt::Completions;

#[track_caller]
fn assert_dialogue(expected: &str) {
    let mut assistant = Assistant::new();
    let lines = expected.lines().filter_map(|line| line.strip_prefix("> "));
    let held: String =
        lines.map(|line| format!("\n> {line}\n{}", assistant.answer(line))).collect();
    assert!(held == expected, "{held}");
}

#[test]
fn a_command_is_confirmed_in_the_grammars_own_words() {
    assert_dialogue(
        "
> Please switch the light in the hall on.
OK: turn on the hall lights.
> start a timer for 1 hour
OK: set a timer for 1 hour.
> remind me to call Zoë in 20 minutes
OK: remind me in 20 minutes to call Zoë.
> stop the timer
OK: cancel the timers.
> stop the timer
No timer is running.
> remind me at 14 pm to water the plants
A clock has no hour 14.
> status
In force:
  turn on the hall lights
  remind me in 20 minutes to call Zoë",
    );
}

#[test]
fn two_readings_get_a_question() {
    assert_dialogue(
        "
> remind me to book a table at 7 pm
Which do you mean?
  1. remind me at 7 pm to book a table
  2. remind me to book a table for 7 pm
> 3
Please pick a number, or say no.
  1. remind me at 7 pm to book a table
  2. remind me to book a table for 7 pm
> 2
OK: remind me to book a table for 7 pm.",
    );
}

#[test]
fn a_faulty_command_is_only_obeyed_once_its_repair_is_accepted() {
    assert_dialogue(
        r#"
> trun on the kitchn lights
Did you mean "turn on the kitchen lights"? (yes or no)
> no
All right, nothing done.
> status
Nothing is on or pending.
> set a timer for 5 minute
Did you mean "set a timer for 5 minutes"? (yes or no)
> yes
OK: set a timer for 5 minutes.
> turn off the lights
Did you mean one of these?
  1. turn off the kitchen lights
  2. turn off the bedroom lights
  3. turn off the hall lights
> set a timer for minutes
That needs a number, as in "set a timer for 5 minutes"."#,
    );
}

#[test]
fn what_is_far_from_any_command_is_heard_in_fragments() {
    assert_dialogue(
        r#"
> could you maybe call Bob or something in 2 hours
I understood only "call Bob" and "in 2 hours". `help` gives examples.
> hello
I did not understand that. `help` gives examples."#,
    );
}

#[test]
fn a_tab_completes_what_the_grammar_allows() {
    let completions = Completions::new();
    let offered = |prefix| {
        let (start, pairs) = completions.of(prefix);
        (start, pairs.into_iter().map(|pair| pair.display).collect::<Vec<_>>().join(" "))
    };
    assert_eq!(offered("turn on the k"), (12, "kitchen".into()));
    assert_eq!(offered("set a timer for "), (16, "1 <number>".into()));
    assert_eq!(offered("set a timer for 1 "), (18, "hour minute second".into()));
    assert_eq!(offered("turn turn "), (10, String::new()));
}

#[test]
fn every_confirmation_has_one_reading() {
    for text in english::command::sample(0).take(200) {
        for command in english::command::parse_all(&text.unwrap()).map(Result::unwrap) {
            let said = english::command::generate(&command).unwrap();
            assert_eq!(english::command::parse(&said), Ok(command));
        }
    }
}
