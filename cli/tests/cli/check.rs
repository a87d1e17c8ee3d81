//! `ambigram check`, and the grammar's diagnostics in other commands.

use crate::command::{Folder, run};

#[test]
fn a_sound_grammar_gets_its_sizes_and_engine() {
    let report = run(&["check", "park.cfg", "--engine", "chart"]).clean();
    for line in
        ["start          S", "engine         chart", "categories     8", "rules          14"]
    {
        assert!(report.lines().any(|found| found == line), "{report}");
    }
    assert!(run(&["check", "calc.gram"]).clean().contains("engine         LR\n"));
}

#[test]
fn an_error_is_shown_in_its_line_without_colour() {
    let folder = Folder::new();
    let grammar = folder.file("bad.gram", "pub s = \"é\"\n  | nuon;\nnoun = \"n\";\n");
    for command in ["check", "parse", "generate"] {
        let outcome = run(&[command, &grammar]);
        assert!(outcome.messages.contains("bad.gram:2:5\n"), "{}", outcome.messages);
        assert!(!outcome.messages.contains('\u{1b}'));
        assert_eq!(outcome.saying(2, "2 |   | nuon;\n  |     ^^^^\n"), "");
    }
}

#[test]
fn a_flood_of_warnings_is_cut_and_counted() {
    let folder = Folder::new();
    let unused: String = (0..30).map(|n| format!("token t{n} = \"x{n}\";\n")).collect();
    let grammar = folder.file("unused.gram", &format!("pub s = \"a\";\n{unused}"));
    run(&["check", &grammar]).saying(0, "10 more warnings");
    run(&["parse", &grammar, "a"]).saying(0, "27 more warnings");
    assert_eq!(run(&["parse", "--quiet", &grammar, "a"]).clean(), "(s a)\n");
    let all = run(&["check", "--all-warnings", &grammar]).messages;
    assert_eq!(all.matches("warning: ").count(), 30);
}
