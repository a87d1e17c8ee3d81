//! The published counts of two large grammars, if `AMBIGRAM_CORPUS` names their folder.

use crate::command::feed;
use std::path::PathBuf;

fn has_the_published_counts(name: &str, sentences: usize) {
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
    let grammar = folder.join(format!("{name}.cfg"));
    let output = feed(&["parse", "--count", "--quiet", grammar.to_str().unwrap()], input).clean();
    assert_eq!(output.lines().collect::<Vec<_>>(), counts);
}

#[test]
fn atis() {
    has_the_published_counts("atis", 98);
}

#[test]
fn commandtalk() {
    has_the_published_counts("commandtalk", 162);
}
