//! Fragments through the macro: their typed meanings, by each engine.

use ambigram::{ParseErrorKind, Term};
use std::ops::Range;

#[derive(Debug, PartialEq)]
enum Step {
    Wait(Length),
    If(Box<Step>, Option<Box<Step>>),
    All(Vec<Step>),
}

#[derive(Debug, PartialEq)]
struct Length(u8, Range<usize>);

macro_rules! steps {
    ($name:ident $($engine:tt)*) => {
        ambigram::grammar! {
            mod $name;
            use super::{Length, Step};
            $($engine)*

            token number: u8 = "[0-9]+";
            pub step: Step
                = "wait" length:length <=> Step::Wait(length)
                | "if" then:step !"else" <=> Step::If(then, None)
                | "if" then:step "else" other:step <=> Step::If(then, Some(other))
                | "{" steps:step* "}" <=> Step::All(steps);
            length: Length = count:count unit at:@span <=> Length(count, at);
            count: u8 = "for" n:number =>? { if n > 0 { Ok(n) } else { Err("no time at all") } };
            unit = "days";
        }
    };
}

steps!(by_lr);
steps!(by_glr ambiguous glr;);

#[test]
fn each_fragment_has_the_meaning_of_its_own_category() {
    for fragments in [by_lr::step::fragments, by_glr::step::fragments] {
        let all = fragments("um { wait for 2 days } 300 for 3 days days").unwrap();
        let cover: Vec<_> = all.cover().collect();
        let names: Vec<_> = cover.iter().map(|phrase| (phrase.name(), phrase.text())).collect();
        assert_eq!(
            names,
            [("step", "{ wait for 2 days }"), ("length", "for 3 days"), ("unit", "days")]
        );
        assert_eq!(cover[0].meaning(), Ok(Some(Step::All(vec![Step::Wait(Length(2, 10..20))]))));
        assert_eq!(cover[1].meaning(), Ok(Some(Length(3, 27..37))));
        assert_eq!((cover[1].meaning::<Step>(), cover[2].meaning::<Step>()), (Ok(None), Ok(None)));
        assert_eq!(all.left_over().collect::<Vec<_>>(), [(0..2, "um"), (23..26, "300")]);
        let counts = all.phrases().filter_map(|phrase| phrase.meaning::<u8>().unwrap());
        assert_eq!(counts.collect::<Vec<_>>(), [2, 3]);
    }
}

#[test]
fn an_action_that_fails_gives_its_error_at_its_place() {
    for fragments in [by_lr::step::fragments, by_glr::step::fragments] {
        let error =
            fragments("so for 0").unwrap().cover().next().unwrap().meaning::<u8>().unwrap_err();
        assert_eq!(
            (error.span(), matches!(error.kind(), ParseErrorKind::Invalid { .. })),
            (3..8, true)
        );
    }
}

#[test]
fn a_restriction_settles_a_fragment_as_it_does_a_sentence() {
    let sentence = "if if if wait for 1 days else { } else { }";
    let input = format!("{sentence} else");
    for fragments in [by_lr::step::fragments, by_glr::step::fragments] {
        let all = fragments(&input).unwrap();
        let first = all.cover().next().unwrap();
        assert_eq!(first.forest().trees().count(), 1);
        assert_eq!(first.meaning(), Ok(by_lr::step::parse(sentence).ok()));
    }
}

#[test]
fn an_input_with_no_words_has_no_fragments() {
    let all = by_lr::step::fragments(" ").unwrap();
    assert_eq!((all.phrases().len(), all.left_over().count()), (0, 0));
}

ambigram::grammar! {
    mod weighted;
    ambiguous chart;
    pub s = "the" noun;
    noun: u8 = #[weight(0.2)] "bank" <=> 1 | #[weight(0.7)] "bank" <=> 2 | #[weight(0.1)] "bank" <=> 3;
}

#[test]
fn of_several_meanings_the_weights_pick_one() {
    let all = weighted::s::fragments("bank").unwrap();
    assert_eq!(all.cover().next().unwrap().meaning(), Ok(Some(2_u8)));
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
enum Fact {
    Calls(Who, Who),
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
enum Who {
    Ann,
    Boys,
}

ambigram::grammar! {
    mod english;
    use super::{Fact, Who};
    gap np;

    pub sentence: Fact = ^s | x:np "," ^s/(x:np[]);
    s = who:np[num: n] ^vp[num: n, subj: who];
    vp[num: Sg, subj: a] = "calls" b:np <=> Fact::Calls(a, b);
    np[num: Sg] = "Ann" <=> Who::Ann;
    np[num: Pl] = "the" "boys" <=> Who::Boys;
}

#[test]
fn with_features_a_meaning_is_given_as_any_type_that_it_converts_to() {
    let all = english::sentence::fragments("the boys calls Ann er the boys, Ann calls").unwrap();
    let [boys, calls, sentence] = all.cover().collect::<Vec<_>>()[..] else { panic!("{all:?}") };
    assert_eq!((boys.meaning(), boys.meaning::<Fact>()), (Ok(Some(Who::Boys)), Ok(None)));
    assert_eq!(sentence.meaning(), Ok(Some(Fact::Calls(Who::Ann, Who::Boys))));
    assert_eq!((calls.name(), calls.meaning::<Fact>()), ("vp", Ok(None)));
    assert!(calls.meaning::<Term>().unwrap().unwrap().to_string().ends_with(", Ann)"));
    assert_eq!(boys.forest().tree(0).unwrap().to_string(), "(np[num=Pl] the boys)");
}
