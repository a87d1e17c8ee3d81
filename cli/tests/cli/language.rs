//! `sentences`, `sample` and `complete`.

use crate::command::{Folder, command, feed, run};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};

fn words(call: &str) -> Vec<&str> {
    call.split(' ').collect()
}

#[test]
fn sentences_come_shortest_first_and_the_empty_one_is_an_empty_line() {
    let folder = Folder::new();
    let grammar = folder.file("rows.cfg", "S -> S S | 'a' |");
    assert_eq!(
        run(&["sentences", &grammar, "--max-words", "3", "-q"]).clean(),
        "\na\na a\na a a\n"
    );
    let call = ["sentences", &grammar, "--min-words", "2", "-n", "1", "--json", "-q"];
    assert_eq!(run(&call).clean(), "{\"text\":\"a a\"}\n");
}

#[test]
fn every_restriction_has_its_option() {
    let call = "sentences park.cfg --one-word-per-class --max-recursion 0 --without-word I";
    assert_eq!(run(&words(call)).clean(), "a man saw a man\n");
    let call = ["sentences", "park.cfg", "--using-rule", "S -> S PP", "--max-words", "5"];
    assert_eq!(run(&call).clean(), "I saw I in I\n");
    let call = "sentences park.cfg --without-rule PP --using-word café --without-word a -n 9";
    assert_eq!(run(&words(call)).clean().lines().count(), 7);
    let call = "sentences calc.gram --max-words 2 --example number=7 --example number=80";
    assert_eq!(run(&words(call)).clean(), "7\n80\n-7\n-80\n");
}

#[test]
fn a_wrong_name_or_example_is_a_bad_call() {
    run(&words("sentences park.cfg --using-word dog")).saying(2, "no word or token `dog`");
    run(&words("sample calc.gram --example number=300")).saying(2, "`300`");
    run(&words("sample calc.gram --example number")).saying(2, "TOKEN=TEXT");
}

#[test]
fn a_listing_that_is_cut_short_fails() {
    let output = run(&words("sentences park.cfg --work-limit 60")).saying(1, "budget");
    assert!(output.starts_with("I saw I\n"));
}

#[test]
fn an_endless_listing_ends_when_the_pipe_is_closed() {
    let mut child = command(&["sentences", "park.cfg"]).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!((first.as_str(), child.wait().unwrap().code()), ("I saw I", Some(0)));
}

#[test]
fn samples_depend_on_the_seed_and_parse() {
    for grammar in ["calc.gram", "dogs.fcfg", "calls.gram"] {
        let sample =
            |seed| run(&["sample", grammar, "-n", "30", "--seed", seed, "--size", "9"]).clean();
        assert_eq!((sample("1").lines().count(), sample("1")), (30, sample("1")));
        assert_ne!(sample("1"), sample("2"));
        let counts = feed(&["parse", "--count", grammar], sample("1")).clean();
        assert!(counts.lines().all(|count| count != "0"), "{grammar}");
    }
}

#[test]
fn a_file_of_bytes_chooses_one_sentence() {
    let folder = Folder::new();
    assert_eq!(
        run(&["sample", "park.cfg", "--bytes", &folder.file("none", "")]).clean(),
        "I saw I\n"
    );
}

#[test]
fn a_covering_names_the_rules_that_it_cannot_use() {
    let output = run(&words("sample park.cfg --cover --start PP -q")).saying(0, "use `VP = V NP`");
    assert!(["I", "the", "man", "park", "café"].iter().all(|word| output.contains(word)));
    let object: Value =
        serde_json::from_str(&run(&words("sample park.cfg --cover --json")).clean()).unwrap();
    assert_eq!((&object["unusable"], &object["missed"]), (&json!([]), &json!([])));
}

#[test]
fn completion_prints_one_token_a_line() {
    assert_eq!(run(&["complete", "park.cfg", "I saw"]).clean(), "I\na\nthe\n");
    assert_eq!(run(&["complete", "park.cfg", "I saw the c"]).clean(), "café\n");
    assert_eq!(run(&["complete", "park.cfg", "--word", "I saw"]).clean(), "saw\n");
    assert_eq!(run(&["complete", "park.cfg", "saw"]).saying(1, "found `saw`"), "");
}

