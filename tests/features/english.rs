//! The typed English example.

#[path = "../../examples/english/grammar.rs"]
mod grammar;
#[path = "../../examples/english/meaning.rs"]
mod meaning;

use ambigram::{Options, Prediction};
use grammar::english::sentence;
use meaning::{Fact, Kind, Leg, Noun, Sentence, Thing};

const BOSTON: &str = "What cities does American fly to from Boston";

#[test]
fn the_gap_in_the_boston_question_is_after_to() {
    let legs = vec![Leg::To(Thing::It), Leg::From(Thing::Boston)];
    let meaning = Sentence::What(Kind::Many(Noun::City), Fact::Fly(Thing::American, legs));
    assert_eq!(sentence::generate(&meaning).unwrap(), BOSTON);
    assert_eq!(sentence::parse(BOSTON), Ok(meaning));
    assert_eq!(sentence::forest(BOSTON).unwrap().count(), ambigram::Count::Exact(1));
}

/// The categories of the phrases that were built for `text` and hold a gap.
fn phrases_with_gaps(text: &str, prediction: Prediction) -> Vec<&'static str> {
    let forest = sentence::forest_with(text, &Options::new().prediction(prediction)).unwrap();
    forest.built_phrases().filter(|category| category.contains('/')).collect()
}

#[test]
fn without_the_question_word_no_phrase_with_a_gap_is_built() {
    let plain = "Does American fly to Denver from Boston";
    assert!(!phrases_with_gaps(plain, Prediction::BottomUp).is_empty());
    for prediction in [Prediction::Limited, Prediction::Full] {
        assert_eq!(phrases_with_gaps(plain, prediction), [""; 0]);
        assert!(!phrases_with_gaps(BOSTON, prediction).is_empty());
    }
}

#[test]
fn each_reading_generates_its_sentence_and_only_sentences_with_that_reading() {
    for text in [
        "Flight 7 takes off",
        "The pilots fly",
        "What airline serves Denver",
        "What flights do the pilots say United calls off",
        "What pilots does United say fly to Boston",
        "The pilots that United expects to fly to Denver call flight 12 off",
        "Does the airline that serves the city that the pilots fly from pick up the pilots",
    ] {
        for meaning in sentence::parse_all(text).map(Result::unwrap) {
            let texts: Vec<_> = sentence::generate_all(&meaning).map(Result::unwrap).collect();
            assert!(texts.contains(&text.into()), "{text}: {texts:?}");
            for text in texts {
                assert!(sentence::parse_all(&text).any(|read| read.unwrap() == meaning), "{text}");
            }
        }
    }
}

#[test]
fn a_particle_stands_on_either_side_of_the_object() {
    let meaning = Sentence::Statement(Fact::CallOff(Thing::United, Thing::Flight(9)));
    let texts: Vec<_> = sentence::generate_all(&meaning).map(Result::unwrap).collect();
    assert_eq!(texts, ["United calls off flight 9", "United calls flight 9 off"]);
}

#[test]
fn what_is_not_english_is_rejected() {
    for text in [
        "American fly to Boston",
        "Does American fly to from Boston",
        "What cities does American fly to Denver",
        "What cities does American fly to from",
        "What cities do American fly to",
        "What pilots does United say flies",
        "The pilots that flies fly",
        "What city does United pick up the pilots that fly to",
        "United picks the pilots off",
    ] {
        assert!(sentence::forest(text).is_err(), "{text}");
    }
}

#[test]
fn a_gap_without_a_filler_cannot_be_said() {
    let meaning = Sentence::Statement(Fact::Serve(Thing::United, Thing::It));
    assert_eq!(sentence::generate(&meaning).unwrap_err().part(), Some("It"));
}
