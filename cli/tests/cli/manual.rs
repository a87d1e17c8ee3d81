//! The transcripts in `docs/workbench.md`.

use crate::command::feed;

/// The words of a call, of which some may be in single quotes.
pub fn words(call: &str) -> Vec<&str> {
    let pieces = call.split('\'').enumerate();
    let split = |(index, piece): (usize, _)| match index % 2 {
        0 => str::split_whitespace(piece).collect(),
        _ => vec![piece],
    };
    pieces.flat_map(split).collect()
}

#[test]
fn every_transcript_is_what_the_command_prints() {
    let page = include_str!("../../../docs/workbench.md").replace('\r', "");
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let calls: Vec<_> = blocks.flat_map(|block| block.split("$ ").skip(1)).collect();
    assert!(calls.len() >= 5);
    for (call, shown) in calls.iter().map(|call| call.split_once('\n').unwrap()) {
        let outcome = match &words(call)[..] {
            ["cat", file] => {
                let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/grammars");
                assert_eq!(std::fs::read_to_string(format!("{folder}/{file}")).unwrap(), shown);
                continue;
            }
            ["echo", input, "|", "ambigram", arguments @ ..] => feed(arguments, input),
            ["ambigram", arguments @ ..] => feed(arguments, ""),
            _ => panic!("{call}"),
        };
        assert_eq!(outcome.output + &outcome.messages, shown, "{call}");
    }
}
