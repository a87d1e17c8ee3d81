//! Every published count of the large grammars, through the macro.
//!
//! The folder of the corpus is known only now, so this writes a program for each and builds it.

use std::path::{Path, PathBuf};

/// The Alvey sentences, by number from 1, for which NLTK too finds another count than the
/// published one, and that count.
const CORRECTED: [(usize, &str); 3] = [(213, "375"), (225, "360"), (229, "62")];

fn program(folder: &Path, grammar: &str, start: &str, sentences: usize) -> String {
    let name = grammar.split('.').next().unwrap();
    let (grammar, counts) = (folder.join(grammar), folder.join(format!("{name}_sentences.txt")));
    let corrected = if name == "alvey" { &CORRECTED[..] } else { &[] };
    format!(
        r#"
        ambigram::grammar! {{ #[allow(deprecated)] mod large; include {grammar:?}; }}

        fn main() {{
            let text: String = include_bytes!({counts:?}).iter().map(|&byte| char::from(byte)).collect();
            let mut cases: Vec<_> = text.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(':')).collect();
            assert_eq!(cases.len(), {sentences});
            let corrected: &[(usize, &str)] = &{corrected:?};
            corrected.iter().for_each(|&(number, count)| cases[number - 1].0 = count);
            for (count, sentence) in cases {{
                let found = large::{start}::forest(sentence).map_or("0".into(), |forest| forest.count().to_string());
                assert_eq!(found, count.trim(), "{{sentence}}");
            }}
        }}"#
    )
}

#[needs::variable("AMBIGRAM_CORPUS")]
#[test]
fn the_published_counts_are_found() {
    let corpus = std::env::var_os("AMBIGRAM_CORPUS").expect("AMBIGRAM_CORPUS is set");
    let folder = PathBuf::from(corpus).join("nltk").canonicalize().expect("the corpus is there");
    let cases = trybuild::TestCases::new();
    for (grammar, start, sentences) in
        [("atis.cfg", "SIGMA", 98), ("commandtalk.cfg", "SIGMA", 162), ("alvey.fcfg", "sigma", 229)]
    {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(grammar).with_extension("rs");
        std::fs::write(&path, program(&folder, grammar, start, sentences)).unwrap();
        cases.pass(path);
    }
}
