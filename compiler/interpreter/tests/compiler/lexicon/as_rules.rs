//! A grammar with a lexicon, against one that has the same words as rules.

use super::{compile_with, interpreter, meanings, sentences, texts};
use crate::compile;
use ambigram_engines::complete::Next;
use ambigram_engines::sample::Samples;
use ambigram_interpreter::Interpreter;
use fastrand::Rng;
use std::collections::BTreeSet;

/// Some are the starts of others, or tie with a literal or the regex. No word of the form with a space
/// is a form itself, since the longest form would then win where rules give a reading for each.
const FORMS: [&str; 9] = ["a", "ab", "abs", "b", "bé", "s", "x y", "o'", "to"];
const LEMMAS: [&str; 4] = ["a", "ab", "é", "x y"];
const NUMBERS: [&str; 3] = ["", "Sg", "Pl"];
const CASES: [&str; 5] = ["", "Nom", "Acc", "Gen", "Nom|Acc"];

/// The rules without the lexicon. Those with features have rules that any word can match.
const GRAMMARS: [&str; 4] = [
    r#"pub s = "to" x:w <=> To(x) | x:w y:w <=> Two(x, y);"#,
    r#"token t: String = "[bs]";
       pub s = x:w %tight "s" <=> Of(x) | "a" %tight x:w <=> A(x) | x:t <=> T(x) | x:w <=> W(x);"#,
    r#"feature num: Sg | Pl; feature case: Nom | Acc | Gen;
       pub s = x:w[num: n, case: Nom] v[num: n] y:w[case: Acc | Gen] <=> Is(x, y);
       v[num: Sg] = "is"; v[num: Pl] = "are"; w = "it" <=> "it";"#,
    r#"feature num: Sg | Pl; feature case: Nom | Acc | Gen;
       pub s = x:w[num: Sg, case: Gen] %tight "s" <=> Of(x) | "to" x:w[num: Pl] <=> To(x);
       w = "it" <=> "it";"#,
];

/// Runs `test` on random words, as a lexicon and as rules.
fn compare(count: u64, test: impl Fn(&Interpreter<'_>, &Interpreter<'_>, &str)) {
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let grammar = GRAMMARS[seed as usize % GRAMMARS.len()];
        let has_features = grammar.contains("feature");
        let has_terms = rng.bool();
        let mut table = String::from(if has_terms { "form,meaning" } else { "form,lemma" });
        table += if has_features { ",num,case\n" } else { "\n" };
        let mut rules = String::from("contextual; ambiguous;\n");
        for _ in 0..rng.usize(1..10) {
            let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
            let form = pick(&FORMS);
            let lemma = pick(&LEMMAS);
            let meaning = if has_terms { format!("M({lemma:?})") } else { format!("{lemma:?}") };
            table += &format!("{form},{}", if has_terms { &meaning } else { lemma });
            let mut features = Vec::new();
            for (name, values) in [("num", &NUMBERS[..]), ("case", &CASES)] {
                let cell = pick(values);
                if has_features {
                    table += &format!(",{cell}");
                    features.extend((!cell.is_empty()).then(|| format!("{name}: {cell}")));
                }
            }
            table += "\n";
            rules += &format!("w[{}] = {form:?} <=> {meaning};\n", features.join(", "));
        }
        let with_lexicon = compile_with(&format!("lexicon w = \"words.txt\"; {grammar}"), &table);
        let with_rules = compile(&(rules + grammar));
        test(
            &interpreter(&with_lexicon),
            &interpreter(&with_rules),
            &format!("{grammar}\n{table}"),
        );
    }
}

/// Rows of words that the grammars could have, with and without spaces.
fn inputs(rng: &mut Rng) -> Vec<String> {
    let words = [&FORMS[..], &["is", "are", "it", "to", "s"]].concat();
    let input = |_| {
        let mut text = String::new();
        for _ in 0..rng.usize(1..4) {
            text += words[rng.usize(..words.len())];
            text += [" ", " ", ""][rng.usize(..3)];
        }
        text
    };
    (0..40).map(input).collect()
}

