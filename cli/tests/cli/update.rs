//! `update`.

use crate::command::{Folder, feed, run};

const PORTS: &str =
    r##"skip r"\s+"; skip "#.*"; token port: u16 = "[0-9]+"; pub ports = port ++ ",";"##;

#[test]
fn the_text_keeps_its_comments_and_gets_no_line_end() {
    let folder = Folder::new();
    let grammar = folder.file("ports.gram", PORTS);
    let file = folder.file("ports.txt", "\u{FEFF}022,80 # web");
    assert_eq!(run(&["update", &grammar, &file, "[22, 81]"]).clean(), "\u{FEFF}022,81 # web");
    let json = feed(&["update", "--json", &grammar, "-", "[1, 2, 3]"], "1,2").clean();
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json["text"], "1,2,3");
}

#[test]
fn an_error_says_whether_the_text_or_the_meaning_is_at_fault() {
    let folder = Folder::new();
    let grammar = folder.file("ports.gram", PORTS);
    feed(&["update", &grammar, "-", "[1]"], "1,,").saying(1, "<stdin>:1:3");
    feed(&["update", &grammar, "-", "[1"], "1").saying(1, "<meaning>");
    feed(&["update", &grammar, "-", "[Ann]"], "1").saying(1, "cannot say");
    run(&["update", &grammar, "missing.txt", "[1]"]).saying(1, "cannot read");
}
