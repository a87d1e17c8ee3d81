//! Gaps, fillers and islands.

use crate::language::Language;

const QUESTIONS: &str = r#"
    feature num: Sg | Pl;
    gap np;
    gap pp;
    island np;

    pub top = ^s
        | x:np[num: n] "," f:s/(x:np[num: n]) <=> Topic(x, f)
        | x:pp "," f:s/(x:pp[]) <=> Topic(x, f);
    s = a:np[num: n] ^vp[num: n, subj: a];
    vp[num: Sg, subj: a] = "sleeps" <=> Sleep(a)
        | "sees" b:np <=> See(a, b)
        | "talks" b:pp <=> Talk(a, b)
        | "thinks" f:s <=> Think(a, f);
    vp[num: Pl, subj: a] = "sleep" <=> Sleep(a);
    pp = "to" x:np <=> To(x);
    np[num: Sg] = "Ann" <=> Ann | "Bob" <=> Bob | "news" "of" x:np <=> News(x)
        | "one" "that" f:s/(It:np[num: Sg]) <=> One(f);
    np[num: Pl] = "boys" <=> Boys;
"#;

#[test]
fn a_gap_may_lie_at_any_depth_and_agrees_with_its_filler() {
    let english = Language::new(QUESTIONS);
    english.says(
        "Topic(Boys, Think(Ann, Think(Bob, Sleep(Boys))))",
        &["boys , Ann thinks Bob thinks sleep"],
    );
    english.rejects(&["boys , Ann thinks sleeps"]);
}

#[test]
fn a_filler_fills_exactly_one_gap() {
    let english = Language::new(QUESTIONS);
    english.says("Topic(Ann, See(Ann, Ann))", &["Ann , sees Ann", "Ann , Ann sees"]);
    english.rejects(&["Ann , sees", "Ann , Bob sleeps", "Ann sees", "sleeps"]);
    assert!(english.text("Topic(Ann, Sleep(Bob))").is_err());
}

#[test]
fn each_kind_of_gap_needs_its_own_kind_of_filler() {
    let english = Language::new(QUESTIONS);
    english.says("Topic(To(Bob), Talk(Ann, To(Bob)))", &["to Bob , Ann talks"]);
    english.says("Topic(Bob, Talk(Ann, To(Bob)))", &["Bob , Ann talks to"]);
    english.rejects(&["Bob , Ann talks", "to Bob , Ann talks to", "to Bob , Ann sees"]);
}

#[test]
fn no_gap_enters_an_island_but_one_may_be_filled_inside_it() {
    let english = Language::new(QUESTIONS);
    english.rejects(&["Bob , Ann sees news of", "Bob , Ann sees one that sees"]);
    assert!(english.text("Topic(Bob, See(Ann, News(Bob)))").is_err());
    english.says("Topic(Bob, See(One(See(Ann, It)), Bob))", &["Bob , one that Ann sees sees"]);
    english.cannot_say("Sleep(It)", "It");
}

#[test]
fn two_daughters_may_each_be_given_the_same_gap() {
    let english = Language::new(
        r#"gap np;
        pub top = x:np "," f:s/(x:np[]) "and" g:s/(x:np[]) <=> And(f, g);
        s = a:np "sees" b:np <=> See(a, b);
        np = "Ann" <=> Ann | "Bob" <=> Bob | "Cy" <=> Cy;"#,
    );
    english.says("And(See(Ann, Cy), See(Bob, Cy))", &["Cy , Ann sees and Bob sees"]);
    english.rejects(&["Cy , Ann sees and Bob sees Ann"]);
}

#[test]
fn a_gap_is_threaded_through_repetition() {
    let lists = Language::new(
        r#"gap np;
        pub top = x:np ":" ^list/(x:np[]);
        list = ("[" np "]")*;
        np = "a" <=> A | "b" <=> B;"#,
    );
    lists.says("[A, B, A]", &["a : [ ] [ b ] [ a ]", "b : [ a ] [ ] [ a ]", "a : [ a ] [ b ] [ ]"]);
    lists.rejects(&["a :", "a : [ ] [ ]"]);
}

#[test]
fn a_filler_may_follow_its_gap() {
    let english = Language::new(
        r#"gap np;
        pub top = ^s/(x:np[]) "," x:np;
        s = a:np "sees" b:np <=> See(a, b);
        np = "Ann" <=> Ann | "Bob" <=> Bob;"#,
    );
    english.says("See(Ann, Bob)", &["sees Bob , Ann", "Ann sees , Bob"]);
}
