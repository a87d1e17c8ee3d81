//! The published counts of three large grammars, from the folder that `AMBIGRAM_CORPUS` names.

use crate::command::run;
use serde_json::Value;
use std::path::PathBuf;

/// `corrected` has the sentences, by number from 1, whose count is not the published one.
fn has_the_published_counts(file: &str, sentences: usize, corrected: &[(usize, &str)]) {
    let (name, _) = file.split_once('.').unwrap();
    let corpus = std::env::var_os("AMBIGRAM_CORPUS").expect("AMBIGRAM_CORPUS is set");
    let folder = PathBuf::from(corpus).join("nltk").canonicalize().unwrap();
    let (grammar, suite) = (folder.join(file), folder.join(format!("{name}_sentences.txt")));
    let outcome =
        run(&["test", "--json", "-q", grammar.to_str().unwrap(), suite.to_str().unwrap()]);
    assert_eq!(outcome.status, i32::from(!corrected.is_empty()));
    let mut cases: Vec<Value> = outcome.output.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(cases.pop().unwrap()["passed"], sentences - corrected.len());
    assert_eq!(cases.len(), sentences);
    for &(number, count) in corrected {
        let message = cases[number - 1]["errors"][0]["message"].as_str().unwrap();
        assert!(message.ends_with(&format!("but has {count} trees")), "{message}");
    }
}

#[needs::variable("AMBIGRAM_CORPUS")]
#[test]
fn atis() {
    has_the_published_counts("atis.cfg", 98, &[]);
}

#[needs::variable("AMBIGRAM_CORPUS")]
#[test]
fn commandtalk() {
    has_the_published_counts("commandtalk.cfg", 162, &[]);
}

#[needs::variable("AMBIGRAM_CORPUS")]
#[test]
fn alvey() {
    // NLTK finds these three counts too.
    has_the_published_counts("alvey.fcfg", 229, &[(213, "375"), (225, "360"), (229, "62")]);
}

#[needs::variable("AMBIGRAM_CORPUS")]
#[test]
fn alvey_is_listed_within_the_default_limit() {
    let corpus = std::env::var_os("AMBIGRAM_CORPUS").expect("AMBIGRAM_CORPUS is set");
    let grammar = PathBuf::from(corpus).join("nltk/alvey.fcfg").canonicalize().unwrap();
    let options = ["sentences", "-q", "--min-words", "3", "--one-word-per-class", "-n", "20"];
    let listed = run(&[&options[..], &[grammar.to_str().unwrap()]].concat()).clean();
    assert_eq!(listed.lines().count(), 20);
    assert!(listed.lines().all(|line| line.split(' ').count() == 3), "{listed}");
}
