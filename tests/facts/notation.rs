//! `says` beside types, tokens, groups, gaps and meanings.

use crate::{compile, interpret, messages, sorted, terms};
use ambigram::{GenerateErrorKind, Index, Meaning, Term};

#[derive(Debug, PartialEq, Meaning)]
enum Fact {
    Name(Index, String),
    Age { of: Index, years: u8 },
    Like(Index, Index),
}

ambigram::grammar! {
    mod people;
    use super::Fact;
    token name: String = "[A-Z][a-z]+";
    token number: u8 = "[0-9]+";
    gap np;

    pub s = clause ~ "." | np[x: x] ~ ":" clause/(np[x: x]) ~ "!";
    clause
        = np[x: x] "likes" np[x: y] says Fact::Like(x, y)
        | np[x: x] "likes" "herself" says Fact::Like(x, x);
    np[x: x]
        = n:name (~ "," years:number ~ "," says Fact::Age { of: x, years })? says Fact::Name(x, n)
        | "somebody" says Fact::Name(x, _);
    np = "someone";
}

fn name(index: u32, name: &str) -> Fact {
    Fact::Name(Index(index), name.into())
}

#[test]
fn typed_facts_go_both_ways() {
    let age = |index| Fact::Age { of: Index(index), years: 30 };
    let facts = [Fact::Like(Index(1), Index(2)), name(1, "Ann"), age(1), name(2, "Bo"), age(2)];
    let text = "Ann, 30, likes Bo, 30,.";
    assert_eq!(people::s::facts::<Fact>(text).unwrap(), facts);
    assert_eq!(people::s::say(&facts).unwrap(), text);
}

#[test]
fn an_index_passes_through_a_gap() {
    let facts = [name(7, "Bo"), Fact::Like(Index(0), Index(7)), name(0, "Ann")];
    let texts = sorted(people::s::say_all(&facts));
    assert_eq!(texts, ["Ann likes Bo.", "Ann: likes Bo!", "Bo: Ann likes!"]);
}

#[test]
fn a_word_that_leaves_a_value_open_or_an_index_untied_does_not_say_it() {
    let facts = [name(1, "Ann"), Fact::Like(Index(1), Index(1))];
    let texts = sorted(people::s::say_all(&facts));
    assert_eq!(texts, ["Ann likes herself.", "Ann: likes herself!"]);
    assert_eq!(
        people::s::say(&terms(r#"Like(a, b), Name(a, "Ann")"#)).unwrap(),
        "Ann likes someone."
    );

    let error = people::s::say(&[name(1, "no name"), Fact::Like(Index(1), Index(1))]).unwrap_err();
    assert_eq!(error.kind(), &GenerateErrorKind::Vague);
    assert_eq!(error.part(), Some(r#"Name(x1, "no name")"#));
}

#[test]
fn a_fact_that_does_not_fit_the_type_is_an_error() {
    let error = people::s::facts::<Fact>("somebody likes Ann.").unwrap_err();
    assert!(error.to_string().contains("String"), "{error}");
    assert_eq!(people::s::facts::<Term>("somebody likes Ann.").unwrap().len(), 3);
}

#[test]
fn a_blank_is_no_index() {
    let error = people::s::say(&terms("Like(_, _)")).unwrap_err();
    assert_eq!(error.kind(), &GenerateErrorKind::Unbound);
}

ambigram::grammar! {
    mod both;

    pub s = a:n[x: x] "ran" <=> Ran(a) says Run(x);
    n[x: x]
        = "big" a:n[x: x] <=> Big(a) says Big(x)
        | a:n[x: x] "here" <=> Here(a) says Here(x)
        | "dog" <=> Dog says Dog(x);
}

#[test]
fn a_rule_may_have_a_meaning_and_facts() {
    let meaning = both::s::parse("big dog ran").unwrap();
    assert_eq!(meaning.to_string(), "Ran(Big(Dog))");
    assert_eq!(both::s::generate(&meaning).unwrap(), "big dog ran");
    assert_eq!(both::s::say(&terms("Dog(d), Run(d), Big(d)")).unwrap(), "big dog ran");
}

#[test]
fn trees_whose_facts_differ_only_in_order_are_one_reading() {
    assert_eq!(both::s::facts_all::<Term>("big dog here ran").count(), 2);
    assert_eq!(both::s::facts::<Term>("big dog here ran").unwrap().len(), 4);
}

#[test]
fn a_variable_that_occurs_once_in_a_fact_is_an_error() {
    let found = messages(&compile(r#"pub s = "rain" says Rain(e), Past(f), Wet(e);"#));
    assert_eq!(found, ["the variable `f` occurs only once in its rule"]);
}

#[test]
fn a_category_in_a_fact_must_exist() {
    let found = messages(&compile(r#"pub s = "rain" says Is(weather[]);"#));
    assert!(matches!(&found[..], [only] if only.contains("`weather`")), "{found:?}");
}

#[test]
fn says_is_a_name_unless_a_fact_follows() {
    let compilation = compile(r#"pub s = says says; says = "a" says A;"#);
    assert_eq!(sorted(interpret(&compilation).facts().unwrap().say(&terms("A, A"))), ["a a"]);
}
