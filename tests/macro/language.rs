//! `sentences`, `sample` and `complete`.

use ambigram::{Completion, GenerateErrorKind, Next, Options, ParseError, Sentences};
use std::num::NonZeroU8;

#[derive(Debug, PartialEq)]
pub enum Expr {
    Number(u8),
    Name(String),
    Neg(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Mul(Box<Expr>, Box<Expr>),
    If(Box<Expr>, Vec<Expr>),
}

ambigram::grammar! {
    mod calc;
    use super::Expr;

    token number: u8 = "[0-9]+";
    token name: String = "[a-f]|[if]{2}";
    left "+";
    left "*";
    right negation;

    pub expr: Expr
        = a:expr "+" b:expr <=> Expr::Add(a, b)
        | a:expr "*" b:expr <=> Expr::Mul(a, b)
        | #[prec(negation)] "-" ~ a:expr <=> Expr::Neg(a)
        | "if" ~ a:expr "--" b:expr ** (~ ",") ~ ";" <=> Expr::If(a, b)
        | n:number <=> Expr::Number(n)
        | n:name <=> Expr::Name(n)
        | "(" ~ ^expr ~ ")";
}

ambigram::grammar! {
    mod park;
    ambiguous;

    pub s = np vp;
    np = det noun | np pp;
    pub pp = "in" np;
    vp = "sleep" | "see" np;
    det = "the" | "these";
    noun = "dogs" | "doves" | "parks";
}

fn all(sentences: Sentences<'_>) -> Vec<String> {
    sentences.map(Result::unwrap).collect()
}

fn next(completion: Result<Completion<'_>, ParseError>) -> (Vec<&str>, std::ops::Range<usize>) {
    let completion = completion.unwrap();
    (completion.tokens().map(Next::as_str).collect(), completion.span())
}

#[test]
fn listed_sentences_have_the_grammars_spacing_and_parse() {
    assert_eq!(all(calc::expr::sentences().max_words(2)), ["1", "a", "-1", "-a"]);
    let longer = all(calc::expr::sentences().max_words(7));
    assert!(longer.iter().all(|text| calc::expr::parse(text).is_ok()));
    for text in ["- -1", "(1 + a)", "if a -- 1, a;", "if(1) --;"] {
        assert!(longer.contains(&text.into()), "{text}");
    }
}

#[test]
fn examples_stand_for_a_pattern_and_are_checked() {
    let listing = calc::expr::sentences().max_words(1).without_word("name");
    assert_eq!(all(listing.examples("number", ["7", "42", "7"])), ["7", "42"]);
    let error = |token, text| {
        let items: Vec<_> = calc::expr::sentences().examples(token, [text]).collect();
        assert_eq!(items.len(), 1);
        items[0].clone().unwrap_err().to_string()
    };
    assert_eq!(
        error("number", "256"),
        "cannot say `256`: it would not be read back as the token `number`"
    );
    assert_eq!(
        error("name", "if"),
        "cannot say `if`: it would not be read back as the token `name`"
    );
    assert_eq!(error("nam", "a"), "the grammar has no token with a pattern `nam`");
}

#[test]
fn like_entries_are_listed_once_unless_they_are_wanted() {
    let listing = || park::s::sentences().one_word_per_class().max_recursion(0);
    assert_eq!(all(listing()), ["the dogs sleep", "the dogs see the dogs"]);
    assert_eq!(all(listing().using_word("doves").max_words(3)), ["the doves sleep"]);
}

#[test]
fn an_unknown_rule_is_an_error() {
    let error = park::s::sentences().without_rule("np = np").next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "the grammar has no rule or category `np = np`");
    assert_eq!(park::s::sentences().without_rule("np -> np pp").count(), 6 + 36);
}

#[test]
fn a_listing_that_passes_its_budget_ends_in_the_error() {
    let items: Vec<_> = park::s::sentences_with(&Options::new().work_limit(100)).collect();
    let (last, others) = items.split_last().unwrap();
    assert!(others.len() >= 6 && others.iter().all(Result::is_ok));
    let GenerateErrorKind::Budget { circling } = last.as_ref().unwrap_err().kind() else {
        panic!("{last:?}")
    };
    assert!(circling.iter().all(|rule| rule.contains(" = ")), "{circling:?}");
}

