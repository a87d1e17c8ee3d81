//! The user's own tokens in ambiguous grammars.

use ambigram::{Count, Options, ParseError, ParseErrorKind};
use std::ops::Range;

#[derive(Clone, Debug)]
pub enum Token<'a> {
    Number(u32),
    Name(&'a str),
    Sign(char),
}

/// Words are set apart by one space each.
fn lex(text: &str) -> impl Iterator<Item = (Token<'_>, Range<usize>)> {
    let mut next = 0;
    text.split_terminator(' ').map(move |word| {
        let span = next..next + word.len();
        next = span.end + 1;
        let token = match word.parse() {
            Ok(number) => Token::Number(number),
            Err(_) if word.starts_with(char::is_alphabetic) => Token::Name(word),
            Err(_) => Token::Sign(word.parse().unwrap()),
        };
        (token, span)
    })
}

fn random_text(random: &mut fastrand::Rng) -> String {
    let mut words = vec!["e"];
    for _ in 0..random.usize(..5) {
        let at = words.iter().rposition(|&word| word == "e" && random.bool());
        let Some(at) = at else { continue };
        let rules = [["e", "+", "e"], ["e", "-", "e"], ["(", "e", ")"]];
        words.splice(at..=at, random.choice(rules).unwrap());
    }
    for word in &mut words {
        if random.u8(..20) == 0 {
            *word = random.choice(["+", "(", ")", "?", "1"]).unwrap();
        } else if *word == "e" {
            *word = random.choice(["0", "1", "7", "20", "x", "yz"]).unwrap();
        }
    }
    words.join(" ")
}

fn trees(forest: Result<ambigram::Forest<'_, '_>, ParseError>) -> Result<Vec<String>, ParseError> {
    let show = |tree: ambigram::Tree<'_>| {
        let spans: Vec<_> = tree.nodes().map(|node| node.span()).collect();
        format!("{tree} {spans:?}")
    };
    Ok(forest?.trees().map(show).collect())
}

/// Checks each function on tokens against its twin on text, for a grammar with these items.
macro_rules! agrees_with_text {
    ($test:ident: $($items:tt)*) => {
        ambigram::grammar! {
            mod $test;
            token number: u32 = "[0-9]+";
            token name: &'input str = "[a-z]+";
            extern crate::ambiguous_streams::Token<'input> {
                number = crate::ambiguous_streams::Token::Number(value),
                name = crate::ambiguous_streams::Token::Name(text),
                "+" = crate::ambiguous_streams::Token::Sign('+'),
                "-" = crate::ambiguous_streams::Token::Sign('-'),
                "(" = crate::ambiguous_streams::Token::Sign('('),
                ")" = crate::ambiguous_streams::Token::Sign(')'),
            };
            $($items)*
        }

        #[test]
        fn $test() {
            use $test::e;
            let mut random = fastrand::Rng::with_seed(14);
            let mut ambiguous = 0;
            for _ in 0..500 {
                let text = &random_text(&mut random);
                assert_eq!(e::parse_tokens(text, lex(text)), e::parse(text), "{text}");
                let all: Vec<_> = e::parse_all(text).collect();
                assert_eq!(e::parse_tokens_all(text, lex(text)).collect::<Vec<_>>(), all, "{text}");
                assert_eq!(trees(e::tokens_forest(text, lex(text))), trees(e::forest(text)));
                assert_eq!(e::parse_tokens_best(text, lex(text)), e::parse_best(text), "{text}");
                assert!(e::parse_tokens_ranked(text, lex(text)).eq(e::parse_ranked(text)), "{text}");
                // No meaning depends on the text.
                assert_eq!(e::parse_tokens("", lex(text)).ok(), e::parse(text).ok(), "{text}");
                ambiguous += usize::from(all.len() > 1);
            }
            assert!(ambiguous > 20, "{ambiguous}");
        }
    };
}

agrees_with_text! { glr_reads_tokens_as_it_reads_text:
    ambiguous glr;
    pub e: u32
        = #[weight(0.5)] a:e "+" b:e => { a + b }
        | a:e "-" b:e =>? { a.checked_sub(b).ok_or("below zero") }
        | "(" e:e ")" at:@span => { e + at.len() as u32 }
        | n:name => { n.len() as u32 }
        | number;
}

agrees_with_text! { the_chart_reads_tokens_as_it_reads_text_without_types:
    ambiguous chart;
    pub e
        = #[weight(0.5)] a:e "+" b:e <=> Add(a, b)
        | a:e "-" b:e <=> Sub(a, b)
        | "(" ^e ")"
        | n:name <=> Name(n)
        | n:number <=> Number(n);
}

