//! The `toml` example, against its specification and against Python's `tomllib`.
//!
//! The tests that run Python are ignored unless `AMBIGRAM_PYTHON` names its program, of version 3.11.

#[path = "../../examples/toml/document.rs"]
mod document;
#[path = "../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../examples/toml/number.rs"]
mod number;
#[path = "../../examples/toml/string.rs"]
mod string;
#[path = "../../examples/toml/table.rs"]
mod table;
#[path = "../../examples/toml/time.rs"]
mod time;

mod rules;
mod tomllib;

const SAMPLE: &str = include_str!("../../examples/toml/sample.toml");

#[test]
fn formatting_indents_the_lines_of_an_array() {
    let text = "a=[ # first\n0x1,2,\n  # own\n[\n3]\n ]\n  [ t ]\nb=[\n# none\n]\n";
    let formatted = "\
a = [ # first
    0x1, 2,
    # own
    [
        3]
]
[t]
b = [
    # none
]
";
    assert_eq!(grammar::toml::document::format(text).unwrap(), formatted);
    let sample = grammar::toml::document::format(SAMPLE).unwrap();
    assert_eq!(sample, SAMPLE.replace("  # no upper", " # no upper"));
}
