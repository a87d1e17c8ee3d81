//! `ambigram parse --file`.

use crate::command::{Folder, feed};
use serde_json::{Value, json};

const SUMS: &str = r#"ambiguous; skip r"\s+"; token n: String = "[a-zé]+";
    pub sum = #[weight(0.5)] a:sum "+" b:sum <=> Add(a, b) | #[weight(0.5)] x:n <=> Name(x);"#;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.file("sums.gram", SUMS);
    folder.file("two", "a\n+\r\n\nb\n");
    folder.file("three", "a +\nb +\nc");
    folder.file("bad", "a +\n\n  + b\n");
    folder
}

#[test]
fn a_file_is_one_input_under_every_flag() {
    let folder = folder();
    let flags =
        "--quiet --trees --count --best --top=2 --probability --repair --fragments --svg --dot";
    for flag in flags.split(' ') {
        let parse =
            |input: &[&str]| folder.run(&[&["parse", flag, "sums.gram"], input].concat()).clean();
        let expected = parse(&["a\n+\r\n\nb\n"]) + &parse(&["a +\nb +\nc"]);
        assert_eq!(parse(&["--file", "two", "three"]), expected, "{flag}");
    }
}

#[test]
fn errors_name_the_file_and_do_not_stop_the_others() {
    let folder = folder();
    let outcome = folder.run(&["parse", "sums.gram", "--file", "bad", "absent", "two"]);
    assert!(outcome.messages.contains("cannot read `absent`"), "{}", outcome.messages);
    assert_eq!(outcome.saying(1, "bad:3:3"), "Add(Name(\"a\"), Name(\"b\"))\n");
    let counts = folder.run(&["parse", "sums.gram", "--file", "three", ".", "bad", "--count"]);
    assert_eq!(counts.saying(1, "cannot read `.`"), "2\nerror\n0\n");
}

#[test]
fn json_names_the_file() {
    let outcome = folder().run(&["parse", "--json", "sums.gram", "--file", "two", "--file", "bad"]);
    let objects: Vec<Value> = outcome.output.lines().map(|line| line.parse().unwrap()).collect();
    let meanings = [r#"Add(Name("a"), Name("b"))"#];
    assert_eq!(objects[0], json!({"file": "two", "count": "1", "meanings": meanings, "ok": true}));
    let error = &objects[1]["errors"][0];
    assert_eq!((&error["file"], &error["line"], outcome.status), (&json!("bad"), &json!(3), 1));
}

#[test]
fn all_of_standard_input_is_read_in_any_encoding() {
    let folder = Folder::new();
    let arguments = ["parse", &folder.file("sums.gram", SUMS), "--file", "-"];
    for bytes in [&b"\xEF\xBB\xBF\n\xC3\xA9"[..], b"\n\xE9\n", b"\xFF\xFE\n\0\xE9\0", b"\0\n\0\xE9"]
    {
        assert_eq!(feed(&arguments, bytes).clean(), "Name(\"é\")\n");
    }
}

#[test]
fn a_file_may_be_a_lattice() {
    let folder = folder();
    folder.file("heard", "0 1 a\r\n\r\n0 1 b\r\n");
    let outcome = folder.run(&["parse", "sums.gram", "--lattice", "--count", "--file", "heard"]);
    assert_eq!(outcome.clean(), "2\n");
}

#[test]
fn files_and_an_input_exclude_each_other() {
    folder().run(&["parse", "sums.gram", "a", "--file", "two"]).saying(2, "cannot be used with");
}
