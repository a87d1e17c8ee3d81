//! The names of instances and of their arguments.

use crate::read::syntax::{Binding, Mention};

/// The tokens that are written with no space before them, and with none after them.
const TIGHT_BEFORE: [&str; 11] = [")", "[", "]", "<", ">", ",", ":", "::", "?", "*", "+"];
const TIGHT_AFTER: [&str; 10] = ["", "(", "[", "<", ",", ":", "::", "^", "%", "@"];

/// What `name` stands for, if it is a parameter.
pub(super) fn argument_for<'b>(bindings: &'b [Binding], name: &str) -> Option<&'b Mention> {
    Some(&bindings.iter().find(|binding| binding.parameter == name)?.argument)
}

fn of_mention(mention: &Mention) -> String {
    match mention {
        Mention::Name(name) => name.text.clone(),
        Mention::Literal(text) => format!("{:?}", text.value),
    }
}

/// As in `list<expr,",">`.
pub(super) fn of_instance(template: &str, arguments: &[Mention]) -> String {
    let mut shown = Vec::new();
    for argument in arguments {
        shown.push(of_mention(argument));
    }
    format!("{template}<{}>", shown.join(","))
}

/// The tokens of an argument as one text, with its parameters replaced.
pub(super) fn of_words(words: &[String], bindings: &[Binding]) -> String {
    let mut text = String::new();
    let mut previous = "";
    for (index, word) in words.iter().enumerate() {
        let is_call = word == "(" && previous.starts_with(char::is_uppercase);
        if !is_call && !TIGHT_BEFORE.contains(&word.as_str()) && !TIGHT_AFTER.contains(&previous) {
            text.push(' ');
        }
        // A mark, a variable or a feature may have the name of a parameter.
        let is_label = matches!(words.get(index + 1), Some(next) if next == ":");
        match argument_for(bindings, word.trim_start_matches("r#")) {
            Some(argument) if previous != "%" && !is_label => text += &of_mention(argument),
            _ => text += word,
        }
        previous = word;
    }
    text
}
