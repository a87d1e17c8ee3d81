//! Parsing the user's own tokens, and parsing a prefix.

use ambigram::ParseErrorKind;
use std::ops::Range;

#[derive(Debug, PartialEq)]
pub enum Token {
    Word(Box<str>),
    Pair(u8, char),
    Indent,
    Dedent,
    Other,
}

#[derive(Debug, PartialEq)]
pub enum Line {
    Pair((u8, char)),
    Block(Box<str>, Vec<Line>, Range<usize>),
    Bad(Range<usize>),
}

ambigram::grammar! {
    mod outline;
    use super::{Line, Token};

    token word: Box<str>;
    token pair: (u8, char);
    token indent;

    extern Token {
        word = Token::Word(text),
        pair = Token::Pair(number, letter),
        indent = Token::Indent,
        "dedent" = Token::Dedent,
    };

    pub lines = line*;
    line: Line
        = pair:pair <=> Line::Pair(pair)
        | title:word indent body:line+ "dedent" at:@span <=> Line::Block(title, body, at)
        | error at:@span <=> Line::Bad(at);
}

fn block() -> Vec<(usize, Token, usize)> {
    let (title, pair) = (Token::Word("a".into()), Token::Pair(1, 'x'));
    vec![(0, title, 1), (4, Token::Indent, 4), (4, pair, 6), (9, Token::Dedent, 9)]
}

#[test]
fn tokens_come_in_any_of_four_forms_and_empty_ones_stretch_no_span() {
    let expected = Ok(vec![Line::Block("a".into(), vec![Line::Pair((1, 'x'))], 0..6)]);
    let (parse, block) = (outline::lines::parse_tokens, || block().into_iter());
    assert_eq!(parse("", block()), expected);
    assert_eq!(outline::lines::parse_tokens("", block().map(Ok::<_, ()>)), expected);
    let ranges = || block().map(|(start, token, end)| (token, start..end));
    assert_eq!(outline::lines::parse_tokens("", ranges()), expected);
    let results = ranges().map(|(token, span)| (Ok::<_, ()>(token), span));
    assert_eq!(outline::lines::parse_tokens("", results), expected);
}

#[test]
fn an_error_names_the_tokens_with_or_without_the_text() {
    let error = outline::lines::parse_tokens("a\n  1x", block().into_iter().take(3)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "2:5: expected `dedent`, pair or word, found the end of the input"
    );
    let error = outline::lines::parse_tokens("", block().into_iter().skip(1)).unwrap_err();
    assert_eq!((error.span(), error.found()), (4..4, Some("indent")));
    let error = outline::lines::parse_tokens("?", [(Token::Other, 0..1)]).unwrap_err();
    assert_eq!((error.kind(), error.found()), (&ParseErrorKind::UnknownToken, Some("?")));
}

#[test]
fn recovery_keeps_each_error_of_the_lexer() {
    let tokens = [Err(7), Ok(Token::Pair(1, 'x')), Ok(Token::Pair(2, 'y')), Err(8)];
    let recovered =
        outline::lines::recover_tokens("", tokens.into_iter().zip((0..).map(|at| at..at + 1)));
    let causes: Vec<_> = recovered.errors.iter().map(|error| error.downcast_ref::<i32>()).collect();
    assert_eq!(causes, [Some(&7), Some(&8)]);
    let lines = [Line::Bad(0..1), Line::Pair((1, 'x')), Line::Pair((2, 'y')), Line::Bad(3..4)];
    assert_eq!(recovered.meaning.unwrap(), lines);
}

ambigram::grammar! {
    mod sums;
    token number: u32 = "[0-9]+";
    right "^";
    left "+";

    pub expr: u32
        = a:expr "+" b:expr => { a.wrapping_add(b) }
        | a:expr "^" b:expr => { a ^ b }
        | "(" ^expr ")"
        | number;
    pub numbers = number*;
}

#[test]
fn a_prefix_is_the_longest_that_is_a_sentence() {
    assert_eq!(sums::expr::parse_prefix("1 + 2 + (3 } …"), Ok((3, " + (3 } …")));
    assert_eq!(sums::numbers::parse_prefix(" +"), Ok((vec![], " +")));
    assert_eq!(
        sums::expr::parse_prefix("(1 +").unwrap_err(),
        sums::expr::parse("(1 +").unwrap_err()
    );

    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..2000 {
        let text: String = (0..random.usize(..12))
            .map(|_| random.choice(["1 ", "2 ", "+", "^", "(", ")"]).unwrap())
            .collect();
        let mut ends = (0..=text.len()).rev().filter(|&end| !text[..end].ends_with(' '));
        let slow = ends.find_map(|end| Some((sums::expr::parse(&text[..end]).ok()?, &text[end..])));
        assert_eq!(sums::expr::parse_prefix(&text).ok(), slow, "{text}");
    }
}

#[test]
fn a_prefix_of_a_long_right_recursion_is_found() {
    let text = format!("1 + ({}", "1 ^ ".repeat(100_000));
    assert_eq!(sums::expr::parse_prefix(&text), Ok((1, &text[1..])));
}