ambigram::grammar! {
    mod blocks;
    use super::Token;
    use std::ops::Range;
    ambiguous;

    token number: u32;
    token indent;
    extern Token<'input> {
        number = Token::Number(value),
        indent = Token::Sign('>'),
        "dedent" = Token::Sign('<'),
    };

    pub either: u32 = ^number number | number ^number;
    pub block: Range<usize> = indent either "dedent" at:@span => { at };
    pub refused: u32 = indent number "dedent" =>? { Err::<u32, _>("no") };
    pub total: u32 = a:total b:total => { a + b } | number;
    pub pair: (u32, u32) = #[free] indent a:number "dedent" b:number => { (a, b) };
}

fn numbers(values: &[u32]) -> impl Iterator<Item = (Token<'static>, Range<usize>)> {
    values.iter().map(|&value| (Token::Number(value), 0..1))
}

#[test]
fn tokens_with_one_text_may_differ_in_meaning() {
    assert_eq!(blocks::either::parse_tokens("x", numbers(&[4, 4])), Ok(4));
    let error = blocks::either::parse_tokens("x", numbers(&[4, 5])).unwrap_err();
    assert!(matches!(error.kind(), ParseErrorKind::Ambiguous { .. }), "{error}");
    assert_eq!(blocks::total::parse_tokens("", numbers(&[1, 2, 3, 4, 5, 6, 7, 8])), Ok(36));
    assert_eq!(
        blocks::total::tokens_forest("", numbers(&[1; 8])).unwrap().count(),
        Count::Exact(429)
    );
}

#[test]
fn empty_tokens_stretch_no_span_and_show_as_their_names() {
    let one = (4, Token::Number(1), 6);
    let overlapping = (5, Token::Number(1), 7);
    let tokens = [(2, Token::Sign('>'), 2), one, overlapping, (9, Token::Sign('<'), 9)];
    assert_eq!(blocks::block::parse_tokens("", tokens.clone()), Ok(4..7));

    // No span is at the boundaries of these characters.
    let forest = blocks::block::tokens_forest("€€", tokens.clone()).unwrap();
    assert_eq!((forest.root().span(), forest.root().text()), (4..7, ""));
    let tree = forest.tree(0).unwrap();
    assert_eq!(tree.to_string(), "(block indent (either number number) dedent)");
    let spans: Vec<_> = tree.nodes().map(|node| node.span()).collect();
    assert_eq!(spans, [4..7, 2..2, 4..7, 4..6, 5..7, 9..9]);
    assert!(tree.nodes().all(|node| node.text().is_empty()));

    let [indent, one, _, dedent] = tokens;
    let error = blocks::refused::parse_tokens("", [indent, one, dedent]).unwrap_err();
    assert_eq!(error.span(), 4..6);
}

#[test]
fn free_daughters_come_in_any_order() {
    let text = "< 1 > 1";
    assert_eq!(blocks::pair::parse_tokens("", lex(text)), Ok((1, 1)));
}

#[test]
fn an_error_of_the_lexer_is_kept_if_the_parse_gets_to_it() {
    let tokens = [Ok((0, Token::Number(1), 1)), Err(7)];
    let error = blocks::either::parse_tokens("1?", tokens.clone()).unwrap_err();
    assert_eq!((error.kind(), error.span()), (&ParseErrorKind::UnknownToken, 1..1));
    assert_eq!(error.downcast_ref::<i32>(), Some(&7));

    let error = blocks::block::parse_tokens("1?", tokens).unwrap_err();
    assert_eq!((error.kind(), error.span()), (&ParseErrorKind::UnexpectedToken, 0..1));
    assert_eq!(error.downcast_ref::<i32>(), None);
}

#[test]
fn limits_end_a_parse() {
    let options = Options::new().work_limit(1000);
    let too_much = &ParseErrorKind::TooMuchWork { limit: 1000 };
    let error = blocks::total::parse_tokens_with("", numbers(&[1; 100]), &options).unwrap_err();
    assert_eq!(error.kind(), too_much);
    let endless = std::iter::repeat((Token::Number(1), 0..0));
    assert_eq!(
        blocks::total::parse_tokens_with("", endless, &options).unwrap_err().kind(),
        too_much
    );
    let error = blocks::total::parse_tokens("", [(Token::Number(1), 0..usize::MAX)]).unwrap_err();
    assert_eq!(error.kind(), &ParseErrorKind::TooLong);
}
