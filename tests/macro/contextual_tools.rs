//! Listing, sampling, completion and repair of contextual grammars, in emitted code.

use ambigram::Next;

ambigram::grammar! {
    mod sizes;
    contextual;
    token key: String = "[a-z0-9]+";
    token int: u8 = "[0-9]+";
    pub pair = k:key "=" n:int %tight "px" <=> (k, n);
    pub duration = (int %tight ("h" | "m")) ++ (%tight);
}

#[test]
fn each_start_symbol_is_listed_and_sampled() {
    let listed = sizes::duration::sentences().examples("int", ["2"]).take(3);
    assert_eq!(listed.collect::<Result<Vec<_>, _>>().unwrap(), ["2h", "2m", "2h2h"]);
    for text in sizes::pair::sample(1).take(50) {
        sizes::pair::parse(&text.unwrap()).unwrap();
    }
}

#[test]
fn completion_tells_where_no_space_may_come() {
    let completion = sizes::pair::complete("12 = 12").unwrap();
    assert_eq!(completion.tokens().collect::<Vec<_>>(), [Next::Literal("px")]);
    assert!(completion.is_tight(Next::Literal("px")));
    assert!(!sizes::pair::complete("12").unwrap().is_tight(Next::Literal("=")));
}

#[test]
fn a_repair_has_the_meaning_of_its_tokens_in_context() {
    for input in ["12 = 7 px", "12 = 7", "12 7px"] {
        let repair = sizes::pair::repair(input).unwrap();
        assert_eq!((repair.text(), repair.meaning()), ("12 = 7px", &("12".into(), 7)));
    }
    assert_eq!(sizes::pair::repair("a = 300px").unwrap().text(), "a = 30px");
}

#[test]
fn a_fragment_has_the_meaning_of_the_tokens_that_its_rule_takes() {
    let fragments = sizes::pair::fragments("= 12 = 7px").unwrap();
    let pair = fragments.cover().next().unwrap();
    assert_eq!(pair.meaning::<(String, u8)>().unwrap(), Some(("12".into(), 7)));
}
