//! The Dutch example. `dutch.txt` lists meanings, each with all its sentences, as computed by the
//! algorithm of van Noord's "An Overview of Head-Driven Bottom-Up Generation" in Prolog.

use crate::language::Language;
use crate::term;

const GRAMMAR: &str = include_str!("../../examples/grammars/dutch.gram");

ambigram::grammar! {
    mod dutch;
    include "examples/grammars/dutch.gram";
}

fn cases() -> Vec<(&'static str, Vec<&'static str>)> {
    let mut cases: Vec<(_, Vec<_>)> = Vec::new();
    for line in include_str!("dutch.txt").lines() {
        match line.strip_prefix("    ") {
            Some(sentence) => cases.last_mut().unwrap().1.push(sentence),
            None => cases.push((line, Vec::new())),
        }
    }
    assert_eq!(cases.len(), 10);
    cases
}

#[test]
fn each_meaning_has_exactly_its_sentences_and_each_parses_back() {
    let dutch = Language::new(GRAMMAR);
    for (meaning, sentences) in cases() {
        dutch.says(meaning, &sentences);
    }
}

#[test]
fn the_macro_gives_the_same() {
    for (meaning, sentences) in cases() {
        let meaning = term(meaning);
        let mut texts: Vec<_> = dutch::main::generate_all(&meaning).map(Result::unwrap).collect();
        texts.sort();
        assert_eq!(texts, sentences);
        for sentence in sentences {
            assert!(dutch::main::parse_all(sentence).any(|read| read.unwrap() == meaning));
        }
    }
}

#[test]
fn every_other_reading_of_those_sentences_generates_them_too() {
    let dutch = Language::new(GRAMMAR);
    for sentence in cases().into_iter().flat_map(|(_, sentences)| sentences) {
        for meaning in dutch.meanings(sentence) {
            assert!(dutch.texts(&meaning).unwrap().contains(&sentence.into()), "{meaning}");
        }
    }
}

#[test]
fn a_meaning_without_a_sentence_names_its_smallest_unsayable_part() {
    let error = dutch::main::generate(&term("Kiss(John, Sleep(Mary))")).unwrap_err();
    assert_eq!((error.part(), error.wanted()), (Some("Sleep(Mary)"), "np"));

    let dutch = Language::new(GRAMMAR);
    dutch.cannot_say("Kiss(John, Sleep(Mary))", "Sleep(Mary)");
    dutch.cannot_say("Perf(Say(John, Kiss(Mary, Pl(Dog))))", "Dog");
    dutch.cannot_say("Fut(Perf(Dance(John)))", "Dance(John)");
}

#[test]
fn control_needs_the_same_subject() {
    assert!(Language::new(GRAMMAR).text("Try(Jane, Sleep(John))").is_err());
}

#[test]
fn agreement_order_and_islands_are_enforced() {
    Language::new(GRAMMAR).rejects(&[
        "jan slapen",
        "slaapt jan",
        "jan marie kust",
        "jan kust",
        "jan slaapt marie",
        "jan kust vrouw",
        "marie vangt op vrouwen",
        "op vangt marie vrouwen",
        "jan zit in de vrouw",
        "de puree zit jan in",
        "marie zegt jan dat tarzan kust",
        "tarzan heeft jane geprobeerd te kussen",
        "jane heeft tarzan geprobeerd te kussen",
    ]);
}
