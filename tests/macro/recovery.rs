//! Going on after errors, and display names in their messages.

use ambigram::{Expected, Options, ParseErrorKind};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Number(u8),
    Name(String),
    Add(Box<Expr>, Box<Expr>),
    Call(String, Vec<Expr>),
    Bad(Range<usize>),
}

#[derive(Debug, PartialEq)]
pub enum Statement {
    Let(String, Expr),
    Block(Vec<Statement>),
    Bad(Range<usize>),
}

ambigram::grammar! {
    mod script;
    use super::{Expr, Statement};

    token number: u8 = "[0-9]+";
    token name: String = "[a-z]+";
    left "+" "/";

    display statement = "a statement";
    display expr = "an expression";
    display name = "a name";
    display "+" "/" = "an operator";

    pub program = statement*;
    statement: Statement
        = "let" name:name "=" value:expr ";" <=> Statement::Let(name, value)
        | "{" body:statement* "}" <=> Statement::Block(body)
        | error ";" at:@span <=> Statement::Bad(at);
    expr: Expr
        = a:expr "+" b:expr <=> Expr::Add(a, b)
        | a:expr "/" b:expr =>? { if b == Expr::Number(0) { Err("division by zero") } else { Ok(a) } }
        | name:name "(" args:expr ** "," ")" <=> Expr::Call(name, args)
        | name:name <=> Expr::Name(name)
        | number:number <=> Expr::Number(number)
        | "(" ^expr ")"
        | error at:@span <=> Expr::Bad(at);
}

use script::program::{parse, recover};

fn set(name: &str, value: Expr) -> Statement {
    Statement::Let(name.into(), value)
}

fn messages(text: &str) -> Vec<String> {
    recover(text).errors.iter().map(ToString::to_string).collect()
}

#[test]
fn error_rules_give_a_partial_tree_with_every_error() {
    let text = "let a = 1 + ;\nlet = = 2;\n{ let c = 999; }\nlet d = 4 / 0;\nlet e = 5;";
    let sum = Expr::Add(Box::new(Expr::Number(1)), Box::new(Expr::Bad(11..11)));
    let tree = [
        set("a", sum),
        Statement::Bad(14..24),
        Statement::Block(vec![set("c", Expr::Bad(35..38))]),
        set("d", Expr::Bad(50..55)),
        set("e", Expr::Number(5)),
    ];
    assert_eq!(recover(text).meaning.unwrap(), tree);
    let errors = [
        "1:13: expected an expression, found `;`",
        "2:5: expected a name, found `=`",
        "3:11: number too large to fit in target type, in `999`",
        "4:9: division by zero, in `4 / 0`",
    ];
    assert_eq!(messages(text), errors);
    assert_eq!(parse(text).unwrap_err().to_string(), errors[0]);
}

#[test]
fn a_missing_literal_is_supplied_where_no_error_rule_would_do() {
    let recovered = recover("{ let a = 1;");
    assert_eq!(recovered.errors.len(), 1);
    assert_eq!(recovered.meaning.unwrap(), [Statement::Block(vec![set("a", Expr::Number(1))])]);
}

#[test]
fn there_is_no_value_where_nothing_helps() {
    let recovered = recover("{ { { let");
    assert_eq!((recovered.errors.len(), &recovered.meaning), (1, &None));
    assert_eq!(recovered.into_result().unwrap_err().len(), 1);
}

#[needs::full_package]
#[test]
fn display_names_stand_for_their_tokens_in_messages_only() {
    let error = parse("{ let a = b } ").unwrap_err();
    assert_eq!(error.to_string(), "1:13: expected an operator, `(` or `;`, found `}`");
    assert_eq!(error.expected().len(), 4);
    assert_eq!(error.expected_summary()[0], Expected::Named("an operator".into()));
    assert_eq!(messages("{ ; }"), ["1:3: expected a statement or `}`, found `;`"]);
    assert_eq!(
        script::program::forest("let a = f(;").unwrap_err(),
        parse("let a = f(;").unwrap_err()
    );
}

#[needs::full_package]
#[test]
fn nothing_else_offers_the_error_token() {
    assert!(script::program::generate(&vec![Statement::Bad(0..0)]).is_err());
    for text in script::program::sample(3).take(50).chain(script::program::sentences().take(50)) {
        assert!(script::program::forest(&text.unwrap()).is_ok());
    }
    let next = script::program::complete("").unwrap();
    assert_eq!(next.tokens().count(), 2);
}

#[needs::full_package]
#[test]
fn recovery_agrees_with_the_parser_on_random_texts() {
    let words = ["let", "a", "=", "1", "0", "300", "+", "/", "(", ")", ",", ";", "{", "}", "?"];
    let mut random = fastrand::Rng::with_seed(7);
    for sample in script::program::sample(7).size(25).examples("number", ["0", "1"]).take(1500) {
        let mut tokens: Vec<_> = sample.as_ref().unwrap().split(' ').collect();
        for _ in 0..random.usize(..4) {
            let at = random.usize(..=tokens.len());
            let end = (at + random.usize(..2)).min(tokens.len());
            tokens.splice(
                at..end,
                (0..random.usize(..2)).map(|_| words[random.usize(..words.len())]),
            );
        }
        let text = tokens.join(" ");
        let recovered = recover(&text);
        assert!(recovered.errors.is_sorted_by_key(|error| error.span().start), "{text}");
        match parse(&text) {
            Ok(tree) => assert_eq!(recovered.into_result(), Ok(tree), "{text}"),
            // The quick parser may end a rule, and fail in it, before it sees that the next token is wrong.
            Err(error) if error.to_string().contains("zero") => {
                assert!(!recovered.errors.is_empty())
            }
            Err(error) => assert!(recovered.errors.contains(&error), "{text}"),
        }
    }
}

#[test]
fn each_of_very_many_errors_is_found_and_located() {
    let count = 5000;
    let errors = recover(&"let a = ; ".repeat(count)).errors;
    assert_eq!(errors.len(), count);
    assert_eq!(errors[count - 1].column(), 10 * count - 1);
}

#[test]
fn limits_end_the_parse_with_an_error() {
    let deep = recover(&"{".repeat(100_000));
    assert!(matches!(deep.errors[0].kind(), ParseErrorKind::TooDeep { .. }));
    let options = Options::new().work_limit(500);
    let spent = script::program::recover_with(&"let a = ; ".repeat(100), &options);
    assert_eq!(*spent.errors.last().unwrap().kind(), ParseErrorKind::TooMuchWork { limit: 500 });
    assert_eq!((deep.meaning, spent.meaning), (None, None));

    let tall = recover(&format!("let a = {} ) ) ) ; let b = 2;", "1 + ".repeat(100_000)));
    assert_eq!(tall.errors.len(), 1);
    std::mem::forget(tall);
}

/// If a report read the text before its line, this would take some thousand million steps.
#[test]
fn each_of_many_errors_on_one_line_has_a_short_report() {
    const ERRORS: usize = 20_000;
    let input = "let = 1; let x = 1; ".repeat(ERRORS);
    let errors = recover(&input).errors;
    assert_eq!(errors.len(), ERRORS);
    for (index, error) in errors.iter().enumerate() {
        let report = error.report("input", &input).to_string();
        assert!(report.contains(&format!("input:1:{}", 20 * index + 5)), "{report}");
        assert!(report.len() < 300, "{report}");
    }
}
