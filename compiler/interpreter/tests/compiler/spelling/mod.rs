//! `%capital`, `#[before]`, `#[not_before]` and apostrophes.

mod messages;
mod random;

use crate::compile;
use crate::language::{listed, parses, samples, sentences, with_file};
use ambigram_engines::repair::Repairer;
use ambigram_interpreter::{Interpreter, Limits, Start, Wanted};
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;

const ARTICLE: &str = r#"article = #[before("[aeiou]")] "an" | #[not_before("[aeiou]")] "a";"#;

const FALLS: &str = r#"
pub s = %capital article size n:noun "fell" ~ "." <=> Fell(n) | %capital n:name "left" <=> Left(n);
size = ;
noun = "apple" <=> Apple | "pear" <=> Pear;
token name: String = "[A-Z][a-z]+";
"#;

/// The lines that make a grammar deterministic, ambiguous, and one with features.
const KINDS: [&str; 3] = ["", "ambiguous;", "pub other = f[k: A]; f[k: A] = \"!\";"];

fn run<T>(grammar: &str, test: impl FnOnce(&Interpreter<'_>) -> T) -> T {
    let compilation = compile(grammar);
    let interpreter = Interpreter::new(&compilation, Limits::default());
    test(&interpreter.unwrap_or_else(|| panic!("{grammar}{:?}", crate::messages(&compilation))))
}

fn meanings(interpreter: &Interpreter<'_>, text: &str) -> Vec<String> {
    let Ok(readings) = interpreter.parse(text) else { return Vec::new() };
    readings.meanings().map(|meaning| meaning.unwrap().to_string()).collect()
}

fn generated(interpreter: &Interpreter<'_>, meaning: &str) -> Result<String, String> {
    let meaning: Term = meaning.parse().unwrap();
    let text = interpreter.generate(&meaning, Wanted::First, |texts| texts.next().unwrap());
    text.map_err(|error| error.to_string())
}

/// Checks the `pairs` of a meaning and its text in both directions, and that the `wrong` texts are refused.
fn check(rules: &str, pairs: &[(&str, &str)], wrong: &[&str]) {
    for kind in KINDS {
        let grammar = format!("{rules} {kind}");
        run(&grammar, |interpreter| {
            for &(meaning, text) in pairs {
                assert_eq!(generated(interpreter, meaning), Ok(text.into()), "{grammar}");
                assert_eq!(meanings(interpreter, text), [meaning], "{grammar}");
            }
            for text in wrong {
                assert!(interpreter.parse(text).is_err(), "{grammar} {text}");
            }
        });
    }
}

#[test]
fn an_article_follows_a_literal_past_an_empty_daughter() {
    let grammar = format!("{FALLS}{ARTICLE}");
    let pairs = [
        ("Fell(Apple)", "An apple fell."),
        ("Fell(Pear)", "A pear fell."),
        ("Left(\"Anna\")", "Anna left"),
    ];
    check(
        &grammar,
        &pairs,
        &["A apple fell.", "An pear fell.", "An Apple fell.", "AN apple fell."],
    );
    run(&grammar, |interpreter| assert_eq!(meanings(interpreter, "a pear fell."), ["Fell(Pear)"]));
}

#[test]
fn an_article_follows_a_regex_and_ignores_a_capital() {
    let grammar = r#"
        pub s = article w:word <=> Word(w) | article n:count "%" <=> Share(n) | "just" article <=> Just;
        article = #[before("[aeiou]|8|hon")] "an" | #[not_before("[aeiou]|8|hon")] "a";
        token word: String = "[A-Za-z]+";
        token count: u32 = "[0-9]+";"#;
    let pairs = [
        ("Word(\"honour\")", "an honour"),
        ("Word(\"horse\")", "a horse"),
        ("Word(\"Olympian\")", "an Olympian"),
        ("Share(80)", "an 80 %"),
        ("Share(7)", "a 7 %"),
        ("Just", "just a"),
    ];
    check(grammar, &pairs, &["a honour", "an horse", "a Olympian", "a 8 %", "just an"]);
}

#[test]
fn a_value_comes_back_without_the_capital_that_it_was_given() {
    let grammar = r#"pub s = %capital w:word <=> W(w); token word: String = r"\p{Ll}+";"#;
    let pairs = [
        ("W(\"apple\")", "Apple"),
        ("W(\"élan\")", "Élan"),
        ("W(\"ßa\")", "ẞa"),
        ("W(\"ǆep\")", "ǅep"),
        ("W(\"ﬁn\")", "ﬁn"),
        ("W(\"ılık\")", "ılık"),
    ];
    check(grammar, &pairs, &["APPLE", "aPple"]);
    for kind in KINDS {
        run(&format!("{grammar} {kind}"), |own| assert!(generated(own, "W(\"Apple\")").is_err()));
        let either = grammar.replace("Ll", "L");
        run(&format!("{either} {kind}"), |interpreter| {
            assert_eq!(generated(interpreter, "W(\"Anna\")"), Ok("Anna".into()));
            let error = generated(interpreter, "W(\"apple\")").unwrap_err();
            assert!(error.contains("apple"), "{error}");
        });
    }
}

#[test]
fn elisions_and_suffixes_join_with_either_apostrophe() {
    let grammar = r#"
        pub s = %capital the n:noun <=> The(n) | "of" n:name %tight "'s" <=> Of(n);
        the = #[before("[aeiouh]")] "l’" %tight | #[not_before("[aeiouh]")] "le";
        noun = "arbre" <=> Tree | "chat" <=> Cat;
        token name: String = "[A-Z][a-z]+";"#;
    let pairs = [("The(Tree)", "L’arbre"), ("The(Cat)", "Le chat"), ("Of(\"Anna\")", "of Anna's")];
    check(grammar, &pairs, &["Le arbre", "L’chat", "L’ arbre", "of Anna 's"]);
    run(grammar, |interpreter| {
        for text in ["L'arbre", "l'arbre", "l’arbre", "of Anna’s"] {
            assert_eq!(meanings(interpreter, text).len(), 1, "{text}");
        }
    });
}

#[test]
fn other_apostrophes_are_read_as_they_are_written() {
    run(r#"pub s = "don't";"#, |own| assert!(own.parse("don’t").is_err()));
    run(r#"contextual; pub s = "'" "a" "'";"#, |own| assert!(own.parse("’a’").is_err()));
    let both = r#"contextual; pub s = "l'" <=> Straight | "l’" <=> Curly;"#;
    check(both, &[("Straight", "l'"), ("Curly", "l’")], &[]);
}

#[test]
fn all_the_conditions_of_a_rule_must_hold() {
    let grammar = r#"
        pub phrase = article ^noun;
        article = #[before("[aeiou]|hon|hour")] #[not_before("uni|eu")] "an"
            | #[not_before("[aeiou]|hon|hour")] "a"
            | #[before("uni|eu")] "a";
        token noun: String = "[a-z]+";"#;
    check(grammar, &[("\"hour\"", "an hour"), ("\"unit\"", "a unit")], &["an unit", "a urn"]);
}

#[test]
fn a_capital_reaches_an_article_that_agrees() {
    let grammar = r#"
        pub phrase = %capital the[gender: g] ^noun[gender: g];
        the[gender: _] = #[before("[aeiou]")] "l'" %tight;
        the[gender: M] = #[not_before("[aeiou]")] "le";
        the[gender: F] = #[not_before("[aeiou]")] "la";
        noun[gender: M] = "arbre" <=> Tree | "chat" <=> Cat;
        noun[gender: F] = "mer" <=> Sea;"#;
    check(grammar, &[("Tree", "L'arbre"), ("Sea", "La mer")], &["Le mer"]);
}

#[test]
fn an_elision_agrees() {
    let grammar = r#"
        pub s = the[gender: g] n:noun[gender: g] <=> The(n);
        the[gender: _] = #[before("[aeiou]")] "l'" %tight;
        #[not_before("[aeiou]")] the[gender: M] = "le";
        #[not_before("[aeiou]")] the[gender: F] = "la";
        noun[gender: M] = "arbre" <=> Tree | "chat" <=> Cat;
        noun[gender: F] = "eau" <=> Water | "mer" <=> Sea;"#;
    let pairs = [("The(Water)", "l'eau"), ("The(Sea)", "la mer"), ("The(Cat)", "le chat")];
    check(grammar, &pairs, &["le mer", "la eau", "l'mer"]);
}

#[test]
fn a_separator_follows_each_item() {
    for item in ["word", "item"] {
        let grammar = format!(
            r#"pub s = %capital all:{item} ++ and <=> All(all);
            and = #[before("i")] "e" | #[not_before("i")] "y";
            item = word;
            token word: String = "[a-z]+";"#
        );
        let pair = (r#"All(["agua", "isla", "mar", "ira"])"#, "Agua e isla y mar e ira");
        check(&grammar, &[pair], &["Agua y isla", "Agua e mar"]);
    }
}

#[test]
fn many_articles_take_no_long_search() {
    let grammar = format!(
        r#"pub s = %capital ^np;
        np = article n:nominal <=> Some(n) | "the" n:nominal <=> The(n);
        nominal = noun | n:noun "on" under:np <=> On(n, under);
        noun = "apple" <=> Apple | "pear" <=> Pear | w:word <=> Word(w);
        token word: String = "[a-z]+"; {ARTICLE}"#
    );
    let mut meaning = String::from("Some(Apple)");
    let mut text = String::from("an apple");
    for _ in 0..12 {
        meaning = format!("Some(On(Pear, The(On(Apple, Some(On(Word(\"egg\"), {meaning}))))))");
        text = format!("a pear on the apple on an egg on {text}");
    }
    let grammar = format!("{grammar} keywords \"apple\" \"pear\";");
    check(&grammar, &[(&meaning, &text.replacen('a', "A", 1))], &[]);
}

#[test]
fn a_capital_starts_free_daughters_in_any_order() {
    let grammar = r#"pub s = #[free] %capital "puer" "videt" <=> Sees;"#;
    check(grammar, &[("Sees", "Puer videt")], &["puer Videt", "Videt Puer"]);
    run(grammar, |interpreter| assert_eq!(meanings(interpreter, "Videt puer"), ["Sees"]));
}

#[test]
fn facts_are_said_and_words_are_ordered() {
    let grammar = format!(
        r#"pub s = %capital article noun[i: x] "fell" says Fell(x);
        noun[i: x] = "apple" says Apple(x) | "pear" says Pear(x); {ARTICLE}"#
    );
    run(&grammar, |interpreter| {
        let facts = ["Fell(x)", "Apple(x)"].map(|fact| fact.parse().unwrap());
        let said: Vec<_> = interpreter.facts().unwrap().say(&facts).map(Result::unwrap).collect();
        assert_eq!(said, ["An apple fell"]);
        for words in ["fell pear a", "fell A pear"] {
            let orders: Vec<_> = interpreter.order(words).map(Result::unwrap).collect();
            assert_eq!(orders, ["A pear fell"]);
        }
    });
}

fn completed(start: Start<'_>, prefix: &str) -> String {
    let completion = start.completer(&Options::new()).complete(prefix).unwrap();
    completion.tokens().map(|next| next.as_str()).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_tools_heed_guards() {
    for kind in KINDS {
        with_file("test.gram", &format!("{FALLS}{ARTICLE}{kind}"), |start| {
            let all = Vec::from_iter(listed(sentences(start)));
            assert_eq!(all, ["A pear fell.", "Aa left", "An apple fell."]);
            for sample in samples(start).take(30).map(Result::unwrap) {
                assert!(parses(start, &sample) && sample.starts_with(char::is_uppercase));
            }
            assert_eq!(completed(start, ""), "A An name");
            assert_eq!(completed(start, "an "), "apple");
            assert_eq!(
                completed(start, "An "),
                if kind.is_empty() { "apple" } else { "apple left" }
            );
            assert_eq!(completed(start, "a "), "pear");
            let repairer = Repairer::without_meanings(start.setup(&Options::new()), start.language);
            assert_eq!(repairer.repair("An aple fell.").unwrap().text(), "An apple fell.");
            assert_eq!(repairer.repair("pear fell.").unwrap().text(), "A pear fell.");
            assert_eq!(repairer.repair("A apple fell.").unwrap().text(), "An apple fell.");
        });
    }
}

#[test]
fn samples_of_a_regex_meet_their_conditions() {
    let grammar =
        format!(r#"pub s = %capital word article word; token word = "[a-z]+"; {ARTICLE}"#);
    with_file("test.gram", &grammar, |start| {
        assert_eq!(Vec::from_iter(listed(sentences(start))), ["B a b", "B an i"]);
        for sample in samples(start).take(50).map(Result::unwrap) {
            let words: Vec<_> = sample.split(' ').collect();
            assert_eq!(
                words[1] == "an",
                words[2].starts_with(['a', 'e', 'i', 'o', 'u']),
                "{sample}"
            );
            assert!(sample.starts_with(char::is_uppercase), "{sample}");
        }
    });
}
