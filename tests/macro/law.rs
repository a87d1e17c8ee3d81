//! `parse(generate(v))` is `v`, or `generate` names the part that it cannot say.

use ambigram::GenerateErrorKind;
use fastrand::Rng;

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Int(i64),
    Float(f64),
    Name(String),
    Neg(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Call { callee: Box<Expr>, args: Vec<Expr> },
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Block(Vec<Expr>),
    Secret,
}

ambigram::grammar! {
    mod language;
    use super::Expr;

    token int: i64 = r"[0-9]+";
    token float: f64 = r"[0-9]+\.[0-9]+";
    token name: String = r"[a-z]+";

    right "then" "else";
    left "+";
    right "-";
    left "(";

    pub expr: Expr
        = "(" ~ ^expr ~ ")"
        | "zero" <=> Expr::Int(0)
        | n:int <=> Expr::Int(n)
        | x:float <=> Expr::Float(x)
        | n:name <=> Expr::Name(n)
        | "-" ~ a:expr <=> Expr::Neg(a)
        | a:expr ~ "+" ~ b:expr <=> Expr::Add(a, b)
        | callee:expr ~ "(" ~ args:expr ** (~ ",") ~ ")" <=> Expr::Call { callee, args }
        | "if" ~ c:expr ~ "then" ~ a:expr ~ ("else" ~ b:expr)? <=> Expr::If(c, a, b)
        | "do" items:expr ++ ";" ";"? "end" <=> Expr::Block(items)
        | "secret" => { Expr::Secret };
}

/// A random value, and whether it can be said.
fn random(rng: &mut Rng, depth: u32, sayable: &mut bool) -> Expr {
    let mut flaw = |rng: &mut Rng| (rng.u32(..40) == 0).then(|| *sayable = false).is_some();
    let kind = rng.u32(..if depth == 0 { 3 } else { 8 });
    let flawed = matches!(kind, 0..=2 | 7) && flaw(rng);
    let mut sub = |rng: &mut Rng| Box::new(random(rng, depth - 1, sayable));
    match kind {
        0 if flawed => [Expr::Int(-4), Expr::Secret][rng.usize(..2)].clone(),
        0 => Expr::Int(rng.i64(0..4)),
        1 if flawed => Expr::Float([f64::NAN, f64::INFINITY, -2.0, -0.5][rng.usize(..4)]),
        1 => Expr::Float(f64::from(rng.u8(..)) + 0.25),
        2 if flawed => Expr::Name(["if", "", "a b", "X", "a1", " a"][rng.usize(..6)].into()),
        2 => Expr::Name(["a", "iff", "thenx", "els"][rng.usize(..4)].into()),
        3 => Expr::Neg(sub(rng)),
        4 => Expr::Add(sub(rng), sub(rng)),
        5 => Expr::Call { callee: sub(rng), args: (0..rng.u32(..3)).map(|_| *sub(rng)).collect() },
        6 => Expr::If(sub(rng), sub(rng), rng.bool().then(|| sub(rng))),
        _ => Expr::Block((0..if flawed { 0 } else { rng.u32(1..3) }).map(|_| *sub(rng)).collect()),
    }
}

#[test]
fn random_values_come_back_or_are_refused_for_a_reason() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..4000 {
        let mut sayable = true;
        let value = random(&mut rng, 4, &mut sayable);
        let text = language::expr::generate(&value);
        assert_eq!(text.is_ok(), sayable, "{value:?}: {text:?}");
        // The listing always takes the search, so this checks the quick speaker against it.
        assert_eq!(language::expr::generate_all(&value).next(), Some(text.clone()));
        if let Ok(text) = text {
            assert_eq!(language::expr::parse(&text), Ok(value), "{text}");
        }
    }
}

#[test]
fn the_error_names_the_part_and_the_way_to_it() {
    let value =
        Expr::Add(Box::new(Expr::Int(1)), Box::new(Expr::Block(vec![Expr::Int(2), Expr::Int(-5)])));
    let error = language::expr::generate(&value).unwrap_err();
    assert_eq!(
        (error.kind(), error.part(), error.wanted()),
        (&GenerateErrorKind::BadToken, Some("-5"), "int")
    );
    assert_eq!(
        error.to_string(),
        "cannot say `-5`: it would not be read back as the token `int`, at `n` in `Expr::Int(n)`, \
         within item 1 of `items` in `Expr::Block(items)`, within `b` in `Expr::Add(a, b)`"
    );
}

