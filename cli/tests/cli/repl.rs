//! `ambigram repl`, fed by another program.

use crate::command::{Folder, command, feed};
use std::io::{BufRead, BufReader, Read, Write};

#[test]
fn it_parses_generates_and_completes() {
    let lines = "1 + 2\n\n:g Neg(Number(3))\n:trees 4\n:count 1 +\n:complete f\n:quit\n5";
    let output = feed(&["repl", "calc.gram"], lines).clean();
    assert_eq!(output, "Add(Number(1), Number(2))\n-3\n(expr 4)\n0\n(\n");
    let output = feed(&["repl", "park.cfg"], ":start Det\na\n:sample 3\n:start\n:count a").clean();
    assert!(
        output.starts_with("(Det a)\n") && output.ends_with("\n0\n") && output.lines().count() == 5
    );
    assert!(feed(&["repl", "park.cfg"], ":help").clean().contains(":generate MEANING"));
}

#[test]
fn it_repairs_and_lists() {
    let output =
        feed(&["repl", "calc.gram"], ":repair (1 + 2\n:rep 7\n:r\n:re").saying(0, "reloaded");
    assert_eq!(output, "1\t(1 + 2)\n0\t7\n");
    let listed = feed(&["sentences", "park.cfg", "-n", "3"], "").clean();
    assert_eq!(feed(&["repl", "park.cfg"], ":sentences 3").clean(), listed);
    assert_eq!(feed(&["repl", "park.cfg", "--limit", "3"], ":sentences").clean(), listed);
    let output = feed(&["repl", "park.cfg"], ":repair a a a a a a a a a\n:start Det\n:repair a");
    assert!(output.saying(1, "--max-edits N").ends_with("0\ta\n"));
}

#[test]
fn a_bad_line_does_not_end_it() {
    for (line, words) in [
        ("1 +", "expected"),
        (":bogus", "unknown command `:bogus`"),
        (":co 1", "may be `:count` or `:complete`"),
        (":sample some", "takes a number"),
        (":sentences all", "takes a number"),
        (":s", "may be `:sample`, `:sentences` or `:start`"),
        (":start exrp", "no category `exrp`"),
        (":generate Neg(", "expected"),
    ] {
        let outcome = feed(&["repl", "calc.gram"], format!("{line}\n7"));
        assert_eq!(outcome.saying(1, words), "Number(7)\n");
    }
}

#[test]
fn it_follows_edits_and_outlasts_broken_ones() {
    let folder = Folder::new();
    let grammar = folder.file("g.gram", r#"pub s = w; include "w.gram";"#);
    let words = folder.file("w.gram", r#"w = "a";"#);
    let mut child = command(&["repl", &grammar]).spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    let mut next = || {
        input.write_all(b":complete\n").unwrap();
        output.next().unwrap().unwrap()
    };
    assert_eq!(next(), "a");
    for (text, word) in [(r#"w = "b";"#, "b"), ("w = (;", "b"), (r#"w = "c";"#, "c")] {
        folder.file("w.gram", text);
        assert_eq!(next(), word);
    }
    std::fs::remove_file(words).unwrap();
    assert_eq!(next(), "c");
    folder.file("w.gram", r#"w = "d";"#);
    assert_eq!(next(), "d");
    drop(input);
    let mut messages = String::new();
    child.stderr.take().unwrap().read_to_string(&mut messages).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(
        (messages.matches("reloaded").count(), messages.matches("stays in use").count()),
        (3, 2)
    );
}
