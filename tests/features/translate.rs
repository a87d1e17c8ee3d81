//! The example that translates between English and German.

#[path = "../../examples/translate/english.rs"]
mod english;
#[path = "../../examples/translate/german.rs"]
mod german;
#[path = "../../examples/translate/meaning.rs"]
mod meaning;

use english::grammar::sentence as en;
use german::grammar::sentence as de;

#[test]
fn sentences_translate_both_ways() {
    for (english, german) in [
        ("the child sleeps.", "das Kind schläft."),
        ("the men see the man.", "die Männer sehen den Mann."),
        ("does the woman help the children?", "hilft die Frau den Kindern?"),
        ("do the women call Jörg up?", "rufen die Frauen Jörg an?"),
        ("Ann knows that the man calls the child up.", "Ann weiß, dass der Mann das Kind anruft."),
        (
            "does Ann know that Bob knows that the men help the woman?",
            "weiß Ann, dass Bob weiß, dass die Männer der Frau helfen?",
        ),
    ] {
        assert_eq!(de::generate(&en::parse(english).unwrap()).unwrap(), german);
        assert_eq!(en::generate(&de::parse(german).unwrap()).unwrap(), english);
    }
}

#[test]
fn german_case_and_word_order_are_enforced() {
    for text in [
        "Ann hilft den Mann.",
        "Ann Bob sieht.",
        "Ann anruft Bob.",
        "Ann weiß, dass Bob sieht Ann.",
        "Ann weiß, dass Bob Ann an ruft.",
    ] {
        assert!(de::forest(text).is_err(), "{text}");
    }
}

#[test]
fn a_name_that_is_a_word_of_the_other_language_is_refused() {
    let error = de::generate(&en::parse("Mann sleeps.").unwrap()).unwrap_err();
    assert!(error.part().unwrap().contains("Mann"), "{error}");
}
