//! Grammars, suites and input as people save them.

use crate::command::{Folder, feed, run};

const NLTK: &str = "S -> 'un' N\n\nN -> 'café' | 'thé'\n";
const OURS: &str = "pub s = \"un\" n;\n\nn = \"café\" | \"thé\";\n";
const SUITE: &str = "1 : un café\n\n* un un\nun\n| thé\n";

fn decomposed(text: &str) -> String {
    text.replace('é', "e\u{301}")
}

fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    let utf_16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        marked.clone().into(),
        utf_16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
        utf_16(text, u16::to_le_bytes),
        text.chars().map(|character| character as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\t").into(),
        text.replace('\n', " \n").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn every_variant_gives_the_clean_result() {
    let folder = Folder::new();
    for (name, text) in [("G.CFG", NLTK), ("G.GRAM", OURS)] {
        for (grammar, suite) in variants(text).iter().zip(variants(SUITE)) {
            let call = ["test", &folder.bytes(name, grammar), &folder.bytes("A.TXT", &suite)];
            assert_eq!(
                run(&call).clean(),
                "3 passed, 0 failed, 0 round trips, 3 of 3 rules used\n"
            );
        }
    }
    let grammar = folder.file("g.gram", OURS);
    for input in variants("un café\nun thé\n") {
        for command in ["parse", "repl"] {
            assert_eq!(
                feed(&[command, &grammar], &input).clean(),
                "(s un (n café))\n(s un (n thé))\n"
            );
        }
    }
}

#[test]
fn a_blank_line_or_another_code_page_is_named_as_the_cause() {
    let folder = Folder::new();
    let grammar = folder.file("g.cfg", NLTK);
    feed(&["parse", &grammar], "un thé\n\n").saying(1, "this line is blank");
    run(&["test", &grammar, &folder.bytes("gbk.txt", b"un caf\xA8\xA6")])
        .saying(1, "read as Latin-1");
    let suite = folder.file("a.suite", "1\u{A0}: un thé");
    assert!(run(&["test", "-q", &grammar, &suite]).clean().starts_with("1 passed"));
}

#[test]
fn decomposed_accents_match_in_nltk_grammars_and_are_named_in_others() {
    let folder = Folder::new();
    for (grammar, suite) in [(decomposed(NLTK), SUITE.into()), (NLTK.into(), decomposed(SUITE))] {
        let call = ["test", &folder.file("g.cfg", &grammar), &folder.file("a.suite", &suite)];
        assert!(run(&call).clean().starts_with("3 passed"));
    }
    let (grammar, text) = (folder.file("g.gram", OURS), decomposed("un café"));
    run(&["parse", &grammar, &text]).saying(1, "(NFD)");
    run(&["parse", "--count", &grammar, &text]).saying(0, "(NFD)");
    run(&["test", &grammar, &folder.file("a.suite", &format!("0 : {text}"))]).saying(0, "(NFD)");
    run(&["parse", &folder.file("g.gram", &decomposed(OURS)), "un café"])
        .saying(1, "save the grammar in NFC");
}
