//! Grammars that are ambiguous, or have features.

use super::cases::check;
use ambigram::UpdateError;

ambigram::grammar! {
    mod sums;
    ambiguous;
    skip r"\s+";
    skip "#.*";
    token number: u32 = "[0-9]+";
    pub sum = a:sum "+" b:sum <=> Add(a, b) | n:number <=> Number(n);
}

ambigram::grammar! {
    mod english;
    pub s = a:np[num: n] ^vp[num: n, subj: a];
    vp[num: Sg, subj: a] = "sees" b:np <=> See(a, b);
    vp[num: Pl, subj: a] = "see" b:np <=> See(a, b);
    np[num: Sg] = "Ann" <=> Ann;
    np[num: Pl] = "dogs" <=> Dogs | "hounds" <=> Dogs;
}

#[test]
fn an_ambiguous_grammar_updates_a_text_that_has_one_reading() {
    check!(sums::sum, [("01+2 # c", "1 + 3", "01+3 # c")]);
    let value = sums::sum::parse("1").unwrap();
    assert!(matches!(sums::sum::update("1+2+3", &value), Err(UpdateError::Parse(_))));
}

#[test]
fn words_that_agree_change_together() {
    check!(english::s, [("Ann  sees   hounds", "dogs see dogs", "dogs  see   hounds")]);
}
