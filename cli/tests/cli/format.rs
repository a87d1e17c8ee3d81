//! `ambigram format`.

use crate::command::{Folder, feed, run};

const PAIRS: &str = r##"
    skip r"\s+";
    skip "#.*";
    skip r"/\*" scan comment_length;
    token word: Word = "[a-z]+" with words;
    pub file = (pair %line)*;
    pair: Pair = k:word ~ ":" v:word => { Pair::new(k, v) };"##;

/// The formatted `text`, which must be formatted already.
#[track_caller]
fn formatted(grammar: &str, text: &str) -> String {
    let folder = Folder::new();
    let arguments = ["format", "--quiet", "--indent=2", &folder.file("test.gram", grammar)];
    let output = feed(&arguments, text).clean();
    assert_eq!(feed(&arguments, &output).clean(), output);
    output
}

#[test]
fn no_action_or_token_module_is_needed() {
    assert_eq!(formatted(PAIRS, "a :b # one\r\n\r\n\r\nc:d"), "a: b # one\r\n\r\nc: d\r\n");
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let folder = Folder::new();
    let grammar = folder.file("pairs.gram", PAIRS);
    let scanned = folder.file("scanned.txt", "a: b /* c */");
    let good = folder.file("good.txt", "c :d");
    let output = run(&["format", &grammar, &scanned, &good]).saying(1, "only a Rust function");
    assert_eq!(output, "c: d\n");
}

#[test]
fn comments_are_found_however_they_are_skipped() {
    for skips in [
        r##"skip r"(\s|#.*)+";"##,
        r##"skip r"\s+"; skip r"#.*\n";"##,
        r##"contextual; skip r"\s*#.*|\s+";"##,
    ] {
        let grammar =
            format!(r#"{skips} pub s = "(" %indent {{ %line "a" ++ (%line) %line }} ")";"#);
        let output = formatted(&grammar, "( # 1\n# 2\n     # 3\na a\n\n#4\n)");
        assert_eq!(output, "( # 1\n  # 2\n  # 3\n  a\n  a\n\n  #4\n)", "{skips}");
    }
}

#[test]
fn a_comment_that_must_start_its_line_stays_where_it_was() {
    let grammar =
        r##"skip r"[ \n]"; skip r"\n#.*"; pub s = "(" %indent { %line "a" %line "a" } ")";"##;
    assert_eq!(formatted(grammar, "(a\n#1\n  a)"), "(\n  a\n#1\n  a )");
}

#[test]
fn the_most_probable_tree_gives_the_layout() {
    let grammar = r#"ambiguous; pub s = #[weight(0.1)] "a" %line "b" | #[weight(0.9)] x; x = "a" ~ "," | "a" %blank "b";"#;
    assert_eq!(formatted(grammar, "a b"), "a\n\nb");
}

#[test]
fn free_daughters_keep_their_order_and_their_marks() {
    let rules = r#"layout ~ "!"; token n: u8 = "[0-9]"; x = "x" ~ "." %line;
        pub s = "<" ~ (#[free] a:n b:("-" ~ ^n)? x "!") %line ">" <=> S(a, b);"#;
    for features in ["", "feature f: A | B; pub t = u[f: A]; u[f: A] = \"u\";"] {
        let grammar = format!("{rules} {features}");
        assert_eq!(formatted(&grammar, "< x . - 2 ! 1 >"), "<x.\n-2! 1\n>", "{features}");
        assert_eq!(formatted(&grammar, "< 1 ! x . >"), "<1! x.\n>", "{features}");
    }
}
