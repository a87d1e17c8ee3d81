//! NLTK's `.cfg` and `.pcfg` files.

use crate::{compile_as, messages};
use ambigram_compiler::{Compilation, Settings};
use ambigram_interpreter::Tables;
use ambigram_runtime::options::Options;

fn compile(text: &str) -> Compilation {
    compile_as("test.CFG", text, &Settings::default())
}

fn trees(compilation: &Compilation, input: &str) -> Result<Vec<String>, String> {
    let tables = Tables::new(compilation.compiled.as_ref().unwrap());
    let forest =
        tables.parser().forest(0, input, &Options::new()).map_err(|error| error.to_string())?;
    Ok(forest.trees().map(|tree| tree.to_string()).collect())
}

#[test]
fn files_are_read_as_people_write_them() {
    let compilation = compile(
        "# a comment\n\tNP/X -> 'a#b' | \"it's\" \\\n  | 'New York' # another\n% start S\n\nS->NP/X V-<2>\nV-<2> -> '(' | ':\\' |\nS -> NP/X V-<2>",
    );
    assert_eq!(messages(&compilation), [""; 0]);
    assert_eq!(trees(&compilation, "a#b").unwrap(), ["(S (NP/X a#b) (V-<2> ))"]);
    assert_eq!(trees(&compilation, " New\tYork ( ").unwrap(), [r"(S (NP/X New York) (V-<2> \())"]);
    assert_eq!(trees(&compilation, "it's :\\").unwrap(), [r"(S (NP/X it's) (V-<2> :\ ))"]);
}

#[test]
fn words_are_split_on_white_space_only_and_an_unknown_one_is_named() {
    let compilation = compile("S -> 'dogs' 'bark' '.'");
    assert_eq!(
        trees(&compilation, "dogs bark.").unwrap_err(),
        "1:6: unknown word `bark.`; did you mean `bark`?"
    );
    assert_eq!(trees(&compilation, "bark zzz").unwrap_err(), "1:6: unknown word `zzz`");
    assert_eq!(trees(&compilation, "dogs .").unwrap_err(), "1:6: expected `bark`, found `.`");
}

#[test]
fn words_match_however_their_accents_are_spelt() {
    let compilation =
        compile("S -> W | S W\nW -> 'caf\u{E9}' | 'vie\u{302}\u{323}t' | '한글' | '\u{212B}'");
    for input in [
        "caf\u{E9} cafe\u{301}",
        "vi\u{1EC7}t vi\u{EA}\u{323}t vie\u{323}\u{302}t",
        "\u{1112}\u{1161}\u{11AB}\u{ADF8}\u{11AF}",
        "\u{C5} \u{212B} A\u{30A}",
    ] {
        assert_eq!(trees(&compilation, input).map(|trees| trees.len()), Ok(1), "{input}");
    }
    assert!(trees(&compilation, "cafe\u{300}").is_err());
}

#[test]
fn an_empty_alternative_has_a_probability_too() {
    let compilation =
        compile_as("test.pcfg", "S -> 'a' B [1.0]\nB -> [0.3] | 'b' [0.7]", &Settings::default());
    let weights: Vec<_> = compilation
        .checked
        .rules
        .iter()
        .map(|rule| (rule.daughters.len(), rule.weight.unwrap()))
        .collect();
    assert_eq!(weights, [(2, 1.0), (0, 0.3), (1, 0.7)]);
}

#[test]
fn a_rule_without_a_probability_gets_what_nltk_gives_it() {
    let compilation = compile("S -> 'a' [0.4] | 'b'\nS -> 'c' [0.6]");
    let weights: Vec<_> = compilation.checked.rules.iter().map(|rule| rule.weight).collect();
    assert_eq!(weights, [Some(0.4), Some(0.0), Some(0.6)]);
    let [warning] = &messages(&compilation)[..] else { panic!("expected one warning") };
    assert!(warning.starts_with("test.CFG:1:18: this rule has no probability, so it gets 0"));
}

#[test]
fn a_repeated_probability_and_an_empty_word_get_a_warning() {
    for (text, wanted) in [
        ("S -> 'a' [0.3] | 'b' [0.4]\nS -> 'a' [0.3]", "2:6: this rule of `S` is repeated"),
        ("S -> [0.5]\nS -> [0.5]", "2:11: this rule of `S` is repeated"),
        ("S -> 'a' | ''", "1:12: an empty word is read as no word at all"),
    ] {
        let [warning] = &messages(&compile(text))[..] else { panic!("{text}") };
        assert!(warning.starts_with(&format!("test.CFG:{wanted}")), "{warning}");
        assert!(warning.contains("NLTK"), "{warning}");
    }
    assert_eq!(messages(&compile("S -> 'a' [0.5] | a [0.5]\na -> 'a' [1]")), [""; 0]);
}

#[test]
fn undefined_categories_and_a_guessed_start_are_warnings() {
    let compilation = compile("NP -> 'it' | Name\nS -> NP VP\nVP -> 'runs'\nNames -> 'Ann'");
    assert_eq!(trees(&compilation, "it").unwrap(), ["(NP it)"]);
    assert_eq!(
        messages(&compilation),
        [
            "test.CFG:1:1: the first rule makes `NP` the start, which leaves the rules of `S`, `VP` and `Names` unreachable\n= help: name the start with `%start`",
            "test.CFG:1:14: `Name` is used but never defined\n= help: did you mean `Names`?",
        ]
    );
}

#[test]
fn each_bad_line_is_reported_with_its_place() {
    assert_eq!(
        messages(&compile("S -> A B C\nA => 'a'\nB -> 'b\nC -> 'c' [1.5]\n%begin S\nC -> “c”")),
        [
            "test.CFG:2:3: expected `->`, found `=`",
            "test.CFG:3:6: this quote is never closed",
            "test.CFG:4:10: a probability lies between 0 and 1",
            "test.CFG:5:2: unknown directive `%begin`; the only one is `%start`",
            "test.CFG:6:6: expected a category, found the typographic quote `“`",
        ]
    );
    assert_eq!(messages(&compile("# nothing\n")), ["test.CFG:1:1: this file has no rules"]);
    assert_eq!(messages(&compile("%start T\nS -> 'a'")).len(), 1);
}
