//! Literals that are looked up, against the same literals with states of their own.

use crate::{compile, messages};
use ambigram_compiler::Compilation;
use ambigram_interpreter::{Interpreter, Limits, Wanted};
use ambigram_runtime::lexer::{ByTable, Cursor, END, Lexer};
use ambigram_terms::term::Term;
use fastrand::Rng;
use std::collections::BTreeSet;

/// An item with enough literals to put all the others in the dictionary. No input here has a `9`.
fn ballast() -> String {
    let literals: Vec<_> = (0..12).map(|index| format!("\"9{index:0200}\"")).collect();
    format!("keywords {};", literals.join(" "))
}

/// The grammar with states for its literals, and with a dictionary.
fn both_ways(text: &str) -> [Compilation; 2] {
    let both = [compile(text), compile(&format!("{text} {}", ballast()))];
    let [few, many] = both.each_ref().map(|compilation| {
        let compiled = compilation.compiled.as_ref();
        compiled.unwrap_or_else(|| panic!("{text}: {:?}", messages(compilation))).lexer_states()
    });
    assert!(many <= few, "{text}");
    both
}

fn interpreter(compilation: &Compilation) -> Interpreter<'_> {
    Interpreter::new(compilation, Limits::default()).unwrap()
}

fn random_text(rng: &mut Rng, alphabet: &str, longest: usize) -> String {
    let alphabet: Vec<_> = alphabet.chars().collect();
    (0..rng.usize(1..=longest)).map(|_| rng.choice(&alphabet).unwrap()).collect()
}

/// A list of random literals and of some patterns, each with a meaning of its own.
fn random_grammar(rng: &mut Rng, is_unspaced: bool) -> (String, Vec<String>) {
    let literals: BTreeSet<_> =
        (0..12).map(|_| random_text(rng, "aabbké1+- ", 4).trim().to_owned()).collect();
    let literals: Vec<_> = literals.into_iter().filter(|literal| !literal.is_empty()).collect();
    let mut text = String::from(if is_unspaced { "unspaced; ambiguous;" } else { "" });
    match rng.u8(..3) {
        0 => text += "keywords ignore_case;",
        1 => {
            text += &format!(
                "keywords ignore_case {:?} {:?};",
                literals[0],
                literals[literals.len() - 1]
            )
        }
        _ => {}
    }
    let pattern = rng.choice(["[ab]+", "[a-zA-Z]+", "1+", r"[+-]+1", "A[^ ]*"]).unwrap();
    text += &format!("token t: String = {pattern:?}; pub s = ^w ** (~); w = x:t <=> T(x)");
    for (index, literal) in literals.iter().enumerate() {
        text += &format!(" | {literal:?} <=> L{index}");
    }
    (text + ";", literals)
}

fn random_input(rng: &mut Rng, literals: &[String]) -> String {
    let piece = |_| match rng.u8(..6) {
        0 => random_text(rng, "abAKéÉ\u{212A}1+- ", 3),
        1 => rng.choice(literals).unwrap().to_uppercase(),
        2 => " ".into(),
        _ => rng.choice(literals).unwrap().clone(),
    };
    (0..4).map(piece).collect()
}

/// The name and the span of each token, and of each stretch that is none.
fn tokens(compilation: &Compilation, input: &str) -> Vec<(Option<String>, usize, usize)> {
    let lexer = Lexer::read(compilation.compiled.as_ref().unwrap().lexer_table());
    let mut cursor = Cursor::new(&lexer, input);
    let lexemes = std::iter::repeat_with(|| cursor.take::<ByTable>());
    let name =
        |token: u32| ((token as usize) < lexer.token_count()).then(|| lexer.name(token).into());
    lexemes
        .take_while(|own| own.token != END)
        .map(|own| (name(own.token), own.start, own.end))
        .collect()
}

/// The meanings of `input`, each with the text that it generates, or the error.
fn readings(interpreter: &Interpreter<'_>, input: &str) -> Result<BTreeSet<String>, String> {
    let readings = interpreter.parse(input).map_err(|error| error.to_string())?;
    let meanings = readings.meanings().map(Result::unwrap);
    Ok(meanings
        .map(|meaning| format!("{meaning}: {:?}", generated(interpreter, &meaning)))
        .collect())
}

fn generated(interpreter: &Interpreter<'_>, meaning: &Term) -> Option<String> {
    interpreter.generate(meaning, Wanted::First, |texts| texts.next()?.ok())
}

fn completions(interpreter: &Interpreter<'_>, prefix: &str) -> Result<Vec<String>, String> {
    let completion =
        interpreter.completer().complete_word(prefix).map_err(|error| error.to_string())?;
    Ok(completion.tokens().map(|next| next.as_str().to_owned()).collect())
}

#[test]
fn a_dictionary_changes_no_token_error_completion_or_generated_text() {
    let mut rng = Rng::with_seed(1);
    let mut parsed = 0;
    for round in 0..120 {
        let is_unspaced = round % 3 == 0;
        let (text, literals) = random_grammar(&mut rng, is_unspaced);
        let [few, many] = &both_ways(&text);
        let (by_states, by_dictionary) = (interpreter(few), interpreter(many));
        for _ in 0..40 {
            let input = random_input(&mut rng, &literals);
            if !is_unspaced {
                assert_eq!(tokens(many, &input), tokens(few, &input), "{text}\n{input}");
            }
            let wanted = readings(&by_states, &input);
            assert_eq!(readings(&by_dictionary, &input), wanted, "{text}\n{input}");
            parsed += usize::from(wanted.is_ok());
            let wanted = completions(&by_states, &input);
            assert_eq!(completions(&by_dictionary, &input), wanted, "{text}\n{input}");
        }
    }
    assert!(parsed > 1000, "{parsed}");
}

#[test]
fn fifteen_thousand_literals_beside_a_pattern_take_no_states() {
    let mut rng = Rng::with_seed(2);
    let mut words: BTreeSet<String> =
        (0..15_000).map(|_| (0..9).map(|_| rng.lowercase()).collect()).collect();
    words.insert("elephant".into());
    let words: Vec<_> = words.iter().map(|word| format!("{word:?}")).collect();
    for item in ["", "keywords ignore_case;", "ambiguous;"] {
        let compilation = compile(&format!(
            r#"{item} token n = "[0-9]+"; pub s = (w n)*; w = {};"#,
            words.join("|")
        ));
        assert!(compilation.compiled.as_ref().unwrap().lexer_states() < 10);
        let interpreter = interpreter(&compilation);
        assert!(
            interpreter.parse(&format!("elephant 1 {} 2", words[14_000].trim_matches('"'))).is_ok()
        );
        assert_eq!(interpreter.parse("ELEPHANT 1").is_ok(), item.contains("case"));
        let error = interpreter.parse("elefant 1").err().unwrap().to_string();
        assert!(error.ends_with("did you mean `elephant`?"), "{error}");
        assert_eq!(completions(&interpreter, "elephant 1 elepha").unwrap(), ["elephant"]);
    }
}

#[test]
fn a_literal_that_ignores_case_is_completed_in_any() {
    for compilation in &both_ways(r#"keywords ignore_case; pub s = "SELECT" | "SET" | "Über";"#) {
        let interpreter = interpreter(compilation);
        assert_eq!(completions(&interpreter, "sel").unwrap(), ["SELECT"]);
        assert_eq!(completions(&interpreter, "üB").unwrap(), ["Über"]);
    }
}