#[test]
fn long_sentences_need_no_stack() {
    ambigram::grammar! { mod row; pub left = left "a" | "b"; pub right = "a" right | "b"; }
    crate::on_small_stack(|| {
        for listing in [row::left::sentences(), row::right::sentences()] {
            assert_eq!(listing.min_words(30_000).next().unwrap().unwrap().len(), 59_999);
        }
        for samples in [row::left::sample(1), row::right::sample(1)] {
            assert_eq!(samples.size(100_000).next().unwrap().unwrap().len(), 199_999);
        }
    });
}

#[test]
fn samples_convert_and_are_never_keywords() {
    for text in calc::expr::sample(1).take(1000).chain(calc::expr::sample(2).size(300).take(50)) {
        let text = text.unwrap();
        assert!(calc::expr::parse(&text).is_ok(), "{text}");
    }
}

#[test]
fn a_seed_settles_the_samples() {
    let draw = |seed| calc::expr::sample(seed).take(20).collect::<Vec<_>>();
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn samples_come_near_their_size() {
    for text in park::s::sample(3).size(200).take(50) {
        let words = text.unwrap().split(' ').count();
        assert!((190..=200).contains(&words), "{words}");
    }
    let error = park::s::sample(3).max_words(2).next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "cannot make a sentence: `s` has none that is short enough");
}

#[test]
fn a_sample_keeps_within_the_nesting_limit() {
    ambigram::grammar! {
        mod nest;
        use super::Expr;
        pub deep: Expr = "-" a:deep <=> Expr::Neg(a) | "0" <=> Expr::Number(0);
    }
    assert!(
        nest::deep::parse(&nest::deep::sample(0).size(50_000).next().unwrap().unwrap()).is_ok()
    );
}

#[test]
fn a_token_that_seldom_or_never_converts() {
    ambigram::grammar! {
        mod picky;
        use super::NonZeroU8;
        token count: NonZeroU8 = "0{3}[01]";
        token flag: bool = "[a-z]+";
        pub seldom = count;
        pub never = flag;
    }
    assert_eq!(all(picky::seldom::sentences()), ["0001"]);
    assert!(picky::seldom::sample(0).take(500).all(|text| text.unwrap() == "0001"));
    let error = picky::never::sample(0).next().unwrap().unwrap_err();
    assert_eq!((error.kind(), error.wanted()), (&GenerateErrorKind::NoExample, "flag"));
    assert_eq!(all(picky::never::sentences().examples("flag", ["true"])), ["true"]);
}

#[test]
fn bytes_choose_a_sentence_and_reach_every_rule() {
    let (mut samples, mut rng) = (calc::expr::sample(0), fastrand::Rng::with_seed(0));
    let mut seen = String::new();
    for length in 0..300 {
        let bytes: Vec<_> = (0..length % 40).map(|_| rng.u8(..)).collect();
        let text = samples.from_bytes(&bytes).unwrap();
        assert!(calc::expr::parse(&text).is_ok(), "{text}");
        assert_eq!(calc::expr::sample(9).from_bytes(&bytes).unwrap(), text);
        seen += &text;
    }
    assert!(["+", "*", "-", "if", ",", "("].iter().all(|word| seen.contains(word)));
}

