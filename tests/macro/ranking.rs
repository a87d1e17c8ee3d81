//! Weights in the emitted module.

use ambigram::{ParseError, ParseErrorKind, Ranked};

#[derive(Debug, PartialEq, ambigram::Meaning)]
pub enum Act {
    Fly,
    Like,
    Time,
}

ambigram::grammar! {
    mod proverb;
    use super::Act;
    ambiguous;

    pub line: Act
        = #[weight(0.1)] "time" "flies" "like" noun <=> Act::Time
        | #[weight(0.6)] noun "flies" "like" noun <=> Act::Fly
        | #[weight(0.3)] noun noun "like" noun <=> Act::Like;
    noun = #[weight(0.25)] "time" | #[weight(0.5)] "flies" | #[weight(0.25)] "arrows";

    pub tie: Act = #[weight(0.2)] "x" <=> Act::Time | #[weight(0.4)] "x" <=> Act::Fly | #[weight(0.4)] "x" <=> Act::Like;
    pub never: Act = #[weight(0)] "x" <=> Act::Time | #[weight(0)] "x" <=> Act::Fly;
}

ambigram::grammar! {
    mod agreeing;
    use super::Act;

    pub line: Act = subject[num: n] ^verb[num: n];
    subject[num: Sg] = #[weight(0.2)] "sheep" | #[weight(0.7)] "time";
    subject[num: Pl] = #[weight(0.1)] "sheep";
    verb[num: Sg] = #[weight(0.1)] "hit" <=> Act::Time;
    verb[num: Pl] = #[weight(0.9)] "hit" <=> Act::Fly;
}

ambigram::grammar! {
    mod numbers;
    ambiguous;
    token number: u8 = r"[0-9]+";
    token word: &'input str = r"[a-z]+";

    pub sum: u8 = #[weight(0.5)] a:sum "+" b:sum => { a + b } | #[weight(0.5)] number;
    pub even: u8
        = #[weight(0.5)] n:number =>? { if n % 2 == 0 { Ok(n) } else { Err("odd") } }
        | #[weight(0.2)] n:number =>? { if n < 9 { Ok(n + 1) } else { Err("large") } }
        | #[weight(0.2)] n:number =>? { if n < 9 { Ok(n * 2) } else { Err("large") } };
    pub name: &'input str = #[weight(0.3)] ^word word | #[weight(0.7)] word ^word;
    pub shapeless = #[weight(0.3)] "!" "!"* | #[weight(0.1)] "!"+;
}

ambigram::grammar! {
    mod deterministic;
    token word: &'input str = r"[a-z]+";
    pub name: &'input str = #[weight(0.75)] word | #[weight(0.25)] "(" ^name ")";
}

fn shown<T>(ranked: Result<Ranked<T>, ParseError>) -> (String, T) {
    let ranked = ranked.unwrap();
    (ranked.probability().to_string(), ranked.into_value())
}

fn is_ambiguous<T>(result: Result<T, ParseError>) -> bool {
    result.is_err_and(|error| matches!(error.kind(), ParseErrorKind::Ambiguous { .. }))
}

#[test]
fn parse_gives_the_best_reading() {
    let input = "time flies like arrows";
    assert_eq!(proverb::line::parse(input), Ok(Act::Fly));
    assert_eq!(shown(proverb::line::parse_best(input)), ("0.0375".into(), Act::Fly));
    let all: Vec<_> = proverb::line::parse_ranked(input).map(shown).collect();
    assert_eq!(all[1..], [("0.025".into(), Act::Time), ("0.009375".into(), Act::Like)]);
    assert_eq!(proverb::line::probability(input).unwrap().to_string(), "0.071875");
    assert_eq!(numbers::name::parse("a b"), Ok("b"));
    assert_eq!(shown(numbers::shapeless::parse_best("! !")), ("0.3".into(), ()));
}

#[test]
fn a_text_without_a_tree_gives_its_error_once() {
    let error = proverb::line::parse("time like").unwrap_err();
    assert_eq!(proverb::line::parse_ranked("time like").collect::<Vec<_>>(), [Err(error.clone())]);
    assert_eq!(proverb::line::probability("time like"), Err(error));
}

#[test]
fn a_tie_between_different_meanings_is_an_error_for_parse_alone() {
    let message = proverb::tie::parse("x").unwrap_err().to_string();
    assert!(message.contains("Fly") && message.contains("Like") && !message.contains("Time"));
    assert_eq!(shown(proverb::tie::parse_best("x")).0, "0.4");
    assert!(is_ambiguous(proverb::never::parse("x")));
}

#[test]
fn tied_trees_may_mean_the_same() {
    assert_eq!(numbers::sum::parse("1 + 2 + 3 + 4 + 5"), Ok(15));
}

#[test]
fn a_tree_whose_action_fails_gives_way_to_the_next() {
    assert_eq!(numbers::even::parse("4"), Ok(4));
    assert_eq!(numbers::even::parse("1"), Ok(2));
    assert!(is_ambiguous(numbers::even::parse("3")));
    assert_eq!(shown(numbers::even::parse_best("1")), ("0.2".into(), 2));
    assert_eq!(numbers::even::parse("9").unwrap_err().to_string(), "1:1: odd, in `9`");
    let fails: Vec<_> = numbers::even::parse_ranked("1").map(|item| item.is_err()).collect();
    assert_eq!(fails, [true, false, false]);
}

#[test]
fn features_rule_readings_out_before_weights_rank_the_rest() {
    assert_eq!(agreeing::line::parse("sheep hit"), Ok(Act::Fly));
    assert_eq!(shown(agreeing::line::parse_best("time hit")), ("0.07".into(), Act::Time));
    let all: Vec<_> = agreeing::line::parse_ranked("sheep hit").map(shown).collect();
    assert_eq!(all, [("0.09".into(), Act::Fly), ("0.02".into(), Act::Time)]);
    let forest = agreeing::line::forest("sheep hit").unwrap();
    let tree = forest.best_tree().unwrap().into_value();
    assert_eq!(tree.to_string(), "(line (subject[num=Pl] sheep) (verb[num=Pl] hit))");
}

#[test]
fn a_deterministic_grammar_has_probabilities_too() {
    assert_eq!(shown(deterministic::name::parse_best("(a)")), ("0.1875".into(), "a"));
    assert_eq!(deterministic::name::parse_ranked("a").count(), 1);
}

// The file is of version 1, which every release must read: never write it again.
ambigram::grammar! {
    mod pronouns;
    include "tests/macro/pronouns.gram";
    include "tests/macro/pronouns.weights";
}

#[test]
fn stored_lr_counts_rank_a_word_by_where_it_stands() {
    assert_eq!(pronouns::s::parse("one sees one").unwrap().to_string(), "Sees(Anyone, One)");
    let (probability, meaning) = shown(pronouns::s::parse_best("one sees only one"));
    assert_eq!((&*probability, &*meaning.to_string()), ("0.0015358594695", "Sees(Anyone, One)"));
}