#[test]
fn both_list_read_and_generate_the_same() {
    compare(120, |lexicon, rules, source| {
        let listed = sentences(rules);
        assert_eq!(sentences(lexicon), listed, "{source}");
        let mut said = BTreeSet::new();
        for text in listed.into_iter().chain(inputs(&mut Rng::with_seed(source.len() as u64))) {
            let wanted = meanings(rules, &text);
            // As rules, the word `to` and the literal are one token, which may touch a letter if either may.
            let is_joined = text.starts_with("to") && !text.starts_with("to ");
            let found = meanings(lexicon, &text);
            assert!(
                found == wanted || (is_joined && found.is_subset(&wanted)),
                "{text:?} in {source}"
            );
            said.extend(wanted);
        }
        for meaning in &said {
            let sorted = |texts: Vec<String>| texts.into_iter().collect::<BTreeSet<_>>();
            let wanted = sorted(texts(rules, meaning));
            assert_eq!(sorted(texts(lexicon, meaning)), wanted, "{meaning} in {source}");
        }
    });
}

#[test]
fn the_generator_prefers_the_earlier_row() {
    compare(120, |lexicon, rules, source| {
        for lemma in LEMMAS {
            for meaning in [format!("To({lemma:?})"), format!("Of(M({lemma:?}))")] {
                assert_eq!(
                    texts(lexicon, &meaning),
                    texts(rules, &meaning),
                    "{meaning} in {source}"
                );
            }
        }
    });
}

/// The first word of each text that may come next. Rules offer a form with a space word by word.
fn next_words(interpreter: &Interpreter<'_>, prefix: &str) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    let Ok(completion) = interpreter.completer().complete_word(prefix) else { return found };
    for next in completion.tokens() {
        let texts = match next {
            Next::Token("w") => completion.words(next),
            _ => vec![next.as_str().into()],
        };
        found.extend(texts.iter().flat_map(|text| text.split(' ').next()).map(String::from));
    }
    found
}

#[test]
fn both_offer_the_same_words() {
    compare(80, |lexicon, rules, source| {
        for prefix in ["", "a", "b", "to ", "to a", "ab ", "it is ", "it are b"] {
            let wanted = next_words(rules, prefix);
            assert_eq!(next_words(lexicon, prefix), wanted, "{prefix:?} in {source}");
        }
    });
}

#[test]
fn samples_and_repairs_are_sentences() {
    compare(40, |lexicon, rules, source| {
        let listed = sentences(rules);
        lexicon.with_language(|language, options| {
            for text in Samples::new(language, 1, options).take(10).filter(|_| !listed.is_empty()) {
                assert!(rules.parse(&text.unwrap()).is_ok(), "{source}");
            }
        });
        for text in listed.iter().filter(|_| !source.contains("%tight")).take(5) {
            let damaged = format!("q{text}").replace("x y", "q");
            let repair = lexicon.repairer(None).repair(&damaged).unwrap();
            assert!(rules.parse(repair.text()).is_ok(), "{damaged:?} in {source}");
            assert!(
                repair.edits().len() <= damaged.matches('q').count(),
                "{damaged:?} in {source}"
            );
        }
    });
}

#[test]
fn every_word_of_a_large_table_is_found_in_both_directions() {
    let mut rng = Rng::with_seed(1);
    let mut word = |longest| -> String {
        (0..rng.usize(1..longest))
            .map(|_| ['a', 'b', 'c', 'ä', 'ж', '語'][rng.usize(..6)])
            .collect()
    };
    let mut rows = BTreeSet::new();
    for number in 0..600 {
        let stem = word(if number % 100 == 0 { 400 } else { 9 });
        let forms = [format!("{stem}{}", word(3)), format!("{}{stem}", word(3)), word(9)];
        rows.extend(forms.map(|form| (form, format!("{stem:?}"))));
    }
    let lines = rows.iter().map(|(form, lemma)| format!("{form}\t{lemma}\n"));
    let table = format!("form\tlemma\n{}", lines.collect::<String>());
    let compilation = compile_with(r#"pub lexicon w = "words.txt";"#, table);
    let lexicon = interpreter(&compilation);
    for (form, lemma) in &rows {
        let wanted = rows.range((form.clone(), String::new())..).take_while(|row| row.0 == *form);
        assert_eq!(meanings(&lexicon, form), wanted.map(|row| row.1.clone()).collect());
        // The shortest stems have more forms than are generated.
        assert!(lemma.chars().count() < 5 || texts(&lexicon, lemma).contains(form), "{form}");
    }
}
