//! The emitted scanner, against the tables and the patterns that it stands for.

use fastrand::Rng;

ambigram::grammar! {
    mod mixed;

    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token name: &str = r"[\p{XID_Start}_]\p{XID_Continue}*";
    token number: &str = r"[0-9]+(\.[0-9]+)?(e-?[0-9]+)?";
    token string: &str = r#""([^"\\]|\\.)*""#;
    token tangle: &str = r"#(a(ba)*b?|b(ab)*a?)!";

    pub tokens = token*;
    token: (&str, &str) = t:name <=> ("name", t) | t:number <=> ("number", t) | t:string <=> ("string", t)
        | t:tangle <=> ("tangle", t)
        | "if" <=> ("if", "if") | "é" <=> ("é", "é") | "." <=> (".", ".") | "..." <=> ("...", "...")
        | "/" <=> ("/", "/") | "*" <=> ("*", "*") | "-e" <=> ("-e", "-e") | "-" <=> ("-", "-") | "→" <=> ("→", "→");
}

/// The longest match by trying every pattern, where a literal wins a tie.
fn by_regex<'t>(
    patterns: &[(&'static str, regex::Regex)],
    mut text: &'t str,
) -> Option<Vec<(&'static str, &'t str)>> {
    let mut tokens = Vec::new();
    while !text.is_empty() {
        let is_whole = |literal: &&str| {
            text.strip_prefix(*literal).is_some_and(|rest| {
                !(literal.ends_with(char::is_alphanumeric)
                    && rest.starts_with(char::is_alphanumeric))
            })
        };
        let literals = ["if", "é", ".", "...", "/", "*", "-e", "-", "→"]
            .into_iter()
            .filter(is_whole)
            .map(|literal| (literal, literal.len()));
        let matches =
            patterns.iter().filter_map(|(name, pattern)| Some((*name, pattern.find(text)?.end())));
        let (name, length) = matches.chain(literals).max_by_key(|found| found.1)?;
        tokens.extend((name != "skip").then_some((name, &text[..length])));
        text = &text[length..];
    }
    Some(tokens)
}

#[test]
fn random_text_is_cut_as_the_patterns_say() {
    let patterns = [
        ("skip", r"\s+"),
        ("skip", r"/\*([^*]|\*+[^*/])*\*+/"),
        ("name", r"[\p{XID_Start}_]\p{XID_Continue}*"),
        ("number", r"[0-9]+(\.[0-9]+)?(e-?[0-9]+)?"),
        ("string", r#""([^"\\]|\\.)*""#),
        ("tangle", r"#(a(ba)*b?|b(ab)*a?)!"),
    ];
    let patterns = patterns
        .map(|(name, pattern)| (name, regex::Regex::new(&format!("^(?:{pattern})")).unwrap()));
    let pieces = [
        "if",
        "i",
        "e",
        "é",
        "_",
        "1",
        "123456789",
        ".",
        "..",
        "-",
        "/",
        "*",
        "/*",
        "*/",
        " ",
        "\u{2003}",
        "\n        ",
        "→",
        "\"",
        "\"ü\\\"𝄞 long enough\"",
        "#abab!",
        "#ba!",
        "longer_name",
    ];
    let (mut rng, mut accepted) = (Rng::with_seed(5), 0);
    for _ in 0..10_000 {
        let text: String = (0..rng.u32(..10)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let tokens = by_regex(&patterns, &text);
        accepted += usize::from(tokens.is_some());
        assert_eq!(mixed::tokens::parse(&text).ok(), tokens, "{text:?}");
    }
    assert!(accepted > 5000);
}

#[test]
fn tokens_that_never_close_do_not_make_lexing_quadratic() {
    let text = "/* ".repeat(200_000);
    assert_eq!(mixed::tokens::parse(&text).unwrap().len(), 400_000);
}

ambigram::grammar! {
    mod words;
    pub s = "go" "north"+ "2"?;
}

#[test]
fn a_literal_does_not_match_the_front_of_a_word_that_no_pattern_has() {
    assert_eq!(words::s::parse("go north north 2"), Ok(()));
    for (text, word) in [("gonorth", "gonorth"), ("go north2", "north2"), ("go northé", "northé")]
    {
        assert_eq!(words::s::parse(text).unwrap_err().found(), Some(word));
    }
}

ambigram::grammar! {
    mod properties;

    token letter = r"w\p{Word_Break=ALetter}";
    token old = r"a\p{Age=3.0}";
    token extend = r"g\p{Grapheme_Cluster_Break=Extend}";
    token upper = r"s\p{Sentence_Break=Upper}";

    pub token = letter | old | extend | upper;
}

#[test]
fn every_unicode_property_of_the_regex_crate_is_known() {
    let pattern = r"^(w\p{wb=ALetter}|a\p{Age=3.0}|g\p{gcb=Extend}|s\p{sb=Upper})$";
    let pattern = regex::Regex::new(pattern).unwrap();
    for character in ('!'..=char::MAX).step_by(97).filter(|it| !it.is_whitespace()) {
        for text in ['w', 'a', 'g', 's'].map(|tag| format!("{tag}{character}")) {
            assert_eq!(properties::token::parse(&text).is_ok(), pattern.is_match(&text), "{text}");
        }
    }
    assert!(properties::token::parse("a€").is_ok());
    assert!(properties::token::parse("a₹").is_err());
}
