//! Advice for common mistakes, and the refusals of `ambigram-lite`.

use ambigram_front::check::{Overrides, check};
use ambigram_front::read::{Conditions, Reader};
use ambigram_model::context::{Context, Package};
use std::path::Path;

/// The only error or warning that `ambigram-lite` has for a grammar.
fn only_message(text: &str) -> String {
    only_message_of(Package::Lite, text)
}

fn only_message_of(package: Package, text: &str) -> String {
    let mut context = Context { package, ..Context::default() };
    let mut conditions = Conditions::default();
    let reader = Reader::new(Path::new("."), &mut conditions, &mut context);
    let items = reader.file(Path::new("test.gram"), text.into());
    check(items, Overrides::default(), &mut context);
    let all = context.diagnostics.sorted();
    assert_eq!(all.len(), 1, "{text}: {all:?}");
    all[0].to_text(&context.sources)
}

#[test]
fn a_grammar_that_needs_more_than_lite_gets_one_error_at_its_place() {
    for (text, place) in [
        (r#"ambiguous; unspaced; pub s = #[free] "a" "b";"#, "ambiguous"),
        (r#"pub s = n[num: Sg] n[num: Pl]; n = "a";"#, "n[num: Sg]"),
        (r#"pub s = two<n[num: Sg]>; two<x> = x x; n = "a";"#, "n[num: Sg]"),
        (r#"pub s = #[free] "a" "b";"#, r#""a""#),
        (r#"token c[num: cardinal("en")]: u8 = "1"; pub s = c;"#, "c[num"),
        (r#"pub s: Tree = ^t; t: Term = "a" <=> A;"#, "Tree"),
        (r#"pub s = "a" <=> A | "b" | "c";"#, r#""b""#),
    ] {
        let message = only_message(text);
        let column = text.find(place).unwrap() + 1;
        assert!(message.starts_with(&format!("test.gram:1:{column}: ")), "{message}");
        assert!(message.contains("the package `ambigram`"), "{message}");
    }
}

#[cfg(all(feature = "general", not(feature = "plurals")))]
#[test]
fn a_locale_needs_the_cargo_feature() {
    let text = r#"token c[num: cardinal("en")]: u8 = "1"; pub s = c[num: One];"#;
    let message = only_message_of(Package::Full, text);
    assert!(message.contains("cargo add ambigram --features plurals"), "{message}");
}

#[test]
fn an_unknown_name_is_not_blamed_on_lite() {
    let message = only_message(r#"pub s = x:nothing <=> A(x);"#);
    assert!(!message.contains("ambigram"), "{message}");
}

#[test]
fn an_attribute_after_a_variable_is_moved() {
    let message = only_message(r#"pub e = "-" a:#[above(sum)] e;"#);
    assert!(message.ends_with("write `#[above(sum)] a:…`"), "{message}");
}

#[test]
fn a_group_after_a_bang_is_taken_apart() {
    let message = only_message(r#"pub e = !("x" | word) e;"#);
    assert!(message.ends_with(r#"as in `!"x" !word`"#), "{message}");
}
