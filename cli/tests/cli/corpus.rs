//! The published counts of three large grammars, if `AMBIGRAM_CORPUS` names their folder.

use crate::command::feed;
use std::path::PathBuf;

/// `corrected` has the sentences, by number from 1, whose count is not the published one.
fn has_the_published_counts(file: &str, sentences: usize, corrected: &[(usize, &'static str)]) {
    let (name, _) = file.split_once('.').unwrap();
    let Some(corpus) = std::env::var_os("AMBIGRAM_CORPUS") else { return };
    let folder = PathBuf::from(corpus).join("nltk").canonicalize().unwrap();
    let bytes = std::fs::read(folder.join(format!("{name}_sentences.txt"))).unwrap();
    let (mut counts, mut input) = (Vec::new(), Vec::new());
    for line in bytes.split(|&byte| byte == b'\n').filter(|line| !line.starts_with(b"#")) {
        if let Some(colon) = line.iter().position(|&byte| byte == b':') {
            counts.push(std::str::from_utf8(&line[..colon]).unwrap().trim());
            input.extend([&line[colon + 1..], b"\n"].concat());
        }
    }
    assert_eq!(counts.len(), sentences);
    corrected.iter().for_each(|&(number, count)| counts[number - 1] = count);
    let grammar = folder.join(file);
    let output = feed(&["parse", "--count", "--quiet", grammar.to_str().unwrap()], input).clean();
    assert_eq!(output.lines().collect::<Vec<_>>(), counts);
}

#[test]
fn atis() {
    has_the_published_counts("atis.cfg", 98, &[]);
}

#[test]
fn commandtalk() {
    has_the_published_counts("commandtalk.cfg", 162, &[]);
}

#[test]
fn alvey() {
    // NLTK finds these three counts too.
    has_the_published_counts("alvey.fcfg", 229, &[(213, "375"), (225, "360"), (229, "62")]);
}