#[test]
fn each_kind_of_unsayable_part_has_its_error() {
    for (value, kind, part) in [
        (Expr::Name("then".into()), GenerateErrorKind::BadToken, "then"),
        (Expr::Float(f64::NAN), GenerateErrorKind::BadToken, "NaN"),
        (Expr::Block(Vec::new()), GenerateErrorKind::EmptyList, "[]"),
        (Expr::Neg(Box::new(Expr::Secret)), GenerateErrorKind::NoRule, "Secret"),
    ] {
        let error = language::expr::generate(&value).unwrap_err();
        assert_eq!((error.kind(), error.part()), (&kind, Some(part)));
    }
}

#[test]
fn a_writer_gets_all_of_the_text_or_none() {
    let mut out = String::from("> ");
    language::expr::generate_into(&Expr::Int(7), &mut out).unwrap();
    let spoilt = Expr::Add(Box::new(Expr::Int(1)), Box::new(Expr::Secret));
    assert!(language::expr::generate_into(&spoilt, &mut out as &mut dyn std::fmt::Write).is_err());
    assert_eq!(out, "> 7");

    struct Full;
    impl std::fmt::Write for Full {
        fn write_str(&mut self, _: &str) -> std::fmt::Result {
            Err(std::fmt::Error)
        }
    }
    let error = language::expr::generate_into(&Expr::Int(7), &mut Full).unwrap_err();
    assert_eq!(error.kind(), &GenerateErrorKind::Write);
}

ambigram::grammar! {
    mod choices;
    use super::Expr;

    token name: String = r"[a-z]+";
    token quoted: String = r"<[^>]*>" with super::angles;

    pub expr: Expr
        = n:name <=> Expr::Name(n)
        | n:quoted <=> Expr::Name(n)
        | "add" a:expr b:expr <=> Expr::Add(a, b)
        | "sum" a:expr b:expr <=> Expr::Add(a, b);

    pub request = ("please" | "kindly")? "say" ^expr | "utter" ^expr "very"* "loudly";
}

mod angles {
    pub fn parse(text: &str) -> Result<String, std::convert::Infallible> {
        Ok(text[1..text.len() - 1].replace('_', " "))
    }

    pub fn print(text: &str, out: &mut impl std::fmt::Write) -> std::fmt::Result {
        write!(out, "<{text}>")
    }
}

#[test]
fn a_later_rule_says_what_an_earlier_one_cannot() {
    let name = |text: &str| Box::new(Expr::Name(text.into()));
    assert_eq!(choices::expr::generate(&Expr::Add(name("x"), name("add"))).unwrap(), "add x <add>");
}

#[test]
fn overlapping_rules_do_not_make_the_search_exponential() {
    let name = |text: &str| Expr::Name(text.into());
    let grow = |value, _| Expr::Add(Box::new(value), Box::new(name("x")));
    let error = choices::expr::generate(&(0..200).fold(name(">"), grow)).unwrap_err();
    assert_eq!(error.path().len(), 201);
}

#[test]
#[cfg(debug_assertions)]
fn a_debug_build_catches_a_token_module_that_loses_something() {
    assert!(choices::expr::generate(&Expr::Name("a_b".into())).is_err());
}

#[test]
fn every_different_text_is_listed_once_in_source_order() {
    let texts: Result<Vec<_>, _> =
        choices::request::generate_all(&Expr::Name("add".into())).collect();
    assert_eq!(
        texts.unwrap(),
        [
            "say <add>",
            "please say <add>",
            "kindly say <add>",
            "utter <add> loudly",
            "utter <add> very loudly"
        ]
    );
    let sum = Expr::Add(Box::new(Expr::Name("a".into())), Box::new(Expr::Name("b".into())));
    assert_eq!(choices::expr::generate_all(&sum).count(), 8);
}
