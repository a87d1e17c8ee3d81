//! `%capital`, `#[before]` and `#[not_before]` through the macro.

use ambigram::{Meaning, Next};

#[derive(Debug, PartialEq, Meaning)]
pub enum Event {
    Fell(String),
    Left(String),
}

ambigram::grammar! {
    mod orchard;
    use crate::spelling::Event;
    feature num: Sg | Pl;
    lexicon noun = "tests/words/fruit.tsv";
    token name: String = "[A-Z][a-z]+";
    article = #[before("[aeiou]")] "an" | #[not_before("[aeiou]")] "a";
    pub sentence: Event = %capital article n:noun[num: Sg] "fell" ~ "." <=> Event::Fell(n)
        | %capital n:name "left" ~ "." <=> Event::Left(n);
    pub heading: String = %capital ^noun[num: Pl];
}

ambigram::grammar! {
    mod deterministic;
    use crate::spelling::Event;
    token word: String = "[a-z]+";
    article = #[before("[aeiou]")] "an" | #[not_before("[aeiou]")] "a";
    pub sentence: Event = %capital article w:word "fell" ~ "." <=> Event::Fell(w)
        | %capital w:word "left" ~ "." <=> Event::Left(w);
    pub list: Vec<String> = %capital ^word ++ and;
    and = #[before("i")] "e" | #[not_before("i")] "y";
}

ambigram::grammar! {
    mod owners;
    contextual;
    token name: String = "[A-Za-z]+";
    pub owner: String = ^name %tight "'s" | "don't" ^name;
}

#[test]
fn the_words_of_a_lexicon_take_articles_and_capitals() {
    for (event, text) in [
        (Event::Fell("apple".into()), "An apple fell."),
        (Event::Fell("pear".into()), "A pear fell."),
        (Event::Fell("clock".into()), "An o'clock fell."),
        (Event::Left("Anna".into()), "Anna left."),
    ] {
        assert_eq!(orchard::sentence::generate(&event).unwrap(), text);
        assert_eq!(orchard::sentence::parse(&text.replace('\'', "’")).unwrap(), event);
    }
    assert!(orchard::sentence::parse("A apple fell.").is_err());
    assert_eq!(orchard::heading::generate(&"apple".into()).unwrap(), "Apples");
    assert_eq!(orchard::heading::parse("Apples").unwrap(), "apple");
    assert_eq!(orchard::heading::parse("apples").unwrap(), "apple");
}

#[test]
fn the_tools_give_only_the_words_that_a_guard_admits() {
    let completion = orchard::sentence::complete("an ").unwrap();
    assert_eq!(completion.words(Next::Token("noun")), ["apple", "o'clock"]);
    let completion = orchard::heading::complete("Ap").unwrap();
    assert_eq!(completion.words(Next::Token("noun")), ["Apples"]);
    let mut all: Vec<_> = orchard::sentence::sentences().map(Result::unwrap).collect();
    all.sort();
    assert_eq!(all, ["A pear fell.", "Aa left.", "An apple fell.", "An o'clock fell."]);
    assert_eq!(orchard::heading::repair("Aples").unwrap().text(), "Apples");
}

#[test]
fn a_deterministic_parser_takes_the_capital_away() {
    for (event, text) in [
        (Event::Fell("egg".into()), "An egg fell."),
        (Event::Fell("hen".into()), "A hen fell."),
        (Event::Left("ann".into()), "Ann left."),
    ] {
        assert_eq!(deterministic::sentence::generate(&event).unwrap(), text);
        assert_eq!(deterministic::sentence::parse(text).unwrap(), event);
    }
    assert!(deterministic::sentence::parse("An hen fell.").is_err());
    assert!(deterministic::sentence::generate(&Event::Left("Ann".into())).is_err());

    let words = ["agua", "isla", "mar"].map(String::from).to_vec();
    assert_eq!(deterministic::list::generate(&words).unwrap(), "Agua e isla y mar");
    assert_eq!(deterministic::list::parse("Agua e isla y mar").unwrap(), words);
}

#[test]
fn the_scanner_reads_either_apostrophe() {
    for text in ["Anna's", "Anna’s", "don't Anna", "don’t Anna"] {
        assert_eq!(owners::owner::parse(text).unwrap(), "Anna");
    }
}
