//! `ambigram expand`.

use crate::command::{Folder, command, run};

#[test]
fn the_module_has_its_own_name_or_the_files() {
    let rust = run(&["expand", "-q", "../../../../examples/calc.rs"]).clean();
    assert!(rust.contains("mod calc {") && rust.contains("pub fn parse"), "{rust}");
    let rust = run(&["expand", "-q", "park.cfg"]).clean();
    assert!(rust.contains("pub mod park {") && !rust.contains("include_bytes"), "{rust}");
}

#[test]
fn the_code_is_printed_without_rustfmt_too() {
    let outcome = command(&["expand", "park.cfg"]).env("RUSTFMT", "./none").output().unwrap();
    assert!(outcome.status.success());
    assert!(String::from_utf8(outcome.stdout).unwrap().contains("pub mod park {"));
    assert!(String::from_utf8(outcome.stderr).unwrap().contains("`rustfmt` did not run"));
}

#[test]
fn a_grammar_with_errors_gives_no_code() {
    let folder = Folder::new();
    assert_eq!(
        run(&["expand", &folder.file("g.gram", "pub s = t;")]).saying(2, "unknown category"),
        ""
    );
}
