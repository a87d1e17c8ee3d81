//! The commands on contextual grammars.

use crate::command::{Folder, feed, run};

#[test]
fn samples_can_be_tested_and_trained_on_as_sentences_and_as_trees() {
    let folder = Folder::new();
    let weights = folder.file("weights", "");
    for grammar in ["pairs.gram", "ducks.gram"] {
        let sentences = run(&["sample", "-n", "40", "--max-words", "14", grammar]).clean();
        let trees = feed(&["parse", "--trees", grammar], &sentences).clean();
        for corpus in [&sentences, &trees] {
            let report = feed(&["train", "--json", grammar, "-o", &weights], corpus);
            assert!(!report.clean().contains("warning"));
            run(&["check", "--weights", &weights, grammar]).clean();
        }
        run(&["test", grammar, &folder.file("suite", &sentences)]).clean();
    }
    feed(&["train", "--lr", "pairs.gram", "-o", &weights], "").saying(2, "train without it");
}

#[test]
fn the_tokens_of_indentation_are_counted_and_shown_by_name() {
    assert!(run(&["check", "--json", "blocks.gram"]).clean().contains(r#""tokens":9"#));
    assert_eq!(
        run(&["parse", "--trees", "blocks.gram", "if a:\n do b"]).clean(),
        "(file (statement if (test a) : newline indent (statement do b newline) dedent))\n"
    );
    for picture in ["--svg", "--dot"] {
        assert!(run(&["parse", picture, "blocks.gram", "do b"]).clean().contains("newline"));
    }
}

#[test]
fn every_category_has_samples_on_its_page() {
    for grammar in ["pairs.gram", "blocks.gram", "ducks.gram"] {
        assert!(!run(&["doc", grammar]).clean().contains("No sample"), "{grammar}");
    }
}

#[test]
fn order_supplies_tightness_and_indentation() {
    let orders = |grammar, words| run(&["order", "--all", grammar, words]).clean();
    assert_eq!(orders("pairs.gram", "px 12 = a"), "a = 12px\n");
    assert_eq!(orders("ducks.gram", "duck s duck"), "duck ducks\nducks duck\n");
    assert_eq!(orders("blocks.gram", "do a : if a"), "if a :\n    do a\n\n");
}

#[test]
fn completion_names_the_tight_tokens() {
    let answer = run(&["complete", "--json", "pairs.gram", "a = 1"]).clean();
    assert!(answer.contains(r#""tokens":["px"],"patterns":[],"tight":["px"]"#), "{answer}");
}

#[test]
fn a_clash_is_explained_across_a_tight_mark() {
    run(&["parse", "ducks.gram", "ducks ducks"]).saying(1, "`Pl` in `ducks` but `Sg` in `ducks`");
    assert_eq!(run(&["parse", "--repair", "ducks.gram", "ducks ducks"]).clean(), "1\tducks duck\n");
}

#[test]
fn a_lattice_has_no_tight_token_at_the_start_of_a_word() {
    feed(&["parse", "--lattice", "pairs.gram"], "0 1 a=\n1 2 1px\n").clean();
    feed(&["parse", "--lattice", "pairs.gram"], "0 1 a=\n1 2 1\n2 3 px\n")
        .saying(1, "expected `,` or the end of the input, found `px`");
}

#[test]
fn facts_are_said_with_their_tight_marks() {
    let folder = Folder::new();
    let grammar = folder.file(
        "facts.gram",
        r#"contextual; token name: String = "[a-z]+";
        pub s = np[who: x] "quack" %tight "s" says Quack(x);
        np[who: x] = n:name says Name(x, n);"#,
    );
    let facts = run(&["facts", &grammar, "quack quacks"]).clean();
    assert_eq!(run(&["say", &grammar, facts.trim()]).clean(), "quack quacks\n");
}
