//! `ambigram` and `ambigram-lite` in one crate.

use ambigram_compiler::{Compilation, Package};

#[derive(Debug, PartialEq, ambigram_lite::Meaning)]
pub struct Pair(u8, u8);

ambigram_lite::grammar! {
    mod lite;
    token n: u8 = "[0-9]+";
    pub pair = a:n "," b:n <=> Pair(a, b);
}

ambigram::grammar! {
    mod full;
    token n: u8 = "[0-9]+";
    pub pair = a:n "," b:n <=> Pair(a, b);
}

#[test]
fn the_two_packages_share_their_types() {
    use ambigram::Meaning;
    let term: ambigram::Term = lite::pair::parse("1, 2").unwrap();
    assert_eq!(Pair::from_term(term.view()).unwrap(), Pair(1, 2));
    assert_eq!(full::pair::generate(&term), lite::pair::generate(&term));
    assert_eq!(full::pair::parse("1,"), lite::pair::parse("1,"));
    assert_eq!(full::pair::complete("1 ").unwrap().is_sentence(), lite::pair::parse("1").is_ok());
}

fn messages(text: &str, package: Package) -> Vec<String> {
    let base = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let compilation = Compilation::of_tokens(text.parse().unwrap(), package, base, Vec::new());
    let context = compilation.expect("the grammar has no `cfg`").context;
    context.diagnostics.sorted().iter().map(|own| own.to_text(&context.sources)).collect()
}

#[test]
fn a_grammar_that_needs_more_gets_one_error_that_names_the_package() {
    for text in [
        r#"ambiguous; pub s = s s | "a";"#,
        r#"ambiguous chart; pub s = "a";"#,
        r#"pub s = np[num: n] vp[num: n]; np[num: Sg] = "it"; vp[num: Sg] = "runs";"#,
        r#"feature num: Sg | Pl; pub s = "a";"#,
        r#"gap np[]; pub q = "who" s/np; s = np "runs"; np = "it";"#,
        r#"pub s = "it" "rains" says Rain(e), Now(e);"#,
        r#"pub s = #[free] "a" "b";"#,
        r#"pub s = list<(#[free] "a" "b")>; list<x> = x+;"#,
        r#"order "a" < "b"; pub s = #[free] "a" "b" "c";"#,
        r#"unspaced; pub s = "a" "b";"#,
        r#"include "tests/macro/toy.cfg";"#,
        r#"include "tests/macro/pronouns.gram"; include "tests/macro/pronouns.weights";"#,
    ] {
        let messages = messages(text, Package::Lite);
        let [only] = &messages[..] else { panic!("{text}: {messages:?}") };
        assert!(only.contains("needs the package `ambigram`"), "{text}: {only}");
    }
}

#[test]
fn a_mistake_in_a_deterministic_grammar_gets_the_same_message() {
    for text in [
        r#"pub e = e "+" e | "1";"#,
        r#"pub s = expr; exprs = "a";"#,
        r#"pub s = s | "a";"#,
        r#"token a = "[a-z]+"; token b = "[a-c]+"; pub s = a | b;"#,
        r#"token n: u8 = "[0-9]+" pub s = n;"#,
        r#"pub s = x:missing <=> S(x);"#,
    ] {
        let wanted = messages(text, Package::Full);
        assert!(!wanted.is_empty(), "{text}");
        assert_eq!(messages(text, Package::Lite), wanted);
    }
}