#[test]
fn a_covering_uses_every_rule_in_few_sentences() {
    let covering = calc::expr::sample(0).covering().unwrap();
    assert!(covering.sentences.len() <= 3, "{covering:?}");
    assert!(covering.sentences.iter().all(|text| calc::expr::parse(text).is_ok()));
    let text = covering.sentences.concat();
    assert!(["+", "*", "--;", ",", "("].iter().all(|word| text.contains(word)), "{covering:?}");

    let covering = park::pp::sample(0).covering().unwrap();
    assert_eq!(covering.unusable, ["s = np vp", r#"vp = "sleep""#, r#"vp = "see" np"#]);
}

#[test]
fn completion_replaces_an_unfinished_word() {
    assert_eq!(next(park::s::complete("")), (vec!["the", "these"], 0..0));
    assert_eq!(next(park::s::complete("the do")), (vec!["dogs", "doves"], 4..6));
    assert_eq!(next(park::s::complete("the")), (vec!["dogs", "doves", "parks"], 3..3));
    assert_eq!(next(park::s::complete("thes")), (vec!["these"], 0..4));
    assert_eq!(next(park::s::completer().complete_word("the")), (vec!["the", "these"], 0..3));
    assert!(park::s::complete("the dogs sleep ").unwrap().is_sentence());
    assert!(!park::s::complete("the dogs slee").unwrap().is_sentence());
    assert_eq!(park::s::complete("the see the").unwrap_err().span(), 4..7);
    assert_eq!(park::s::complete("the do ").unwrap_err().span(), 4..6);
}

#[test]
fn completion_sees_into_patterns_and_across_shorter_tokens() {
    ambigram::grammar! {
        mod settings;
        token text = r#""[^"]*""#;
        token real = r"[0-9]+(\.[0-9]+)?";
        pub line = "é" (text | real) "<=" | "<" "." ;
    }
    assert_eq!(next(settings::line::complete("é \"a b")), (vec!["text"], 3..7));
    assert_eq!(next(settings::line::complete("é 1.")), (vec!["real"], 3..5));
    assert_eq!(next(settings::line::complete("é 1 <")), (vec!["<="], 5..6));
    let tokens: Vec<_> = calc::expr::complete("1 +").unwrap().tokens().collect();
    assert_eq!(tokens[2..], [Next::Literal("if"), Next::Token("name"), Next::Token("number")]);
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
pub enum Fact {
    Sleep(Who),
    CallUp(Who, Who),
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
pub enum Who {
    Ann,
    Bob,
    Boys,
    Room(u8),
}

ambigram::grammar! {
    mod english;
    use super::{Fact, Who};

    feature num: Sg | Pl;
    gap np;
    token number: u8 = "[0-9]+";

    pub sentence: Fact = ^s | x:np[num: n] ~ "," ^s/(x:np[num: n]);

    s = who:np[num: n] ^vp[num: n, subj: who, comps: []];
    vp[num: n, subj: who, comps: rest] = ^vp[num: n, subj: who, comps: [next, ..rest]] @next;

    vp[num: Sg, subj: a, comps: []] = "sleeps" <=> Fact::Sleep(a);
    vp[num: Pl, subj: a, comps: []] = "sleep" <=> Fact::Sleep(a);
    vp[num: Sg, subj: a, comps: [b:np[], particle[]]] = "calls" <=> Fact::CallUp(a, b);
    particle = "up";
    np[num: Sg] = "Ann" <=> Who::Ann;
    np[num: Sg] = "Bob" <=> Who::Bob;
    np[num: n] = det[num: n] ^noun[num: n];
    det[num: Sg] = "this";
    det[num: Pl] = "these";
    noun[num: Pl] = "boys" <=> Who::Boys;
    noun[num: Sg] = "room" n:number <=> Who::Room(n);
}

#[test]
fn the_listing_respects_features_and_gaps() {
    let listing = english::sentence::sentences().one_word_per_class().without_word("room");
    let mut found = all(listing);
    found.sort();
    let expected = [
        "Ann calls Ann up",
        "Ann calls these boys up",
        "Ann sleeps",
        "Ann, Ann calls up",
        "Ann, calls Ann up",
        "Ann, calls these boys up",
        "Ann, sleeps",
        "these boys sleep",
        "these boys, Ann calls up",
        "these boys, sleep",
    ];
    assert_eq!(found, expected);
}

#[test]
fn samples_with_features_parse() {
    let mut samples = english::sentence::sample(5);
    let covering = samples.covering().unwrap();
    assert_eq!((covering.unusable.len(), covering.missed.len()), (0, 0), "{covering:?}");
    for text in samples.take(300).map(Result::unwrap).chain(covering.sentences) {
        assert!(english::sentence::parse(&text).is_ok(), "{text}");
    }
}

#[test]
fn completion_respects_agreement() {
    assert_eq!(next(english::sentence::complete("these")).0, ["boys"]);
    assert_eq!(next(english::sentence::complete("these boys s")).0, ["sleep"]);
    assert_eq!(next(english::sentence::complete("Bob, Ann calls")).0, ["up"]);
    assert!(english::sentence::complete("this").unwrap().is_exact());
    assert_eq!(english::sentence::complete("these room").unwrap_err().span(), 6..10);
}
