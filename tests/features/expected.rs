//! A parse error expects only the words that can agree.

use crate::compile;
use ambigram::{Expected, Lattice, ParseError};
use ambigram_interpreter::{Interpreter, Limits};

ambigram::grammar! {
    mod english;

    pub s = det[num: n] nominal[num: n] verb[num: n];
    nominal[num: n] = noun[num: n] | "big" nominal[num: n] | nominal[num: n] "of" "mine";
    det[num: Sg] = "a";
    det = "the";
    noun[num: Sg] = "cat" | "dog";
    noun[num: Pl] = "cats" | "dogs";
    noun[num: Dual] = "twins";
    verb[num: Sg] = "sleeps";
    verb[num: Pl] = "sleep";
}

ambigram::grammar! {
    mod unspaced;
    unspaced;

    pub s = det[num: n] noun[num: n] "。";
    det[num: Sg] = "一";
    det[num: Pl] = "多";
    noun[num: Sg] = "猫";
    noun[num: Pl] = "狗";
}

fn message<T: std::fmt::Debug>(outcome: Result<T, ParseError>) -> String {
    outcome.unwrap_err().to_string()
}

#[test]
fn an_error_expects_the_words_that_agree_with_those_before() {
    let error = |text| message(english::s::parse(text));
    assert_eq!(error("a dogs"), "1:3: expected `big`, `cat` or `dog`, found `dogs`");
    assert_eq!(error("the dogs"), "1:9: expected `of` or `sleep`, found the end of the input");
    // The chart gets as far as `sleep`, since `dogs` could start `dogs of mine`.
    assert_eq!(error("a big dogs sleep"), "1:7: expected `big`, `cat` or `dog`, found `dogs`");
    // No verb agrees with `twins`.
    assert_eq!(error("the a"), "1:5: expected `big`, `cat`, `cats`, `dog` or `dogs`, found `a`");
}

#[test]
fn an_error_expects_what_completion_offers_at_its_place() {
    let words = ["a", "the", "big", "dog", "dogs", "twins", "of", "mine", "sleep", "sleeps"];
    let (mut random, completer) = (fastrand::Rng::with_seed(1), english::s::completer());
    for _ in 0..200 {
        let mut row = vec![words[random.usize(..2)]];
        row.extend((0..random.usize(..5)).map(|_| words[random.usize(..words.len())]));
        let text = row.join(" ");
        let Err(error) = english::s::parse(&text) else { continue };
        let completion = completer.complete(&text[..error.span().start]).unwrap();
        let mut offered: Vec<_> = completion.tokens().map(Expected::from).collect();
        offered.extend(completion.is_sentence().then_some(Expected::End));
        assert_eq!(error.expected(), offered, "{text}");
    }
}

#[test]
fn unspaced_texts_and_lattices_expect_words_that_agree() {
    assert_eq!(message(unspaced::s::parse("一。")), "1:2: expected `猫`, found `。`");
    let completion = unspaced::s::complete("多").unwrap();
    assert_eq!(completion.tokens().map(|token| token.as_str()).collect::<Vec<_>>(), ["狗"]);

    let lattice: Lattice = "0 1 a\n1 2 dogs\n1 2 sleep".parse().unwrap();
    let error = english::s::lattice_forest(&lattice).unwrap_err();
    assert_eq!(error.expected(), ["big", "cat", "dog"].map(|word| Expected::Literal(word.into())));
}

#[test]
fn the_command_expects_words_that_agree() {
    let compilation = compile(
        r#"pub s = det[num: n] noun[num: n];
        det[num: Sg] = "a"; noun[num: Sg] = "cat" | "dog"; noun[num: Pl] = "cats" | "dogs";"#,
    );
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    let error = interpreter.parse("a dogs").err().unwrap();
    assert_eq!(error.message, "expected `cat` or `dog`, found `dogs`");
}
