//! A common slip gives one message, whose advice works.

use ambigram_compiler::{Compilation, Settings};
use std::path::Path;

/// Each message as the text that it points at, what it says, and its help.
fn messages(source: &str) -> Vec<[String; 3]> {
    let (path, settings) = (Path::new("test.gram"), Settings::default());
    let context = Compilation::of_file(path, source.into(), Path::new("."), &settings).context;
    let show = |one: &&ambigram_compiler::diagnostic::Diagnostic| {
        let place = &source[one.loc.start as usize..one.loc.end as usize];
        [place.into(), one.message.clone(), one.help.clone().unwrap_or_default()]
    };
    context.diagnostics.sorted().iter().map(show).collect()
}

const FEATURES: &str = r#"pub other = word[k: A]; word[k: A] = "word";"#;

/// The only message for a grammar, which must be the same with features.
#[track_caller]
fn only_message(source: &str) -> [String; 3] {
    let found = messages(source);
    assert_eq!(found.len(), 1, "{source}\n{found:?}");
    assert_eq!(messages(&format!("{source} {FEATURES}")), found, "{source}");
    found[0].clone()
}

#[test]
fn a_missing_semicolon_is_found_between_any_two_items() {
    let items = [
        "mod g",
        "use crate::{Expr, Other as Another}",
        r#"token n: u32 = "[0-9]+""#,
        r#"#[example("a")] token name: String = "[a-z]+" with crate::names"#,
        r#"skip " ""#,
        r#"left "+""#,
        r#"pub e: Expr = a:e "+" b:e <=> Expr::Add(a, b) | atom"#,
        r#"atom = x:n <=> Expr::Number(x) | x:name <=> Expr::Name(x)"#,
    ];
    let count = items.len();
    assert_eq!(messages(&format!("{};", items.join(";\n"))), Vec::<[String; 3]>::new());
    for (first, second) in (0..count).flat_map(|first| (0..count).map(move |it| (first, it))) {
        // These can continue a level, or a rule that has no pattern at its end.
        let is_row = matches!(second, 0 | 4 | 5) && matches!(first, 5 | 6);
        if first == second || is_row {
            continue;
        }
        let others = (0..count).filter(|&other| other != first && other != second);
        let others: String = others.map(|other| format!("{};\n", items[other])).collect();
        let [place, message, _] =
            only_message(&format!("{}\n{};{others}", items[first], items[second]));
        assert_eq!(message, "expected `;` after this");
        assert!(items[first].ends_with(&place), "{place} in {}", items[first]);
    }
}

#[test]
fn each_of_several_missing_semicolons_is_reported() {
    let found = messages(r#"pub s = a b  a = "a"  b = "b"  token _c = "c";"#);
    let places: Vec<_> = found.iter().map(|[place, ..]| place).collect();
    assert_eq!(places, ["b", "\"a\"", "\"b\""]);
}

#[test]
fn a_level_that_is_read_as_daughters_hints_at_the_semicolon() {
    let [place, _, help] = only_message(r#"pub s = "a" left "+";"#);
    assert_eq!(place, "left");
    assert!(help.contains("`;`"), "{help}");
}

#[test]
fn angle_brackets_round_a_daughter_get_its_spelling_here() {
    for (row, place, help) in [
        ("<a:t> <=> S(a)", "<a:t>", "write `a:t`"),
        ("t <a:t*> <=> S(a)", "<a:t*>", "write `a:t*`"),
        ("<mut a:t> <=> S(a)", "<mut a:t>", "write `a:t`"),
        (r#""(" <t> ")""#, "<t>", "write `^t` to give the rule its meaning"),
    ] {
        let found = only_message(&format!(r#"pub s = {row}; t = "t" <=> T;"#));
        assert_eq!(found, [place, "a daughter is not written in angle brackets", help]);
    }
}

#[test]
fn a_pointer_in_a_pattern_is_to_be_left_out() {
    let source = r#"pub e: E = "-" a:e <=> E::Neg(std::rc::Rc::new(a)) | "1" <=> E::One;"#;
    let [place, _, help] = only_message(source);
    assert_eq!(place, "Rc::new");
    assert!(help.starts_with("leave out `Rc::new`"), "{help}");
}

#[test]
fn a_public_category_that_drops_its_meanings_is_warned_of() {
    let tokens = r#"token key: String = "[a-z]+"; token n: u32 = "[0-9]+";"#;
    for rules in [r#"pub pair = key "=" n;"#, r#"pub file = pair*; pair = key "=" n;"#] {
        let [place, message, _] = only_message(&format!("{tokens} {rules}"));
        assert_eq!(place, r#"key "=" n"#);
        assert!(message.starts_with("`pair` means `()`"), "{message}");
    }
    for mended in [r#"pair = (key "=" n)"#, r#"pair = ^key "=" n"#, r#"pair: () = key "=" n"#] {
        for features in ["", FEATURES] {
            let found = messages(&format!("{tokens} pub {mended}; {features}"));
            assert!(
                found.iter().all(|[_, message, _]| !message.contains("means `()`")),
                "{found:?}"
            );
        }
    }
}
