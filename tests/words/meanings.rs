//! Words in both directions, with each way in which a grammar builds its meanings.

use ambigram::{Meaning, Term};

#[derive(Debug, PartialEq, Meaning)]
pub enum Fact {
    See(String, String),
    Count(Amount),
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Amount {
    Small(u8),
    Many,
}

ambigram::grammar! {
    mod english;
    use crate::meanings::Fact;
    feature num: Sg | Pl;
    feature case: Nom | Acc;
    lexicon noun = "tests/words/nouns.tsv";

    pub s: Fact = a:noun[num: n, case: Nom] verb[num: n] b:noun[case: Acc] ~ "." <=> Fact::See(a, b);
    verb[num: Sg] = "sees";
    verb[num: Pl] = "see";
    pub owner: String = ^noun[num: Sg] %tight "s";
}

fn see(subject: &str, object: &str) -> Fact {
    Fact::See(subject.into(), object.into())
}

#[test]
fn words_agree_in_both_directions() {
    assert_eq!(english::s::parse("dogs see him.").unwrap(), see("dog", "he"));
    assert_eq!(english::s::generate(&see("he", "he")).unwrap(), "he sees him.");
    assert_eq!(english::s::parse("sheep see sheep.").unwrap(), see("sheep", "sheep"));
    assert!(english::s::parse("dogs sees him.").is_err());
    assert!(english::s::parse("him sees dogs.").is_err());
    assert!(english::s::parse("dogssee him.").is_err());
    assert_eq!(english::s::generate(&see("he", "cat")).unwrap_err().part(), Some("cat"));
}

#[test]
fn a_form_has_each_of_its_meanings_and_a_meaning_each_of_its_forms() {
    let readings: Vec<Fact> = english::s::parse_all("he sees axes.").map(Result::unwrap).collect();
    assert_eq!(readings.len(), 2);
    assert!(readings.contains(&see("he", "axe")) && readings.contains(&see("he", "axis")));
    let texts: Vec<String> =
        english::s::generate_all(&see("he", "cactus")).map(Result::unwrap).collect();
    assert_eq!(texts, ["he sees cacti.", "he sees cactuses."]);
}

#[test]
fn a_form_is_read_with_any_white_space_and_with_loose_accents() {
    assert_eq!(english::s::parse("he sees ice \n cream.").unwrap(), see("he", "ice cream"));
    assert_eq!(english::s::parse("he sees cafe\u{301}.").unwrap(), see("he", "café"));
}

#[test]
fn a_suffix_joins_a_word() {
    assert_eq!(english::owner::parse("cafés").unwrap(), "café");
    assert_eq!(english::owner::generate(&"sheep".into()).unwrap(), "sheeps");
}

#[derive(Debug, PartialEq)]
pub enum Paint {
    Named(String),
    Dark(Box<str>),
    Fruit,
    Other(String),
}

ambigram::grammar! {
    mod paints;
    use crate::meanings::Paint;
    pub lexicon colour = "tests/words/colours.csv";
    token other: String = "[a-z]+";

    pub paint: Paint = c:colour <=> Paint::Named(c) | "orange" <=> Paint::Fruit | o:other <=> Paint::Other(o);
    pub shade: Paint = "dark-" %tight c:colour => { Paint::Dark(c.into()) };
    pub mixture = colour ++ "and";
}

#[test]
fn a_grammar_without_features_builds_rust_values() {
    assert_eq!(paints::colour::parse("gray").unwrap(), "grey");
    assert_eq!(paints::shade::parse("dark-gray").unwrap(), Paint::Dark("grey".into()));
    assert!(paints::shade::parse("dark- gray").is_err());
    let mixture = vec!["sky blue".to_string(), "grey".to_string()];
    assert_eq!(paints::mixture::generate(&mixture).unwrap(), "sky blue and grey");
    assert_eq!(paints::mixture::parse("sky blue and gray").unwrap(), mixture);
    let texts: Vec<String> =
        paints::colour::generate_all(&"grey".into()).map(Result::unwrap).collect();
    assert_eq!(texts, ["grey", "gray"]);
    assert!(paints::colour::generate(&"gray".into()).is_err());
}

#[test]
fn a_literal_a_regex_and_a_row_tie() {
    let readings: Vec<Paint> = paints::paint::parse_all("orange").map(Result::unwrap).collect();
    assert_eq!(readings.len(), 3);
    for wanted in [Paint::Named("orange".into()), Paint::Fruit, Paint::Other("orange".into())] {
        assert!(readings.contains(&wanted));
    }
}

ambigram::grammar! {
    mod untyped;
    lexicon colour = "tests/words/colours.csv";
    pub paint = "in" c:colour <=> In(c);
}

#[test]
fn an_untyped_grammar_builds_terms() {
    let meaning: Term = r#"In("grey")"#.parse().unwrap();
    assert_eq!(untyped::paint::parse("in gray").unwrap(), meaning);
    assert_eq!(untyped::paint::generate(&meaning).unwrap(), "in grey");
}

ambigram::grammar! {
    mod amounts;
    use crate::meanings::Fact;
    lexicon amount = "tests/words/amounts.csv";
    pub count: Fact = n:amount "more" <=> Fact::Count(n);
}

#[test]
fn the_terms_of_a_table_become_rust_values() {
    assert_eq!(amounts::count::parse("couple more").unwrap(), Fact::Count(Amount::Small(2)));
    assert_eq!(amounts::count::generate(&Fact::Count(Amount::Many)).unwrap(), "many more");
    assert!(amounts::count::generate(&Fact::Count(Amount::Small(3))).is_err());
}

ambigram::grammar! {
    mod inflected;
    feature num: Sg | Pl;
    paradigm regular
        = [num: Sg] "*"
        | [num: Pl] "cattle" -> "cattle", "*[^aeiou]y" -> "*ies", "*[sx]" -> "*es", "*man" -> "*men", "*s";
    lexicon noun = "tests/words/inflected.tsv";
    lexicon noun = regular "day" "postman";

    pub one: String = ^noun[num: Sg];
    pub several: String = ^noun[num: Pl];
}

#[test]
fn a_paradigm_gives_the_forms_that_no_row_overrides() {
    let plurals = [
        ("city", "cities"),
        ("day", "days"),
        ("box", "boxes"),
        ("postman", "postmen"),
        ("child", "children"),
        ("cattle", "cattle"),
    ];
    for (lemma, plural) in plurals {
        assert_eq!(inflected::several::generate(&lemma.into()).unwrap(), plural);
        assert_eq!(inflected::several::parse(plural).unwrap(), lemma);
        assert_eq!(inflected::one::parse(lemma).is_ok(), lemma != "cattle");
    }
    assert!(inflected::several::parse("childs").is_err());
}

ambigram::grammar! {
    mod numbered;
    error std::num::ParseIntError;
    token count: u8 = "[0-9]+";
    lexicon colour = "tests/words/colours.csv";
    pub order = n:count c:colour colour? "pens" <=> (n, c);
}

#[test]
fn a_grammar_without_features_lists_and_repairs_its_words() {
    assert_eq!(numbered::order::repair("2 rde pens").unwrap().text(), "2 red pens");
    assert_eq!(numbered::order::sentences().max_words(3).count(), 5);
    assert_eq!(numbered::order::generate(&(2, "grey".into())).unwrap(), "2 grey pens");
}

#[test]
fn formatting_keeps_each_word_as_it_was_spelt() {
    assert_eq!(english::s::format("dogs   see cactuses .").unwrap(), "dogs see cactuses.");
}
