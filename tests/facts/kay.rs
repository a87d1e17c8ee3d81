//! The examples of Kay, "Chart Generation".

use crate::{compile, english::s, interpret, sorted, terms};
use ambigram::{GenerateErrorKind, Term};

const JOHN: &str = "Run(r), Past(r), Fast(r), Arg1(r, j), Name(j, John)";
const ATHLETE: &str = "Newspaper(n), Reports(n), Say(s), Past(s), Arg1(s, n), Arg2(s, r), Def(p), \
    Tall(p), Young(p), Polish(p), Athlete(p), Run(r), Past(r), Arg1(r, p), Fast(r)";

#[test]
fn each_fact_is_said_exactly_once() {
    assert_eq!(sorted(s::say_all(&terms(JOHN))), ["John ran fast", "John ran quickly"]);
    assert_eq!(s::say(&terms(JOHN)).unwrap(), "John ran fast");
}

#[test]
fn a_fact_that_is_given_twice_is_said_twice() {
    let texts = sorted(s::say_all(&terms(&format!("Fast(r), {JOHN}"))));
    let ends = ["fast fast", "fast quickly", "quickly fast", "quickly quickly"];
    assert_eq!(texts, ends.map(|end| format!("John ran {end}")));
}

#[test]
fn the_order_of_the_facts_does_not_matter() {
    let mut facts =
        terms("Dog(d), Def(d), See(s), Past(s), Cat(c), Def(c), Arg1(s, d), Arg2(s, c)");
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..50 {
        random.shuffle(&mut facts);
        assert_eq!(sorted(s::say_all(&facts)), ["the dog saw the cat"]);
    }
}

#[test]
fn parsing_gives_the_facts() {
    let facts: Vec<Term> = s::facts("John ran quickly").unwrap();
    assert_eq!(facts, terms("Name(x1, John), Run(x2), Past(x2), Arg1(x2, x1), Fast(x2)"));
}

#[test]
fn modifiers_come_in_every_order_and_words_without_facts_are_free() {
    let texts = sorted(s::say_all(&terms(ATHLETE)));
    assert_eq!(texts.len(), 6 * 2 * 2);
    for that in ["", " that"] {
        let text = format!("newspaper reports said{that} the tall young Polish athlete ran fast");
        assert!(texts.contains(&text), "{texts:?}");
    }
}

#[test]
fn no_sentence_is_built_that_lacks_a_modifier_of_a_noun_in_it() {
    let compilation = compile(include_str!("english.gram"));
    let interpreter = interpret(&compilation);
    let search = interpreter.facts().unwrap().search(&terms(ATHLETE));
    let phrases = search.built_phrases();
    let count = |category| phrases.iter().filter(|phrase| phrase.0 == category).count();
    assert_eq!(count("n"), 8 + 2);
    // The whole, and the inner sentence with and without its adverb, whose index is still open.
    assert_eq!(count("s"), 3);
    for (_, lacks) in phrases.iter().filter(|phrase| phrase.0 == "s") {
        assert!(lacks.iter().all(|fact| !fact.ends_with("(p)")), "{lacks:?}");
        assert!(lacks.is_empty() || lacks.contains(&"Reports(n)"), "{lacks:?}");
    }
}

#[test]
fn the_error_names_the_facts_that_could_not_be_said() {
    let left = |more: &str| match s::say(&terms(&format!("{JOHN}, {more}"))).unwrap_err().kind() {
        GenerateErrorKind::Unsaid { left } => left.join(", "),
        other => panic!("{other:?}"),
    };
    assert_eq!(left("Purple(j), Loud(r)"), "Purple(j), Loud(r)");
    assert_eq!(left("Tall(j)"), "Tall(j)");
    assert_eq!(left("Def(d), Dog(d)"), "Def(d), Dog(d)");
    assert_eq!(left("Past(r)"), "Past(r)");
    assert_eq!(
        s::say(&terms(&format!("{JOHN}, Tall(j)"))).unwrap_err().to_string(),
        "cannot say `Tall(j)`: no `s` has this and all the rest, each exactly once"
    );
    assert!(s::say::<Term>(&[]).unwrap_err().to_string().contains("it is empty"));
}

#[test]
fn an_endless_list_of_texts_starts_with_the_shortest() {
    let facts = terms("Def(d), Ancient(d), Dog(d), Run(r), Past(r), Arg1(r, d)");
    for (index, text) in s::say_all(&facts).take(40).enumerate() {
        assert_eq!(text.unwrap(), format!("the {}old dog ran", "very ".repeat(index + 1)));
    }
}

#[test]
fn readings_with_other_facts_are_an_error_and_can_be_listed() {
    let text = "reports said John ran fast";
    assert!(s::facts::<Term>(text).unwrap_err().to_string().contains("Name("));
    let readings: Vec<Vec<Term>> = s::facts_all(text).map(Result::unwrap).collect();
    assert_eq!(readings.len(), 2);
    assert_ne!(readings[0], readings[1]);
    for facts in readings {
        assert!(sorted(s::say_all(&facts)).contains(&text.into()));
    }
}
