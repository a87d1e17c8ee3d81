//! Arguments, and finding the grammar.

use crate::command::{Folder, run};

#[test]
fn every_help_has_an_example() {
    assert!(run(&["--help"]).clean().contains("Examples:\n  ambigram "));
    let manual = include_str!("../../../docs/command-line.md");
    for command in commands() {
        for flag in ["-h", "--help"] {
            let help = run(&[&command, flag]).clean();
            assert!(help.contains(&format!("Examples:\n  ambigram {command} ")), "{help}");
        }
        assert!(manual.contains(&format!("`{command}")), "{command} is not in the manual");
    }
}

fn commands() -> Vec<String> {
    let help = run(&["--help"]).clean();
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names =
        listed.take_while(|line| !line.is_empty()).filter_map(|line| line[2..].split(' ').next());
    let names: Vec<_> =
        names.filter(|name| !matches!(*name, "" | "help")).map(String::from).collect();
    assert!(names.len() >= 15, "{names:?}");
    names
}

#[test]
fn completions_know_every_command() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = run(&["completions", shell]).clean();
        assert!(commands().iter().all(|command| script.contains(command)), "{shell}");
        assert!(script.contains("no-round-trip"), "{shell}");
    }
    run(&["completions", "dos"]).saying(2, "bash");
}

#[test]
fn a_bad_call_is_status_two() {
    run(&[]).saying(2, "Usage");
    run(&["parse", "calc.gram", "--cuont"]).saying(2, "--count");
    run(&["parse", "--engine", "earley", "calc.gram", "1"]).saying(2, "glr, chart");
    run(&["parse", "missing.gram", "1"]).saying(2, "cannot read `missing.gram`");
    run(&["check", "."]).saying(2, "cannot read `.`");
    run(&["parse", "--start", "exrp", "calc.gram", "1"]).saying(2, "`expr`");
}

#[test]
fn an_input_may_start_with_a_hyphen() {
    assert_eq!(run(&["parse", "calc.gram", "-1"]).clean(), "Neg(Number(1))\n");
    assert_eq!(run(&["parse", "calc.gram", "--1 + 2", "--count"]).clean(), "1\n");
    assert_eq!(run(&["parse", "calc.gram", "--count", "-h(1)"]).clean(), "1\n");
}

#[test]
fn any_category_can_be_the_start() {
    assert_eq!(
        run(&["parse", "--start", "PP", "park.cfg", "in I"]).clean(),
        "(PP (P in) (NP I))\n"
    );
    assert_eq!(run(&["parse", "--start", "leftwards", "shapes.gram", ". 1 2"]).clean(), "[1, 2]\n");
    assert_eq!(run(&["generate", "--start", "leftwards", "shapes.gram", "[1]"]).clean(), ". 1\n");
}

#[test]
fn a_rust_file_may_hold_several_grammars() {
    let folder = Folder::new();
    let file = folder
        .file("two.rs", r#"grammar! { mod a; pub s = "a"; } grammar! { mod b; pub t = "b"; }"#);
    assert_eq!(run(&["parse", &file, "a"]).clean(), "(s a)\n");
    assert_eq!(run(&["parse", "--module", "b", &file, "b"]).clean(), "(t b)\n");
    run(&["check", "--module", "c", &file]).saying(2, "no `grammar!` with `mod c;`");
}

#[test]
fn includes_start_from_the_crate_of_a_rust_file_and_else_from_the_grammar() {
    let folder = Folder::new();
    folder.file("Cargo.toml", "");
    folder.file("words.gram", r#"word = "crate";"#);
    folder.file("src/words.gram", r#"word = "beside";"#);
    let body = r#"pub s = word; include "words.gram";"#;
    let rust = folder.file("src/lib.rs", &format!("ambigram::grammar! {{ mod g; {body} }}"));
    assert_eq!(run(&["parse", "--count", &rust, "crate"]).clean(), "1\n");
    let plain = folder.file("src/plain.gram", body);
    assert_eq!(run(&["parse", "--count", &plain, "beside"]).clean(), "1\n");
}