#[test]
fn completion_in_json_has_the_span() {
    let output = feed(&["complete", "calc.gram", "--json"], "1\n1 + \n").clean();
    let objects: Vec<Value> =
        output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        (&objects[0]["sentence"], &objects[0]["tokens"]),
        (&json!(true), &json!(["*", "+"]))
    );
    assert_eq!(objects[1]["patterns"], json!(["number", "word"]));
    assert_eq!((&objects[1]["span"], &objects[1]["exact"]), (&json!([4, 4]), &json!(true)));
}

#[test]
fn a_category_with_no_sentence_is_said_to_have_none_and_why() {
    let folder = Folder::new();
    for (file, rules, reason) in [
        ("a.cfg", "S -> 'a' B", "it needs `B`, which has no rules"),
        ("a.cfg", "S -> A | 'a' C\nA -> B", "it needs `C` or `B`, which have no rules"),
        ("a.cfg", "S -> 'a' A\nA -> 'a' B\nB -> A", "the recursion of `A` and `B` never ends"),
        ("a.gram", r#"ambiguous; pub S = ("a" S)+;"#, "the recursion of `S` never ends"),
        ("a.fcfg", "S -> B\nB -> A[F=a]\nA[F=b] -> 'a'", "the features in `B = A` never agree"),
        ("a.fcfg", "%start S[F=a]\nS[F=b] -> 'a'", "no phrase has the features that it needs"),
        (
            "a.gram",
            r#"gap np; pub S = np "," v/np; v = "runs"; np = "Ann";"#,
            "no way to derive it has a gap for each filler",
        ),
        (
            "a.gram",
            r#"token raw = "<" scan crate::raw; pub S = "a" raw;"#,
            "it needs the token `raw`, for which no text is known",
        ),
        (
            "a.gram",
            r#"pub S = a "x"; a = "y" !"x";"#,
            "each text that its rules give has a token where a `!` forbids it",
        ),
    ] {
        let grammar = folder.file(file, rules);
        let message = format!("`S` has no sentence at all: {reason}");
        assert_eq!(run(&["sample", &grammar]).saying(1, &message), "");
        assert_eq!(run(&["sample", "--cover", &grammar]).saying(0, &message), "");
        assert_eq!(run(&["sentences", &grammar]).saying(0, &message), "");
        let page = folder.file("page.html", "");
        assert_eq!(run(&["doc", &grammar, "-o", &page]).status, 0);
        let page = std::fs::read_to_string(page).unwrap();
        assert!(page.contains(&format!("No sample: {message}")), "{rules}");
    }
}

#[test]
fn a_category_whose_sentences_are_too_long_is_not_said_to_have_none() {
    let folder = Folder::new();
    let grammar = folder.file("long.cfg", "S -> 'a' 'b' 'c'");
    run(&["sample", &grammar, "--max-words", "2"]).saying(1, "`S` has none that is short enough");
    assert_eq!(run(&["sentences", &grammar, "--max-words", "2"]).clean(), "");
    assert_eq!(run(&["sentences", &grammar, "--without-word", "a"]).clean(), "");
}

#[test]
fn the_example_of_a_token_stands_for_it_everywhere() {
    let folder = Folder::new();
    let grammar = folder.file(
        "examples.gram",
        r#"#[example("Anna")] token name = "[A-Z][a-z]+";
           #[example("`a b`")] token code = "`" scan crate::code;
           pub s = name code "x";"#,
    );
    assert_eq!(run(&["sample", &grammar, "-n", "2"]).clean(), "Anna `a b` x\n".repeat(2));
    assert_eq!(run(&["sentences", &grammar]).clean(), "Anna `a b` x\n");
    assert!(run(&["doc", &grammar]).clean().contains("Anna `a b` x"));
}
