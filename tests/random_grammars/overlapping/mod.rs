//! Small contextual grammars whose tokens overlap, compiled and compared with a slow reader.
//!
//! The quick LR loop guesses its tokens with emitted scanners, and the emitted generator may trust
//! the plain lexer. Neither runs in the interpreter, whose tests these grammars are shared with.

#![allow(dead_code, reason = "the tests of the interpreter use more of the shared modules")]

#[path = "../../../compiler/interpreter/tests/compiler/contextual/grammar.rs"]
mod grammar;
#[path = "../../../compiler/interpreter/tests/compiler/contextual/reading.rs"]
mod reading;
#[path = "../../../compiler/interpreter/tests/compiler/contextual/sentence.rs"]
mod sentence;

use crate::rustc::Rustc;
use ambigram::Term;
use ambigram_compiler::{Compilation, Settings};
use fastrand::Rng;
use grammar::Grammar;
use reading::Reader;
use sentence::Sentence;
use std::path::Path;
use std::process::Command;

/// The checks of one grammar, as the compiled program makes them. It prints each fault.
const CHECKS: &str = r#"
macro_rules! check {
    ($g:ident, $outcomes:expr, $meanings:expr) => {
        for (text, wanted) in $outcomes {
            let found = $g::n0::parse(text).map(|_| 1).map_err(|error| error.span().start);
            if found != wanted {
                println!("{}: {text:?} gives {found:?}, not {wanted:?}", stringify!($g));
            }
        }
        for meaning in $meanings {
            let meaning: ambigram::Term = meaning.parse().unwrap();
            for options in [ambigram::Options::new(), ambigram::Options::new().compact()] {
                let Ok(text) = $g::n0::generate_with(&meaning, &options) else { continue };
                if $g::n0::parse(&text).as_ref() != Ok(&meaning) {
                    println!("{}: {meaning} is generated as {text:?}", stringify!($g));
                }
            }
        }
    };
}
"#;

/// A text in which a pattern runs far in vain at each token. In quadratic time it takes many minutes.
const OVERRUN: [&str; 2] = [
    r#"ambigram::grammar! { mod overrun; contextual; token run = "a+b"; pub n0 = ("a" %tight | run)*; }"#,
    r#"assert!(overrun::n0::parse(&"a".repeat(300_000)).is_ok());"#,
];

/// The macro for the grammar of `seed` and the call of its checks, unless it is refused.
fn source(seed: u64) -> Option<[String; 2]> {
    let mut rng = Rng::with_seed(seed);
    let grammar = Grammar::random(&mut rng);
    let text = grammar.text();
    let settings = Settings::default();
    Compilation::of_file(Path::new("g.gram"), text.clone(), Path::new(""), &settings).compiled?;
    let reader = Reader { grammar: &grammar, is_ambiguous: false };
    if reader.has_dead_end(5) {
        return None;
    }
    let texts = sentence::texts(&grammar, &mut rng);
    let outcomes: Vec<_> = texts.iter().map(|text| (text, reader.read(text))).collect();
    let meanings = [(); 8].map(|()| Sentence::random(&grammar, &mut rng).meaning.to_string());
    Some([
        format!("ambigram::grammar! {{\nmod seed_{seed};\n{text}}}\n"),
        format!("check!(seed_{seed}, {outcomes:?}, {meanings:?});\n"),
    ])
}

#[test]
fn emitted_code_reads_overlapping_tokens_as_the_slow_reader_does() {
    let seeds = crate::given_seeds().unwrap_or(0..60);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("overlapping-{seeds:?}"));
    let rustc = Rustc::new(folder.clone());
    let sources = seeds.filter_map(source).chain([OVERRUN.map(String::from)]);
    let (macros, calls): (String, String) = sources.map(Into::into).unzip();
    let main = format!("{CHECKS}{macros}fn main() {{\n{calls}}}\n");
    std::fs::write(folder.join("main.rs"), main).expect("a file can be written");
    if let Some(error) = rustc.build(&folder, true).iter().find(|message| message.is_error) {
        panic!("{}", error.rendered);
    }
    let output = Command::new(folder.join("main")).output().expect("the program runs");
    let faults = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success() && faults.is_empty(), "in {}:\n{faults}", folder.display());
    std::fs::remove_dir_all(&folder).expect("the folder can be removed");
}
