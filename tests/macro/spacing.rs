//! Spaces are printed where they are asked for, and wherever tokens would otherwise join.

use ambigram::GenerateErrorKind;
use fastrand::Rng;

#[derive(Clone, Debug, PartialEq)]
pub enum Bit {
    Minus,
    MinusMinus,
    Dot,
    Dots,
    Slash,
    Or,
    Word(String),
    Number(u32),
    Decimal(String),
}

ambigram::grammar! {
    mod tight;
    use super::Bit;

    skip r"\s+";
    skip r"//[^\n]*";
    token word: String = r"\p{Greek}+";
    token number: u32 = "[0-9]+";
    token decimal: String = r"[0-9]+\.[0-9]+";

    pub bits = (~ bit)*;
    bit = "-" <=> Bit::Minus | "--" <=> Bit::MinusMinus | "." <=> Bit::Dot | "..." <=> Bit::Dots
        | "/" <=> Bit::Slash | "or" <=> Bit::Or
        | w:word <=> Bit::Word(w) | n:number <=> Bit::Number(n) | d:decimal <=> Bit::Decimal(d);
}

#[test]
fn a_space_is_printed_exactly_where_tokens_would_join() {
    let all = [
        Bit::Minus,
        Bit::MinusMinus,
        Bit::Dot,
        Bit::Dots,
        Bit::Slash,
        Bit::Or,
        Bit::Word("λ".into()),
        Bit::Number(1),
        Bit::Decimal("2.5".into()),
    ];
    let mut rng = Rng::with_seed(4);
    for _ in 0..5000 {
        let bits: Vec<_> = (0..rng.u32(..8)).map(|_| all[rng.usize(..all.len())].clone()).collect();
        let text = tight::bits::generate(&bits).unwrap();
        assert_eq!(tight::bits::parse(&text).as_ref(), Ok(&bits), "{text}");
        for (at, _) in text.match_indices(' ') {
            let closer = format!("{}{}", &text[..at], &text[at + 1..]);
            assert_ne!(tight::bits::parse(&closer).as_ref(), Ok(&bits), "{text} could be {closer}");
        }
    }
}

ambigram::grammar! {
    mod boxed;
    token number: u32 = "[0-9]+";
    pub s = "[" ~ number ~ "]";
    pub lists = "a" a:number ++ "," "!" <=> (a, []) | "a" b:number ++ (~ "," ~) "?" <=> ([], b);
    lists: (Vec<u32>, Vec<u32>) = "none" <=> ([], []);
}

#[test]
fn glue_has_no_effect_on_parsing() {
    for text in ["[7]", "[ 7]", "[7 ]", "[ 7 ]"] {
        assert_eq!(boxed::s::parse(text), Ok(7));
    }
    assert_eq!(boxed::s::generate(&7).unwrap(), "[7]");
    for text in ["a 1 , 2 !", "a 1,2 ?", "none"] {
        assert_eq!(boxed::lists::generate(&boxed::lists::parse(text).unwrap()).unwrap(), text);
    }
}

ambigram::grammar! {
    mod unskipped;
    skip "";
    token field: String = r"[^,\n]+";
    pub rows = (field ++ "," "\n")*;
    pub pair = a:field b:field <=> (a, b);
}

#[test]
fn no_space_is_printed_where_none_is_skipped() {
    let rows = unskipped::rows::parse(" a,b \nc\n").unwrap();
    assert_eq!(rows, [vec![" a", "b "], vec!["c"]]);
    assert_eq!(unskipped::rows::generate(&rows).unwrap(), " a,b \nc\n");
    let error = unskipped::pair::generate(&("a".into(), "b".into())).unwrap_err();
    assert_eq!((error.kind(), error.part()), (&GenerateErrorKind::Inseparable, Some("a")));
}

ambigram::grammar! {
    mod lines;
    token word: String = "[a-z]+";
    pub lines = (word+ ~ "\n" ~)*;
}

#[test]
fn a_token_of_white_space_is_not_skipped_by_default() {
    let lines = lines::lines::parse("a  b \r\n  c\n").unwrap();
    assert_eq!(lines, [vec!["a", "b"], vec!["c"]]);
    assert_eq!(lines::lines::generate(&lines).unwrap(), "a b\nc\n");
}

ambigram::grammar! {
    mod unclosed;
    token n: u8 = "[0-9]";
    token tag: String = "<[^>]*>";
    pub list = ("<" n)*;
    pub tagged = tag;
    pub rows = n ** "\n";
}

#[test]
fn a_token_that_could_start_an_endless_one_is_checked_in_linear_time() {
    let text = unclosed::list::generate(&vec![1; 100_000]).unwrap();
    assert!(text == ["< 1"; 100_000].join(" "));
}

#[test]
fn no_space_is_printed_beside_a_token_of_white_space() {
    assert_eq!(unclosed::rows::generate(&vec![1, 2]).unwrap(), "1\n2");
}
